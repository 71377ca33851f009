"""A MusicXML file as a draft of a song."""

from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

from patricia.errors import InputError
from patricia.score.part import Part
from patricia.score.readers.draft import Draft, DraftPart
from patricia.score.readers.musicxml.document import score_element
from patricia.score.readers.musicxml.lines import MelodicLine, played_lines, sung_lines
from patricia.score.readers.musicxml.outline import PartMarks, WrittenBar
from patricia.score.readers.musicxml.parts import read_part
from patricia.score.readers.musicxml.roadmap import MOST_BARS, turns_through
from patricia.score.readers.musicxml.staves import Staff
from patricia.score.readers.musicxml.unrolled import UnrolledScore
from patricia.score.sections import Kind, kind_of, names_for, sections_in
from patricia.score.song import check_size


@dataclass(frozen=True)
class _WrittenPart:
    name: str
    kind: Kind
    lines: list[MelodicLine]
    """One for a section; every voice for an instrument."""
    marks: PartMarks


def read_musicxml(data: bytes, path: Path, verse: int | None) -> Draft:
    root = score_element(data, path)
    listed = {entry.get("id"): entry for entry in root.iterfind("part-list/score-part")}
    bars: list[WrittenBar] = []
    warnings: list[str] = []
    written: list[_WrittenPart] = []
    for number, element in enumerate(root.iterfind("part"), 1):
        entry = listed.get(element.get("id"), Element("score-part"))
        name = " ".join(entry.findtext("part-name", "").split()) or f"Part {number}"
        try:
            marks, staves = read_part(element, bars)
        except ValueError as error:
            raise InputError(f"{path}: {name}, {error}. Mend that bar, and export it again.") from None
        warnings += [f"{name}, bar {bars[i].number}: {what}." for staff in staves for what, i in staff.problems.items()]
        written += _parts_of(name, entry, staves, marks)
    for bar in bars:
        bar.beats = bar.beats or bar.meter.beats

    lines = [line for part in written for line in part.lines]
    verses, sizes = [0] * len(bars), [0] * len(bars)
    for line in lines:
        for i, chords in enumerate(line):
            verses[i] = max([verses[i], *(number for chord in chords for number in chord.words)])
            sizes[i] += sum(len(chord.pitches) for chord in chords)
    if not any(sizes):
        raise InputError(f"{path}: the score has no notes with a pitch. Export it with the melody.")
    if verse and verse > max(*verses, 1):
        raise InputError(f"{path}: there is no verse {verse}. Choose one from 1 to {max(*verses, 1)}.")
    turns = turns_through(bars, verses, verse, warnings)
    if len(turns) > MOST_BARS:
        raise InputError(f"{path}: with its repeats, more than the limit of {MOST_BARS:,} bars. Check them.")
    unrolled = UnrolledScore(bars, turns, lines)
    timed_bars = unrolled.bars()
    check_size(path, sum(sizes[turn.bar] for turn in turns), timed_bars[-1].end if timed_bars else 0)

    parts = []
    for part in written:
        performed = [unrolled.notes(line, part.marks) for line in part.lines]
        notes = tuple(sorted((note for notes, _ in performed for note in notes), key=lambda note: note.start))
        parts.append(DraftPart(Part(part.name, notes), part.kind, performed[0][1] if performed else {}))
    titles = (root.findtext(tag, "") for tag in ("work/work-title", "movement-title", "credit/credit-words"))
    title = next((" ".join(text.split()) for text in titles if text.strip()), path.stem)
    return Draft(title, [part for part in parts if part.part.notes], timed_bars, warnings)


def _parts_of(name: str, entry: Element, staves: list[Staff], marks: PartMarks) -> list[_WrittenPart]:
    program = entry.findtext("midi-instrument/midi-program", "").strip()
    instrument = entry.findtext("score-instrument/instrument-name", "")
    kind = kind_of(name, int(program) - 1 if program.isdecimal() and len(program) < 4 else None, instrument)
    worded = [any(c.words for bar in staff.bars for chords in bar.values() for c in chords) for staff in staves]
    is_choir = kind is Kind.VOICE or (kind is Kind.UNKNOWN and any(worded))
    sung = [staff for staff, has_words in zip(staves, worded, strict=True) if has_words or is_choir]
    lines = [line for staff in sung for line in sung_lines(staff, len(sections_in(name)) // len(sung))]
    parts = [
        _WrittenPart(line_name, Kind.VOICE, [line], marks)
        for line_name, line in zip(names_for(name, len(lines)), lines, strict=True)
    ]
    played = [line for staff in staves if all(staff is not other for other in sung) for line in played_lines(staff)]
    if played:
        parts.append(_WrittenPart(name, Kind.INSTRUMENT if sung or len(played) > 1 else kind, played, marks))
    return parts
