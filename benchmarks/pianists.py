"""The follower on real pianists: one hand, two hands, and the foretelling of the next key.

    python -m benchmarks.pianists FOLDER

The folder is the Vienna 4x22 Piano Corpus, by Werner Goebl: github.com/CPJKU/vienna4x22.
"""

import argparse
import random
import re
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.score.model import ScoreNote, ScorePart
from patricia.score.reading import read_song
from patricia.score.song import Song
from tests.players import TEXTURES, Played, foretold, play, song_of, tally, tune, with_left_hand

_WRITTEN = re.compile(
    r"snote\([^,]+,\[(?P<letter>\w),(?P<accidental>[^\]]+)\],(?P<octave>\d),.*,"
    r"(?P<start>[-\d.]+),(?P<end>[-\d.]+),\[(?P<marks>[^\]]*)\]\)-"
)
_PLAYED = re.compile(r"-note\([^,]+,(\d+),(\d+),(\d+),(\d+),")
_PEDAL = re.compile(r"sustain\((\d+),(\d+)\)")
_SECONDS_A_TICK = 0.5 / 480
_LETTERS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_ACCIDENTALS = {"n": 0, "#": 1, "##": 2, "x": 2, "b": -1, "bb": -2}
_BEAT_SECONDS = {"Chopin_op10_no3": 2.0, "Chopin_op38": 0.4, "Mozart_K331_1st-mov": 0.5, "Schubert_D783_no15": 0.4}
"""A round written tempo for each piece, the same for every pianist."""
_TUNES = 20
_CLEAN = {"wrong": 0, "missed": 0, "extra": 0}
_STEADY_PLAYERS = {
    "simulated: 20 ms of jitter, a slow drift": {**_CLEAN, "wander": 0.005, "jitter": 0.02},
    "simulated: 15 ms, a wandering tempo": _CLEAN,
    "simulated: the same, with slips": {},
}

Take = tuple[Song, list[Played]]


class Struck(NamedTuple):
    """A played key. Times are in seconds."""

    time: float
    end: float
    key: int
    velocity: int
    index: int | None
    """Which note of the melody it is, if any."""
    is_grace: bool = False
    """A grace note of the melody. The song leaves those out, so it is an extra key, and no accompaniment."""


@dataclass(frozen=True)
class Performance:
    """One pianist's playing of one piece."""

    piece: str
    pianist: int
    song: Song
    """The melody alone: the top note of the first voice of the upper staff."""
    keys: list[Struck]
    pedal: list[tuple[float, int]]
    """The time and the value, from 0 to 127, of each change of the sustain pedal."""


def performances(folder: Path) -> list[Performance]:
    """All that the corpus has, by piece and then by pianist."""
    return [_performance(path) for path in sorted(Path(folder).glob("match/*.match"))]


def _performance(path: Path) -> Performance:
    piece, pianist = path.stem.rsplit("_p", 1)
    lines = path.read_text(encoding="utf-8").splitlines()
    tops, graces = _melody_in(lines)
    first_beat, beats = tops[0][1].beat, 2 * _BEAT_SECONDS[piece]  # `song_of` has two beats a second
    notes = [ScoreNote((n.beat - first_beat) * beats, (n.end - first_beat) * beats, n.pitch) for _, n in tops]
    index_of = {number: index for index, (number, _) in enumerate(tops)}
    keys = []
    for number, line in enumerate(lines):
        for match in _PLAYED.finditer(line):
            key, start, end, velocity = map(int, match.groups())
            times = start * _SECONDS_A_TICK, end * _SECONDS_A_TICK
            keys.append(Struck(*times, key, velocity, index_of.get(number), number in graces))
    pedal = [(int(tick) * _SECONDS_A_TICK, int(value)) for line in lines for tick, value in _PEDAL.findall(line)]
    keys.sort(key=lambda each: (each.time, each.key))
    return Performance(piece, int(pianist), song_of(ScorePart("Melody", tuple(notes))), keys, pedal)


def _melody_in(lines: list[str]) -> tuple[list[tuple[int, ScoreNote]], set[int]]:
    """The melody's notes, each with the number of its line; and the lines of its grace notes."""
    tops: dict[float, tuple[int, ScoreNote]] = {}
    graces = set()
    for number, line in enumerate(lines):
        written = _WRITTEN.match(line)
        marks = set(written["marks"].split(",")) if written else set()
        if not written or not {"v1", "staff1"} <= marks:
            continue
        pitch = 12 * (int(written["octave"]) + 1) + _LETTERS[written["letter"]] + _ACCIDENTALS[written["accidental"]]
        start = float(written["start"])
        if "grace" in marks:
            graces.add(number)
        elif start not in tops or pitch > tops[start][1].pitch:
            tops[start] = number, ScoreNote(start, float(written["end"]), pitch)
    return [tops[start] for start in sorted(tops)], graces


