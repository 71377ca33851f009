"""The rooms that a song can be sung in."""

from dataclasses import dataclass

from patricia.errors import InputError, did_you_mean, excerpt


@dataclass(frozen=True)
class Room:
    """A reverberation. As a cue, it moves the singing into that room."""

    name: str
    seconds: float
    """In which the middle frequencies fall by 60 dB."""
    size: float
    """Scales the times between echoes."""
    decibels: float
    """Of the reverberation, against the direct sound."""
    usual_amount: float = 1.0
    """Until CC 91 sets another."""

    def amount(self, chosen: float | None) -> float:
        """How much of a note's sound goes into it."""
        return self.usual_amount if chosen is None else chosen


NO_ROOM = Room("none", 1.9, 1.0, -7, usual_amount=0.0)
"""A hall that is silent until a player turns it up."""

ROOMS = {
    room.name: room
    for room in (NO_ROOM, Room("studio", 0.55, 0.4, -12), Room("hall", 1.9, 1.0, -7), Room("church", 3.6, 1.45, -4))
}


def parse_room(name: str) -> Room:
    if (room := ROOMS.get(str(name).strip().lower())) is None:
        hint = did_you_mean(str(name), ROOMS)
        raise InputError(
            "There is no room {name}.{hint} Use none, studio, hall or church.", name=excerpt(name), hint=hint
        )
    return room
