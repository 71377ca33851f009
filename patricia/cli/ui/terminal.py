"""Showing a performance in a terminal, or as plain lines with none, until the player stops it."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO, TypeVar

from rich.console import Console, RenderableType
from rich.live import Live
from rich.text import Text

from patricia.cli.ui.keyboard import open_keyboard
from patricia.cli.ui.typist import Typist
from patricia.errors import plain
from patricia.io import clock
from patricia.live.notices import Notices
from patricia.translation import in_english, is_translating

_REFRESH_SECONDS = 0.05
_NOTICE_SECONDS = 8

_Shown = TypeVar("_Shown")
_Draw = Callable[[_Shown, Sequence[Text]], RenderableType]
_Report = Callable[[], str]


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
            with open_keyboard() as typed, typist.reading(typed), display as show:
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
