"""The gestures' file, and the script that cuts it from recordings."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

from patricia.errors import InputError
from patricia.voice.gestures import CENTS, DECIBELS, PATH, load_gestures

ROOT = Path(__file__).parents[2]


def test_the_reels_are_long_centred_and_closed():
    gestures = load_gestures()
    assert len(gestures.drift) > 30 * 200 and PATH.stat().st_size < 250_000
    for reel in (gestures.drift, gestures.vibrato):
        assert abs(reel[:, CENTS].mean()) < 1.5 and abs(reel[:, 1:].mean(axis=0)).max() < 0.1
        assert (abs(reel[0] - reel[-1]) <= abs(np.diff(reel, axis=0)).max(axis=0)).all()


def test_the_file_carries_its_credit():
    assert str(np.load(PATH)["credit"]) == PATH.with_name("LICENSE").read_text("utf-8")


def test_a_newer_file_is_refused(tmp_path):
    np.savez(tmp_path / "gestures.npz", format=2)
    with pytest.raises(InputError, match="Upgrade"):
        load_gestures(tmp_path / "gestures.npz")


def cut(folder):
    command = [sys.executable, "-m", "scripts.cut_gestures", folder, "-o", folder / "out.npz"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def test_the_script_finds_the_movement_that_a_recording_has(tmp_path):
    time = np.arange(48_000) / 24_000

    def note(cents, decibels):
        phase = 2 * np.pi * np.cumsum(220 * 2 ** (cents / 1200)) / 24_000
        return np.pad(0.1 * 10 ** (decibels / 20) * sum(np.sin(n * phase) / n for n in range(1, 45)), 4800)

    slow, quick = (np.sin(2 * np.pi * hertz * time) for hertz in (2, 5))
    soundfile.write(tmp_path / "straight.wav", np.tile(note(8 * slow, -slow), 2), 24_000)
    assert "with vibrato" in cut(tmp_path).stderr
    soundfile.write(tmp_path / "vibrato.wav", np.tile(note(70 * quick, quick), 2), 24_000)
    assert cut(tmp_path).returncode == 0
    found = load_gestures(tmp_path / "out.npz")
    assert found.drift[:, CENTS].std() == pytest.approx(8 / 2**0.5, rel=0.15)
    assert np.corrcoef(found.drift[:, CENTS], found.drift[:, DECIBELS])[0, 1] < -0.9
    assert np.corrcoef(found.vibrato[:, CENTS], found.vibrato[:, DECIBELS])[0, 1] > 0.9
