"""A track's notes from a generator, which runs on a thread of its own, so that a slow one holds up nothing else."""

import math
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import cycle

from patricia.errors import InputError, PatriciaError, at_line
from patricia.playback.sources import Chord, Source
from patricia.score.limits import MOST_NOTES
from patricia.sequencing.items import Item, item_of
from patricia.translation import tr


class Feed(Source):
    """A `Source` that asks a user's iterator for each note shortly before it is needed."""

    def __init__(self, notes: Iterator[object], loop: bool, on_failure: Callable[[str], None]) -> None:
        self._items, self._on_failure = _items_of(notes, loop), on_failure
        self._ready: deque[Item] = deque()
        self._beat = self._ready_beats = 0.0
        """Where the next item goes, and how long those that are ready last."""
        self._wanted_beats, self._has_ended, self._is_closed = 0.0, False, False
        self._changed = threading.Condition()
        self._thread = threading.Thread(target=self._run, name="patricia-notes", daemon=True)

    @property
    def end(self) -> float:
        return self._beat if self._has_ended and not self._ready else math.inf

    def take(self, until: float) -> list[Chord]:
        chords = []
        with self._changed:
            while self._ready and self._beat <= until:
                item = self._ready.popleft()
                chords += [chord] if (chord := item.at(self._beat)) else []
                self._beat, self._ready_beats = self._beat + item.beats, self._ready_beats - item.beats
            self._wanted_beats = until - self._beat
            if self._is_wanted():
                self._changed.notify()
        return chords

    def move(self, origin: float, beat: float) -> int:
        """A generator cannot go back, so it goes on from there."""
        self._beat = max(origin, beat)
        if self._thread.ident is None:
            self._thread.start()
        return 0

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify()

    def _is_wanted(self) -> bool:
        return self._is_closed or not self._ready or self._ready_beats <= self._wanted_beats

    def _run(self) -> None:
        try:
            for item in self._items:
                with self._changed:
                    self._ready.append(item)
                    self._ready_beats += item.beats
                    self._changed.wait_for(self._is_wanted)
                    if self._is_closed:
                        return
        except PatriciaError as error:
            self._on_failure(str(error))
        except BaseException as error:
            where = traceback.extract_tb(error.__traceback__)[-1]
            self._on_failure(
                tr(
                    "Its notes raised {error!r}, in {place}. Fix that, and play it again.",
                    error=error,
                    place=at_line(where.name, where.lineno),
                )
            )
        finally:
            self._has_ended = True


def _items_of(notes: Iterable[object], loop: bool) -> Iterator[Item]:
    """A loop is remembered up to a limit, since it may turn out to be endless."""
    heard: list[Item] = []
    number = 0
    for number, given in enumerate(notes, 1):
        yield (item := item_of(given, number))
        heard += [item] * (loop and number <= MOST_NOTES)
    if not number:
        raise InputError(tr("Its generator gave no notes. One that has been played is used up, so make it again."))
    yield from cycle(heard)
