"""Which keys sound, and what each joins."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.singing.cues import Cut, KeyboardNote, Release
from patricia.singing.hands import MELODY_REACH
from tests.pianist import Pianist, key, knob, tune


@pytest.mark.parametrize(("gap", "joined"), [(-0.1, True), (0.0, True), (0.07, True), (0.12, False)])
def test_a_key_that_comes_while_the_last_vowel_sounds_is_joined(gap, joined):
    first, second = Pianist(key(0, 0.5, 60), key(0.5 + gap, 0.5, 62)).onsets()
    assert (second.takes_over == first.note) == second.joined == joined


def test_each_note_of_a_chord_takes_over_from_the_nearest():
    low, high, *later = Pianist(key(0, 2, 50), key(0, 2, 70), key(1, 1, 69), key(1, 1, 52)).onsets()
    assert [onset.takes_over for onset in later] == [high.note, low.note]


def test_the_voice_goes_back_to_the_latest_key_that_is_still_down_on_the_same_vowel():
    played = Pianist(key(0, 3, 60), key(0.5, 2, 62), key(1, 0.5, 64), lyric="l-a t-o m-i-s2")
    assert [played.keys_at(time) for time in (0.2, 0.7, 1.2, 1.7, 2.7, 3.1)] == [[60], [62], [64], [62], [60], []]
    assert played.syllables == 3
    for back in played.onsets()[3:]:
        assert (back.diction.before, back.diction.onset, back.diction.vowel) == (("i",), (), "i")
        assert back.diction.coda == ("s2",)


@pytest.mark.parametrize("length", [0.2, 0.5, 0.56])
@pytest.mark.parametrize("entry", [0.01, 0.4])
@pytest.mark.parametrize("held", [[48], [41], [48, 52, 55], [50, 57]])
def test_what_the_left_hand_holds_is_never_cut_by_the_melody(held, entry, length):
    melody = [62, 64, 67, 65, 64, 62]
    played = Pianist(tune(held, 0, 4), tune(melody, 0.5, length, entry))
    for i, pitch in enumerate(melody):
        assert played.keys_at(entry + 0.5 * i + 0.15) == [*held, pitch]
    assert len(played.onsets()) == len(held) + len(melody)


def test_a_key_that_was_taken_over_sings_again_once_the_melody_is_out_of_its_reach():
    played = Pianist(key(0, 3, 55), tune([62, 64, 67], start=0.5))
    assert [played.keys_at(time) for time in (0.7, 1.2, 1.7)] == [[62], [64], [55, 67]]


def test_two_parts_each_keep_their_own_voice():
    played = Pianist(tune([48, 50, 52], 1, 1.03), tune([72, 71, 69], 1, 1.03, start=0.5))
    by_key = {onset.key: onset for onset in played.onsets()}
    assert all(by_key[to].takes_over == by_key[of].note for of, to in [(48, 50), (50, 52), (72, 71), (71, 69)])


def test_a_wide_legato_leap_closes_the_syllable_once():
    played = Pianist(key(0, 0.56, 72), key(0.5, 0.5, 60), lyric="m-a-s2 t-u")
    first, second = played.onsets()
    assert second.diction.before == ("a", "s2")
    assert [type(cue) for _, cue in played.cues if cue.note == first.note][1:] == [Cut]


def test_a_slip_in_a_legato_line_leaves_one_voice():
    played = Pianist(key(0, 0.62, 60), key(0.5, 0.07, 65, 50), key(0.55, 0.5, 64))
    assert (played.syllables, played.keys_at(0.6), played.keys_at(0.8)) == (2, [64], [64])


def test_the_pedal_holds_a_chord_until_the_next_syllable_and_never_a_key_that_is_down():
    played = Pianist(knob(0, 64, 127), key(0, 3, 43), tune([60, 64], 0, 0.2), key(1, 0.2, 65), knob(2, 64, 0))
    assert [played.keys_at(time) for time in (0.5, 1.5, 2.5, 3.1)] == [[43, 60, 64], [43, 65], [43], []]


def test_no_channel_cuts_another():
    played = Pianist(knob(0, 64, 127, 1), key(0, 0.2, 61, channel=1), key(0, 3, 63, channel=2), tune([60, 62, 64]))
    assert played.keys_at(1.3) == [61, 63, 64]
    assert played.syllables == 3


def test_portamento_reaches_any_distance():
    assert Pianist(knob(0, 65, 127), key(0, 2, 55), key(0.5, 1, 72)).keys_at(1) == [72]


def test_under_the_split_keys_take_no_syllable_and_follow_the_pedal_as_a_piano_does():
    left = [key(0, 0.2, 43), key(0.5, 0.2, 52), key(0.5, 0.2, 59), knob(0.1, 64, 127), knob(1.5, 64, 0)]
    played = Pianist(key(0, 2, 60), *left, split=60)
    assert (played.syllables, played.keys_at(1.2), played.keys_at(1.2, KeyboardNote)) == (1, [60], [43, 52, 59])
    assert (played.keys_at(1.6), played.keys_at(1.6, KeyboardNote)) == ([60], [])


def test_letting_go_of_every_key_at_once_resumes_none():
    played = Pianist(key(0, 3, 60), key(0.5, 3, 62), knob(1, 123, 0))
    assert [type(cue) for at, cue in played.cues if at >= 1] == [Release]


_CHANNELS, _KEYS = [0, 1, 2], [43, 55, 59, 60, 61, 64, 67, 72]
_KEY = st.tuples(st.sampled_from(_CHANNELS), st.sampled_from(_KEYS), st.sampled_from([0, 0, 15, 90, 127]))
_KNOB = st.tuples(
    st.sampled_from(_CHANNELS), st.sampled_from([64, 64, 64, 68, 120, 121, 123, 6]), st.sampled_from([0, 127])
)
_STRIKE = _KEY.map(lambda m: (0x90 + m[0], *m[1:]))
_MESSAGE = st.one_of(
    _STRIKE,
    _STRIKE.map(lambda m: (0x90, *m[1:])),
    _STRIKE.map(lambda m: (0x90, m[1], 0)),
    _KNOB.map(lambda m: (0xB0 + m[0], *m[1:])),
    st.tuples(st.sampled_from([0xE0, 0xE1, 0xA0]), st.integers(0, 127), st.integers(0, 127)),
)
_PLAYING = st.lists(st.tuples(st.sampled_from([0, 0.02, 0.06, 0.1, 0.4]), _MESSAGE), min_size=8, max_size=40)
_TOUCH = st.fixed_dictionaries({"mpe": st.booleans(), "split": st.sampled_from([None, 56])})


@settings(max_examples=400)
@given(_PLAYING, _TOUCH)
def test_no_order_of_keys_and_pedals_sticks_a_note_or_silences_a_key_that_is_down(playing, touch):
    played, now, down = Pianist(**touch), 0, []
    up = [(0, (0x90 + channel, pitch, 0)) for channel in _CHANNELS for pitch in _KEYS]
    for wait, (status, number, value) in [*playing, *up, *((0, (0xB0 + channel, 64, 0)) for channel in _CHANNELS)]:
        now, kind, channel = now + wait, status & 0xF0, status & 15
        played.send(now, (status, number, value))
        if kind == 0x90 and not value:
            down = [each for each in down if each != (channel, number)]
        elif kind == 0x90 and (channel, number) not in down:
            down.append((channel, number))
        elif kind == 0xB0 and number in (120, 123):
            down = [each for each in down if each[0] != channel and not (touch["mpe"] and channel == 0)]
        heard = played.keys_at(now) + played.keys_at(now, KeyboardNote)
        for channel, pitch in down:
            over_it = [p for c, p in down if c == channel and p in heard and abs(p - pitch) <= MELODY_REACH]
            assert over_it, f"key {pitch} is down, and neither sounds nor waits under a legato key"
        if not any(played.performer.channels.is_on(channel, 64) for channel in _CHANNELS):
            assert all(heard.count(pitch) <= [p for _, p in down].count(pitch) for pitch in heard)
    assert played.notes_at(now) == []


@given(_PLAYING, _TOUCH)
def test_a_key_sounds_at_once_and_lifting_the_hands_ends_everything(playing, touch):
    played, now = Pianist(**touch), 0
    for wait, message in playing:
        played.send(now := now + wait, message)
        if message[0] & 0xF0 == 0x90 and message[2] and wait > 0.04:
            assert message[1] in played.keys_at(now) + played.keys_at(now, KeyboardNote)
    for event in played.performer.lifting_hands():
        played.cues += [(now, cue) for cue in played.performer.play(now, event)]
    assert played.notes_at(now) == []


_SWITCH = st.tuples(st.sampled_from([0xB0, 0xB1]), st.just(66), st.sampled_from([0, 127]))
_ZONE = st.sampled_from([0, 1, 15]).map(lambda size: [(0xB0, 101, 0), (0xB0, 100, 6), (0xB0, 6, size)])
_GESTURE = st.one_of(_MESSAGE, _STRIKE, _SWITCH).map(lambda message: [message]) | _ZONE


@settings(max_examples=200)
@given(st.lists(st.tuples(st.sampled_from([0, 0.06, 0.4]), _GESTURE), min_size=8, max_size=40), _TOUCH)
def test_no_order_of_sostenuto_and_zones_sticks_a_note(playing, touch):
    played, now = Pianist(**touch), 0
    for wait, messages in playing:
        now += wait
        for message in messages:
            played.send(now, message)
    for event in played.performer.lifting_hands():
        played.cues += [(now, cue) for cue in played.performer.play(now, event)]
    assert played.notes_at(now) == []
