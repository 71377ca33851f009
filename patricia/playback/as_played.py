"""Singing a score as live play would: only the release of a note foretells the next."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import cast

from patricia.lyrics.phonemes import Syllable
from patricia.score.expression import Expression
from patricia.score.part import Note, Part, chords_of
from patricia.singing.chords import Chords
from patricia.singing.cues import Cue, TimedCue
from patricia.singing.diction import spread_melismas
from patricia.singing.hands import Press
from patricia.singing.keys import Key
from patricia.singing.legato import Legato
from patricia.singing.touch import Touch
from patricia.voice.base import Voice

_CHANGE, _LET_GO, _STRIKE, _OWN_CHANGE = range(4)
_AT_ONCE_SECONDS = 0.001
"""Live, a release and a key so close together are read in one turn."""


def as_played(part: Part, voice: Voice, touch: Touch) -> Iterator[TimedCue]:
    written, clock = part.in_beats, part.clock
    keys = [(note.start, _STRIKE, i) for i, note in enumerate(part.notes)]
    keys = sorted(keys + [(note.end, _LET_GO, i) for i, note in enumerate(part.notes)])
    starts_chord = _chord_starts(part.notes, keys)
    syllables = _syllables(part.notes, starts_chord)
    legato = Legato(replace(touch, consonants=touch.consonants or written.consonants), written.notes_before)
    expression = Expression()
    changes = [(clock.time_of(beat), _CHANGE, i) for i, (beat, _) in enumerate(written.expression)]
    changes += [(clock.time_of(beat), _OWN_CHANGE, i) for i, note in enumerate(written.notes) for beat in note.changes]

    def key_for(i: int) -> Key:
        note = written.notes[i]
        own = note.expression_at(note.beat, expression)
        # A take's notes already end where another took over, so each has a channel of its own, where none can.
        press = Press(i, note.pitch, channel=i if written.consonants else 0, slides=own.glide > 0)
        return Key(press, note.velocity, syllables[i], voice, own)

    def expressed(i: int, time: float) -> list[Cue]:
        return legato.express(i, written.notes[i].expression_at(clock.beat_at(time), expression))

    chords = [i for i, starts in enumerate(starts_chord) if starts]
    now, struck = -math.inf, 0
    for time, kind, i in sorted(keys + changes):
        if struck < len(chords):
            yield from legato.foresee(now, time - _AT_ONCE_SECONDS, key_for(chords[struck]))
        now = time
        if kind == _STRIKE:
            cues, struck = legato.strike(time, key_for(i), starts_chord[i]), struck + starts_chord[i]
        elif kind == _LET_GO:
            cues = legato.let_go(time, i)
        elif kind == _OWN_CHANGE:
            cues = expressed(i, time)
        else:
            expression = written.expression[i][1]
            cues = [cue for press in legato.held() for cue in expressed(cast(int, press.name), time)]
        yield from ((time, cue) for cue in cues)


def _chord_starts(notes: Sequence[Note], keys: Sequence[tuple[float, int, int]]) -> list[bool]:
    """The score's chords, each with any wordless notes that live play would have heard as part of it."""
    starts = [note is chord[0] for chord in chords_of(notes) for note in chord]
    chords = Chords()
    for time, kind, i in keys:
        if kind == _LET_GO:
            chords.lift(i)
        elif not chords.strike(time, i, notes[i].pitch, notes[i].velocity) and notes[i].syllable.is_hold:
            starts[i] = False
    return starts


def _syllables(notes: Sequence[Note], starts_chord: Sequence[bool]) -> list[Syllable]:
    spread = spread_melismas([note.syllable for note, starts in zip(notes, starts_chord, strict=True) if starts])
    return [spread[count - 1] for count in accumulate(map(int, starts_chord))]
