"""Seeded phrases for two hands and a pedal, each with the number of syllables that a player would expect it to take.

The hands are panned hard left and the tracks hard right, so that each can be heard to fall silent while the other
goes on. Keys that share a syllable go in one JACK period, and others are far apart, so no count hangs on fine timing.
"""

from dataclasses import dataclass, field

PERIOD = 1024
SPLIT = 55
PAN, SUSTAIN = 10, 64
TEMPO, LOOP_BEATS, SUNG_BEATS = 96, 16, 12
LOOP_SECONDS = LOOP_BEATS * 60 / TEMPO
MOST_SYLLABLES = 18

_CHANNEL = 1  # the controllers of the first channel would reach the tracks
_LOWEST, _HIGHEST = 60, 76
_LAST_NOTE_SECONDS = 1.5


@dataclass
class Phrase:
    messages: list = field(default_factory=list)
    """(seconds, bytes), in order."""
    syllables: int = 0
    pedalled_at: tuple = ()
    """Moments at which both hands and the pedal are down: in the first note, and just before the last."""
    last_key: int = 0
    last_note: tuple = (0.0, 0.0)
    """From when until when that key sounds alone."""

    @property
    def keys(self):
        return sum(data[0] == 0x90 + _CHANNEL for _, data in self.messages)

    def press(self, at, key, velocity, seconds=None):
        self.messages.append((at, [0x90 + _CHANNEL, key, velocity]))
        if seconds:
            self.messages.append((at + seconds, [0x80 + _CHANNEL, key, 0]))

    def turn(self, at, controller, value):
        self.messages.append((at, [0xB0 + _CHANNEL, controller, value]))


def phrase_of(dice, is_cut_off=False):
    """One that `is_cut_off` ends with both hands and the pedal down, and never lets them go."""
    phrase, now, before = Phrase(), 0.0, [dice.randint(_LOWEST, _HIGHEST)]
    phrase.turn(0.0, PAN, 0)
    for bar in range(bars := dice.randint(3, 4)):
        is_outer = bar in (0, bars - 1)
        lengths = [dice.choice([0.35, 0.35, 0.5, 0.7]) for _ in range(4)]
        bass = dice.randrange(36, SPLIT - 7)
        for key in (bass, bass + 7):
            phrase.press(now, key, dice.randint(50, 90), sum(lengths) * (0.95 if is_outer else 0.5))
        if is_outer or dice.random() < 0.5:
            phrase.turn(now + 0.1, SUSTAIN, 127)
            phrase.turn(now + sum(lengths) - 0.05, SUSTAIN, 0)
        for seconds in lengths:
            before = _right_hand(phrase, dice, now, seconds, before)
            now += seconds
    phrase.pedalled_at = 0.1, now - seconds
    phrase.last_key, phrase.last_note = _step(dice, before, [0]), (now, now + _LAST_NOTE_SECONDS)
    phrase.press(now, phrase.last_key, 90, _LAST_NOTE_SECONDS)
    phrase.syllables += 1
    if is_cut_off:
        now += _LAST_NOTE_SECONDS + 0.05
        phrase.turn(now, SUSTAIN, 127)
        phrase.press(now, 43, 90)
        phrase.press(now, 60, 90, 0.2)
        phrase.press(now, 67, 90)
        phrase.syllables += 1
    phrase.messages.sort(key=lambda timed: timed[0])
    return phrase


def _right_hand(phrase, dice, now, seconds, before):
    """Play one syllable, and return its keys."""
    kind = dice.choice(["legato"] * 5 + ["detached", "chord", "chord", "slip"])
    shape = [0, dice.choice([3, 4]), 7] if kind == "chord" else [0, 1] if kind == "slip" else [0]
    lowest, velocity = _step(dice, before, shape), dice.randint(60, 115)
    if kind == "slip":
        phrase.press(now, lowest + 1, velocity // 2, 0.05)
    for step in [0] if kind == "slip" else shape:
        phrase.press(now, lowest + step, velocity, seconds * 0.6 if kind == "detached" else seconds + 0.04)
    phrase.syllables += 1
    return [lowest + step for step in shape]


def _step(dice, before, shape):
    """A near key from which the shape needs none that is still down."""
    free = [key for key in range(_LOWEST, _HIGHEST + 1) if not any(key + step in before for step in shape)]
    return dice.choice(sorted(free, key=lambda key: abs(key - before[0]))[:6])
