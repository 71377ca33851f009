"""What each specialist remembers of its notes, and the file that holds it, as docs/reference.md describes."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from patricia.errors import InputError, OutputError, did_you_mean, excerpt
from patricia.io.array_files import Arrays, read_arrays, write_arrays
from patricia.io.files import noting_inputs
from patricia.io.writing.files import Revision, check_revisable, revising
from patricia.timbre.features import COUNT, MFCCS, Descriptors, joined
from patricia.translation import tr

FORMAT = 1
UNKNOWN = "unknown"
DEFAULT_MODEL = Path(__file__).parent / "data" / "default.npz"
MOST_AGENTS, MOST_NOTES = 200, 50_000

Model = Mapping[str, Descriptors]


def is_label(name: str) -> bool:
    return name.isprintable() and 0 < len(name.strip()) <= 255 and name.lower() != UNKNOWN


def renamed(model: Model, old: str, new: str, may_merge: bool = False) -> Model:
    """The model with one agent renamed. Where `new` is another agent's name, the two become one, if they may."""
    if old not in model:
        raise InputError(
            "There is no agent {old}.{hint} There are: {choices}.",
            old=excerpt(old),
            hint=did_you_mean(old, model),
            choices=", ".join(model),
        )
    if not is_label(new):
        raise InputError(
            "{new} cannot name an agent. Use plain words, other than '{unknown}'.", new=excerpt(new), unknown=UNKNOWN
        )
    if new in model and new != old and not may_merge:
        raise InputError(
            "There is an agent {new} already. Choose another name, or add --replace to merge the two for good.",
            new=excerpt(new),
        )
    return taught({name: heard for name, heard in model.items() if name != old}, {new: model[old]})


def taught(model: Model, lessons: Model) -> Model:
    return {**model, **{name: joined([model[name], new]) if name in model else new for name, new in lessons.items()}}


def check_savable(path: Path, revision: Revision) -> None:
    """Raise now if a model may not be saved there. Not even `--replace` is meant for another kind of file."""
    if path.is_file() and path.suffix.lower() != ".npz":
        try:
            with noting_inputs():  # apart from the command's own, which may not be replaced
                load_model(path)
        except InputError:
            raise OutputError("{path}: not a timbre model, so it is kept. Choose another name.", path=path) from None
    check_revisable(path, revision)


def save_model(model: Model, path: Path, revision: Revision = Revision.NONE) -> None:
    every = joined(list(model.values()))
    if len(model) > MOST_AGENTS or len(every) > MOST_NOTES:
        raise InputError(
            "{path}: a model holds {agents} agents and {notes:,} notes. Learn from fewer.",
            path=path,
            agents=MOST_AGENTS,
            notes=MOST_NOTES,
        )
    arrays = {"labels": np.array(list(model)), "counts": np.array([len(heard) for heard in model.values()])}
    arrays |= {"features": every.features.astype("f2"), "mfccs": every.mfccs.astype("f2")}
    with revising(path, revision) as draft:
        write_arrays(draft, FORMAT, arrays)


def load_model(path: Path) -> Model:
    return read_arrays(path, tr("timbre model"), FORMAT, _unpack, tr("Make one with `patricia timbre learn`."))


def _unpack(arrays: Arrays) -> Model:
    labels, counts = arrays["labels"].tolist(), arrays["counts"]
    features, mfccs = (arrays[name].astype(np.float16).astype(float) for name in ("features", "mfccs"))
    total = int(counts.sum())
    if features.shape != (total, COUNT) or mfccs.shape != (total, MFCCS) or counts.min() < 1:
        raise ValueError(tr("its arrays do not fit together"))
    if len(counts) > MOST_AGENTS or total > MOST_NOTES:
        raise ValueError(
            tr("it is past the limit of {agents} agents and {notes:,} notes", agents=MOST_AGENTS, notes=MOST_NOTES)
        )
    if not (np.isfinite(features).all() and np.isfinite(mfccs).all()):
        raise ValueError(tr("it holds values that are not numbers"))
    are_names = all(isinstance(label, str) and is_label(label) for label in labels)
    if not (are_names and len(set(labels)) == len(counts)):
        raise ValueError(tr("its labels are not one name for each agent"))
    ends = np.cumsum(counts)[:-1]
    return dict(zip(labels, map(Descriptors, np.split(features, ends), np.split(mfccs, ends)), strict=True))
