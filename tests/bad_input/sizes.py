"""For each limit on a file, one of any size, and the command that reads it under a cap."""

import resource
import shutil
import struct
import subprocess
import sys
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tests.making import run
from tests.scores import CLOSE, score

MOST_MEMORY, MOST_CPU_SECONDS = 3 << 30, 120
_NOTE = bytes([0, 0x90, 60, 100, 1, 60, 0])
_RECORDING = Path(__file__).parents[1] / "promises" / "format-1" / "baixo.flac"
_MUSESCORE = Path(__file__).parents[1] / "score" / "cases" / "musescore-file.mscz"
_SCORE = score({"Voz": "C4:4=lá"})


@dataclass(frozen=True)
class Limit:
    most: int
    name: str
    write: Callable
    command: str = "show {file} --json"
    says: str = "limit of"

    def arguments(self, folder, size):
        self.write(folder / self.name, size)
        return [word.format(file=folder / self.name, note=_RECORDING) for word in self.command.split()]


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_CPU_SECONDS, MOST_CPU_SECONDS))


def run_capped(arguments):
    return run(*arguments, preexec_fn=capped)


def python_capped(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, preexec_fn=capped)


def _midi(track, padding=0):
    header = struct.pack(">4sIHHH", b"MThd", 6, 0, 1, 480)
    return header + struct.pack(">4sI", b"MTrk", len(track)) + track + bytes(padding)


def _lyrics(path, size):
    path.write_text(("o cravo brigou com a rosa\n" * (size // 26)).ljust(size))


def _sheet(opening, each):
    """A refrain of about 10,000 characters, which is called for until the lyric has that size."""

    def write(path, size):
        refrain = "o cravo brigou com a rosa\n" * 396
        path.write_text(opening + refrain + "".join(each.format(i % 90 + 1) for i in range(size // 9950 - 1)), "utf-8")

    return write


def _lrc(path, size):
    stamps = "".join(f"[{i // 60:02}:{i % 60:02}.00]" for i in range(size // 1000))
    path.write_text(stamps + "o cravo brigou com a rosa " * 38 + "lá", "utf-8")


def _musescore(path, size):
    with zipfile.ZipFile(shutil.copy(_MUSESCORE, path), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("padding", bytes(size - sum(entry.file_size for entry in archive.infolist())))


def _filled(text):
    return lambda path, size: path.write_text(text.format(size), "utf-8")


def _yaml(path, size):
    path.write_text(("tempo: 600\nparts:\n- notes: |\n" + "    C4:.25 D4:.25\n" * (size // 18 - 2)).ljust(size))


def _packed(path, size):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("score.xml", _SCORE.encode().ljust(size))


def _elements(path, size):
    more = size - (_SCORE.count("<") - _SCORE.count("</") - 1)
    path.write_text(_SCORE.replace("<work>", "<work>" + "<a/>" * more), "utf-8")


def _bars(path, size):
    repeated = CLOSE.replace('"backward"', f'"backward" times="{size}"')
    path.write_text(score({"Voz": f"C4:.5=lá {repeated}"}), "utf-8")


def _model(path, agents=1, notes=200, padding=0):
    counts = np.bincount(np.arange(max(notes, agents)) % agents)
    rows = np.random.default_rng(1).normal(size=(counts.sum(), 161)).astype("f2")
    arrays = {"labels": [f"a{i}" for i in range(agents)], "counts": counts, "padding": np.zeros(padding, "u1")}
    np.savez_compressed(path, format=1, features=rows[:, :148], mfccs=rows[:, 148:], **arrays)


_SHOW_LYRICS = "show o-cravo --lyrics {file} --json"
_IDENTIFY = "timbre identify {note} --model {file}"
LIMITS = {
    "lyric bytes": Limit(2_000_000, "a.txt", _lyrics, _SHOW_LYRICS),
    "called refrains": Limit(2_000_000, "a.txt", _sheet("Refrão:\n", "\n(Refrão)\n"), _SHOW_LYRICS),
    "implied refrains": Limit(2_000_000, "a.txt", _sheet("Refrão:\n", "\n{}. lá vem\n"), _SHOW_LYRICS),
    "LRC repeats": Limit(2_000_000, "a.lrc", _lrc, _SHOW_LYRICS),
    "times a line": Limit(16, "a.txt", _filled("o cravo brigou ({}x)"), _SHOW_LYRICS, "from 1 to 16"),
    "singers": Limit(
        16, "a.yaml", _filled("singers: {}\nparts:\n- notes: C4+E4 D4"), "render {file} -o {file}.wav", "from 1 to 16"
    ),
    "MuseScore bytes": Limit(100_000_000, "a.mscz", _musescore),
    "YAML bytes": Limit(2_000_000, "a.yaml", _yaml),
    "song bytes": Limit(100_000_000, "a.mid", lambda path, size: path.write_bytes(_midi(_NOTE, size - 29))),
    "unpacked song bytes": Limit(100_000_000, "a.mxl", _packed),
    "XML elements": Limit(5_000_000, "a.xml", _elements),
    "MIDI events": Limit(
        3_000_000, "a.mid", lambda path, size: path.write_bytes(_midi(_NOTE + bytes([0, 0xB0, 3, 0]) * (size - 2)))
    ),
    "notes": Limit(500_000, "a.mid", lambda path, size: path.write_bytes(_midi(_NOTE * size))),
    "bars": Limit(50_000, "a.xml", _bars),
    "seconds": Limit(21_600, "a.yaml", lambda path, size: path.write_text(f"tempo: 60\nparts:\n- notes: C4:{size}")),
    "unpacked model bytes": Limit(99_900_000, "a.npz", lambda path, size: _model(path, padding=size), _IDENTIFY),
    "agents": Limit(200, "a.npz", lambda path, size: _model(path, agents=size), _IDENTIFY),
    "learned notes": Limit(50_000, "a.npz", lambda path, size: _model(path, 10, size), _IDENTIFY),
}
