"""Channels, MPE, and what the player is told."""

from types import SimpleNamespace

import pytest

from patricia.errors import PatriciaError
from patricia.midi.events import Control, Move, Playback, Program, RepeatLine, SongPosition
from patricia.midi.messages import Interpreter
from patricia.midi.system import system_events
from patricia.singing.cues import KeyboardNote, Onset
from patricia.singing.touch import touch_of
from tests.pianist import Pianist, key, knob, tune


def rpn(at, number, value, channel=0):
    return [*knob(at, 101, 0, channel), *knob(at, 100, number, channel), *knob(at, 6, value, channel)]


def wheel(at, share, channel):
    return [(at, [0xE0 + channel, 0, 64 + round(64 * share)])]


def bends_at(played, time):
    return {cue.key: round(expression.bend, 1) for cue, expression in played.notes_at(time)}


def test_drum_pads_are_ignored_and_the_player_is_told_once():
    played = Pianist(key(0, 2, 60), tune([38, 38, 60], start=0.3, channel=9), knob(0.4, 7, 0, 9))
    assert (played.syllables, played.keys_at(1.5), len(played.notices)) == (1, [60], 1)
    assert "Channel 10" in played.notices[0]
    assert Pianist(key(0, 1, 60, channel=9), sings_drums=True).keys_at(0.5) == [60]


@pytest.mark.parametrize(("set_up", "touch"), [([], {"mpe": True}), (rpn(0, 6, 15), {})])
def test_mpe_has_one_voice_a_bend_and_pressure_for_each_note_and_the_masters_pedal(set_up, touch):
    keys = [key(0.1, 1, 60, channel=1), key(0.5, 0.6, 64, channel=9)]
    moves = [wheel(0.6, 0.25, 1), [(0.6, [0xD9, 127])], wheel(0.8, -0.5, 0), knob(1, 64, 127), knob(2, 64, 0)]
    played = Pianist(set_up, *keys, *moves, **touch)
    assert {onset.voice.settings.name for onset in played.onsets()} == {"patricia"}
    assert (bends_at(played, 0.7), bends_at(played, 0.9)) == ({60: 12, 64: 0}, {60: 11, 64: -1})
    assert [expression.vibrato for _, expression in played.notes_at(0.9)] == [0, 1]
    assert (played.keys_at(1.5), played.keys_at(2.1)) == ([60, 64], [])


def test_mpe_notes_on_different_channels_join_their_words():
    first, second = Pianist(key(0, 0.5, 60, channel=1), key(0.51, 1, 62, channel=2), mpe=True).onsets()
    assert second.takes_over == first.note


def test_a_members_bend_range_is_every_members():
    assert bends_at(Pianist(rpn(0, 0, 24, 3), wheel(0, 0.5, 1), key(0.1, 1, 60, channel=1), mpe=True), 0.5) == {60: 12}


def test_zones_give_way_to_each_other_and_end():
    channels = Pianist(rpn(0, 6, 15), rpn(1, 6, 4, channel=15)).performer.channels
    assert [channels.zone_of(channel) for channel in range(16)] == [0] * 11 + [15] * 5
    ended = Pianist(rpn(0, 6, 0), wheel(0.1, 0.5, 1), key(0.2, 1, 60, channel=1), mpe=True)
    assert (bends_at(ended, 0.5), ended.onsets()[0].voice.settings.name) == ({60: 1}, "contralto")


@pytest.mark.parametrize("number", [2, 7, 11])
def test_a_controller_that_mutes_the_voice_is_named(number):
    played = Pianist(knob(0, number, 60), knob(1, number, 3), knob(2, number, 0))
    assert [notice.split(" has ")[0] for notice in played.notices] == [f"CC {number}"]
    assert played.performer.channels.muted_by(0) == number
    played.send(3, [0xB0, number, 90])
    assert played.performer.channels.muted_by(0) is None


def leads(lyric="s-a", step=1.0, velocity=90, gap=0.0, **touch):
    played = Pianist(tune([60, 62, 64, 65], step, step - gap, velocity=velocity), lyric=lyric, **touch)
    return [onset.lead for onset in played.onsets()]


def test_consonants_shorten_as_the_playing_quickens_and_under_a_hard_key():
    assert leads(step=0.08)[-1] <= 0.035
    for hard, usual, soft in zip(*(leads("d-a", velocity=velocity) for velocity in (120, 90, 40)), strict=True):
        assert hard < usual < soft


def test_a_consonant_is_quicker_after_silence_than_between_vowels():
    first, joined, *_ = leads()
    assert first <= 0.07 < joined


@pytest.mark.parametrize("lyric", ["s-a", "t-r-am-y-s2", "a-r2-s2 p-l-i", "t-x-y-a-w-s2"])
@pytest.mark.parametrize("most", [20, 33, 45, 60, 120, 150])
def test_no_vowel_comes_later_than_the_player_allows(lyric, most):
    for gap in (0, 0.12):
        assert max(leads(lyric, velocity=30, gap=gap, consonants=most)) <= most / 1000 + 1e-9


def test_a_detached_key_waits_only_as_long_as_the_last_syllable_sounds():
    first, *_ = leads("t-a")
    close, further, apart = (leads("t-a", gap=gap)[1] for gap in (0.1, 0.14, 0.2))
    assert close > further > apart == first


def test_the_keys_of_a_detached_chord_wait_together():
    played = Pianist(key(0, 0.5, 60), key(0, 0.5, 67), key(0.62, 0.5, 60), key(0.63, 0.5, 67), lyric="t-a")
    first, _, low, high = played.onsets()
    assert 0.62 + low.lead == pytest.approx(0.63 + high.lead)
    assert low.lead > first.lead + 0.03


def test_more_time_gives_longer_consonants():
    assert leads(consonants=40)[1] < leads()[1] < leads(consonants=150)[1]


@pytest.mark.parametrize(("given", "split"), [("C4", 60), ("fá#3", 54), ("48", 48), (55, 55)])
def test_the_split_is_a_name_or_a_number(given, split):
    assert touch_of(split=given).split == split


@pytest.mark.parametrize(
    "given",
    [{"split": "H4"}, {"split": 128}, {"split": ""}, *({"consonants": c} for c in (0, 1e9, float("nan"), "60"))],
)
def test_a_bad_touch_is_refused(given):
    with pytest.raises(PatriciaError, match=next(iter(given))):
        touch_of(**given)


def test_controllers_move_the_lyric_and_three_numbers_leave_the_other_three():
    usual, own = Interpreter(), Interpreter([20, 21, 105])
    heard = [usual.event_of([0xB0, number, 127]) for number in (105, 106, 107)]
    assert heard == [Move.SYLLABLE_BACK, Move.SYLLABLE_FORWARD, RepeatLine(True)]
    assert (system_events([0xFA]), usual.event_of([0xC9, 3])) == ([SongPosition(0), Playback.CONTINUE], Program(3, 9))
    heard = [own.event_of([0xB0, number, 127]) for number in (102, 105, 106)]
    assert heard == [Control(0xB0, (102, 127)), Move.RESTART, Move.SYLLABLE_FORWARD]


@pytest.mark.parametrize(("has_two_hands", "kind"), [(True, KeyboardNote), (False, Onset)])
def test_only_hands_can_play_an_accompaniment(has_two_hands, kind):
    guide = SimpleNamespace(hear=lambda now, key, velocity: None, was_accompaniment=True, next_key=None)
    pianist = Pianist(guide=guide)
    pianist.performer.has_two_hands = has_two_hands
    pianist.send(0, [0x90, 48, 90])
    assert pianist.keys_at(0, kind) == [48]
