"""The song: a score as it is performed, in seconds. `perform` makes it, and programs read it."""

from bisect import bisect_right
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from patricia.doubts import Doubt
from patricia.io.files import StrPath
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import VOCABLE
from patricia.score.model import Score
from patricia.score.part import Bar, Part, chords_of
from patricia.score.timing import TempoMap


@dataclass(frozen=True)
class Song:
    """A song as it is sung, with repeats written out, as `load` returns it. A notebook shows it as a piano roll.

    Attributes:
        title: From the file, or else its name.
        parts: A tuple of `Part`.
        bars: Each bar in the order sung, with its printed `number`, and its `start` and `end` in seconds.

    >>> song = patricia.load("o-cravo")
    >>> len(song.parts), song.bars[0].start
    (1, 0.0)
    """

    title: str
    parts: tuple[Part, ...]
    bars: tuple[Bar, ...] = field(repr=False)
    doubts: tuple[Doubt, ...] = field(repr=False)
    _score: Score = field(repr=False, compare=False)
    clock: TempoMap = field(repr=False, compare=False)
    """The seconds of each beat, fermatas included."""

    @cached_property
    def score(self) -> Score:
        """What it is a performance of. A song that was given other parts has theirs."""
        return replace(self._score, title=self.title, parts=tuple(part.written for part in self.parts))

    @property
    def room(self) -> str:
        return self._score.room

    @property
    def warnings(self) -> tuple[str, ...]:
        """A sentence for each thing that was changed or left out in reading it.

        >>> patricia.load("o-cravo").warnings
        ()
        """
        return tuple(map(str, self.doubts))

    @property
    def duration(self) -> float:
        """Seconds to the end of the last note.

        >>> song = patricia.load("o-cravo")
        >>> song.duration == song.parts[0].notes[-1].end
        True
        """
        return max((note.end for part in self.parts for note in part.notes), default=0.0)

    def save(self, path: StrPath) -> None:
        """Write it as it is sung, with its words, for a DAW or a notation program. `load` reads it back the same.

        Args:
            path: Its suffix gives the format: .mid or .midi; or .musicxml, .xml or .mxl. An earlier export is
                replaced, but no other song file is.

        Raises:
            OutputError: The suffix is another, or the file cannot be written or must be kept.

        >>> patricia.load("o-cravo").save("o-cravo.mid")
        """
        from patricia.score.formats.export.saving import check_is_no_original, export

        check_is_no_original(Path(path))
        export(self.score, Path(path))

    def _repr_png_(self) -> bytes:
        from patricia.score.piano_roll import piano_roll

        return piano_roll(self.title, self.parts, self.bars)


def bar_at(song: Song, seconds: float) -> Bar | None:
    index = bisect_right(song.bars, seconds + 1e-6, key=lambda bar: bar.start) - 1
    return song.bars[index] if index >= 0 else None


def lyric_of(song: Song, part: Part | None = None) -> Lyric:
    """Return the words of a part, or of the first that is sung, as a syllable for each of its notes."""
    part = part or next((part for part in song.parts if part.is_sung), None)
    syllables = tuple(chord[0].syllable for chord in chords_of(part.notes)) if part else (VOCABLE,)
    return Lyric(song.title, syllables, song.title, song.doubts)
