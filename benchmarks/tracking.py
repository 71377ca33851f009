"""Single notes beside Praat; a file's speed and memory; and a leap's delay through JACK.

`--voices DIR` adds recordings of one sung note each, named as in `aa_Db4.mp3`.
"""

import argparse
import os
import random
import sys
import tempfile
from itertools import groupby
from pathlib import Path

import numpy as np
import parselmouth
import soundfile

from benchmarks.common import PATRICIA, cost_of
from patricia.io.sound_files import open_recording
from patricia.pitch import hertz_to_key, key_to_hertz, name_to_key
from scripts import soundfonts
from tests.listening import RATE
from tests.signals import keys_in, steps, theremin, vibrato
from tests.studio import jack_environment, live_process, one_wakeful_core, open_studio

DICE = random.Random(1)


def praat_keys(sound, rate):
    """The key of each 10 ms that has a pitch, seen with hindsight."""
    pitch = parselmouth.Sound(sound.astype(float), rate).to_pitch_ac(0.01, pitch_floor=63, pitch_ceiling=2700)
    return [round(hertz_to_key(hertz)) for hertz in pitch.selected_array["frequency"] if hertz]


def score(title, clips):
    ours = praat = medians = 0
    for key, sound, rate in clips:
        ours += keys_in(sound, rate) == [key]
        keys = praat_keys(sound, rate) or [0]
        praat += {held for held, run in groupby(keys) if len(list(run)) >= 6} == {key}
        medians += round(np.median(keys)) == key
    print(f"{title:12}{len(clips):6}" + "".join(f"{100 * n / len(clips):12.1f}" for n in (ours, praat, medians)))


def single_notes(voices):
    print(f"{'':12} notes  one note, %  Praat, 60 ms  its median")
    clips = []
    for path in sorted(voices.iterdir()) if voices else ():
        with open_recording(path) as recording:
            clips.append((name_to_key(path.stem.split("_")[-1]), recording.first(60), recording.sample_rate))
    if clips:
        score("sung", clips)
    for name, font in soundfonts.FONTS.items():
        if not font.exists():
            print(f"{name:12}{font} is not installed")
            continue
        clips = []
        for program, keys in soundfonts.ORCHESTRA.values():
            notes = [(key, DICE.randrange(50, 120), DICE.uniform(0.5, 2)) for key in keys[::2] if 43 <= key <= 84]
            sounds = soundfonts.notes_of(font, program, notes)
            clips += [(note[0], sound, soundfonts.RATE) for note, sound in zip(notes, sounds, strict=True)]
        score(name, clips)


def speed():
    minute = theremin(vibrato(steps([DICE.randrange(48, 84) for _ in range(120)], 0.5), 0.3))
    with tempfile.TemporaryDirectory() as scratch:
        for minutes in (3, 30):
            with soundfile.SoundFile(path := f"{scratch}/long.wav", "w", RATE, 1) as file:
                for _ in range(minutes):
                    file.write(minute)
            praat = [sys.executable, "-c", f"import parselmouth; parselmouth.Sound({path!r}).to_pitch_ac(0.01, 63)"]
            for title, command in {"ours": [*PATRICIA, "track", path, "-o", f"{path}.mid"], "Praat": praat}.items():
                cost = cost_of(command)
                pace = 60 * minutes / cost.seconds
                print(f"{minutes} min, {title}: {pace:.0f} times real time, {cost.megabytes:.0f} MB")


def delays(period):
    name = f"patricia-benchmark-{os.getpid()}"
    os.environ.update(jack_environment(name))
    with one_wakeful_core(), open_studio(name, period) as studio, live_process("track", "--midi-backend", "jack"):
        studio.plug_player_in()
        studio.client.connect("patricia-track:out", studio.synthesizer)
        print(f"A leap to its note-on at {period} frames, in ms: median, 95 %, worst; and leaps missed")
        for hertz in (100, 220, 440, 1000, 2000):
            target = hertz_to_key(hertz)
            others = [target + DICE.choice([1, 2, 5, 7, 12] if hertz < 2000 else [-1, -2, -5, -12]) for _ in range(25)]
            leaps = steps([key for other in others for key in (round(other), target)], 0.2503)
            _, messages = studio.play(theremin(leaps))
            ons = [at for at, data in messages if data[:2] == [0x90, round(target)]]
            times = np.flatnonzero(np.diff(leaps == key_to_hertz(target), prepend=False))[::2] / RATE
            found = [1000 * (on - at) for at in times for on in ons if 0 < on - at < 0.25]
            figures = "".join(f"{value:7.1f}" for value in np.percentile(found, [50, 95, 100]))
            print(f"{hertz:5} Hz{figures}{len(times) - len(found):4}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voices", type=Path)
    arguments = parser.parse_args()
    speed()
    single_notes(arguments.voices)
    delays(128)
    delays(256)
