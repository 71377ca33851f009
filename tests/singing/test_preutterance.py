"""A consonant that starts before its key, on a pretend clock."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.singing.cues import Cut, Onset
from patricia.singing.guide import Due
from tests.pianist import Pianist, key, knob, tune

WORDS = "passa sapato fácil, sossego\nsalsa"
T_BURST_MS = 20


class Metronome:
    """A guide who counts the keys, and expects each so long after the last."""

    was_accompaniment, next_key = False, None

    def __init__(self, seconds=0.5, spread=0.03):
        self._seconds, self._spread, self._keys = seconds, spread, -1

    def hear(self, now, key, velocity):
        self._keys, self.next_key = self._keys + 1, Due(now + self._seconds, self._spread)
        return self._keys % 12


def played(*messages, lyric=WORDS, **options):
    pianist = Pianist(*messages, lyric=lyric, foresees=True, **options)
    pianist.wait_until(60)
    return pianist


def early(pianist):
    return [at for at, cue in pianist.cues if isinstance(cue, Onset) and cue.diction.waits]


def lateness(pianist):
    """In milliseconds, from each key that has a syllable to its vowel."""
    return [round(1000 * each.lead) for each in pianist.onsets() if each.diction.restarts and not each.diction.waits]


@pytest.mark.parametrize("gap", [0.1, 0.15, 0.19])
def test_a_release_starts_the_consonant_which_waits_for_its_key(gap):
    pianist = played(tune([60, 62, 64, 62, 60], length=0.5 - gap))
    assert early(pianist)[:4] == pytest.approx([0.5 * i - gap for i in (1, 2, 3, 4)])
    assert max(lateness(pianist)[1:]) <= T_BURST_MS


def test_the_sooner_the_key_the_more_is_left_but_it_is_hurried():
    gaps = (0.01, 0.04, 0.06, 0.12)
    left = [lateness(played(key(0, 0.5 - gap, 60), key(0.5, 0.5, 62)))[1] for gap in gaps]
    (_, unforeseen) = lateness(played(tune([60, 62])))
    assert left == sorted(set(left), reverse=True)
    assert 0.7 * unforeseen <= 10 + left[0] < unforeseen, "any quicker, and it would not be understood"


@pytest.mark.parametrize("gap", [-0.02, 0.0, 0.002, 0.012])
def test_a_legato_player_who_lets_go_after_a_word_is_resting(gap):
    pianist = played(tune([60, 62, 64, 62, 60], length=0.5 - gap), lyric="passa sapato fácil")
    assert not [at for at in early(pianist) if at > 2.1]


def test_a_quick_run_is_no_later_for_its_gaps():
    detached, legato = (lateness(played(tune([60, 62] * 3, step=0.09, length=each))) for each in (0.088, 0.095))
    assert max(detached[2:]) <= max(legato[2:])


def test_the_key_gives_the_pitch_and_takes_the_consonant_over():
    first, consonant, second = played(key(0, 0.4, 60), key(0.5, 0.4, 67)).onsets()[:3]
    assert (consonant.takes_over, consonant.key) == (first.note, 60)
    assert (second.takes_over, second.from_key, second.key) == (consonant.note, 60, 67)


def test_each_note_of_a_chord_has_the_consonant():
    chords = [key(0.5 * i + 0.004 * j, 0.4, pitch + 2 * i) for i in range(2) for j, pitch in enumerate((60, 64, 67))]
    pianist = played(*chords)
    assert [each.key for each in pianist.onsets() if each.diction.waits][:3] == [60, 64, 67]
    assert max(lateness(pianist)[3:]) <= 15
    assert pianist.keys_at(0.7) == [62, 66, 69]


def test_with_no_key_it_is_given_up_and_the_next_key_sings_all_of_it():
    pianist = played(key(0, 0.4, 60), key(2, 0.4, 62))
    assert pianist.keys_at(0.61) == []
    assert (pianist.onsets()[2].joined, pianist.onsets()[2].diction.onset) == (False, ("s",))


@pytest.mark.parametrize(
    "messages",
    [
        tune([60, 62, 64, 62], length=0.1),
        tune([60, 62, 64, 62], step=2, length=2.02)[:-1],
        [*knob(0, 64, 127), *tune([60, 62, 64], length=0.4)],
        [*knob(0, 68, 127), *tune([60, 62, 64], length=0.4)],
        [*key(0, 1, 60)[:1], *knob(0.4, 123, 0)],
    ],
    ids=["staccato", "held keys", "the pedal", "a melisma", "all notes off"],
)
def test_nothing_starts_where_no_key_is_foretold(messages):
    assert early(played(messages)) == []


def test_one_wrong_guess_is_enough_to_learn_that_gaps_are_long():
    assert early(played(tune([60, 62, 64, 62, 60], step=0.7, length=0.3))) == [0.3]


@pytest.mark.parametrize(("lyric", "keys"), [("passa, sal", 2), ("passa\nsal e sol", 2), ("p-a\ns-a\ns-a\n\ns-o", 3)])
def test_nothing_starts_where_the_words_allow_a_pause(lyric, keys):
    pianist = played(key(0, 0.4, 60), tune([62] * (keys - 1), length=0.4, start=0.5), lyric=lyric)
    assert [at for at in early(pianist) if at > 0.5 * (keys - 1)] == []


def test_a_legato_player_who_lets_go_after_a_word_is_taking_a_rest():
    legato = [*key(0, 0.4, 60), *tune([62, 64, 62], start=0.5), *key(2, 0.4, 60)]
    assert early(played(legato)) == [0.4]


def test_with_the_tune_it_starts_under_a_held_key():
    pianist = played(tune([60, 62, 64, 62, 60]), guide=Metronome())
    assert early(pianist)[:4] == pytest.approx([0.385, 0.885, 1.385, 1.885])
    assert max(lateness(pianist)[1:]) <= T_BURST_MS


def test_a_fermata_that_the_tune_lacks_gets_its_vowel_back():
    pianist = played(key(0, 3, 60), guide=Metronome())
    ((back, _),) = pianist.notes_at(0.7)
    assert (back.diction.onset, back.diction.vowel, back.diction.waits) == ((), "a", 0)
    assert pianist.notes_at(2.9)[0][0] is back


def test_an_unsure_tune_leaves_a_held_key_alone():
    assert early(played(key(0, 3, 60)[:1], guide=Metronome(spread=0.2))) == []


def test_a_written_rest_is_silent_until_its_end():
    pianist = played(key(0, 0.3, 60), key(1.5, 0.3, 62), guide=Metronome(1.5))
    assert early(pianist)[0] == pytest.approx(1.44, abs=0.02)
    assert lateness(pianist)[1] <= 15


def test_another_syllable_than_the_one_that_waits_is_sung_whole():
    pianist = Pianist(key(0, 0.4, 60), lyric=WORDS, foresees=True)
    pianist.wait_until(0.45)
    pianist.performer.cursor.index = 5
    pianist.send(0.5, [0x90, 62, 90])
    ((sung, _),) = pianist.notes_at(0.5)
    assert (sung.diction.onset, sung.diction.begun) == (("f",), None)


def test_with_the_tune_an_old_key_that_outlasts_the_new_does_not_pull_the_voice_back():
    pianist = played(key(0, 1.2, 60), key(0.5, 0.3, 72), guide=Metronome(spread=0.2))
    assert (pianist.keys_at(0.6), pianist.keys_at(1.1)) == ([72], [])


_MESSAGE = st.one_of(
    st.tuples(st.sampled_from([0x90, 0x90, 0x91]), st.sampled_from([48, 60, 62, 64]), st.sampled_from([0, 0, 90])),
    st.tuples(st.just(0xB0), st.sampled_from([64, 66, 68, 120, 121, 123]), st.sampled_from([0, 127])),
    st.tuples(st.just(0xE0), st.just(0), st.integers(0, 127)),
)
_PLAYING = st.lists(st.tuples(st.sampled_from([0, 0.02, 0.1, 0.19, 0.4]), _MESSAGE), min_size=6, max_size=40)


@settings(max_examples=300)
@given(_PLAYING, st.booleans(), st.booleans())
def test_no_order_of_keys_and_pedals_leaves_a_consonant_sounding(playing, has_tune, mpe):
    pianist, now = Pianist(lyric=WORDS, foresees=True, guide=Metronome() if has_tune else None, mpe=mpe), 0
    for wait, message in playing:
        pianist.send(now := now + wait, message)
    pianist.wait_until(now := now + 1)
    ended = {}
    for at, cue in pianist.cues:
        ended.setdefault(cue.note if isinstance(cue, Cut) else getattr(cue, "takes_over", None), at)
    for at, cue in pianist.cues:
        if isinstance(cue, Onset) and cue.diction.waits:
            assert ended[cue.note] <= at + 0.3
    assert pianist.keys_at(now) == sorted(press.pitch for press in pianist.performer.sounding())
    for event in pianist.performer.lifting_hands():
        pianist.cues += [(now, cue) for cue in pianist.performer.play(now, event)]
    pianist.wait_until(now + 1)
    assert pianist.notes_at(now + 1) == []
