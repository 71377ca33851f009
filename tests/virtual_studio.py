"""`patricia live` and `follow` on a virtual clock, heard through scsynth's non-real-time mode.

The command, the instrument and the SynthDefs are the real ones. Only the clock, the thread, the MIDI port and the
socket are stood in for, so a performance gives the same samples however busy the machine is.
"""

import io
from collections import deque
from contextlib import redirect_stderr, redirect_stdout
from itertools import takewhile
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from patricia.cli import commands
from patricia.cli.session import Surroundings
from patricia.cli.ui.terminal import Terminal
from patricia.io import clock
from patricia.live.instrument import Platform
from patricia.live.polling import PollLoop
from patricia.midi.routes import Arrival
from patricia.score.rooms import NO_ROOM, Room
from patricia.server.offline import OfflineSampler

_TURNS_A_SECOND = 1000


class Performance(NamedTuple):
    sound: np.ndarray
    """Stereo, from second 0 of the messages."""
    said: list[str]

    @property
    def left(self):
        return self.sound[:, 0]

    @property
    def key_lines(self):
        return [line for line in self.said if " next: " in line]

    @property
    def sung(self):
        """The syllable of each key."""
        return [line.split()[1] for line in self.key_lines]


class _Loop(PollLoop):
    """Has no thread: it takes a turn when it is told to."""

    is_open = True

    def __init__(self, turn, finish):
        super().__init__(turn, finish)
        self.turn, self.close = turn, finish

    def start(self):
        pass


class _Engine:
    name, output, load, microphone = "scsynth", None, None, None
    shares_clock = is_uploading = is_recovering = False

    def __init__(self, sampler):
        self._sampler, self.room = sampler, NO_ROOM

    def perform(self, time, cue):
        self.room = cue if isinstance(cue, Room) else self.room
        self._sampler.perform(time, cue)

    def tend(self, now):
        pass

    def close(self):
        pass


class _Keyboard:
    """Both the MIDI system and its one port."""

    backend, names, has_player = "virtual", ("keys",), True

    def __init__(self, timed):
        self._waiting = deque(sorted(timed, key=lambda each: each[0]))

    def find_backend(self, wanted):
        return self.backend

    def open_input(self, backend, port, notify):
        return self

    def poll(self, now):
        due = list(takewhile(lambda each: each[0] <= now, self._waiting))
        self.arrivals = [Arrival(at, self.names[0], data) for at, data in due]
        return [self._waiting.popleft() for _ in due]

    def rescan(self):
        return False

    def close(self):
        pass


class _Terminal(Terminal):
    """Moves the clock on, and gives the instrument its turns."""

    def __init__(self, seconds):
        super().__init__()
        self.now, self._seconds = 0.0, seconds

    def make_loop(self, turn, finish):
        self._loop = _Loop(turn, finish)
        return self._loop

    def run(self, *display):
        with self.plain_lines(lambda: "Ready") as show:
            for turn in range(round(self._seconds * _TURNS_A_SECOND) + 1):
                self.now = turn / _TURNS_A_SECOND
                self._loop.turn(self.now)
                show()


def perform(arguments, *timed, then=0.5, command="live"):
    """Run the command with those arguments, send it (seconds, bytes) pairs, and stop it so long after the last."""
    seconds, printed = max(at for at, _ in timed) + then, io.StringIO()
    terminal = _Terminal(seconds)
    with OfflineSampler() as sampler:
        platform = Platform(lambda options, notify: _Engine(sampler), _Keyboard(timed), terminal.make_loop)
        with patch.object(clock, "now", lambda: terminal.now), redirect_stdout(printed), redirect_stderr(printed):
            commands.main([command, *map(str, arguments)], standalone_mode=False, obj=Surroundings(terminal, platform))
        sampler.render(seconds)
        return Performance(np.concatenate(list(sampler.blocks())), printed.getvalue().splitlines())
