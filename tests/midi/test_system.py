"""Messages that belong to no channel."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from patricia.midi.events import Locate, Playback
from patricia.midi.routes import Arrival
from patricia.midi.sensing import ActiveSensing
from patricia.midi.system import system_events


@pytest.mark.parametrize(
    ("time", "seconds"),
    [
        ("01 02 03 0c 00", 123.5),
        ("21 02 03 05 32", 123.22),
        ("41 01 00 02 00", 60.06),
        ("41 0a 00 00 00", 599.9994),
        ("6a 42 03 2f 40", 123.5),  # with the colour flag, and a status in place of subframes
        ("21 00 02 40 00", 0),
    ],
)
def test_a_locate_counts_from_its_hour_at_each_frame_rate(time, seconds):
    stop, place = system_events(bytes.fromhex(f"f0 7f 33 06 01 44 06 01 {time} f7"))
    assert (stop, place) == (Playback.STOP, Locate(pytest.approx(seconds)))


@pytest.mark.parametrize(
    "other",
    ["f0 7e 7f 06 01 f7", "f0 7e 7f 09 02 f7", "f0 7f 7f 06 44 02 00 01 f7", "f0 7f 7f 06 44 06 01 f7", "f2 01"],
)
def test_other_messages_mean_nothing(other):
    assert system_events(bytes.fromhex(other)) == []


@given(st.lists(st.sampled_from([0, 1, 6, 0x44, 0x7F, 0xFF]), max_size=12))
def test_any_machine_command_is_read_or_ignored(rest):
    for event in system_events([0xF0, 0x7F, 0x7F, 0x06, *rest, 0xF7]):
        assert isinstance(event, Playback) or event.seconds >= 0


def releases(heard, polls):
    """The releases at each millisecond that has any, where `heard` has the port and message for some of them."""
    sensing = ActiveSensing()
    for ms in polls:
        arrivals = [Arrival(ms / 1000, *heard[ms])] if ms in heard else []
        if messages := sensing.releases(ms / 1000, arrivals):
            yield ms, messages


def test_a_silent_port_loses_its_own_notes_alone_and_once():
    heard = {ms: ("other", [0xFE]) for ms in range(0, 2000, 200)} | {1: ("other", [0x90, 72, 90])}
    heard |= {2: ("lost", [0x91, 60, 90]), 3: ("lost", [0xFE]), 4: ("lost", [0xB1, 66, 127])}
    heard |= {5: ("lost", [0x91, 62, 90]), 250: ("lost", [0x91, 62, 0]), 6: ("plain", [0x90, 40, 90])}
    assert list(releases(heard, range(2000))) == [(pytest.approx(580, abs=1), [[0x81, 60, 0], [0xB1, 66, 0]])]


def test_our_own_stall_is_not_the_keyboards_silence():
    heard = {0: ("keys", [0x90, 60, 90]), 1: ("keys", [0xFE]), 2150: ("keys", [0xFE])}
    assert list(releases(heard, [*range(100), *range(2000, 2400)])) == []
