"""A private JACK server on the dummy driver, with a keyboard and a microphone plugged into it."""

import ctypes
import os
import queue
import signal
import socket
import subprocess
import sys
import threading
import time
from collections import deque
from contextlib import contextmanager, suppress
from functools import partial

import jack
import numpy as np
import psutil
from supriya.osc import OscMessage

from patricia.io.jack_messages import silence_jack
from tests import stalls
from tests.listening import RATE, is_silent, key_heard, steady_key
from tests.making import PATRICIA

_PATIENCE_SECONDS = 20


def wait_for(probe, what, seconds=_PATIENCE_SECONDS):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(jack.JackError):
            if found := probe():
                return found
        time.sleep(0.02)
    raise AssertionError(f"no {what} after {seconds} s")


def jack_environment(name):
    return {"JACK_DEFAULT_SERVER": name, "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1"}


@contextmanager
def running(command, **options):
    process = subprocess.Popen(command, **{"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **options})
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def one_wakeful_core(number=0):
    """A virtual machine can take many periods to wake an idle core, and JACK then drops audio and MIDI.

    So all that starts in here shares one core, which a loop of the lowest priority keeps awake. Cores are
    numbered from the last.
    """
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {sorted(cores, reverse=True)[number % len(cores)]})
    try:
        with running([sys.executable, "-c", f"import os\nwhile os.getppid() == {os.getpid()}: pass"]) as loop:
            os.sched_setscheduler(loop.pid, os.SCHED_IDLE, os.sched_param(0))
            yield
    finally:
        os.sched_setaffinity(0, cores)


def descendants(pid, *names):
    found = []
    for process in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            found += [process] if process.name() in names and is_alive(process) else []
    return found


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def join_jack(server, name, seconds=_PATIENCE_SECONDS):
    silence_jack(ctypes.CDLL("libjack.so.0"))
    return wait_for(lambda: jack.Client(name, no_start_server=True, servername=server), "JACK server", seconds)


class Studio:
    """Its clock is the count of frames that it has recorded."""

    def __init__(self, name, witness=None):
        self.client = join_jack(name, "studio")
        self.keys = self.client.midi_outports.register("keys")
        self._ears = [self.client.inports.register(side) for side in ("left", "right")]
        self._player, self._sound, self._sound_start = self.client.outports.register("player"), np.zeros(0), 0
        self.synthesizer, self.received = self.client.midi_inports.register("synthesizer"), []
        """Each MIDI message that came, with its frame."""
        self._outgoing, self._blocks, self._frames = deque(), [], 0
        self.periods = []
        """When each began, by the calendar and by this clock."""
        self.witness, self._stretch = witness, (0, 0)
        self.client.set_process_callback(self._process)
        self.client.activate()

    @property
    def now(self):
        return self._frames / RATE

    def plug_in(self):
        """Patch the server's output to the microphone. Patricia finds the keyboard by itself."""
        speakers = wait_for(lambda: self.client.get_ports("SuperCollider|supernova", is_output=True), "audio port")
        for speaker, ear in zip(speakers, self._ears, strict=False):
            if not ear.is_connected_to(speaker):
                self.client.connect(speaker, ear)

    def plug_player_in(self):
        inputs = wait_for(lambda: self.client.get_ports("SuperCollider|supernova", is_input=True), "audio input")
        if not self._player.is_connected_to(inputs[0]):
            self.client.connect(self._player, inputs[0])

    def start_playing(self, sound):
        """Into the audio input, in place of any sound before. Returns the frame at which it starts."""
        self._sound_start, self._sound = (start := self._frames + RATE // 20), sound
        return start

    def play(self, sound, *timed, then=0.3):
        """Play into the audio input, with MIDI beside it. Returns the sound and the (seconds, bytes) that come back."""
        start = self.start_playing(sound)
        self._outgoing.extend((start + round(at * RATE), data) for at, data in timed)
        heard = self._recorded(start, start + len(sound) + round(then * RATE))
        return heard, [((frame - start) / RATE, data) for frame, data in list(self.received) if frame >= start]

    def perform(self, *timed, then=0.5):
        """Send (seconds, bytes) pairs, and return the stereo sound from their second 0."""
        start = self._frames + RATE // 20
        self._outgoing.extend((start + round(at * RATE), data) for at, data in sorted(timed, key=lambda t: t[0]))
        return self._recorded(start, start + round((max(at for at, _ in timed) + then) * RATE))

    def send(self, *timed):
        """The same, but it returns as soon as the last has gone. Bytes with no time go at once."""
        self.perform(*(each if isinstance(each, tuple) else (0, each) for each in timed), then=0.001)

    def listen(self, seconds):
        return self._recorded(self._frames, self._frames + round(seconds * RATE))

    def after(self, act, seconds):
        """The left side from just before an act until so long after it is done."""
        start = self._frames
        act()
        return self._recorded(start, self._frames + round(seconds * RATE))[:, 0]

    def heard_at(self, seconds):
        """The calendar's time at which moments of the recording would reach the speakers, a period after it."""
        walls, starts = np.transpose(self.periods[:])
        walls += self.client.blocksize / RATE
        return seconds + np.array([np.median((walls - starts)[abs(starts - at) < 0.1]) for at in seconds])

    def await_sound(self, is_right, what, after=None, within=None, seconds=0.3):
        """Wait until so many `seconds` of the left side are right, and return all of it from just before the act.

        `after` is a function to call, or MIDI to `send`. A sound that never comes is a plain failure. One that is not
        whole `within` so long of the act's end fails a timing assertion.
        """
        start = self._frames
        if after:
            after() if callable(after) else self.send(*after)
        done, size = self._frames, round(seconds * RATE)
        for end in range(done + size, done + _PATIENCE_SECONDS * RATE, RATE // 10):
            if is_right(last := self._recorded(end - size, end)[:size, 0]):
                break
        else:
            raise AssertionError(f"no {what} after {_PATIENCE_SECONDS} s; the key at the end is {steady_key(last)}")
        sound = self._recorded(start, end)[: end - start, 0]
        if within:
            with self.timing():
                assert (end - done) / RATE <= within, f"the {what} took {(end - done) / RATE:.1f} s, not {within}"
        return sound

    def await_key(self, key, after=None, within=None):
        return self.await_sound(lambda sound: steady_key(sound) == key, f"key {key}", after, within)

    def pitch_of(self, key):
        """Strike a key and leave it down. Returns its mean pitch over several cycles of vibrato, once it is heard."""
        self.await_key(key, after=[[0x90, key, 100]])
        return key_heard(self.listen(0.7)[:, 0], 0, 0.7)

    def await_silence(self, after=None, within=None, seconds=0.1):
        return self.await_sound(is_silent, "silence", after, within, seconds)

    def timing(self):
        """A block of timing assertions about the last recording that was returned. See `stalls.timing`."""
        return stalls.timing(partial(self.stall, *self._stretch))

    def stall(self, start, end):
        """What held things up between two seconds of the recording, in words. None if nothing did."""
        size = self.client.blocksize
        walls, starts = np.transpose(self.periods[max(0, int(start * RATE // size) - 1) : int(end * RATE // size) + 2])
        behind = walls - starts
        if (lost := (behind - np.minimum.accumulate(behind)).max()) > size / RATE:
            return f"the audio clock fell {1000 * lost:.0f} ms behind"
        return self.witness and self.witness.stall(walls[0], walls[-1])

    def since(self, start):
        return self._recorded(round(start * RATE), self._frames)

    def _recorded(self, start, end):
        wait_for(lambda: self._frames >= end, "audio", 20 + 3 * (end - start) / RATE)
        size, self._stretch = self.client.blocksize, (start / RATE, end / RATE)
        blocks = self._blocks[start // size : -(-end // size)]
        return np.concatenate([np.frombuffer(block, "f4").reshape(2, -1).T for block in blocks])[start % size :]

    def _process(self, size):
        self.periods.append((time.time(), self.now))
        self.keys.clear_buffer()
        while self._outgoing and self._outgoing[0][0] < self._frames + size:
            at, data = self._outgoing.popleft()
            self.keys.write_midi_event(max(0, at - self._frames), data)
        offset, played = self._frames - self._sound_start, self._player.get_array()
        played[:] = 0
        part = self._sound[max(offset, 0) : max(offset + size, 0)]
        played[max(-offset, 0) :][: len(part)] = part
        self.received += [
            (self._frames + at, list(bytes(data))) for at, data in self.synthesizer.incoming_midi_events()
        ]
        self._blocks.append(self._ears[0].get_buffer()[:] + self._ears[1].get_buffer()[:])
        self._frames += size


@contextmanager
def open_studio(name, period, *jackd_options, witness=None):
    command = ["jackd", "-n", name, "-R", *jackd_options, "-d", "dummy", "-r", str(RATE), "-p", str(period)]
    with running(command, env={**os.environ, **jack_environment(name)}) as jackd:
        studio = Studio(name, witness)
        studio.jackd = jackd
        try:
            yield studio
        finally:
            studio.client.close()


@contextmanager
def idle_client(name):
    client = jack.Client(name, no_start_server=True)
    client.set_process_callback(lambda size: None)  # without one, the server waits for it in every period
    with client:
        yield client


class Live:
    """`patricia live` in a process of its own, and all that it prints."""

    def __init__(self, process):
        self.process, self.said, self._unread = process, [], queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def expect(self, words, seconds=20):
        with suppress(queue.Empty):
            while line := self._unread.get(timeout=seconds):
                if words in line:
                    return line
        fate = self._fate()
        raise AssertionError(f"it never said {words!r}, and {fate}. It said:\n{''.join(self.said)}")

    def sung(self, at_least=0):
        """The syllable of each key so far."""
        return [line.split()[1] for line in self.key_lines(at_least)]

    def key_lines(self, at_least=0):
        def lines():
            return [line for line in self.said if " next: " in line]

        with suppress(AssertionError):  # the caller's own assertion shows more
            wait_for(lambda: len(lines()) >= at_least, "keys")
        time.sleep(0.2)  # for any that should not come
        return lines()

    def stop(self, how=signal.SIGINT):
        self.process.send_signal(how)
        return self.process.wait(30)

    def _fate(self):
        """Whether it died or hangs. One that hangs is aborted, so that it prints where each thread is."""
        with suppress(subprocess.TimeoutExpired):
            return f"ended with status {self.process.wait(1)}"
        self.process.send_signal(signal.SIGABRT)
        self._reader.join(5)
        return "was still running"

    def _read(self):
        with self.process.stdout as output:
            for line in output:
                self.said.append(line)
                self._unread.put(line)
        self._unread.put("")  # it has ended, so there is nothing to wait for


@contextmanager
def live_process(*arguments, ready="Ready", stdin=subprocess.DEVNULL):
    command = [*PATRICIA, *map(str, arguments)]
    env = os.environ | {"PYTHONFAULTHANDLER": "1"}  # so that a crash in JACK's library says where it was
    with running(command, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=env) as p:
        live = Live(p)
        live.greeting = live.expect(ready, 60)
        yield live


def key(at, length, pitch, velocity=100, channel=0):
    return [(at, [0x90 + channel, pitch, velocity]), (at + length, [0x80 + channel, pitch, 0])]


def knob(at, number, value, channel=0):
    return at, [0xB0 + channel, number, value]


class OtherClient:
    """Someone else's view of a scsynth."""

    def __init__(self, port):
        self.port = port
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.connect(("127.0.0.1", port))
        self._socket.settimeout(0.5)

    def send(self, *message):
        self._socket.send(OscMessage(*message).to_datagram())

    def ask(self, answer, *message):
        with suppress(OSError):
            self.send(*message)
            while (reply := OscMessage.from_datagram(self._socket.recv(1 << 16))).address != answer:
                pass
            return reply.contents

    def census(self):
        """The number of synths, the number of groups, and the frames of each buffer in use."""
        _, _, synths, groups, *_ = wait_for(lambda: self.ask("/status.reply", "/status"), "status")
        info = [v for start in range(0, 1024, 64) for v in self.ask("/b_info", "/b_query", *range(start, start + 64))]
        return synths, groups, {number: frames for number, frames in zip(info[::4], info[1::4], strict=True) if frames}


def free_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def others_scsynth(port=None, *options):
    """It may read no files, as if it were on another machine."""
    port = port or free_port()
    command = ["scsynth", "-u", str(port), "-D", "0", "-R", "0", "-i", "0", "-o", "2", "-P", "/nonexistent", *options]
    with running(command) as p:
        other = OtherClient(port)
        other.process = p
        other.census()
        yield other
        with suppress(OSError, subprocess.TimeoutExpired):
            other.send("/quit")
            p.wait(5)
