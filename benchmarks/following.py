"""Both followers beside plain counting: notes placed, the accompaniment's timing, and the time for a decision."""

import random
import time

import numpy as np

from patricia.following.ensemble import Ensemble, FollowOptions
from tests.players import accompanied, decisions, play, tune, with_choir

METHODS = ("beam", "dannenberg")
TUNES = 300
PLAYERS = {
    "clean, in a wandering tempo": {"wrong": 0, "missed": 0, "extra": 0},
    "10 % wrong, 5 % missed, 5 % extra": {},
    "the same, going back 1 to 3 lines": {"goes_back": 1},
    "the same, doing that twice": {"goes_back": 2},
    "the same, going back to any line": {"goes_back": 1, "most_lines": 99},
    "the same slips, twice as uneven": {"wander": 0.08, "jitter": 0.03},
}


def placed(method, habits):
    right = []
    for seed in range(TUNES):
        song = tune(dice := random.Random(seed))
        played = play(song, dice, **habits)
        indices = decisions(song, played, method) if method else range(len(played))
        right += [index == each.index for index, each in zip(indices, played, strict=True)]
    return 100 * np.mean(right)


def asynchrony(method):
    """From each solo note that has a sung note written with it, to the nearest such note's vowel."""
    gaps = []
    for seed in range(10):
        song = with_choir(tune(dice := random.Random(seed)))
        played, solo, bass = play(song, dice), *song.parts
        if method:
            # The bass goes round four keys, so a note that is a beat out is not taken for the right one.
            vowels = accompanied(song, played, method)
        else:
            vowels = [(played[0].time + note.start, note.pitch) for note in bass.notes]
        written = {note.start: note.pitch for note in bass.notes}
        for each in played:
            if each.index is not None and (pitch := written.get(solo.notes[each.index].start)):
                gaps.append(min((abs(at - each.time) for at, key in vowels if key == pitch), default=9))
    return 1000 * np.percentile(gaps, [50, 90])


def decision_times(method, lines):
    song = tune(dice := random.Random(1), lines)
    played, times = play(song, dice, goes_back=lines // 10), []
    ensemble = Ensemble(song, FollowOptions(method=method), lambda notice: None)
    for each in played:
        start = time.thread_time()
        ensemble.hear(each.time, each.key)
        times.append(time.thread_time() - start)
    return len(song.parts[0].notes), 1000 * np.percentile(times, [50, 99])


def main():
    print(f"{'Notes placed, %':48}{'beam':>12}{'dannenberg':>12}{'counting':>12}")
    for name, habits in PLAYERS.items():
        print(f"  {name:46}" + "".join(f"{placed(method, habits):12.1f}" for method in (*METHODS, None)), flush=True)
    cells = ("{:.0f}, {:.0f}".format(*asynchrony(method)) for method in (*METHODS, None))
    print(f"{'Off the soloist, ms: median, 90th percentile':48}" + "".join(f"{cell:>12}" for cell in cells))
    print("CPU time for a decision, ms: median, 99th percentile")
    for lines in (120, 1400):
        results = [decision_times(method, lines) for method in METHODS]
        cells = ("{:.2f}, {:.2f}".format(*times) for _, times in results)
        print(f"  {f'{results[0][0]:,} notes':46}" + "".join(f"{cell:>12}" for cell in cells))


if __name__ == "__main__":
    main()
