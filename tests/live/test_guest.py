"""Singing on the user's own supriya server."""

import numpy as np
import pytest
import supriya
from supriya.ugens import In, Out, SinOsc

import patricia
from tests import listening as hear
from tests.studio import OtherClient, free_port, wait_for


@supriya.synthdef()
def ring(bus=0):
    """It leaves nothing at the voice's own pitch, and is heard on the left alone."""
    Out.ar(bus=0, source=In.ar(bus=bus) * SinOsc.ar(frequency=5000))


@supriya.synthdef()
def drone():
    Out.ar(bus=1, source=SinOsc.ar(frequency=110) * 0.05)


@pytest.fixture
def server(studio):
    """It has far fewer buses and buffers than usual."""
    counts = {"audio_bus_channel_count": 32, "control_bus_channel_count": 512, "buffer_count": 64}
    server = supriya.Server().boot(port=free_port(), load_synthdefs=False, **counts)
    server.add_synthdefs(ring, drone)
    server.sync()
    studio.plug_in()
    yield server
    server.quit()


def is_through_the_effect(left):
    ringing, plain = (hear.level(hear.band(left, *edges), 0, 0.3) for edges in ((4500, 5500), (0, 500)))
    return ringing > max(-50, plain + 20)


@pytest.mark.parametrize("is_mono", [False, True])
def test_the_voice_goes_through_the_users_effect_and_all_of_theirs_is_whole_afterwards(studio, server, is_mono):
    bus = (
        server.add_bus(calculation_rate="audio") if is_mono else server.add_bus_group(calculation_rate="audio", count=2)
    )
    group, buffers = server.add_group(), [server.add_buffer(channel_count=1, frame_count=8)]
    effect, controls = group.add_synth(ring, bus=bus), [server.add_bus()]
    server.add_synth(drone)
    server.sync()
    tree = str(server.query_tree())

    with patricia.Singer(server=server, out=bus, target=effect if is_mono else group, room="hall") as singer:
        # Whatever they take while it is there must be theirs alone, too.
        buffers += [server.add_buffer(channel_count=1, frame_count=8) for _ in range(20)]
        controls += [server.add_bus() for _ in range(200)]
        server.sync()
        for buffer in buffers:
            buffer.fill(0, 8, 0.5)
        for control in controls:
            control.set(0.25)
        singer.play("C4:2 D4:2", loop=True, tempo=240)
        studio.await_sound(is_through_the_effect, "voice through the effect")
        assert np.ptp(hear.keys_heard(studio.listen(0.7)[:, 1], 0, 0.7)) < 0.05
    assert str(server.query_tree()) == tree
    assert {tuple(buffer.get_range(0, 8)) for buffer in buffers} == {(0.5,) * 8}
    assert {control.get() for control in controls} == {0.25}
    assert hear.last_key(studio.listen(0.4)[:, 1]) == 45
    sizes = OtherClient(server.options.port).ask("/b_info", "/b_query", *range(64))[1::4]
    assert sum(map(bool, sizes)) == 21 and len([server.add_buffer(channel_count=1, frame_count=8) for _ in range(43)])


def test_it_sings_on_when_its_group_is_freed(studio, server, caplog):
    group = server.add_group()
    server.sync()
    with patricia.Singer(server=server, target=group, lyrics="a") as singer:
        group.free(force=True)
        wait_for(lambda: "is back" in caplog.text, "recovery")
        assert "`target` is gone" in caplog.text
        studio.await_key(64, after=lambda: singer.note_on(64))


def test_what_cannot_be_sung_into_is_refused(server):
    bus_rate = supriya.CalculationRate.AUDIO
    wrongs = [
        ({"server": supriya.Server()}, r"Call its `boot\(\)` first"),
        ({"server": server, "out": server.add_bus()}, "`out` is an audio-rate Bus"),
        ({"server": server, "out": supriya.Bus(supriya.Server(), 16, bus_rate)}, "belongs to another server"),
        ({"server": server, "target": "group"}, "`target` is a Group"),
        ({"server": server, "target": 4321}, "has no node 4321"),
    ]
    for arguments, message in wrongs:
        with pytest.raises(patricia.PatriciaError, match=message):
            patricia.Singer(**arguments)
    assert not any(OtherClient(server.options.port).ask("/b_info", "/b_query", *range(64))[1::4])
