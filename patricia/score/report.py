"""A song as text: a summary of what was decided in reading it, a table for people, and JSON for programs."""

import json
from collections.abc import Iterator, Sequence

from patricia.lyrics.pronouncing import name_of
from patricia.lyrics.sheet.items import CHORDS, FORM, SENDER, TABLATURE, TIMES, NonLyric
from patricia.pitch import key_to_name
from patricia.score.part import Bar, Part
from patricia.score.song import Song, bar_at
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
                }
                for note in part.notes
            ],
        }
        for part in song.parts
    ]
    summary = list(summary_of(song))
    return json.dumps({"title": song.title, "summary": summary, "warnings": song.warnings, "parts": parts})


def table_of(song: Song) -> Iterator[str]:
    yield song.title
    yield from summary_of(song)
    for part in song.parts:
        width = max([8, *(len(note.text) for note in part.notes)])
        yield ""
        yield f"{part.name} ({part.voice})"
        numbers = f"{tr('bar'):>4} {tr('start'):>8} {tr('length'):>7}"
        yield f"{numbers}  {tr('note'):4}  {tr('syllable'):{width}}  {tr('phonemes')}"
        last_bar = None
        for note in part.notes:
            bar = bar_at(song, note.start)
            number, last_bar = str(bar.number) if bar and bar is not last_bar else "", bar
            yield (
                f"{number:>4} {note.start:8.2f} {note.duration:7.2f}  {key_to_name(round(note.pitch)):4}  "
                f"{note.text or '_':{width}}  {'-'.join(note.phonemes):14}  "
                f"{'? ' + str(note.syllable.rival) if note.syllable.rival else ''}"
            ).rstrip()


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
    }
    margin, width = max(map(len, (parts_heading, *sections))), max((len(p.name) for p in song.parts), default=0)
    for number, part in enumerate(song.parts, 1):
        yield f"{parts_heading if number == 1 else '':{margin - 1}} {number:2} {part.name:{width}}  {_role(part)}"
    for heading, lines in sections.items():
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES:] = [tr("and {count:,} more", count=len(lines) - _MOST_LINES)]
        yield from (f"{'' if i else heading:{margin}} {line}" for i, line in enumerate(lines))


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
        if bar.follows_leap or not passages:
            passages.append([])
        passages[-1].append(bar)
    told, last = [], 0
    for passage in passages[:_MOST_PASSAGES]:
        first, end = passage[0].number, passage[-1].number
        verse = next((bar.verse for bar in passage if bar.verse), 0)
        span = f"{first}" if first == end else f"{first}–{end}"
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
