"""The instrument: a performer and a sequencer, between MIDI ports and a server, on a thread of their own."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from patricia.errors import PatriciaError
from patricia.following.ensemble import Ensemble, start_following
from patricia.io import clock
from patricia.live.display import Status
from patricia.live.inputs import Inputs, MidiOptions, MidiSystem
from patricia.live.outlet import Outlet
from patricia.live.polling import PollLoop
from patricia.live.recording import Recorder
from patricia.live.repertoire import LoadedWords, Repertoire
from patricia.lyrics.phonemes import VOCABLE, Syllable
from patricia.midi.events import (
    Event,
    Jump,
    Locate,
    Move,
    NoteOff,
    NoteOn,
    Playback,
    Played,
    Program,
    RepeatLine,
    Reset,
    SongPosition,
)
from patricia.score.expression import Expression
from patricia.score.rooms import Room
from patricia.sequencing.sequencer import Sequencer
from patricia.sequencing.transport import DawTransport, places_first
from patricia.server.engine import Engine
from patricia.server.options import ServerOptions
from patricia.singing.cues import Cue
from patricia.singing.cursor import Cursor
from patricia.singing.diction import diction_of
from patricia.singing.keys import Key
from patricia.singing.performer import Performer
from patricia.tracking.tracker import Tracker
from patricia.translation import tr

_SEND_AHEAD_SECONDS, _SYNCED_AHEAD_SECONDS = 0.2, 0.07
"""Another's clock is foretold better over a shorter time."""
_BREATH_SECONDS = 1.5
"""Before an accompaniment's introduction."""


@dataclass(frozen=True)
class Platform:
    """What an instrument runs on: a server, MIDI ports and a thread. A simulation gives its own in their place."""

    start_engine: Callable[[ServerOptions, Callable[[str], None]], Engine] = Engine
    midi: MidiSystem = field(default_factory=MidiSystem)
    make_loop: Callable[[Callable[[float], bool], Callable[[], None]], PollLoop] = PollLoop


SYSTEM = Platform()


