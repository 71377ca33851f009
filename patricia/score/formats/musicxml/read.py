"""Reading a MusicXML file as a score."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from xml.etree.ElementTree import Element

from patricia.doubts import Doubt, Place
from patricia.errors import InputError
from patricia.score.casting.sections import kind_of, sections_in
from patricia.score.formats.musicxml.choir import WrittenPart, sung_staves
from patricia.score.formats.musicxml.document import first_match, score_element
from patricia.score.formats.musicxml.measures import timed_measure
from patricia.score.formats.musicxml.order import mend
from patricia.score.formats.musicxml.outline import Mark, OutlineReader, WrittenBar, settle
from patricia.score.formats.musicxml.page import printed_of
from patricia.score.formats.musicxml.roadmap import turns_through
from patricia.score.formats.musicxml.staves import Staff, StaffReader
from patricia.score.formats.musicxml.text_verses import add_text_verses
from patricia.score.formats.musicxml.unrolled import UnrolledScore, score_parts
from patricia.score.formats.musicxml.verse_signs import mend_for_verses
from patricia.score.formats.musicxml.verses import Verses
from patricia.score.formats.table import ReadOptions
from patricia.score.limits import MOST_BARS, check_size
from patricia.score.model import Notation, PartKind, Score
from patricia.translation import joined, tr

_TITLES = ("work/work-title", "movement-title", "credit/credit-words")


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    """Read the score with all its verses, or with one."""
    verse, has_other_words = 1 if options.has_stanzas else options.verse, bool(options.lyric)
    root = score_element(data, path)
    bars: list[WrittenBar] = []
    doubts: list[Doubt] = []
    parts = _written_parts(root, path, bars, doubts)
    staves = [staff for part in parts for staff in part.staves]
    sizes = Counter(bar for staff in staves for bar, head in staff.heads() if head.key is not None)
    if not sizes:
        raise InputError("{path}: the score has no notes with a pitch. Export it with the melody.", path=path)
    settle(bars)
    mend(bars, doubts)

    doubts += [] if has_other_words else add_text_verses(root, staves, bars)
    verses = Verses(staves, bars)
    doubts += mend_for_verses(bars, staves, verses.by_bar())
    if verse and verse > verses.choices:
        raise InputError(
            "{path}: there is no verse {verse}. Choose one from 1 to {last}.",
            path=path,
            verse=verse,
            last=verses.choices,
        )
    by_bar = verses.by_bar()
    turns = turns_through(bars, by_bar, verse)
    if verse:
        verses.keep_only(verse)
    if len(turns) > MOST_BARS:
        raise InputError(
            "{path}: with its repeats, more than the limit of {most:,} bars. Check them.", path=path, most=MOST_BARS
        )
    unrolled = UnrolledScore(bars, verses.with_lines(turns))
    sung_bars = tuple(unrolled.bars([len(each) > 1 for each in by_bar]))
    timing = unrolled.timing(staves, [mark for part in parts for mark in part.marks])
    notation = Notation(data, has_other_words)
    score = Score(_title(root) or path.stem, (), sung_bars, *timing, is_cast=False, notation=notation)
    seconds = score.clock.time_of(sung_bars[-1].end_beat if sung_bars else 0)
    check_size(path, sum(sizes[turn.bar] for turn in turns), seconds)
    made = score_parts(parts, sung_staves(parts, has_other_words), unrolled, verses)
    score = replace(score, printed=printed_of(bars, staves))
    return score.with_parts(made, doubts if verse or has_other_words else (*doubts, *verses.doubts()))


def title_in(data: bytes, path: Path) -> str:
    return first_match(data, (f"<{tag.rpartition('/')[2]}[^<>]*>([^<]*)" for tag in _TITLES))


def _written_parts(root: Element, path: Path, bars: list[WrittenBar], doubts: list[Doubt]) -> list[WrittenPart]:
    listed = {entry.get("id"): entry for entry in root.iterfind("part-list/score-part")}
    parts = []
    for number, element in enumerate(root.iterfind("part"), 1):
        entry = listed.get(element.get("id"), Element("score-part"))
        name = " ".join(entry.findtext("part-name", "").split()) or f"Part {number}"
        marks, staves = _read_part(element, bars, path, name)
        for what, index in (problem for staff in staves for problem in staff.problems.items()):
            place = Place(part=name, bar=bars[index].number)
            doubts.append(Doubt("changed-notes", place, joined("", (place, ": ", what, "."))))
        parts.append(WrittenPart(name, _kind_of(entry, name), staves, marks))
    return parts


def _kind_of(entry: Element, name: str) -> PartKind:
    written = entry.findtext("midi-instrument/midi-program", "").strip()
    program = int(written) - 1 if written.isdecimal() and len(written) < 4 else None
    instrument = entry.findtext("score-instrument/instrument-name", "")
    # A section's name may stand on a line above those of the instruments that double it.
    first_line = next(iter(entry.findtext("part-name", "").strip().splitlines()), "")
    return kind_of(first_line if sections_in(first_line) else name, program, instrument)


def _title(root: Element) -> str:
    titles = (root.findtext(tag, "") for tag in _TITLES)
    return next((" ".join(text.split()) for text in titles if text.strip()), "")


def _read_part(part: Element, bars: list[WrittenBar], path: Path, name: str) -> tuple[list[Mark], list[Staff]]:
    """A part's marks and staves. What it says of the bars is added to `bars`."""
    elements = part.findall("measure")
    outline, staves, divisions = OutlineReader(bars), StaffReader(len(elements)), Fraction(1)
    for index, element in enumerate(elements):
        try:
            measure = timed_measure(element, divisions)
            outline.read(index, measure)
            staves.read(index, measure)
        except (ValueError, OverflowError) as error:
            fault = tr("bar {bar}: {error}", bar=element.get("number", index + 1), error=error)
            raise InputError(
                "{path}: {name}, {error}. Fix that bar, and export it again.", path=path, name=name, error=fault
            ) from None
        divisions = measure.divisions
    return outline.marks, staves.staves
