"""`patricia track` with no file: the audio input to a MIDI port, and the guided calibration of a theremin."""

import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from statistics import median

from patricia.errors import ServerError
from patricia.io import clock
from patricia.live.inputs import Inputs, MidiOptions, MidiSystem, running_backend
from patricia.live.polling import PollLoop
from patricia.live.recording import Recorder
from patricia.midi.events import Control, Event, NoteOff, NoteOn
from patricia.midi.messages import message_of
from patricia.midi.ports import MidiOutput
from patricia.server.engine import Engine
from patricia.server.jack import JackLease
from patricia.server.options import ServerOptions
from patricia.tracking.options import TrackOptions
from patricia.tracking.readings import LOWEST_HERTZ, PitchReader
from patricia.tracking.theremin import CALIBRATION_CM, Calibration, fitted
from patricia.tracking.tracker import Tracker
from patricia.translation import tr

_CLIENT = "patricia-track"

_HOLD_SECONDS = 1.0


class Converter:
    """Sends the notes of the audio input as MIDI, from a thread of its own, so that drawing them delays none."""

    def __init__(
        self,
        options: TrackOptions,
        server: ServerOptions,
        midi_in: MidiOptions,
        midi_out: str | None,
        notify: Callable[[str], None],
        recorder: Recorder,
        on_note: Callable[[NoteOn], None],
    ) -> None:
        """`midi_in` is for a trigger, and also gives the back end. `midi_out` is part of the name of a port."""
        self.tracker, self._midi_out, self._recorder, self._on_note = Tracker(options), midi_out, recorder, on_note
        with ExitStack() as opened:
            self._engine = opened.enter_context(closing(Engine(server, notify)))
            self._inputs = Inputs(self._engine, MidiSystem(), notify, self.tracker)
            opened.callback(self._inputs.close_midi)
            if options.needs_midi or midi_in.port:
                self._inputs.open_midi(midi_in)
            self._backend = running_backend(midi_in.backend)
            self.output, self._lease = self._open_output()
            opened.callback(lambda: self._lease.end(self.output.close))
            now = clock.now()
            recorder.start(now)
            for event in self.tracker.opening():
                self._send(now, event)
            self.loop = PollLoop(self._turn, self._finish)
            self.loop.start()
            opened.callback(self.loop.close)
            self._opened = opened.pop_all()

    def close(self) -> None:
        self._opened.close()

    def _turn(self, now: float) -> bool:
        for at, played in self._inputs.poll(now):
            self._send(at, played)
        if self.loop.claims_chores(now):
            self._do_chores(now)
        return True

    def _finish(self) -> None:
        for tracked in self.tracker.finish():
            self._send(clock.now(), tracked.event)

    def _do_chores(self, now: float) -> None:
        self._engine.tend(now)
        self._recorder.tend(now)
        self._inputs.rescan(now)
        if self._lease.has_new_server:
            gone, its_lease = self.output, self._lease
            self.output, self._lease = self._open_output()
            its_lease.end(gone.close)

    def _open_output(self) -> tuple[MidiOutput, JackLease]:
        return MidiOutput(self._backend, _CLIENT, self._midi_out), JackLease(self._backend)

    def _send(self, at: float, event: Event) -> None:
        if isinstance(event, NoteOn | NoteOff | Control):
            self.output.send(message_of(event).bytes())
            self._recorder.played(at, event)
            if isinstance(event, NoteOn):
                self._on_note(event)


def calibrate(
    server: ServerOptions, gate: float, ask: Callable[[str], None], say: Callable[[str], None]
) -> Calibration:
    """Measure a theremin's pitch at a few distances, and fit a calibration to them.

    `ask` shows an instruction, and returns once the player has followed it.
    """
    pitches = []
    with closing(Engine(server, say)) as engine:
        for distance in CALIBRATION_CM:
            ask(tr("Hold your hand still, {distance} cm from the pitch antenna, and press Enter.", distance=distance))
            while (hertz := _held_pitch(engine, gate)) is None:
                ask(
                    tr(
                        "No pitch was heard. Let it sound, above {lowest_hertz:.0f} Hz, and press Enter.",
                        lowest_hertz=LOWEST_HERTZ,
                    )
                )
            say(f"{distance} cm: {hertz:.1f} Hz")
            pitches.append(hertz)
    return fitted(pitches)


def _held_pitch(engine: Engine, gate: float) -> float | None:
    engine.tend(clock.now())
    microphone = engine.microphone
    if not microphone:
        raise ServerError("{name} has stopped. Calibrate again.", name=engine.name)
    microphone.read()  # what came before the hand was in place
    reader, readings, until = PitchReader(microphone.sample_rate), [], clock.now() + _HOLD_SECONDS
    while clock.now() < until:
        time.sleep(0.02)
        readings += reader.read(microphone.read())
    pitches = [reading.hertz for reading in readings if reading.hertz and reading.decibels > gate]
    return median(pitches) if len(pitches) > len(readings) / 2 else None
