"""The tracks that are playing, the clock that they share, and the bar lines at which they change."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from patricia.errors import InputError, PatriciaError, excerpt
from patricia.playback.clocks import STEADY, OwnClock
from patricia.playback.line import Moment
from patricia.playback.midi_clock import TICKS_A_BEAT, MidiClock, Transport
from patricia.score.expression import Expression
from patricia.score.model import EXACTLY
from patricia.score.timing import DEFAULT_TEMPO
from patricia.sequencing.calls import Calls
from patricia.sequencing.track import BAR_BEATS, MAIN, Track, next_multiple
from patricia.singing.cues import Cue, Onset, TimedCue
from patricia.translation import tr

MOST_TRACKS = 32

_NOTICE_SECONDS = 0.5
"""Before a bar line at which something is to change, for the consonants and for sending them ahead."""
_JOINING_SECONDS = 0.1
"""Before a bar line at which another track is to start. Tracks that are asked for together then start together."""
_TEMPO_NOTICE_SECONDS = 0.03
_UNSURE_AHEAD_SECONDS, _UNSURE_LEAD = 0.03, 0.06
_TURN_SECONDS = 0.004
_PATIENT_TICKS = 8 * TICKS_A_BEAT


class Sequencer:
    """Plays tracks, and gives out their cues as they fall due."""

    def __init__(self, notify: Callable[[str], None]) -> None:
        self.clock: OwnClock | MidiClock = OwnClock(0.0, DEFAULT_TEMPO)
        self.tracks: list[Track] = []
        """Those that sound, and those that wait for their bar."""
        self.calls = Calls()
        self._notify = notify
        self._is_tempo_set = self._needs_conductor = False
        self._bar, self._bars_from = BAR_BEATS, 0.0
        self._next_turn, self._behind = -math.inf, set[Track]()

    @property
    def is_playing(self) -> bool:
        return bool(self.tracks) or self.calls.is_playing

    @property
    def is_synced(self) -> bool:
        return isinstance(self.clock, MidiClock)

    def play(self, now: float, track: Track, tempo: float | None = None) -> None:
        """Start a track at the next bar line, in place of any of its name."""
        if tempo is not None:
            self._refuse_if_synced()
        others = {each.name for each in self.tracks} - {track.name}
        if len(others) >= MOST_TRACKS:
            raise InputError("There are {most} tracks already. Stop one before you add another.", most=MOST_TRACKS)
        has_own_tempo = not (self._is_tempo_set or others or self.is_synced) and (track.name == MAIN or not self.tracks)
        if tempo is None and has_own_tempo:
            tempo = track.tempo
        if not (self.tracks or self.is_synced):
            self.clock, start = OwnClock(now + _NOTICE_SECONDS, self.clock.tempo), 0.0
        else:
            start = self.next_bar(now, track.name, pickup=track.downbeats[0])
        if not others:
            self._bar = track.bar
            self._bars_from = 0.0 if self.is_synced else start
        for each in self.tracks:
            if each.name == track.name:
                each.end_at(start)
        track.start_at(start)
        self.tracks.append(track)
        self._needs_conductor = True
        self._drop(each for each in self.tracks if each.end <= each.origin + EXACTLY)
        if tempo is not None:
            self._change_tempo(start, tempo)

    def next_bar(self, now: float, name: str, pickup: float = 0.0) -> float:
        """The beat from which a track can next be changed. Among others, a pickup comes before the bar line."""
        own = [each for each in self.tracks if each.name == name]
        unsent = max((each.sent_until for each in own), default=-math.inf) + 2 * EXACTLY
        earliest, soonest = (max(unsent, self.clock.beat_at(now + t)) for t in (_NOTICE_SECONDS, _JOINING_SECONDS))
        if waiting := [each.origin for each in self.tracks if soonest <= each.origin < earliest and not pickup]:
            return min(waiting)
        if own and len(own) == len(self.tracks) and not self.is_synced:
            return next((each for each in own if each.end >= earliest), own[-1]).break_at(earliest)
        earliest += pickup
        song = next((each for each in self.tracks if each.has_meter and each.origin <= earliest <= each.finish), None)
        return (song.downbeat(earliest) if song else next_multiple(earliest, self._bars_from, self._bar)) - pickup

    def set_tempo(self, now: float, tempo: float) -> None:
        """From the next beat for which nothing later has been sent."""
        self._refuse_if_synced()
        self._is_tempo_set = True
        fixed = [self.clock.beat_at(now + _TEMPO_NOTICE_SECONDS), *(each.sent_until for each in self.tracks)]
        self._change_tempo(next_multiple(max(fixed), 0, 1), tempo)

    def sync(self, now: float, is_on: bool) -> list[Cue]:
        """Follow MIDI clock, from its next Start; or go on from where it is, at its tempo."""
        if is_on == self.is_synced:
            return []
        if is_on:
            self.clock, self._bars_from = MidiClock(self.clock.tempo), 0.0
            return self._obey(now, Transport.MOVED)
        resumes_at = now if self.clock.is_running else now + _NOTICE_SECONDS
        self.clock, self._is_tempo_set = OwnClock(resumes_at, self.clock.tempo, self.clock.beat_at(now)), True
        self._needs_conductor = True
        return []

    def hear_clock(self, time: float, message: Sequence[int]) -> list[Cue]:
        if not isinstance(self.clock, MidiClock):
            return []
        idle_ticks, transport = self.clock.idle_ticks, self.clock.take(time, message)
        if idle_ticks < _PATIENT_TICKS == self.clock.idle_ticks:
            self._notify(tr("MIDI clock is coming, but no Start has. Stop the other instrument, and start it again."))
        return self._obey(time, transport)

    def stop(self, name: str | None = None) -> list[Cue]:
        stopped = [each for each in self.tracks if name in (None, each.name)]
        self._drop(stopped)
        return [cue for each in stopped for cue in each.hush()] + (self.calls.hush() if name is None else [])

    def due(self, now: float, until: float, controllers: Callable[[], Expression]) -> list[TimedCue]:
        """The cues up to a time, each given once."""
        if now < self._next_turn:
            return []
        if self._needs_conductor:
            self._choose_conductors(self.clock.beat_at(now))
        self._next_turn, moment = now + _TURN_SECONDS, Moment(now, until, self.clock, controllers())
        cues = list(self.calls.due(moment))
        if isinstance(self.clock, MidiClock):
            cues += [(now, cue) for cue in self._obey(now, self.clock.check(now))]
            if not self.clock.is_sure:
                moment = replace(moment, until=min(until, now + _UNSURE_AHEAD_SECONDS), longest_lead=_UNSURE_LEAD)
        for track in sorted(self.tracks, key=lambda each: each.served_at) if self.clock.is_running else ():
            try:
                cues += (timed for line in track.lines for timed in line.due(moment))
            except PatriciaError as error:
                self._notify(tr("The track {name} has stopped. {reason}", name=excerpt(track.name), reason=error))
                cues += [(now, cue) for cue in self.stop(track.name)]
            self._tend(now, track)
            if any(isinstance(cue, Onset) for _, cue in cues):
                self._next_turn = track.served_at = now  # the other tracks wait a turn, in which a key can be answered
                break
        return cues

    def _tend(self, now: float, track: Track) -> None:
        if track not in self._behind and any(line.left_out for line in track.lines):
            self._behind.add(track)
            self._notify(
                tr("The track {name} fell behind, and the notes that it missed are left out.", name=excerpt(track.name))
            )
        if self.clock.beat_at(now) >= track.finish and all(line.is_idle() for line in track.lines):
            self._drop([track])

    def _drop(self, tracks: Iterable[Track]) -> None:
        for track in [each for each in tracks if each in self.tracks]:
            self.tracks.remove(track)
            self._behind.discard(track)
            self._needs_conductor = True
            track.on_end()

    def _obey(self, now: float, transport: Transport | None) -> list[Cue]:
        if transport is None:
            return []
        beat = self.clock.beat_at(now)
        cues = [cue for track in self.tracks for cue in track.hush(beat)]
        if transport is Transport.MOVED:
            self._drop(each for each in self.tracks if math.isfinite(each.end))
            for track in self.tracks:
                track.move(beat)
        elif transport is Transport.LAPSED:
            self._notify(tr("MIDI clock has ceased. The tracks go on when it comes back, or after `sync(None)`."))
        return cues

    def _change_tempo(self, beat: float, tempo: float) -> None:
        if isinstance(self.clock, OwnClock):
            self.clock.change(beat, tempo)
        self._replan()

    def _choose_conductors(self, beat: float) -> None:
        """From a beat on, let the oldest song that is playing hold its fermatas for all. MIDI clock overrules them."""
        self._needs_conductor = False
        if isinstance(self.clock, OwnClock):
            songs = [track for track in self.tracks if track.has_meter]
            edges = {edge for song in songs for edge in (song.origin, song.finish) if beat < edge < math.inf}
            for edge in (beat, *sorted(edges)):
                playing = (song.rubato for song in songs if song.origin <= edge < song.finish)
                self.clock.change(edge, rubato=next(playing, STEADY))
            self._replan()

    def _replan(self) -> None:
        for line in (line for track in self.tracks for line in track.lines):
            line.replan()

    def _refuse_if_synced(self) -> None:
        if self.is_synced:
            raise InputError("The tempo is that of the MIDI clock. Change it there, or call `sync(None)` first.")
