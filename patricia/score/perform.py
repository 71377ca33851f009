"""Performing a score: the one step that applies fermatas, swing, articulation, breath marks and hairpins."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from patricia.doubts import gathered
from patricia.score.dynamics import Dynamics
from patricia.score.expression import Expression, gain_of
from patricia.score.model import NO_NUANCE, PLAIN_EXPRESSION, Changes, Score, ScoreNote, ScorePart
from patricia.score.part import Bar, Note, Part, slack_between
from patricia.score.song import Song
from patricia.score.timing import TempoMap

_LENGTHS = {"staccatissimo": 1 / 3, "spiccato": 1 / 3, "staccato": 1 / 2, "detached-legato": 3 / 4}
"""The share of a note's last head that sounds."""
ACCENTS = {"accent": 14, "strong-accent": 22}
"""What each adds to a note's velocity."""
BREATH_MARK = "breath-mark"
_BREATH_SECONDS, _MOST_BREATH_SHARE = 0.2, 0.4
_SHORTEST_SECONDS = 0.05
_SWELL_SECONDS, _MOST_SWELL_STEPS = 0.06, 48


def perform(score: Score) -> Song:
    """Return the song that a score makes."""
    clock = score.clock
    bars = (Bar(**vars(bar), start=clock.time_of(bar.beat), end=clock.time_of(bar.end_beat)) for bar in score.bars)
    parts = tuple(_performed(score, part) for part in score.parts)
    return Song(score.title, parts, tuple(bars), gathered(score.doubts), score, clock)


def _performed(score: Score, part: ScorePart) -> Part:
    notes = sorted(performed_notes(score, part), key=lambda note: note.start)
    performed = tuple(note.in_beats for note in notes)
    swells = tuple(_swells(score.clock, performed, part.dynamics)) if part.dynamics and part.is_sung else ()
    in_beats = replace(part, notes=performed, expression=_balanced(part, part.expression or swells), dynamics=None)
    return Part(part, in_beats, notes, score.clock)


def performed_notes(score: Score, part: ScorePart) -> Iterator[Note]:
    """Yield a note for each of the part's, in the part's order. Casting and underlay hear a part this way too."""
    clock = score.clock
    swung = _swung_beats(score, part) if score.has_swing else {}
    for written in part.notes:
        note = _articulated(clock, written, swung) if written.marks or swung else written
        if note.ringing and not part.is_sung:
            note = replace(note, end=note.end + note.ringing, ringing=0.0)
        if note.nuance is not NO_NUANCE:
            note = _shifted(clock, note)
        start = clock.time_of(note.beat)
        yield Note(start, clock.time_of(note.end) - start, note.pitch, note.velocity, note.syllable, note, written)


def _balanced(part: ScorePart, changes: Changes) -> Changes:
    if not part.gain and part.pan is None:
        return changes
    gain = 10 ** (part.gain / 20)
    return tuple(
        (beat, replace(each, loudness=each.loudness * gain, pan=each.pan if part.pan is None else part.pan))
        for beat, each in ((0.0, PLAIN_EXPRESSION), *changes)
    )


def _shifted(clock: TempoMap, note: ScoreNote) -> ScoreNote:
    if not (note.nuance.shift or note.nuance.end_shift):
        return note
    start = max(0.0, clock.time_of(note.beat) + note.nuance.shift)
    end = max(start + _SHORTEST_SECONDS, clock.time_of(note.end) + note.nuance.end_shift)
    return replace(note, beat=clock.beat_at(start), end=clock.beat_at(end))


def _articulated(clock: TempoMap, note: ScoreNote, swung: dict[float, float]) -> ScoreNote:
    last_head = note.ties[-1] if note.ties else note.beat
    beat, last_head, end = (swung.get(each, each) for each in (note.beat, last_head, note.end))
    share = min((_LENGTHS[mark] for mark in note.marks if mark in _LENGTHS), default=1.0)
    if "tenuto" in note.marks:
        share = max(share, _LENGTHS["detached-legato"])
    if share < 1:
        end = last_head + (end - last_head) * share
    elif BREATH_MARK in note.marks:
        seconds = clock.time_of(end) - clock.time_of(beat)
        breath = min(max(_BREATH_SECONDS, slack_between(seconds) + 0.05), _MOST_BREATH_SHARE * seconds)
        end = clock.beat_at(clock.time_of(end) - breath)
    accent = max((ACCENTS[mark] for mark in note.marks if mark in ACCENTS), default=0)
    return replace(note, beat=beat, end=end, velocity=min(127, note.velocity + accent), marks=frozenset(), ties=())


def _swung_beats(score: Score, part: ScorePart) -> dict[float, float]:
    """Find where each offbeat moves to. One that touches a triplet or a shorter note stays."""
    moves, staying = {}, set()
    for start, end in (head for note in part.notes for head in pairwise((note.beat, *note.ties, note.end))):
        bar = score.bar_at(start)
        if not (bar and bar.swing) or bar.meter.unit > 4:
            continue
        unit, share = bar.swing
        if round((end - start) / unit, 6) % 1:
            staying |= {start, end}
        for edge in (start, end):
            is_offbeat = round((bar.beats_before + edge - bar.beat) / unit, 6) % 2 == 1
            if is_offbeat and edge < bar.end_beat:
                moves[edge] = edge + unit * (2 * share - 1)
    return {edge: moved for edge, moved in moves.items() if edge not in staying}


def _swells(clock: TempoMap, notes: Sequence[ScoreNote], dynamics: Dynamics) -> Iterator[tuple[float, Expression]]:
    """A note's velocity is its level as it starts. Under a hairpin its loudness then moves from there."""
    is_swollen = False
    for note, next_beat in zip(notes, [*(note.beat for note in notes[1:]), math.inf], strict=False):
        if is_swollen:
            yield note.beat, PLAIN_EXPRESSION
        end = min(note.end, next_beat)
        is_swollen = end > note.beat and not dynamics.is_level(note.beat, end)
        if is_swollen:
            level = gain_of(dynamics.velocity_at(note.beat))
            seconds = clock.time_of(end) - clock.time_of(note.beat)
            steps = min(math.ceil(seconds / _SWELL_SECONDS), _MOST_SWELL_STEPS * math.ceil((end - note.beat) / 4))
            for beat in (note.beat + (end - note.beat) * step / steps for step in range(1, steps)):
                swell = gain_of(dynamics.velocity_at(beat)) / level
                yield beat, Expression(loudness=swell, effort=swell)
