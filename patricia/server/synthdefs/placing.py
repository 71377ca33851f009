"""What every sounding synth ends with."""

from supriya.ugens import Lag, Out, Pan2, Slew

from patricia.server.synthdefs import ROOM_BUS, Signal

PLACING_CONTROLS = {"out": 0, "pan": 0, "room": 0, "room_bus": ROOM_BUS, "cut": 0}


def place(c: Signal, source: Signal) -> None:
    """Put a sound between the speakers, and send some of it to the room."""
    Out.ar(bus=c["out"], source=Pan2.ar(source=source, position=Lag.kr(source=c["pan"], lag_time=0.04)))
    Out.ar(bus=c["room_bus"], source=source * Lag.kr(source=c["room"], lag_time=0.1))


def faded_out(c: Signal) -> Signal:
    """Goes from 0 to 1 in `cut` seconds, once that is set."""
    return Slew.kr(source=c["cut"] > 0, up=1 / c["cut"].max(0.001), down=0)
