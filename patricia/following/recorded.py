"""Following a recorded performance, by the code that follows a live one and with no look ahead."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from heapq import merge
from operator import itemgetter
from pathlib import Path

from patricia.doubts import clock_text
from patricia.errors import InputError
from patricia.following.ensemble import Ensemble, FollowOptions, start_following
from patricia.io.audio import Audio
from patricia.io.files import read_bytes
from patricia.midi.events import Control, NoteOff, NoteOn
from patricia.midi.messages import Interpreter
from patricia.score.formats.midi.read import timed_messages
from patricia.score.reading import MOST_FILE_BYTES
from patricia.score.rooms import parse_room
from patricia.score.song import Song
from patricia.singing.cues import CueList, TimedCue
from patricia.singing.cursor import Cursor
from patricia.singing.performer import Performer
from patricia.singing.touch import Touch
from patricia.translation import tr
from patricia.voice.catalogue import channel_voices

_TURN_SECONDS = 0.005


@dataclass(frozen=True)
class Decision:
    """What the follower made of one key, at the moment when it was played.

    Attributes:
        time: Seconds from the start of the recording.
        pitch: The MIDI key.
        index: Which of the solo part's notes it was, from 0. None for an extra key, for the player's own
            accompaniment, and while the place is lost.

    >>> patricia.follow("o-cravo", "solo.mid").decisions[1]
    Decision(time=0.5, pitch=67, index=1)
    """

    time: float
    pitch: int
    index: int | None


@dataclass(frozen=True)
class FollowResult:
    """A recorded soloist, followed through a song, as `follow` returns it.

    Attributes:
        decisions: A `Decision` for each key that was played.
        warnings: Where the place was lost, and where it was found again.

    >>> followed = patricia.follow("o-cravo", "solo.mid")
    >>> len(followed.decisions), followed.warnings
    (4, ())
    """

    decisions: tuple[Decision, ...] = field(repr=False)
    warnings: tuple[str, ...]
    _replay: "Replay" = field(repr=False, compare=False)

    def render(self) -> Audio:
        """The `Audio` of the soloist's keys, sung as played, with the other parts keeping time with them.

        Raises:
            InputError: The recording has no notes.
            ServerError: scsynth is missing, or failed.

        >>> patricia.follow("o-cravo", "solo.mid").render().save("accompanied.wav").exists()
        True
        """
        from patricia.rendering import render_audio

        return render_audio(self._replay.cue_list())


class Replay:
    """A MIDI recording, played into an ensemble as if it were live."""

    def __init__(self, song: Song, path: Path, options: FollowOptions, touch: Touch) -> None:
        self._song, self._path, self._options, self._touch = song, path, options, touch
        interpreter = Interpreter()
        messages = timed_messages(read_bytes(path, MOST_FILE_BYTES), path)
        events = ((time, interpreter.event_of(data)) for time, data in messages)
        self._events = [(time, event) for time, event in events if isinstance(event, NoteOn | NoteOff | Control)]
        struck = ((time, event) for time, event in self._events if isinstance(event, NoteOn))
        self._keys = [(time, event) for time, event in struck if event.key >= (touch.split or 0)]
        self.accompaniment_keys = 0
        """How many keys `followed` took for the player's own accompaniment."""
        self._no_keys = tr("{path}: the place is lost, since no note is played. Record the solo again.", path=path)

    def followed(self) -> FollowResult:
        decisions, warnings = [], [] if self._keys else [self._no_keys]
        notices: list[str] = []
        ensemble = Ensemble(self._song, replace(self._options, accompany=False), notices.append)
        self.accompaniment_keys = 0
        for time, event in self._keys:
            ensemble.hear(time, event.key, event.velocity)
            self.accompaniment_keys += ensemble.was_accompaniment
            decisions.append(Decision(round(time, 6), int(event.key), ensemble.note))
            warnings += [f"{self._path}, {clock_text(time)}: {notices.pop()}"] if notices else []
        return FollowResult(tuple(decisions), tuple(warnings), self)

    def cue_list(self) -> CueList:
        if not self._keys:
            raise InputError(self._no_keys)
        return CueList(self._cues(), self._keys[-1][0] + 0.5, parse_room(self._song.score.room))

    def _cues(self) -> Iterator[TimedCue]:
        ensemble = Ensemble(self._song, self._options, lambda notice: None)
        voices = channel_voices(ensemble.solo.voice, (), ensemble.solo.style, ensemble.solo.singers)
        performer = Performer(Cursor(ensemble.lyric), voices, lambda notice: None, self._touch)
        now = 0.0
        start_following(ensemble, performer, now)
        for time, event in self._events:
            yield from merge(accompaniment(ensemble, now, time), performer.foresee(now, time), key=itemgetter(0))
            yield from ((time, cue) for cue in performer.play(time, event))
            now = time
        yield from ((now, cue) for event in performer.lifting_hands() for cue in performer.play(now, event))
        yield from ((now, cue) for cue in performer.expect_no_key(now))
        yield from accompaniment(ensemble, now, math.inf)


def accompaniment(ensemble: Ensemble, now: float, end: float) -> Iterator[TimedCue]:
    """The cues between two of the soloist's events, decided in short turns as they are live."""
    while now < end and not ensemble.is_idle:
        until = min(now + _TURN_SECONDS, end)
        yield from ensemble.due(now, until)
        now = until
