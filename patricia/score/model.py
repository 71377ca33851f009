"""The score: what every reader makes, and what all changes to a song act on.

Times are in beats, which are quarter notes, from the start. Repeats are written out and ties are joined. Lengths are
as written: `perform` alone applies the marks, and turns beats into seconds by the score's `clock`.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from patricia.doubts import Doubt, Place
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD, Syllable
from patricia.lyrics.sheet.items import NonLyric
from patricia.score.dynamics import Dynamics
from patricia.score.expression import Expression
from patricia.score.printed import Printed
from patricia.score.timing import Meter, OpeningTempo, TempoMap
from patricia.score.words import TimedWord
from patricia.translation import Text

DEFAULT_VELOCITY = 100
DEFAULT_VOICE = "patricia"
KEYBOARD = "keyboard"
"""In place of a voice, for a part that is played and not sung."""
EXACTLY = 1e-4
"""Two beats that are closer than this are the same."""
PLAIN_EXPRESSION = Expression()
_FERMATA_STRETCH = 2

Changes = tuple[tuple[float, Expression], ...]


class NoteId(NamedTuple):
    """Which written note this is. No change of key, tempo, name or excerpt alters it."""

    part: int = 0
    """The part's index in the file."""
    bar: int = 0
    """An index among the printed bars."""
    beat: float = 0.0
    """From the bar's start."""
    pitch: float = 0
    time: int = 1
    """Which time the bar is sung, from 1."""


@dataclass(frozen=True, slots=True)
class Nuance:
    """What a musician has said of how one note is sung. Times are in seconds, and None leaves it to the singer."""

    shift: float = 0.0
    """Of its start."""
    end_shift: float = 0.0
    consonants: float | None = None
    breath: bool | None = None
    """Before it."""
    is_muted: bool = False
    is_corrected: bool = False
    """A change has found it, so the musician has looked at it."""
    is_reworded: bool = False
    """Its word has been changed."""


NO_NUANCE = Nuance()


@dataclass(frozen=True, slots=True)
class ScoreNote:
    """A note in beats."""

    beat: float
    end: float
    pitch: float
    """The MIDI key. Only a take's or a program's has a fraction."""
    velocity: int = DEFAULT_VELOCITY
    syllable: Syllable = HOLD
    id: NoteId = field(default=NoteId())
    nuance: Nuance = field(default=NO_NUANCE, kw_only=True, repr=False)
    spelling: int | None = None
    """Its name, in fifths from C: F is -1 and F sharp is 6. None where the file does not say."""
    marks: frozenset[str] = frozenset()
    """By MusicXML's names: staccato, accent, breath-mark and so on."""
    ties: tuple[float, ...] = ()
    """The beats on which its later heads start."""
    expression: Changes = ()
    """Its own, as with MPE: each change, with the share of the note that has gone by. The first is at its start."""
    ringing: float = 0.0
    """The beats for which it sounds on after its end, under the sustain pedal, if it is played and not sung."""

    def moved(self, beats: float) -> "ScoreNote":
        ties = tuple(tie + beats for tie in self.ties)
        return replace(self, beat=self.beat + beats, end=self.end + beats, ties=ties)

    def expression_at(self, beat: float, of_part: Expression) -> Expression:
        """Return its expression on a beat, where its part has `of_part`."""
        if not self.expression:
            return of_part
        share = (beat + EXACTLY - self.beat) / (self.end - self.beat)
        return _latest(self.expression, max(share, self.expression[0][0])).under(of_part)

    @property
    def changes(self) -> list[float]:
        """The beats after its start on which its own expression changes."""
        return [self.beat + share * (self.end - self.beat) for share, _ in self.expression[1:]]


