"""Which staves are sung, and by how many sections."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median

from patricia.score.casting.sections import SECTIONS, sections_in
from patricia.score.formats.musicxml.lines import MOST_SECTIONS, section_count, sung_lines, thickness_of, top_line
from patricia.score.formats.musicxml.outline import Mark
from patricia.score.formats.musicxml.staves import Staff, WrittenLine
from patricia.score.model import PartKind

_TOGETHER_SHARE = 0.7
"""A line that is sung has notes for at least this share of the syllables."""
_BUSIEST, _BUSIEST_BY_STEP = 1.9, 3
"""The most notes for each syllable. Broken chords have more, and so may a sung line that runs by step."""
_IN_TWO_SHARE = 0.75
"""On each staff of a hymn, no more than two notes sound for at least this share of the time."""
_LOWEST_SUNG_KEY, _HIGHEST_MENS_KEY = 34, 62


@dataclass(frozen=True, eq=False)
class WrittenPart:
    """A `<part>`."""

    name: str
    kind: PartKind
    staves: list[Staff]
    marks: list[Mark]


@dataclass(frozen=True)
class SungStaff:
    """A staff, shared among its sections."""

    staff: Staff
    lines: list[WrittenLine]
    sections: tuple[str, ...] = ()
    """Who sings each line, where the staff's place in a hymn says so."""
    marks: list[Mark] = field(default_factory=list)
    """Those of the other staff of a hymn, since dynamics are printed once between the two."""
    is_also_played: bool = False


def sung_staves(parts: Sequence[WrittenPart], has_words: bool) -> dict[Staff, SungStaff]:
    """The staves that are sung. `has_words` says that words will be given, should the score have none."""
    homes = {staff: part for part in parts for staff in part.staves if staff.keys}
    worded = {staff for staff in homes if staff.stacks}
    sung: dict[Staff, SungStaff] = {}
    for upper, lower in pairwise(homes):
        above, below = homes[upper], homes[lower]
        are_a_system = above is below or len(above.staves) == len(below.staves) == 1
        is_texted = {upper, lower} & worded or (len(homes) == 2 and (has_words or above.kind is PartKind.VOICE))
        is_named = any(len(sections_in(part.name)) == 1 for part in (above, below))
        if are_a_system and is_texted and not is_named and upper not in sung and _is_hymn(upper, lower):
            is_mixed = median(head.height for heads in top_line(upper) for head in heads) >= _HIGHEST_MENS_KEY
            sung[upper] = SungStaff(upper, sung_lines(upper, 2), SECTIONS[:2] * is_mixed, below.marks)
            sung[lower] = SungStaff(lower, sung_lines(lower, 2), SECTIONS[2:] * is_mixed, above.marks)
    for part in parts:
        if rest := [staff for staff in part.staves if staff in homes and staff not in sung]:
            sung |= _sung_of(replace(part, staves=rest), worded)
    return sung


def _sung_of(part: WrittenPart, worded: set[Staff]) -> dict[Staff, SungStaff]:
    syllables = set().union(*(_onsets(staff.bars, worded=True) for staff in part.staves))
    staves = [
        staff
        for staff in part.staves
        if staff in worded
        or part.kind is PartKind.VOICE
        or (part.kind is PartKind.UNKNOWN and _goes_with(syllables, staff.bars))
    ]
    sung = {}
    for staff in staves:
        count = min(max(section_count(staff), len(sections_in(part.name)) // len(part.staves)), MOST_SECTIONS)
        lines = sung_lines(staff, count)
        # Words between a keyboard's staves are for its top notes, unless all the notes of that staff move with them.
        has_chords = count > 2 or (count == 2 and not _goes_with(syllables, lines[1]))
        is_keyboard = has_chords and len(staves) < len(part.staves)
        sung[staff] = SungStaff(staff, [top_line(staff)] if is_keyboard else lines, is_also_played=is_keyboard)
    return sung


def _is_hymn(upper: Staff, lower: Staff) -> bool:
    """Whether two staves hold four voices that move together, the men's under the women's."""
    keys = sorted(lower.keys)
    is_for_men = keys[len(keys) // 50] >= _LOWEST_SUNG_KEY and median(keys) < min(_HIGHEST_MENS_KEY, median(upper.keys))
    if not (is_for_men and _is_in_two(upper) and _is_in_two(lower)):
        return False
    syllables = _onsets(upper.bars, worded=True) or _onsets(lower.bars, worded=True) or _onsets(upper.bars)
    return all(any(_goes_with(syllables, line) for line in sung_lines(staff, 2)) for staff in (upper, lower))


def _goes_with(syllables: set[tuple[int, float]], line: WrittenLine) -> bool:
    """Whether a line has notes for most syllables, and not many more. Bars where either is silent say nothing."""
    notes = _onsets(line)
    bars = {bar for bar, _ in notes} & {bar for bar, _ in syllables}
    due, sung = ({onset for onset in onsets if onset[0] in bars} for onsets in (syllables, notes))
    keys = [head.key for heads in line for head in heads if head.key is not None]
    is_stepwise = sum(abs(later - key) <= 2 for key, later in pairwise(keys)) > len(keys) / 2
    most = (_BUSIEST_BY_STEP if is_stepwise else _BUSIEST) * len(due)
    return len(due & sung) >= _TOGETHER_SHARE * len(due) and 0 < len(sung) <= most


def _is_in_two(staff: Staff) -> bool:
    thickness = thickness_of(staff)
    within_two = thickness.get(1, 0) + thickness.get(2, 0)
    return section_count(staff) == 2 and within_two >= _IN_TWO_SHARE * sum(thickness.values())


def _onsets(line: WrittenLine, worded: bool = False) -> set[tuple[int, float]]:
    return {
        (bar, head.beat)
        for bar, heads in enumerate(line)
        for head in heads
        if head.key is not None and (head.stack or not worded)
    }
