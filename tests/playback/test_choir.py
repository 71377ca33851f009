"""The player of known notes on a fixed clock."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.lyrics.phonemes import HOLD, Syllable
from patricia.playback.choir import Choir
from patricia.score.expression import Expression
from patricia.score.model import KEYBOARD, Score, ScoreNote, ScorePart, identified
from patricia.score.perform import perform
from patricia.score.timing import TempoMap
from patricia.singing.cues import Change, KeyboardNote, Onset, Release

_BEATS = st.integers(0, 48).map(lambda twelfths: twelfths / 12) | st.floats(0, 4)
_SYLLABLES = st.sampled_from([HOLD, Syllable("a", ("a",)), Syllable("três,", ("t", "r", "e", "s2"), punctuation=".")])
_NOTES = st.builds(
    lambda beat, length, pitch, syllable: ScoreNote(beat, beat + length, pitch, syllable=syllable),
    _BEATS,
    st.sampled_from([1e-3, 1 / 12, 0.5, 1, 6]),
    st.integers(55, 70),
    _SYLLABLES,
)


@settings(max_examples=150)
@given(
    st.lists(_NOTES, min_size=1, max_size=8),
    st.lists(st.tuples(_BEATS, st.sampled_from([10, 90, 1000])), max_size=3),
    st.lists(_BEATS, max_size=4),
)
def test_any_notes_at_any_tempo_are_all_started_in_order_and_all_ended(notes, tempos, bends):
    changes = tuple((beat, Expression(bend=beat / 8)) for beat in sorted(bends))
    part = ScorePart("Voz", tuple(sorted(notes, key=lambda note: note.beat)), expression=changes)
    song = perform(identified(Score("", (part, replace(part, voice=KEYBOARD)), tempo=TempoMap(tempos))))
    cues = list(Choir(song.parts).cues())
    assert [time for time, _ in cues] == sorted(time for time, _ in cues) and cues[0][0] >= 0
    struck = [time for time, cue in cues if isinstance(cue, KeyboardNote)]
    assert struck == pytest.approx([note.start for note in song.parts[1].notes], abs=1e-5)
    sounding, started = set(), 0
    for _, cue in cues:
        if isinstance(cue, Onset):
            sounding, started = sounding - {cue.takes_over} | {cue.note}, started + 1
        elif isinstance(cue, Release):
            sounding.remove(cue.note)
        elif isinstance(cue, Change):
            assert cue.note in sounding
    assert (started, sounding) == (len(notes), set())
