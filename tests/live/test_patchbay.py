"""The patchbay on a real JACK server, one look at a time, so that a change can fall between any two looks."""

from contextlib import contextmanager

import pytest

from patricia.server.jack import Jack
from patricia.server.options import ServerOptions
from patricia.server.patchbay import Patchbay
from tests.studio import idle_client


@contextmanager
def headphones():
    with idle_client("headphones") as device:
        device.inports.register("ear", is_physical=True)
        yield


@pytest.mark.clients_vanish
@pytest.mark.parametrize("looks_while_plugged_in", [1, 2, 3])
def test_a_device_that_comes_and_goes_at_once_leaves_the_sound_on_the_default(studio, looks_while_plugged_in):
    patchbay, claim = Patchbay("voice", "headphones", lambda notice: None), Jack(ServerOptions(), print)
    try:
        with idle_client("voice") as voice:
            out = voice.outports.register("out")

            def heard_after(looks):
                for _ in range(looks):
                    patchbay.look()
                    studio.listen(0.05)  # a connection takes a period or two
                return [port.name for port in voice.get_all_connections(out)]

            assert heard_after(2) == ["system:playback_1"]
            with headphones():
                assert heard_after(looks_while_plugged_in) == ["headphones:ear"]
            assert heard_after(3) == ["system:playback_1"]
            assert patchbay.output == "system"
    finally:
        claim.release()
