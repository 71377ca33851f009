"""Giving each sung part its section, and a name that a singer knows."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from patricia.errors import excerpt
from patricia.score.readers.draft import DraftPart
from patricia.score.sections import (
    middle_key,
    named_section,
    says_nothing_to_a_singer,
    sections_by_range,
    sections_in,
    singers_name,
)
from patricia.translation import tr


def as_lines_of(name: str, lines: Sequence[DraftPart]) -> list[DraftPart]:
    """The lines that share one part of a file, each knowing its place there."""
    if len(lines) < 2:
        return list(lines)
    named = sections_in(name)
    drafts = []
    for i, line in enumerate(lines):
        which = (
            (tr("the upper notes"), tr("the lower notes"))[i]
            if len(lines) == 2
            else tr("line {number} from the top", number=i + 1)
        )
        own = f"{singers_name(name)} {i + 1}"
        part = replace(
            line.part,
            name=own,
            origin=tr("{which} of {name}", which=which, name=excerpt(name)),
            aliases=(name, f"{name} {i + 1}"),
        )
        section = named[i] if len(named) == len(lines) else line.section
        drafts.append(replace(line, part=part, section=section, is_nameless=len(named) != 1))
    return drafts


def as_melody_of(name: str, line: DraftPart) -> DraftPart:
    """The one sung line of a keyboard's part."""
    part = replace(
        line.part,
        name="Melodia",
        origin=tr("the notes of {name} with words", name=excerpt(name)),
        aliases=(f"{name} 1",),
    )
    return replace(line, part=part)


def with_sections(parts: Sequence[DraftPart], sung: Mapping[int, str | None]) -> list[DraftPart]:
    """The parts, with a section for each one that is sung: the one given, or else by its name, or else by its range.

    A lone singer with none of the first two has no section.
    """
    sections = {i: given or parts[i].section or named_section(parts[i].part.name) for i, given in sung.items()}
    unknown = sorted(i for i, section in sections.items() if not section)
    if unknown and len(sung) > 1:
        keys = [middle_key(parts[i].part) for i in unknown]
        sections |= zip(unknown, sections_by_range(keys, [s for s in sections.values() if s]), strict=True)
    named = list(parts)
    for i, section in sections.items():
        name, was = singers_name(parts[i].part.name), parts[i].section
        # A name that was only made up for its section changes with the section.
        is_misnamed = bool(was and section != was and parts[i].part.aliases)
        if section and (parts[i].is_nameless or is_misnamed or says_nothing_to_a_singer(name)):
            name = section.capitalize()
        named[i] = replace(_renamed(parts[i], name), section=section, is_nameless=False)
    return with_distinct_names(named)


def with_distinct_names(parts: Sequence[DraftPart]) -> list[DraftPart]:
    counts = Counter(each.part.name for each in parts)
    seen: Counter[str] = Counter()
    named = []
    for each in parts:
        seen[name := each.part.name] += 1
        named.append(replace(each, part=replace(each.part, name=f"{name} {seen[name]}")) if counts[name] > 1 else each)
    return named


def _renamed(draft: DraftPart, name: str) -> DraftPart:
    part = draft.part
    if name == part.name:
        return draft
    origin = part.origin or tr("{name} in the file", name=excerpt(part.name))
    return replace(draft, part=replace(part, name=name, origin=origin, aliases=(*part.aliases, part.name)))
