"""From what a MIDI or MusicXML file holds to a song: who sings, in which voice, and which words."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from patricia.errors import InputError
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import VOCABLE, Syllable
from patricia.lyrics.preferences import pronouncing
from patricia.score.part import KEYBOARD, Note, Part, chords_of, part_index, runs_into
from patricia.score.sections import SECTIONS, Kind, middle_key, named_section, section_by_range
from patricia.score.song import Song, place_of
from patricia.score.timing import Bar
from patricia.score.underlay.borrowing import borrow
from patricia.score.underlay.laying import lay_lyric, linked_along, on_chords
from patricia.score.underlay.written_words import Written, syllables_of

_OWN_WORDS_SHARE = 0.35
"""A section with words under fewer of its notes than this takes the rest from a neighbour."""


@dataclass(frozen=True)
class DraftPart:
    """A part as a file holds it, with its words as written."""

    part: Part
    kind: Kind
    words: Mapping[float, Written] = field(default_factory=dict)
    """By the start of their notes."""


@dataclass(frozen=True)
class Draft:
    """What a reader found in a file, before it is settled who sings what."""

    title: str
    parts: list[DraftPart]
    bars: tuple[Bar, ...]
    warnings: list[str]


def finish(draft: Draft, lyric: Lyric | None, accent: str | None, only: str | None) -> Song:
    """The song that a draft makes.

    `lyric` takes the place of the file's words. With `only`, that part alone is sung.
    """
    warnings = list(draft.warnings)
    song = Song(draft.title, (), draft.bars)
    named = _with_distinct_names(draft.parts)
    if not named:
        raise InputError(f"{draft.title}: no note has any length. Export it again.")
    for each in named:
        if wild := next((note for note in each.part.notes if not 0 <= note.pitch <= 127), None):
            raise InputError(
                f"{place_of(song, each.part, wild.start)}: this note is off the keyboard. Check its octave."
            )
    sung = [part_index([each.part for each in named], only)] if only else _singers(named, lyric)
    voices = _voices([named[i].part for i in sung])
    parts = [replace(each.part, voice=KEYBOARD) for each in named]
    for index, voice in zip(sung, voices, strict=True):
        part, words = _in_its_octave(replace(named[index].part, voice=voice), warnings), named[index].words
        lender = None if lyric else _lender(named, index)
        if lender:
            part, words = borrow(part, words, lender.words, draft.bars)
        if words and not lyric:
            parts[index] = _worded(song, part, words, accent, warnings)
        else:
            parts[index] = lay_lyric(song, part, lyric, warnings)
    if not sung:
        warnings.append("No part has words or a singer's name, so none is sung. Choose one with --part.")
    return replace(song, parts=tuple(parts), warnings=tuple(dict.fromkeys(warnings)))


def _singers(parts: Sequence[DraftPart], lyric: Lyric | None) -> list[int]:
    if known := [i for i, each in enumerate(parts) if each.words or each.kind is Kind.VOICE]:
        return known
    lines = [i for i, each in enumerate(parts) if each.kind is Kind.UNKNOWN and _single_share(each.part) > 0.9]
    if len(lines) == len(parts) or (len(parts) == 1 and (lyric or parts[0].kind is Kind.UNKNOWN)):
        return list(range(len(parts)))
    if not lyric:
        return []

    def as_melody(index: int) -> float:
        part, syllables = parts[index].part, len(lyric.syllables)
        fit = min(len(part.notes), syllables) / max(len(part.notes), syllables)
        return 2 * _single_share(part) + fit - abs(middle_key(part) - 67) / 15

    return [max(range(len(parts)), key=as_melody)]


def _single_share(part: Part) -> float:
    return len(chords_of(part.notes)) / len(part.notes)


def _with_distinct_names(parts: Sequence[DraftPart]) -> list[DraftPart]:
    counts = Counter(each.part.name for each in parts)
    seen: Counter[str] = Counter()
    named = []
    for each in parts:
        seen[name := each.part.name] += 1
        named.append(replace(each, part=replace(each.part, name=f"{name} {seen[name]}")) if counts[name] > 1 else each)
    return named


def _voices(parts: Sequence[Part]) -> list[str]:
    if len(parts) == 1:
        return [named_section(parts[0]) or parts[0].voice]
    keys = [middle_key(part) for part in parts]
    is_plain_choir = len(parts) == 4 and keys == sorted(keys, reverse=True) and keys[3] < 57 < keys[1]
    return [
        named_section(part) or (SECTIONS[i] if is_plain_choir else section_by_range(part))
        for i, part in enumerate(parts)
    ]


def _in_its_octave(part: Part, warnings: list[str]) -> Part:
    if named_section(part) != "tenor" or middle_key(part) < 69:
        return part
    warnings.append(f"{part.name} is written an octave above a tenor's range, so it is sung an octave lower.")
    return replace(part, notes=tuple(replace(note, pitch=note.pitch - 12) for note in part.notes))


def _lender(parts: Sequence[DraftPart], index: int) -> DraftPart | None:
    """The nearest part, upwards first, that has far more words."""
    own = len(parts[index].words)
    if own >= _OWN_WORDS_SHARE * len(chords_of(parts[index].part.notes)):
        return None
    most = max(len(each.words) for each in parts)
    lenders = [i for i, each in enumerate(parts) if len(each.words) > max(2 * own, most / 2)]
    return parts[min(lenders, key=lambda i: abs(i - index + 0.6))] if lenders else None


def _worded(song: Song, part: Part, words: Mapping[float, Written], accent: str | None, warnings: list[str]) -> Part:
    chords = chords_of(part.notes)
    notes = [chord[0] for chord in chords]
    written = [next((words[note.start] for note in chord if note.start in words), None) for chord in chords]
    places = [place_of(song, part, note.start) for note in notes]
    syllables = syllables_of(written, places, pronouncing(accent), warnings)
    if syllables[0].is_hold:
        syllables[0] = VOCABLE
        warnings.append(f"{places[0]}: the first notes have no words, so they are sung on 'lá'.")
    return on_chords(part, linked_along(notes, _in_lines(notes, syllables, written)))


def _in_lines(
    notes: Sequence[Note], syllables: Sequence[Syllable], written: Sequence[Written | None]
) -> list[Syllable]:
    """The syllables with line numbers. A score has none, so they come from its punctuation, capitals and rests."""
    lined: list[Syllable] = []
    line, length, last = 1, 0, VOCABLE
    for i, (syllable, word) in enumerate(zip(syllables, written, strict=True)):
        if not syllable.is_hold:
            signs = (
                bool(last.punctuation) + syllable.text[:1].isupper() + (i > 0 and not runs_into(notes[i - 1], notes[i]))
            )
            if length and last.ends_word and ((word and word.starts_line) or length >= (14, 6, 4, 3)[signs]):
                line, length = line + 1, 0
            length, last = length + 1, syllable
        lined.append(replace(syllable, line=line, ends_word=last.ends_word))
    return lined
