"""Reading a MusicXML file as a score."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from xml.etree.ElementTree import Element

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError
from patricia.score.casting.sections import kind_of, sections_in
from patricia.score.formats.musicxml.choir import WrittenPart, sung_staves
from patricia.score.formats.musicxml.document import header_of, score_element
from patricia.score.formats.musicxml.exporters import Exporter, exporter_of, is_stock_part_name
from patricia.score.formats.musicxml.form import cut_at_signs, cut_staff, rejoined
from patricia.score.formats.musicxml.harmony import Symbols, chord_part, symbols_in
from patricia.score.formats.musicxml.interludes import interlude_parts
from patricia.score.formats.musicxml.measures import timed_measure
from patricia.score.formats.musicxml.notes import StaffReader
from patricia.score.formats.musicxml.numbered_lines import lines_out_of_order
from patricia.score.formats.musicxml.order import mend
from patricia.score.formats.musicxml.outline import Mark, OutlineReader, WrittenBar, settle
from patricia.score.formats.musicxml.page import printed_of
from patricia.score.formats.musicxml.passings import passings_of, restrict, unperformed, without_idle_bars
from patricia.score.formats.musicxml.roadmap import turns_through
from patricia.score.formats.musicxml.staves import Staff
from patricia.score.formats.musicxml.text_verses import add_text_verses
from patricia.score.formats.musicxml.titles import title_of
from patricia.score.formats.musicxml.typed_syllables import underlay_typed_syllables, unsung_direction
from patricia.score.formats.musicxml.unrolled import UnrolledScore, score_parts
from patricia.score.formats.musicxml.verse_signs import mend_for_verses, verse_sung_again
from patricia.score.formats.musicxml.verses import Verses
from patricia.score.formats.table import ReadOptions
from patricia.score.limits import MOST_BARS, check_size
from patricia.score.model import Notation, PartKind, Score
from patricia.score.printed import BarName
from patricia.translation import joined, tr


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    """Read the score with all its verses, or with one."""
    verse, has_other_words = 1 if options.has_stanzas else options.verse, bool(options.lyric)
    root = score_element(data, path)
    bars: list[WrittenBar] = []
    doubts: list[Doubt] = []
    symbols: Symbols = {}
    parts = _written_parts(root, path, bars, symbols, doubts)
    staves = [staff for part in parts for staff in part.staves]
    if not any(staff.keys for staff in staves):
        raise InputError("{path}: the score has no notes with a pitch. Export it with the melody.", path=path)
    settle(bars)
    form_doubts = [] if options.order else doubts  # a given order leaves the signs nothing to decide
    bars = cut_at_signs(bars, form_doubts)
    for staff in staves:
        cut_staff(staff, bars)
    sizes = Counter(bar for staff in staves for bar, head in staff.heads() if head.key is not None)
    mend(bars, form_doubts)
    given = options.order.among([BarName(bar.movement, bar.number) for bar in bars]) if options.order else ()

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
    turns = turns_through(bars, by_bar, verse, given)
    if verse:
        verses.keep_only(verse)
    if len(turns) > MOST_BARS:
        raise InputError(
            "{path}: with its repeats, more than the limit of {most:,} bars. Check them.", path=path, most=MOST_BARS
        )
    doubts += [] if verse or given or has_other_words else verse_sung_again(bars, by_bar, turns)
    passings = passings_of(turns, staves, verse)
    lined = verses.with_lines([turn for turn, _ in passings])
    doubts += [] if verse or given or has_other_words else lines_out_of_order(bars, staves, verses, lined)
    passings = [(turn, passing) for turn, (_, passing) in zip(lined, passings, strict=True)]
    restrict(parts, bars, None if verse or given else passings)
    unrolled = UnrolledScore(bars, passings if given else without_idle_bars(passings, staves))
    sung_bars = tuple(unrolled.bars([len(each) > 1 for each in by_bar]))
    timing = unrolled.timing(staves, [mark for part in parts for mark in part.marks])
    notation = Notation(data, has_other_words)
    score = Score(title_of(root) or path.stem, (), sung_bars, *timing, is_cast=False, notation=notation)
    seconds = score.clock.time_of(sung_bars[-1].end_beat if sung_bars else 0)
    check_size(path, sum(sizes[turn.bar] for turn in turns), seconds)
    interludes = interlude_parts(parts, bars, doubts)
    sung = sung_staves(parts, has_other_words)
    doubts += unperformed(parts, sung, bars)
    # With no one known to sing, casting looks for the tune among all the parts, and must not find chords there.
    if symbols and (sung or has_other_words):
        parts = [*parts, chord_part(symbols, bars, parts, sung)]
    made = score_parts([*parts, *interludes], sung, unrolled, verses)
    staves += [staff for part in interludes for staff in part.staves]
    score = replace(score, printed=rejoined(printed_of(bars, staves), bars))
    return score.with_parts(made, doubts if verse or has_other_words else (*doubts, *verses.doubts()))


def title_in(data: bytes, path: Path) -> str:
    return title_of(header_of(data))


def _written_parts(
    root: Element, path: Path, bars: list[WrittenBar], symbols: Symbols, doubts: list[Doubt]
) -> list[WrittenPart]:
    listed = {entry.get("id"): entry for entry in root.iterfind("part-list/score-part")}
    parts, exporter = [], exporter_of(root)
    unsure = underlay_typed_syllables(root.findall("part"))
    for number, element in enumerate(root.iterfind("part"), 1):
        entry = listed.get(element.get("id"), Element("score-part"))
        name = " ".join(entry.findtext("part-name", "").split())
        name = name if name and not is_stock_part_name(name) else f"Part {number}"
        marks, staves = _read_part(element, bars, symbols, exporter, path, name)
        doubts += [unsung_direction(each, name, bars) for each in unsure[number - 1]]
        for staff in staves:
            staff.drop_lone_label()
        for what, index in (problem for staff in staves for problem in staff.problems.items()):
            place = Place(part=name, bar=bars[index].number)
            doubts.append(Doubt("changed-notes", place, joined("", (place, ": ", what, "."))))
        parts.append(WrittenPart(name, _kind_of(entry, name), staves, marks))
        if parts[-1].kind is PartKind.VOICE and not any(staff.keys or staff.problems for staff in staves):
            doubts.append(
                doubt("silent-part", "{place}: it has only rests, so it is left out.", place=Place(part=name))
            )
    return parts


def _kind_of(entry: Element, name: str) -> PartKind:
    written = entry.findtext("midi-instrument/midi-program", "").strip()
    program = int(written) - 1 if written.isdecimal() and len(written) < 4 else None
    instrument = entry.findtext("score-instrument/instrument-name", "")
    # A section's name may stand on a line above those of the instruments that double it.
    first_line = next(iter(entry.findtext("part-name", "").strip().splitlines()), "")
    return kind_of(first_line if sections_in(first_line) else name, program, instrument)


def _read_part(
    part: Element, bars: list[WrittenBar], symbols: Symbols, exporter: Exporter, path: Path, name: str
) -> tuple[list[Mark], list[Staff]]:
    """A part's marks and staves. What it says of the bars is added to `bars` and `symbols`."""
    elements = part.findall("measure")
    outline, staves, divisions = OutlineReader(bars, elements), StaffReader(len(elements), exporter), Fraction(1)
    for index, element in enumerate(elements):
        try:
            measure = timed_measure(element, divisions)
            outline.read(index, measure)
            staves.read(index, measure)
            # The first part with symbols in a bar decides, since another's may be for a capo.
            if index not in symbols and (own := dict(symbols_in(measure))):
                symbols[index] = own
        except (ValueError, OverflowError) as error:
            fault = tr("bar {bar}: {error}", bar=element.get("number", index + 1), error=error)
            raise InputError(
                "{path}: {name}, {error}. Fix that bar, and export it again.", path=path, name=name, error=fault
            ) from None
        divisions = measure.divisions
    return outline.marks, staves.staves
