"""The instrument: a performer and a sequencer, between MIDI ports and a server, on a thread of their own."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from patricia.errors import PatriciaError
from patricia.following.ensemble import Ensemble, Place
from patricia.live.inputs import Inputs
from patricia.live.recording import Recorder
from patricia.live.repertoire import Repertoire
from patricia.live.ring import Heard, heard_by
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import VOCABLE
from patricia.midi.messages import MOVE_CONTROLLERS
from patricia.server.engine import Engine
from patricia.server.live_stage import Load
from patricia.server.options import ServerOptions
from patricia.singer.cues import Cue
from patricia.singer.cursor import Cursor
from patricia.singer.diction import diction_of
from patricia.singer.events import Event, Move, NoteOn, Program
from patricia.singer.legato import Key
from patricia.singer.performer import Performer
from patricia.singer.sequencer import Piece, Sequencer
from patricia.tracking.tracker import Tracker
from patricia.voice.base import Voice

_BUSY_TURN_SECONDS = 0.0007
_IDLE_TURN_SECONDS = 0.02
_CHORES_SECONDS = 0.2
_SEND_AHEAD_SECONDS = 0.15
_BREATH_SECONDS = 1.5
"""Before an accompaniment's introduction."""


@dataclass(frozen=True)
class Status:
    """The instrument at one moment, for a display."""

    lyric: Lyric
    index: int
    line: int
    latest: Key | None
    pitches: tuple[float, ...]
    voice: str
    ports: tuple[str, ...]
    server: str
    load: Load | None
    place: Place | None
    heard: Heard | None


