"""The song model that every reader yields. Times are in seconds, with repeats unrolled and ties joined."""

import heapq
import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import accumulate

from patricia.doubts import clock_text
from patricia.errors import InputError
from patricia.lyrics.sheet.items import NonLyric
from patricia.score.expression import Expression
from patricia.score.part import CHORD_SECONDS, Part
from patricia.score.timing import Bar, OpeningTempo
from patricia.translation import tr

MOST_NOTES = 500_000
MOST_SECONDS = 6 * 3600
MOST_AT_ONCE = 256


@dataclass(frozen=True)
class Notation:
    """The score that a song was read from, and how the song differs from it."""

    musicxml: bytes
    has_other_words: bool = False
    transposition: int = 0


@dataclass(frozen=True)
class Song:
    """A song as it is sung, with repeats written out, as `load` returns it. A notebook shows it as a piano roll.

    Attributes:
        title: From the file, or else its name.
        parts: A tuple of `Part`.
        bars: Each bar in the order sung, with its printed `number`, and its `start` and `end` in seconds.
        warnings: A sentence for each thing that was changed or left out in reading it.

    >>> song = patricia.load("o-cravo")
    >>> len(song.parts), song.warnings
    (1, ())
    """

    title: str
    parts: tuple[Part, ...]
    bars: tuple[Bar, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = ()
    opening_tempo: OpeningTempo = field(default=OpeningTempo(), repr=False, compare=False)
    languages: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """The codes of those that its words were read in."""
    left_out: tuple[NonLyric, ...] = field(default=(), repr=False, compare=False)
    """What its lyric sheet holds besides the words."""
    room: str = field(default="none", repr=False)
    room_changes: tuple[tuple[float, str], ...] = field(default=(), repr=False)
    """In a take, the rooms that were entered later, each with its time."""
    notation: Notation | None = field(default=None, repr=False, compare=False)

    @property
    def duration(self) -> float:
        """Seconds to the end of the last note.

        >>> song = patricia.load("o-cravo")
        >>> song.duration == song.parts[0].notes[-1].end
        True
        """
        return max((note.end for part in self.parts for note in part.notes), default=0.0)

    def _repr_png_(self) -> bytes:
        from patricia.score.piano_roll import piano_roll

        return piano_roll(self.title, self.parts, self.bars)


def bar_at(song: Song, seconds: float) -> Bar | None:
    index = bisect_right(song.bars, seconds + 1e-6, key=lambda bar: bar.start) - 1
    return song.bars[index] if index >= 0 else None


def place_of(song: Song, part: Part, seconds: float) -> str:
    bar = bar_at(song, seconds)
    return (
        tr("{name}, bar {number} ({time})", name=part.name, number=bar.number, time=clock_text(seconds))
        if bar
        else f"{part.name}, {clock_text(seconds)}"
    )


def check_size(source: object, notes: int, seconds: float) -> None:
    if notes > MOST_NOTES:
        raise InputError(
            tr(
                "{source}: more than the limit of {most:,} notes. Split it into movements.",
                source=source,
                most=MOST_NOTES,
            )
        )
    if seconds > MOST_SECONDS:
        raise InputError(
            tr(
                "{source}: longer than the limit of {most} hours. Check its tempo, or split it into movements.",
                source=source,
                most=MOST_SECONDS // 3600,
            )
        )


def check_polyphony(song: Song) -> None:
    """Each note that sounds is a synth, so a crowd of them costs far more than as many in a row."""
    ends: list[float] = []
    notes = ((note, part) for part in song.parts for note in part.notes)
    for note, part in sorted(notes, key=lambda pair: pair[0].start):
        while ends and ends[0] <= note.start + 1e-6:
            heapq.heappop(ends)
        heapq.heappush(ends, note.end)
        if len(ends) > MOST_AT_ONCE:
            raise InputError(
                tr(
                    "{title}, {place}: more than the limit of {most} notes sound at once. Leave some out.",
                    title=song.title or tr("the notes"),
                    place=place_of(song, part, note.start),
                    most=MOST_AT_ONCE,
                )
            )


def transposed(song: Song, semitones: int) -> Song:
    parts = []
    for part in song.parts:
        notes = tuple(replace(note, pitch=note.pitch + semitones) for note in part.notes)
        for note in notes:
            if not 0 <= note.pitch <= 127:
                raise InputError(
                    tr(
                        "{place}: transposing by {semitones} takes this note off the keyboard. Transpose by less.",
                        place=place_of(song, part, note.start),
                        semitones=semitones,
                    )
                )
        parts.append(replace(part, notes=notes))
    notation = song.notation and replace(song.notation, transposition=song.notation.transposition + semitones)
    return replace(song, parts=tuple(parts), notation=notation)


def at_tempo(song: Song, percent: float) -> Song:
    if not 10 <= percent <= 1000:
        raise InputError(
            tr("The tempo is a percentage of the song's own, from 10 to 1000, not {percent:g}.", percent=percent)
        )
    scale = 100 / percent
    check_size(song.title, 0, song.duration * scale)
    opening = replace(song.opening_tempo, tempo=song.opening_tempo.tempo / scale)
    parts, bars = (_retimed(part, scale, 0) for part in song.parts), _retimed_bars(song.bars, scale, 0)
    rooms = tuple((time * scale, name) for time, name in song.room_changes)
    return replace(song, parts=tuple(parts), bars=bars, opening_tempo=opening, room_changes=rooms)


def between(song: Song, start: float, end: float | None) -> Song:
    """The notes that start in a stretch of the song, moved to its beginning. With no `end`, all from `start` on."""
    until = math.inf if end is None else end
    parts = []
    for part in song.parts:
        inside = (note for note in part.notes if start - CHORD_SECONDS <= note.start < until - CHORD_SECONDS)
        notes = tuple(replace(n, start=max(n.start, start), duration=min(n.duration, until - n.start)) for n in inside)
        changes = [(time, change) for time, change in part.expression if start < time < until]
        expression = ((start, part.expression_at(start)), *changes) if part.expression else ()
        parts.append(_retimed(replace(part, notes=notes, expression=expression), 1, -start))
    bars = [_clipped(bar, start, until) for bar in song.bars if bar.end > start + 1e-4 and bar.start < until - 1e-4]
    return replace(song, parts=tuple(parts), bars=_retimed_bars(bars, 1, -start))


def _clipped(bar: Bar, start: float, end: float) -> Bar:
    start, end = max(bar.start, start), min(bar.end, end)
    beats = (bar.beats * Fraction((end - start) / (bar.end - bar.start))).limit_denominator(48)
    is_pickup, pacing = bar.is_pickup or start > bar.start + 1e-4, bar.pacing if beats == bar.beats else ()
    return replace(bar, start=start, end=end, beats=beats, is_pickup=is_pickup, pacing=pacing)


def one_after_another(songs: Sequence[Song]) -> Song:
    """Times through one tune, joined into a song in which each is a verse."""
    lengths = (max(song.duration, song.bars[-1].end if song.bars else 0) for song in songs)
    delays = [0.0, *accumulate(lengths)]
    parts = []
    for passes in zip(*(song.parts for song in songs), strict=True):
        moved = [_retimed(part, 1, delay) for part, delay in zip(passes, delays, strict=False)]
        notes = tuple(note for part in moved for note in part.notes)
        # Each pass starts as the first did, and not with the controllers where the last one left them.
        starts = ([(delays[i], Expression())] if i and part.expression else [] for i, part in enumerate(moved))
        changes = (change for start, part in zip(starts, moved, strict=True) for change in (*start, *part.expression))
        parts.append(replace(passes[0], notes=notes, expression=tuple(changes)))
    bars = (
        replace(bar, verse=i + 1, follows_leap=bar.follows_leap or (i > 0 and j == 0))
        for i, song in enumerate(songs)
        for j, bar in enumerate(_retimed_bars(song.bars, 1, delays[i]))
    )
    warnings = dict.fromkeys(warning for song in songs for warning in song.warnings)
    return replace(songs[0], parts=tuple(parts), bars=tuple(bars), warnings=tuple(warnings))


def _retimed(part: Part, scale: float, delay: float) -> Part:
    notes = tuple(replace(n, start=n.start * scale + delay, duration=n.duration * scale) for n in part.notes)
    changes = tuple((time * scale + delay, expression) for time, expression in part.expression)
    return replace(part, notes=notes, expression=changes)


def _retimed_bars(bars: Sequence[Bar], scale: float, delay: float) -> tuple[Bar, ...]:
    return tuple(replace(bar, start=bar.start * scale + delay, end=bar.end * scale + delay) for bar in bars)
