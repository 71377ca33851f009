"""What the whole mix goes through."""

import math

from supriya import SynthDef
from supriya.ugens import A2K, DC, HPZ1, SOS, In, Lag, Out, PeakFollower, ReplaceOut, SampleDur, Sweep, SynthDefBuilder

from patricia.server.synthdefs import MASTER, SMOOTHING, Signal

_CEILING = 0.95
_ABANDONED_SECONDS = 5
_PASSED_HERTZ = 10_600
_ELLIPTIC = ((4.5498, 0.5336, 0.6569), (1.8024, 0.8609, 1.9435), (1.4191, 1.0231, 8.2939))
"""A sixth-order low-pass, flat within 0.25 dB and 56 dB down: each section's zero, pole and Q, where the edge is 1."""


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
