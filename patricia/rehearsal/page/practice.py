"""What the page is told about a song, and the writing of it. `web/song.js` describes the data.

It holds a section's audio as pieces: short MP3s, so that a phone decodes only what it is about to play.
"""

import html
import json
import math
from base64 import b64encode
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import chain, zip_longest
from pathlib import Path

import numpy as np

from patricia.io.audio import Samples
from patricia.io.mp3 import encoded
from patricia.playback.line import keyboard_note_of
from patricia.rehearsal.page.engraving import Engraving
from patricia.rehearsal.page.stanzas import stanzas_of
from patricia.rehearsal.page.template import filled
from patricia.rehearsal.tracks import BEHIND, INSTRUMENTS, SAMPLE_RATE, Balance, Stem, gain_for
from patricia.score.part import Bar, Note, Part
from patricia.score.song import Song
from patricia.score.timing import TempoMap
from patricia.translation import tr
from patricia.voice.catalogue import settings_of

MOST_BYTES = 12_000_000
_AUDIO_BYTES = 10_000_000
_HEADROOM = 0.85
"""The page's own section is in the middle, where it may peak higher than it does in the full choir's track."""

_PIECES = ".pieces"
PIECE_FRAMES = 15 * SAMPLE_RATE
_MARGIN_FRAMES = SAMPLE_RATE // 10
"""Each piece has this much of its neighbours, since an MP3 is rough at its ends."""

_KILOBITS = (48, 40, 32)
"""A second. The last is already duller at the top."""
_QUALITY = 5
"""So few bits need LAME's noise shaping."""


class PracticePage:
    """One song's page, made from the stems of its full choir."""

    def __init__(self, song: Song, choir: Balance) -> None:
        self._song, self._choir = song, choir
        self._sections = [stem for stem in choir if stem.parts[0].is_sung]
        self._gains: dict[Stem, float] = {}

    def encodings(self) -> list[Callable[[], None]]:
        """The jobs that must be done between the singing of the stems and `write`."""
        seconds = len(self._sections) * self._song.duration
        fitting = [each for each in _KILOBITS if seconds * each * 1000 / 6 <= _AUDIO_BYTES]  # as base64
        return [partial(self._encode, stem, max(fitting, default=_KILOBITS[-1])) for stem in self._sections]

    def write(self, path: Path, engraving: Engraving | None) -> list[str]:
        """Returns any warnings."""
        title = [html.escape(self._song.title)]
        data = self._data() | {"isEngraved": bool(engraving)}
        audio = self._audio()
        # The page's script comes between these, so that it can play before the browser has read the whole file.
        opening = [_block("song", _as_json(data)), _block("ruler", ruler()), next(audio)]
        rest = chain([_block("engraving", _as_json(engraving))] if engraving else [], audio)
        with path.open("w", encoding="utf-8", newline="\n") as file:  # the script's digest is of these line ends
            file.writelines(filled("practice.html", title=title, opening=opening, rest=rest))
        if (size := path.stat().st_size) <= MOST_BYTES:
            return []
        return [
            tr(
                "{title}: the page takes {size:.0f} MB. It works, but may be too large to send. For smaller "
                "pages, make one for each passage, with --bars or --verse.",
                title=self._song.title,
                size=size / 1000000.0,
            )
        ]

    def _encode(self, stem: Stem, kilobits: int) -> None:
        # An encoder takes the upper harmonics of a soft line for inaudible. The page turns it down again.
        self._gains[stem] = gain_for({stem: (1.0, 0.0)})
        _write_pieces(stem, self._gains[stem], kilobits)

    def _audio(self) -> Iterator[str]:
        """For each stretch of the song, every section's piece."""
        sections = (_read_pieces(stem) for stem in self._sections)
        for number, pieces in enumerate(zip_longest(*sections, fillvalue="")):
            yield "".join(_block(f"piece-{i}-{number}", piece) for i, piece in enumerate(pieces))

    def _data(self) -> dict[str, object]:
        song, delay = self._song, self._sections[0].delay
        end = max(song.duration, song.bars[-1].end if song.bars else 0)
        pieces = math.ceil(max(stem.frames for stem in self._sections) / PIECE_FRAMES)
        struck = sorted(_struck(part, note) for part in song.parts if not part.is_sung for note in part.notes)
        return {
            "end": end,
            "silentAt": max(end, *(stem.frames / SAMPLE_RATE - delay for stem in self._choir)),
            "audio": {"rate": SAMPLE_RATE, "delay": delay, "piece": PIECE_FRAMES, "pieces": pieces},
            "gain": 2 * _HEADROOM * gain_for(self._choir),
            "behind": BEHIND,
            "sections": (self._section(stem, end + 30) for stem in self._sections),
            "keyboard": struck,
            "bars": [(bar.start, bar.end, bar.number, bar.written, bar.follows_leap) for bar in song.bars],
            "pulses": [pulse for bar in song.bars for pulse in _pulses(bar, song.clock)],
        }

    def _section(self, stem: Stem, end: float) -> dict[str, object]:
        (part,) = stem.parts
        return {
            "name": part.name,
            "voice": part.voice,
            "gain": 1 / self._gains[stem],
            "pan": self._choir[stem][1],
            "vibrato": 1 / settings_of(part.voice).vibrato_rate,
            "notes": ((note.start, note.end, note.pitch) for note in part.notes),
            "spans": stem.spans.until(end, part.notes[0].start),
            "stanzas": stanzas_of(self._song, part),
        }


