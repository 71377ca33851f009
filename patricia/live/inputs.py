"""Where playing comes from: MIDI ports, and the pitch of an audio input."""

from collections.abc import Callable, Sequence

from patricia.errors import PatriciaError
from patricia.midi.backends import choose_backend
from patricia.midi.messages import MOVE_CONTROLLERS, Interpreter
from patricia.midi.ports import MidiInput
from patricia.server import jack
from patricia.server.engine import Engine
from patricia.singer.events import Event
from patricia.tracking.tracker import Tracker


class Inputs:
    def __init__(self, engine: Engine, notify: Callable[[str], None]) -> None:
        self.tracker: Tracker | None = None
        self.dates_back = False
        """A tracked note is timed from when its sound began, as a follower needs, and not from when it was known."""
        self._engine, self._notify = engine, notify
        self._midi: MidiInput | None = None
        self._interpreter = Interpreter()
        self._jack_restarts = engine.jack_restarts

    @property
    def names(self) -> list[str]:
        return self._midi.names if self._midi else []

    @property
    def are_open(self) -> bool:
        return bool(self._midi or self.tracker)

    def open_midi(self, port: str | None, backend: str | None, moves: Sequence[int] = MOVE_CONTROLLERS) -> None:
        """In place of any ports that are open."""
        chosen = running_backend(backend)
        self.close_midi()
        self._midi, self._interpreter = MidiInput(chosen, port, self._notify), Interpreter(moves)

    def poll(self, now: float) -> list[tuple[float, Event]]:
        messages = self._midi.poll(now) if self._midi else []
        events = [(at, event) for at, data in messages if (event := self._interpreter.event_of(data))]
        if tracker := self.tracker:
            events = [(at, event) for at, event in events if not tracker.takes(event)]
            microphone = self._engine.microphone
            if microphone is None:
                events += [(now, tracked.event) for tracked in tracker.finish()]
            elif len(samples := microphone.read()):
                for time, event, lateness in tracker.hear(samples, microphone.sample_rate):
                    events.append((now - (tracker.reading.time - time) - lateness * self.dates_back, event))
        return events

    def rescan(self) -> bool:
        """Says whether a keyboard has gone, perhaps with a key down."""
        if not (midi := self._midi):
            return False
        was_restarted, self._jack_restarts = (
            self._engine.jack_restarts != self._jack_restarts,
            self._engine.jack_restarts,
        )
        if has_gone := was_restarted and midi.backend == "jack":
            self.close_midi()
            self._midi = MidiInput(midi.backend, midi.wanted, self._notify)
        else:
            has_gone = midi.rescan()
        if has_gone and self.tracker:
            self.tracker.let_go()
        return has_gone

    def close_midi(self) -> None:
        if self._midi:
            self._midi.close()
            self._midi = None


def running_backend(wanted: str | None) -> str:
    chosen = choose_backend(wanted)
    if chosen == "jack" and not jack.is_running():
        raise PatriciaError("MIDI through JACK needs a JACK server. Start one, or under PipeWire use pw-jack.")
    return chosen
