"""Sung phrases: the notes found and their delay, alone and with a score, beside Praat.

The clips are Patricia's own. `--clips DIR` adds each `NAME.flac` there that has its notes beside it: in
`NAME-notes.csv`, as start, hertz and length; or in `NAME.lab`, as HTS labels, where each vowel or N is a note.
"""

import argparse
import csv
import re
from itertools import groupby, pairwise
from pathlib import Path

import parselmouth
import soundfile

from patricia.lyrics.phonemes import VOCABLE
from patricia.pitch import hertz_to_key, name_to_key
from patricia.score.model import Score, ScoreNote, ScorePart, identified
from patricia.score.perform import perform
from patricia.score.timing import TempoMap
from tests.listening import RATE
from tests.signals import agreement, followed, notes_in, sung

OWN = (("atirei-o-pau", "soprano", 2), ("o-cravo", "contralto", -3), ("terezinha", "baixo", -14))
PRAAT_STEP, PRAAT_HELD = 0.01, 6
HTS_TICKS_A_SECOND = 1e7


def labels_of(clip):
    """The (seconds, key) of each note. There are none if the clip has no labels."""
    if (table := clip.with_name(f"{clip.stem}-notes.csv")).exists():
        rows = csv.reader(table.read_text().splitlines())
        return [(float(start), round(hertz_to_key(float(hertz)))) for start, hertz, _ in rows]
    if (phones := clip.with_suffix(".lab")).exists():
        vowels = re.findall(r"^(\d+) \d+ [^-]*-[aeiouN]\+.*?/E:(\w+)]", phones.read_text(), re.MULTILINE)
        return [(int(start) / HTS_TICKS_A_SECOND, name_to_key(name)) for start, name in vowels]
    return []


def score_of(labelled):
    """The best score that a singer could have: exactly what was sung."""
    spans = pairwise([*labelled, (labelled[-1][0] + 1, None)])
    notes = tuple(ScoreNote(start, end, key, syllable=VOCABLE) for (start, key), (end, _) in spans)
    return perform(identified(Score("Labels", (ScorePart("Solo", notes),), tempo=TempoMap([(0, 60)]))))


def praat_notes(sound, rate):
    """Each key that Praat holds for 60 ms, timed when it has. Praat's pitch is found with hindsight."""
    pitch = parselmouth.Sound(sound.astype(float), rate).to_pitch_ac(PRAAT_STEP, pitch_floor=63, pitch_ceiling=2700)
    frames = zip(pitch.xs(), pitch.selected_array["frequency"], strict=True)
    runs = ((key, list(run)) for key, run in groupby(frames, lambda frame: frame[1] and round(hertz_to_key(frame[1]))))
    return [(run[PRAAT_HELD - 1][0], key) for key, run in runs if key and len(run) >= PRAAT_HELD]


def report(title, sound, rate, labelled):
    ways = notes_in(sound, rate), followed(sound, score_of(labelled), rate), praat_notes(sound, rate)
    figures = (agreement(labelled, heard) for heard in ways)
    print(f"{title:24}{len(labelled):6}" + "".join(f"{f:10.2f}{1000 * delay:5.0f}" for f, delay in figures))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clips", type=Path)
    folder = parser.parse_args().clips
    print(f"{'F-measure, median ms':24}{'notes':>6}{'Patricia':>15}{'with a score':>15}{'Praat':>15}")
    for clip in sorted(folder.glob("*.flac")) if folder else ():
        if labelled := labels_of(clip):
            report(clip.stem, *soundfile.read(clip), labelled)
    for song, voice, transpose in OWN:
        sound, labelled = sung(song, transpose, voice=voice)
        report(f"{song}, {voice}", sound, RATE, labelled)
