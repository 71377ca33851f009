"""Have the `patricia` on the PATH sing, away from the clone, and measure each note: `uv run scripts/check_install.py`.

It uses none of Patricia's own code. Live play is tried on Linux alone, where JACK's dummy driver needs no sound card.
"""

# /// script
# requires-python = ">=3.11"
# dependencies = ["numpy", "soundfile", "websockets>=15"]
# ///

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import groupby
from pathlib import Path

import numpy as np
import soundfile
from websockets.sync.client import connect

KEYS = [60, 64, 67, 65]
LETTERS = "adgf"
SONG = "format: 1\ntempo: 60\nparts:\n  - name: Voz\n    notes: C4 E4 G4 F4\n    lyrics: lá lé ló lu\n"
MOST_CENTS = 25
STEP_SECONDS = 0.05
FEWEST_STEPS = 6
PATIENCE_SECONDS = 180


def key_of(frame: np.ndarray, rate: int) -> float:
    """By the first lag at which the sound is nearly as like itself as it ever is."""
    likeness = np.correlate(frame, frame[: len(frame) // 2], "valid")
    peaks = [lag for lag in range(rate // 1000, rate // 100) if likeness[lag - 1] < likeness[lag] >= likeness[lag + 1]]
    lag = next((lag for lag in peaks if likeness[lag] > 0.9 * likeness[peaks].max()), None)
    if lag is None:
        return 0.0
    before, here, after = likeness[lag - 1 : lag + 2]
    return float(69 + 12 * np.log2(rate / (lag + (before - after) / (2 * (before - 2 * here + after))) / 440))


def held_keys(path: Path) -> list[float]:
    stereo, rate = soundfile.read(path, always_2d=True)
    samples, step = stereo.mean(axis=1), round(STEP_SECONDS * rate)
    frames = samples[: len(samples) // step * step].reshape(-1, step)
    runs = (list(run) for _, run in groupby((key_of(frame, rate) for frame in frames if frame.std() > 0.005), round))
    held = (key for run in runs if len(run) >= FEWEST_STEPS for key in run)
    return [float(np.median(list(run))) for _, run in groupby(held, round)]


def measure(what: str, path: Path) -> None:
    heard = held_keys(path)
    print(f"{what}: keys {', '.join(f'{key:.2f}' for key in heard)}", flush=True)
    if len(heard) != len(KEYS) or 100 * abs(np.subtract(heard, KEYS)).max() > MOST_CENTS:
        sys.exit(f"They should be {KEYS}, within {MOST_CENTS} cents.")


def patricia(folder: Path, *arguments: str) -> None:
    subprocess.run(["patricia", *arguments], cwd=folder, check=True, timeout=PATIENCE_SECONDS)


def sing_to_files(folder: Path) -> None:
    (folder / "canção.yaml").write_text(SONG, "utf-8")
    patricia(folder, "render", "canção.yaml", "--room", "studio", "-o", "canção.wav")
    measure("render", folder / "canção.wav")
    patricia(folder, "rehearse", "canção.yaml", "-o", "ensaio")
    measure("rehearse", min((folder / "ensaio").glob("*.ogg")))
    patricia(folder, "rehearse", "hino-da-manha", "--verse", "1", "-o", "hino")
    (page,) = (folder / "hino").glob("*.html")
    is_engraved = "svg viewBox" in page.read_text("utf-8")
    print(f"The hymn's page has {'an' if is_engraved else 'no'} engraved score.", flush=True)


def play_letters(terminal: int, address: str) -> None:
    for letter in LETTERS + " ":
        os.write(terminal, letter.encode())
        time.sleep(1)


def play_page(terminal: int, address: str) -> None:
    with connect(f"ws://{address}socket", origin=f"http://{address.partition('/')[0]}", max_queue=None) as page:
        for key in KEYS:
            page.send(json.dumps({"down": key}))
            time.sleep(1)
            page.send(json.dumps({"up": key}))


def sing_live(folder: Path, what: str, play: Callable[[int, str], None]) -> None:
    terminal, its_end = os.openpty()
    log, take = folder / "live.txt", folder / f"{what}.wav"
    command = ["patricia", "live", "--device", "dummy", "--room", "studio", "--web", "--record", take.name]
    environment = {**os.environ, "BROWSER": "true", "PYTHONUNBUFFERED": "1", "PATRICIA_LANG": "en"}
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=folder, env=environment, stdin=its_end, stdout=output, stderr=output) as live,
    ):
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while "Ready" not in log.read_text("utf-8"):
                if live.poll() is not None or time.monotonic() > deadline:
                    sys.exit("Live play did not start.")
                time.sleep(0.1)
            time.sleep(1)  # the keyboard and the page open just after that word
            play(terminal, re.findall(r"http://(\S+/)", log.read_text("utf-8"))[0])
        finally:
            live.send_signal(signal.SIGINT)
            with suppress(subprocess.TimeoutExpired):
                live.wait(PATIENCE_SECONDS)
            live.kill()
            print(log.read_text("utf-8"), end="")
            os.close(terminal)
            os.close(its_end)
    if live.returncode:
        sys.exit(f"Live play ended with status {live.returncode}.")
    measure(f"live, by the {what}", take)


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="patricia ") as scratch:
        sing_to_files(Path(scratch))
        if sys.platform == "linux":
            sing_live(Path(scratch), "letters", play_letters)
            sing_live(Path(scratch), "page", play_page)


if __name__ == "__main__":
    main()
