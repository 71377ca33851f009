"""Giving each sung part its section, and a name that a singer knows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from patricia.doubts import Doubt
from patricia.errors import excerpt
from patricia.score.casting.sections import (
    is_backing,
    is_identifier,
    middle_key,
    named_section,
    says_nothing_to_a_singer,
    sections_by_range,
    sections_in,
    singers_name,
)
from patricia.score.model import DEFAULT_VOICE, KEYBOARD, ScorePart
from patricia.translation import message

_MELODY = "Melodia"


def as_lines_of(name: str, lines: Sequence[ScorePart]) -> list[ScorePart]:
    """The lines that share one part of a file, each knowing its place there."""
    if len(lines) < 2:
        return list(lines)
    named = sections_in(name)
    parts = []
    for i, line in enumerate(lines):
        if len(lines) == 2:
            which = message("the lower notes") if i else message("the upper notes")
        else:
            which = message("line {number} from the top", number=i + 1)
        own = replace(
            line,
            name=f"{singers_name(name)} {i + 1}",
            origin=(message("{which} of {name}", which=which, name=excerpt(name)),),
            aliases=(name, f"{name} {i + 1}"),
            section=named[i] if len(named) == len(lines) else line.section,
            is_nameless=len(named) != 1,
        )
        parts.append(own)
    return parts


def as_melody_of(name: str, line: ScorePart) -> ScorePart:
    """Name the one sung line of a keyboard's part."""
    origin = message("the notes of {name} with words", name=excerpt(name))
    return replace(line, name=_MELODY, origin=(origin,), aliases=(f"{name} 1",))


def with_voices(parts: Sequence[ScorePart], sung: Mapping[int, str | None]) -> list[ScorePart]:
    """The parts, with a section for each one that is sung: the one given, or else by its name, or else by its range.

    A singer with none of the first two has no section, and so the default voice, if she is alone or has only backing
    voices. The other parts are played.
    """
    sections = {i: given or parts[i].section or named_section(parts[i].name) for i, given in sung.items()}
    leads = [i for i in sung if not is_backing(parts[i].name)]
    unknown = sorted(i for i, section in sections.items() if not section and [i] != leads)
    if unknown and len(sung) > 1:
        keys = [middle_key(parts[i]) for i in unknown]
        sections |= zip(unknown, sections_by_range(keys, [s for s in sections.values() if s]), strict=True)
    named = [replace(part, voice=KEYBOARD) for part in parts]
    for i, section in sections.items():
        name, was = singers_name(parts[i].name), parts[i].section
        # A name that was only made up for its section changes with the section.
        is_misnamed = bool(was and section != was and parts[i].aliases)
        if section and (parts[i].is_nameless or is_misnamed or says_nothing_to_a_singer(name)):
            name = section.capitalize()
        elif parts[i].is_nameless or is_identifier(name):
            name = _MELODY
        voice = section or DEFAULT_VOICE
        named[i] = replace(_renamed(parts[i], name), voice=voice, section=section, is_nameless=False)
    return with_distinct_names(named)


def with_distinct_names(parts: Sequence[ScorePart]) -> list[ScorePart]:
    counts = Counter(each.name for each in parts)
    seen: Counter[str] = Counter()
    named = []
    for each in parts:
        seen[each.name] += 1
        named.append(replace(each, name=f"{each.name} {seen[each.name]}") if counts[each.name] > 1 else each)
    return named


def under_new_names(doubts: Sequence[Doubt], parts: Sequence[ScorePart]) -> Iterator[Doubt]:
    """A reader's doubts, each placed in the first part that came of the one which it names."""
    names = {alias: part.name for part in reversed(parts) for alias in part.aliases} | {p.name: p.name for p in parts}
    for each in doubts:
        yield replace(each, place=replace(each.place, part=names.get(each.place.part, each.place.part)))


def _renamed(part: ScorePart, name: str) -> ScorePart:
    if name == part.name:
        return part
    origin = part.origin if part.aliases else (message("{name} in the file", name=excerpt(part.name)), *part.origin)
    return replace(part, name=name, origin=origin, aliases=(*part.aliases, part.name))
