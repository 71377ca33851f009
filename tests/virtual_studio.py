"""`patricia live` and `follow` on a virtual clock, heard through scsynth's non-real-time mode.

The command, the instrument and the SynthDefs are the real ones. Only the clock, the thread, the MIDI port and the
socket are stood in for, so a performance gives the same samples however busy the machine is.
"""

import io
import sys
from collections import deque
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from itertools import takewhile
from types import SimpleNamespace
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from patricia.cli import commands, session
from patricia.io import clock
from patricia.live import inputs, instrument
from patricia.live.polling import PollLoop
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
    is_open = True

    def start(self):
        pass

    def turn(self):
        self._turn(clock.now())

    def close(self):
        self._finish()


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
    backend, names, has_player = "virtual", ("keys",), True

    def __init__(self, timed):
        self._waiting = deque(sorted(timed, key=lambda each: each[0]))

    def poll(self, now):
        due = list(takewhile(lambda each: each[0] <= now, self._waiting))
        return [self._waiting.popleft() for _ in due]

    def rescan(self):
        return False

    def close(self):
        pass


def perform(arguments, *timed, then=0.5, command="live"):
    """Run the command with those arguments, send it (seconds, bytes) pairs, and stop it so long after the last."""
    seconds, time, printed = max(at for at, _ in timed) + then, SimpleNamespace(now=0.0), io.StringIO()

    def play(played, terminal, page):
        with terminal._lines(lambda: "Ready") as show:
            for turn in range(round(seconds * _TURNS_A_SECOND) + 1):
                time.now = turn / _TURNS_A_SECOND
                played._loop.turn()
                show()

    with OfflineSampler() as sampler:
        stand_ins = [
            (clock, "now", lambda: time.now),
            (instrument, "PollLoop", _Loop),
            (instrument, "Engine", lambda options, notify: _Engine(sampler)),
            (inputs, "running_backend", lambda wanted: _Keyboard.backend),
            (inputs, "MidiInput", lambda *options: _Keyboard(timed)),
            (session, "_show", play),
            (sys, "setswitchinterval", lambda seconds: None),  # it would outlast the command
        ]
        with ExitStack() as stack, redirect_stdout(printed), redirect_stderr(printed):
            for stand_in in stand_ins:
                stack.enter_context(patch.object(*stand_in))
            commands.main([command, *map(str, arguments)], standalone_mode=False)
        sampler.render(seconds)
        return Performance(np.concatenate(list(sampler.blocks())), printed.getvalue().splitlines())