class PartKind(Enum):
    """Whether a part looks like a singer's or an instrument's."""

    VOICE = auto()
    INSTRUMENT = auto()
    BASS_GUITAR = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class ScorePart:
    """One section's or one instrument's line."""

    name: str
    notes: tuple[ScoreNote, ...] = field(repr=False)
    """In order of their beats."""
    voice: str = DEFAULT_VOICE
    style: str | None = None
    singers: int = 1
    expression: Changes = field(default=(), repr=False)
    """Each change of its controllers, with its beat."""
    dynamics: Dynamics | None = field(default=None, repr=False)
    notes_before: int = field(default=0, repr=False)
    """In a passage, how many notes of the whole part come before it."""

    number: int = field(default=0, kw_only=True)
    """As the summary has it, whichever other parts are left out. 0 until it is cast."""
    gain: float = field(default=0.0, kw_only=True)
    """Decibels."""
    pan: float | None = field(default=None, kw_only=True)
    """From -1 to 1, in place of the file's."""
    is_muted: bool = field(default=False, kw_only=True)

    kind: PartKind = PartKind.UNKNOWN
    section: str | None = None
    aliases: tuple[str, ...] = ()
    """What the file calls it, or the staff that it shares. `--part` takes these too."""
    is_nameless: bool = False
    """Its name is only that of a staff which it shares."""
    origin: tuple[Text, ...] = ()
    """Where in the file its notes and words came from, if its name does not say."""

    words: tuple[TimedWord, ...] = field(default=(), repr=False)
    """Those that are written on its staff or track."""
    own_words: frozenset[TimedWord] = field(default=frozenset(), repr=False)
    """Those of them that hang on its own notes."""
    lyric: Lyric | None = field(default=None, repr=False)
    """Words that are to be fitted to its notes, in place of any that are written."""
    from_bar: int | None = None
    """Where that lyric is said to start."""

    consonants: float | None = None
    """In a take, for a part that was played by hand: the most milliseconds that its keys waited for their vowels."""
    is_anticipated: bool = False
    """In a take, for any other: its consonants came ahead of its notes, and do so again when it is sung as played."""

    @property
    def is_sung(self) -> bool:
        return self.voice != KEYBOARD

    def expression_at(self, beat: float) -> Expression:
        return _latest(self.expression, beat + EXACTLY)


class Swing(NamedTuple):
    """Pairs of notes, each `unit` beats long as written, of which the first takes `share` of the time."""

    unit: float
    share: float


@dataclass(frozen=True)
class ScoreBar:
    """One singing of a bar."""

    number: int
    """As printed, so a repeated bar has its number again."""
    beat: float
    beats: Fraction
    """Its real length, which in a pickup is less than its meter's."""
    meter: Meter
    written: int
    """Its index among the printed bars."""
    time: int = 1
    """Which time it is sung."""
    verse: int = 0
    """The one that it sings, where it has several."""
    is_pickup: bool = False
    """It holds the last beats of a bar, and so does not start on a downbeat."""
    follows_leap: bool = False
    """It is reached by a repeat or a jump."""
    key: int | None = None
    """The sharps in its key signature, or under 0 the flats. None where the file does not say."""
    swing: Swing | None = None
    movement: int = 1
    """It counts on wherever the bars' numbers start again."""
    entry: Fraction = Fraction(0)
    """Where it is entered in its middle, as by a jump, the beats of its meter that are passed over."""

    @property
    def end_beat(self) -> float:
        return self.beat + float(self.beats)

    @property
    def beats_before(self) -> Fraction:
        """Those of its meter that have gone by as it starts."""
        return self.meter.beats - self.beats if self.is_pickup and not self.entry else self.entry


class Hold(NamedTuple):
    """Beats that take longer than the tempo says: a fermata, or a reciting note."""

    beat: float
    end: float
    fastest: float | None = None
    """For a reciting note, the fastest tempo that leaves time for its words. None for a fermata."""

    def moved(self, beats: float) -> "Hold":
        return Hold(self.beat + beats, self.end + beats, self.fastest)


@dataclass(frozen=True)
class Notation:
    """The sheet music that a score was read from, and how the score differs from it."""

    musicxml: bytes
    has_other_words: bool = False
    transposition: int = 0


