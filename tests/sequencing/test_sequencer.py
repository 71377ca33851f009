"""Tracks on a pretend clock."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import patricia
from patricia.errors import InputError
from patricia.lyrics.read import parse_lyric
from patricia.playback.choir import Choir
from patricia.score.expression import Expression
from patricia.score.perform import perform
from patricia.sequencing.items import score_of_items
from patricia.sequencing.track import Track
from patricia.singing.cues import Breath, Change, KeyboardNote, Onset
from patricia.singing.cursor import Cursor
from tests.conductor import VOICE, Conductor, play, set_tempo
from tests.making import note_messages, write_midi


def test_a_loop_keeps_its_closing_rest():
    assert Conductor({0: play("C4 D4 r", True)}, 3.1).notes == [(0.5, 60), (1, 62), (2, 60), (2.5, 62)]


def test_a_loop_is_legato_across_its_end_and_its_words_go_on():
    vowels = Conductor({0: play("C4 D4", True, words="l-a _ m-i")}, 2.6).vowels
    assert [(each.syllable, each.is_joined) for each in vowels] == [
        ("la", False),
        *((syllable, True) for syllable in ("a", "mi", "la", "a")),
    ]


@pytest.mark.parametrize(("asked", "starts"), [(0.6, 2.5), (1.9, 2.5), (2.1, 4.5), (4.05, 6.5), (4.4, 6.5)])
def test_a_new_piece_takes_over_at_the_next_bar_line_that_it_can_make(asked, starts):
    sung = Conductor({0: play("C4:2 D4:2 E4:2 F4:2", True), asked: play("A4")}, 9)
    assert sung.notes == [*[(0.5 + i, [60, 62, 64, 65][i % 4]) for i in range(int(starts))], (starts, 69)]
    assert not sung.is_playing


def test_of_two_pieces_asked_for_in_one_bar_the_later_is_sung():
    assert Conductor({0: play("C4:4", True), 0.8: play("A4"), 0.9: play("B4")}, 5).notes == [(0.5, 60), (2.5, 71)]


@pytest.mark.parametrize("asked", [0.6, 2.1, 3.9, 4.05, 4.3])
def test_new_words_come_at_a_bar_line_and_the_loop_goes_on(asked):
    def reword(conductor):
        (line,) = conductor.sequencer.tracks[0].lines
        line.words.change(conductor.sequencer.next_bar(conductor.now, "main"), Cursor(parse_lyric("m-i")))
        line.replan()

    sung = Conductor({0: play("C4:4 E4:4", True), asked: reword}, 11)
    assert sung.notes == [(0.5 + 2 * i, [60, 64][i % 2]) for i in range(6)]
    assert [each.syllable for each in sung.vowels] == [
        "mi" if each.time > asked + 0.5 else "la" for each in sung.vowels
    ]


def test_a_song_with_a_pickup_loops_in_whole_bars():
    song = patricia.load("o-cravo")
    assert Track("main", [], song).length / float(song.bars[1].beats) == pytest.approx(16)


@pytest.mark.parametrize("name", ["o-cravo", "hino-da-manha"])
def test_a_song_is_sung_as_in_a_file(name):
    def summary(cues, delay):
        onsets = sorted(
            (round(time + cue.lead + delay, 2), cue.key, cue.diction.vowel, cue.diction.before)
            for time, cue in cues
            if isinstance(cue, Onset)
        )
        breaths = sum(isinstance(cue, Breath) and 1 < time + delay < 19 for time, cue in cues)
        return [each for each in onsets if each[0] < 19.9], breaths

    song = patricia.load(name)
    (ours, breaths), (rendered, rendered_breaths) = (
        summary(Conductor({0: play(song)}, 21).cues, 0),
        summary(list(Choir(song.parts).cues(delay=0.5)), 0),
    )
    assert [each[1:] for each in ours] == [each[1:] for each in rendered]
    assert [each[0] for each in ours] == pytest.approx([each[0] for each in rendered], abs=0.011)
    assert breaths == rendered_breaths > 0


def test_three_tracks_keep_the_beat_through_a_change_of_tempo_and_of_one_track():
    actions = {
        0: play([48], True, "low", "s-a"),
        0.1: play([(60, 0.5)], True, "middle", "p-r-a"),
        0.3: play([72], True, "high", "a"),
        2.2: set_tempo(80),
        3.3: play([74], True, "high", "t-u"),
    }
    sung, beats = Conductor(actions, 8.5), [0.5, 1, 1.5, 2, *(2.5 + 0.75 * i for i in range(9))]
    assert sung.times_of(48) == sung.times_of(72, 74) == sung.times_of(60)[::2] == beats
    assert sung.times_of(74) == beats[8:] and not sung.notices


@pytest.mark.parametrize("asked", [1.01, 1.2, 1.33, 1.45, 1.49])
@pytest.mark.parametrize("tempo", [40, 240])
def test_a_new_tempo_starts_on_one_of_the_next_two_beats_and_loses_no_note(asked, tempo):
    sung = Conductor({0: play([(key, 0.5) for key in range(60, 72)], words="s-a"), asked: set_tempo(tempo)}, 9)
    assert [key for _, key in sung.notes] == list(range(60, 72))
    ways = ([0.5 + min(i, at) / 4 + max(0, i - at) * 30 / tempo for i in range(12)] for at in (4, 6))
    assert sung.times_of(*range(60, 72)) in [pytest.approx(way, abs=0.002) for way in ways]


def test_whose_tempo_a_piece_takes():
    def tempo_after(*actions):
        return Conductor(dict(enumerate(actions)), len(actions)).sequencer.clock.tempo

    song = patricia.load("terezinha")
    assert tempo_after(play(song)) == song.score.opening_tempo.tempo != 120
    assert tempo_after(play(song, tempo=240)) == tempo_after(set_tempo(240), play(song)) == 240
    assert tempo_after(play("C4", True, tempo=90), play("D4")) == 120
    assert tempo_after(play("C4", True, "a", tempo=90), play("D4", track="a"), play(song)) == 90


def test_tracks_keep_to_a_songs_bars_and_its_pickup_comes_before_theirs():
    song = patricia.load("o-cravo")
    bar, first = song.bars[1].end - song.bars[1].start, song.bars[1].start
    (joined,) = Conductor({0: play(song), 2: play([40], track="bass")}, 6).times_of(40)
    assert (joined - 0.5 - first) / bar == pytest.approx(round((joined - 0.5 - first) / bar), abs=0.01)
    sung = Conductor({0: play([(40, 4)], True, "bass"), 0.6: play(song)}, 4)
    assert [time for time, key in sung.notes if key > 40][:2] == [2, 2.5]


def test_a_waltz_changes_every_three_beats():
    assert Conductor({0: play("C4:3 D4:3", True, "a"), 0.6: play([40], track="b")}, 4).times_of(40) == [2]


def test_a_track_with_more_notes_than_can_be_sung_holds_up_no_other():
    sung = Conductor({0: play([(72, 1 / 64)], True, "a", tempo=1000), 0.01: play([(48, 8)], True, "b")}, 1.2)
    assert sung.times_of(48)[:2] == [0.5, 0.98]


def test_stopping_a_track_leaves_the_others():
    stop = {1.1: lambda conductor: conductor.sequencer.stop("a")}
    sung = Conductor({0: play([60], True, "a"), 0.01: play([64], True, "b"), **stop}, 2.6)
    assert (sung.times_of(60), sung.times_of(64)) == ([0.5, 1], [0.5, 1, 1.5, 2, 2.5])


def test_after_a_stall_it_goes_on_in_its_place_and_says_so():
    sung = Conductor({0: play([60, 62, 64], True, words="l-a m-e n-i")}, 5.1, stalled=(1.05, 3.9))
    assert [vowel[:3] for vowel in sung.vowels[2:]] == [(4, 62, "me"), (4.5, 64, "ni"), (5, 60, "la")]
    assert len(sung.notices) == 1 and "fell behind" in sung.notices[0]


def test_controllers_reach_a_held_note_and_the_keyboard(tmp_path):
    def turn_down(conductor):
        conductor.controllers = Expression(loudness=0.25)

    song = patricia.load(write_midi(tmp_path / "a.mid", note_messages([(0, 2, 60), (2, 1, 62)])), lyrics="l-a l-a")
    song = perform(song.score.with_parts([*song.score.parts, replace(song.score.parts[0], voice="keyboard")]))
    cues = Conductor({0: play(song), 1: turn_down}, 4).cues
    assert [(time, cue.expression.loudness) for time, cue in cues if isinstance(cue, Change)] == [
        (pytest.approx(1, abs=0.01), 0.25)
    ]
    assert [cue.expression.loudness for _, cue in cues if isinstance(cue, Onset)] == [1, 0.25]
    loud, soft = (cue.gain for _, cue in cues if isinstance(cue, KeyboardNote))
    assert soft == loud / 4


def test_calls_land_on_their_times_and_join_or_make_chords():
    def call(time, key, words, seconds=0.5):
        syllables = parse_lyric(words).syllables
        return time - 0.2, lambda conductor: conductor.sequencer.calls.add(time, syllables, key, seconds, 100, VOICE)

    sung = Conductor([call(1, 60, "s-a"), call(1.5, 62, "m-e"), call(1.5, 67, "t-u"), call(3, 64, "k-a z-a", 1)], 6)
    assert sung.vowels == [
        (1, 60, "sa", False),
        (1.5, 62, "me", True),
        (1.5, 67, "tu", False),
        (3, 64, "ka", False),
        (3.5, 64, "za", True),
    ]
    assert not sung.is_playing


def test_the_forms_of_a_note():
    tune = score_of_items(
        [np.int64(60), "D4", None, np.array([64.5, 2]), [None, 0.5], ([60, 67], 1, 50), {62, 65}, (60, 1, 0)]
    )
    notes = [(note.beat, note.end - note.beat, note.pitch, note.velocity) for note in tune.parts[0].notes]
    assert notes[:3] == [(0, 1, 60, 100), (1, 1, 62, 100), (3, 2, 64.5, 100)] and tune.bars[-1].end_beat == 8.5
    assert notes[3:] == [(5.5, 1, 60, 50), (5.5, 1, 67, 50), (6.5, 1, 62, 100), (6.5, 1, 65, 100)]


@pytest.mark.parametrize(
    "wrong", [128, "H4", True, (), (60, 0), (60, "2"), (60, 1, 200), (1, 2, 3, 4), float("nan"), {}]
)
def test_a_wrong_note_is_named_with_its_place(wrong):
    with pytest.raises(InputError, match=r"^Note 2, .*\. Give"):
        score_of_items([60, wrong])


ITEMS = st.tuples(st.none() | st.integers(50, 70) | st.just((60, 64)), st.sampled_from([1 / 16, 0.25, 1, 3]))
ACTS = st.builds(play, st.lists(ITEMS, min_size=1, max_size=4), st.booleans(), st.sampled_from(["a", "b", "main"]))
ACTS |= st.builds(set_tempo, st.sampled_from([10, 90, 400])) | st.just(lambda conductor: conductor.sequencer.stop("a"))


@settings(max_examples=30)
@given(st.lists(st.tuples(st.floats(0, 3), ACTS), max_size=8))
def test_no_order_of_changes_leaves_a_note_behind(actions):
    assert Conductor(actions, 4).notices == []


def test_a_song_keeps_its_beats_and_the_other_tracks_wait_at_its_fermatas():
    hymn = patricia.load("hino-da-manha", part="Soprano")
    assert Track("main", [], hymn).length == 96
    speed = 4 * hymn.score.opening_tempo.tempo
    sung = Conductor([(0, play(hymn, tempo=speed)), (0, play([30], True, "pulse"))], 0.5 + hymn.duration / 4 + 3)
    pulses = np.array(sung.times_of(30))
    assert pulses[:95] == pytest.approx([0.5 + hymn.clock.time_of(beat) / 4 for beat in range(1, 96)], abs=0.002)
    assert np.diff(pulses[95:]) == pytest.approx(60 / speed, abs=0.002)
