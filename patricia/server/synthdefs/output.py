"""The way from a synth to the speakers: its place between them, the room, and what the whole mix goes through."""

import math

from supriya import SynthDef
from supriya.ugens import (
    A2K,
    DC,
    HPF,
    HPZ1,
    LPF,
    SOS,
    AllpassN,
    ControlDur,
    DelayC,
    FreeSelf,
    In,
    Lag,
    LocalIn,
    LocalOut,
    OnePole,
    Out,
    Pan2,
    PeakFollower,
    ReplaceOut,
    SampleDur,
    SinOsc,
    Slew,
    Sweep,
    SynthDefBuilder,
)

from patricia.server.synthdefs import MASTER, ROOM, ROOM_BUS, SMOOTHING, Signal

PLACING_CONTROLS = {"out": 0, "pan": 0, "room": 0, "room_bus": ROOM_BUS, "cut": 0}

_CEILING = 0.95
_ABANDONED_SECONDS = 5
_PASSED_HERTZ = 10_600
_ELLIPTIC = ((4.5498, 0.5336, 0.6569), (1.8024, 0.8609, 1.9435), (1.4191, 1.0231, 8.2939))
"""A sixth-order low-pass, flat within 0.25 dB and 56 dB down: each section's zero, pole and Q, where the edge is 1."""

_DELAYS = (0.0371, 0.0443, 0.0529, 0.0617, 0.0733, 0.0859, 0.0997, 0.1151)
"""Seconds at size 1. No two are in a simple ratio, so their echoes do not pile up."""
_DIFFUSERS = (0.0031, 0.0047, 0.0083, 0.0131)
_LARGEST = 2.0
_WANDER_SECONDS = 0.00035
"""The delays drift by this much, or a held note would ring on some pitches and vanish on others."""
_TREBLE_HERTZ, _TREBLE_LOSS = 5000, 1.0
"""There the sound dies this much faster again than in the middle, as air and walls would have it."""
_LEFT, _RIGHT = (1, -1, 1, -1, 1, 1, -1, -1), (1, 1, -1, -1, -1, 1, -1, 1)


def place(c: Signal, source: Signal) -> None:
    """Put a sound between the speakers, and send some of it to the room."""
    Out.ar(bus=c["out"], source=Pan2.ar(source=source, position=Lag.kr(source=c["pan"], lag_time=0.04)))
    Out.ar(bus=c["room_bus"], source=source * Lag.kr(source=c["room"], lag_time=0.1))


def faded_out(c: Signal) -> Signal:
    """Goes from 0 to 1 in `cut` seconds, once that is set."""
    return Slew.kr(source=c["cut"] > 0, up=1 / c["cut"].max(0.001), down=0)


def smoothing() -> SynthDef:
    """Takes away the mirror images above 12 kHz that reading 24 kHz buffers leaves. Once for the mix is cheapest."""
    with SynthDefBuilder(bus=0) as builder:
        c: Signal = builder
        mix: Signal = In.ar(bus=c["bus"], channel_count=2)
        edge = ((SampleDur.ir() * _PASSED_HERTZ).min(0.48) * math.pi).tan()
        for zero, pole, q in _ELLIPTIC:  # by the bilinear transform, at whatever rate the server has
            notch, corner = (edge * zero) ** 2, edge * pole
            total = 1 + corner / q + corner**2
            outer, inner = ((pole / zero) ** 2 * each / total for each in (notch + 1, 2 * (notch - 1)))
            feedback = {"b_1": 2 * (1 - corner**2) / total, "b_2": (corner / q - 1 - corner**2) / total}
            mix = SOS.ar(source=mix, a_0=outer, a_1=inner, a_2=outer, **feedback)
        ReplaceOut.ar(bus=c["bus"], source=mix)
    return builder.build(name=SMOOTHING)


