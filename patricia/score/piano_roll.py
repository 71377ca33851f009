"""A song as a picture: its notes with their syllables, in rows like the systems of a score."""

import io
import math
import warnings
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from patricia.errors import OutputError
from patricia.io.writing.files import replacing
from patricia.pitch import key_to_name
from patricia.score.part import Bar, Part
from patricia.translation import tr

_SHORT_NOTES_A_ROW = 32
_MOST_STRIPS = 60
_COLOURS = ("#3b75af", "#d1603d", "#4f9d69", "#8d6ab8", "#c29b2c", "#4aa3a9")
_KINDS = (".png", ".svg", ".pdf")


def save_piano_roll(title: str, parts: Sequence[Part], bars: Sequence[Bar], path: Path) -> None:
    if path.suffix.lower() not in _KINDS:
        raise OutputError("{path}: not a picture's name. End it in {choices}.", path=path, choices=", ".join(_KINDS))
    with replacing(path) as draft:
        draft.write_bytes(piano_roll(title, parts, bars, path.suffix.lower()[1:]))


def piano_roll(title: str, parts: Sequence[Part], bars: Sequence[Bar], kind: str = "png") -> bytes:
    parts = [part for part in parts if part.notes]
    duration = max(note.end for part in parts for note in part.notes)
    lengths = sorted(note.duration for part in parts for note in part.notes)
    row_seconds = _SHORT_NOTES_A_ROW * max(median(lengths[: len(lengths) // 2 + 1]), 0.1)
    rows = math.ceil(duration / row_seconds)
    row_seconds = duration / rows
    strips = [(row, i) for row in range(min(rows, _MOST_STRIPS)) for i in range(len(parts))][:_MOST_STRIPS]
    height = 0.5 + 1.9 * len(strips)
    figure = Figure(figsize=(12, height))
    figure.subplots_adjust(0.06, 0.3 / height, 0.99, 1 - 0.65 / height, hspace=0.45)
    if len(strips) < rows * len(parts):
        title += " " + tr("(the first {count} rows of {rows})", count=len(strips), rows=rows * len(parts))
    figure.suptitle(title, y=1 - 0.1 / height, parse_math=False)
    for axes, (row, i) in zip(figure.subplots(len(strips), squeeze=False)[:, 0], strips, strict=True):
        _draw(axes, bars, parts[i], row * row_seconds, (row + 1) * row_seconds, _COLOURS[i % len(_COLOURS)])
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format=kind, dpi=100)
    return picture.getvalue()


def _draw(axes: Axes, bars: Sequence[Bar], part: Part, start: float, end: float, colour: str) -> None:
    low, high = round(min(note.pitch for note in part.notes)), round(max(note.pitch for note in part.notes))
    notes = [note for note in part.notes if note.end > start and note.start < end]
    axes.barh(
        [note.pitch for note in notes],
        [note.duration for note in notes],
        left=[note.start for note in notes],
        height=0.9,
        color=[colour if note.phonemes else colour + "70" for note in notes],
        edgecolor="white",
    )
    for note in notes:
        if note.start >= start - 1e-6:
            axes.text(note.start, note.pitch + 0.6, note.text, fontsize=9, va="bottom", parse_math=False)
    bars = [bar for bar in bars if start - 1e-6 <= bar.start < end]
    axes.vlines([bar.start for bar in bars], low - 1, high + 3, color="0.85", linewidth=0.8, zorder=0)
    for bar in bars[:: len(bars) // 40 + 1]:
        axes.text(bar.start, high + 3.1, str(bar.number), fontsize=7, color="0.5", va="bottom")
    keys = range(low, high + 1, max(1, (high - low) // 4))
    axes.set_yticks(keys, [key_to_name(key) for key in keys])
    axes.set(xlim=(start, end), ylim=(low - 1, high + 3))
    axes.set_ylabel(part.name[:22], fontsize=9, parse_math=False)
    axes.xaxis.set_major_formatter("{x:g} s")
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
