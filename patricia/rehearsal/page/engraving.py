"""The score as pictures, a system each, drawn by Verovio.

Verovio runs in a process of its own, `engraver.py`: it works beside the singing, and a score that crashes it costs
the page only its notation.
"""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Self

from patricia.io.installation import uv_command_for
from patricia.score.song import Song
from patricia.server.child import start_deaf_to_ctrl_c
from patricia.translation import tr

_WITH_PIP = "pip install verovio"
_MOST_SECONDS = 120
_MOST_CHARACTERS = 4_000_000

Engraving = dict[str, str]
"""The SVG of `glyphs` and of the `narrow` and `wide` layouts, and the music `font` in base64 if any text needs it.

`wide` is empty in a score so large that the page has room for one layout alone.
"""


class Engraver:
    """Engraves a song's score in the background, for as long as its `with` block lasts."""

    def __init__(self, song: Song, scratch: Path) -> None:
        self.warnings: list[str] = []
        self._song, self._folder = song, scratch
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        notation = self._song.score.notation
        if notation and not find_spec("verovio"):
            self.warnings.append(
                tr(
                    "The page has no engraved score, since Verovio is not installed. To add it: {command}",
                    command=uv_command_for("notation") or _WITH_PIP,
                )
            )
        elif notation:
            bars = sorted({bar.written for bar in self._song.bars})
            job = {"bars": bars, "transposition": notation.transposition, "has_words": not notation.has_other_words}
            (self._folder / "score").write_bytes(notation.musicxml)
            (self._folder / "job.json").write_text(json.dumps(job))
            command = [sys.executable, "-P", "-m", "patricia.rehearsal.page.engraver", str(self._folder)]
            quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
            self._process = start_deaf_to_ctrl_c(command, **quiet)
        return self

    def __exit__(self, *error: object) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()

    def result(self) -> Engraving | None:
        """Waits for it. None where there is no score, or where a warning says what went wrong."""
        if not self._process:
            return None
        try:
            if self._process.wait(_MOST_SECONDS):
                return self._without(tr("Verovio could not draw it. Save it again from MuseScore"))
        except subprocess.TimeoutExpired:
            return self._without(tr("Verovio took too long over it. Split it into movements"))
        made: Engraving = json.loads((self._folder / "engraving.json").read_text("utf-8"))
        if len(made["narrow"]) > _MOST_CHARACTERS:
            return self._without(tr("it is too large. Choose some of it with --bars"))
        return made | {"wide": ""} if len(made["narrow"]) > _MOST_CHARACTERS / 4 else made

    def _without(self, why: str) -> Engraving | None:
        self.warnings.append(
            tr("{title}: the page has no engraved score, since {why}.", title=self._song.title, why=why)
        )
        return None
