"""Chord symbols, and the plain keyboard part that plays them where no accompaniment is written."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from patricia.score.formats.musicxml.choir import SungStaff, WrittenPart
from patricia.score.formats.musicxml.exporters import is_chord_symbol
from patricia.score.formats.musicxml.lines import thickness_of
from patricia.score.formats.musicxml.measures import Measure, number_in
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.staves import SLASH, Head, Staff
from patricia.score.model import PartKind

_NAME = "Chords"
_STEPS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_SCALE = {1: 0, 2: 2, 3: 4, 4: 5, 5: 7, 6: 9, 7: 10, 9: 2, 11: 5, 13: 9}
"""The semitones of each degree of a dominant chord, by which added degrees are reckoned."""
_KINDS = {
    "major": "",
    "minor": "m",
    "augmented": "aug",
    "diminished": "m(b5)",
    "dominant": "7",
    "major-seventh": "maj7",
    "minor-seventh": "m7",
    "diminished-seventh": "dim7",
    "augmented-seventh": "aug7",
    "half-diminished": "m7(b5)",
    "major-minor": "m(maj7)",
    "major-sixth": "6",
    "minor-sixth": "m6",
    "suspended-second": "sus2",
    "suspended-fourth": "sus4",
    "power": "5",
}
_KINDS |= {
    f"{kind}-{name}": f"{seventh}({degree})"
    for kind, seventh in (("dominant", "7"), ("major", "maj7"), ("minor", "m7"))
    for name, degree in (("ninth", 9), ("11th", 11), ("13th", 13))
}
_SYMBOL = re.compile(r"([A-G])([#b]?)(.*?)(?:/([A-G])([#b]?))?")
_QUALITY = re.compile(
    r"(?:maj|Maj|M|Δ)(?:7|9)?|7[M+]|dim7?|[°ºo]7?|ø7?|aug|min|m|sus[24]?|add|[#b]?(?:1[13]|[2-79])[-+]?|[-+(),/ ]"
)
_ACCIDENTALS = {"#": 1, "+": 1, "b": -1, "-": -1}
_LOWEST_BASS, _LOWEST_CHORD_KEY = 40, 53
_VELOCITY = 72
_MOST_BARS_HELD = 4
"""A symbol holds for this many more bars. Where none has come by then, the score has stopped giving them."""
_LEAST_SHARE = 0.125
"""Symbols in fewer of the bars than this are an editor's notes, and no accompaniment."""
_CHORDAL_SHARE = 0.2
"""An instrument accompanies if it has several notes at once for this share of its time."""

Symbols = dict[int, dict[Fraction, tuple[int, ...]]]
"""For each printed bar, the keys that start on each beat. "N.C." has none."""


class Chord(NamedTuple):
    """Pitches are semitones from C."""

    root: int
    degrees: dict[int, int]
    """The semitones from the root to each."""
    bass: int

    @property
    def keys(self) -> tuple[int, ...]:
        """The bass, and the chord within one octave, so that it moves little from one to the next."""
        above = {_LOWEST_CHORD_KEY + (self.root + step - _LOWEST_CHORD_KEY) % 12 for step in self.degrees.values()}
        return _LOWEST_BASS + (self.bass - _LOWEST_BASS) % 12, *sorted(above)


def symbols_in(measure: Measure) -> Iterator[tuple[Fraction, tuple[int, ...]]]:
    """Yield each symbol's beat and keys."""
    for beat, direction in measure.directions:
        text = "".join(words.text or "" for words in direction.iter("words") if is_chord_symbol(words))
        if text and (chord := parse_chord(text)):
            yield beat, chord.keys
    # Symbols over one long note may all be stored at its start. They share its time.
    rooted = [(beat, harmony) for beat, harmony in measure.harmonies if harmony.find("root") is not None]
    for beat, group in groupby(rooted, lambda each: each[0]):
        chords = [_chord_of(harmony) for _, harmony in group]
        beats = next((notes.beats for notes in measure.groups if notes.beat == beat), 0) if len(chords) > 1 else 0
        for i, each in enumerate(chords):
            yield beat + Fraction(beats * i, len(chords)), each.keys if each else ()


def parse_chord(text: str) -> Chord | None:
    """Read a symbol such as "F#m7(b5)/A" or "D7M"."""
    match = _SYMBOL.fullmatch(text.strip().replace("♯", "#").replace("♭", "b")[:40])
    if not match or (degrees := _degrees(match[3])) is None:
        return None
    root = _STEPS[match[1]] + _ACCIDENTALS.get(match[2], 0)
    return Chord(root, degrees, _STEPS[match[4]] + _ACCIDENTALS.get(match[5], 0) if match[4] else root)


