"""Where playing comes from: MIDI ports, and the pitch of an audio input."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass

from patricia.errors import PatriciaError
from patricia.live.suspension import Suspensions
from patricia.midi import status
from patricia.midi.backends import NoMidi, choose_backend
from patricia.midi.events import Event
from patricia.midi.messages import MOVE_CONTROLLERS, Interpreter, played_of
from patricia.midi.ports import MidiInput
from patricia.midi.sensing import ActiveSensing
from patricia.midi.system import system_events
from patricia.server.engine import Engine
from patricia.server.jack import Jack, JackLease
from patricia.tracking.tracker import Tracker
from patricia.translation import tr

_RETRY_SECONDS = 2.0


@dataclass(frozen=True)
class MidiOptions:
    """Which MIDI ports to hear, and which controllers move the lyric."""

    port: str | None = None
    """Part of a port's name. Without it, every keyboard is heard."""
    backend: str | None = None
    move_controllers: Sequence[int] = MOVE_CONTROLLERS


class MidiSystem:
    """The computer's MIDI services."""

    def find_backend(self, wanted: str | None) -> str:
        return running_backend(wanted)

    def open_input(self, backend: str, port: str | None, notify: Callable[[str], None]) -> MidiInput:
        return MidiInput(backend, port, notify)


class Inputs:
    """MIDI ports and the audio input, as one stream of timed events."""

    def __init__(
        self,
        engine: Engine,
        system: MidiSystem,
        notify: Callable[[str], None],
        tracker: Tracker | None,
        *,
        dates_back: bool = False,
    ) -> None:
        """With `dates_back`, a tracked note is timed from when its sound began, as a follower needs."""
        self.tracker, self._dates_back = tracker, dates_back
        self._engine, self._system, self._notify = engine, system, notify
        self._options: MidiOptions | None = None
        self._midi: MidiInput | None = None
        self._interpreter, self._sensing = Interpreter(), ActiveSensing()
        self.system_messages: list[tuple[float, list[int]]] = []
        """Those of the latest poll that belong to no channel, such as the clock's, timed as they would be heard."""
        self.earliness = 0.0
        """Seconds from reading a message until the sound of its moment reaches the speakers."""
        self._microphone = engine.microphone
        self._lease, self._retry_at = JackLease(""), 0.0
        self._suspensions, self._has_resumed = Suspensions(), False

    @property
    def names(self) -> list[str]:
        return self._midi.names if self._midi else []

    @property
    def are_open(self) -> bool:
        return bool(self._midi or self.tracker)

    @property
    def hears_midi(self) -> bool:
        return self._options is not None

    @property
    def advice(self) -> str:
        """What to do about having nothing to play on. Empty if there is something."""
        if self.tracker or not self._options or (self._midi and self._midi.has_player):
            return ""
        return self._midi.advice if self._midi else tr("There is no MIDI system, so no keyboard can be heard.")

    def open_midi(self, options: MidiOptions, *, can_wait: bool = False) -> None:
        """Open ports in place of any that are open. With `can_wait`, a missing MIDI system is waited for."""
        try:
            self._open(options)
        except NoMidi as error:
            if options.backend or not can_wait:
                raise
            self._notify(str(error))
        self._options, self._interpreter = options, Interpreter(options.move_controllers)

    def poll(self, now: float) -> list[tuple[float, Event]]:
        self._has_resumed |= self._suspensions.has_resumed()  # first, so that no key from before is still unread
        messages = self._midi.poll(now) if self._midi else []
        self.system_messages = [
            (at + self.earliness, data) for at, data in messages if data and data[0] >= status.SONG_POSITION
        ]
        if self._midi:
            messages += [(now, data) for data in self._sensing.releases(now, self._midi.arrivals)]
        events = []
        for at, data in messages:
            event = None if self._is_for_tracker(data) else self._interpreter.event_of(data)
            if event:
                events.append((at, event))
            events += [(at, each) for each in system_events(data)]
        return events + self._tracked(now, self.tracker) if self.tracker else events

    def rescan(self, now: float) -> bool:
        """Open what has appeared. Returns whether a release may be lost: a keyboard has gone, or we were suspended."""
        may_have_lost, self._has_resumed = self._renew_ports(now) or self._has_resumed, False
        if may_have_lost and self.tracker:
            self.tracker.let_go()
        return may_have_lost

    def close_midi(self) -> None:
        self._options = None
        self._close_ports()

    def _is_for_tracker(self, data: Sequence[int]) -> bool:
        """Offer a message to the tracker, whose trigger may be a controller that would otherwise move the lyric."""
        played = played_of(data) if self.tracker else None
        return bool(self.tracker and played and self.tracker.takes(played))

    def _tracked(self, now: float, tracker: Tracker) -> list[tuple[float, Event]]:
        """The events in what the microphone has heard since the last poll. If it has gone, its note ends."""
        before, microphone = self._microphone, self._engine.microphone
        self._microphone = microphone
        if microphone is None or microphone is not before:
            return [(now, tracked.event) for tracked in tracker.finish()]
        samples = microphone.read()
        heard = tracker.hear(samples, microphone.sample_rate) if len(samples) else ()
        return [
            (now - (tracker.reading.time - time) - lateness * self._dates_back, event)
            for time, event, lateness in heard
        ]

    def _renew_ports(self, now: float) -> bool:
        """Returns whether a keyboard has gone."""
        if self._engine.is_recovering and (not self._midi or self._midi.backend == "jack"):
            return False  # JACK's library frees the clients of a dead server while another thread opens one
        has_gone = bool(self._midi and (self._lease.is_lost or self._lease.has_new_server))
        if has_gone:
            self._close_ports()
        elif self._midi:
            has_gone = self._midi.rescan()
        if self._options and not self._midi and (has_gone or now >= self._retry_at):
            self._retry_at = now + _RETRY_SECONDS
            with suppress(PatriciaError):
                self._open(self._options)
        return has_gone

    def _open(self, options: MidiOptions) -> None:
        backend = self._system.find_backend(options.backend)
        self._close_ports()
        self._sensing = ActiveSensing()
        self._midi, self._lease = self._system.open_input(backend, options.port, self._notify), JackLease(backend)
        with Jack.any_client() if backend == "jack" else nullcontext() as client:
            self.earliness = client.midi_earliness() if client else 0.0

    def _close_ports(self) -> None:
        if self._midi:
            self._lease.end(self._midi.close)
            self._midi = None


def running_backend(wanted: str | None) -> str:
    with Jack.any_client() as client:
        if client:
            client.lend_library()  # before python-rtmidi is loaded
    chosen = choose_backend(wanted)
    if chosen == "jack" and not client:
        raise NoMidi(
            tr("MIDI through JACK needs a JACK server, or PipeWire with pipewire-jack. Start one of them.")
            if wanted
            else tr("There is no MIDI system. For a keyboard, run `sudo modprobe snd-seq`, or start JACK or PipeWire.")
        )
    return chosen


def open_keyboards() -> MidiInput:
    """Open every keyboard on the usual back end, with no notices, to see what there is."""
    return MidiInput(running_backend(None), None, lambda notice: None)
