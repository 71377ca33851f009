"""A page's orders and OSC messages are obeyed or refused. Past each limit the instrument plays on, under a cap."""

import json
import re
import socket
import time
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

import patricia
from patricia.osc.listener import Addresses
from patricia.osc.packets import TimedMessage
from patricia.singer import session_of
from patricia.web.orders import BadOrder, Orders
from patricia.web.view import View
from tests.bad_input.damage import ODD, outcome, shares_a_folder
from tests.bad_input.sizes import MOST_CPU_SECONDS, MOST_MEMORY
from tests.making import bundle, osc
from tests.studio import live_process, wait_for

_NUMBERS = st.sampled_from([0, 1, 16, 18, 60, 64, 127, 128, -1, 0.5, 2**62, float("nan"), float("inf")])
_TEXTS = st.sampled_from(["lá", "tenor", "church", "repeat", "k-a"]) | st.sampled_from([t for t in ODD if len(t) < 400])
_FIELDS = ["down", "up", "control", "move", "jump", "voice", "style", "room", "song", "free", "words", "edit", "other"]
_VALUES = _NUMBERS | _TEXTS | st.sampled_from([True, None, {}, "\ud800"]) | st.lists(_NUMBERS, min_size=1, max_size=3)


@pytest.fixture
def session(jack_name):
    with patricia.Singer(device="dummy", period=2048, style="plain") as singer:
        yield session_of(singer)


@settings(shares_a_folder, max_examples=150)
@given(st.lists(st.dictionaries(st.sampled_from(_FIELDS), _VALUES, min_size=1, max_size=1), max_size=5))
def test_any_orders_from_a_page_leave_no_key_down_once_it_has_gone(session, messages):
    orders = Orders(session, view := View(session))
    for message in messages:
        with suppress(BadOrder):
            if change := orders.take(json.dumps(message)):
                json.dumps(outcome(change.make))
    orders.let_go()
    assert json.loads(json.dumps(view.news(), allow_nan=False))["keys"] == [] and session.instrument.is_open


@settings(shares_a_folder, max_examples=300)
@given(
    st.sampled_from(["lyrics", "note", "sing", "voice", "control", "other"]),
    st.lists(_TEXTS, max_size=1),
    st.lists(_NUMBERS, max_size=3),
)
def test_any_osc_message_is_obeyed_or_refused_in_one_line(session, address, texts, numbers):
    outcome(lambda: Addresses(session).obey(TimedMessage(None, f"/patricia/{address}", [*texts, *numbers]), None))
    session.instrument.hush()
    assert session.instrument.is_open and not session.instrument.status().keys


@pytest.fixture
def capped(jack_name, monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(variable, raising=False)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            address = probe.getsockname()
        with live_process("live", "--device", "dummy", "--period", 2048, "--web", "--osc", address[1]) as live:
            for limit, most in ((psutil.RLIMIT_DATA, MOST_MEMORY), (psutil.RLIMIT_CPU, MOST_CPU_SECONDS)):
                psutil.Process(live.process.pid).rlimit(limit, (most, most))
            live.send = lambda packet: sender.sendto(packet, address)
            yield live
            assert live.stop() == 0 and "Traceback" not in "".join(live.said)


def test_the_limits_on_osc(capped):
    soon, later = time.time() + 5, time.time() + 500
    wrongs = {
        osc("/patricia/lyrics", "lá " * 6000): "The limit is 16,384",
        osc("/patricia/sing", "lá " * 65, 60, 1): "up to 64 syllables",
        osc("/patricia/sing", "lá", 60, 601): "from 0.02 to 600",
        bundle(later + 200, osc("/patricia/note", 60, 0)): "more than 600 s ahead",
        bundle(soon, *(osc("/patricia/sing", "a", 48 + i, 0.1) for i in range(25))): "More than 24 notes",
    }
    for packet, notice in wrongs.items():
        capped.send(packet)
        capped.expect(notice)
    packet = bundle(later, *[osc("/patricia/note", 60, 0)] * 400)
    wait_for(lambda: capped.send(packet) and "10,000 messages are waiting" in "".join(capped.said), "refusal")
    wait_for(lambda: capped.send(osc("/patricia/note", 60, 100)) and capped.sung(), "note that is due at once")


def test_the_limits_on_pages(capped):
    url = urlsplit(wait_for(lambda: re.search(r"http://127\S+/", "".join(capped.said)), "address")[0])

    def page():
        address, origin = f"ws://{url.netloc}{url.path}socket", f"http://{url.netloc}"
        return connect(address, origin=origin, proxy=None, max_queue=None)

    def answer_to(opened, *orders):
        try:
            for order in orders:
                opened.send(json.dumps(order, ensure_ascii=False))
            while "edited" not in (fields := json.loads(opened.recv(60))):
                pass
            return fields["edited"]["isTaken"]
        except ConnectionClosed as closed:
            return closed.rcvd.code

    with ExitStack() as stack:
        pages = [stack.enter_context(page()) for _ in range(9)]
        assert answer_to(pages[8]) == 1013
        assert answer_to(pages[0], {"words": "lá " * 5000}) is True
        assert answer_to(pages[0], {"words": "lá " * 5000 + "a"}) is False
        assert answer_to(pages[1], {"words": "a" * 100_000}) == 1009
        assert answer_to(pages[2], *[{"up": 1}] * 5000) == 1008
        pages[3].send('{"down": 60}')
        capped.expect(" next: ")