class Instrument:
    """Every method may be called from any thread."""

    def __init__(
        self, lyric: Lyric, voices: Sequence[Voice], options: ServerOptions, notify: Callable[[str], None]
    ) -> None:
        self.performer = Performer(Cursor(lyric), voices, notify)
        self.recorder = Recorder()
        self.repertoire = Repertoire(notify)
        self.on_sung: Callable[[Key], None] = lambda key: None
        self.failure: BaseException | None = None
        self._notify = notify
        self._sequencer = Sequencer()
        self._ensemble: Ensemble | None = None
        self._sings_keys = True
        self._lock = threading.RLock()
        self._wake = threading.Event()
        self._closing = False
        self._is_prepared = False
        self._chores_at = 0.0
        voices[0].prepare(diction_of(VOCABLE, None)).at(60)  # numpy's first calls are its slowest
        self._engine = Engine(options, notify)
        self._inputs = Inputs(self._engine, notify)
        self._thread = threading.Thread(target=self._run, name="patricia", daemon=True)
        self._thread.start()

    @property
    def is_open(self) -> bool:
        return self._thread.is_alive() and not self._closing

    @property
    def is_singing(self) -> bool:
        with self._lock:
            return self._sequencer.is_playing or self._engine.silent_at > time.monotonic()

    def status(self) -> Status:
        with self._lock:
            performer, cursor = self.performer, self.performer.cursor
            pitches = tuple(key.pitch for key in performer.held())
            voice = performer.voices[performer.channel].settings.name
            ports = tuple(self._inputs.names)
            words, server = (cursor.lyric, cursor.index, cursor.line), (self._engine.name, self._engine.load)
            place = self._ensemble.place(time.monotonic()) if self._ensemble else None
            heard = heard_by(self._inputs.tracker) if self._inputs.tracker else None
            return Status(*words, performer.latest, pitches, voice, ports, *server, place, heard)

    def handle(self, event: Event) -> None:
        with self.changing() as now:
            self._handle(now, event)

    def play(self, piece: Piece) -> float:
        """Returns when it will start."""
        with self.changing() as now:
            return self._sequencer.play(now + self._ahead + 0.05, piece)

    def follow(self, ensemble: Ensemble | None) -> None:
        """Follow the player from where the lyric is; with None, count the keys again."""
        with self.changing():
            self._follow(ensemble)

    def rearrange(self) -> None:
        with self.changing() as now:
            self._sequencer.rearrange(now + self._ahead + 0.05)

    def hush(self) -> None:
        with self.changing() as now:
            self._perform(now, self._sequencer.stop())
            self._release_keys(now)
            self._follow(None)

    def listen(
        self, port: str | None, backend: str | None, move_controllers: Sequence[int] = MOVE_CONTROLLERS
    ) -> list[str]:
        """Open the MIDI ports, in place of any that are open, and return their names."""
        with self.changing() as now:
            self._release_keys(now)
            self._inputs.open_midi(port, backend, move_controllers)
            return self._inputs.names

    def track(self, tracker: Tracker, *, is_soloist: bool) -> None:
        """Take notes from the audio input. A soloist's are followed, but not sung: they sound already."""
        with self.changing():
            self._inputs.tracker, self._inputs.dates_back, self._sings_keys = tracker, is_soloist, not is_soloist

    @contextmanager
    def changing(self) -> Iterator[float]:
        """Hold the instrument still while it is changed. Yields the time."""
        with self._lock:
            if not self.is_open:
                raise PatriciaError("This singer is closed. Make a new one.") from self.failure
            yield time.monotonic()
            self._is_prepared = False
        self._wake.set()

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        if threading.current_thread() is not self._thread:
            self._thread.join()

    @property
    def _ahead(self) -> float:
        return _SEND_AHEAD_SECONDS if self._engine.shares_clock else 0.0

    def _run(self) -> None:
        try:
            while not self._closing:
                with self._lock:
                    try:
                        self._turn(time.monotonic())
                    except PatriciaError as error:
                        self._perform(time.monotonic(), self._sequencer.stop())
                        self._notify(str(error))
                    is_playing = self._ensemble or self._sequencer.is_playing
                    busy = is_playing or self._inputs.are_open or self._engine.is_uploading
                self._wake.wait(_BUSY_TURN_SECONDS if busy else _IDLE_TURN_SECONDS)
                self._wake.clear()
        except BaseException as error:
            self.failure = error
            raise
        finally:
            with self._lock:
                self._closing = True
                try:
                    self._perform(time.monotonic(), self._sequencer.stop())
                    self._follow(None)
                    self._release_keys(time.monotonic())
                    self._inputs.close_midi()
                finally:
                    self._engine.close()

    def _turn(self, now: float) -> None:
        events = self._inputs.poll(now)
        for at, event in events:
            self._handle(at, event)
            self._is_prepared = False
        if self._sequencer.is_playing:
            for at, cue in self._sequencer.due(now, now + self._ahead):
                self._perform(at, [cue])
        if self._ensemble:
            self._perform(now, (cue for _, cue in self._ensemble.due(now, now)))
        self._engine.tend(now)
        if events or self._engine.is_uploading:
            return
        if not self._is_prepared:
            self._is_prepared = True
            self.performer.anticipate()
        elif now >= self._chores_at:
            self._chores_at = now + _CHORES_SECONDS
            if self._inputs.rescan():
                self._release_keys(now)
            if lyric := self.repertoire.edited():
                self._take_up(self.performer.cursor.in_edited(lyric))

    def _handle(self, now: float, event: Event) -> None:
        performer = self.performer
        if isinstance(event, Move):
            performer.cursor.move(event)
            self._follow(self._ensemble)
        elif isinstance(event, Program):
            if lyric := self.repertoire.chosen(event.number):
                self._take_up(Cursor(lyric))
        else:
            cues = performer.play(now, event)
            if self._sings_keys:
                self._perform(time.monotonic(), cues)  # which is later than `now` for a key that had to wait
            is_key = isinstance(event, NoteOn)
            self.recorder.played(now, event, performer.transpose, performer.written if is_key else None)
            if is_key and cues and performer.latest:
                self.on_sung(performer.latest)

    def _perform(self, at: float, cues: Iterable[Cue]) -> None:
        for cue in cues:
            self._engine.perform(at, cue)
            self.recorder.cued(at, cue)

    def _release_keys(self, now: float) -> None:
        for event in self.performer.lifting_hands():
            self._handle(now, event)

    def _take_up(self, cursor: Cursor) -> None:
        self.performer.cursor, self._is_prepared = cursor, False
        self._follow(self.repertoire.ensemble())

    def _follow(self, ensemble: Ensemble | None) -> None:
        now = time.monotonic()
        if self._ensemble:
            self._perform(now, self._ensemble.hush(now))
        self._ensemble, self.performer.guide = ensemble, ensemble.hear if ensemble else None
        if ensemble:
            self.performer.cursor = Cursor(ensemble.lyric, self.performer.cursor.index % len(ensemble.lyric.syllables))
            ensemble.expect(now, self.performer.cursor.index, _BREATH_SECONDS)
