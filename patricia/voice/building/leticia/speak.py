"""Running the speech model, through the hts_engine program."""

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from patricia.errors import SetupError
from patricia.io.scratch import scratch_folder
from patricia.voice import frames
from patricia.voice.frames import Floats

MODEL = Path("/usr/share/RHVoice/voices/Leticia-F123/24000/voice.data")
_SPEAKING_RATE = 0.85
_TICKS_A_FRAME = 50_000  # hts_engine counts time in units of 100 ns


def speak(labels: Sequence[str]) -> list[Floats]:
    """The frames of each label, at the model's own level."""
    if not (shutil.which("hts_engine") and MODEL.exists()):
        raise SetupError(
            "Rebuilding the voice needs Debian's htsengine and rhvoice-brazilian-portuguese "
            "(section non-free). `./run voice` installs them."
        )
    with scratch_folder() as folder:
        (folder / "labels").write_text("\n".join(labels) + "\n")
        outputs = ["-od", "times", "-om", "cepstra", "-of", "pitch", "-ol", "noise"]
        command = ["hts_engine", "-m", str(MODEL), "-r", str(_SPEAKING_RATE), *outputs, "labels"]
        subprocess.run(command, cwd=folder, check=True)
        ends = [int(line.split()[1]) // _TICKS_A_FRAME for line in (folder / "times").read_text().splitlines()]
        cepstra, pitch, noise = (
            np.fromfile(folder / name, np.float32).reshape(ends[-1], -1) for name in ("cepstra", "pitch", "noise")
        )
    spoken = np.hstack([cepstra, np.minimum(noise, 0), pitch > 0]).astype(np.float32)
    magnitudes = spoken[:, frames.CEPSTRUM] @ frames.cepstral_basis()[:, : frames.BINS]
    spoken[:, frames.LEVEL] += 0.5 * np.log(np.exp(2 * magnitudes).mean(axis=1))
    return np.split(spoken, ends[:-1])
