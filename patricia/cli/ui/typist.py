"""Reading the computer's keys on a thread of their own, so that no note waits for the display."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from patricia.cli.ui.keyboard import Typed
from patricia.cli.ui.keystrokes import FOCUS_LOST, Keystroke, Motion
from patricia.cli.ui.letters import Letters, PianoState
from patricia.errors import PatriciaError
from patricia.io import clock
from patricia.live.instrument import Instrument
from patricia.live.suspension import Suspensions

_IDLE_SECONDS = 0.05


class Typist:
    """Plays what is typed on an instrument, if it is given one, and watches for `q`."""

    def __init__(self, instrument: Instrument | None = None) -> None:
        self.has_quit = threading.Event()
        self._instrument, self._letters, self._is_reading = instrument, Letters(), False

    @property
    def piano(self) -> PianoState | None:
        return self._letters.state if self._is_reading else None

    @contextmanager
    def reading(self, typed: Typed | None) -> Iterator[None]:
        if typed is None:
            yield
            return
        thread = threading.Thread(target=self._read, args=[typed], name="patricia-keys", daemon=True)
        self._is_reading = True
        thread.start()
        try:
            yield
        finally:
            self.has_quit.set()
            thread.join()

    def _read(self, typed: Typed) -> None:
        suspensions = Suspensions()
        try:
            with suppress(OSError, PatriciaError):  # the terminal has gone, or the instrument has stopped
                while not self.has_quit.is_set():
                    strokes = typed(max(0.0, min(_IDLE_SECONDS, self._letters.wakes_at - clock.now())))
                    if suspensions.has_resumed():
                        strokes.insert(0, Keystroke(FOCUS_LOST))  # the shell has had the keys
                    self._play(strokes)
        finally:
            self.has_quit.set()

    def _play(self, strokes: list[Keystroke]) -> None:
        now, instrument = clock.now(), self._instrument
        for stroke in strokes:
            if (stroke.name, stroke.motion) == ("q", Motion.PRESS):
                return self.has_quit.set()
            if instrument:
                mouth = instrument.performer.mouth
                for event in self._letters.take(now, stroke, mouth.gesture if mouth else None):
                    instrument.handle(event)
        if instrument:
            for event in self._letters.due(now):
                instrument.handle(event)
