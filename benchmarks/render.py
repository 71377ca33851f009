"""Time and memory for three minutes of song: one part, four parts, and their practice page with its MP3s.

With a baseline, each is also given as a ratio to it. With --long, they are run once more at ten times the length.
"""

import argparse
import compileall
import shlex
import shutil
import tempfile
from pathlib import Path
from statistics import median

import mido

import patricia
from benchmarks.common import PATRICIA, Cost, cost_of, write_part

NOTES, SECONDS = 460, 180
BASELINE = "baseline, one part"
WANTED = {"one part": (1, 0.75), "four parts": (4, 0.5), "rehearse to MP3": (4, 2)}
"""How many of the baseline's renders each is set against, and the most that it should take of their time."""


def write_quartet(folder: Path, notes: int, seconds: float) -> Path:
    """Four different parts, each in its own section's range, with its words in the file."""
    song = mido.MidiFile(ticks_per_beat=480)
    for seed, (name, shift) in enumerate({"Soprano": 7, "Contralto": 2, "Tenor": -4, "Baixo": -11}.items(), 2):
        (folder / name).mkdir()
        midi, lyrics = write_part(folder / name, notes, seconds, seed)
        syllables, track = iter(lyrics.read_text().split()[1:]), song.add_track(name)
        for message in mido.MidiFile(midi).tracks[0][:-1]:
            track.append(message.copy(note=message.note + shift))
            if message.type == "note_on":
                track.append(mido.MetaMessage("lyrics", text=next(syllables) + " "))
    song.save(folder / "quartet.mid")
    return folder / "quartet.mid"


def commands_for(folder: Path, length: int, baseline: str | None) -> dict[str, list[str]]:
    """Each writes into `folder`/out."""
    folder.mkdir()
    midi, lyrics = map(str, write_part(folder, NOTES * length, SECONDS * length))
    quartet = str(write_quartet(folder, NOTES * length, SECONDS * length))
    to_wav = ["-o", str(folder / "out" / "out.wav")]
    solo = ["render", midi, "--lyrics", lyrics, *to_wav, "--voice"]
    return {
        **({BASELINE: [*shlex.split(baseline), *solo, "br3"]} if baseline else {}),
        "one part": [*PATRICIA, *solo, "patricia"],
        "one part, plain": [*PATRICIA, *solo, "patricia", "--style", "plain"],
        "four parts": [*PATRICIA, "render", quartet, *to_wav],
        "rehearse to MP3": [*PATRICIA, "rehearse", quartet, "--format", "mp3", "-o", str(folder / "out" / "tracks")],
    }


def report(folder: Path, length: int, runs: int, baseline: str | None = None) -> None:
    commands = commands_for(folder, length, baseline)
    costs: dict[str, list[Cost]] = {name: [] for name in commands}
    for _ in range(runs):  # in turn, so that a noisy minute falls on all alike
        for name, command in commands.items():
            (folder / "out").mkdir()
            costs[name].append(cost_of(command))
            shutil.rmtree(folder / "out")  # or else the next command would pay for removing it
    seconds = {name: median(cost.seconds for cost in each) for name, each in costs.items()}
    print(f"{SECONDS * length // 60} minutes, {NOTES * length} notes a part, median of {runs}")
    for name, each in costs.items():
        line = f"  {name:20} {seconds[name]:6.2f} s  {max(cost.megabytes for cost in each):4.0f} MB"
        if baseline and name in WANTED:
            renders, most = WANTED[name]
            line += f"  {seconds[name] / (renders * seconds[BASELINE]):5.2f} x {renders} of the baseline; wanted {most}"
        print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help="a command that takes `render MIDI --lyrics FILE --voice br3 -o OUT`")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--long", action="store_true", help="also thirty minutes, to see that memory stays level")
    args = parser.parse_args()
    compileall.compile_dir(Path(patricia.__file__).parent, quiet=2)  # as an installed copy is
    with tempfile.TemporaryDirectory() as scratch:
        report(Path(scratch, "short"), 1, args.runs, args.baseline)
        if args.long:
            report(Path(scratch, "long"), 10, 1)


if __name__ == "__main__":
    main()