def _struck(part: Part, note: Note) -> tuple[float, float, float, float]:
    sound = keyboard_note_of(note.in_beats, part.in_beats.expression_at(note.in_beats.beat), note.duration)
    return note.start, note.end, sound.key, sound.gain * INSTRUMENTS * math.sqrt(0.5)  # as it is on each side


def _pulses(bar: Bar, clock: TempoMap) -> Iterator[tuple[float, int, int]]:
    """The metronome's ticks: each one's time, its place in the bar from 0, and how many a bar has."""
    step: Fraction = bar.meter.beats / bar.meter.pulses
    for place in range(math.ceil(bar.beats_before / step), math.ceil((bar.beats_before + bar.beats) / step)):
        yield clock.time_of(bar.beat + place * step - bar.beats_before), place % bar.meter.pulses, bar.meter.pulses


def _as_json(data: object) -> str:
    """With rounded numbers, and no "<" that could end its element. A generator in it is never held whole."""
    if isinstance(data, float):
        return str(round(data, 4))
    if isinstance(data, dict):
        return "{" + ",".join(f'"{name}":{_as_json(value)}' for name, value in data.items()) + "}"
    if isinstance(data, list | tuple | Iterator):
        return "[" + ",".join(map(_as_json, data)) + "]"
    return json.dumps(data).replace("<", "\\u003c")


def _block(name: str, text: str) -> str:
    return f'<script type="text/plain" id="{name}">{text}</script>\n'


def _write_pieces(stem: Stem, gain: float, kilobits: int) -> None:
    """A line of base64 for each piece. It is empty where the section rests throughout."""
    with stem.audio.path.with_suffix(_PIECES).open("wb") as file:
        for start in range(0, stem.frames, PIECE_FRAMES):
            samples = np.add(*stem.audio.read(start - _MARGIN_FRAMES, PIECE_FRAMES + 2 * _MARGIN_FRAMES).T)
            samples *= np.float32(gain / 2)
            file.write(b64encode(_mp3(samples, kilobits)) if abs(samples).max() > 1e-5 else b"")
            file.write(b"\n")


def _read_pieces(stem: Stem) -> Iterator[str]:
    with stem.audio.path.with_suffix(_PIECES).open() as file:
        yield from map(str.strip, file)


def ruler() -> str:
    """A piece with one click where its margin ends. Browsers differ in how much silence they put before an MP3."""
    frames = np.arange(-_MARGIN_FRAMES, 2 * _MARGIN_FRAMES)
    click = 0.5 * np.exp(-((frames / 6) ** 2))
    return b64encode(_mp3(click.astype(np.float32), _KILOBITS[0])).decode()


def _mp3(samples: Samples, kilobits: int) -> bytes:
    blocks = np.array_split(samples, 8)  # encoding makes several copies of each
    return b"".join(encoded(blocks, SAMPLE_RATE, 1, kilobits, _QUALITY))
