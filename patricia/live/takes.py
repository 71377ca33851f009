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
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from filelock import FileLock

from patricia.errors import InputError, OutputError, PatriciaError
from patricia.io.audio import check_audio_file, is_silent
from patricia.io.folders import user_data
from patricia.io.scratch import own_temporary_folder
from patricia.io.writing.files import TAKE_MARK, check_room_for, free_name, save_new
from patricia.live.midi_take import MESSAGES, MidiJournal, MidiTake
from patricia.live.recording import AudioJournal, Recorder
from patricia.midi.writer import MIDI_SUFFIXES
from patricia.rendering import write_rendered
from patricia.server.offline import OfflineSampler
from patricia.translation import tr

FORMAT = 2

_NOTE = "take.json"
_PREFIX = "unsaved-"
_BEING_MADE_SECONDS = 60
_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)

Notify = Callable[[str], None]


class Take:
    """One recording, from the moment that it is made. It never takes the place of another file."""

    def __init__(self, path: Path, notify: Notify) -> None:
        """The name and its folder are checked at once."""
        _check_name(path)
        is_midi = path.suffix.lower() in MIDI_SUFFIXES
        check_room_for(path)
        self._path, self._target, self._notify = path, path.absolute(), notify
        self._folder = _new_folder()
        with ExitStack() as claim:
            claim.enter_context(_claimed(self._folder))
            self.recorder = (MidiJournal if is_midi else AudioJournal)(self._folder, self._write_note, notify)
            self._claim = claim.pop_all()

    def save(self, on_saving: Callable[[], None]) -> Path | None:
        """End the take, and return its file. There is none if nothing was heard."""
        saved = None
        with self._claim:
            self.recorder.close()
            if (self._folder / _NOTE).exists():
                self._notify(tr("Saving {path}", path=free_name(self._path)))
                on_saving()
                saved = _save_for_the_player(self._folder, self._target)
        if not saved:
            self._notify(tr("Nothing was heard, so no take was saved."))
        elif saved != self._target:
            self._notify(tr("{path} is kept as it was. This take is in {saved}.", path=self._path, saved=saved))
        return saved

    def _write_note(self) -> None:
        (self._folder / _NOTE).write_text(json.dumps({"format": FORMAT, "target": str(self._target)}), "utf-8")


class TakeRecorder:
    """Records one take at a time. The first may run from the start, into a file that the player has named."""

    def __init__(self, notify: Notify, named: Path | None = None, on_saving: Callable[[], None] = lambda: None) -> None:
        self._notify, self._named, self._on_saving = notify, named, on_saving
        self._take: Take | None = None
        self._lock = threading.Lock()
        self.recorder = Recorder()
        self.path: Path | None = None
        """The name that the running take will get, if one is running and no other file takes that name first."""
        if named:
            self.start()

    def start(self) -> Recorder:
        """Begin a take for a new file: beside the named one, or else in the current folder, or else at home."""
        folder = Path.cwd() if os.access(os.curdir, os.W_OK) else Path.home()
        path = self._named or folder / time.strftime("patricia-%Y%m%d-%H%M%S.wav")
        with self._lock:
            self._take = Take(path, self._notify)
            self.recorder, self.path = self._take.recorder, free_name(path)
            return self.recorder

    def stop(self) -> Path | None:
        """End the take, and return its file, if it has one. Nothing may be writing to its recorder any more."""
        with self._lock:  # so that the program's end waits for a take that another thread is saving
            take, self._take, self.recorder, self.path = self._take, None, Recorder(), None
            return take.save(self._on_saving) if take else None

    def close(self) -> None:
        self.stop()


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
                saved, _ = _save(folder, target.with_stem(f"{target.stem}-recovered"))
            except (PatriciaError, OSError, *_DAMAGE) as error:
                notify(
                    tr(
                        "A take could not be recovered: {error} It is kept in {folder}; delete that to give it up.",
                        error=error,
                        folder=folder,
                    )
                )
            else:
                notify(
                    tr("Recovered: what was played is in {saved}.", saved=saved)
                    if saved
                    else tr("Nothing was heard, so no take was saved.")
                )


def _save_for_the_player(folder: Path, path: Path) -> Path | None:
    kept = tr("The take is kept in {folder}, and the next start saves it.", folder=folder)
    try:
        saved, refusal = _save(folder, path)
    except (PatriciaError, OSError) as error:
        raise OutputError(f"{error} {kept}") from None
    except KeyboardInterrupt:
        raise OutputError("Saving was interrupted. {kept}", kept=kept) from None
    if refusal:
        raise OutputError("{why}. The take is in {saved} instead.", why=refusal.partition(". ")[0], saved=saved)
    return saved


def _save(folder: Path, target: Path) -> tuple[Path | None, str]:
    """Write the file under the target's name or the next free one, or failing that among the user's data.

    Returns it, and why it is not beside the target. There is no file for a take that holds nothing.
    """
    elsewhere = folder.parent / target.name
    smaller = [elsewhere.with_suffix(".flac")] * (target.suffix.lower() == ".wav")
    refusals = []
    with _writer_of(folder) as write:
        for path in (target, elsewhere, *smaller):
            try:
                saved = save_new(path, write) if write else None
            except PatriciaError as error:
                refusals.append(str(error))
            else:
                (folder / _NOTE).unlink()
                return saved, next(iter(refusals), "")
    raise OutputError(refusals[0])


@contextmanager
def _writer_of(folder: Path) -> Iterator[Callable[[Path], None] | None]:
    """Yield a function that writes a journal's performance to a draft, or None if it has no sound."""
    if os.path.lexists(folder / MESSAGES):
        take = MidiTake(folder / MESSAGES)
        yield None if take.is_empty else take.write
        return
    with OfflineSampler(folder) as sampler:
        sampler.render(sampler.fade_out())
        yield None if is_silent(sampler.blocks()) else partial(write_rendered, sampler, comment=TAKE_MARK)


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


def _check_name(path: Path) -> None:
    if path.suffix.lower() not in MIDI_SUFFIXES:
        check_audio_file(path)


def _target_of(folder: Path) -> Path:
    match json.loads((folder / _NOTE).read_text("utf-8")):
        case {"format": int(version), "target": str(target)} if version <= FORMAT:
            _check_name(Path(target))
            return Path(target)
    raise InputError("it was made by a later version of Patricia. Upgrade to save it.")


def _homes() -> list[Path]:
    """The second is for an account that can write nothing at home."""
    return [home for home in (user_data() / "takes", own_temporary_folder("takes")) if home]


def _new_folder() -> Path:
    for home in _homes():
        with suppress(OSError):
            home.mkdir(0o700, parents=True, exist_ok=True)
            return Path(tempfile.mkdtemp(prefix=_PREFIX + time.strftime("%Y%m%d-%H%M%S-"), dir=home))
    raise OutputError(
        "{folder}: a take cannot be kept here. Set PATRICIA_HOME to a folder that you can write.", folder=_homes()[0]
    )
