"""Singing a score as live play would: each consonant starts with its key."""

from collections.abc import Iterator

from patricia.score.expression import Expression
from patricia.score.song import Part, chords_of
from patricia.singer.cues import TimedCue
from patricia.singer.diction import spread_melismas
from patricia.singer.legato import Key, Legato
from patricia.voice.base import Voice

_CHANGE, _LET_GO, _STRIKE = range(3)


def as_played(part: Part, voice: Voice) -> Iterator[TimedCue]:
    chords = chords_of(part.notes)
    spread = spread_melismas([chord[0].syllable for chord in chords])
    syllables = [syllable for chord, syllable in zip(chords, spread, strict=True) for _ in chord]
    events = [(time, _CHANGE, i) for i, (time, _) in enumerate(part.expression)]
    events += [(note.start, _STRIKE, i) for i, note in enumerate(part.notes)]
    events += [(note.end, _LET_GO, i) for i, note in enumerate(part.notes)]
    legato, expression = Legato(), Expression()
    for time, kind, i in sorted(events):
        if kind == _STRIKE:
            note = part.notes[i]
            cues = legato.strike(time, Key(i, note.pitch, note.velocity, syllables[i], voice, expression))
        elif kind == _LET_GO:
            cues = legato.let_go(time, i)
        else:
            expression = part.expression[i][1]
            cues = [cue for key in legato.held() for cue in legato.express(key.name, expression)]
        yield from ((time, cue) for cue in cues)
