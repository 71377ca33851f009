"""The computer's keys on Windows. A stand-in for `msvcrt` behaves as Microsoft's C library does."""

import runpy
import sys
from collections import deque

import pytest

from patricia.cli.ui import keyboard


class Console:
    """A key with no character has two codes. The second is put aside, where `kbhit` does not look."""

    def __init__(self, keys):
        self._keys, self._aside = deque(keys), ""

    def kbhit(self):
        return bool(self._keys)

    def getwch(self):
        assert self._aside or self._keys, "it would wait for another key"
        codes = self._aside or self._keys.popleft()
        self._aside = codes[1:]
        return codes[0]

    def ungetwch(self, character):
        if self._aside:
            raise OSError
        self._aside = character

    def press(self, key):
        self._keys.append(key)


@pytest.mark.parametrize(
    ("key", "names"),
    [
        ("\xe0H", ["up"]),
        ("\xe0P", ["down"]),
        ("\xe0G", ["home"]),
        pytest.param("\0K", ["left"], id="the keypad's left"),
        pytest.param("\0M", ["right"], id="the keypad's right"),
        pytest.param("\0;", [], id="F1 is not the letter of its second code"),
        pytest.param("\xe0S", [], id="nor is Delete"),
        pytest.param("à", ["à"], id="the letter that is also a first code"),
        ("ç", ["ç"]),
    ],
)
def test_a_key_is_read_whole_and_leaves_the_next_alone(monkeypatch, key, names):
    console = Console([key])
    with monkeypatch.context() as windows:
        windows.setitem(sys.modules, "msvcrt", console)
        windows.setattr(sys, "platform", "win32")
        typed = runpy.run_path(keyboard.__file__)["Keyboard"]().typed
    assert [stroke.name for stroke in typed(0)] == names
    console.press("a")
    assert [stroke.name for stroke in typed(0)] == ["a"]