@dataclass(frozen=True)
class Score:
    """A whole song in beats."""

    title: str
    parts: tuple[ScorePart, ...]
    bars: tuple[ScoreBar, ...] = field(default=(), repr=False)
    tempo: TempoMap = field(default=TempoMap(), repr=False)
    """As marked, with no holds."""
    opening_tempo: OpeningTempo = field(default=OpeningTempo())
    holds: tuple[Hold, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    is_cast: bool = True
    """Whether it is settled which parts are sung, and by whom. Most kinds of file leave that to be guessed."""
    languages: tuple[str, ...] = ()
    """The codes of those that its words were read in."""
    left_out: tuple[NonLyric, ...] = ()
    """What its lyric sheet holds besides the words."""
    room: str = "none"
    room_changes: tuple[tuple[float, str], ...] = ()
    """In a take, the rooms that were entered later, each with its beat."""
    notation: Notation | None = field(default=None, repr=False)
    printed: Printed = field(default=Printed(), repr=False)
    verse: int | None = None
    """The one that alone is sung, if one was chosen."""
    corrections: str = ""
    """The name of the corrections file that it obeys, if it has one."""
    corrected_by: int = 0
    """The semitones by which that file has transposed it."""
    omitted: tuple[Text, ...] = ()
    """A phrase for each part of its file that is not heard, such as the drums."""

    @property
    def last_note_end(self) -> float:
        return max((note.end for part in self.parts for note in part.notes), default=0.0)

    @property
    def seconds(self) -> float:
        """The time to the end of its last note."""
        return self.clock.time_of(self.last_note_end)

    @cached_property
    def clock(self) -> TempoMap:
        """The marked tempo, slowed under fermatas and reciting notes. Of holds that overlap, the slowest counts."""
        if not self.holds:
            return self.tempo
        waiting = sorted(self.holds, key=lambda hold: -hold.beat)
        edges = {beat for beat, _ in self.tempo.changes} | {edge for hold in waiting for edge in (hold.beat, hold.end)}
        changes, holding = [], []
        for beat in sorted(edges):
            while waiting and waiting[-1].beat <= beat:
                holding.append(waiting.pop())
            holding = [hold for hold in holding if hold.end > beat]
            tempo = self.tempo.tempo_at(beat)
            changes.append((beat, min([tempo, *(hold.fastest or tempo / _FERMATA_STRETCH for hold in holding)])))
        return TempoMap(changes)

    @cached_property
    def has_swing(self) -> bool:
        return any(bar.swing for bar in self.bars)

    def place(self, part: ScorePart, beat: float) -> Place:
        bar = self.bar_at(beat)
        return Place(part=part.name, bar=bar.number if bar else None, seconds=self.clock.time_of(beat))

    def bar_at(self, beat: float) -> ScoreBar | None:
        index = bisect_right(self.bars, beat + EXACTLY / 100, key=lambda bar: bar.beat) - 1
        return self.bars[index] if index >= 0 else None

    def with_parts(self, parts: Iterable[ScorePart], doubts: Iterable[Doubt] = ()) -> "Score":
        """Return the score with other parts, and with more doubts."""
        return replace(self, parts=tuple(parts), doubts=(*self.doubts, *doubts))


def identified(score: Score) -> Score:
    """Give each note of a score that has just been made its identity."""

    def with_id(note: ScoreNote, part: int) -> ScoreNote:
        bar = score.bar_at(note.beat)
        written, start, time = (bar.written, bar.beat - float(bar.entry), bar.time) if bar else (0, 0.0, 1)
        return replace(note, id=NoteId(part, written, round(abs(note.beat - start), 4), note.pitch, time))

    return score.with_parts(
        replace(part, notes=tuple(with_id(note, index) for note in part.notes))
        for index, part in enumerate(score.parts)
    )


def regular_bars(
    meters: Mapping[Fraction, Meter], until: Fraction | float, pickup: Fraction = Fraction(0)
) -> Iterator[ScoreBar]:
    """Yield the bars of music that marks only where its meter changes. A change may cut a bar short."""
    changes = sorted(meters)
    beat, index, meter = Fraction(0), 0, Meter()
    while beat < until:
        meter, is_pickup = meters.get(beat, meter), bool(pickup) and not index
        later = bisect_right(changes, beat)
        end = min([beat + (pickup if is_pickup else meter.beats), *changes[later : later + 1]])
        yield ScoreBar(index + (not pickup), float(beat), end - beat, meter, index, is_pickup=is_pickup)
        beat, index = end, index + 1


def _latest(changes: Changes, position: float) -> Expression:
    count = bisect_right(changes, position, key=lambda change: change[0])
    return changes[count - 1][1] if count else PLAIN_EXPRESSION
