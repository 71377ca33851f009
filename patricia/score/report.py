"""A song as text: a summary of what was decided in reading it, a table for people, and JSON for programs."""

import json
from collections.abc import Iterator, Sequence

from patricia.lyrics.pronouncing import name_of
from patricia.lyrics.sheet.items import CHORDS, FORM, SENDER, TABLATURE, TIMES, NonLyric
from patricia.pitch import key_to_name
from patricia.score.address import Address, Addresses
from patricia.score.model import Score
from patricia.score.part import Bar, Note, Part
from patricia.score.song import Song
from patricia.score.timing import OpeningTempo
from patricia.translation import joined, tr, tr_plural

_MOST_PASSAGES, _MOST_LINES = 12, 40
_IN_BULK = (FORM, CHORDS, TABLATURE, TIMES, SENDER)


def json_of(song: Song) -> str:
    parts = [
        {
            "name": part.name,
            "voice": part.voice,
            "notes": [
                {
                    "start": round(note.start, 6),
                    "duration": round(note.duration, 6),
                    "pitch": note.pitch,
                    "velocity": note.velocity,
                    "text": note.text,
                    "phonemes": note.phonemes,
                    **{name: getattr(address, name) for name in ("bar", "beat", "verse", "time", "movement")},
                    "length": round(length, 6),
                }
                for note, address, length in _addressed(song, part)
            ],
        }
        for part in song.parts
    ]
    doubts = [
        {"kind": each.kind, "message": str(each), "part": each.place.part or None, "bar": each.place.bar}
        | {"correction": each.fix or None}
        for each in song.doubts
    ]
    about = {"title": song.title, "summary": list(summary_of(song)), "warnings": song.warnings}
    return json.dumps(about | {"doubts": doubts, "parts": parts})


def table_of(song: Song) -> Iterator[str]:
    yield song.title
    yield from summary_of(song)
    for _, part in _singers_first(song):
        width = max([8, *(len(note.text) for note in part.notes)])
        yield ""
        yield f"{part.name} ({part.voice})"
        numbers = f"{tr('bar'):>4} {tr('beat'):>5} {tr('start'):>8} {tr('length'):>7}"
        yield f"{numbers}  {tr('note'):4}  {tr('syllable'):{width}}  {tr('phonemes')}"
        last = None
        for note, at, _ in _addressed(song, part):
            number, last = "" if last == (at.bar, at.time) else at.bar, (at.bar, at.time)
            yield (
                f"{number:>4} {round(at.beat, 2):5g} {note.start:8.2f} {note.duration:7.2f}  "
                f"{key_to_name(round(note.pitch)):4}  {note.text or '_':{width}}  {'-'.join(note.phonemes):14}  "
                f"{'? ' + str(note.syllable.rival) if note.syllable.rival else ''}"
            ).rstrip()


def _addressed(song: Song, part: Part) -> Iterator[tuple[Note, Address, float]]:
    """Each note, with where it is written and its written length in beats."""
    addresses = Addresses(song.score)
    return ((note, addresses.of(note.written.beat), note.written.end - note.written.beat) for note in part.notes)


def _singers_first(song: Song) -> list[tuple[int, Part]]:
    numbered = ((part.written.number or number, part) for number, part in enumerate(song.parts, 1))
    return sorted(numbered, key=lambda each: not each[1].is_sung)


def summary_of(song: Song) -> Iterator[str]:
    """The sections and where each came from, the order, the tempo, and what was decided about the words."""
    score, parts_heading = song.score, tr("Parts:")
    languages = tr("in {languages}", languages=joined(", ", map(name_of, score.languages)))
    rivals = dict.fromkeys(str(note.syllable.rival) for p in song.parts for note in p.notes if note.syllable.rival)
    advice = tr("each of these is sung the first way, and might go the second. Write the one that you want")
    sections = {
        tr("Order:"): [_order(song.bars)] if song.bars else [],
        tr("Tempo:"): [_tempo(score.opening_tempo)],
        tr("Words:"): [languages] if set(score.languages) - {"pt"} else [],
        tr("Unsung:"): list(_left_out(score.left_out)),
        tr("Check:"): [advice, *rivals] if rivals else [],
        tr("Also:"): list(_remarks(score)),
    }
    margin, width = max(map(len, (parts_heading, *sections))), max((len(p.name) for p in song.parts), default=0)
    for row, (number, part) in enumerate(_singers_first(song)):
        yield f"{'' if row else parts_heading:{margin - 1}} {number:2} {part.name:{width}}  {_role(part)}"
    for heading, lines in sections.items():
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES:] = [tr("and {count:,} more", count=len(lines) - _MOST_LINES)]
        yield from (f"{'' if i else heading:{margin}} {line}" for i, line in enumerate(lines))


def _remarks(score: Score) -> Iterator[str]:
    if score.corrections:
        yield tr("the corrections in {file} are used", file=score.corrections)
    yield from map(str, score.omitted)


def _left_out(furniture: Sequence[NonLyric]) -> Iterator[str]:
    """Each thing with its text, except for the kinds that fill many lines."""
    yield from (str(item) for item in furniture if item.kind not in _IN_BULK)
    for kind in _IN_BULK:
        if lines := list(dict.fromkeys(item.line for item in furniture if item.kind == kind)):
            listed = ", ".join(map(str, lines[:_MOST_LINES])) + "…" * (len(lines) > _MOST_LINES)
            yield tr_plural(
                "{kind} on line {listed}", "{kind} on lines {listed}", len(lines), kind=tr(kind), listed=listed
            )


def _role(part: Part) -> str:
    role = tr("sung by {voice}", voice=part.voice) if part.is_sung else tr("played")
    origin = part.written.origin
    return f"{role}; {joined(', ', origin)}" if origin else role


def _order(bars: Sequence[Bar]) -> str:
    passages: list[list[Bar]] = []
    for bar in bars:
        if bar.follows_leap or not passages or bar.movement != passages[-1][-1].movement:
            passages.append([])
        passages[-1].append(bar)
    told, last = [], 0
    for passage in passages[:_MOST_PASSAGES]:
        first, end = passage[0].number, passage[-1].number
        verse = next((bar.verse for bar in passage if bar.verse), 0)
        span = f"{first}" if first == end else f"{first}–{end}"
        if bars[-1].movement > 1 or bars[0].movement > 1:
            span = f"{passage[0].movement}:{span}"
        told.append(tr("{bars} (verse {verse})", bars=span, verse=verse) if verse and verse != last else span)
        last = verse or last
    if len(passages) > _MOST_PASSAGES:
        told.append(tr("and {count:,} more passages", count=len(passages) - _MOST_PASSAGES))
    return tr_plural("bar {listed}", "bars {listed}", len(bars), listed=", ".join(told))


def _tempo(opening: OpeningTempo) -> str:
    speed = tr("{tempo:.0f} quarter notes a minute", tempo=opening.tempo)
    if opening.is_assumed:
        return tr("{speed}, assumed, since the file gives none at its start. --tempo changes it", speed=speed)
    return tr("{speed}, taken from the word {word}", speed=speed, word=opening.word) if opening.word else speed
