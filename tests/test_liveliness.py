"""What makes the voice a person's: gestures, the shape of a line, breaths and effort. All from rendered sound."""

from itertools import combinations

import numpy as np
import pytest
from scipy import signal

import patricia
from tests import listening as hear
from tests.making import control

SECTIONS = {"patricia": 62, "soprano": 69, "contralto": 60, "tenor": 55, "baixo": 47}
PLAIN = {"style": "plain"}


def row(keys, length=0.6, start=0.5):
    return [(start + i * length, length, key) for i, key in enumerate(keys)]


def balance(audio, start, end, low=1500, high=5000):
    return hear.level(hear.band(audio, low, high), start, end) - hear.level(hear.band(audio, 0, 1500), start, end)


def timbre_track(audio, start, end, window=0.05):
    return hear.levels(hear.band(audio, 2300, 4500), start, end, window) - hear.levels(audio, start, end, window)


def clarity(audio, start, end, key):
    """Decibels by which the harmonics from 1 to 3 kHz stand over the noise between them."""
    hertz, _, power = signal.spectrogram(hear.piece(audio, start, end), hear.RATE, "blackmanharris", 2048, nfft=8192)
    number = hertz / (440 * 2 ** ((key - 69) / 12))
    inside, off = (hertz > 1000) & (hertz < 3000), abs(number - number.round())
    return 10 * np.log10(power[inside & (off < 0.2)].mean() / power[inside & (off > 0.4)].mean())


@pytest.mark.parametrize("as_played", [False, True])
@pytest.mark.parametrize("voice", SECTIONS)
def test_a_held_note_moves_in_pitch_level_and_timbre(sung, voice, as_played):
    audio = sung([(0.5, 8, SECTIONS[voice])], "l-e", voice=voice, as_played=as_played)
    keys = hear.keys_heard(audio, 1.2, 7.5)
    assert keys.mean() == pytest.approx(SECTIONS[voice], abs=0.03)
    assert 0.15 < keys.std() < 0.45
    assert 0.5 < hear.levels(audio, 1.2, 7.5, 0.05).std() < 1.8
    assert 1.0 < timbre_track(audio, 1.2, 7.5).std() < 3.5


def test_a_chorister_is_steadier_than_a_soloist_and_plain_is_even(sung):
    solo, choir, plain = (sung([(0.5, 12, 62)], "l-e", style=style) for style in ("solo", "choir", "plain"))
    assert hear.keys_heard(choir, 1.2, 11.5).std() < 0.7 * hear.keys_heard(solo, 1.2, 11.5).std()
    assert timbre_track(plain, 1.2, 11.5).std() < 0.3
    assert hear.levels(plain, 1.2, 11.5, 0.05).std() < 0.6


@pytest.mark.parametrize("as_played", [False, True])
def test_no_two_notes_are_alike(sung, as_played):
    audio = sung([(0.5 + 2 * i, 1.7, 62) for i in range(6)], "l-e " * 6, as_played=as_played)
    tracks = [timbre_track(audio, 0.75 + 2 * i, 1.7 + 2 * i)[:30] for i in range(6)]
    assert max(np.corrcoef(a, b)[0, 1] for a, b in combinations(tracks, 2)) < 0.85


