"""What a reader finds in a MIDI or MusicXML file, before it is settled who sings what."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from patricia.score.part import Part, chords_of
from patricia.score.sections import Kind
from patricia.score.timing import Bar, OpeningTempo, TempoMap
from patricia.score.underlay.timed_words import Slot
from patricia.score.words import TimedWord


@dataclass(frozen=True)
class DraftPart:
    """A part as a file holds it, with its words as written."""

    part: Part
    kind: Kind
    written: Mapping[float, Slot]
    """How its notes are written, by their starts in seconds."""
    words: tuple[TimedWord, ...] = ()
    """The line of words on its staff or track."""
    own_words: frozenset[TimedWord] = frozenset()
    """Those that hang on its own notes."""
    section: str | None = None
    is_nameless: bool = False
    """Its name is only that of a staff which it shares."""

    @cached_property
    def slots(self) -> list[Slot]:
        """One for each note or chord."""
        return [self.written[chord[0].start] for chord in chords_of(self.part.notes)]


@dataclass(frozen=True)
class Draft:
    """A song's parts and bars, with what was left out in reading them."""

    title: str
    parts: list[DraftPart]
    bars: tuple[Bar, ...]
    warnings: list[str]
    tempo: TempoMap
    opening_tempo: OpeningTempo
