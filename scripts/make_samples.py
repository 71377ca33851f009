"""Render the three samples that the README links to."""

from pathlib import Path

import soundfile

import patricia
from patricia.io.audio import gain_to_fit

_DOCS = Path(__file__).parents[1] / "docs"


def samples() -> dict[str, patricia.Audio]:
    return {
        "soloist": patricia.render("terezinha", room="studio"),
        "choir": patricia.render(patricia.load("hino-da-manha", verse=1), singers=4, room="church"),
        "live": patricia.render("o-cravo", voice="tenor", transpose=-12, as_played=True),
    }


def main() -> None:
    for name, audio in samples().items():
        path, loud = _DOCS / f"{name}.mp3", audio.samples * gain_to_fit([audio.samples], most=8)
        soundfile.write(path, loud, audio.sample_rate, bitrate_mode="CONSTANT", compression_level=0.7)
        print(f"{path}: {audio.duration:.0f} s, {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
