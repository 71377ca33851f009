"""The default method, the published one and a central classifier, on notes that none of them learned from.

`--notes DIR` adds real recordings, with a sub-folder for each instrument; half of them are learned.
"""

import argparse
import random
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import soundfile
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from benchmarks.common import PATRICIA, cost_of
from patricia.timbre.agents import METHODS, Environment
from patricia.timbre.batches import learn_folder
from patricia.timbre.features import Descriptors, hear, joined
from patricia.timbre.model import UNKNOWN, save_model
from patricia.timbre.notes import note_in
from scripts.soundfonts import FONTS, ORCHESTRA, RATE, notes_of

TEN = [name for name in ORCHESTRA if name not in ("viola", "flute")]
TRIALS = 10
DICE = random.Random(7)


def model_of(notes):
    return {label: joined([note for name, note in notes if name == label]) for label in dict(notes)}


def named(learned, notes, method):
    if method == "central":
        features, labels = joined([note for _, note in learned]).features, [name for name, _ in learned]
        classifier = make_pipeline(StandardScaler(), LogisticRegression(max_iter=1000)).fit(features, labels)
        return list(classifier.predict(joined([note for _, note in notes]).features))
    environment = Environment(model_of(learned), method)
    return [environment.classify(name, note).label for name, note in notes]


def split(notes, count):
    learned, others = [], []
    for label in dict(notes):
        own = [note for note in notes if note[0] == label]
        DICE.shuffle(own)
        taken = min(count, len(own) // 2)
        learned, others = learned + own[:taken], others + own[taken:][:40]
    return learned, others


def compare(title, splits, stranger=False):
    """Prints the share named rightly, and returns what the default method called each instrument."""
    answers = {
        method: [
            (UNKNOWN if stranger else name, label)
            for learned, notes in splits
            for (name, _), label in zip(notes, named(learned, notes, method), strict=True)
        ]
        for method in (*METHODS, "central")
    }
    shares = (100 * np.mean([name == label for name, label in pairs]) for pairs in answers.values())
    print(f"{title:44}" + "".join(f"{share:9.1f}" for share in shares), flush=True)
    return Counter(answers[METHODS[0]])


def strangers(notes, count):
    for label in dict(notes):
        yield split([note for note in notes if note[0] != label], count)[0], [n for n in notes if n[0] == label][::2]


def speed(model, sounds):
    with tempfile.TemporaryDirectory() as scratch:
        files = [f"{scratch}/{number}.wav" for number in range(200)]
        for file, sound in zip(files, sounds, strict=False):
            soundfile.write(file, sound, RATE)
        save_model(model, saved := Path(scratch, "model"))
        for title, arguments in {
            "200 notes": [*files, "--model", str(saved)],
            "200 notes, the default model": files,
            "Baseline: one note": [files[0], "--model", str(saved)],
        }.items():
            cost = cost_of([*PATRICIA, "timbre", "identify", *arguments])
            print(f"{title}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")


def main(real):
    fonts, sounds = {font: [] for font in FONTS}, []
    for font, notes in fonts.items():
        for name in TEN:
            program, keys = ORCHESTRA[name]
            played = [(key, DICE.randrange(30, 128), DICE.choice([0.25, 0.5, 1, 1.5])) for key in keys]
            sounds += (fresh := notes_of(FONTS[font], program, played))
            notes += [(name, hear(note_in(sound, RATE))) for sound in fresh]
    mixed = [note for notes in fonts.values() for note in notes]
    print(f"{'Named rightly, %':44}{METHODS[0]:>9}{METHODS[1]:>9}{'central':>9}")
    confusion = compare("Three SoundFonts mixed, 20 notes to learn", [split(mixed, 20) for _ in range(TRIALS)])
    for font, notes in fonts.items():
        others = [note for other in fonts if other != font for note in fonts[other]]
        compare(f"Learning {font}, naming the other two", [(notes, others)])
    compare("An unlearned instrument is called unknown", list(strangers(mixed, 20)), stranger=True)
    if real:
        model = learn_folder(real, lambda share: None, print)
        notes = [(name, Descriptors(h.features[[i]], h.mfccs[[i]])) for name, h in model.items() for i in range(len(h))]
        compare(f"{len(notes)} recorded notes of {len(model)} instruments", [split(notes, 20) for _ in range(TRIALS)])
        compare("An unlearned one is called unknown", list(strangers(notes, 20)), stranger=True)
    print(f"\n{'Mixed; played, then named':26}" + "".join(f"{name[:7]:>8}" for name in (*TEN, UNKNOWN)))
    for name in TEN:
        print(f"{name:26}" + "".join(f"{confusion[name, label] or '.':>8}" for label in (*TEN, UNKNOWN)))
    speed(model_of(split(mixed, 20)[0]), DICE.sample(sounds, 200))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--notes", type=Path)
    main(parser.parse_args().notes)
