"""Running the instrument in a terminal, or with none, until the player stops it."""

import os
import re
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from rich.console import Console
from rich.live import Live

from patricia.errors import plain
from patricia.live.display import panel_of, ready_line, sung_line
from patricia.live.instrument import Instrument
from patricia.singer.events import Move
from patricia.singer.legato import Key

_REFRESH_SECONDS = 0.05
_NOTICE_SECONDS = 8
_MOVES = {
    **dict.fromkeys(("\x1b[A", "\x1b[D", "\x1bOA", "\x1bOD", "\xe0H", "\xe0K"), Move.LINE_BACK),
    **dict.fromkeys(("\x1b[B", "\x1b[C", "\x1bOB", "\x1bOC", "\xe0P", "\xe0M"), Move.LINE_FORWARD),
    **dict.fromkeys(("\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~", "\xe0G", "r", "0"), Move.RESTART),
}
_KEYSTROKE = re.compile(r"\x1b[\[O][0-9;]*.|\xe0.|.")


class Terminal:
    """The instrument's thread only ever adds to a queue here, so a slow terminal cannot delay a note."""

    def __init__(self) -> None:
        self._news: deque[str | Key] = deque(maxlen=1000)

    def notify(self, notice: str) -> None:
        self._news.append(notice)

    def run(self, instrument: Instrument) -> None:
        instrument.on_sung = self._news.append
        with suppress(KeyboardInterrupt), _keystrokes() as typed:
            console = Console()
            with self._panel(console, instrument) if console.is_terminal else self._lines(instrument) as show:
                while instrument.is_open:
                    for keystroke in _KEYSTROKE.findall(typed(_REFRESH_SECONDS)):
                        if keystroke == "q":
                            return
                        if keystroke in _MOVES:
                            instrument.handle(_MOVES[keystroke])
                    show()

    def print_notices(self) -> None:
        for item in self._drained():
            if isinstance(item, str):
                print(plain(item), file=sys.stderr, flush=True)

    @contextmanager
    def _lines(self, instrument: Instrument) -> Iterator[Callable[[], None]]:
        def show() -> None:
            for item in self._drained():
                if isinstance(item, str):
                    print(plain(item), file=sys.stderr, flush=True)
                else:
                    print(sung_line(item, instrument.status()), flush=True)

        print(ready_line(instrument.status()), flush=True)
        yield show

    @contextmanager
    def _panel(self, console: Console, instrument: Instrument) -> Iterator[Callable[[], None]]:
        recent: deque[tuple[float, str]] = deque(maxlen=3)
        shown: object = None

        def show() -> None:
            nonlocal shown
            now = time.monotonic()
            recent.extend((now, item) for item in self._drained() if isinstance(item, str))
            notices = list(dict.fromkeys(notice for at, notice in recent if now - at < _NOTICE_SECONDS))
            status = instrument.status()
            if (status, notices) != shown:  # drawing holds Python's lock, which a key may be waiting for
                shown = status, notices
                live.update(panel_of(status, notices), refresh=True)

        self.print_notices()
        with Live(console=console, auto_refresh=False) as live:
            yield show

    def _drained(self) -> Iterator[str | Key]:
        while self._news:
            yield self._news.popleft()


@contextmanager
def _keystrokes() -> Iterator[Callable[[float], str]]:
    """Yield a function that waits some seconds at most, and returns whatever was typed."""

    def nothing(seconds: float) -> str:
        time.sleep(seconds)
        return ""

    if not (sys.stdin and sys.stdin.isatty()):
        yield nothing
    elif sys.platform == "win32":
        import msvcrt

        yield lambda seconds: nothing(seconds) + "".join(iter(lambda: msvcrt.kbhit() and msvcrt.getwch(), False))
    else:
        import select
        import termios
        import tty

        keys = sys.stdin.fileno()
        with suppress(OSError):
            if os.tcgetpgrp(keys) != os.getpgrp():  # in the background, touching the terminal would stop us
                keys = -1
        if keys < 0:
            yield nothing
            return
        before = termios.tcgetattr(keys)
        tty.setcbreak(keys)
        try:
            yield (
                lambda seconds: (
                    os.read(keys, 256).decode(errors="ignore") if select.select([keys], [], [], seconds)[0] else ""
                )
            )
        finally:
            with suppress(termios.error):
                termios.tcsetattr(keys, termios.TCSADRAIN, before)
