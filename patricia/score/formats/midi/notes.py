"""One channel's MIDI events, as notes and changes of expression."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from patricia.midi import smf, status
from patricia.midi.controllers import ALL_SOUND_OFF, ENDS_ALL_NOTES, SUSTAIN
from patricia.score.expression import Controllers, Expression
from patricia.score.model import ScoreNote
from patricia.score.timing import TempoMap

_SHORTEST_SECONDS = 0.01


@dataclass
class _TickedNote:
    tick: int
    key: int
    velocity: int
    end: int | None = None


def notes_of(
    events: Sequence[smf.TrackEvent], last_tick: int, ticks_a_beat: int, tempo: TempoMap
) -> tuple[list[ScoreNote], int]:
    """The notes, and how many of them were never released and so run to `last_tick`."""
    struck: list[_TickedNote] = []
    down: defaultdict[int, deque[_TickedNote]] = defaultdict(deque)
    pedalled: list[_TickedNote] = []
    controllers = Controllers()
    for tick, kind, _, data in events:
        let_go: list[_TickedNote] = []
        if kind == status.NOTE_ON and data[1]:
            struck.append(_TickedNote(tick, *data))
            down[data[0]].append(struck[-1])
        elif kind in (status.NOTE_ON, status.NOTE_OFF) and down[data[0]]:
            # The oldest ends first, so repeated notes that overlap by a tick both keep their length.
            let_go = [down[data[0]].popleft()]
        elif kind == status.CONTROL:
            controllers.set(*data)
            if data[0] == ALL_SOUND_OFF or data[0] in ENDS_ALL_NOTES:
                let_go = [note for notes in down.values() for note in notes]
                down.clear()
        pedalled += let_go
        # A singer has one voice, so the pedal holds a note only until the next.
        if not controllers.is_on(SUSTAIN) or (kind == status.NOTE_ON and data[1]):
            for note in pedalled:
                note.end = tick
            pedalled.clear()
    notes = []
    for note in struck:
        beat, end = note.tick / ticks_a_beat, (last_tick if note.end is None else note.end) / ticks_a_beat
        shortest = _SHORTEST_SECONDS * tempo.tempo_at(beat) / 60
        notes.append(ScoreNote(beat, max(end, beat + shortest), note.key, note.velocity))
    return notes, sum(map(len, down.values()))


def expression_of(events: Iterable[smf.TrackEvent], ticks_a_beat: int) -> list[tuple[float, Expression]]:
    controllers, changes, last = Controllers(), [], Expression()
    for event in events:
        if controllers.take(event.kind, event.data) and controllers.expression != last:
            last = controllers.expression
            changes.append((event.tick / ticks_a_beat, last))
    if not any(expression.room for _, expression in changes):  # notation programs write a CC 91 of 0 unasked
        return [(beat, replace(expression, room=None)) for beat, expression in changes]
    return changes
