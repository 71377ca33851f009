"""The graphs that sing, and the keyboard for parts that are played.

A voice is a buffer with a loop of whole periods in it, and the movement that is added to it.
"""

from itertools import pairwise
from math import sqrt

from supriya import SynthDef
from supriya.enums import EnvelopeShape, ParameterRate
from supriya.ugens import (
    A2K,
    BHiShelf,
    BufRd,
    ControlDur,
    Envelope,
    EnvGen,
    FreeSelf,
    Hasher,
    In,
    Lag,
    Latch,
    Line,
    MidEQ,
    MulAdd,
    Parameter,
    Phasor,
    ReplaceOut,
    SampleDur,
    SinOsc,
    Sweep,
    SynthDefBuilder,
    UGen,
    param,
    ugen,
)

from patricia.score.expression import WIDEST_VIBRATO_CENTS
from patricia.server.synthdefs import (
    BREATH,
    CURVE_POINTS,
    HANDOVER_SECONDS,
    KEYBOARD,
    KEYBOARD_RELEASE_SECONDS,
    LIVELY_VOICE,
    PLAIN_VOICE,
    STATE_CHANNELS,
    Signal,
)
from patricia.server.synthdefs.output import PLACING_CONTROLS, faded_out, place
from patricia.singing.cues import KEYBOARD_DECAY
from patricia.singing.shaping import TILT_A_DECIBEL
from patricia.voice.frames import FRAME_SECONDS, SAMPLE_RATE
from patricia.voice.gestures import BAND_EDGES, BANDS, CENTS, COLUMNS, DECIBELS, VIBRATO_CENTS, VIBRATO_HERTZ

_BUFFER_CONTROLS = {"buffer": 0, "buffer_rate": SAMPLE_RATE, "length": 1, "gain": 1, **PLACING_CONTROLS}
_VOICE_CONTROLS = _BUFFER_CONTROLS | {
    "loop_start": 0,
    "loop_end": 1,
    "period": 1,
    "first_period": 1,
    "gate": 1,
    "loudness": 1,
    "bend": 0,
    "brightness": 0,
    "vibrato": 0,
    "own_vibrato": 1,
    "vibrato_rate": 5.5,
    "seed": 0,
    "lead": 0,
    "joined": 0,
    "state_bus": 16_384 - STATE_CHANNELS,
    "from_bus": -1,
    "shift": 0,
}
_GESTURE_CONTROLS = {"gestures": 0, "drift_frames": 1, "vibrato_frames": 1, "drift": 1, "tilt": 0, "buffer_tilt": 0}
_CHANGING = {"gate", "gain", "loudness", "bend", "brightness", "vibrato", "own_vibrato", "tilt", *PLACING_CONTROLS}
"""The lively voice reads its other controls only as it starts, which spares the server their arithmetic."""
_VIBRATO_CARRIES_SECONDS = 0.3
_MOST_TIMBRE_DEPTH = 1.2
_NEVER = 1e9


@ugen(ar=True)
class PulseCount(UGen):
    """A core UGen that supriya lacks. It counts triggers."""

    trigger = param()
    reset = param(0)


@ugen(ar=True)
class Stepper(UGen):
    """Another. At each trigger it moves by a whole step, and wraps."""

    trigger = param()
    reset = param(0)
    minimum = param(0)
    maximum = param(7)
    step = param(1)
    reset_value = param(0)


class _Handover:
    """What the synth before was doing as this one took over from it, if there was one."""

    def __init__(self, c: Signal) -> None:
        self.inherits = c["from_bus"] >= 0
        state: Signal = In.kr(bus=c["from_bus"].max(0), channel_count=STATE_CHANNELS)
        self.phase, self.semitones, self.level, self.tilt, self.cents, *self.places = (
            Latch.kr(source=value, trigger=1) for value in state
        )
        self.weight = self.fading_in(c["lead"].max(0.03))

    def fading_in(self, seconds: Signal) -> Signal:
        return Line.kr(start=self.inherits, stop=0, duration=seconds)


def plain_voice() -> SynthDef:
    with SynthDefBuilder(**_VOICE_CONTROLS, vibrato_depth=22) as builder:
        c: Signal = builder
        source, level, state = _sung(c, _Handover(c), *_even_sway(c))
        ReplaceOut.kr(bus=c["state_bus"], source=[*state, *[0] * (STATE_CHANNELS - len(state))])
        _sound(c, source, level, Lag.kr(source=c["brightness"], lag_time=0.05))
    return builder.build(name=PLAIN_VOICE)


