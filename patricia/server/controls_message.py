"""A quicker way through supriya's encoder, for the hundred values that start a note."""

import struct
from functools import cache

from supriya.contexts.requests import NewSynth
from supriya.osc import OscArgument, OscMessage

_FLOAT = struct.Struct(">f")


class NewSynthOfFloats(NewSynth):
    """Its controls are floats, or tuples of them."""

    def to_osc(self) -> OscMessage:
        message = super().to_osc()
        return _ControlsMessage(message.address, *message.contents)


class _ControlsMessage(OscMessage):
    @classmethod
    def _encode_value(cls, value: OscArgument) -> tuple[str, bytes]:
        """supriya would test each for five other types first."""
        if type(value) is float:
            return "f", _FLOAT.pack(value)
        if type(value) is str:
            return _encoded_name(value)
        if type(value) is tuple:
            return f"[{'f' * len(value)}]", struct.pack(f">{len(value)}f", *value)
        return super()._encode_value(value)


_encoded_name = cache(OscMessage._encode_value)
