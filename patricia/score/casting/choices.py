"""What the user says of who sings: the voice, style and room, and the parts that `--part` names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from patricia.errors import InputError, excerpt
from patricia.score.casting.sections import SECTIONS, named_section
from patricia.score.model import DEFAULT_VOICE, KEYBOARD, Score, ScorePart
from patricia.score.rooms import NO_ROOM, parse_room
from patricia.score.styles import checked_singers, parse_style

Wanted = str | Sequence[str] | None
"""Names or numbers of parts, each perhaps with its section, as in "3=tenor"."""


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

    def of(self, score: Score) -> Score:
        """Return the score with these choices made."""
        room, parts = self.room or score.room, list(map(self._of_part, score.parts))
        if parse_room(room) is NO_ROOM:  # most MIDI files set CC 91 unasked, so it changes a room, and opens none
            parts = list(map(_dry, parts))
        return replace(score, parts=tuple(parts), room=room, room_changes=() if self.room else score.room_changes)

    def _of_part(self, part: ScorePart) -> ScorePart:
        voice, style, singers = self.voice or part.voice, self.style or part.style, self.singers or part.singers
        return replace(part, voice=voice, style=style, singers=singers) if part.is_sung else part


def _dry(part: ScorePart) -> ScorePart:
    return replace(part, expression=tuple((beat, replace(each, room=None)) for beat, each in part.expression))


def choices_among(parts: Sequence[ScorePart], wanted: Wanted) -> dict[int, str | None]:
    """The index of each part that is wanted, in the order given, with its section if that is given too."""
    choices: dict[int, str | None] = {}
    for text in _listed(parts, wanted):
        name, section = (text, None) if _matching(parts, text) else _with_section(text)
        if not (indexes := _matching(parts, name)):
            listed = ", ".join(f"{number} {part.name}" for number, part in enumerate(parts, 1))
            raise InputError(
                "No one part is called {name}. Give the name or number of one of: {listed}.",
                name=excerpt(name),
                listed=listed,
            )
        choices |= {index: section or choices.get(index) for index in indexes}
    return choices


def with_only(score: Score, choices: dict[int, str | None]) -> Score:
    """The score with the chosen parts sung, and the others played."""
    parts = (
        replace(part, voice=choices[i] or (part.voice if part.is_sung else DEFAULT_VOICE) if i in choices else KEYBOARD)
        for i, part in enumerate(score.parts)
    )
    return replace(score, parts=tuple(parts))


def _listed(parts: Sequence[ScorePart], wanted: Wanted) -> list[str]:
    texts = [str(text) for text in ([wanted] if isinstance(wanted, str | int) else wanted or ()) if text != ""]
    whole = {text for text in texts if _matching(parts, text) or _matching(parts, text.rpartition("=")[0])}
    return [each.strip() for text in texts for each in ([text] if text in whole else text.split(","))]


def _with_section(text: str) -> tuple[str, str | None]:
    name, equals, given = text.rpartition("=")
    if not equals:
        return text, None
    if not (section := named_section(given)):
        raise InputError(
            "--part {text}: {given} is no section. Give one of: {choices}.",
            text=excerpt(text),
            given=excerpt(given),
            choices=", ".join(SECTIONS),
        )
    return name.strip(), section


def _matching(parts: Sequence[ScorePart], text: str) -> list[int]:
    """By a name, the number from 1, or the start of one name. A staff's name means all its sections."""
    wanted = text.lower()
    names = [[name.lower() for name in (part.name, *part.aliases)] for part in parts]
    if exact := [i for i, own in enumerate(names) if own[0] == wanted]:
        return exact[:1]
    if text in map(str, range(1, len(parts) + 1)):
        return [int(text) - 1]
    if aliased := [i for i, own in enumerate(names) if wanted in own]:
        return aliased
    for candidates in ({own[0] for own in names}, {name for own in names for name in own}):
        starting = sorted((name for name in candidates if wanted and name.startswith(wanted)), key=len)
        meant = [i for i, own in enumerate(names) if starting and starting[0] in own]
        if meant and all(i in meant for i, own in enumerate(names) if set(own) & set(starting)):
            return meant
    section = named_section(text) if text.isalpha() else None
    return [i for i, part in enumerate(parts) if section and part.voice == section]
