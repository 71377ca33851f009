"""Hearing many files at once. One that cannot be heard is reported, and the rest go on."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from patricia.errors import InputError, PatriciaError, excerpt, reason_of
from patricia.io.files import tidy
from patricia.io.progress import Progress
from patricia.io.sound_files import SUFFIXES
from patricia.timbre.features import Descriptors, hear, joined
from patricia.timbre.model import UNKNOWN, Model, is_label
from patricia.timbre.notes import read_note
from patricia.translation import tr

_MOST_THREADS = 8


def hear_files(
    paths: Sequence[Path], progress: Progress, warn: Callable[[str], None]
) -> Iterator[Descriptors | PatriciaError]:
    def attempt(path: Path) -> Descriptors | PatriciaError:
        try:
            return hear(read_note(path, warn=warn))
        except PatriciaError as error:
            return error

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        for done, outcome in enumerate(pool.map(attempt, paths), 1):
            progress(done / len(paths))
            yield outcome
    finally:
        pool.shutdown(cancel_futures=True)


def learn_folder(folder: Path, progress: Progress, warn: Callable[[str], None]) -> Model:
    """A model with an agent for each sub-folder, or for the folder itself where it has none."""
    entries = _entries(folder)
    homes = [entry for entry in entries if entry.is_dir()]
    if homes:
        for stray in (entry for entry in entries if entry.suffix.lower() in SUFFIXES and entry not in homes):
            warn(tr("{stray}: left out, since it is in no instrument's folder.", stray=stray))
    files = [(_label_of(home), path) for home in homes or [folder] for path in _recordings(home, warn)]
    lessons: dict[str, list[Descriptors]] = {}
    for (label, _), outcome in zip(files, hear_files([path for _, path in files], progress, warn), strict=True):
        if isinstance(outcome, PatriciaError):
            warn(str(outcome))
        else:
            lessons.setdefault(label, []).append(outcome)
    if not lessons:
        raise InputError(
            "{folder}: no notes to learn. Give it a sub-folder of recordings for each instrument.", folder=folder
        )
    for home in homes:
        if _label_of(home) not in lessons:
            warn(tr("{home}: no note could be learned, so it has no agent.", home=home))
    return {label: joined(notes) for label, notes in lessons.items()}


def _label_of(folder: Path) -> str:
    label = tidy(Path(os.path.abspath(folder)).name)  # noqa: PTH100 (a link keeps its own name)
    if not is_label(label):
        raise InputError(
            "{folder}: {label} cannot name an agent. Use plain words, other than '{unknown}'.",
            folder=folder,
            label=excerpt(label),
            unknown=UNKNOWN,
        )
    return label


def _recordings(folder: Path, warn: Callable[[str], None]) -> Iterator[Path]:
    for entry in _entries(folder):
        if entry.is_dir() and not entry.is_symlink():
            yield from _recordings(entry, warn)
        elif entry.suffix.lower() in SUFFIXES and entry.is_file():
            yield entry
        else:
            warn(tr("{entry}: left out, since it is not a WAV, FLAC, OGG, MP3 or AIFF file.", entry=entry))


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    except OSError as error:
        raise InputError(
            "{folder}: cannot list it ({reason}). Give a folder of recordings.", folder=folder, reason=reason_of(error)
        ) from None
