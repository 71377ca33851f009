"""A MusicXML file as a draft of a song."""

from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from patricia.errors import InputError
from patricia.score.readers.draft import Draft
from patricia.score.readers.musicxml.choir import WrittenPart, sung_staves
from patricia.score.readers.musicxml.document import score_element
from patricia.score.readers.musicxml.drafting import draft_parts
from patricia.score.readers.musicxml.heads import Staff
from patricia.score.readers.musicxml.outline import WrittenBar, settle
from patricia.score.readers.musicxml.parts import read_part
from patricia.score.readers.musicxml.repeats import mend
from patricia.score.readers.musicxml.roadmap import MOST_BARS, turns_through
from patricia.score.readers.musicxml.unrolled import UnrolledScore
from patricia.score.readers.musicxml.verses import Verses
from patricia.score.sections import kind_of, sections_in
from patricia.score.song import check_size
from patricia.translation import tr


def read_musicxml(data: bytes, path: Path, verse: int | None, has_other_words: bool = False) -> Draft:
    """The score, with all its verses or with one. `has_other_words` says that its own will be replaced."""
    root = score_element(data, path)
    bars: list[WrittenBar] = []
    warnings: list[str] = []
    parts = _written_parts(root, path, bars, warnings)
    staves = [staff for part in parts for staff in part.staves]
    sizes = _notes_in_each(bars, staves)
    if not any(sizes):
        raise InputError(tr("{path}: the score has no notes with a pitch. Export it with the melody.", path=path))
    settle(bars)
    mend(bars, warnings)

    verses = Verses(staves, bars)
    if verse and verse > verses.choices:
        raise InputError(
            tr(
                "{path}: there is no verse {verse}. Choose one from 1 to {last}.",
                path=path,
                verse=verse,
                last=verses.choices,
            )
        )
    by_bar = verses.by_bar()
    turns = turns_through(bars, by_bar, verse)
    if verse:
        verses.keep_only(verse)
    if len(turns) > MOST_BARS:
        raise InputError(
            tr("{path}: with its repeats, more than the limit of {most:,} bars. Check them.", path=path, most=MOST_BARS)
        )
    score = UnrolledScore(bars, turns, staves, [mark for part in parts for mark in part.marks])
    timed_bars = score.bars([len(each) > 1 for each in by_bar])
    check_size(path, sum(sizes[turn.bar] for turn in turns), timed_bars[-1].end if timed_bars else 0)

    drafts = draft_parts(parts, sung_staves(parts, has_other_words), score, verses)
    if not (verse or has_other_words):
        warnings += verses.warnings()
    return Draft(_title(root) or path.stem, drafts, timed_bars, warnings, score.tempo, score.opening_tempo)


def _written_parts(root: Element, path: Path, bars: list[WrittenBar], warnings: list[str]) -> list[WrittenPart]:
    listed = {entry.get("id"): entry for entry in root.iterfind("part-list/score-part")}
    parts = []
    for number, element in enumerate(root.iterfind("part"), 1):
        entry = listed.get(element.get("id"), Element("score-part"))
        name = " ".join(entry.findtext("part-name", "").split()) or f"Part {number}"
        try:
            marks, staves = read_part(element, bars)
        except ValueError as error:
            raise InputError(
                tr("{path}: {name}, {error}. Fix that bar, and export it again.", path=path, name=name, error=error)
            ) from None
        warnings += [
            tr("{name}, bar {number}: {what}.", name=name, number=bars[i].number, what=what)
            for staff in staves
            for what, i in staff.problems.items()
        ]
        program = entry.findtext("midi-instrument/midi-program", "").strip()
        instrument = entry.findtext("score-instrument/instrument-name", "")
        # A section's name may stand on a line above those of the instruments that double it.
        first_line = next(iter(entry.findtext("part-name", "").strip().splitlines()), "")
        kind = kind_of(
            first_line if sections_in(first_line) else name,
            int(program) - 1 if program.isdecimal() and len(program) < 4 else None,
            instrument,
        )
        parts.append(WrittenPart(name, kind, staves, marks))
    return parts


def _notes_in_each(bars: Sequence[WrittenBar], staves: Sequence[Staff]) -> list[int]:
    sizes = [0] * len(bars)
    for staff in staves:
        for i, heads in enumerate(staff.bars):
            sizes[i] += sum(head.key is not None for head in heads)
    return sizes


def _title(root: Element) -> str:
    titles = (root.findtext(tag, "") for tag in ("work/work-title", "movement-title", "credit/credit-words"))
    return next((" ".join(text.split()) for text in titles if text.strip()), "")
