"""The song model that every reader yields. Times are in seconds, with repeats unrolled and ties joined."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from patricia.errors import PatriciaError
from patricia.lyrics.phonemes import HOLD, Phonemes, Syllable
from patricia.score.expression import Expression
from patricia.score.timing import Bar, clock_text

CHORD_SECONDS = 0.04
"""Keys struck this close together are a chord, on one syllable."""
DEFAULT_VELOCITY = 100
DEFAULT_VOICE = "patricia"
KEYBOARD = "keyboard"
"""In place of a voice, for a part that is played and not sung."""
MOST_NOTES = 500_000
MOST_SECONDS = 6 * 3600


@dataclass(frozen=True)
class Note:
    start: float
    duration: float
    pitch: int
    velocity: int = DEFAULT_VELOCITY
    syllable: Syllable = HOLD

    @property
    def end(self) -> float:
        return self.start + self.duration

    @property
    def text(self) -> str:
        return self.syllable.text

    @property
    def phonemes(self) -> Phonemes:
        return self.syllable.phonemes


@dataclass(frozen=True)
class Part:
    name: str
    notes: tuple[Note, ...] = field(repr=False)
    """In order of their starts."""
    voice: str = DEFAULT_VOICE
    expression: tuple[tuple[float, Expression], ...] = field(default=(), repr=False)
    """Each change, with its time."""

    @property
    def is_sung(self) -> bool:
        return self.voice != KEYBOARD

    def expression_at(self, seconds: float) -> Expression:
        changes = bisect_right(self.expression, seconds, key=lambda change: change[0])
        return self.expression[changes - 1][1] if changes else Expression()


@dataclass(frozen=True)
class Song:
    """A song, as `patricia.load` returns it. A notebook shows it as a piano roll."""

    title: str
    parts: tuple[Part, ...]
    bars: tuple[Bar, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def duration(self) -> float:
        """Seconds to the end of the last note."""
        return max((note.end for part in self.parts for note in part.notes), default=0.0)

    def _repr_png_(self) -> bytes:
        from patricia.score.piano_roll import piano_roll

        return piano_roll(self)


def chords_of(notes: Sequence[Note]) -> list[list[Note]]:
    """The notes in groups that take one syllable each: mostly one note, sometimes a chord."""
    chords: list[list[Note]] = []
    for note in notes:
        first = chords[-1][0] if chords else None
        # A run of very short notes is no chord, however fast it is.
        if first and note.start - first.start <= min(CHORD_SECONDS, first.duration / 2):
            chords[-1].append(note)
        else:
            chords.append([note])
    return chords


def runs_into(earlier: Note, later: Note) -> bool:
    """Notation programs end each note a little early; a note that outlasts the next is another line."""
    slack = min(max(0.05, 0.08 * (later.start - earlier.start)), 0.25)
    return later.start - slack - 1e-6 <= earlier.end < later.end


def bar_at(song: Song, seconds: float) -> Bar | None:
    index = bisect_right(song.bars, seconds + 1e-6, key=lambda bar: bar.start) - 1
    return song.bars[index] if index >= 0 else None


def place_of(song: Song, part: Part, seconds: float) -> str:
    bar = bar_at(song, seconds)
    return f"{part.name}, bar {bar.number} ({clock_text(seconds)})" if bar else f"{part.name}, {clock_text(seconds)}"


def check_size(source: object, notes: int, seconds: float) -> None:
    if notes > MOST_NOTES:
        raise PatriciaError(f"{source}: more than the limit of {MOST_NOTES:,} notes. Split it into movements.")
    if seconds > MOST_SECONDS:
        raise PatriciaError(
            f"{source}: longer than the limit of {MOST_SECONDS // 3600} hours. "
            "Check its tempo, or split it into movements."
        )


def transposed(song: Song, semitones: int) -> Song:
    parts = []
    for part in song.parts:
        notes = tuple(replace(note, pitch=note.pitch + semitones) for note in part.notes)
        for note in notes:
            if not 0 <= note.pitch <= 127:
                raise PatriciaError(
                    f"{place_of(song, part, note.start)}: transposing by {semitones} takes this note "
                    "off the keyboard. Transpose by less."
                )
        parts.append(replace(part, notes=notes))
    return replace(song, parts=tuple(parts))


def at_tempo(song: Song, percent: float) -> Song:
    if not 10 <= percent <= 1000:
        raise PatriciaError(f"The tempo is a percentage of the song's own, from 10 to 1000, not {percent:g}.")
    scale = 100 / percent
    check_size(song.title, 0, song.duration * scale)
    parts = tuple(
        replace(
            part,
            notes=tuple(replace(n, start=n.start * scale, duration=n.duration * scale) for n in part.notes),
            expression=tuple((time * scale, expression) for time, expression in part.expression),
        )
        for part in song.parts
    )
    bars = tuple(replace(bar, start=bar.start * scale, end=bar.end * scale) for bar in song.bars)
    return replace(song, parts=parts, bars=bars)
