"""Reverberation: a network of eight delays that feed one another, after Jot and Chaigne (1991)."""

from supriya import SynthDef
from supriya.ugens import (
    DC,
    HPF,
    LPF,
    AllpassN,
    ControlDur,
    DelayC,
    FreeSelf,
    In,
    LocalIn,
    LocalOut,
    OnePole,
    Out,
    ReplaceOut,
    SampleDur,
    SinOsc,
    SynthDefBuilder,
)

from patricia.server.synthdefs import ROOM, ROOM_BUS, Signal
from patricia.server.synthdefs.placing import faded_out

_DELAYS = (0.0371, 0.0443, 0.0529, 0.0617, 0.0733, 0.0859, 0.0997, 0.1151)
"""Seconds at size 1. No two are in a simple ratio, so their echoes do not pile up."""
_DIFFUSERS = (0.0031, 0.0047, 0.0083, 0.0131)
_LARGEST = 2.0
_WANDER_SECONDS = 0.00035
"""The delays drift by this much, or a held note would ring on some pitches and vanish on others."""
_TREBLE_HERTZ, _TREBLE_LOSS = 5000, 1.0
"""There the sound dies this much faster again than in the middle, as air and walls would have it."""
_LEFT, _RIGHT = (1, -1, 1, -1, 1, 1, -1, -1), (1, 1, -1, -1, -1, 1, -1, 1)


def room() -> SynthDef:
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
