"""The SynthDef graphs, on core UGens alone. `python -m patricia.server.synthdefs DIR` compiles them."""

import sys
import threading
from functools import cache
from pathlib import Path
from typing import Any

from supriya import SynthDef
from supriya.ugens import (
    A2K,
    DC,
    HPZ1,
    BHiShelf,
    BlockSize,
    BufRd,
    BufWr,
    FreeSelf,
    In,
    Index,
    Lag,
    Latch,
    Line,
    LocalBuf,
    NumInputBuses,
    NumOutputBuses,
    Out,
    Pan2,
    PeakFollower,
    Phasor,
    ReplaceOut,
    SampleDur,
    SampleRate,
    SendReply,
    SinOsc,
    Slew,
    Sweep,
    SynthDefBuilder,
)

Signal = Any  # supriya's operators give unions that no arithmetic can be checked on

VOICE = "patricia_voice"
KEYBOARD = "patricia_keyboard"
KEYBOARD_RELEASE_SECONDS = 0.12
MASTER = "patricia_master"
TAP_ADDRESS, TAP_FRAMES = "/patricia/tap", 128
HANDOVER_SECONDS = 0.01
STATE_CHANNELS = 3
"""A voice tells the one that may take over from it its phase, its pitch offset and its level."""

_VOICE_CONTROLS = {
    "out": 0,
    "buffer": 0,
    "buffer_rate": 24_000,
    "length": 1,
    "loop_start": 0,
    "loop_end": 1,
    "period": 1,
    "first_period": 1,
    "gate": 1,
    "cut": 0,
    "gain": 1,
    "loudness": 1,
    "bend": 0,
    "pan": 0,
    "brightness": 0,
    "vibrato": 0,
    "vibrato_depth": 22,
    "vibrato_rate": 5.5,
    "seed": 0,
    "lead": 0,
    "joined": 0,
    "state_bus": 16_381,
    "from_bus": -1,
    "shift": 0,
}
_WIDEST_VIBRATO_CENTS = 80
_NEVER = 1e9
_CEILING = 0.95
_ABANDONED_SECONDS = 5


_BUILDING = threading.Lock()  # supriya keeps the graph that is being built in a global


def all_synthdefs() -> tuple[SynthDef, ...]:
    with _BUILDING:
        return _built()


@cache
def _built() -> tuple[SynthDef, ...]:
    return _voice(), _keyboard(), _master()


def tap_synthdef(frames: int = TAP_FRAMES) -> SynthDef:
    """Sends the sum of the first two inputs to the server's clients, `frames` at a time, which is a block or more.

    Each reply starts with the size of a block, the sample rate and the count of inputs.
    """
    with _BUILDING:
        with SynthDefBuilder() as builder:
            count: Signal = NumInputBuses.ir()
            inputs: Signal = In.ar(bus=NumOutputBuses.ir(), channel_count=2)
            recent, place = LocalBuf.ir(frame_count=frames), Phasor.ar(stop=frames)
            written: Signal = BufWr.ar(buffer_id=recent, phase=place, source=inputs[0] + inputs[1] * (count > 1))
            # Its output is nil, but reading it puts the reads after the writing.
            after: Signal = A2K.kr(source=written).min(0).max(0)
            samples = [Index.kr(buffer_id=recent, source=after + i) for i in range(frames)]
            # At control rate the trigger could not fall between two replies that are one block apart.
            is_full: Signal = place >= frames - 1
            facts = [BlockSize.ir(), SampleRate.ir(), count]
            reply: Signal = SendReply
            reply.ar(trigger=is_full, command_name=TAP_ADDRESS, source=[*facts, *samples])
        return builder.build(name="patricia_tap" + f"_{frames}" * (frames != TAP_FRAMES))


def _voice() -> SynthDef:
    with SynthDefBuilder(**_VOICE_CONTROLS) as builder:
        c: Signal = builder
        inherits = c["from_bus"] >= 0
        state: Signal = In.kr(bus=c["from_bus"].max(0), channel_count=STATE_CHANNELS)
        last_phase, last_semitones, last_level = (Latch.kr(source=value, trigger=1) for value in state)

        own_semitones, decibels = _life(c)
        own_semitones += Lag.kr(source=c["bend"], lag_time=0.02)
        own_level = c["gain"] * Lag.kr(source=c["loudness"], lag_time=0.04) * decibels.db_to_amplitude()
        carried = inherits * Line.kr(start=1, stop=0, duration=c["lead"].max(0.03))
        semitones = own_semitones + carried * (last_semitones - c["shift"] - own_semitones)
        level = own_level + carried * (last_level - own_level)

        rate = semitones.semitones_to_ratio() * c["buffer_rate"] * SampleDur.ir()
        source, phase, finished = _looped(c, rate, offset=inherits * last_phase * c["first_period"])
        ReplaceOut.kr(bus=c["state_bus"], source=[phase, semitones, level])

        # At control rate a Line starts one step along, which is a click.
        fade_in = Line.ar(start=1 - c["joined"], stop=1, duration=HANDOVER_SECONDS)
        faded_out = _faded_out(c)
        FreeSelf.kr(trigger=finished + (faded_out >= 1))
        toned = BHiShelf.ar(source=source, frequency=2000, gain=Lag.kr(source=c["brightness"], lag_time=0.05))
        placed = Pan2.ar(
            source=toned * fade_in * (level * (1 - faded_out)),
            position=Lag.kr(source=c["pan"], lag_time=0.04),
        )
        Out.ar(bus=c["out"], source=placed)
    return builder.build(name=VOICE)


