"""Who sings a song, how and where, if the user has said so."""

from dataclasses import dataclass, replace

from patricia.score.rooms import in_room, parse_room
from patricia.score.song import Song
from patricia.score.styles import checked_singers, parse_style


@dataclass(frozen=True)
class Casting:
    """Choices that overrule a song's own. Each is None where there is no choice."""

    voice: str | None = None
    style: str | None = None
    singers: int | None = None
    room: str | None = None

    def __post_init__(self) -> None:
        if self.style is not None:
            parse_style(self.style)
        if self.singers is not None:
            checked_singers(self.singers)
        if self.room is not None:
            parse_room(self.room)

    def of(self, song: Song) -> Song:
        parts = (
            replace(p, voice=self.voice or p.voice, style=self.style or p.style, singers=self.singers or p.singers)
            if p.is_sung
            else p
            for p in song.parts
        )
        room_changes = () if self.room else song.room_changes
        return in_room(replace(song, parts=tuple(parts), room_changes=room_changes), self.room or song.room)
