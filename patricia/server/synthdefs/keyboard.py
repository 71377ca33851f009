"""The graph for parts that are played and not sung."""

from supriya import SynthDef
from supriya.ugens import FreeSelf, Line, SinOsc, Sweep, SynthDefBuilder

from patricia.server.synthdefs import KEYBOARD, KEYBOARD_RELEASE_SECONDS, Signal
from patricia.server.synthdefs.placing import PLACING_CONTROLS, faded_out, place
from patricia.singing.cues import KEYBOARD_DECAY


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
