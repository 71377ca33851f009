"""A part's expression as MIDI controllers: the reverse of `Controllers`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from patricia.midi import controllers as cc
from patricia.midi import status
from patricia.score.expression import WIDEST_BEND, Expression
from patricia.score.model import PLAIN_EXPRESSION, Changes, ScorePart

_USUAL_BEND_RANGE = 2
_FAINT = 1e-9


def channel_expression(part: ScorePart) -> Changes:
    """Return what one channel can carry: the part's own, with the latest note's, and that note's pitch as a bend."""
    if not any(note.expression or note.pitch % 1 for note in part.notes):
        return part.expression
    changes, waiting = {}, list(reversed(part.expression))
    for note, next_beat in zip(part.notes, [*(note.beat for note in part.notes[1:]), math.inf], strict=True):
        beats = [note.beat, *(beat for beat in note.changes if beat < next_beat)]
        while waiting and waiting[-1][0] < next_beat:
            beats.append(max(note.beat, waiting.pop()[0]))
        for beat in sorted(beats):
            now = note.expression_at(beat, part.expression_at(beat))
            changes[beat] = replace(now, bend=now.bend + note.pitch - round(note.pitch))
    return tuple(changes.items())


def headroom_for(channels: Sequence[Changes]) -> Expression:
    """A controller can only make a note softer. So where any part swells, all are turned down by its peak."""
    every = [PLAIN_EXPRESSION, *(each for changes in channels for _, each in changes)]
    effort = 1 / max(each.effort for each in every)
    return Expression(effort=effort, loudness=effort / max(map(_volume, every)))


def controller_messages(changes: Changes, headroom: Expression) -> Iterator[tuple[float, int, bytes]]:
    """Yield each message's beat, kind and data. A controller is sent only where it moves."""
    widest = min(WIDEST_BEND, max((abs(each.bend) for _, each in changes), default=0))
    bend_range = max(_USUAL_BEND_RANGE, math.ceil(widest))
    if widest:
        setup = ((cc.RPN, 0), (cc.RPN_FINE, 0), (cc.DATA, bend_range), (cc.RPN, 127), (cc.RPN_FINE, 127))
        yield from ((0, status.CONTROL, bytes(pair)) for pair in setup)
    states = {0.0: PLAIN_EXPRESSION} | dict(changes)
    values = [(beat, _values(each.under(headroom))) for beat, each in states.items()]
    for (_, before), (beat, now) in pairwise([(0.0, _values(PLAIN_EXPRESSION)), *values]):
        yield from ((beat, status.CONTROL, bytes(pair)) for pair in now.items() if pair not in before.items())
    wheel = 0
    for beat, each in states.items():
        position = round(max(-1, min(1, each.bend / bend_range)) * (8191 if each.bend > 0 else 8192))
        if position != wheel:
            yield beat, status.WHEEL, bytes(reversed(divmod(position + 8192, 128)))
            wheel = position


def _volume(expression: Expression) -> float:
    return expression.loudness / expression.effort if expression.effort > _FAINT else 1.0


def _values(expression: Expression) -> dict[int, int]:
    values = {
        cc.VOLUME: 127 * math.sqrt(max(0, _volume(expression))),
        cc.SWELL: 127 * math.sqrt(max(0, expression.effort)),
        cc.MODULATION: 127 * expression.vibrato,
        cc.PAN: 64 + 63 * expression.pan,
        cc.BRIGHTNESS: 64 + 64 * expression.brightness / 12,
        cc.TRACT: 64 + 64 * math.log(max(_FAINT, expression.tract), 1.25),
        cc.BREATHINESS: 64 + 64 * expression.breath / 18,
        cc.VIBRATO_DEPTH: 64 * expression.own_vibrato,
        cc.PORTAMENTO: 127 * bool(expression.glide),
    }
    if expression.glide:
        values[cc.PORTAMENTO_TIME] = 127 * (expression.glide - 0.08) / 0.52
    if expression.room is not None:
        values[cc.ROOM] = 64 * expression.room
    return {number: min(127, max(0, round(value))) for number, value in values.items()}