def _degrees(quality: str) -> dict[int, int] | None:
    tokens = _QUALITY.findall(quality)
    if "".join(tokens) != quality:
        return None
    degrees = {1: 0, 3: 4, 5: 7}
    for token in tokens:
        if token in ("m", "min", "-"):
            degrees[3] = 3
        elif token in ("aug", "+"):
            degrees[5] = 8
        elif token in ("7M", "7+", "Δ") or re.fullmatch("(maj|Maj|M|Δ)[79]", token):
            degrees |= {7: 11, 9: 2} if "9" in token else {7: 11}
        elif token[0] in "d°ºoø":
            degrees |= {3: 3, 5: 6} | ({7: 10} if token[0] == "ø" else {7: 9} if "7" in token else {})
        elif token.startswith("sus") or token == "4":
            degrees[3] = 2 if "2" in token else 5
        elif token == quality == "5":
            del degrees[3]
        elif (digits := token.strip("#b+-")).isdecimal():
            degrees[int(digits)] = _SCALE[int(digits)] + sum(_ACCIDENTALS.get(each, 0) for each in token)
    return degrees


def _chord_of(harmony: Element) -> Chord | None:
    kind, root = harmony.find("kind"), _pitch(harmony, "root")
    name, printed = ("major", "") if kind is None else ((kind.text or "").strip(), kind.get("text", ""))
    if root is None or name == "none":
        return None
    degrees = _degrees(_KINDS.get(name, printed))
    if degrees is None:
        return None
    for degree in harmony.iterfind("degree"):
        number, alter = int(number_in(degree, "degree-value")), round(number_in(degree, "degree-alter"))
        change = degree.findtext("degree-type", "").strip()
        if change == "subtract":
            degrees.pop(number, None)
        elif number in _SCALE:
            degrees[number] = alter + (degrees.get(number, _SCALE[number]) if change == "alter" else _SCALE[number])
    bass = _pitch(harmony, "bass")
    return Chord(root, degrees, root if bass is None else bass)


def _pitch(harmony: Element, tag: str) -> int | None:
    step = harmony.findtext(f"{tag}/{tag}-step", "").strip()
    return _STEPS[step] + round(number_in(harmony, f"{tag}/{tag}-alter")) if step in _STEPS else None


def chord_part(
    symbols: Symbols, bars: Sequence[WrittenBar], parts: Sequence[WrittenPart], sung: Mapping[Staff, SungStaff]
) -> WrittenPart:
    """The symbols, in every bar. Where an accompaniment is written, only in the bars that it leaves to slashes."""
    played = [[s for s in part.staves if s not in sung or sung[s].is_also_played] for part in parts]
    accompanying = [staff for staves in played if _accompanies(staves) for staff in staves]
    wanted: Container[int] = range(len(bars))
    if accompanying or len(symbols) < _LEAST_SHARE * len(bars):
        slashed = {bar for part in parts for s in part.staves for bar, head in s.heads() if SLASH in head.marks}
        wanted = slashed - {bar for staff in accompanying for bar, head in staff.heads() if head.key is not None}
    line = [heads if index in wanted else [] for index, heads in enumerate(_struck(symbols, bars))]
    return WrittenPart(_NAME, PartKind.INSTRUMENT, [Staff(line)], [])


def _accompanies(staves: Sequence[Staff]) -> bool:
    thicknesses = [thickness_of(staff) for staff in staves if staff.keys]
    is_chordal = (sum(each.values()) - each.get(1, 0) > _CHORDAL_SHARE * sum(each.values()) for each in thicknesses)
    return len(thicknesses) > 1 or any(is_chordal)


def _struck(symbols: Symbols, bars: Sequence[WrittenBar]) -> Iterator[list[Head]]:
    """Yield each bar's heads. A chord is struck where it is printed, and again at each bar line."""
    held: tuple[int, ...] = ()
    before_endings, since = held, 0
    for before, bar in pairwise([bars[0], *bars]):
        if bar.endings != before.endings and bar.endings:
            held = before_endings if before.endings else held
            before_endings = held
        if bar.movement != before.movement or bar.written - since > _MOST_BARS_HELD:
            held = ()
        own = {beat - bar.entry: keys for beat, keys in symbols.get(bar.written, {}).items()}
        changes = sorted(({Fraction(0): held} | {b: keys for b, keys in own.items() if 0 <= b < bar.beats}).items())
        ends = [*(beat for beat, _ in changes[1:]), bar.beats]
        yield [
            Head(float(beat), float(end), key, 1, velocity=_VELOCITY)
            for (beat, keys), end in zip(changes, ends, strict=True)
            for key in keys
        ]
        # One that stands on the closing bar line is for the next bar.
        held, since = own.get(bar.beats, changes[-1][1]), bar.written if own else since
