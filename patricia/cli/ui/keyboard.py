"""The computer's own keyboard, read without waiting for Enter."""

import codecs
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from patricia.cli.ui.keystrokes import ASK_FOR_RELEASES, ASK_NO_MORE, Decoder, Keystroke, Motion

_WINDOWS_POLL_SECONDS = 0.002
_SUSPENDING_SECONDS = 0.2

if sys.platform == "win32":
    import msvcrt

    _FIRST_CODES = ("\x00", "\xe0")
    _SECOND_CODES = {"H": "\x1b[A", "P": "\x1b[B", "M": "\x1b[C", "K": "\x1b[D", "G": "\x1b[H"}
    """The arrows and Home, as a terminal sends them."""

    def _keys_waiting() -> Iterator[str]:
        while msvcrt.kbhit():
            code = msvcrt.getwch()
            second = _second_code() if code in _FIRST_CODES else None
            yield code if second is None else _SECOND_CODES.get(second, "")

    def _second_code() -> str | None:
        """None after the letter à, which is also a first code.

        A second code waits in a buffer of one character, which `kbhit` does not see. A push fails if that is full.
        """
        try:
            msvcrt.ungetwch(" ")
        except OSError:
            return msvcrt.getwch()
        msvcrt.getwch()
        return None

    class Keyboard:
        """A Windows console, which is asked for letters alone."""

        def __init__(self) -> None:
            self._decoder = Decoder()

        def typed(self, seconds: float) -> list[Keystroke]:
            time.sleep(min(seconds, _WINDOWS_POLL_SECONDS))
            return self._decoder.decode("".join(_keys_waiting()))

        def close(self) -> None:
            pass

else:
    import select
    import termios
    import tty

    class Keyboard:
        """A terminal, which is ours only while we are in the foreground. In the background, touching it stops us."""

        def __init__(self) -> None:
            self._keys = sys.stdin.fileno()
            self._decoder, self._letters = Decoder(), codecs.getincrementaldecoder("utf-8")("ignore")
            self._before: list[Any] | None = None
            self._is_asking = False
            self._take_over()

        def typed(self, seconds: float) -> list[Keystroke]:
            """Wait some seconds at most, and return whatever was typed."""
            if not self._take_over():
                time.sleep(seconds)
                return []
            if not select.select([self._keys], [], [], seconds)[0]:
                return []
            data = os.read(self._keys, 1024)
            if not data:
                time.sleep(seconds)  # a closed terminal is always ready
            strokes = self._decoder.decode(self._letters.decode(data))
            # A terminal that reports releases sends these as it does any other key.
            pressed = {stroke.name for stroke in strokes if stroke.motion is Motion.PRESS}
            if "ctrl+c" in pressed:
                os.kill(os.getpid(), signal.SIGINT)
            elif "ctrl+z" in pressed:
                self._suspend()
            return strokes

        def close(self) -> None:
            self._ask(False)
            with suppress(termios.error):
                if self._before and self._is_in_foreground:
                    # This drops what is unread, since the last key's release is not for the shell.
                    termios.tcsetattr(self._keys, termios.TCSAFLUSH, self._before)

        @property
        def _is_in_foreground(self) -> bool:
            with suppress(OSError):
                return os.tcgetpgrp(self._keys) == os.getpgrp()
            return True

        def _take_over(self) -> bool:
            """At the start, and again when a shell has had the terminal in between."""
            if not self._is_in_foreground:
                return False
            with suppress(termios.error):
                mode = termios.tcgetattr(self._keys)
                if mode[tty.LFLAG] & (termios.ICANON | termios.ECHO):
                    self._before = self._before or mode
                    tty.setcbreak(self._keys)
            self._ask(True)
            return True

        def _ask(self, is_asking: bool) -> None:
            was_asking, self._is_asking = self._is_asking, is_asking
            with suppress(OSError):
                if is_asking != was_asking and sys.stdout.isatty() and os.environ.get("TERM") != "dumb":
                    os.write(sys.stdout.fileno(), (ASK_FOR_RELEASES if is_asking else ASK_NO_MORE).encode())

        def _suspend(self) -> None:
            self._ask(False)
            with suppress(OSError):
                os.killpg(os.tcgetpgrp(self._keys), signal.SIGTSTP)
            time.sleep(_SUSPENDING_SECONDS)  # so that it takes hold before the terminal is asked again
