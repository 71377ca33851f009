"""Find the `spectrum` of a voice.yaml that brings a voice's long-term spectrum towards that of recorded singers."""

import argparse
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import patricia
from patricia.io.folders import voice_files
from patricia.score.model import Score, ScoreNote, ScorePart, identified
from patricia.score.perform import perform
from patricia.score.timing import TempoMap
from patricia.voice.catalogue import settings_of
from patricia.voice.settings import SPECTRUM_HERTZ
from scripts.singers import HERTZ, Recording, Values, read_recording, recording_of

_MOST_DECIBELS, _MOST_LOW_DECIBELS = 20, 4
"""Under 1 kHz lies the first formant, which tells the vowels apart."""
_IS_AIR = np.array(SPECTRUM_HERTZ) > 5000
_SHARE = np.where(_IS_AIR, 0.85, 0.6)
"""Of the difference. The rest is put down to the singers' microphones and languages, and would blur the vowels."""
_ROUNDS = 4
_SONG = "terezinha"
_WEIGHTS = np.array([np.interp(np.log(HERTZ + 1), np.log(SPECTRUM_HERTZ), row) for row in np.eye(len(SPECTRUM_HERTZ))])
_WEIGHTS[:, (HERTZ < 70) | (HERTZ > 10_000)] = 0


def long_term_spectrum(recordings: Sequence[Recording], keys: range) -> tuple[Values, list[int]]:
    """Decibels at each of SPECTRUM_HERTZ, over the held notes on those keys, and the notes' keys."""
    spectra, sung = [], []
    for recording in recordings:
        notes = [(round(np.median(recording.keys[note])), note) for note in recording.held_notes(0.12, 8)]
        if powers := [recording.power(note).mean(axis=0) for key, note in notes if key in keys]:
            bands = np.array([_WEIGHTS @ power / power.sum() for power in powers])
            # Among the formants the mean power evens out the vowels. Above them it would heed a few hissing notes.
            spectra.append(10 * np.where(_IS_AIR, np.log10(bands).mean(axis=0), np.log10(bands.mean(axis=0))))
            sung += [key for key, _ in notes if key in keys]
    return np.mean(spectra, axis=0), sung


def _sung_by(voice: str, keys: Sequence[int]) -> Values:
    """The voice's spectrum on the same keys as the singers', since the lowest bands depend on them."""
    words = [note.syllable for note in patricia.load(_SONG).parts[0].notes]
    notes = (ScoreNote(i + 1, i + 2, key, syllable=words[i % len(words)]) for i, key in enumerate(sorted(keys)))
    score = Score("", (ScorePart("", tuple(notes), voice),), tempo=TempoMap([(0, 100)]))
    audio = patricia.render(perform(identified(score)), style="choir")
    return long_term_spectrum([recording_of(audio.samples.mean(axis=1), audio.sample_rate)], range(128))[0]


def fitted(voice: str, recordings: Sequence[Recording]) -> Values:
    low, high = settings_of(voice).range
    wanted, keys = long_term_spectrum(recordings, range(low, high - 4))
    keys = sorted(keys)[:: 1 + len(keys) // 80]
    own = "".join(line for line in voice_files()[voice].read_text("utf-8").splitlines(True) if "spectrum" not in line)
    own = own.replace("inventory: ", f"inventory: {voice_files()[voice].parent}/")
    most = np.where(np.array(SPECTRUM_HERTZ) <= 1000, _MOST_LOW_DECIBELS, _MOST_DECIBELS)
    spectrum, aim = np.zeros(len(SPECTRUM_HERTZ)), None
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(_ROUNDS):
            Path(folder, "voice.yaml").write_text(f"{own}spectrum: {spectrum.round(2).tolist()}\n", "utf-8")
            heard = _sung_by(folder, keys)
            aim = heard + _SHARE * (wanted - heard) if aim is None else aim
            spectrum = (spectrum + 0.8 * (aim - heard)).clip(-most, most)
    return spectrum


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", choices=voice_files())
    parser.add_argument("recordings", nargs="+", type=Path, help="unaccompanied singers of its kind")
    args = parser.parse_args()
    spectrum = fitted(args.voice, [read_recording(path) for path in args.recordings])
    print(f"spectrum: {[round(decibels) for decibels in spectrum]}")


if __name__ == "__main__":
    main()
