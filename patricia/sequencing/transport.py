"""Keeping the words in place while a DAW plays the keys, and jumps or loops."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from patricia.lyrics.lyric import Lyric
from patricia.midi.events import Event, Locate, NoteOff, NoteOn, Playback, SongPosition
from patricia.playback.midi_clock import TICKS_A_BEAT
from patricia.score.part import Note, Part, chords_of
from patricia.singing.cursor import Cursor
from patricia.translation import tr

_SIXTEENTHS_A_BEAT = 4
_TICKS_A_SIXTEENTH = TICKS_A_BEAT // _SIXTEENTHS_A_BEAT
_TICKS_EARLY = 2
"""The place of a sixteenth is noted this long before it, since its own key may come ahead of its tick."""
_TOGETHER_SECONDS = 0.02
"""Messages this close were sent for one moment, in whatever order."""
_EXACTLY_SECONDS = 1e-4
_FRAME_SECONDS = 1 / 24
"""The longest. A time may have been cut down to a whole frame, or rounded to the nearest."""
_CHASE_SECONDS = 0.04
"""A DAW that starts within a note and strikes it again does so this soon."""

_TimedEvent = tuple[float, Event]


@dataclass(frozen=True)
class _Landing:
    """A place in a melody. Within a note, only the next key can tell whether the DAW plays the rest of that note."""

    index: int
    """Of the first syllable that starts there or later. After the last, it is their number."""
    upcoming: Sequence[Note] = ()
    held: Sequence[Note] = ()
    """The chord that is sounding there, if any."""
    is_at_held: bool = False
    """That chord has only just begun, so the place may be its start, rounded."""

    def index_for(self, key: float | None, waited: float = 0.0) -> int:
        """The syllable of a key that comes so many seconds after the DAW has started to play."""
        fits_held, fits_upcoming = _has_key(self.held, key), _has_key(self.upcoming, key)
        is_chased = fits_held and waited <= _CHASE_SECONDS
        is_held = fits_held if fits_held != fits_upcoming else self.is_at_held or is_chased
        return self.index - 1 if is_held else self.index


class DawTransport:
    """Finds the syllable for each place that a DAW goes to.

    In a song, the melody says which it is. With only a lyric, it is the one that was next when the DAW's clock last
    passed that place.
    """

    def __init__(self, notify: Callable[[str], None]) -> None:
        self._notify = notify
        self._is_playing = self._counts_ticks = self._is_at_top = self._has_explained = False
        self._next_tick: int | None = None
        self._positioned_at = self._started_at = -math.inf
        self._lyric: Lyric | None = None
        self._places: dict[int, int] = {}
        """For each sixteenth that the clock has passed, the index in that lyric."""
        self._landing: _Landing | None = None
        self._latest_key: tuple[float, float] | None = None
        """When it was struck, and which it is."""

    @property
    def plays_from_top(self) -> bool:
        """Whether the DAW is playing from its song's start, and has yet to send a key."""
        return self._is_playing and self._is_at_top

    def locate(self, now: float, place: SongPosition | Locate, cursor: Cursor, melody: Part | None) -> int | None:
        """Return the index of the syllable that is next at a place. None if the words are to stay."""
        if isinstance(place, SongPosition):
            self._positioned_at, self._next_tick = now, place.sixteenths * _TICKS_A_SIXTEENTH
        elif now - self._positioned_at <= _TOGETHER_SECONDS:
            return None  # a DAW that sends both means one place, and its beats are right at any tempo
        else:
            self._next_tick = None
        self._attend_to(cursor.lyric)
        self._started_at, self._landing = now, None
        self._is_at_top = place in (SongPosition(0), Locate(0))
        # The place's first key may have come just ahead of it, in the poll before, and so have been sung already.
        struck_at, key = self._latest_key or (-math.inf, None)
        has_early_key = now - struck_at <= _TOGETHER_SECONDS
        chords = chords_of(melody.notes) if melody else []
        if not melody or len(chords) != len(cursor.lyric.syllables):
            remembered = 0 if self._is_at_top else self._remembered(place)
            return None if remembered is None else remembered + has_early_key
        landing = _landing_at(place, melody, chords)
        index = landing.index_for(key)
        if has_early_key and index < len(chords) and _has_key(chords[index], key):
            return index + 1
        self._landing = landing if landing.held else None
        return landing.index_for(None)

    def run(self, now: float, playback: Playback, cursor: Cursor) -> None:
        """Take a start, a stop or a tick."""
        if playback is Playback.TICK:
            self._tick(cursor)
        elif playback is Playback.STOP:
            self._is_playing = self._counts_ticks = False
            self._latest_key = None
        else:
            self._is_playing, self._started_at = True, now
            self._counts_ticks |= playback is Playback.CONTINUE

    def strike(self, now: float, key: float, cursor: Cursor) -> int | None:
        """Take a key that is about to be sung. Returns its syllable's index, if that is not the cursor's."""
        landing, self._landing = self._landing, None
        self._latest_key, self._is_at_top = (now, key), False
        if not landing or cursor.lyric is not self._lyric:
            return None
        if cursor.index != landing.index_for(None) % len(cursor.lyric.syllables):
            return None  # the player has moved the words since
        index = landing.index_for(key, now - self._started_at)
        return None if index == landing.index_for(None) else index

    def _tick(self, cursor: Cursor) -> None:
        if self._next_tick is None or not self._counts_ticks:
            return
        sixteenth, ticks_over = divmod(self._next_tick + _TICKS_EARLY, _TICKS_A_SIXTEENTH)
        self._next_tick += 1
        if not ticks_over:
            self._attend_to(cursor.lyric)
            self._places[sixteenth] = cursor.index

    def _attend_to(self, lyric: Lyric) -> None:
        if lyric is not self._lyric:
            self._lyric, self._places = lyric, {}

    def _remembered(self, place: SongPosition | Locate) -> int | None:
        index = self._places.get(place.sixteenths) if isinstance(place, SongPosition) else None
        if index is None and not self._has_explained:
            self._has_explained = True
            self._notify(
                tr(
                    "The DAW went to a place whose words are not known, so they stay where they were. "
                    "Give the melody with --song, or play from the start with MIDI clock on."
                )
            )
        return index


