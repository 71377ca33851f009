"""Sung phrases, in Patricia's own voices, whose notes are known exactly."""

from functools import cache

import numpy as np
import pytest

from patricia.lyrics.read import parse_lyric
from patricia.midi.events import NoteOn
from patricia.score.formats.typed_notes import typed_score
from patricia.score.reading import song_with
from tests.listening import RATE
from tests.signals import agreement, glide, keys_in, notes_in, steps, sung, theremin, tracked, vibrato


@cache
def cravo():
    return sung("o-cravo", -12, voice="tenor")


def phrase(words, notes, **options):
    return sung(song_with(typed_score(notes, 120), parse_lyric(words)), **options)


def after_singing(sound):
    """The keys in a sound that follows a sung phrase, after a breath."""
    opening, written = phrase("tá tá tá", "C4 D4 C4")
    opening = opening[: round((written[-1][0] + 0.8) * RATE)]
    return [key for time, key in notes_in(np.concatenate([opening, sound])) if time > len(opening) / RATE]


def test_the_measure_counts_wrong_early_late_and_doubled_notes():
    labelled = [(0, 60), (1, 62), (2, 64), (3, 65)]
    heard = [(0.1, 60), (0.2, 60), (1.1, 63), (1.99, 64), (3.31, 65), (4, 67)]
    assert agreement(labelled, heard) == pytest.approx((0.2, 0.1))


@pytest.mark.parametrize(("song", "voice", "transpose"), [("terezinha", "patricia", 0), ("atirei-o-pau", "baixo", -17)])
def test_a_song_is_found_soon(song, voice, transpose):
    sound, written = sung(song, transpose, voice=voice)
    found = agreement(written, notes_in(sound))
    assert found.f_measure > 0.92 and found.delay < 0.095


def in_a_room(sound):
    seconds = np.arange(round(0.4 * RATE)) / RATE
    echo = np.random.default_rng(1).normal(size=len(seconds)) * 1000 ** (-seconds / 0.4)
    size = len(sound) + len(echo)
    return (
        sound
        + 0.2 * np.fft.irfft(np.fft.rfft(sound, size) * np.fft.rfft(echo / np.linalg.norm(echo), size))[: len(sound)]
    )


@pytest.mark.parametrize(
    "spoil",
    [
        lambda sound: sound + np.random.default_rng(1).normal(0, sound.std() / 10, len(sound)),
        lambda sound: sound / 30 + 0.1,
        in_a_room,
    ],
    ids=["hiss", "soft, with an offset", "a room"],
)
def test_a_poor_recording_is_found_too(spoil):
    sound, written = cravo()
    found = agreement(written, notes_in(spoil(sound)))
    assert found.f_measure > 0.9 and found.delay < 0.11


@pytest.mark.parametrize("syllable", ["tá", "sá", "bá", "má", "ná", "vá"])
def test_each_syllable_on_one_key_is_a_note(syllable):
    sound, written = phrase("pá pá " + f"{syllable} " * 6, "C4 D4 " + "E4 " * 6)
    assert keys_in(sound) == [key for _, key in written]


def test_voiced_consonants_alone_show_that_it_is_sung():
    sound, written = phrase("má " * 8, "C4 C4 D4 D4 E4 E4 E4 E4")
    assert keys_in(sound) == [key for _, key in written]


def test_a_singer_between_the_keys_gives_one_note_for_each_syllable():
    sound, written = cravo()
    assert len(keys_in(sound, round(RATE * 2 ** (0.5 / 12)))) == pytest.approx(len(written), abs=3)


@pytest.mark.parametrize("centre", [64, 64.3])
def test_a_vibrato_that_grows_wide_is_one_note(centre):
    swing = np.minimum(3 * np.arange(2 * RATE) / RATE, 1.4)
    assert after_singing(theremin(vibrato(steps([centre], 2), swing))) == [64]


def test_a_scoop_is_no_note_of_its_own():
    assert after_singing(theremin(glide((0, 61), (0.12, 64), (0.6, 64)))) == [64]


def test_a_slur_is_a_note():
    assert after_singing(theremin(glide((0, 64), (0.4, 64), (0.48, 65), (0.9, 65), (1, 60), (1.4, 60)))) == [64, 65, 60]


def test_a_breath_on_the_microphone_does_not_hide_the_next_note():
    pop = np.convolve(np.random.default_rng(1).normal(size=RATE // 20), np.hanning(60), "same")
    assert after_singing(np.concatenate([0.3 * pop / pop.std(), theremin(steps([64], 0.3), level=0.02)])) == [64]


def test_blocks_change_nothing_and_the_future_changes_nothing():
    sound = cravo()[0][: 6 * RATE]
    whole = tracked(sound)
    assert [found[:2] for found in tracked(sound, block=331)] == [found[:2] for found in whole]
    early = [found for found in whole if found.time < 4]
    assert tracked(sound[: round(4.01 * RATE)])[: len(early)] == early


def test_a_syllables_lateness_leads_back_to_its_vowel():
    sound, written = cravo()
    began = np.array([time - lateness for time, event, lateness in tracked(sound) if isinstance(event, NoteOn)])
    assert np.median([np.abs(began - start).min() for start, _ in written]) < 0.02


def test_a_theremin_with_a_singers_vibrato_is_not_waited_for():
    """Its volume hand fades each pair of notes in, so their pitch wavers as they start."""
    fade = np.minimum(np.arange(RATE) / (0.08 * RATE), 1) * (np.arange(RATE) < 0.8 * RATE)
    keys = [60, 62, 65, 63, 67, 69, 72, 70]
    hertz = glide(*((place / 2 + within, key) for place, key in enumerate(keys) for within in (0.04, 0.5)))
    notes = notes_in(theremin(vibrato(hertz, 0.3)) * np.tile(fade, 4))
    assert [key for _, key in notes] == keys
    assert max(time % 0.5 for time, _ in notes[1::2]) < 0.08