def master() -> SynthDef:
    """Live output. It limits with no look-ahead, and falls silent if `pulse` stops changing: its client is dead.

    The mix's peak, which dies away slowly, goes to `peak_bus` for a meter. With `mono`, both sides go to one bus.
    """
    with SynthDefBuilder(bus=0, out=0, mono=0, pulse=0, peak_bus=16_383) as builder:
        c: Signal = builder
        mix: Signal = In.ar(bus=c["bus"], channel_count=2)
        peak: Signal = PeakFollower.ar(source=abs(mix[0]).max(abs(mix[1])), decay=0.99995)
        ReplaceOut.kr(bus=c["peak_bus"], source=A2K.kr(source=peak))
        unheard_for: Signal = Sweep.kr(trigger=abs(HPZ1.kr(source=c["pulse"])))
        alive = Lag.kr(source=unheard_for < _ABANDONED_SECONDS, lag_time=0.1)
        left, right = mix * (alive * (1 - 0.5 * c["mono"]) * _CEILING / peak.max(_CEILING))
        Out.ar(bus=c["out"], source=left)
        Out.ar(bus=c["out"] + 1 - c["mono"], source=right)
        # Another client's master may read the same bus later in this block.
        ReplaceOut.ar(bus=c["bus"], source=[DC.ar(source=0)] * 2)
    return builder.build(name=MASTER)


def room() -> SynthDef:
    """Reverberation: a network of eight delays that feed one another, after Jot and Chaigne (1991)."""
    with SynthDefBuilder(out=0, room_bus=ROOM_BUS, seconds=1.9, size=1, gain=0.5, cut=0) as builder:
        c: Signal = builder
        size = c["size"].min(_LARGEST)
        source: Signal = LPF.ar(source=HPF.ar(source=In.ar(bus=c["room_bus"]), frequency=90), frequency=7500)
        # Another client's room, or the one that this replaces, may read the same bus later in this block.
        ReplaceOut.ar(bus=c["room_bus"], source=DC.ar(source=0))
        for seconds in _DIFFUSERS:
            source = AllpassN.ar(source=source, maximum_delay_time=seconds, delay_time=seconds, decay_time=16 * seconds)

        fed_back: Signal = LocalIn.ar(channel_count=len(_DELAYS))
        lines = [line + source for line in fed_back]
        LocalOut.ar(source=_mixed([_echo(line, i, size, c["seconds"]) for i, line in enumerate(lines)]))

        # A longer decay stores more energy. This evens that out, so that `gain` is the level against the direct sound.
        kept = (-120 * size * (sum(_DELAYS) / len(_DELAYS)) / 2 / c["seconds"]).db_to_amplitude() ** 2
        left = 1 - faded_out(c)
        FreeSelf.kr(trigger=left <= 0)
        gain = c["gain"] * left * ((1 - kept) / (2 * len(_DELAYS))) ** 0.5
        sides = [sum(line * sign for line, sign in zip(lines, signs, strict=True)) for signs in (_LEFT, _RIGHT)]
        Out.ar(bus=c["out"], source=[side * gain for side in sides])
    return builder.build(name=ROOM)


def _echo(line: Signal, number: int, size: Signal, decay_seconds: Signal) -> Signal:
    seconds = _DELAYS[number] * size
    wander = SinOsc.kr(frequency=0.31 + 0.113 * number, phase=2.4 * number) * _WANDER_SECONDS
    longest = _DELAYS[number] * _LARGEST + 0.01
    delayed = DelayC.ar(source=line, maximum_delay_time=longest, delay_time=wander + (seconds - ControlDur.ir()))
    decibels = -60 * seconds / decay_seconds
    # The pole that loses so much more at that frequency, from |H|² = 1 / (1 + 2p(1 - cos ω) / (1 - p)²).
    ratio = ((-2 * _TREBLE_LOSS * decibels).db_to_amplitude() - 1) / (
        1 - (6.2832 * _TREBLE_HERTZ * SampleDur.ir()).cos()
    )
    pole = (ratio + 1 - (2 * ratio + 1) ** 0.5) / ratio
    return OnePole.ar(source=delayed, coefficient=pole) * (decibels.db_to_amplitude() / len(_DELAYS) ** 0.5)


def _mixed(lines: list[Signal]) -> list[Signal]:
    """Through a Hadamard matrix, which gives each line a part of every other."""
    if len(lines) == 1:
        return lines
    pairs = list(zip(_mixed(lines[::2]), _mixed(lines[1::2]), strict=True))
    return [a + b for a, b in pairs] + [a - b for a, b in pairs]
