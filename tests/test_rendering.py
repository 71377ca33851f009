"""The sound itself, rendered by the real scsynth."""

import mido
import numpy as np
import pytest
import soundfile

import patricia
from tests import listening as hear
from tests.making import control, note_messages, write_midi


@pytest.mark.parametrize("key", [40, 52, 60, 69, 77, 88])
def test_a_note_is_in_tune(sung, key):
    audio = sung([(0.5, 2.5, key)], "l-a")
    assert hear.keys_heard(audio, 0.8, 2.8, window=0.06).mean() == pytest.approx(key, abs=0.04)


@pytest.mark.parametrize("syllable", ["s-a", "t-a", "k-o", "f-i", "x-u", "a"])
@pytest.mark.parametrize("joined", [False, True])
def test_the_vowel_lands_on_the_beat(sung, syllable, joined):
    audio = sung([(0.3, 0.7 if joined else 0.2, 60, 20), (1, 0.5, 62)], f"a-s2 {syllable}")
    audio[: round(0.9 * hear.RATE)] *= 0.1  # the soft vowel before swells as it ends
    assert hear.vowel_onset(audio, 1) == pytest.approx(1, abs=0.025)


def test_as_played_starts_the_consonant_with_the_key(sung):
    audio = sung([(1, 0.5, 62)], "s-a", as_played=True)
    assert abs(hear.piece(audio, 0, 0.997)).max() == 0
    assert hear.hiss(audio, 1.01, 1.045) > 5
    assert 1.04 < hear.vowel_onset(audio, 1) < 1.075


@pytest.mark.parametrize(("syllable", "latest"), [("t-a", 0.04), ("k-a", 0.055), ("f-i", 0.075), ("p-r-a", 0.045)])
def test_as_played_the_vowel_follows_its_key_closely(sung, syllable, latest):
    assert 1.01 < hear.vowel_onset(sung([(1, 0.5, 62)], syllable, as_played=True), 1) < 1 + latest


def test_as_played_the_player_chooses_how_long_the_consonants_take(sung):
    notes = [(0.3, 0.7, 60, 20), (1, 0.5, 62)]
    onsets = [hear.vowel_onset(sung(notes, "a-s2 t-a", as_played=True, consonants=ms), 1) for ms in (40, 80, 200)]
    assert onsets == pytest.approx([1.04, 1.08, 1.19], abs=0.02)
    with pytest.raises(patricia.PatriciaError, match="as played"):
        sung(notes, "a a", consonants=60)


def detached(sung, words, second):
    """A pair of keys for each of many gaps, and the time of each pair's second key."""
    gaps = {1 + 1.5 * i: gap for i, gap in enumerate(np.arange(0.04, 0.2, 0.015))}
    notes = [note for at, gap in gaps.items() for note in [(at - 0.5, 0.5 - gap, 60), (at, 0.4, second)]]
    return sung(notes, f"{words} " * len(gaps), as_played=True, style="plain"), list(gaps)


@pytest.mark.parametrize("second", [60, 65])
@pytest.mark.parametrize("words", ["l-a t-a", "p-a-y s-o", "m-a-s2 p-e"])
def test_as_played_the_last_vowel_never_covers_a_detached_keys_consonant(sung, words, second):
    audio, times = detached(sung, words, second)
    voiced = hear.band(audio, 100, 1000)
    for at in times:
        quietest = hear.levels(voiced, at - 0.03, at + 0.12, window=0.02).min()
        assert quietest < hear.level(voiced, at + 0.2, at + 0.35) - 25, at


def test_as_played_a_detached_key_leaves_time_for_the_s_before_it(sung):
    audio, times = detached(sung, "m-a-s2 p-u", 62)
    for at in times:
        assert max(hear.hiss(audio, start, start + 0.03) for start in np.arange(at - 0.08, at + 0.05, 0.005)) > 0, at


def test_as_played_no_gap_between_keys_makes_a_click(sung):
    assert hear.clicks(detached(sung, "o u", 64)[0]) == []


def test_as_played_keeps_a_held_bass_and_a_rolled_chord_whole(sung):
    audio = sung([(0.5, 2, 55), (0.56, 0.5, 69), (1.04, 1, 71)], "u _ u", as_played=True)
    for at, hertz in [(0.7, 196), (0.7, 440), (1.5, 196), (1.5, 493.9)]:
        assert hear.level(hear.band(audio, hertz - 8, hertz + 8), at, at + 0.3) > -40


@pytest.mark.parametrize("first", ["a", "s-a", "p-r-a", "m-a"])
@pytest.mark.parametrize("start", [0, 0.04])
def test_second_0_is_second_0_whatever_the_first_letter(sung, first, start):
    audio = sung([(start, 0.5, 60), (2, 0.5, 64)], f"{first} s-a")
    assert hear.vowel_onset(audio, 2) == pytest.approx(2, abs=0.025)
    assert hear.key_heard(audio, 0.2, 0.4) == pytest.approx(60, abs=0.3)


