"""What a MIDI file's parts are, as the others beside them show: a band's bass, or the four sections of a choir."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from patricia.score.casting.naming import as_lines_of
from patricia.score.casting.sections import (
    SECTIONS,
    may_name_a_bass_guitar,
    middle_key,
    says_nothing_to_a_singer,
    sections_in,
)
from patricia.score.model import PartKind, Score, ScoreNote, ScorePart
from patricia.score.underlay.slots import Slot, share_together, slots_of

LOWEST_MIDDLE_KEY = 41
"""A line that lies mostly under this is too low for a voice, whatever it is called."""
_LOWEST_SUNG_KEY, _MOST_LOWER = 38, 0.1
_HIGHEST_MENS_KEY = 60
_SINGLE_SHARE = 0.9
"""A track with more single notes than this is one line."""
_IN_TWO_SHARE, _MOST_THICKER, _TOGETHER_SHARE = 0.4, 0.35, 0.6


def with_bass_guitars(score: Score, doubtful: Sequence[int], has_drums: bool) -> Score:
    """Settle whether each `doubtful` part that is called only "Baixo" or "Bass" is a singer's."""
    basses = {i for i in doubtful if may_name_a_bass_guitar(score.parts[i].name)}
    others = [part for i, part in enumerate(score.parts) if i not in basses]
    if not (basses and others):
        return score
    singers = [part for part in others if part.kind is PartKind.VOICE]
    is_choir = any(sections_in(part.name) for part in singers)
    tune = _beats(score, max(singers, key=lambda part: len(part.notes))) if singers else []

    def is_guitar(bass: ScorePart) -> bool:
        if is_choir:
            return middle_key(bass) < LOWEST_MIDDLE_KEY
        is_too_low = sum(note.pitch < _LOWEST_SUNG_KEY for note in bass.notes) > _MOST_LOWER * len(bass.notes)
        is_apart = bool(tune) and share_together(tune, _beats(score, bass)) < _TOGETHER_SHARE
        return has_drums or is_too_low or is_apart

    return score.with_parts(
        replace(part, kind=PartKind.BASS_GUITAR) if i in basses and is_guitar(part) else part
        for i, part in enumerate(score.parts)
    )


def in_sections(score: Score) -> Iterator[ScorePart]:
    """The parts, with a track that holds two sections shared between them by pitch."""
    hymn = _hymn_tracks(score)
    for i, part in enumerate(score.parts):
        is_named_for_two = part.kind is PartKind.VOICE and len(sections_in(part.name)) == 2
        slots = slots_of(score, part) if is_named_for_two or i in hymn else []
        if not slots or len(slots) > _SINGLE_SHARE * len(part.notes):
            yield part
        elif is_named_for_two:
            yield from _two_lines(part, slots)
        else:
            for line, section in zip(_two_lines(part, slots), hymn[i], strict=True):
                yield replace(line, section=section, kind=PartKind.VOICE, is_nameless=True)


def _hymn_tracks(score: Score) -> dict[int, Sequence[str]]:
    """The sections of each of two tracks, where they hold four voices that move together, as on two staves."""
    able = [
        i
        for i, part in enumerate(score.parts)
        if part.words or part.kind is PartKind.VOICE or (part.kind is PartKind.UNKNOWN and _is_unnamed(part))
    ]
    if len(able) > 2:
        able = [i for i in able if score.parts[i].words or score.parts[i].kind is PartKind.VOICE]
    if len(able) != 2:
        return {}
    lower, upper = sorted(able, key=lambda i: middle_key(score.parts[i]))
    men, women = score.parts[lower], score.parts[upper]
    is_mixed = LOWEST_MIDDLE_KEY <= middle_key(men) < _HIGHEST_MENS_KEY <= middle_key(women)
    if not (is_mixed and _is_in_two(slots_of(score, men)) and _is_in_two(slots_of(score, women))):
        return {}
    is_together = share_together(_beats(score, women), _beats(score, men)) >= _TOGETHER_SHARE
    return {upper: SECTIONS[:2], lower: SECTIONS[2:]} if is_together else {}


def _is_unnamed(part: ScorePart) -> bool:
    """A name that is neither a voice's nor an instrument's may be a staff's, such as "upper"."""
    return says_nothing_to_a_singer(part.name) or " " not in part.name


def _is_in_two(slots: Sequence[Slot]) -> bool:
    sizes = [len(slot.notes) for slot in slots]
    return sizes.count(2) >= _IN_TWO_SHARE * len(sizes) and sum(size > 2 for size in sizes) <= _MOST_THICKER * len(
        sizes
    )


def _beats(score: Score, part: ScorePart) -> list[float]:
    return [slot.beat for slot in slots_of(score, part)]


def _two_lines(part: ScorePart, slots: Sequence[Slot]) -> list[ScorePart]:
    lines: tuple[list[ScoreNote], list[ScoreNote]] = [], []
    for slot in slots:
        high, *others = sorted(slot.notes, key=lambda note: -note.pitch)
        free = [line for line in lines if not line or line[-1].end < (high.beat + high.end) / 2]
        if others and len(free) != 1:
            middle = (high.pitch + others[-1].pitch) / 2  # a section that divides has the notes on its side of this
            for note in (high, *others):
                lines[note is not high and note.pitch <= middle].append(note)
        else:
            for line in free or lines[1:]:
                line.extend(slot.notes)
    return as_lines_of(part.name, [replace(part, notes=tuple(sorted(line, key=lambda n: n.beat))) for line in lines])
