"""Showing a performance in a terminal, or as plain lines with none, until the player stops it."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TextIO, TypeVar

from rich.console import Console, RenderableType
from rich.live import Live
from rich.text import Text

from patricia.cli.ui.keyboard import Keyboard
from patricia.cli.ui.keystrokes import FOCUS_LOST, Keystroke, Motion
from patricia.cli.ui.letters import Letters, PianoState
from patricia.errors import PatriciaError, plain
from patricia.io import clock
from patricia.live.display import Notices
from patricia.live.instrument import Instrument
from patricia.live.suspension import Suspensions
from patricia.translation import in_english, is_translating

_REFRESH_SECONDS = 0.05
_NOTICE_SECONDS = 8

_Shown = TypeVar("_Shown")
_Draw = Callable[[_Shown, Sequence[Text]], RenderableType]
_Report = Callable[[], str]

_IDLE_SECONDS = 0.05


class Typist:
    """Plays what is typed on an instrument, if it is given one, and watches for `q`.

    It reads the keys on a thread of its own, so that no note waits for the display.
    """

    def __init__(self, instrument: Instrument | None = None) -> None:
        self.has_quit = threading.Event()
        self._instrument, self._letters, self._is_reading = instrument, Letters(), False

    @property
    def piano(self) -> PianoState | None:
        return self._letters.state if self._is_reading else None

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Read the keyboard while the block runs, if there is one."""
        if not (sys.stdin and sys.stdin.isatty()):
            yield
            return
        with closing(Keyboard()) as keyboard:
            thread = threading.Thread(target=self._read, args=[keyboard], name="patricia-keys", daemon=True)
            self._is_reading = True
            thread.start()
            try:
                yield
            finally:
                self.has_quit.set()
                thread.join()

    def _read(self, keyboard: Keyboard) -> None:
        suspensions = Suspensions()
        try:
            with suppress(OSError, PatriciaError):  # the terminal has gone, or the instrument has stopped
                while not self.has_quit.is_set():
                    strokes = keyboard.typed(max(0.0, min(_IDLE_SECONDS, self._letters.wakes_at - clock.now())))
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


class Terminal:
    """Where a performance is shown. The playing thread only adds to its queue, so a slow terminal delays no note."""

    def __init__(self) -> None:
        self._news: deque[str | _Report] = deque(maxlen=1000)
        self.notify = Notices(self._news.append)

    def report(self, line: _Report) -> None:
        """A line for where there is no panel. It is worded only then, and on the display's thread."""
        self._news.append(line)

    def run(
        self,
        ready: _Report,
        is_open: Callable[[], bool],
        status: Callable[[], _Shown],
        draw: _Draw[_Shown],
        typist: Typist | None = None,
    ) -> None:
        """Show the performance until `q` is typed, it closes, or the terminal or pipe is no longer there."""
        sys.setswitchinterval(0.0005)  # a key must not wait 5 ms for the display to give up Python's lock
        console, typist = Console(), typist or Typist()
        display = self._panel(console, status, draw) if console.is_terminal else self.plain_lines(ready)
        try:
            with typist.reading(), display as show:
                while is_open() and not typist.has_quit.wait(_REFRESH_SECONDS):
                    show()
        except OSError:
            _silence(sys.stdout)

    def print_notices(self) -> None:
        for item in self._drained():
            if isinstance(item, str):
                _tell(item)

    @contextmanager
    def plain_lines(self, ready: _Report) -> Iterator[Callable[[], None]]:
        """Print the `ready` line, and yield a function that prints whatever has happened since it was last called."""

        def show() -> None:
            for item in self._drained():
                if isinstance(item, str):
                    _tell(item)
                else:
                    _print_for_programs(item)

        _print_for_programs(ready)
        if is_translating():
            _tell(ready())
        yield show

    @contextmanager
    def _panel(
        self, console: Console, status: Callable[[], _Shown], draw: _Draw[_Shown]
    ) -> Iterator[Callable[[], None]]:
        recent: deque[tuple[float, str]] = deque(maxlen=3)
        shown: object = None

        def show() -> None:
            nonlocal shown
            now = clock.now()
            recent.extend((now, item) for item in self._drained() if isinstance(item, str))
            notices = list(dict.fromkeys(notice for at, notice in recent if now - at < _NOTICE_SECONDS))
            current = status()
            if (current, notices) != shown:  # drawing holds Python's lock, which a key may be waiting for
                shown = current, notices
                live.update(draw(current, [Text(plain(notice), "yellow") for notice in notices]), refresh=True)

        self.print_notices()
        with Live(console=console, auto_refresh=False) as live:
            yield show

    def _drained(self) -> Iterator[str | _Report]:
        while self._news:
            yield self._news.popleft()


def _print_for_programs(line: _Report) -> None:
    """A script may be waiting for these lines, so they are never translated."""
    with in_english():
        print(plain(line()), flush=True)


def _tell(notice: str) -> None:
    try:
        print(plain(notice), file=sys.stderr, flush=True)
    except OSError:
        _silence(sys.stderr)


def _silence(stream: TextIO) -> None:
    """Send a stream that no one reads to nowhere, so that no later word can fail."""
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
