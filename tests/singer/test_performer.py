import pytest
from hypothesis import given
from hypothesis import strategies as st

from patricia.lyrics.read import parse_lyric
from patricia.midi.messages import Interpreter
from patricia.singer.cues import Cut, Onset, Release
from patricia.singer.cursor import Cursor
from patricia.singer.events import NoteOff, NoteOn
from patricia.singer.performer import Performer
from patricia.voice.catalogue import channel_voices

VOICES = channel_voices("patricia")


def performer():
    return Performer(Cursor(parse_lyric("l-a m-i-s2 _ t-u")), VOICES, lambda notice: None)


@pytest.mark.parametrize(("gap", "joined"), [(0.0, True), (0.04, True), (0.08, False)])
def test_a_key_just_after_a_release_is_joined(gap, joined):
    player = performer()
    (first,) = player.play(0, NoteOn(60, 100))
    player.play(0.5, NoteOff(60))
    (second,) = player.play(0.5 + gap, NoteOn(62, 100))
    assert (second.takes_over == first.note) == joined


def test_each_note_of_a_chord_takes_over_from_the_nearest():
    player = performer()
    low, high = (player.play(0, NoteOn(key, 100))[0] for key in (50, 70))
    assert [player.play(1, NoteOn(key, 100))[0].takes_over for key in (69, 52)] == [high.note, low.note]


def test_consonants_shorten_as_the_playing_quickens():
    player = performer()
    leads = [player.play(now, NoteOn(60 + i, 100))[0].lead for i, now in enumerate([0, 1, 1.08, 1.16])]
    assert leads[1] > 0.1
    assert leads[3] <= 0.035


_MESSAGES = st.one_of(
    st.tuples(st.sampled_from([0x80, 0x90, 0x91]), st.sampled_from([0, 60, 61, 127]), st.sampled_from([0, 90])),
    st.tuples(st.sampled_from([0xB0, 0xB1]), st.sampled_from([64, 68, 120, 121, 123, 6]), st.sampled_from([0, 127])),
    st.tuples(st.sampled_from([0xE0, 0xA0]), st.integers(0, 127), st.integers(0, 127)),
)


@given(st.lists(st.tuples(st.sampled_from([0, 0.02, 0.3]), _MESSAGES), max_size=30))
def test_once_the_keys_and_pedals_are_up_no_note_is_left(timed):
    player, interpreter, now, sounding = performer(), Interpreter(), 0, set()
    up = [(0, (0x80 + channel, key, 0)) for channel in (0, 1) for key in (0, 60, 61, 127)]
    for wait, message in [*timed, *up, (0, (0xB0, 64, 0)), (0, (0xB1, 64, 0))]:
        now += wait
        for cue in player.play(now, interpreter.event_of(message)):
            if isinstance(cue, Onset):
                sounding = sounding - {cue.takes_over} | {cue.note}
            elif isinstance(cue, Release | Cut):
                sounding.discard(cue.note)
    assert sounding == set()
