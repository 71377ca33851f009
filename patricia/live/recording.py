"""Recording a performance as it goes, into a journal on disk from which its file can be made at any later time."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from patricia.errors import reason_of
from patricia.io import clock
from patricia.lyrics.phonemes import Syllable
from patricia.midi.events import NoteOn, Played
from patricia.server.offline import OfflineSampler
from patricia.singing.cues import Cue, KeyboardNote, Onset
from patricia.translation import tr

_AFTER_SECONDS = 0.5


class Recorder:
    """Records nothing. Each kind of recording overrides what it needs."""

    def __init__(self) -> None:
        self._started_at = clock.now()

    def start(self, now: float) -> None:
        """Count the recording's time from now, when the instrument is ready."""
        self._started_at = now

    def played(self, now: float, event: Played, transpose: int = 0, sung: Syllable | None = None) -> None:
        """Record a key or a controller. `sung` is the syllable that a key took."""

    def played_under_split(self, now: float, event: Played, transpose: int) -> None:
        pass

    def respelled(self, now: float, keys: Sequence[NoteOn], sung: Syllable) -> None:
        """Record that these keys, which are held, have gone on to another syllable. They are transposed already."""

    def performed(self, now: float, cue: Cue) -> None:
        """Record a part's cue, whoever asked for it: a key, a track, an accompanist or OSC."""

    def cued(self, now: float, cue: Cue) -> None:
        """Record a cue as the server gets it, for one singer of a part."""

    def tend(self, now: float) -> None:
        """Note that the performance has lasted until now."""

    def close(self) -> None:
        pass


class Journal(Recorder):
    """A recording on disk. Each entry reaches the system at once, so that it outlives this process.

    A full disk stops only the entries, not the singing.
    """

    def __init__(self, on_first_note: Callable[[], None], notify: Callable[[str], None]) -> None:
        super().__init__()
        self._on_first_note, self._notify = on_first_note, notify
        self._has_begun = self._has_failed = False

    def _begin(self) -> None:
        """There is a note, so there is something to save."""
        if not self._has_begun:
            self._has_begun = True
            self._enter(self._on_first_note)

    def _enter(self, write: Callable[[], object]) -> None:
        try:
            if not self._has_failed:
                write()
        except OSError as error:
            self._has_failed = True
            self._notify(
                tr(
                    "The recording has stopped ({reason}). It is kept up to here. Make room on the disk.",
                    reason=reason_of(error),
                )
            )


class AudioJournal(Journal):
    """A journal of cues, rendered at the end. So it works with a remote server, and has no drop-outs."""

    def __init__(self, folder: Path, on_first_note: Callable[[], None], notify: Callable[[str], None]) -> None:
        super().__init__(on_first_note, notify)
        self._sampler = OfflineSampler(folder)

    def cued(self, now: float, cue: Cue) -> None:
        if isinstance(cue, Onset | KeyboardNote):
            self._begin()
        self._enter(lambda: self._sampler.perform(now - self._started_at, cue))
        self._enter(self._sampler.flush)

    def tend(self, now: float) -> None:
        self._enter(lambda: self._sampler.run_until(now - self._started_at))

    def close(self) -> None:
        self.tend(clock.now() + _AFTER_SECONDS)
        with suppress(OSError):
            self._sampler.close()