def test_a_first_consonant_with_no_room_is_timed_as_in_live_play(sung):
    in_a_file, live = (sung([(0, 0.5, 60)], "s-a", style="plain", as_played=played) for played in (False, True))
    assert hear.has_s(in_a_file)
    assert 0.03 < hear.vowel_onset(in_a_file, 0.06) == pytest.approx(hear.vowel_onset(live, 0.06), abs=0.005)


def test_a_note_lasts_its_length_and_a_rest_is_silent(sung):
    audio = sung([(0.5, 1, 60), (2.5, 0.5, 60)], "l-a l-a", style="plain")
    assert hear.level(audio, 1.35, 1.43) == pytest.approx(hear.level(audio, 0.8, 1.2), abs=2)
    assert abs(hear.piece(audio, 1.6, 2.3)).max() == 0


def test_velocity_sets_the_level_of_each_note_alone(sung):
    velocities = [127, 40, 90]
    audio = sung([(0.5 + i, 1, 62, v) for i, v in enumerate(velocities)], "l-a l-a l-a", style="plain")
    heard = np.array([hear.level(audio, 0.7 + i, 1.3 + i) for i in range(3)])
    assert heard - heard[0] == pytest.approx(40 * np.log10(np.array(velocities) / 127), abs=1)


@pytest.mark.parametrize("as_played", [False, True])
@pytest.mark.parametrize("root", [45, 60, 74])
def test_joined_notes_have_no_dip_and_no_click(sung, root, as_played):
    steps = [0, 0, 2, 7, 7, 5, 0, 12, 11, 11, 4, 0]
    starts = 0.5 + np.cumsum([0, *(0.31 + 0.137 * (i % 5) for i in range(len(steps)))])
    notes = [(starts[i], starts[i + 1] - starts[i], root + step) for i, step in enumerate(steps)]
    audio = sung(notes, "o" + " _" * (len(steps) - 1), as_played=as_played, style="plain")
    loudness = hear.levels(audio, 0.6, starts[-1] - 0.1, window=0.0275)
    assert np.median(loudness) - loudness.min() < 2.5
    assert hear.clicks(audio) == []


def test_releases_at_any_point_of_the_loop_are_clean(sung):
    notes = [(0.5 + 0.8 * i, 0.3 + 0.0173 * i, 57) for i in range(14)]
    audio = sung(notes, "u " * 14, as_played=True, style="plain")
    assert hear.clicks(audio) == []
    for start, length, _ in notes:
        around = hear.levels(audio, start + length - 0.03, start + length + 0.025, window=2 / 220)
        assert np.ptp(around) < 1


def test_a_repeated_vowel_starts_again_on_a_new_syllable(sung):
    def dip(words, **options):
        return np.ptp(
            hear.levels(sung([(0.5, 0.5, 64), (1, 0.5, 64)], words, style="plain", **options), 0.8, 1.2, 0.012)
        )

    assert dip("l-a a") > 7 < dip("l-a a", as_played=True)
    assert max(dip("l-a _"), dip("l-a _", as_played=True), dip("l-a o")) < 4


def test_a_melisma_closes_its_syllable_on_the_last_note_only(sung):
    audio = sung([(0.5, 0.5, 60), (1, 0.5, 64), (1.5, 0.5, 67)], "m-a-s2 _ _")
    assert max(hear.hiss(audio, t, t + 0.05) for t in np.arange(0.6, 1.85, 0.05)) < -10
    assert hear.hiss(audio, 2.03, 2.1) > 5
    assert [round(hear.key_heard(audio, t, t + 0.25)) for t in (0.6, 1.1, 1.6)] == [60, 64, 67]


def test_a_diphthong_holds_its_vowel_until_the_end(sung):
    audio = sung([(0.5, 2, 57), (3, 1, 57), (4.5, 1, 57)], "p-a-y a i", style="plain")
    a, i = hear.spectrum(audio, 3.2, 3.8), hear.spectrum(audio, 4.7, 5.3)
    late, closing = hear.spectrum(audio, 2.1, 2.35), hear.spectrum(audio, 2.53, 2.6)
    assert hear.unlikeness(late, a) < 1
    assert hear.unlikeness(closing, i) < hear.unlikeness(closing, a)


@pytest.mark.parametrize("length", [0.06, 0.1])
def test_very_short_notes_keep_their_pitches(sung, length):
    keys = [67, 69, 71, 72, 74, 72, 71, 69] * 2
    audio = sung([(0.5 + i * length, length, key) for i, key in enumerate(keys)], "l-a " * len(keys))
    starts = 0.5 + length * np.arange(len(keys))
    heard = [hear.keys_heard(audio, t + 0.3 * length, t + 0.3 * length + 0.012, window=0.012)[0] for t in starts]
    assert heard == pytest.approx(keys, abs=0.4)
    assert hear.clicks(audio) == []


