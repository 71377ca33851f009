"""The computer's own keyboard, read without waiting for Enter."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from patricia.midi.events import Move, Repeat

MOVES: dict[str, Move | Repeat] = {
    **dict.fromkeys(("\x1b[A", "\x1b[D", "\x1bOA", "\x1bOD", "\xe0H", "\xe0K"), Move.LINE_BACK),
    **dict.fromkeys(("\x1b[B", "\x1b[C", "\x1bOB", "\x1bOC", "\xe0P", "\xe0M"), Move.LINE_FORWARD),
    **dict.fromkeys(("\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~", "\xe0G", "r", "0"), Move.RESTART),
    **dict.fromkeys((",", "<", "\x1b[1;2D"), Move.SYLLABLE_BACK),
    **dict.fromkeys((".", ">", "\x1b[1;2C"), Move.SYLLABLE_FORWARD),
    "\t": Repeat(),
}
KEYSTROKE = re.compile(r"\x1b[\[O][0-9;]*.|\xe0.|.")


@contextmanager
def keystrokes() -> Iterator[Callable[[float], str]]:
    """Yield a function that waits some seconds at most, and returns whatever was typed."""

    def nothing(seconds: float) -> str:
        time.sleep(seconds)
        return ""

    if not (sys.stdin and sys.stdin.isatty()):
        yield nothing
    elif sys.platform == "win32":
        import msvcrt

        yield lambda seconds: nothing(seconds) + "".join(iter(lambda: msvcrt.getwch() if msvcrt.kbhit() else "", ""))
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

        def typed(seconds: float) -> str:
            if not select.select([keys], [], [], seconds)[0]:
                return ""
            return os.read(keys, 256).decode(errors="ignore") or nothing(seconds)  # a closed terminal is always ready

        try:
            yield typed
        finally:
            with suppress(termios.error):
                termios.tcsetattr(keys, termios.TCSADRAIN, before)
