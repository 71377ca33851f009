"""A server's audio input, brought to Python over a socket of its own."""

import math
import struct

import numpy as np
from supriya import AddAction
from supriya.contexts.requests import FreeNode, NewSynth, ReceiveSynthDefs, ToggleNotifications

from patricia.errors import ServerError
from patricia.io.audio import Samples
from patricia.server.link import Link
from patricia.server.synthdefs.tap import TAP_ADDRESS, TAP_FRAMES, tap_synthdef

_REPLY = struct.Struct(">iifff")
"""The node, an id, the size of a block, the sample rate and the number of inputs. The samples follow."""
_MOST_FRAMES = 512
_ADDRESS = TAP_ADDRESS.encode() + b"\0"


class Microphone:
    """The samples of a server's audio input, as they come."""

    def __init__(self, link: Link, node: int, group: int) -> None:
        self.sample_rate = 48_000.0
        self._link, self._node, self._frames = link, node, TAP_FRAMES
        try:
            self._open(group)
        except BaseException:
            self.close()
            raise

    def read(self) -> Samples:
        """All that has come since the last call."""
        blocks, size = [], 4 * self._frames
        for datagram in self._link.datagrams():
            if datagram.startswith(_ADDRESS) and len(datagram) > size + _REPLY.size:
                node, _, _, sample_rate, _ = _REPLY.unpack(datagram[-size - _REPLY.size : -size])
                if node == self._node:
                    self.sample_rate = sample_rate
                    blocks.append(datagram[-size:])
        return np.frombuffer(b"".join(blocks), ">f4").astype(np.float32)

    def close(self) -> None:
        self._link.send(ToggleNotifications(False))
        self._link.close()

    def _open(self, group: int) -> None:
        link = self._link
        answer = link.ask([ToggleNotifications(True)], lambda reply: reply.contents[:1] == ("/notify",), 2.0)
        if answer.address == "/fail":
            raise ServerError(
                "scsynth at {name} takes no more clients. Start it with a higher -l (maxLogins).", name=link.name
            )
        block, _, inputs = self._start_tap(group)
        if not inputs:
            raise ServerError("scsynth at {name} has no audio input. Start it with -i 2.", name=link.name)
        if block > _MOST_FRAMES:
            raise ServerError(
                "scsynth at {name} has blocks of {block} frames. Start it with -z 64.", name=link.name, block=block
            )
        if self._frames % block:
            link.complete(FreeNode([self._node]))
            list(link.replies())
            self._frames = block * math.ceil(TAP_FRAMES / block)
            self._start_tap(group)

    def _start_tap(self, group: int) -> list[int]:
        """Start the synth that sends the input, and return the facts in its first reply."""
        link, tap = self._link, tap_synthdef(self._frames)
        link.complete(ReceiveSynthDefs([tap]))
        start = NewSynth(tap, self._node, AddAction.ADD_TO_HEAD, group)
        first = link.ask([start], lambda reply: reply.address == TAP_ADDRESS and reply.contents[0] == self._node, 2.0)
        return [round(fact) for fact in first.contents[2:5] if isinstance(fact, float)]
