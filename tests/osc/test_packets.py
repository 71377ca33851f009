import struct
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.errors import InputError
from patricia.osc.packets import messages_in
from tests.making import bundle, osc

INNER = bundle(1_800_000_001.5, osc("/patricia/sing", "pão", 60, 0.5))
PACKET = bundle(1_800_000_000, osc("/patricia/note", 60, 0), INNER)


def test_each_message_has_the_time_of_its_own_bundle():
    assert messages_in(PACKET) == [
        (1_800_000_000, "/patricia/note", [60, 0]),
        (1_800_000_001.5, "/patricia/sing", ["pão", 60, 0.5]),
    ]
    assert messages_in(bundle(0, osc("/a"))) == [(None, "/a", [])]


def test_bundles_cannot_be_nested_without_end():
    packet = osc("/a")
    for _ in range(800):
        packet = bundle(0, packet)
    with pytest.raises(InputError, match="not valid OSC"):
        messages_in(packet)


@settings(max_examples=1000)
@given(st.integers(0, len(PACKET)), st.integers(0, 12), st.binary(max_size=8))
def test_a_damaged_packet_is_read_or_refused(at, length, noise):
    with suppress(InputError):
        for message in messages_in(PACKET[:at] + noise + PACKET[at + length :]):
            assert message.address.startswith("/") and all(
                isinstance(each, str | int | float) for each in message.arguments
            )


@pytest.mark.parametrize(
    ("tags", "data", "complaint"),
    [
        *((tag, b"", "besides text and numbers") for tag in (b"T", b"F", b"N", b"I", b"?")),
        *((tag, bytes(8), "besides text and numbers") for tag in (b"t", b"ri", b"mi")),
        (b"bi", b"\0\0\0\1x\0\0\0\0\0\0\7", "besides text and numbers"),
        (b"b", b"\xff\xff\xff\xfc", "not valid OSC"),
        (b"i", b"", "not valid OSC"),
        (b"s", b"\xe1\0\0\0", "not UTF-8"),
    ],
)
def test_a_message_that_cannot_be_used_is_dropped_alone(tags, data, complaint):
    odd, complaints = b"/b\0\0" + (b"," + tags).ljust(4, b"\0") + data, []
    messages = messages_in(bundle(0, osc("/a", 1), odd, osc("/c", 2)), complaints.append)
    assert messages == [(None, "/a", [1]), (None, "/c", [2])]
    assert [complaint in each for each in complaints] == [True]


def test_symbols_characters_and_arrays_are_text_and_numbers():
    packet = b"/a\0\0,Sc[hd]\0sol\0" + struct.pack(">iqd", ord("a"), 60, 0.5)
    assert messages_in(packet) == [(None, "/a", ["sol", "a", 60, 0.5])]
