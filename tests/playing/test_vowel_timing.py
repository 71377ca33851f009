"""Where vowels are heard, against their keys: under the hands, with the tune, and from a DAW."""

import numpy as np
import pytest

import patricia
from tests import listening as hear
from tests.making import note_messages, run, write_midi
from tests.pianist import key, knob, tune
from tests.virtual_studio import perform

WORDS = "sapato fácil sofá"
PITCHES = [60, 62, 64, 62, 72, 60, 60]
STARTS = [0.5 * i for i in range(1, len(PITCHES) + 1)]


@pytest.fixture
def words(tmp_path):
    (tmp_path / "words.txt").write_text(WORDS, "utf-8")
    return tmp_path / "words.txt"


@pytest.fixture
def song(tmp_path):
    return write_midi(
        tmp_path / "tune.mid", note_messages([(at, 0.5, p) for at, p in zip(STARTS, PITCHES, strict=True)])
    )


def off_the_keys(sound, delay=0.0):
    """In milliseconds."""
    return np.array([1000 * (hear.vowel_in_a_line(sound, at + delay) - at - delay) for at in STARTS])


@pytest.mark.parametrize("options", [[], ["--style", "plain"], ["--voice", "baixo"], ["--singers", "3"]])
def test_detached_keys_have_their_vowels_on_time(words, options):
    live = perform(["--lyrics", words, *options], *tune(PITCHES, length=0.39, start=0.5))
    assert abs(off_the_keys(live.left)[1:]).max() < 30


def test_with_the_tune_legato_keys_have_too(words, song):
    keys = [*tune(PITCHES[:-1], length=0.52, start=0.5)[:-1], (3.47, [0x80, 60, 0]), *key(3.5, 0.5, 60)]
    followed = perform(["--song", song, "--lyrics", words, "--follow"], *keys)
    counted = perform(["--lyrics", words], *keys)
    assert abs(off_the_keys(followed.left)[3:]).max() < 25
    assert off_the_keys(counted.left)[3:-1].min() > 80


@pytest.mark.parametrize("word", ["passa", "rima", "casa"])
def test_a_waiting_consonant_is_steady_and_one_that_is_given_up_is_gone(words, word):
    words.write_text(word, "utf-8")
    sound = perform(["--lyrics", words], *key(0.2, 0.4, 60), then=1).left
    assert hear.level(sound, 0.66, 0.71) > hear.level(sound, 0.4, 0.5) - 22
    assert hear.level(sound, 0.78, 0.8) < hear.level(sound, 0.66, 0.71) - 15
    assert hear.is_silent(hear.piece(sound, 0.84, 1.5))


@pytest.mark.parametrize("stop", [[0xFC], [0xFF], [0xB0, 123, 0]])
def test_stopping_starts_no_consonant(words, stop):
    words.write_text("passa", "utf-8")
    sound = perform(["--lyrics", words], (0.2, [0x90, 60, 90]), (0.7, stop)).left
    assert not hear.has_s(hear.piece(sound, 0.7, 1.1))


def test_a_bend_does_not_turn_a_waiting_consonant_into_a_vowel(words):
    words.write_text("passa", "utf-8")
    sound = perform(["--lyrics", words], *key(0.2, 0.4, 60), (0.62, [0xE0, 127, 127])).left
    voiced = hear.band(sound, 100, 1000)
    assert hear.level(voiced, 0.67, 1) < hear.level(voiced, 0.4, 0.5) - 30


@pytest.mark.parametrize("length", [0.41, 0.48, 0.5])
def test_as_played_and_a_take_have_the_timing_of_live_play(words, tmp_path, length):
    live = perform(["--lyrics", words, "--record", tmp_path / "take.mid"], *tune(PITCHES, length=length, start=0.5))
    notes = [(at, length, pitch, 90) for at, pitch in zip(STARTS, PITCHES, strict=True)]
    song = patricia.load(write_midi(tmp_path / "tune.mid", note_messages(notes)), lyrics=WORDS)
    for source in (song, tmp_path / "take.mid"):
        again = patricia.render(source, as_played=True).samples[:, 0]
        assert off_the_keys(again) == pytest.approx(off_the_keys(live.left), abs=6)


@pytest.mark.parametrize("options", [["--follow"], ["--lookahead", 200]])
def test_so_has_a_take_that_was_followed_or_delayed(words, song, tmp_path, options):
    keys = tune(PITCHES, length=0.499, start=0.5)
    live = perform(["--song", song, "--lyrics", words, "--record", tmp_path / "take.mid", *options], *keys, then=1)
    again, delay = patricia.render(tmp_path / "take.mid", as_played=True).samples[:, 0], 0.2 * (len(options) - 1)
    assert off_the_keys(again, delay) == pytest.approx(off_the_keys(live.left, delay), abs=12)


@pytest.mark.parametrize("ms", [80, 200, 1000])
@pytest.mark.parametrize("length", [0.3, 0.499, 0.501])
def test_with_a_lookahead_every_vowel_is_just_so_late(words, ms, length):
    keys = [*tune(PITCHES[:-1], length=length, start=0.5)[:-1], (3.49, [0x80, 60, 0]), *key(3.5, 0.4, 60)]
    live = perform(["--lyrics", words, "--lookahead", ms], *keys, then=1.5)
    assert abs(off_the_keys(live.left, ms / 1000)).max() < 15
    assert [round(hear.key_heard(live.left, at + ms / 1000 + 0.1, at + ms / 1000 + 0.2)) for at in STARTS] == PITCHES


def test_with_a_long_one_the_notes_end_and_breathe_as_in_a_file(words, song):
    live = perform(
        ["--lyrics", words, "--lookahead", 2000], *tune(PITCHES, length=0.499, start=0.5, velocity=100), then=3
    )
    heard, rendered = live.left[2 * hear.RATE :], patricia.render(patricia.load(song, lyrics=WORDS)).samples[:, 0]
    one, other = (np.maximum(hear.levels(each, 0.5, 4.1, window=0.05), -50) for each in (heard, rendered))
    assert abs(one - other).mean() < 2
    assert not hear.is_silent(hear.piece(heard, 0.1, 0.3) * 10)


def test_a_lookahead_delays_the_piano_and_the_controllers_too(words):
    keys = [*key(0.2, 0.3, 40), *key(1.5, 1.5, 60), *knob(2.2, 7, 0)]
    sound = perform(["--lyrics", words, "--lookahead", 300, "--split", "C3"], *keys).left
    assert np.argmax(abs(sound) > 1e-3) / hear.RATE == pytest.approx(0.5, abs=0.004)
    assert hear.level(sound, 2.4, 2.49) > hear.level(sound, 2.6, 2.7) + 40


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--lookahead", "0.2"], "from 50 to 2000 milliseconds, not 0.2"),
        (["--lookahead", "nan"], "from 50 to 2000 milliseconds"),
        (["--lookahead", "200", "--consonants", "60"], "Leave out the consonants' time"),
    ],
)
def test_a_lookahead_that_cannot_be_is_refused(options, said):
    done = run("live", *options)
    assert done.returncode == 1
    assert said in done.stderr
