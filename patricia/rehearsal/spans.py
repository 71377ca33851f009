"""Where a sung line can take more time, so that the page can slow it down as a singer would.

A singer who slows down holds the vowels and the rests longer, and leaves the consonants as they are.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from patricia.singing.cues import Breath, Cue, Onset, Release

_SHORTEST_HOLD = 0.05
"""The page needs room for a few periods of the lowest voice, and for a crossfade."""
_SHORTEST_SPAN = 0.07


class Span(NamedTuple):
    """A note or a rest, which lasts until the next span's beat. Times are the song's, in seconds."""

    beat: float
    """Where its vowel starts, or where the one before the rest ends. At any speed, this keeps its place in the bar."""
    edge: float
    """Where its sound starts, or where the rest falls silent. A loop is cut there."""
    hold_from: float
    hold_until: float
    """Between those two it is steady."""
    late: float = 0.0
    """How long after its beat the recording has it. A first consonant with no room before second 0 delays its vowel."""


@dataclass(frozen=True, slots=True)
class _Mark:
    beat: float
    edge: float
    steady_from: float
    stirs_at: float
    """The sound before it is steady until then."""
    is_rest: bool = False


class SpanFinder:
    """Watches one part's cues go by."""

    def __init__(self) -> None:
        self._marks = [_Mark(-1.0, -1.0, -1.0, -1.0)]
        self._sounding: dict[int, tuple[float, float, float]] = {}
        """When each note is steady, and how long its vowel and its sound last after a release."""
        self._breath_at = math.inf

    def take(self, time: float, cue: Cue) -> None:
        match cue:
            case Breath():
                # The silence before a breath is what grows, or where there is none the breath itself.
                self._breath_at = time if time - self._marks[-1].steady_from > _SHORTEST_SPAN else math.inf
            case Onset(articulation=said):
                self._sounding.pop(cue.takes_over or 0, None)
                self._sounding[cue.note] = time + cue.head, said.closing, said.tail
                self._marks.append(_Mark(time + cue.lead, time, time + cue.head, min(time, self._breath_at)))
                self._breath_at = math.inf
            case Release():
                steady_from, closing, tail = self._sounding.pop(cue.note)
                if not self._sounding:
                    time = max(time, steady_from)
                    self._marks.append(_Mark(time + closing, time + tail, time + tail, time, is_rest=True))

    def until(self, end: float, first_beat: float) -> list[Span]:
        """All the spans, and one of no length at the end. `first_beat` is the time of the part's first note."""
        marks = sorted(self._marks, key=lambda mark: mark.beat)
        end = max(end, marks[-1].edge + 1)
        spans, own, stirs_at = [], marks[0], math.inf
        for mark, after in zip([*marks[1:], _Mark(end, end, end, end)], [*marks[2:], None, None], strict=False):
            stirs_at = min(stirs_at, mark.stirs_at)
            has_no_room = mark.is_rest and after is not None and after.stirs_at - mark.steady_from < _SHORTEST_SPAN
            if has_no_room or mark.beat - own.beat < _SHORTEST_SPAN:
                stirs_at = stirs_at if mark.is_rest else math.inf
                continue  # the span before takes its time too
            hold_from = max(own.beat + 0.01, min(own.steady_from, stirs_at - _SHORTEST_HOLD))
            spans.append(Span(own.beat, own.edge, hold_from, max(stirs_at, hold_from + _SHORTEST_HOLD)))
            own, stirs_at = mark, math.inf
        if len(spans) > 1 and (late := spans[1].beat - first_beat) > 0:
            spans[:2] = [span._replace(beat=span.beat - late, late=late) for span in spans[:2]]
        return [*spans, Span(end, end, end, end)]
