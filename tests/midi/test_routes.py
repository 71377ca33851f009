"""Merging ports, in the orders of arrival that real ports give only by chance."""

from hypothesis import given
from hypothesis import strategies as st

from patricia.midi.routes import Arrival, Routes
from patricia.midi.status import CONTINUE, SONG_POSITION, START, STOP, TICK

SHARED = "patricia:in"
ON, OFF = [0x90, 60, 100], [0x80, 60, 0]
PEDAL_DOWN, PEDAL_UP = [0xB0, 64, 127], [0xB0, 64, 0]


def admitted(arrivals, routes=None):
    """Each is read by itself, as when Python keeps up."""
    routes = routes or Routes(SHARED)
    return [each for each in sorted(arrivals, key=lambda each: each[0]) if routes.merge([Arrival(*each)])]


@given(
    st.lists(st.tuples(st.floats(0.03, 0.5), st.sampled_from([60, 62]), st.randoms()), max_size=20),
    st.lists(st.tuples(st.sampled_from(["thru", SHARED]), st.floats(0, 0.2)), max_size=1),
    st.lists(st.floats(0.005, 0.2), max_size=2),
)
def test_a_performance_comes_out_as_it_went_in(steps, other_routes, patches):
    routes = [("keys", 0.0), *other_routes, *((SHARED, delay) for delay in patches)]
    time, down, played, arrivals = 0.0, set(), [], []
    for gap, key, chance in steps:
        time, down = time + gap, down ^ {key}
        played.append([0x90, key, 100] if key in down else [0x80, key, 0])
        arrivals += [(time + delay + chance.uniform(0, 0.002), port, played[-1]) for port, delay in routes]
    assert [data for _, _, data in admitted(arrivals)] == played


def test_the_shared_port_may_win_a_race_with_the_first_of_its_two_copies():
    routes = [(SHARED, 0), ("keys", 0.001), (SHARED, 0.05)]
    arrivals = [(at + delay, port, data) for at, data in ((0, ON), (0.3, OFF)) for port, delay in routes]
    assert [data for _, _, data in admitted(arrivals)] == [ON, OFF]


def test_a_second_players_release_is_never_taken_for_a_copy():
    for down, up in ((ON, OFF), (PEDAL_DOWN, PEDAL_UP)):
        arrivals = [(0, "one", down), (1, "one", up), (1.02, "other", down), (1.04, "other", up)]
        assert admitted(arrivals) == arrivals


def two_clocks(*more):
    return [
        *((i / 48, "piano", [TICK]) for i in range(96)),
        *((0.51 + i / 36, "daw", [TICK]) for i in range(18)),
        *more,
    ]


def ticking_after(time, arrivals, routes=None):
    return {port for at, port, data in admitted(arrivals, routes) if at > time and data == [TICK]}


def test_another_clock_does_not_fill_in_for_one_that_pauses():
    for opening in ([START], [CONTINUE], [SONG_POSITION, 0, 0]):
        assert ticking_after(0.5, two_clocks((0.5, "daw", opening), (1.1, "daw", [STOP]))) == {"daw"}


def test_the_latest_start_decides():
    assert ticking_after(0.8, two_clocks((0.5, "daw", [START]), (0.8, "piano", [START]))) == {"piano"}


def test_a_start_button_with_no_clock_shuts_none_out():
    assert ticking_after(1.5, two_clocks((0.5, "pads", [START]))) == {"piano"}


def test_nor_does_a_port_that_was_unplugged():
    admitted(two_clocks((0.5, "daw", [START])), routes := Routes(SHARED))
    routes.forget("daw")
    assert ticking_after(2, [(3, "piano", [TICK])], routes) == {"piano"}
