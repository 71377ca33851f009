"""What the user says of who sings: the voice, style and room, and the parts that `--part` names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from patricia.errors import InputError, did_you_mean, excerpt
from patricia.io.files import is_file
from patricia.io.folders import voice_files
from patricia.score.casting.sections import named_section
from patricia.score.model import DEFAULT_VOICE, KEYBOARD, Score, ScorePart
from patricia.score.rooms import NO_ROOM, parse_room
from patricia.score.styles import checked_singers, parse_style

Wanted = str | Sequence[str] | None
"""Names or numbers of parts, each perhaps with its voice, as in "3=tenor"."""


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
    """The index of each part that is wanted, in the order given, with its voice if that is given too."""
    choices: dict[int, str | None] = {}
    for text in _listed(parts, wanted):
        name, voice = (text, None) if parts_called(parts, text) else _with_voice(text)
        if not (indexes := parts_called(parts, name)):
            raise InputError(
                "No one part is called {name}. Give the name or number of one of: {listed}.",
                name=excerpt(name),
                listed=listed_parts(parts),
            )
        choices |= {index: voice or choices.get(index) for index in indexes}
    return choices


def with_only(score: Score, choices: dict[int, str | None]) -> Score:
    """The score with the chosen parts sung, and the others played. Choosing only the keyboard leaves the others be."""
    keeps_others = all(voice == KEYBOARD for voice in choices.values())

    def chosen(index: int, part: ScorePart) -> ScorePart:
        if index not in choices:
            return part if keeps_others else replace(part, voice=KEYBOARD)
        return replace(part, voice=choices[index] or (part.voice if part.is_sung else DEFAULT_VOICE), is_muted=False)

    return replace(score, parts=tuple(chosen(i, part) for i, part in enumerate(score.parts)))


def _listed(parts: Sequence[ScorePart], wanted: Wanted) -> list[str]:
    texts = [str(text) for text in ([wanted] if isinstance(wanted, str | int) else wanted or ()) if text != ""]
    whole = {text for text in texts if parts_called(parts, text) or parts_called(parts, text.rpartition("=")[0])}
    return [each.strip() for text in texts for each in ([text] if text in whole else text.split(","))]


def _with_voice(text: str) -> tuple[str, str | None]:
    name, equals, given = text.rpartition("=")
    return (name.strip(), parse_voice(given)) if equals else (text, None)


def parse_voice(text: str) -> str:
    """Return the name of a voice, of a section's voice, or of the keyboard."""
    name = text.strip()
    if name.lower() in (KEYBOARD, "teclado", "piano"):
        return KEYBOARD
    voices = voice_files()
    if name.lower() in voices or is_file(Path(name, "voice.yaml")):
        return name.lower() if name.lower() in voices else name
    if section := named_section(name):
        return section
    raise InputError(
        "There is no voice {name}.{hint} The voices are: {choices}.",
        name=excerpt(name),
        hint=did_you_mean(name, voices),
        choices=", ".join([*voices, KEYBOARD]),
    )


def listed_parts(parts: Sequence[ScorePart]) -> str:
    return ", ".join(f"{part.number or number} {part.name}" for number, part in enumerate(parts, 1))


def parts_called(parts: Sequence[ScorePart], text: str) -> list[int]:
    """Find parts by a name, the number from 1, or the start of one name. A staff's name means all its sections."""
    wanted = text.lower()
    names = [[name.lower() for name in (part.name, *part.aliases)] for part in parts]
    if exact := [i for i, own in enumerate(names) if own[0] == wanted]:
        return exact[:1]
    if numbered := [i for i, part in enumerate(parts) if text == str(part.number or i + 1)]:
        return numbered
    if aliased := [i for i, own in enumerate(names) if wanted in own]:
        return aliased
    for candidates in ({own[0] for own in names}, {name for own in names for name in own}):
        starting = sorted((name for name in candidates if wanted and name.startswith(wanted)), key=len)
        meant = [i for i, own in enumerate(names) if starting and starting[0] in own]
        if meant and all(i in meant for i, own in enumerate(names) if set(own) & set(starting)):
            return meant
    section = named_section(text) if text.isalpha() else None
    return [i for i, part in enumerate(parts) if section and part.voice == section]