def test_a_note_of_thirty_seconds_stays_clean_and_alive(sung):
    audio = sung([(0.5, 30, 64)], "l-o")
    keys = hear.keys_heard(audio, 27, 30)
    assert keys.mean() == pytest.approx(64, abs=0.04)
    assert 0.05 < keys.std() < 0.4
    assert 0.2 < hear.levels(audio, 1, 30, 0.05).std() < 1.5
    assert hear.unlikeness(hear.spectrum(audio, 2, 14), hear.spectrum(audio, 17, 29)) < 0.5
    assert hear.clicks(audio) == []


@pytest.mark.parametrize("style", ["solo", "plain"])
def test_vibrato_waits_before_it_grows(sung, style):
    audio = sung([(0.5 + 3 * i, 2.5, 64) for i in range(6)], "a " * 6, style=style)
    early, late = (
        np.mean([hear.keys_heard(audio, t + 3 * i, t + 3 * i + 0.2).std() for i in range(6)]) for t in (0.62, 2)
    )
    assert early < late / 2


def test_a_chord_sings_one_syllable_on_each_key(sung):
    audio = sung([(0.5, 1, 60), (0.51, 1, 67), (2, 0.5, 64)], "u s-a")
    for hertz in (261.6, 392):
        assert hear.level(hear.band(audio, hertz - 15, hertz + 15), 0.8, 1.3) > -35
    assert hear.hiss(audio, 1.9, 1.96) > 5


def test_bend_loudness_and_pan_in_a_file_are_heard(tmp_path):
    moves = [(1440, mido.Message("pitchwheel", pitch=8191)), control(2.5, 11, 64), control(3.5, 10, 0)]
    path = write_midi(tmp_path / "song.mid", [*note_messages([(0.5, 4, 60)]), *moves])
    left, right = patricia.render(patricia.load(path, lyrics="a")).samples.T
    assert hear.key_heard(left, 1.7, 2.4) == pytest.approx(62, abs=0.06)
    assert hear.level(left, 2.7, 3.4) - hear.level(left, 1.7, 2.4) == pytest.approx(-11.9, abs=1)
    assert hear.level(right, 3.8, 4.3) < hear.level(left, 3.8, 4.3) - 40


def test_transposition_and_tempo_leave_each_other_alone(sung):
    audio = sung([(0.5, 1, 60)], "t-a", transpose=-5, tempo=50)
    assert hear.key_heard(audio, 1.2, 2.8) == pytest.approx(55, abs=0.05)
    assert hear.vowel_onset(audio, 1) == pytest.approx(1, abs=0.025)


def test_a_loud_mix_does_not_clip(tmp_path):
    parts = [note_messages([(0.5, 1, key, 127)]) for key in range(48, 72, 2)]
    audio = patricia.render(patricia.load(write_midi(tmp_path / "mix.mid", *parts), lyrics="a"))
    assert 0.8 < abs(audio.samples).max() < 0.95


def test_the_same_song_gives_the_same_samples():
    assert np.array_equal(patricia.render("terezinha").samples, patricia.render("terezinha").samples)


@pytest.mark.parametrize("suffix", [".wav", ".flac", ".ogg", ".MP3"])
def test_each_format_holds_the_note(tmp_path, suffix):
    samples, rate = soundfile.read(patricia.sing("a", "lá4:3").save(tmp_path / f"canção{suffix}"))
    assert hear.key_heard(samples.mean(axis=1), 0.3, 1.3, rate) == pytest.approx(69, abs=0.05)


@pytest.mark.parametrize("name", ["o-cravo", "atirei-o-pau", "terezinha"])
def test_a_bundled_song_is_sung_as_written(name):
    song = patricia.load(name)
    audio = hear.mono(patricia.render(song))
    notes = song.parts[0].notes
    vowels = [(n.start + 0.03, n.start + max(0.075, 0.35 * n.duration)) for n in notes]
    heard = [round(np.median(hear.keys_heard(audio, *span))) for span in vowels]
    assert heard == [note.pitch for note in notes]
    assert song.warnings == ()


def test_accents_are_audible():
    def sung_in(accent, words):
        return hear.mono(patricia.sing(words, "r C4 r:2 C4", accent=accent))

    def hush_over_hiss(audio):
        return hear.level(hear.band(audio, 2000, 4000), 1.02, 1.1) - hear.level(
            hear.band(audio, 6000, 10_000), 1.02, 1.1
        )

    assert hush_over_hiss(sung_in("rio", "paz lá")) > hush_over_hiss(sung_in("sao-paulo", "paz lá")) + 10
    palatal, plain = (hear.band(sung_in(f"ti={ti}", "ti lá"), 2500, 6000) for ti in ("palatal", "plain"))
    assert hear.level(palatal, 0.41, 0.46) > hear.level(plain, 0.41, 0.46) + 6
    throat, tap = (sung_in(f"r={r}", "mar lá") for r in ("throat", "tap"))
    assert hear.level(throat, 1.06, 1.09) > hear.level(tap, 1.06, 1.09) + 10
