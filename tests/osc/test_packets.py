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