def lively_voice() -> SynthDef:
    curves: Signal = {name: [0] * (2 * points) for name, points in CURVE_POINTS.items()}
    controls: Signal = {
        name: value if name in _CHANGING else Parameter(rate=ParameterRate.SCALAR, value=value)
        for name, value in (_VOICE_CONTROLS | _GESTURE_CONTROLS | curves).items()
    }
    with SynthDefBuilder(**controls) as builder:
        c: Signal = builder
        before = _Handover(c)
        semitones, decibels, own_cents, timbre = (_curve(c[name]) for name in CURVE_POINTS)
        own_cents *= Lag.kr(source=c["own_vibrato"], lag_time=0.1)
        own_cents += Lag.kr(source=c["vibrato"], lag_time=0.1) * WIDEST_VIBRATO_CENTS
        cents = _blend(own_cents, before.cents, before.fading_in(c["lead"] + _VIBRATO_CARRIES_SECONDS))
        tilt = _blend(Lag.kr(source=c["tilt"], lag_time=0.04) + decibels * TILT_A_DECIBEL, before.tilt, before.weight)

        drift_at, drift = _reel(c, before, before.places[0], 0, c["drift_frames"], pace=1)
        pace = c["vibrato_rate"] / VIBRATO_HERTZ
        vibrato_at, vibrato = _reel(c, before, before.places[1], c["drift_frames"] + 1, c["vibrato_frames"], pace)
        depth = cents / VIBRATO_CENTS
        swing, depth = vibrato[CENTS] * depth, depth.min(_MOST_TIMBRE_DEPTH)
        # A vibrato has its own unevenness, and with all of the drift on top it would stagger.
        wavering = (drift[CENTS] * c["drift"] * (1 - 0.5 * depth) + swing) / 100
        flickering = (drift[DECIBELS] * c["drift"] + vibrato[DECIBELS] * depth).db_to_amplitude()
        # Those two go on from the synth before by themselves, so they are no part of what is handed over.
        source, level, state = _sung(c, before, semitones, decibels, wavering)
        ReplaceOut.kr(bus=c["state_bus"], source=[*state, tilt, cents, drift_at, vibrato_at])

        for (low, high), slow, quick in zip(pairwise(BAND_EDGES), drift[BANDS], vibrato[BANDS], strict=True):
            centre, gain = sqrt(low * high), _scaled(quick, depth, slow) * timbre
            source = MidEQ.ar(source=source, frequency=centre, reciprocal_of_q=(high - low) / centre, db=gain)
        _sound(c, source, level * flickering, Lag.kr(source=c["brightness"], lag_time=0.05) + tilt - c["buffer_tilt"])
    return builder.build(name=LIVELY_VOICE)


def breath() -> SynthDef:
    """Plays a buffer once."""
    with SynthDefBuilder(**_BUFFER_CONTROLS) as builder:
        c: Signal = builder
        position: Signal = Phasor.ar(rate=c["buffer_rate"] * SampleDur.ir(), stop=_NEVER)
        left, last = 1 - faded_out(c), c["length"] - 1
        FreeSelf.kr(trigger=(A2K.kr(source=position) >= last) + (left <= 0))
        place(c, _read(c, position) * (c["gain"] * left))
    return builder.build(name=BREATH)


def _sung(
    c: Signal, before: _Handover, own_semitones: Signal, decibels: Signal, wavering: Signal = 0
) -> tuple[Signal, Signal, list[Signal]]:
    """The buffer at its pitch; the level to give it; and the first three channels of the state."""
    own_semitones += Lag.kr(source=c["bend"], lag_time=0.02)
    own_level = c["gain"] * Lag.kr(source=c["loudness"], lag_time=0.04) * decibels.db_to_amplitude()
    semitones = _blend(own_semitones, before.semitones - c["shift"], before.weight)
    level = _blend(own_level, before.level, before.weight)
    speed = (semitones + wavering).semitones_to_ratio() * (c["buffer_rate"] * SampleDur.ir())
    position, phase = _looped(c, speed, offset=before.inherits * before.phase * c["first_period"])
    left = 1 - faded_out(c)
    FreeSelf.kr(trigger=(A2K.kr(source=position) >= c["length"] - 1) + (left <= 0))
    return _read(c, position), level * left, [phase, semitones, level]


def _looped(c: Signal, speed: Signal, offset: Signal) -> tuple[Signal, Signal]:
    """The place in the buffer: the head, the loop while the gate is open, then the tail. Also the cycle's phase.

    The loop's periods differ only in their breath, which is nil where they meet. So they are sung in a random order,
    in which the breath never repeats, and the tail can follow any of them. The counting is in periods from the loop.
    """
    period, start = c["period"], c["loop_start"]
    step, first, periods = speed / period, (offset - start) / period, ((c["loop_end"] - start) / period).round(1)
    onward: Signal = Phasor.ar(rate=step, stop=_NEVER) + first
    # This Phasor wraps by itself: a position that only grew would lose its precision on a long note.
    phase: Signal = (Phasor.ar(rate=step) + first % 1).fractional_part()
    new_cycle, phase_now = 1.5 * step - phase, A2K.kr(source=phase)
    leap = abs(Hasher.kr(source=phase_now)) * (periods - 1) + 1
    shuffled: Signal = Stepper.ar(trigger=new_cycle, minimum=0, maximum=periods - 1, step=leap)

    is_released = (c["gate"] <= 0) * (A2K.kr(source=onward) >= -0.5)
    since_release: Signal = PulseCount.ar(trigger=new_cycle.min(is_released))
    in_tail = (since_release + (periods - 1)).min(_scaled(since_release, 2 * _NEVER, -_NEVER))
    cycles = onward.min(shuffled + phase).max(in_tail + phase)
    return _scaled(cycles, period, start), phase_now


