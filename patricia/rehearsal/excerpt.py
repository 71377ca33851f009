"""A range of a song's bars, and the count-in that leads to it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from patricia.errors import InputError, excerpt
from patricia.lyrics.phonemes import carried_on
from patricia.score.part import KEYBOARD, Note, Part
from patricia.score.song import Song
from patricia.translation import tr

_TICK_KEYS = (96, 91)
_STARTING_NOTE_SECONDS = 1.5


def only_bars(song: Song, wanted: str) -> Song:
    """The song cut down to some bars.

    `5-12`, `5-` or `5`, by the printed numbers: from where the first is first sung, until the last is.
    """
    match = re.fullmatch(r"([0-9]{1,6})(?:([-–:])([0-9]{0,6}))?", wanted.replace(" ", ""))
    numbers = [bar.number for bar in song.bars]
    try:
        if not match:
            raise ValueError
        first = numbers.index(int(match[1]))
        last = numbers.index(int(match[3]), first) if match[3] else len(numbers) - 1 if match[2] else first
    except ValueError:
        known = f"{min(numbers, default=1)}-{max(numbers, default=1)}"
        raise InputError(
            tr(
                "--bars {wanted} is not a range of this song's bars, which are {known}.",
                wanted=excerpt(wanted),
                known=known,
            )
        ) from None
    start, end = song.bars[first].start, song.bars[last].end
    bars = tuple(replace(bar, start=bar.start - start, end=bar.end - start) for bar in song.bars[first : last + 1])
    parts = (_between(part, start, end) for part in song.parts)
    return replace(song, parts=tuple(part for part in parts if part.notes), bars=bars)


def _between(part: Part, start: float, end: float) -> Part:
    notes = [
        replace(note, start=max(note.start, start) - start, duration=min(note.end, end) - max(note.start, start))
        for note in part.notes
        if note.end > start + 0.01 and note.start < end - 0.01
    ]
    begun = [note.syllable for note in part.notes if note.start < start and note.phonemes]
    if notes and begun and notes[0].syllable.is_hold:  # the range starts inside a melisma
        notes[0] = replace(notes[0], syllable=carried_on(begun[-1]))
    changes = [(time - start, expression) for time, expression in part.expression if start < time < end]
    return replace(part, notes=tuple(notes), expression=((0.0, part.expression_at(start)), *changes))


@dataclass(frozen=True)
class CountIn:
    """The starting notes, and then ticks for a bar or more, up to the song's first beat."""

    seconds: float
    ticks: tuple[Note, ...]

    def for_sections(self, sections: Sequence[Part]) -> Part:
        pitches = sorted({part.notes[0].pitch for part in sections})
        given = (Note(0.0, self.ticks[0].start * 0.85, pitch, 100) for pitch in pitches)
        return Part("Count-in", (*given, *self.ticks), KEYBOARD)


def count_in_for(song: Song) -> CountIn:
    bar = song.bars[0]
    ticks_a_bar = bar.meter.pulses
    bar_seconds = (bar.end - bar.start) * float(bar.meter.beats / bar.beats)
    before_pickup = bar_seconds - (bar.end - bar.start) if bar.is_pickup else 0.0
    length, step = bar_seconds + max(before_pickup, 0.0), bar_seconds / ticks_a_bar
    ticks = (
        Note(_STARTING_NOTE_SECONDS + i * step, 0.02, _TICK_KEYS[i % ticks_a_bar > 0], 110)
        for i in range(2 * ticks_a_bar)
        if i * step < length - 1e-6
    )
    return CountIn(_STARTING_NOTE_SECONDS + length, tuple(ticks))
