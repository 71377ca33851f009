"""Rebuilds the default timbre model. Its sources are in the LICENSE beside it."""

import random
from collections.abc import Iterator

import numpy as np

import patricia
from patricia.io.audio import Samples, resampled
from patricia.io.writing.files import Revision
from patricia.pitch import key_to_name
from patricia.timbre.features import hear, joined
from patricia.timbre.model import DEFAULT_MODEL, save_model
from patricia.timbre.notes import note_in
from patricia.voice.catalogue import settings_of
from scripts.soundfonts import DRUMS, FONTS, RATE, notes_of

PROGRAMS = {
    "acoustic guitar": ((24, 25), range(40, 80)),
    "violin": ((40, 110), range(55, 97)),
    "piano": ((0, 1), range(28, 100)),
    "bass drum": ((DRUMS,), (35, 36)),
    "hi-hat": ((DRUMS,), (42, 44, 46)),
    "electric guitar": ((26, 27, 27, 28, 29, 30), range(40, 85)),
    "saxophone": ((64, 65, 66), range(49, 82)),
    "triangle": ((DRUMS,), (80, 81)),
    "flute": ((73,), range(60, 97)),
    "cymbal": ((DRUMS,), (49, 51, 52, 55, 57, 59)),
    "voice": ((52, 53), range(40, 86)),
}
"""General MIDI programs from 0, and keys."""
NOTES_A_FONT, NOTES_A_VOICE = 60, 20

DICE, NOISE = random.Random(1), np.random.default_rng(1)


def played(label: str) -> Iterator[Samples]:
    programs, keys = PROGRAMS[label]
    for font in ("fluid", "musescore"):
        for program in programs:
            count = NOTES_A_FONT // len(programs)
            notes = [(DICE.choice(keys), DICE.randrange(40, 128), DICE.uniform(0.2, 2.8)) for _ in range(count)]
            # A SoundFont has nothing for keys outside an instrument's range.
            yield from (sound for sound in notes_of(FONTS[font], program, notes) if abs(sound).max() > 1e-3)


def sung() -> Iterator[Samples]:
    for voice in ("patricia", "soprano", "contralto", "tenor", "baixo"):
        for _ in range(NOTES_A_VOICE):
            note = f"{key_to_name(DICE.randint(*settings_of(voice).range))}:{DICE.uniform(0.5, 3):.2f}"
            audio = patricia.sing(DICE.choice("ááéêíóôú"), note, voice=voice, tempo=60)
            yield resampled(audio.samples.mean(axis=1), audio.sample_rate, RATE)


def unsteady(sound: Samples) -> Samples:
    """People scoop into a note and waver on it, far more than these sources do."""
    seconds = np.arange(len(sound)) / RATE
    since = np.maximum(seconds - seconds[np.argmax(abs(sound) > abs(sound).max() / 30)], 0)
    semitones = -DICE.uniform(0, 2.5) * np.exp(-since / DICE.uniform(0.03, 0.15))
    for step, most in ((0.01, 0.12), (0.08, 0.15)):
        knots = np.arange(0, seconds[-1] + step, step)
        semitones += np.interp(seconds, knots, NOISE.normal(0, DICE.uniform(0, most), len(knots)))
    return np.interp(np.cumsum(2 ** (semitones / 12)), np.arange(len(sound)), sound).astype(np.float32)


def elsewhere(sound: Samples) -> Samples:
    """In another room, through another microphone: the agents must not learn the SoundFonts' studio."""
    seconds = np.arange(RATE) / RATE
    echo = NOISE.normal(size=RATE) * 10 ** (-3 * seconds / DICE.uniform(0.15, 1.2))
    echo *= 10 ** (DICE.uniform(-35, -5) / 20) / np.linalg.norm(echo)
    echo[0] = 1
    size = 1 << (len(sound) + RATE).bit_length()
    hertz = np.fft.rfftfreq(size, 1 / RATE)
    colour = 10 ** (np.interp(np.log(hertz + 1), np.log(np.geomspace(50, 8000, 9)), NOISE.normal(0, 4, 9)) / 20)
    heard = np.fft.irfft(np.fft.rfft(sound, size) * np.fft.rfft(echo, size) * colour)
    hiss = np.fft.irfft(np.fft.rfft(NOISE.normal(size=size)) / (1 + hertz / 100) ** DICE.uniform(0.3, 1))
    heard += hiss / hiss.std() * abs(heard).max() * 10 ** (DICE.uniform(-85, -50) / 20)
    return heard[: len(sound) + RATE // 2].astype(np.float32)


def main() -> None:
    model = {}
    for label in PROGRAMS:
        sounds = list(played(label))
        if label == "voice":
            sounds = [unsteady(sound) if DICE.random() < 0.75 else sound for sound in (*sounds, *sung())]
        recorded = (elsewhere(sound) if number % 3 else sound for number, sound in enumerate(sounds))
        model[label] = joined([hear(note_in(sound, RATE)) for sound in recorded])
        print(f"{label}: {len(sounds)} notes", flush=True)
    save_model(model, DEFAULT_MODEL, Revision.REPLACE)


if __name__ == "__main__":
    main()
