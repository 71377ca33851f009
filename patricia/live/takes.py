"""Seeing that a recorded performance reaches a file, however it ends.

A take is a folder: a journal, a note of the file that it is meant for, and a lock that its process holds. The folder
goes only once the file is whole. One whose lock is free was left by a process that died, and the next start saves it.
"""

import json
import os
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path

from filelock import FileLock

from patricia.errors import InputError, OutputError, PatriciaError
from patricia.io.audio import check_audio_name
from patricia.io.files import check_writable
from patricia.io.folders import user_data
from patricia.live.recording import AudioJournal, MidiJournal, Recorder, writer_of
from patricia.midi.writer import MIDI_SUFFIXES
from patricia.translation import tr

FORMAT = 1

_NOTE = "take.json"
_PREFIX = "unsaved-"
_BEING_MADE_SECONDS = 60
_DAMAGE = (ValueError, TypeError, OverflowError, RecursionError)

Notify = Callable[[str], None]


@contextmanager
def recording(
    path: Path | None, notify: Notify, on_saving: Callable[[], None] = lambda: None, *, needs_key: bool = True
) -> Iterator[Recorder]:
    """Yield a recorder for this file. Its place is checked first, and it is written however the block ends.

    With `needs_key`, a take in which no key was played is not written.
    """
    if path is None:
        yield Recorder()
        return
    is_midi = path.suffix.lower() in MIDI_SUFFIXES
    if not is_midi:
        check_audio_name(path)
    check_writable(path)
    target, folder = path.absolute(), _new_folder()

    def write_note() -> None:
        (folder / _NOTE).write_text(json.dumps({"format": FORMAT, "target": str(target)}), "utf-8")

    with _claimed(folder):
        if not needs_key:
            write_note()
        try:
            with closing((MidiJournal if is_midi else AudioJournal)(folder, write_note, notify)) as journal:
                yield journal
        finally:
            if has_keys := (folder / _NOTE).exists():
                notify(tr("Saving {path}", path=path))
                on_saving()
                _save_for_the_player(folder, path)
        if not has_keys:
            notify(
                tr("No key was played, so {path} was left as it was.", path=path)
                if path.exists()
                else tr("No key was played, so {path} was not written.", path=path)
            )


@contextmanager
def recovering(notify: Notify) -> Iterator[None]:
    """While the block runs, save the takes that earlier runs left. Its end waits for that."""
    folders = [folder for home in _homes() for folder in sorted(home.glob(_PREFIX + "*"))]

    def recover_all() -> None:
        for folder in folders:
            _recover(folder, notify)

    thread = threading.Thread(target=recover_all, name="patricia-recovery", daemon=True)
    thread.start()
    try:
        yield
    finally:
        thread.join()


def _recover(folder: Path, notify: Notify) -> None:
    with suppress(OSError):  # among them the lock's Timeout: its performance is still going on
        if not (folder / _NOTE).exists() and time.time() - folder.stat().st_mtime < _BEING_MADE_SECONDS:
            return
        with _claimed(folder):
            if not (folder / _NOTE).exists():
                return
            try:
                target = _target_of(folder)
                notify(tr("The last take for {target} was never saved. It is being recovered.", target=target))
                saved, _ = _save(folder, free_name(target.with_stem(f"{target.stem}-recovered")))
            except (PatriciaError, OSError, *_DAMAGE) as error:
                notify(
                    tr(
                        "A take could not be recovered: {error} It is kept in {folder}; delete that to give it up.",
                        error=error,
                        folder=folder,
                    )
                )
            else:
                notify(tr("Recovered: what was played is in {saved}.", saved=saved))


def _save_for_the_player(folder: Path, path: Path) -> None:
    kept = tr("The take is kept in {folder}, and the next start saves it.", folder=folder)
    try:
        saved, refusal = _save(folder, path)
    except (PatriciaError, OSError) as error:
        raise OutputError(f"{error} {kept}") from None
    except KeyboardInterrupt:
        raise OutputError(tr("Saving was interrupted. {kept}", kept=kept)) from None
    if refusal:
        raise OutputError(tr("{why}. The take is in {saved} instead.", why=refusal.partition(". ")[0], saved=saved))


def _save(folder: Path, target: Path) -> tuple[Path, str]:
    """Write the file, or failing that one beside it or among the user's data. Returns it, and why not the target."""
    elsewhere = folder.parent / target.name
    smaller = [elsewhere.with_suffix(".flac")] * (target.suffix.lower() == ".wav")
    refusals = []
    with writer_of(folder) as write:
        for path in (target, *(free_name(each) for each in (target, elsewhere, *smaller))):
            try:
                write(path)
            except PatriciaError as error:
                refusals.append(str(error))
            else:
                (folder / _NOTE).unlink()
                return path, next(iter(refusals), "")
    raise OutputError(refusals[0])


@contextmanager
def _claimed(folder: Path) -> Iterator[None]:
    """Hold the folder's lock. Afterwards remove the folder, unless it still holds something to save."""
    lock = FileLock(folder / "lock", timeout=0, thread_local=False)  # a take may be ended by another thread
    lock.acquire()
    try:
        yield
    finally:
        is_done = not (folder / _NOTE).exists()
        lock.release()  # first, since Windows removes no file that is open
        if is_done:
            shutil.rmtree(folder, ignore_errors=True)


def _target_of(folder: Path) -> Path:
    match json.loads((folder / _NOTE).read_text("utf-8")):
        case {"format": int(version), "target": str(target)} if version <= FORMAT:
            return Path(target)
    raise InputError(tr("it was made by a later version of Patricia. Upgrade to save it."))


def free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _homes() -> list[Path]:
    """The second is for an account that can write nothing at home."""
    user = os.getuid() if hasattr(os, "getuid") else ""
    spare = Path(tempfile.gettempdir(), f"patricia-takes{user}")
    is_anothers = user != "" and os.path.lexists(spare) and spare.lstat().st_uid != user
    return [user_data() / "takes", *[spare] * (not is_anothers)]


def _new_folder() -> Path:
    for home in _homes():
        with suppress(OSError):
            home.mkdir(0o700, parents=True, exist_ok=True)
            return Path(tempfile.mkdtemp(prefix=_PREFIX + time.strftime("%Y%m%d-%H%M%S-"), dir=home))
    raise OutputError(
        tr(
            "{folder}: a take cannot be kept here. Set PATRICIA_HOME to a folder that you can write.",
            folder=_homes()[0],
        )
    )
