"""Takes as a singer would record them, made by MBROLA: another voice, other timing, and a noisy room."""

import subprocess

import numpy as np
import soundfile

from patricia.lyrics.phonemes import VOWELS
from patricia.voice.building.prompts import prompts

# br3 lacks these pairs, which a person would not. It lacks t-x and d-j too, so those takes have gaps.
SAID_AS = {"lh": ["l", "y"]}


def take_of(prompt, dice, pitches=(105, 125), vowel_ms=(260, 480)):
    phonemes = [said for syllable in prompt.syllables for p in syllable.phonemes for said in SAID_AS.get(p, [p])]
    for _ in range(10):  # MBROLA aborts on some lengths
        hertz = dice.uniform(*pitches)
        lengths = [
            dice.uniform(*vowel_ms) if p in VOWELS else dice.uniform(0.8, 1.2) * (45 if p in ("r", "r2") else 95)
            for p in phonemes
        ]
        rows = [
            f"{p} {ms:.0f} 50 {hertz * dice.uniform(0.99, 1.01):.0f}" for p, ms in zip(phonemes, lengths, strict=True)
        ]
        script = "\n".join([f"_ {dice.uniform(300, 1500):.0f}", *rows, f"_ {dice.uniform(300, 1500):.0f}", ""])
        command = ["mbrola", "-e", "/usr/share/mbrola/br3/br3", "-", "-.raw"]
        done = subprocess.run(command, input=script.encode(), capture_output=True)
        if not done.returncode:
            break
    samples = np.frombuffer(done.stdout, "<i2") / 32768
    return dice.uniform(0.1, 0.9) * (samples / abs(samples).max() + dice.normal(0, 0.002, len(samples)))


def record(folder, numbers=None):
    dice = np.random.default_rng(1)
    folder.mkdir(exist_ok=True)
    for prompt in prompts():
        if numbers is None or prompt.number in numbers:
            suffix = (".wav", ".flac", ".ogg")[prompt.number % 3]
            soundfile.write(folder / f"{prompt.name}{suffix}", take_of(prompt, dice), 22_050)
    return folder