def _read(c: Signal, position: Signal) -> Signal:
    return BufRd.ar(buffer_id=c["buffer"], phase=position.min(c["length"] - 1), loop=0, interpolation=4)


def _sound(c: Signal, source: Signal, level: Signal, brightness: Signal) -> None:
    # At control rate a Line starts one step along, which is a click.
    fade_in = Line.ar(start=1 - c["joined"], stop=1, duration=HANDOVER_SECONDS)
    place(c, BHiShelf.ar(source=source, frequency=2000, gain=brightness) * fade_in * level)


def _reel(c: Signal, before: _Handover, inherited: Signal, first: Signal, frames: Signal, pace: Signal) -> Signal:
    """The place in a reel of gestures, and its columns there. It goes on from the synth before, or from the seed."""
    start = _blend(c["seed"] * 9973, inherited, before.inherits)
    place_in_reel = (Phasor.kr(rate=pace * ControlDur.ir() / FRAME_SECONDS, stop=frames) + start) % frames
    read: Signal = BufRd.kr
    return place_in_reel, list(read(buffer_id=c["gestures"], phase=place_in_reel + first, channel_count=COLUMNS))


def _curve(control: Signal) -> Signal:
    """The control holds, for each point, the seconds since the one before and its value."""
    seconds, values = list(control)[::2], list(control)[1::2]
    return EnvGen.kr(envelope=Envelope([values[0], *values], seconds, EnvelopeShape.SINE))  # type: ignore[arg-type]


def _even_sway(c: Signal) -> tuple[Signal, Signal]:
    """A plain vibrato and a little unsteadiness, in semitones and in decibels.

    Sines at unrelated rates stand in for noise: they average to nothing, so the note stays in tune.
    """

    def sway(hertz: float, size: float) -> Signal:
        return SinOsc.kr(frequency=hertz, phase=(c["seed"] * (hertz * 97 % 7 + 1)) % 6.283) * size

    grown = Line.kr(start=-0.6, stop=1, duration=0.8 + c["lead"]).max(0)
    asked = Lag.kr(source=c["vibrato"], lag_time=0.1)
    wave = SinOsc.kr(frequency=c["vibrato_rate"] * (1 + sway(0.37, 0.04) + sway(0.83, 0.02)))
    own = c["vibrato_depth"] * Lag.kr(source=c["own_vibrato"], lag_time=0.1)
    depth = own * grown * (1 + sway(0.29, 0.2)) + asked * WIDEST_VIBRATO_CENTS
    cents = wave * depth + sway(0.47, 2.5) + sway(1.13, 2.5) + sway(2.9, 1.5) + sway(9.7, 1.2) + sway(14.3, 1)
    decibels = wave * depth * 0.014 + sway(0.31, 0.3) + sway(0.73, 0.25) + sway(1.9, 0.15)
    return cents / 100, decibels


def _blend(own: Signal, other: Signal, weight: Signal) -> Signal:
    return _scaled(other - own, weight, own)


def _scaled(source: Signal, times: Signal, plus: Signal) -> Signal:
    only: Signal = MulAdd.new(source=source, multiplier=times, addend=plus)
    return only[0]  # it comes in a list, and supriya would copy whatever UGen is given that inside another


def keyboard() -> SynthDef:
    """A plain electric piano: a few harmonics, the higher ones dying sooner."""
    with SynthDefBuilder(**PLACING_CONTROLS, key=69, gain=1, seconds=1) as builder:
        c: Signal = builder
        age: Signal = Sweep.kr()
        hertz = c["key"].midi_to_hz()
        tone = sum(
            SinOsc.ar(frequency=hertz * n)
            * ((age * -KEYBOARD_DECAY * n).exponential() * (hertz * n < 11_000) * 0.16 / n**1.3)
            for n in range(1, 6)
        )
        left = (1 - (age - c["seconds"]).max(0) / KEYBOARD_RELEASE_SECONDS).max(0) * (1 - faded_out(c))
        FreeSelf.kr(trigger=left <= 0)
        place(c, tone * Line.ar(duration=0.004) * (left * c["gain"]))
    return builder.build(name=KEYBOARD)
