import random

import pytest
import soundfile

from scripts.soundfonts import FONTS, ORCHESTRA, RATE, notes_of


@pytest.fixture(scope="session")
def orchestra(tmp_path_factory):
    """Folders `learn` and `name`, each with other notes of ten instruments; `more` has a flute's."""
    home, dice = tmp_path_factory.mktemp("orchestra"), random.Random(1)
    for name, (program, keys) in ORCHESTRA.items():
        if name == "viola":
            continue
        notes = [(key, dice.randrange(40, 128), dice.choice([0.25, 0.5, 1])) for key in dice.sample(keys, 25)]
        for number, sound in enumerate(notes_of(FONTS["timgm"], program, notes)):
            folder = home / ("more" if name == "flute" else "learn" if number < 20 else "name") / name
            folder.mkdir(parents=True, exist_ok=True)
            soundfile.write(folder / f"{number:02}.wav", sound, RATE, "FLOAT")
    return home
