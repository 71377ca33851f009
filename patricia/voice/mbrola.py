"""Voices through the mbrola program, which is the only way that their licence allows.

MBROLA says each pair of phones as it is first needed, and its sound is kept as frames, in memory alone.
From there on these voices have the same loops and joins as any other.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from patricia.errors import SetupError
from patricia.io.audio import resampled
from patricia.io.files import is_file
from patricia.voice.assembly import pairs_of
from patricia.voice.base import Diction
from patricia.voice.cutting import as_phone, cut_diphone, frames_of, nearest, sung_edges
from patricia.voice.diphone_voice import DiphoneArticulation, DiphoneVoice
from patricia.voice.frames import FRAME_SECONDS, LEVEL, SAMPLE_RATE, Floats
from patricia.voice.inventory import Diphone, Inventory, Pair
from patricia.voice.phones import GLIDES, PHONES, SILENCE, SONORANTS, VOWELS
from patricia.voice.settings import VoiceSettings

_FOLDERS = ("/usr/share/mbrola", "/usr/local/share/mbrola")
_HERTZ = 110
_BR4_NAMES = {"am": "@", "em": "en", "im": "in", "om": "on", "um": "un"}
_IN_TWO = {"tx": ("t", "x"), "dj": ("d", "j"), "lh": ("l", "y")}
"""Sounds that a voice may lack, and the two whose halves make each."""
_MILLISECONDS = {"r": 40, "r2": 50, "l": 80, SILENCE: 40} | dict.fromkeys(VOWELS, 140)
_MILLISECONDS |= dict.fromkeys(("s", "x", "f"), 130) | dict.fromkeys(("b", "d", "g", "m", "n", *GLIDES), 80)


def database_of(name: str) -> Path | None:
    folders = [*filter(None, [os.environ.get("MBROLA_VOICES")]), *_FOLDERS]
    paths = (path for folder in folders for path in (Path(folder, name, name), Path(folder, name)))
    return next((path for path in paths if is_file(path)), None) if shutil.which("mbrola") else None


class MbrolaVoice(DiphoneVoice):
    """A voice whose diphones are said by mbrola when they are first needed."""

    def __init__(self, settings: VoiceSettings) -> None:
        database = database_of(settings.mbrola)
        if database is None:
            raise SetupError(
                "The voice {name} needs MBROLA. On Debian (sections contrib and non-free) or Ubuntu: sudo apt "
                "install mbrola mbrola-{mbrola}. Elsewhere, put mbrola on the path, and set MBROLA_VOICES to "
                "the folder of its voices.",
                name=settings.name,
                mbrola=settings.mbrola,
            )
        self._speaker = _speaker(database)
        super().__init__(settings, self._speaker.inventory)

    def prepare(self, diction: Diction) -> DiphoneArticulation:
        self._speaker.learn(pairs_of(diction))
        return super().prepare(diction)


class _Speaker:
    def __init__(self, database: Path) -> None:
        self._database = database
        self._names = _BR4_NAMES if database.name == "br4" else {}
        self._available = self._pairs_it_has()
        self._full_level = 0.0
        held = [nearest(("t", vowel), 1, self._available) for vowel in VOWELS]
        middles = [frames[len(frames) // 2].copy() for _, frames in self._say(held)]
        self._full_level = float(np.median([frame[LEVEL] for frame in middles]))
        for frame in middles:
            frame[LEVEL] = 0
        self._diphones: dict[Pair, Diphone] = {}
        self.inventory = Inventory(self._diphones, dict(zip(VOWELS, middles, strict=True)))
        self.learn([*((phone, "t") for phone in SONORANTS), *((glide, "a") for glide in GLIDES)])
        self._diphones |= sung_edges(self.inventory)

    def learn(self, pairs: Iterable[Pair]) -> None:
        """One call at most."""
        new = [pair for pair in dict.fromkeys(pairs) if pair not in self._diphones]
        sources = [(self._source(pair, 0), self._source(pair, 1)) for pair in new]
        wanted = list(dict.fromkeys(source for both in sources for source in both))
        said = dict(zip(wanted, self._say(wanted), strict=True)) if wanted else {}
        for (first, second), (for_first, for_second) in zip(new, sources, strict=True):
            halves = as_phone(said[for_first][0], first), as_phone(said[for_second][1], second)
            self._diphones[first, second] = cut_diphone(first, second, *halves)

    def _source(self, pair: Pair, side: int) -> Pair:
        if pair not in self._available:
            pair = _IN_TWO.get(pair[0], (pair[0],))[-1], _IN_TWO.get(pair[1], (pair[1],))[0]
        return nearest(pair, side, self._available)

    def _pairs_it_has(self) -> frozenset[Pair]:
        pairs = list(product(PHONES, PHONES))
        script = "".join(f"{self._names.get(phone, phone)} 20\n" for pair in pairs for phone in pair)
        complaints = self._run(script).stderr.decode(errors="replace")
        missing = set(re.findall(r"(\S+)-(\S+) unk\w+", complaints))
        return frozenset(p for p in pairs if tuple(self._names.get(phone, phone) for phone in p) not in missing)

    def _say(self, pairs: Sequence[Pair]) -> list[tuple[Floats, Floats]]:
        """Each pair's two phones, whole."""
        phones = [phone for pair in pairs for phone in self._in_context(*pair)] + [SILENCE]
        # It aborts on some lengths, and a little more gets past that.
        for more in range(0, 25, 5):
            lengths = [_MILLISECONDS.get(phone, 100) + more for phone in phones]
            rows = zip(phones, lengths, strict=True)
            done = self._run("".join(f"{self._names.get(p, p)} {ms} 0 {_HERTZ} 100 {_HERTZ}\n" for p, ms in rows))
            if not done.returncode and len(done.stdout) > 24:
                break
        else:
            said = done.stderr.decode(errors="replace").strip().splitlines()[-1:]
            raise SetupError(
                "mbrola failed on {database} ({said}). Install that voice again.",
                database=self._database,
                said="".join(said),
            )
        offset, rate = (int.from_bytes(done.stdout[at : at + 4], "big") for at in (4, 16))
        samples = resampled(np.frombuffer(done.stdout[offset:], ">i2") / np.float32(32768), rate, SAMPLE_RATE)
        frames = frames_of(np.pad(samples, (0, 2400)), _HERTZ)
        frames[:, LEVEL] -= self._full_level
        each = np.split(frames, np.round(np.cumsum(lengths) / 1000 / FRAME_SECONDS).astype(int))
        return [(as_phone(each[4 * i + 1], a), as_phone(each[4 * i + 2], b)) for i, (a, b) in enumerate(pairs)]

    def _in_context(self, first: str, second: str) -> tuple[str, ...]:
        """Between neighbours that the voice has pairs for: a missing one would leave a hole in mid-phone."""
        before = next((phone for phone in ("t", "a", *PHONES) if (phone, first) in self._available), SILENCE)
        after = next((phone for phone in ("t", "a", *PHONES) if (second, phone) in self._available), SILENCE)
        return before, first, second, after

    def _run(self, script: str) -> subprocess.CompletedProcess[bytes]:
        command = ["mbrola", "-e", str(self._database), "-", "-.au"]
        return subprocess.run(command, input=script.encode(), capture_output=True, check=False)


_speaker = cache(_Speaker)
