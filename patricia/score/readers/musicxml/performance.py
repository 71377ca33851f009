"""A written line as it is performed: notes in seconds, with their ties, swing, articulation and dynamics."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil

from patricia.score.expression import Expression, gain_of
from patricia.score.part import Note, Part, slack_between
from patricia.score.readers.musicxml.dynamics import Dynamics
from patricia.score.readers.musicxml.heads import Head, WrittenLine
from patricia.score.readers.musicxml.outline import WrittenBar
from patricia.score.readers.musicxml.unrolled import UnrolledScore
from patricia.score.underlay.timed_words import Slot
from patricia.score.words import TimedWord

_LENGTHS = {"staccatissimo": 1 / 3, "spiccato": 1 / 3, "staccato": 1 / 2, "detached-legato": 3 / 4}
_ACCENT, _STRONG_ACCENT = 14, 22
"""Added to a note's velocity."""
_BREATHS = frozenset(("breath-mark", "caesura"))
_BREATH_SECONDS, _MOST_BREATH_SHARE = 0.2, 0.4
_SWELL_SECONDS, _MOST_SWELL_STEPS = 0.06, 48
_TOUCHING = 1e-6

WordAt = Callable[[Head, float], TimedWord | None]
"""The word under a head, in the turn that starts on a beat."""


@dataclass(frozen=True)
class Performed:
    """A part, with what its words need to know of how it is written."""

    part: Part
    slots: dict[float, Slot]
    """By the start of their notes, in seconds."""
    words: list[TimedWord]
    """Those that hang on its own notes."""


@dataclass(slots=True)
class _Tone:
    """A note with its ties joined. Beats count along the piece as sung."""

    key: int
    beat: float
    end: float
    pieces: list[tuple[float, float, float]] = field(default_factory=list)
    """For each tied head: its start and end as performed, and its position in the printed score."""
    marks: frozenset[str] = frozenset()
    """Those of its last head, which shape its end."""
    accent: int = 0
    breathes: bool = False


class StaffPerformer:
    """Performs the lines of one staff."""

    def __init__(self, score: UnrolledScore, staff: WrittenLine, dynamics: Dynamics) -> None:
        self._score, self._dynamics = score, dynamics
        # One breath mark serves every section on the staff.
        self._breaths = [{head.end for head in heads if not _BREATHS.isdisjoint(head.marks)} for heads in staff]

    def played(self, name: str, line: WrittenLine) -> Performed:
        return self._performed(name, self._tones(line, lambda beat: False), [], swells=False)

    def sung(self, name: str, line: WrittenLine, word_at: WordAt, breaks_tie: Callable[[float], bool]) -> Performed:
        words = (
            word_at(head, start)
            for turn, start in self._score
            for head in (line[turn.bar] if turn.bar < len(line) else ())
        )
        own = list(dict.fromkeys(word for word in words if word))
        return self._performed(name, self._tones(line, breaks_tie), own, swells=True)

    def _performed(self, name: str, tones: Sequence[_Tone], words: list[TimedWord], swells: bool) -> Performed:
        notes = [self._note(tone) for tone in tones]
        slots: dict[float, Slot] = {}
        for note, tone in zip(notes, tones, strict=True):
            slots.setdefault(note.start, Slot(tone.beat, tone.end, tone.key))
        changes = dict(self._swells(tones, notes)) if swells and self._dynamics.is_marked else {}
        in_order = tuple(sorted(notes, key=lambda note: note.start))
        return Performed(Part(name, in_order, expression=tuple(sorted(changes.items()))), slots, words)

    def _tones(self, line: WrittenLine, breaks_tie: Callable[[float], bool]) -> list[_Tone]:
        tones: list[_Tone] = []
        tied: dict[int, _Tone] = {}
        for turn, start in self._score:
            heads, bar = line[turn.bar] if turn.bar < len(line) else [], self._score.written[turn.bar]
            swung = _swung_edges(heads, bar)
            for head in heads:
                if head.key is None or head.end <= head.beat:
                    continue
                tone, beat, position = tied.pop(head.key, None), start + head.beat, bar.start + head.beat
                if tone is None or abs(tone.end - beat) > _TOUCHING or breaks_tie(beat):
                    tones.append(tone := _Tone(head.key, beat, beat, accent=self._accent(head, position)))
                edges = (start + swung.get(edge, edge) for edge in (head.beat, head.end))
                tone.pieces.append((next(edges), next(edges), position))
                tone.end, tone.marks, tone.breathes = start + head.end, head.marks, head.end in self._breaths[turn.bar]
                if head.is_tied_on:
                    tied[head.key] = tone
        return tones

    def _accent(self, head: Head, position: float) -> int:
        if "strong-accent" in head.marks or self._dynamics.is_accented(position):
            return _STRONG_ACCENT
        return _ACCENT if "accent" in head.marks else 0

    def _note(self, tone: _Tone) -> Note:
        seconds = self._score.tempo.seconds
        (first, _, position), (last, end, _) = tone.pieces[0], tone.pieces[-1]
        share = min((_LENGTHS[mark] for mark in tone.marks if mark in _LENGTHS), default=1.0)
        share = max(share, _LENGTHS["detached-legato"]) if "tenuto" in tone.marks else share
        start = seconds(first)
        duration = seconds(last + (end - last) * share if share < 1 else end) - start
        if tone.breathes and share == 1:
            duration -= min(max(_BREATH_SECONDS, slack_between(duration) + 0.05), _MOST_BREATH_SHARE * duration)
        return Note(start, duration, tone.key, min(127, round(self._dynamics.velocity_at(position)) + tone.accent))

    def _swells(self, tones: Sequence[_Tone], notes: Sequence[Note]) -> Iterator[tuple[float, Expression]]:
        """A note's velocity is its level as it starts. Under a hairpin its loudness then moves from there."""
        dynamics, seconds = self._dynamics, self._score.tempo.seconds
        is_swollen = False
        for tone, note, until in zip(tones, notes, [*(n.start for n in notes[1:]), float("inf")], strict=False):
            if is_swollen:
                yield note.start, Expression()
            is_swollen, level = False, gain_of(dynamics.velocity_at(tone.pieces[0][2]))
            for start, end, position in tone.pieces:
                is_level = not is_swollen and gain_of(dynamics.velocity_at(position)) == level
                if is_level and not dynamics.changes_within(position, position + end - start):
                    continue
                steps = min(ceil((seconds(end) - seconds(start)) / _SWELL_SECONDS), _MOST_SWELL_STEPS)
                for beats in ((end - start) * step / steps for step in range(steps)):
                    if note.start < (time := seconds(start + beats)) < min(note.end, until):
                        is_swollen = True
                        swell = gain_of(dynamics.velocity_at(position + beats)) / level
                        yield time, Expression(loudness=swell, effort=swell)


def _swung_edges(heads: Sequence[Head], bar: WrittenBar) -> dict[float, float]:
    """Where each offbeat moves to. One that touches a triplet or a shorter note stays."""
    if not bar.swing or bar.swing.share == 0.5 or bar.meter.unit > 4:
        return {}
    unit, before = bar.swing.unit, float(bar.meter.beats - bar.beats) if bar.is_pickup else 0.0
    edges = {edge for head in heads for edge in (head.beat, head.end) if (before + edge) / unit % 2 == 1}
    edges -= {edge for head in heads if (head.end - head.beat) % unit for edge in (head.beat, head.end)}
    return {edge: edge + unit * (2 * bar.swing.share - 1) for edge in edges if edge < bar.beats}
