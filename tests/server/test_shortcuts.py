"""The shortcuts through supriya give what supriya gives."""

import subprocess
import sys

import numpy as np
from supriya.contexts.requests import NewSynth

from patricia.server.controls_message import NewSynthOfFloats


def test_a_synth_is_started_by_the_same_bytes():
    controls = {"gate": 1.0, "bend": -0.25, "curve": (0.0, np.float64(0.1), 3e9), "one": (2.0,), "pan": np.float64(1)}
    ours, theirs = (kind("name", 1001, "ADD_TO_TAIL", 3, controls).to_osc() for kind in (NewSynthOfFloats, NewSynth))
    assert ours.to_datagram() == theirs.to_datagram()


def test_a_render_leaves_the_ugens_out_and_they_come_when_asked_for():
    code = """
import sys, patricia
from patricia.server.lazy_import import defer_supriya
defer_supriya()
assert patricia.sing("lá", "C4").samples.any()
assert "supriya.ugens.filters" not in sys.modules
import supriya
assert supriya.Server and supriya.ugens.SinOsc and supriya.contexts.Score
from patricia.server.synthdefs.output import smoothing
assert smoothing().compile()
"""
    subprocess.run([sys.executable, "-c", code], check=True)
