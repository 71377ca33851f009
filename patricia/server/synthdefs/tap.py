"""The graph that sends the audio input to Python."""

import threading

from supriya import SynthDef
from supriya.ugens import (
    A2K,
    BlockSize,
    BufWr,
    In,
    Index,
    LocalBuf,
    NumInputBuses,
    NumOutputBuses,
    Phasor,
    SampleRate,
    SendReply,
    SynthDefBuilder,
)

from patricia.server.synthdefs import Signal

TAP_ADDRESS, TAP_FRAMES = "/patricia/tap", 128

_BUILDING = threading.Lock()  # supriya keeps the graph that is being built in a global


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
