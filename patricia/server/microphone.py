"""A server's audio input, brought to Python over a socket of its own."""

import struct

import numpy as np
from supriya import AddAction
from supriya.contexts.requests import NewSynth, ReceiveSynthDefs, ToggleNotifications

from patricia.audio import Samples
from patricia.errors import PatriciaError
from patricia.server.link import Link
from patricia.server.synthdefs import TAP_ADDRESS, TAP_FRAMES, tap_synthdef

_REPLY = struct.Struct(">iiff")
"""The node, an id, the sample rate and the number of inputs. The samples follow."""
_SAMPLE_BYTES = 4 * TAP_FRAMES
_ADDRESS = TAP_ADDRESS.encode() + b"\0"


class Microphone:
    def __init__(self, link: Link, node: int, group: int) -> None:
        self.sample_rate = 48_000.0
        self._link, self._node = link, node
        try:
            self._open(group)
        except BaseException:
            self.close()
            raise

    def read(self) -> Samples:
        """All that has come since the last call."""
        blocks = []
        for datagram in self._link.datagrams():
            if datagram.startswith(_ADDRESS) and len(datagram) > _SAMPLE_BYTES + _REPLY.size:
                node, _, sample_rate, _ = _REPLY.unpack(datagram[-_SAMPLE_BYTES - _REPLY.size : -_SAMPLE_BYTES])
                if node == self._node:
                    self.sample_rate = sample_rate
                    blocks.append(datagram[-_SAMPLE_BYTES:])
        return np.frombuffer(b"".join(blocks), ">f4").astype(np.float32)

    def close(self) -> None:
        self._link.send(ToggleNotifications(False))
        self._link.close()

    def _open(self, group: int) -> None:
        link, tap = self._link, tap_synthdef()
        answer = link.ask([ToggleNotifications(True)], lambda reply: reply.contents[:1] == ("/notify",), 2.0)
        if answer.address == "/fail":
            raise PatriciaError(f"scsynth at {link.name} takes no more clients. Start it with a higher -l (maxLogins).")
        link.complete(ReceiveSynthDefs([tap]))
        start = NewSynth(tap, self._node, AddAction.ADD_TO_HEAD, group)
        first = link.ask([start], lambda reply: reply.address == TAP_ADDRESS and reply.contents[0] == self._node, 2.0)
        if not first.contents[3]:
            raise PatriciaError(f"scsynth at {link.name} has no audio input. Start it with -i 2.")
