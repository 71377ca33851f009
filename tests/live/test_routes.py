"""Keys that reach Patricia by several routes, and clocks that come from several ports, through real JACK ports."""

import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager

import jack
import pytest

from patricia.io import clock
from patricia.midi import status
from patricia.midi.ports import MidiInput
from tests.listening import RATE
from tests.studio import key, knob, wait_for

REPEATS = [message for i in range(8) for message in key(0.08 * i, 0.04, 60)]
TIED_REPEATS = [message for i in range(8) for message in key(i / 16, 1 / 16, 60)]
CHORD = [*key(0, 0.3, 60), *key(0, 0.3, 64), knob(0.1, 64, 127), knob(0.4, 64, 0), knob(0.5, 102, 127)]


@contextmanager
def thru(studio, name, seconds=0.0, change=bytes):
    """A port that repeats the studio's keyboard, so much later. With `change`, it is another instrument."""
    client, waiting, frames = jack.Client(name, no_start_server=True), deque(), 0
    heard, out = client.midi_inports.register("in"), client.midi_outports.register("out")

    @client.set_process_callback
    def process(size):
        nonlocal frames
        waiting.extend((frames + at + round(seconds * RATE), bytes(data)) for at, data in heard.incoming_midi_events())
        out.clear_buffer()
        while waiting and waiting[0][0] < frames + size:
            at, data = waiting.popleft()
            if changed := change(data):
                out.write_midi_event(at - frames, changed)
        frames += size

    with client:
        client.connect(studio.keys, heard)
        yield out


def heard_from(studio, timed, patched=()):
    """What the ports give for those messages, when the `patched` ones also go to the virtual port."""
    with closing(MidiInput("jack", None, print)) as ports, ThreadPoolExecutor(1) as player:
        for port in patched:
            studio.client.connect(port.name, "patricia:in")
        studio.listen(0.1)
        playing, heard = player.submit(studio.perform, *timed, then=0.6), []
        while not playing.done():
            heard += [data for _, data in ports.poll(clock.now())]
            time.sleep(0.001)
    return heard


def in_order(timed):
    return [data for _, data in sorted(timed, key=lambda each: each[0])]


@pytest.mark.parametrize("timed", [REPEATS, TIED_REPEATS, CHORD], ids=["repeats", "tied repeats", "chord"])
@pytest.mark.parametrize(
    ("delays", "patched"),
    [
        pytest.param([], [0], id="also patched"),
        pytest.param([0], [], id="a thru port"),
        pytest.param([0], [0], id="three routes"),
        pytest.param([0.02], [0, 1], id="patched twice"),
        pytest.param([0.15], [], id="a slow route"),
        pytest.param([0.06, 0.15], [0, 1, 2], id="six routes"),
    ],
)
def test_each_message_is_heard_once(studio, delays, patched, timed):
    with ExitStack() as stack:
        ports = [studio.keys, *(stack.enter_context(thru(studio, f"thru-{each}", each)) for each in delays)]
        heard = heard_from(studio, timed, [ports[index] for index in patched])
    with studio.timing():  # a copy is known by coming soon after
        assert heard == in_order(timed)


def test_a_route_may_spell_a_release_in_its_own_way(studio):
    with thru(studio, "thru", 0.06, lambda data: bytes([0x90, data[1], 0]) if data[0] == 0x80 else data):
        heard = heard_from(studio, TIED_REPEATS)
    with studio.timing():
        assert heard == in_order(TIED_REPEATS)


def test_one_key_is_one_syllable(studio, start_live, lyric_file):
    with thru(studio, "quick"), thru(studio, "slow", 0.15) as slow:
        live = start_live("--lyrics", lyric_file("a e i o u l-a l-e l-i l-o"))
        for port in (studio.keys, slow):
            studio.client.connect(port.name, "patricia:in")
        wait_for(lambda: slow.number_of_connections == 2, "connection to the thru port")
        studio.perform(*(message for i in range(5) for message in key(0.12 * i, 0.06, 60)))
        sung = live.sung(5)
        with studio.timing():
            assert sung == ["a", "e", "i", "o", "u"]
        studio.await_silence()


@pytest.mark.parametrize(
    ("seconds", "change"),
    [
        pytest.param(0.0, lambda data: bytes([data[0], data[1] + 4, data[2]]), id="another key"),
        pytest.param(0.0, lambda data: bytes([data[0] + 1, *data[1:]]), id="another channel"),
        pytest.param(0.1, lambda data: bytes([*data[:2], data[2] // 2]), id="the same key, more softly"),
        pytest.param(0.4, bytes, id="the same key, later"),
    ],
)
def test_two_keyboards_are_both_heard_to_press_and_to_release(studio, seconds, change):
    with thru(studio, "second", seconds, change):
        heard = heard_from(studio, key(0, 0.05, 60))
    with studio.timing():
        assert sorted(heard) == sorted(list(how(data)) for how in (bytes, change) for _, data in key(0, 0.05, 60))


def ticks(start, seconds, tempo, tick=status.TICK):
    return [(start + i * 2.5 / tempo, [tick]) for i in range(round(seconds * tempo / 2.5))]


def test_the_clock_is_that_of_the_port_that_sent_start(studio):
    # The studio's port has the piano's clock. Undefined bytes stand for the other's, until they reach its port.
    real = {0xF9: status.TICK, 0xFD: status.START}
    piano = [*ticks(0, 1.5, 120), (1.0, [status.STOP])]
    workstation = [(0.51, [0xFD]), *ticks(0.52, 1, 90, 0xF9)]
    with thru(studio, "daw", change=lambda data: data[0] in real and [real[data[0]]]) as daw:
        heard = [data for data in heard_from(studio, piano + workstation, [daw]) if data[0] not in real]
    with studio.timing():
        assert heard[heard.index([status.START]) :] == [[status.START], *[[status.TICK]] * 36]
