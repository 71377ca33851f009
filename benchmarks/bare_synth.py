"""The baseline for live play: the same MIDI input and scsynth, with a sine that needs no buffer."""

import signal
import time
from contextlib import closing, suppress

from supriya import AddAction, DoneAction, SynthDefBuilder
from supriya.contexts.requests import NewSynth, ReceiveSynthDefs
from supriya.ugens import Line, Out, SinOsc

from patricia.midi.ports import MidiInput
from patricia.server.link import Link
from tests.studio import others_scsynth

signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell has background jobs ignore it

with SynthDefBuilder(out=0) as builder:
    fade = Line.kr(start=0.2, stop=0, duration=0.05, done_action=DoneAction.FREE_SYNTH)
    Out.ar(bus=builder["out"], source=SinOsc.ar(phase=1.5) * fade)

with others_scsynth() as server, suppress(KeyboardInterrupt):
    link = Link("127.0.0.1", server.port)
    link.complete(ReceiveSynthDefs([builder.build(name="blip")]))
    with closing(MidiInput("jack", None, lambda notice: None)) as midi:
        while True:
            for _, (status, *_) in midi.poll(time.perf_counter()):
                if status & 0xF0 == 0x90:
                    link.send(NewSynth("blip", -1, AddAction.ADD_TO_TAIL, 0, {"out": float(status & 1)}))
            time.sleep(0.0007)
