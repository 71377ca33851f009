"""How the keys under two hands are shared among voices. It knows nothing of words or sound.

Each voice sings one key. A new key follows the voice that is nearest to it in pitch:

- If that voice's key is up, the new key has the voice.
- If it is down and within reach, the new key takes the voice over, which is legato. The old key waits,
  and has the voice back when the new one is let go.
- Otherwise the new key gets a voice of its own, and the old one sings on.

So a key that is down is silent only while it waits under a later key that is down, near it, on its channel, or once
the tune has gone on from it.
"""

import math
from collections.abc import Container, Hashable
from dataclasses import dataclass, field
from enum import Enum, auto

from patricia.singing.chords import NEIGHBOUR_SEMITONES

POLYPHONY = 24

MELODY_REACH = 9
"""Semitones over which a key takes over from one that had the last syllable to itself."""
CHORD_REACH = 4
"""The same from a key of a chord, or one held from earlier, since those are likely to be meant to stay."""

_SLIP_SECONDS = 0.12
_OVERLAP_SECONDS = 0.2


@dataclass(frozen=True, eq=False)
class Press:
    """One press of one key."""

    name: Hashable
    pitch: float
    channel: int = 0
    zone: int = 0
    """Keys follow one another only within a zone, which is one channel unless MPE joins several."""
    slides: bool = False
    """Portamento is on, so it reaches any distance."""
    is_melody: bool = False
    """It is known to be the tune's next note. So it reaches any distance, and the key before is done with."""


@dataclass(frozen=True)
class Start:
    """A key starts to sound, or sounds again after waiting."""

    press: Press
    after: Press | None = None
    """The key whose syllable it goes on from."""
    takes_over: bool = False
    """It has that key's voice, which ends the key's note."""


@dataclass(frozen=True)
class End:
    """A key stops sounding."""

    press: Press
    closes: bool
    """It sings the rest of its syllable. Otherwise it fades, since another voice has sung that or will."""


Step = Start | End


class _KeyState(Enum):
    DOWN = auto()
    PEDALLED = auto()
    UP = auto()


@dataclass(eq=False)
class _Slot:
    """One voice of the polyphony, with the key that has it."""

    press: Press
    chord: int
    since: float
    state: _KeyState = _KeyState.DOWN
    waiting: list[Press] = field(default_factory=list)
    """The keys that are down under it, the latest last."""
    left_at: float = -math.inf
    """When another voice went on from its syllable."""