class Instrument:
    """Sings keys and songs on a server, from the moment that it is made. Any thread may call its methods."""

    def __init__(
        self,
        performer: Performer,
        server: ServerOptions,
        notify: Callable[[str], None],
        *,
        repertoire: Repertoire | None = None,
        recorder: Recorder | None = None,
        ensemble: Ensemble | None = None,
        tracker: Tracker | None = None,
        tracks_soloist: bool = False,
        on_sung: Callable[[Key], None] = lambda key: None,
        platform: Platform = SYSTEM,
    ) -> None:
        """`tracker` takes notes from the audio input. A soloist's are followed but not sung: they sound already."""
        self.performer, self.repertoire = performer, repertoire or Repertoire(notify)
        self._notify, self._on_sung = notify, on_sung
        self.sequencer, self._transport = Sequencer(notify), DawTransport(notify)
        self._keys_down: dict[tuple[int, float], tuple[NoteOn, Syllable | None]] = {}
        self.on_new_words: Callable[[], None] = lambda: None
        """Called when it takes up other words by itself, for an edited file or a Program Change."""
        self._ensemble: Ensemble | None = None
        self._sings_keys = not (tracker and tracks_soloist)
        performer.has_two_hands, self._is_prepared = not tracker, False
        performer.voices[0].prepare(diction_of(VOCABLE, None)).at(60)  # numpy's first calls are its slowest
        self._engine = platform.start_engine(server, notify)
        self._inputs = Inputs(self._engine, platform.midi, notify, tracker, dates_back=tracks_soloist)
        self._outlet = Outlet(self._engine, recorder or Recorder(), performer.touch.lookahead, self._sings_keys)
        self._outlet.recorder.start(clock.now())
        self.follow(ensemble)
        self._loop = platform.make_loop(self._turn, self._finish)
        self._loop.start()

    @property
    def is_open(self) -> bool:
        return self._loop.is_open

    @property
    def failure(self) -> BaseException | None:
        """What stopped it, if it was not closed."""
        return self._loop.failure

    @property
    def is_singing(self) -> bool:
        with self._loop.lock:
            return self.sequencer.is_playing or self._outlet.is_waiting or self._engine.silent_at > clock.now()

    def status(self) -> Status:
        with self._loop.lock:
            performer, cursor = self.performer, self.performer.cursor
            pitches = tuple(sorted(press.pitch for press in performer.sounding()))
            return Status(
                lyric=cursor.lyric,
                index=cursor.index,
                line=cursor.line,
                repeats=cursor.repeats,
                program=self.repertoire.program,
                gesture=performer.mouth.gesture if performer.mouth else None,
                latest=performer.latest,
                pitches=pitches,
                keys=tuple(round(pitch) - performer.transpose for pitch in pitches),
                voice=performer.voice.settings.name,
                muted_by=performer.channels.muted_by(performer.channel),
                split=performer.touch.split,
                has_mpe=performer.channels.has_mpe,
                ports=tuple(self._inputs.names),
                advice=self._inputs.advice,
                server=self._engine.name,
                output=self._engine.output,
                load=self._engine.load,
                place=self._ensemble.place(clock.now()) if self._ensemble else None,
                tuner=self._inputs.tracker.tuner_state() if self._inputs.tracker else None,
            )

    def level(self) -> float:
        """The output's recent peak before its limiter, where 1 is full. It is as old as the call before this one."""
        with self._loop.lock:
            return self._engine.level() if self.is_open else 0.0

    def handle(self, event: Event) -> None:
        with self.changing() as now:
            if not (self._inputs.tracker and self._inputs.tracker.takes(event)):
                self._handle(now, event)

    def take_up(self, cursor: Cursor) -> None:
        """Sing from another place, or another lyric. Call it within `changing`."""
        self.performer.cursor, self._is_prepared = cursor, False
        self.follow(self.repertoire.ensemble())

    def start_words(self, words: LoadedWords, *, keeps_repeat: bool) -> None:
        """Sing other words from their top, perhaps still repeating each line. Call it within `changing`."""
        self.repertoire.select(words)
        self.take_up(Cursor(words.lyric, repeats=keeps_repeat and self.performer.cursor.repeats))

    def follow(self, ensemble: Ensemble | None) -> None:
        """Follow the player from where the lyric is; with None, count the keys again. Call it within `changing`."""
        now = clock.now()
        if self._ensemble:
            self._answer(now, self._ensemble.hush(now))
        self._ensemble, self.performer.guide = ensemble, None
        if ensemble:
            start_following(ensemble, self.performer, now, _BREATH_SECONDS)

    def record(self, recorder: Recorder) -> None:
        """From now on, tell this recorder what is heard, and no longer the one before. It gets the notes that sound."""
        with self.changing() as now:
            self._outlet.recorder = recorder
            recorder.start(now)
            for key, syllable in self._keys_down.values():
                self._record_key(now, key, syllable)
            self._outlet.record_what_sounds(now)

    def sync(self, is_on: bool) -> None:
        """Follow MIDI clock, or cease to. The ports are opened if they are not yet."""
        with self.changing() as now:
            if is_on and not self._inputs.hears_midi:
                self.listen(MidiOptions())
            self._outlet.perform(now, self.sequencer.sync(now, is_on))

    def enter(self, room: Room) -> None:
        with self.changing() as now:
            self._outlet.perform(now, [room])

    def hush(self, track: str | None = None) -> None:
        """Stop one track, or else everything."""
        with self.changing() as now:
            self._outlet.perform(now, self.sequencer.stop(track))
            if track is None:
                self._release_keys(now)
                self.follow(None)

    def listen(self, options: MidiOptions, *, can_wait: bool = False) -> list[str]:
        """Open the MIDI ports, in place of any that are open, and return their names."""
        with self.changing() as now:
            self._release_keys(now)
            self._inputs.open_midi(options, can_wait=can_wait)
            return self._inputs.names

    @contextmanager
    def changing(self) -> Iterator[float]:
        """Hold the instrument still while it is changed. Yields the time."""
        with self._loop.lock:
            if not self.is_open:
                raise PatriciaError(tr("This singer is closed. Make a new one.")) from self.failure
            yield clock.now()
            self._is_prepared = False
        self._loop.wake()

    def close(self) -> None:
        self._loop.close()

    @property
    def _ahead(self) -> float:
        ahead = _SYNCED_AHEAD_SECONDS if self.sequencer.is_synced else _SEND_AHEAD_SECONDS
        return ahead if self._engine.shares_clock else 0.0

    def _controllers(self) -> Expression:
        """Those of channel 1 reach the tracks, except the wheel, with which a player bends a line over them."""
        return replace(self.performer.channels.expression(0), bend=0.0)

    def _turn(self, now: float) -> bool:
        try:
            self._play_on(now)
        except PatriciaError as error:
            self._outlet.perform(clock.now(), self.sequencer.stop())
            self._notify(str(error))
        if self._ensemble or self.sequencer.is_playing or self._inputs.are_open:
            return True
        is_sending = self._engine.is_uploading or self._outlet.is_waiting
        return is_sending or self.performer.is_changing or self.performer.is_foreseeing

    def _finish(self) -> None:
        try:
            self._outlet.perform(clock.now(), self.sequencer.stop())
            self.follow(None)
            self._release_keys(clock.now())
            self._outlet.flush()
            self._inputs.close_midi()
        finally:
            self._engine.close()

    def _play_on(self, now: float) -> None:
        if self._inputs.tracker:
            self._inputs.tracker.expect(self._ensemble.next_keys if self._ensemble else ())
        events = places_first(self._inputs.poll(now))
        for at, event in events:
            self._handle(at, event)
        has_played = any(event is not Playback.TICK for _, event in events)
        self._is_prepared &= not has_played
        self._follow_mouth(now)
        if self._sings_keys:
            self._answer(now, (cue for _, cue in self.performer.foresee(now, now)))
        for at, message in self._inputs.system_messages:
            self._outlet.perform(now, self.sequencer.hear_clock(at, message))
        if self.sequencer.is_playing:
            for at, cue in self.sequencer.due(now, now + self._ahead, self._controllers):
                self._outlet.perform(at, [cue])
        if self._ensemble:
            self._answer(now, (cue for _, cue in self._ensemble.due(now, now)))
        self._outlet.send_due(now, self._ahead)
        self._engine.tend(now)
        is_answering = has_played or self._engine.is_uploading
        if self._loop.claims_chores(now, has_better_to_do=is_answering):
            self._do_chores(now)
        elif not (self._is_prepared or is_answering):
            self._is_prepared = not self.performer.anticipate()

    def _do_chores(self, now: float) -> None:
        self._outlet.recorder.tend(now)
        if self._inputs.rescan(now):
            self._release_keys(now)
        edited = self.repertoire.read_if_edited()
        if edited:
            self.take_up(self.performer.cursor.in_edited(edited.lyric))
            self.on_new_words()

    def _handle(self, now: float, event: Event) -> None:
        performer, cursor = self.performer, self.performer.cursor
        match event:
            case Move() | Jump():
                cursor.move(event)
                self.follow(self._ensemble)
            case RepeatLine(is_on=is_on):
                before = cursor.index
                cursor.repeat(not cursor.repeats if is_on is None else is_on, bool(performer.sounding()))
                if cursor.index != before:
                    self.follow(self._ensemble)
            case Program():
                is_ignored = performer.ignores(event.channel) or performer.channels.is_member(event.channel)
                words = None if is_ignored else self.repertoire.read_program(event.number)
                if words:
                    self.start_words(words, keeps_repeat=True)
                    self.on_new_words()
            case SongPosition() | Locate():
                melody = self._ensemble.solo if self._ensemble else self.repertoire.melody
                self._go_to(now, self._transport.locate(now, event, cursor, melody))
            case Playback():
                self._follow_playback(now, event)
            case Reset():
                self._end_notes(now)
                performer.reset(now)
            case NoteOn() if performer.is_for_singer(event):
                self._go_to(now, self._transport.strike(now, event.key, cursor))
                self._play(now, event)
            case _:
                self._play(now, event)

    def _follow_playback(self, now: float, playback: Playback) -> None:
        played_from_top = self._transport.plays_from_top
        self._transport.run(now, playback, self.performer.cursor)
        if playback is Playback.STOP:
            self._end_notes(now)
        elif self._transport.plays_from_top and not played_from_top:
            self._await_soloist(now)

    def _go_to(self, now: float, index: int | None) -> None:
        if index is not None:
            self.performer.cursor.move(Jump(index))
            self._await_soloist(now)

    def _end_notes(self, now: float) -> None:
        """End those of the keys, the accompaniment and OSC. Tracks obey their own clock."""
        self._release_keys(now)
        self._outlet.perform(clock.now(), self.sequencer.calls.hush())
        self._await_soloist(now)

    def _await_soloist(self, now: float) -> None:
        """Follow from the lyric's place. An introduction is played only if the DAW plays from the top too."""
        self.follow(self._ensemble)
        if self._ensemble and self.performer.cursor.index == 0 and not self._transport.plays_from_top:
            self._answer(now, self._ensemble.hush(now))

    def _play(self, now: float, event: Played) -> None:
        if isinstance(event, NoteOff):
            self._follow_mouth(now, is_letting_go=True)
        performer, before = self.performer, self.performer.latest
        cues = performer.play(now, event)
        self._answer(now, cues)
        self._record_key(now + performer.touch.lookahead, event, performer.written)
        if isinstance(event, NoteOn):
            self._keys_down[event.channel, event.key] = event, performer.written
        elif isinstance(event, NoteOff):
            self._keys_down.pop((event.channel, event.key), None)
        if performer.latest and performer.latest is not before:
            self._on_sung(performer.latest)
        if performer.written and performer.cursor.has_just_repeated and not performer.mouth:
            self.follow(self._ensemble)

    def _record_key(self, now: float, event: Played, syllable: Syllable | None) -> None:
        if self.performer.is_left_hand(event):
            self._outlet.recorder.played_under_split(now, event, self.performer.transpose)
        else:
            self._outlet.recorder.played(now, event, self.performer.transpose, syllable)

    def _follow_mouth(self, now: float, is_letting_go: bool = False) -> None:
        performer = self.performer
        cues = performer.follow_mouth(now, is_letting_go)
        latest = performer.latest
        if performer.written and latest:
            self._answer(now, cues)
            keys = [NoteOn(press.pitch, round(latest.velocity), press.channel) for press in performer.sounding()]
            self._outlet.recorder.respelled(now + performer.touch.lookahead, keys, performer.written)
            self._on_sung(latest)
            self._is_prepared = False

    def _answer(self, now: float, cues: Iterable[Cue]) -> None:
        self._outlet.answer(now, cues, self._inputs.earliness)

    def _release_keys(self, now: float) -> None:
        for event in self.performer.lifting_hands():
            self._handle(now, event)
        self._answer(now, self.performer.expect_no_key(now))