def likeness_by_lag(track):
    track = track - track.mean()
    return np.array([np.corrcoef(track[lag:], track[:-lag])[0, 1] for lag in range(10, len(track) * 3 // 4)])


def test_a_note_of_thirty_seconds_never_repeats(sung):
    audio = sung([(0.5, 30, 64)], "l-e")
    assert likeness_by_lag(timbre_track(audio, 1, 29.5)).max() < 0.5


def test_even_a_plain_notes_breath_does_not_repeat(sung):
    hiss = hear.band(sung([(0.5, 5, 57)], "l-a", [control(0, 71, 127)], **PLAIN), 7000, 10_000)
    assert likeness_by_lag(hear.levels(hiss, 1, 5, window=2 / 220)).max() < 0.35


def test_the_gestures_and_the_vibrato_go_on_through_joins(sung):
    audio = sung(row([62] * 8, 1.0), "e" + " _" * 7)
    keys, timbre = hear.keys_heard(audio, 1, 8), timbre_track(audio, 1, 8, 0.02)
    assert abs(np.diff(keys)).max() < 0.45 and abs(np.diff(timbre)).max() < 5
    assert abs(np.diff(hear.levels(audio, 1, 8, 0.02))).max() < 1.5 and hear.clicks(audio) == []
    assert np.mean([hear.keys_heard(audio, t - 0.05, t + 0.2).std() for t in np.arange(1.5, 8)]) > 0.15


def mean_contour(audio, beats, start, end):
    return np.mean([hear.keys_heard(audio, t + start, t + end, window=0.02)[:8].mean() for t in beats])


def test_a_leap_is_prepared_and_overshot_and_a_phrase_is_scooped_into(sung):
    notes = [note for i in range(16) for note in row([60, 67], 0.7, 0.5 + 2 * i)]
    starts = 0.5 + 2 * np.arange(16)
    lively, plain = (sung(notes, "a _ " * 16, style=style) for style in ("solo", "plain"))
    heard = [
        [mean_contour(audio, starts, *span) for span in [(0.01, 0.04), (0.6, 0.645), (0.73, 0.78)]]
        for audio in (lively, plain)
    ]
    scoop, preparation, overshoot = np.subtract(heard[0], [60, 60, 67])
    assert -0.9 < scoop < -0.3 and -0.4 < preparation < -0.08 and 0.15 < overshoot < 0.5
    assert heard[1] == pytest.approx([60, 60, 67], abs=0.1)


def test_stressed_syllables_and_high_notes_are_louder():
    def levels(words, notes):
        audio = hear.mono(patricia.sing(words, f"r {notes}"))
        return np.array([hear.level(audio, 0.6 + i / 2, 0.85 + i / 2) for i in range(23)])

    stressed_first, stressed_second = (levels(word * 12, "D4 " * 24) for word in ("bata ", "batá "))
    assert stressed_first[::2].mean() - stressed_first[1::2].mean() > 0.7
    assert stressed_second[1::2].mean() - stressed_second[::2].mean() > 0.7
    leaping = levels("lá " * 24, "C4 G4 " * 12)
    assert 2 < leaping[1::2].mean() - leaping[::2].mean() < 7


def test_a_phrase_tapers_and_a_note_inside_it_does_not(sung):
    audio = sung([note for i in range(8) for note in row([62, 62], 1.2, 0.5 + 3.2 * i)], "l-a _ " * 8)
    inner, last = (
        np.mean([hear.level(audio, t + 1.05, t + 1.15) - hear.level(audio, t + 0.3, t + 0.6) for t in starts])
        for starts in (0.5 + 3.2 * np.arange(8), 1.7 + 3.2 * np.arange(8))
    )
    assert inner > -2 and -9 < last < -4


def test_consonants_take_longer_in_slow_music(sung):
    def hissing(length):
        audio = sung(row([62] * 3, length), "a s-a a")
        return sum(hear.hiss(audio, t, t + 0.01) > 0 for t in np.arange(0.25 + length, 0.55 + length, 0.005))

    assert hissing(1.5) > 1.2 * hissing(0.5)


def test_a_quiet_breath_comes_before_a_phrase_in_a_known_score_alone(sung):
    notes = [(0.1, 1, 62), (2.5, 1, 62)]
    audio = sung(notes, "a a")
    assert -40 < hear.level(audio, 2.25, 2.45) - hear.level(audio, 2.7, 3) < -25
    assert hear.level(audio, 1.4, 2) < -120
    for options in (PLAIN, {"as_played": True}):
        assert hear.level(sung(notes, "a a", **options), 1.4, 2.49) < -120


def test_a_line_that_runs_on_in_even_notes_takes_no_breath():
    audio = hear.mono(patricia.sing("Toda a honra e louvor ao\nAmor eterno", "r " + "D4:2 " * 13))
    assert hear.levels(audio, 0.6, 13, 0.3).min() > hear.level(audio, 0.6, 13) - 12


def test_the_singer_breathes_at_a_line_end_that_has_no_rest():
    def quietest(words, **options):
        audio = hear.mono(patricia.sing(words, "r " + "D4 " * 5 + "D4:3 " + "D4 " * 6, **options))
        return hear.levels(audio, 3.2, 4.45, 0.04).min() - hear.level(audio, 3.2, 3.6)

    assert quietest("Brilha no céu a luz\nAnjos cantam além") < -25
    assert quietest("Brilha no céu o véu\nAnjos cantam além") < -25
    assert quietest("Brilha no céu o véu. Anjos cantam além") < -25
    assert quietest("Brilha no céu o véu anjos cantam além") > -12
    assert quietest("Brilha no céu o véu\nAnjos cantam além", **PLAIN) > -12


@pytest.mark.parametrize("controller", [None, 2, 11])
def test_soft_is_darker_and_breathier(sung, controller):
    """Velocity 50 for the second note, or else a controller that falls as far in the middle of one."""
    if controller:
        audio = sung([(0.5, 13, 64, 120)], "l-a", [control(6.7, controller, 53)], style="choir")
    else:
        audio = sung([(0.5, 6, 64, 120), (7, 6.5, 64, 50)], "l-a l-a", style="choir")
    assert hear.level(audio, 7.5, 12.5) - hear.level(audio, 1, 5.8) == pytest.approx(-15.2, abs=1.5)
    assert -11 < balance(audio, 7.5, 12.5) - balance(audio, 1, 5.8) < -3
    assert clarity(audio, 7.5, 12.5, 64) < clarity(audio, 1, 5.8, 64) - 3


def test_the_volume_knob_and_the_plain_style_leave_the_timbre_alone(sung):
    turned_down = sung([(0.5, 17, 64)], "l-a", [control(8.7, 7, 50)])
    assert balance(turned_down, 9, 16.5) == pytest.approx(balance(turned_down, 1, 8.5), abs=1.5)
    plain = sung([(0.5, 1, 64, 120), (2, 1, 64, 40)], "l-a l-a", **PLAIN)
    assert balance(plain, 2.2, 2.9) == pytest.approx(balance(plain, 0.7, 1.4), abs=0.3)


def test_controllers_change_the_tract_and_the_breath_of_a_held_note_without_a_click(sung):
    sweep = [control(2 + i / 100, 70, 64 + i) for i in range(64)] + [control(4.5, 71, 127)]
    audio = sung([(0.5, 6, 45)], "e", sweep, **PLAIN)

    def second_formant(start):
        hertz, power = signal.welch(hear.piece(audio, start, start + 1), hear.RATE, nperseg=512)
        return hertz[next(peak for peak in signal.find_peaks(np.log(power), prominence=0.3)[0] if hertz[peak] > 1200)]

    assert second_formant(0.8) / second_formant(3) == pytest.approx(1.25, abs=0.08)
    assert hear.key_heard(audio, 2, 4) == pytest.approx(45, abs=0.05)
    assert hear.clicks(audio) == []
    breathy = sung([(0.5, 4, 64)], "a", [control(2.2, 71, 127)], **PLAIN)
    assert clarity(breathy, 2.5, 4.3, 64) < clarity(breathy, 0.7, 2.1, 64) - 10


@pytest.mark.parametrize("voice", SECTIONS)
def test_each_section_has_air_and_no_mirror_images(sung, voice):
    audio = sung(row([SECTIONS[voice]] * 6, 1.0), "s-a l-e m-i x-o l-u l-a", voice=voice)
    air = [
        hear.level(hear.band(audio, 6000, 11_000), t, t + 0.4) - hear.level(audio, t, t + 0.4)
        for t in np.arange(6) + 0.7
    ]
    assert -43 < np.median(air) < -28
    hertz, power = signal.welch(audio, hear.RATE, "blackmanharris", 2048)
    assert power[hertz > 12_500].sum() < 1e-5 * power[(hertz > 6000) & (hertz < 11_000)].sum()


def test_a_low_soloist_has_a_singers_formant(sung):
    solo, choir = (sung([(0.5, 15, 48)], "l-a", voice="baixo", style=style) for style in ("solo", "choir"))
    assert 4 < balance(solo, 1, 14, 2400, 2900) - balance(choir, 1, 14, 2400, 2900) < 10
