"""What stands over and under the notes: tempo, swing, verses' numbers, dynamics and hairpins."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from patricia.score.dynamics import Dynamics
from patricia.score.formats.export.bars import verse_starts
from patricia.score.formats.export.quantising import pulse_of
from patricia.score.model import DEFAULT_VELOCITY, EXACTLY, Score, ScorePart

_LEVELS = {"pppp": 38, "ppp": 45, "pp": 56, "p": 68, "mp": 80, "mf": 92, "f": 105, "ff": 117, "fff": 127}
_LEVEL_STEP = 12
"""A played part gets a new dynamic where its velocity has moved by this much."""
_STEADY_BEATS = 4
"""A tempo that lasts this long is printed. Others are only played."""
_NOTICED = 0.06
"""The least change of tempo that is printed, as a share."""


class Direction(NamedTuple):
    """A mark on its beat."""

    beat: float
    mark: Element
    sound: dict[str, str] | None = None
    is_below: bool = False
    closes: bool = False
    """On a bar line, it belongs to the bar that ends there."""


def child(parent: Element, tag: str, text: object = None, /, **attributes: str) -> Element:
    """Add an element. Underscores in the attributes' names stand for hyphens."""
    element = SubElement(parent, tag, {name.replace("_", "-"): value for name, value in attributes.items()})
    element.text = None if text is None else str(text)
    return element


def song_directions(score: Score) -> Iterator[Direction]:
    """Yield those for the top staff."""
    for index, verse in verse_starts(score.bars).items():
        yield Direction(score.bars[index].beat, _text("rehearsal", str(verse)))
    yield from _tempos(score)
    swing = None
    for bar in score.bars:
        if bar.swing != swing:
            swing = bar.swing
            words = "Straight" if not swing else "Swing 16ths" if swing.unit < 0.5 else "Swing"
            yield Direction(bar.beat, _text("words", words))


def dynamics_of(score: Score, part: ScorePart) -> Iterator[Direction]:
    """Yield a part's dynamics. A singer's go above the staff, clear of the words."""
    marks = _marked_dynamics(part.dynamics) if part.dynamics else _played_dynamics(score, part)
    return (mark._replace(is_below=not part.is_sung) for mark in marks)


def _text(tag: str, text: str) -> Element:
    element = Element(tag)
    element.text = text
    return element


def _tempos(score: Score) -> Iterator[Direction]:
    # A fermata has a sign of its own, but nothing else would say that a reciting note takes its time.
    clock = replace(score, holds=tuple(hold for hold in score.holds if hold.fastest)).clock
    end = score.bars[-1].end_beat
    changes = [next(same) for _, same in groupby(clock.changes, lambda change: round(change[1], 2))]
    changes = [change for change in changes if change[0] < end - EXACTLY]
    printed, has_left_it = 0.0, False
    for index, (beat, tempo) in enumerate(changes):
        until = changes[index + 1][0] if index + 1 < len(changes) else math.inf
        is_steady = min(until, end) - beat >= _STEADY_BEATS
        mark = _text("words", "")
        if not index or (is_steady and abs(tempo / printed - 1) >= _NOTICED):
            mark, printed, has_left_it = _metronome(score, beat, tempo), tempo, False
        elif is_steady and has_left_it:
            mark.text, has_left_it = "a tempo", False
        elif not (is_steady or has_left_it):
            mark.text = _ramp_from(changes, index)
            has_left_it = bool(mark.text)
        yield Direction(beat, mark, {"tempo": f"{round(tempo, 3):g}"})


def _ramp_from(changes: Sequence[tuple[float, float]], index: int) -> str:
    """Name the change that starts here, if it goes on one way for a few steps."""
    steps = changes[index - 1 : index + 3]
    tempos = [tempo for _, tempo in steps]
    if len(steps) < 4 or steps[-1][0] - steps[1][0] > _STEADY_BEATS or abs(tempos[-1] / tempos[0] - 1) < _NOTICED / 2:
        return ""
    return "accel." if tempos == sorted(tempos) else "rit." if tempos == sorted(tempos, reverse=True) else ""


def _metronome(score: Score, beat: float, tempo: float) -> Element:
    meter = (score.bar_at(beat) or score.bars[0]).meter
    pulse = 2 if meter.unit == 2 else pulse_of(meter)
    mark = Element("metronome")
    child(mark, "beat-unit", "half" if pulse == 2 else "quarter")
    if pulse == 1.5:
        child(mark, "beat-unit-dot")
    child(mark, "per-minute", max(1, round(tempo / pulse)))
    return mark


def _level(beat: float, velocity: float) -> Direction:
    mark = Element("dynamics")
    child(mark, min(_LEVELS, key=lambda name: abs(_LEVELS[name] - velocity)))
    # MusicXML gives a percentage of velocity 90, on a scale whose soft end is softer than ours.
    return Direction(max(0.0, beat), mark, {"dynamics": f"{max(0, (velocity - 32) / (0.755 * 0.9)):.2f}"})


def _marked_dynamics(dynamics: Dynamics) -> Iterator[Direction]:
    points = [(0.0, dynamics.velocity_at(0)), *(point for point in dynamics.points if point[0] > EXACTLY)]
    if round(points[0][1]) != DEFAULT_VELOCITY:
        yield _level(*points[0])

    def slope(step: tuple[tuple[float, float], tuple[float, float]]) -> str:
        (start, first), (end, last) = step
        if end - start <= EXACTLY:
            return "sudden"
        return "level" if abs(last - first) < 0.01 else "crescendo" if last > first else "diminuendo"

    steps = (step for step in pairwise(points) if slope(step) != "sudden" or abs(step[1][1] - step[0][1]) > 0.5)
    runs = [(kind, list(run)) for kind, run in groupby(steps, slope)]
    for (kind, run), following in zip(runs, [*(kind for kind, _ in runs[1:]), ""], strict=False):
        (start, _), (end, velocity) = run[0][0], run[-1][1]
        if kind in ("crescendo", "diminuendo"):
            yield Direction(start, Element("wedge", type=kind))
            yield Direction(end, Element("wedge", type="stop"), closes=True)
        arrives = kind != "level" and following != "sudden" and round(velocity) in _LEVELS.values()
        if kind == "sudden" or arrives:
            yield _level(end, velocity)


def _played_dynamics(score: Score, part: ScorePart) -> Iterator[Direction]:
    if all(note.velocity == DEFAULT_VELOCITY for note in part.notes):
        return
    printed, name = -math.inf, ""
    for _, group in groupby(part.notes, lambda note: score.bar_at(note.beat)):
        notes = list(group)
        velocity = median(note.velocity for note in notes)
        level = _level(notes[0].beat, velocity)
        if abs(velocity - printed) >= _LEVEL_STEP and level.mark[0].tag != name:
            printed, name = velocity, level.mark[0].tag
            yield level