def _looped(c: Signal, rate: Signal, offset: Signal) -> tuple[Signal, Signal, Signal]:
    """The head, the loop while the gate is open, then the tail; the phase of the cycle; whether it is over."""
    start, length = c["loop_start"], c["loop_end"] - c["loop_start"]
    onward: Signal = Phasor.ar(rate=rate, stop=_NEVER) + offset
    # This Phasor wraps by itself: a position that only grew would lose its precision on a long note.
    around: Signal = start + (Phasor.ar(rate=rate, stop=length) + (offset - start) % length) % length
    position = onward.min(around)
    phase = ((A2K.kr(source=position) - start) / c["period"]) % 1

    # Waiting for the loop's end would delay the release, so a second reader starts the tail in phase.
    released = (c["gate"] <= 0) * (A2K.kr(source=onward) >= start)
    tail_start = c["loop_end"] + phase * c["period"]
    tail: Signal = Phasor.ar(trigger=released, rate=rate, stop=_NEVER, reset_pos=tail_start)
    last = c["length"] - 1
    held, ending = (
        BufRd.ar(buffer_id=c["buffer"], phase=place, loop=0, interpolation=4) for place in (position, tail.min(last))
    )
    into_tail = Slew.kr(source=released, up=1 / HANDOVER_SECONDS, down=0)
    return held + into_tail * (ending - held), phase, released * (A2K.kr(source=tail) >= last)


def _life(c: Signal) -> tuple[Signal, Signal]:
    """A singer's vibrato and unsteadiness, in semitones and in decibels.

    Sines at unrelated rates stand in for noise: they average to nothing, so the note stays in tune,
    and the same seed gives the same note on any server.
    """

    def sway(hertz: float, size: float) -> Signal:
        return SinOsc.kr(frequency=hertz, phase=(c["seed"] * (hertz * 97 % 7 + 1)) % 6.283) * size

    grown = Line.kr(start=-0.6, stop=1, duration=0.8 + c["lead"]).max(0)
    asked = Lag.kr(source=c["vibrato"], lag_time=0.1)
    wave = SinOsc.kr(frequency=c["vibrato_rate"] * (1 + sway(0.37, 0.04) + sway(0.83, 0.02)))
    depth = c["vibrato_depth"] * grown * (1 + sway(0.29, 0.2)) + asked * _WIDEST_VIBRATO_CENTS
    cents = wave * depth + sway(0.47, 2.5) + sway(1.13, 2.5) + sway(2.9, 1.5) + sway(9.7, 1.2) + sway(14.3, 1)
    decibels = wave * depth * 0.014 + sway(0.31, 0.3) + sway(0.73, 0.25) + sway(1.9, 0.15)
    return cents / 100, decibels


def _faded_out(c: Signal) -> Signal:
    return Slew.kr(source=c["cut"] > 0, up=1 / c["cut"].max(0.001), down=0)


def _keyboard() -> SynthDef:
    """A plain electric piano: a few harmonics, the higher ones dying sooner."""
    with SynthDefBuilder(out=0, key=69, gain=1, seconds=1, pan=0, cut=0) as builder:
        c: Signal = builder
        age: Signal = Sweep.kr()
        hertz = c["key"].midi_to_hz()
        tone = sum(
            SinOsc.ar(frequency=hertz * n) * ((age * -0.7 * n).exponential() * (hertz * n < 11_000) * 0.16 / n**1.3)
            for n in range(1, 6)
        )
        left = (1 - (age - c["seconds"]).max(0) / KEYBOARD_RELEASE_SECONDS).max(0) * (1 - _faded_out(c))
        FreeSelf.kr(trigger=left <= 0)
        Out.ar(
            bus=c["out"], source=Pan2.ar(source=tone * Line.ar(duration=0.004) * (left * c["gain"]), position=c["pan"])
        )
    return builder.build(name=KEYBOARD)


def _master() -> SynthDef:
    """Live output. It limits with no look-ahead, and falls silent if `pulse` stops changing: its client is dead."""
    with SynthDefBuilder(bus=0, out=0, pulse=0) as builder:
        c: Signal = builder
        mix: Signal = In.ar(bus=c["bus"], channel_count=2)
        peak: Signal = PeakFollower.ar(source=abs(mix[0]).max(abs(mix[1])), decay=0.99995)
        unheard_for: Signal = Sweep.kr(trigger=abs(HPZ1.kr(source=c["pulse"])))
        alive = Lag.kr(source=unheard_for < _ABANDONED_SECONDS, lag_time=0.1)
        Out.ar(bus=c["out"], source=mix * (alive * _CEILING / peak.max(_CEILING)))
        # Another client's master may read the same bus later in this block.
        ReplaceOut.ar(bus=c["bus"], source=[DC.ar(source=0)] * 2)
    return builder.build(name=MASTER)


if __name__ == "__main__":
    for graph in (*all_synthdefs(), tap_synthdef()):
        (Path(sys.argv[1]) / f"{graph.name}.scsyndef").write_bytes(graph.compile())
