"""How one note is sung, and the balance, as corrections set them."""

import numpy as np
import pytest

import patricia
from tests import listening as hear

SONG = "tempo: 60\nparts:\n  - notes: r A3:2 E4:2 A3:2\n    lyrics: l-a s-a a\n"
"""The notes start at 1, 3 and 5 s."""


@pytest.fixture
def sung(tmp_path):
    (tmp_path / "a.yaml").write_text(SONG)

    def sung(lines="", **options):
        (tmp_path / "a.corrections.yaml").write_text(lines)
        return patricia.render(tmp_path / "a.yaml", **options)

    return sung


def second_note(fields):
    return f"changes: [{{bar: 1, beat: 4, {fields}}}]"


def depth(audio, start, end):
    """In cents to each side, from 4 to 8 Hz, so that the slow drift is left out."""
    keys = hear.keys_heard(hear.mono(audio), start, end)
    hertz = np.fft.rfftfreq(len(keys), (end - start) / len(keys))
    return 200 * np.linalg.norm(np.fft.rfft(keys - keys.mean())[(hertz >= 4) & (hertz <= 8)]) / len(keys)


@pytest.mark.parametrize("style", ["solo", "plain"])
def test_vibrato_in_cents(sung, style):
    none, wide = (sung(second_note(f"vibrato: {cents}"), style=style) for cents in (0, 90))
    assert depth(none, 3.6, 4.6) < 15
    assert depth(wide, 3.6, 4.6) == pytest.approx(90, rel=0.25)
    assert depth(wide, 1.8, 2.6) == pytest.approx(depth(none, 1.8, 2.6), abs=1)


def test_a_notes_gain(sung):
    usual, soft = hear.mono(sung(style="plain")), hear.mono(sung(second_note("gain: -9"), style="plain"))
    differences = [hear.level(soft, at, at + 1) - hear.level(usual, at, at + 1) for at in (1.5, 3.5, 5.5)]
    assert differences == pytest.approx([0, -9, 0], abs=0.3)


def test_a_parts_gain_and_pan(sung):
    usual, soft, left = (sung(f"parts: {{1: {{{fields}}}}}") for fields in ("gain: 0", "gain: -6", "pan: -1"))
    assert hear.level(hear.mono(soft), 1, 7) - hear.level(hear.mono(usual), 1, 7) == pytest.approx(-6, abs=0.2)
    assert hear.level(left.samples[:, 0], 1, 7) > hear.level(left.samples[:, 1], 1, 7) + 40


@pytest.mark.parametrize(("ms", "least", "most"), [(40, 15, 45), (250, 150, 260)])
def test_consonants_take_their_time_and_the_vowel_stays_on_the_beat(sung, ms, least, most):
    sound = hear.mono(sung(second_note(f"consonants: {ms}"), style="plain"))
    hissing = 5 * sum(hear.hiss(sound, at, at + 0.005) > 0 for at in np.arange(2.6, 3.1, 0.005))
    assert least <= hissing <= most
    assert hear.vowel_in_a_line(sound, 3) == pytest.approx(3, abs=0.02)


def test_a_shift_moves_the_vowel(sung):
    assert hear.vowel_in_a_line(hear.mono(sung(second_note("shift: -120"))), 2.88) == pytest.approx(2.88, abs=0.02)


def test_a_slide(sung):
    usual, sliding = (hear.mono(sung(f"changes: [{{bar: 2, beat: 2, slide: {ms}}}]", style="plain")) for ms in (0, 600))
    assert hear.key_heard(usual, 5.15, 5.25) == pytest.approx(57, abs=0.3)
    assert 58 < hear.key_heard(sliding, 5.15, 5.25) < 63


def test_a_breath_is_taken_or_not(sung):
    usual, breathing = hear.mono(sung()), hear.mono(sung(second_note("breath: true")))
    assert -60 < hear.level(breathing, 2.68, 2.85) < hear.level(usual, 2.68, 2.85) - 15
    without = hear.mono(sung("changes: [{bar: 1, beat: 2, breath: false}]"))
    assert hear.level(without, 0.55, 0.85) < -90 < hear.level(usual, 0.55, 0.85)