class Hands:
    """Takes keys and pedals, and answers with the notes that start and end."""

    def __init__(self) -> None:
        self._voices: list[_Slot] = []
        self._chord = 0
        self._latest: dict[int, tuple[int, list[_Slot]]] = {}
        """For each zone, the number of its latest chord and the voices that had sung the one before."""
        self._reserved: Container[Hashable] = ()

    def sounding(self) -> list[Press]:
        return [voice.press for voice in self._voices if voice.state is not _KeyState.UP]

    def held(self) -> list[Press]:
        """The keys that sound, each after those that wait under it."""
        return [p for voice in self._voices if voice.state is not _KeyState.UP for p in (*voice.waiting, voice.press)]

    def presses(self) -> list[Press]:
        """Those, and the keys that were let go and may yet be followed."""
        return [press for voice in self._voices for press in (*voice.waiting, voice.press)]

    def strike(self, now: float, press: Press, starts_chord: bool) -> list[Step]:
        self._chord += starts_chord
        for voice in self._voices:  # a key that is struck again with no release between is still one key
            voice.waiting = [each for each in voice.waiting if each.name != press.name]
        is_first = self._latest.get(press.zone, (-1, []))[0] != self._chord
        if is_first:
            self._open_chord(press.zone)
        steps = self._follow(now, press)
        for voice in self._voices[:-1]:
            is_earlier = voice.chord != self._chord and voice.press.zone == press.zone
            if voice.state is _KeyState.PEDALLED and is_earlier:
                voice.state = _KeyState.UP
                steps.append(End(voice.press, closes=False))
            elif voice.state is not _KeyState.DOWN and self._is_slip(voice, self._voices[-1]):
                steps += self._drop(voice)
        sounding = [voice for voice in self._voices if voice.state is not _KeyState.UP]
        return steps + [step for voice in sounding[:-POLYPHONY] for step in self._drop(voice)]

    def lift(self, now: float, name: Hashable, is_pedal_down: bool = False) -> list[Step]:
        for each in self._voices:
            each.waiting = [press for press in each.waiting if press.name != name]
        voice = next((v for v in self._voices if v.press.name == name and v.state is _KeyState.DOWN), None)
        if voice is None:
            return []
        meant = next((v for v in self._voices if v.state is _KeyState.DOWN and self._is_slip(voice, v)), None)
        if meant and now - voice.since <= _SLIP_SECONDS and not (voice.waiting and meant.waiting):
            meant.waiting += voice.waiting
            return self._drop(voice) + self._free_the_far(now, meant)
        if voice.waiting:
            left, voice.press = voice.press, voice.waiting.pop()
            voice.since = -math.inf  # it has been down too long to be a slip
            return [Start(voice.press, left, takes_over=True), *self._free_the_far(now, voice)]
        if is_pedal_down:
            voice.state = _KeyState.PEDALLED
            return []
        voice.state = _KeyState.UP
        return [End(voice.press, closes=now - voice.left_at > _OVERLAP_SECONDS)]

    def lift_pedal(self, zone: int) -> list[Step]:
        held = [voice for voice in self._voices if voice.state is _KeyState.PEDALLED and voice.press.zone == zone]
        for voice in held:
            voice.state = _KeyState.UP
        return [End(voice.press, closes=True) for voice in held]

    def reserve(self, names: Container[Hashable]) -> None:
        """Let no other key take the voices of these, in place of any that were named before."""
        self._reserved = names

    def forget(self, name: Hashable) -> None:
        """Drop a key that has been silenced, and those that wait under it."""
        self._voices = [voice for voice in self._voices if voice.press.name != name]

    def _open_chord(self, zone: int) -> None:
        number = self._latest.get(zone, (-1, []))[0]
        ours = [voice for voice in self._voices if voice.press.zone == zone]
        over = [voice for voice in ours if voice.state is _KeyState.UP and voice.chord != number]
        self._voices = [voice for voice in self._voices if voice not in over]
        self._latest[zone] = self._chord, [voice for voice in ours if voice.chord == number]

    def _follow(self, now: float, press: Press) -> list[Step]:
        """Give the key a voice, which goes last in the list."""
        before = self._latest[press.zone][1]
        earlier = [v for v in reversed(self._voices) if v.chord != self._chord and v.press.zone == press.zone]
        same_key = [v for v in self._voices if v.press.name == press.name and v.state is _KeyState.DOWN]
        nearest = min(
            same_key or (voice for voice in earlier if voice in before or self._reaches(press, voice, before)),
            key=lambda voice: abs(voice.press.pitch - press.pitch),
            default=None,
        )
        voice = _Slot(press, self._chord, now)
        if nearest is None:
            self._voices.append(voice)
            return [Start(press)]
        takes_over = self._reaches(press, nearest, before)
        if takes_over:
            self._voices.remove(nearest)
            is_still_down = nearest.state is _KeyState.DOWN and not same_key
            voice.waiting = [] if press.is_melody else nearest.waiting + [nearest.press] * is_still_down
        for each in before:
            each.left_at = now
        self._voices.append(voice)
        return [Start(press, nearest.press, takes_over), *self._free_the_far(now, voice)]

    def _reaches(self, press: Press, voice: _Slot, before: list[_Slot]) -> bool:
        if voice.state is not _KeyState.DOWN:
            return True
        if voice.press.name in self._reserved:
            return voice.press.name == press.name
        usual_reach = MELODY_REACH if before == [voice] else CHORD_REACH
        reach = math.inf if press.slides or press.is_melody else usual_reach
        return voice.press.channel == press.channel and abs(voice.press.pitch - press.pitch) <= reach

    def _free_the_far(self, now: float, voice: _Slot) -> list[Step]:
        """A key that stays down while the melody moves out of its reach is a held note, and sings again."""
        top = voice.press
        far = [press for press in voice.waiting if not top.slides and abs(press.pitch - top.pitch) > MELODY_REACH]
        voice.waiting = [press for press in voice.waiting if press not in far]
        self._voices[:0] = [_Slot(press, 0, now) for press in far]
        return [Start(press) for press in far]

    @staticmethod
    def _is_slip(voice: _Slot, meant: _Slot) -> bool:
        one, other = voice.press, meant.press
        is_together = voice is not meant and voice.chord == meant.chord > 0 and one.channel == other.channel
        return is_together and abs(one.pitch - other.pitch) <= NEIGHBOUR_SEMITONES

    def _drop(self, voice: _Slot) -> list[Step]:
        self._voices.remove(voice)
        return [End(voice.press, closes=False)]
