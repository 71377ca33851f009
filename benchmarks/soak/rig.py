"""A MIDI keyboard and a level meter on JACK, in a process that can be thrown away when its server is killed."""

import multiprocessing
import time
from collections import deque

import jack
import numpy as np

from tests.studio import join_jack, wait_for

_ANSWER_SECONDS = 60
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([__name__])  # so that a new keyboard is there as soon as its server is


class _Client:
    def __init__(self, server):
        self._client = join_jack(server, "soak", 50)
        self._ears = [self._client.inports.register(side) for side in ("left", "right")]
        self._keys, self._frames = None, 0
        self._outgoing, self._sent, self._peaks = deque(), [], deque()
        self._client.set_process_callback(self._process)
        self._client.activate()

    def plug_in(self):
        self._keys = self._client.midi_outports.register("keys")

    def unplug(self):
        keys, self._keys, frames = self._keys, None, self._frames
        wait_for(lambda: self._frames > frames, "period")  # the callback may still be writing to it
        keys.unregister()

    def is_patched(self):
        """Patch the meter to scsynth. Patricia has to find the keyboard by itself."""
        speakers = self._client.get_ports("SuperCollider", is_output=True, is_audio=True)
        try:
            for speaker, ear in zip(speakers, self._ears, strict=True):
                if not ear.is_connected_to(speaker):
                    self._client.connect(speaker, ear)
        except (jack.JackError, ValueError):
            return False
        return bool(self._keys.number_of_connections)

    def play(self, messages):
        start, self._sent = self._frames + 2 * self._client.blocksize, []
        self._outgoing.extend([(start + round(at * self._client.samplerate), data) for at, data in messages])

    def sent(self):
        """When each message of the latest phrase left."""
        return self._sent[:]

    def peaks(self):
        """For each period since the last call: its time, and the peaks on the left and on the right."""
        return [self._peaks.popleft() for _ in range(len(self._peaks))]

    def close(self):
        self._client.close()

    def _process(self, size):
        now = time.monotonic()
        if keys := self._keys:
            keys.clear_buffer()
            while self._outgoing and self._outgoing[0][0] < self._frames + size:
                at, data = self._outgoing.popleft()
                keys.write_midi_event(max(0, at - self._frames), data)
                self._sent.append(now)
        self._peaks.append((now, *(float(np.abs(ear.get_array()).max()) for ear in self._ears)))
        self._frames += size


def _serve(server, pipe):
    client, method = _Client(server), None
    while method != "close":
        method, arguments = pipe.recv()
        pipe.send(getattr(client, method)(*arguments))


class Rig:
    """Has the methods of `_Client`."""

    def __init__(self, server):
        self._pipe, theirs = multiprocessing.Pipe()
        self._process = _FORKS.Process(target=_serve, args=(server, theirs), daemon=True)
        self._process.start()
        theirs.close()
        self.plug_in()

    def __getattr__(self, method):
        def call(*arguments):
            self._pipe.send((method, arguments))
            if not self._pipe.poll(_ANSWER_SECONDS):
                raise TimeoutError(f"the keyboard's process did not answer `{method}`")
            return self._pipe.recv()

        return call

    def discard(self):
        self._process.kill()
        self._process.join()
        self._pipe.close()
