"""Time and memory to render a three-minute part, beside a baseline, four parts, and ten times the song."""

import argparse
import shlex
import tempfile
from pathlib import Path
from statistics import median

import mido

from benchmarks.common import PATRICIA, Cost, cost_of, write_part


def write_quartet(folder: Path) -> Path:
    """Four different parts, each in its own section's range, with its words in the file."""
    song = mido.MidiFile(ticks_per_beat=480)
    for seed, (name, shift) in enumerate({"Soprano": 7, "Contralto": 2, "Tenor": -4, "Baixo": -11}.items(), 2):
        (folder / name).mkdir()
        midi, lyrics = write_part(folder / name, 460, 180, seed)
        syllables, track = iter(lyrics.read_text().split()[1:]), song.add_track(name)
        for message in mido.MidiFile(midi).tracks[0][:-1]:
            track.append(message.copy(note=message.note + shift))
            if message.type == "note_on":
                track.append(mido.MetaMessage("lyrics", text=next(syllables) + " "))
    song.save(folder / "quartet.mid")
    return folder / "quartet.mid"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help="a command that takes `render MIDI --lyrics FILE --voice br3 -o OUT`")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def render(program: list[str], part: tuple[Path, Path], voice: str) -> list[str]:
            midi, lyrics, out = map(str, (*part, folder / "out.wav"))
            return [*program, "render", midi, "--lyrics", lyrics, "--voice", voice, "-o", out]

        short, long = write_part(folder, 460, 180), write_part(folder, 4600, 1800)
        commands = {
            "460 notes, 3 min": render(PATRICIA, short, "patricia"),
            "the same, plain": [*render(PATRICIA, short, "patricia"), "--style", "plain"],
            "four such parts": [*PATRICIA, "render", str(write_quartet(folder)), "-o", str(folder / "out.wav")],
            "4,600 notes, 30 min": render(PATRICIA, long, "patricia"),
        }
        if args.baseline:
            commands["baseline, 460 notes"] = render(shlex.split(args.baseline), short, "br3")
        costs: dict[str, list[Cost]] = {name: [] for name in commands}
        for _ in range(args.runs):  # in turn, so that a noisy minute falls on all alike
            for name, command in commands.items():
                costs[name].append(cost_of(command))
                (folder / "out.wav").unlink()  # or else the next command would pay for removing it
    unit = median(cost.seconds for cost in costs["460 notes, 3 min"])
    for name, runs in costs.items():
        seconds, memory = median(cost.seconds for cost in runs), max(cost.megabytes for cost in runs)
        print(f"{name:22} {seconds:6.2f} s  {seconds / unit:5.2f} x the first  {memory:4.0f} MB")


if __name__ == "__main__":
    main()