def _played(performance: Performance, hands: int = 2) -> list[Played]:
    """With one hand, only the melody."""
    keys = [
        Played(each.time, each.key, each.index, each.velocity, each.index is None and not each.is_grace)
        for each in performance.keys
    ]
    return [each for each in keys if hands == 2 or each.index is not None]


def _simulated(texture: str, softer: int, **habits: float) -> list[Take]:
    takes = []
    for seed in range(_TUNES):
        song = tune(dice := random.Random(seed))
        introduction = 8 * (seed % 2)
        takes.append((song, with_left_hand(song, play(song, dice, **habits), dice, texture, softer, introduction)))
    return takes


def _hymns(folder: Path) -> list[Take]:
    """Each hymn's parts as block chords, with equal velocities, and a chord's keys in any order within 30 ms."""
    takes = []
    for seed, path in enumerate(sorted(folder.glob("*.mxl"))):
        song, dice = read_song(path), random.Random(seed)
        solo = Ensemble(song, FollowOptions(), lambda notice: None).solo
        indices = {(note.start, note.pitch): None for part in song.parts for note in part.notes}
        indices |= {(note.start, note.pitch): index for index, note in enumerate(solo.notes)}
        pace = dice.uniform(0.8, 1.25)
        offsets = {start: dice.gauss(0, 0.02) for start, _ in indices}
        keys = [
            Played(1 + start * pace + offsets[start] + dice.uniform(0, 0.03), round(key), index, 100, index is None)
            for (start, key), index in indices.items()
        ]
        takes.append((song, sorted(keys, key=lambda each: each.time)))
    return takes


def _print_placing(name: str, takes: Sequence[Take]) -> None:
    counts = sum((tally(song, played) for song, played in takes), Counter())
    melody, others = counts["melody"], max(counts["accompaniment"], 1)
    shares = [counts["melody placed"] / melody, counts["not sung"] / melody]
    shares += [counts["accompaniment sung"] / others, counts["accompaniment placed"] / others]
    print(f"  {name:46}" + "".join(f"{100 * share:12.1f}" for share in shares) + f"{counts['lost']:12}", flush=True)


def _print_foretelling(name: str, takes: Sequence[Take]) -> None:
    errors, spreads = np.abs([each for song, played in takes for each in foretold(song, played)]).T
    keys = sum(each.index is not None for _, played in takes for each in played)
    cells = [*1000 * np.percentile(errors, [50, 90]), 1000 * np.median(spreads)]
    cells += [100 * np.mean(errors <= spreads), 100 * len(errors) / keys]
    print(f"  {name:46}" + "".join(f"{cell:12.0f}" for cell in cells), flush=True)


def _print_heading(title: str, *columns: str) -> None:
    print(f"{title:48}" + "".join(f"{column:>12}" for column in columns))


def _decision_times(takes: Sequence[Take]) -> list[float]:
    times = []
    for song, played in takes:
        ensemble = Ensemble(song, FollowOptions(), lambda notice: None)
        for each in played:
            start = time.thread_time()
            ensemble.hear(each.time, each.key, each.velocity)
            times.append(time.thread_time() - start)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--hymns", type=Path, help="a folder of hymns in four parts, as .mxl files")
    arguments = parser.parse_args()
    corpus = performances(arguments.folder)
    if not corpus:
        parser.error(f"{arguments.folder} has no match/*.match")
    groups = {
        f"pianists {first} to {last}, {name}": [
            (each.song, _played(each, hands)) for each in corpus if first <= each.pianist <= last
        ]
        for hands, name in ((1, "one hand"), (2, "two hands"))
        for first, last in ((1, 11), (12, 22))
    }
    two_hands = [(each.song, _played(each)) for each in corpus]

    _print_heading("Of the melody, %; of the accompaniment, %", "placed", "not sung", "sung", "placed", "keys lost")
    for name, takes in groups.items():
        _print_placing(name, takes)
    equal = [(song, [replace(each, velocity=100) for each in played]) for song, played in two_hands]
    _print_placing("all, two hands, with equal velocities", equal)
    if arguments.hymns:
        _print_placing("hymns in four parts, equal velocities", _hymns(arguments.hymns))
    for texture in TEXTURES:
        _print_placing(f"simulated {texture}, equal velocities", _simulated(texture, 0, **_CLEAN))
        _print_placing(f"simulated {texture}, softer, with slips", _simulated(texture, 18))

    _print_heading("The next key: error and spread, ms; keys, %", "median", "90th", "spread", "within it", "foretold")
    for name, takes in groups.items():
        _print_foretelling(name, takes)
    for name, habits in _STEADY_PLAYERS.items():
        songs = [tune(random.Random(seed)) for seed in range(_TUNES)]
        _print_foretelling(name, [(song, play(song, random.Random(i), **habits)) for i, song in enumerate(songs)])
    median, worst = 1000 * np.percentile(_decision_times(two_hands[::4]), [50, 99])
    print(f"CPU time for a decision with two hands, ms: median {median:.2f}, 99th percentile {worst:.2f}")


if __name__ == "__main__":
    main()
