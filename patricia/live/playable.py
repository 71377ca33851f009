"""All that `Singer.play` takes: a song, a list of notes, or a stream of them that is fed to a track."""

import math
import os
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from dataclasses import replace
from inspect import isgeneratorfunction
from itertools import cycle

from patricia.errors import InputError, PatriciaError, at_line, described
from patricia.live.repertoire import Repertoire
from patricia.lyrics.lyric import Lyric
from patricia.playback.sources import Chord, Source
from patricia.score.formats.table import ReadOptions
from patricia.score.formats.typed_notes import typed_score
from patricia.score.limits import MOST_NOTES
from patricia.score.perform import perform
from patricia.score.reading import names_a_song, read_song, song_with
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.sequencing.items import Item, item_of, score_of_items
from patricia.translation import tr


def is_song(given: object) -> bool:
    return isinstance(given, Song | os.PathLike) or (isinstance(given, str) and names_a_song(given))


def song_of(given: object, repertoire: Repertoire, lyric: Lyric | None = None) -> Song:
    """With `lyric` fitted to it, in place of its own words."""
    if isinstance(given, Song):
        song = song_with(replace(given.score, doubts=()), lyric) if lyric else given
        warnings = song.warnings if lyric else ()
    elif isinstance(given, str | os.PathLike):
        song = read_song(given, ReadOptions(lyric, repertoire.accent, language=repertoire.language))
        warnings = song.warnings
    else:
        raise InputError(
            "`song` is a Song, a file's path or a bundled song's name, not {given}.", given=described(given)
        )
    for warning in warnings:
        if not (lyric and warning in lyric.warnings):
            repertoire.notify(warning)
    return song


def notes_of(given: object) -> Song | Iterator[object]:
    """A list is checked whole, at once. What has no length may be endless, and is read as it is sung."""
    if isinstance(given, str):
        return perform(typed_score(given, DEFAULT_TEMPO))
    if isgeneratorfunction(given):
        raise InputError("{name} makes the notes only when it is called. Give {name}().", name=given.__name__)
    if not isinstance(given, Iterable) or isinstance(given, bytes | Mapping):
        raise InputError(
            '`play` takes a song, notes such as "C4 D4:2", or keys such as [60, (62, 2)], not {given}.',
            given=described(given),
        )
    return perform(score_of_items(given)) if isinstance(given, Sized) else iter(given)


class Feed(Source):
    """A `Source` that asks a user's iterator for each note shortly before it is needed.

    The iterator runs on a thread of its own, so that a slow one holds up nothing else.
    """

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
                chord = item.at(self._beat)
                if chord:
                    chords.append(chord)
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
        item = item_of(given, number)
        yield item
        if loop and number <= MOST_NOTES:
            heard.append(item)
    if not number:
        raise InputError("Its generator gave no notes. One that has been played is used up, so make it again.")
    yield from cycle(heard)
