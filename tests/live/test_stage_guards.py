"""What the stage page's server refuses. Every request here goes to the server that the test has started."""

import json
import socket
from contextlib import ExitStack, closing, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest
from websockets.client import ClientProtocol
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect
from websockets.uri import parse_uri

import patricia
from patricia.io.folders import bundled
from patricia.singer import session_of
from tests.studio import wait_for

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture
def address(singer):
    return urlsplit(singer.page().url)


def status_of(address, path, **headers):
    with closing(HTTPConnection("127.0.0.1", address.port, timeout=10)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status


def as_the_page(address):
    origin = f"http://{address.netloc}"
    return connect(f"ws://{address.netloc}{address.path}socket", origin=origin, proxy=None, max_queue=None)


def told(page, field):
    while field not in (fields := json.loads(page.recv(10))):
        pass
    return fields[field]


def closing_code(page):
    with pytest.raises(ConnectionClosed) as closed:
        told(page, "never")
    return closed.value.rcvd.code


def test_it_listens_on_loopback_alone_and_only_while_the_singer_is_open(singer):
    def listening():
        return {tuple(each.laddr) for each in psutil.Process().net_connections("tcp") if each.status == "LISTEN"}

    before, url = listening(), singer.page().url
    assert singer.page().url == url and listening() - before == {("127.0.0.1", urlsplit(url).port)}
    singer.close()
    assert listening() == before
    with pytest.raises(patricia.PatriciaError, match="closed"):
        singer.page()


def test_it_wants_its_secret_its_own_host_and_its_own_origin(address):
    page, own, other = address.path, f"http://{address.netloc}", f"elsewhere.invalid:{address.port}"
    assert len(page) > 30 and status_of(address, page) == status_of(address, page + "stage.js", Origin=own) == 200
    assert status_of(address, page, Host=f"localhost:{address.port}") == 200
    assert status_of(address, page + "socket", Origin=own, **UPGRADE) == 101
    for path in ("/", "/socket", "/stage.js", page[:-2] + "/", page[:-2] + "/socket", page.swapcase(), "/%C3%A7/"):
        assert status_of(address, path) == status_of(address, path, Origin=own, **UPGRADE) == 403
    for origin in (f"http://{other}", "null", "http://127.0.0.1:1", f"{own}.invalid", own.replace("http", "https")):
        assert status_of(address, page, Origin=origin) == 403
        assert status_of(address, page + "socket", Origin=origin, **UPGRADE) == 403
    assert status_of(address, page + "socket", **UPGRADE) == 403
    assert status_of(address, page, Host=other) == 403
    assert status_of(address, page + "socket", Host=other, Origin=f"http://{other}", **UPGRADE) == 403


def test_it_reads_and_writes_no_file_that_a_page_names(singer, address, tmp_path):
    for name in ("../server.py", "..%2Fserver.py", "/etc/hostname", "static/stage.js", "../static/stage.js"):
        assert status_of(address, address.path + name) == 404
    (tmp_path / "sigilo.txt").write_text("Banana")
    with as_the_page(address) as page:
        page.send(json.dumps({"words": "sigilo.txt"}))
        assert (
            told(page, "edited")["isTaken"] and session_of(singer).instrument.status().lyric.syllables[0].text == "si"
        )
        page.send(json.dumps({"song": "0123456789abcdef"}))
        wait_for(lambda: "no longer in the list" in str(told(page, "notices")), "refusal")
        page.send(json.dumps({"voice": str(bundled("voices") / "tenor")}))
        wait_for(lambda: "There is no voice" in str(told(page, "notices")), "refusal")
        page.send(json.dumps({"song": str(tmp_path / "sigilo.txt")}))
        assert closing_code(page) == 1008
    with as_the_page(address) as page:
        page.send(json.dumps({"record": "mine.wav"}))
        assert closing_code(page) == 1008
    assert singer.voice == "patricia" and [path.name for path in tmp_path.glob("*.*")] == ["sigilo.txt"]


WRONGS = {
    "too large": (['{"words": "' + "a" * 100_000 + '"}'], 1009, "more than 100,000 bytes"),
    "too many": (['{"up": 1}'] * 1500, 1008, "more than 300 messages a second"),
    "too much work": ([json.dumps({"words": f"{i} lá " * 500}) for i in range(60)], 1008, "more than 20 changes"),
    "not JSON": ([b"\xff\x00"], 1008, "does not know"),
    "too deep": (["[" * 50_000], 1008, "does not know"),
    "out of range": (['{"down": 128}'], 1008, "does not know"),
    "another controller": (['{"control": [7, 0]}'], 1008, "does not know"),
}


def test_a_page_that_breaks_a_rule_is_cut_off_and_its_keys_let_go(studio, address, caplog):
    for messages, code, reason in WRONGS.values():
        caplog.clear()
        with as_the_page(address) as page:
            studio.await_key(62, after=lambda: page.send('{"down": 62}'))
            with suppress(ConnectionClosed):
                for message in messages:
                    page.send(message)
            assert closing_code(page) == code
        studio.await_silence()
        wait_for(lambda reason=reason: caplog.text.count(reason) == 1, reason)


def test_a_connection_that_falls_silent_lets_go_of_its_keys_and_no_others(studio, singer, address):
    protocol = ClientProtocol(
        parse_uri(f"ws://{address.netloc}{address.path}socket"), origin=f"http://{address.netloc}"
    )
    with socket.create_connection(("127.0.0.1", address.port)) as mute:
        protocol.send_request(protocol.connect())
        mute.sendall(b"".join(protocol.data_to_send()))
        protocol.receive_data(mute.recv(1 << 16))
        singer.note_on(48)
        protocol.send_text(b'{"down": 67}')
        mute.sendall(b"".join(protocol.data_to_send()))
        wait_for(lambda: session_of(singer).instrument.status().keys == (48, 67), "both keys")
        wait_for(lambda: session_of(singer).instrument.status().keys == (48,), "release")
    studio.await_key(48)


def test_there_is_a_limit_to_pages_and_to_a_lyric(singer, address):
    with ExitStack() as stack:
        *pages, ninth = (stack.enter_context(as_the_page(address)) for _ in range(9))
        assert closing_code(ninth) == 1013
        pages[0].send(json.dumps({"words": "lá " * 5001}))
        assert told(pages[0], "edited")["isTooLong"] and singer.lyrics == "Sá mu\nsi lô"
        pages[0].send(json.dumps({"words": "\ud800 \0 lá " + "mi\n" * 4000}))
        assert told(pages[0], "edited")["isTaken"]
        assert len(wait_for(lambda: told(pages[1], "lyric")["lines"][2:], "long lyric")) < 300
