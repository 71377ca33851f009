"""How late each vowel is when real pianists' keys are replayed, and how often a consonant starts in vain.

    python -m benchmarks.on_the_key FOLDER

The folder is that of `benchmarks.pianists`. The times are read from the cues, so they lack the sound card's latency.
"""

import argparse
import math
from collections import Counter
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

import numpy as np

from benchmarks.pianists import Performance, performances
from patricia.following.ensemble import Ensemble, FollowOptions, start_following
from patricia.lyrics.read import parse_lyric
from patricia.midi import status
from patricia.midi.controllers import SUSTAIN
from patricia.midi.events import Control, NoteOff, NoteOn
from patricia.score.perform import perform
from patricia.singing.cues import Cut, Onset
from patricia.singing.cursor import Cursor
from patricia.singing.performer import Performer
from patricia.voice.catalogue import channel_voices

WORDS = parse_lyric((Path(__file__).parent / "sentences" / "everyday.txt").read_text("utf-8"))


def worded(performance: Performance) -> Ensemble:
    """An ensemble for the melody, with a syllable on each note."""
    score = performance.song.score
    (part,) = score.parts
    syllables = islice(cycle(WORDS.syllables), len(part.notes))
    notes = tuple(replace(note, syllable=syllable) for note, syllable in zip(part.notes, syllables, strict=True))
    song = perform(score.with_parts([replace(part, notes=notes)]))
    return Ensemble(song, FollowOptions(accompany=False), lambda notice: None)


def events_of(performance: Performance, hands: int, has_pedal: bool) -> list:
    keys = [each for each in performance.keys if hands == 2 or each.index is not None]
    events = [(each.time, NoteOn(each.key, each.velocity)) for each in keys]
    events += [(each.end, NoteOff(each.key)) for each in keys]
    pedal = [(time, Control(status.CONTROL, (SUSTAIN, value))) for time, value in performance.pedal]
    return sorted(events + pedal * has_pedal, key=lambda timed: timed[0])


def replay(performance: Performance, follows: bool, hands: int, has_pedal: bool, counts: Counter) -> list[float]:
    """Return the seconds from each key that took a syllable to its vowel, and count the guesses."""
    ensemble = worded(performance)
    performer = Performer(Cursor(ensemble.lyric), channel_voices(None), lambda notice: None)
    if follows:
        start_following(ensemble, performer, 0.0)
    now, lateness = -math.inf, []
    for time, event in events_of(performance, hands, has_pedal):
        for _, cue in performer.foresee(now, time):
            counts["given up"] += isinstance(cue, Cut)
            counts["held"] += isinstance(cue, Onset) and not cue.diction.waits
        onsets = [cue for cue in performer.play(time, event) if isinstance(cue, Onset)]
        lateness += [onsets[0].lead] if performer.written else []
        counts["pulled back"] += isinstance(event, NoteOff) and bool(onsets)
        now = time
    return lateness


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take only every so many performances")
    arguments = parser.parse_args()
    corpus = performances(arguments.folder)[:: arguments.every]
    print("Key to vowel, ms: median, 90th percentile. Of 100 keys: given up, of those under a held key, pulled back")
    ways = [(False, 1, False), (False, 1, True), (True, 1, False), (True, 1, True), (True, 2, True)]
    for follows, hands, has_pedal in ways:
        counts = Counter()
        lateness = [each for one in corpus for each in replay(one, follows, hands, has_pedal, counts)]
        name = f"{'with the' if follows else 'no'} tune, {hands} hand{'s' * (hands - 1)}{', pedal' * has_pedal}"
        cells = [*1000 * np.percentile(lateness, [50, 90])]
        cells += [100 * counts[kind] / len(lateness) for kind in ("given up", "held", "pulled back")]
        print(f"  {name:32}" + "".join(f"{cell:8.1f}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