def places_first(events: Iterable[_TimedEvent]) -> list[_TimedEvent]:
    """One poll's events, with each new place ahead of the keys that were sent with it, as at a loop's start."""
    ordered: list[_TimedEvent] = []
    for at, event in events:
        index = len(ordered)
        if isinstance(event, SongPosition | Locate):
            index = _first_key_with(at, ordered)
        ordered.insert(index, (at, event))
    return ordered


def _first_key_with(time: float, earlier: Sequence[_TimedEvent]) -> int:
    """The index of the first of the last keys that were struck for this moment. With none, the events' number."""
    first, lifted = len(earlier), set()
    for index in reversed(range(len(earlier))):
        at, event = earlier[index]
        if time - at > _TOGETHER_SECONDS or event is Playback.STOP or isinstance(event, SongPosition | Locate):
            break
        if isinstance(event, NoteOff):
            lifted.add((event.channel, event.key))
        elif isinstance(event, NoteOn) and (event.channel, event.key) not in lifted:
            first = index
    return first


def _landing_at(place: SongPosition | Locate, melody: Part, chords: Sequence[Sequence[Note]]) -> _Landing:
    if isinstance(place, SongPosition):
        seconds, frame = melody.clock.time_of(place.sixteenths / _SIXTEENTHS_A_BEAT), 0.0
    else:
        seconds, frame = place.seconds, _FRAME_SECONDS
    index = bisect_left(chords, seconds - _EXACTLY_SECONDS, key=lambda chord: chord[0].start)
    upcoming = chords[index] if index < len(chords) else ()
    if not index or (upcoming and upcoming[0].start - seconds <= frame + _EXACTLY_SECONDS):
        return _Landing(index)
    held = [note for note in chords[index - 1] if note.end > seconds + _EXACTLY_SECONDS]
    return _Landing(index, upcoming, held, is_at_held=bool(held) and seconds - held[0].start <= frame / 2)


def _has_key(chord: Sequence[Note], key: float | None) -> bool:
    """In any octave, since a DAW's track may be set to another."""
    return key is not None and any(round(note.pitch - key) % 12 == 0 for note in chord)
