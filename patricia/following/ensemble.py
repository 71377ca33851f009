"""A soloist's keys, the follower that places them, and the parts that keep with them. Live or recorded alike."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass

from patricia.errors import unknown_method
from patricia.following.accompanist import Accompanist
from patricia.following.beam import BeamFollower
from patricia.following.dannenberg import DannenbergFollower
from patricia.following.forecast import Forecast
from patricia.following.habits import entry_weights
from patricia.following.melody import Follower, Melody
from patricia.score.casting.choices import Wanted, choices_among, with_only
from patricia.score.part import Part
from patricia.score.perform import perform
from patricia.score.song import Song, bar_at, lyric_of
from patricia.score.timing import DEFAULT_TEMPO
from patricia.score.underlay.wording import with_words
from patricia.singing.cues import Cue, TimedCue
from patricia.singing.cursor import Cursor
from patricia.singing.guide import Due
from patricia.singing.performer import Performer
from patricia.translation import tr, tr_later

METHODS = ("beam", "dannenberg")
_EXACTLY = 1e-3


@dataclass(frozen=True)
class FollowOptions:
    """Whom to follow, by which method, and whether to accompany."""

    part: Wanted = None
    """The soloist's, and after it any others that alone are sung. Without it, the first that is sung."""
    method: str = METHODS[0]
    accompany: bool = True


@dataclass(frozen=True)
class SoloistStatus:
    """Where the soloist is, for a display."""

    state: str
    bar: int | None
    tempo: int
    """Quarter notes a minute."""
    steps_done: int
    steps: int


def _cast(song: Song, wanted: Wanted) -> tuple[list[Part], Part]:
    """The parts, and the soloist's among them. Naming the soloist alone leaves the others as they are."""
    first_sung = next((i for i, part in enumerate(song.parts) if part.is_sung), 0)
    choices = choices_among(song.score.parts, wanted) or {first_sung: None}
    others = {i: None for i, part in enumerate(song.parts) if part.is_sung and len(choices) == 1}
    parts = list(perform(with_words(with_only(song.score, others | choices))).parts)
    return parts, parts[next(iter(choices))]


class Ensemble:
    """A follower and an accompanist for one song."""

    def __init__(self, song: Song, options: FollowOptions, notify: Callable[[str], None]) -> None:
        parts, solo = _cast(song, options.part)
        self._song, self._notify = song, notify
        self.solo = solo
        self.lyric = lyric_of(song, self.solo)
        self.note: int | None = None
        """The written note that the latest key stood for."""
        self._melody = Melody(solo)
        self._follower = _follower_of(options.method, song, self._melody, self.lyric.line_starts)
        self._accompanist = Accompanist(
            [p for p in parts if p is not solo and options.accompany], self._melody, song.clock
        )
        self._forecast = Forecast(self._melody, _held_steps(song, self._melody))
        self._upcoming = 0
        self.was_accompaniment = False
        """Whether the latest key was the player's own accompaniment, which is played and not sung."""
        self.next_key: Due | None = None
        """When the melody's next step is expected. None unless the place is sure, and there is such a step."""

    @property
    def is_lost(self) -> bool:
        return self._follower.is_lost

    @property
    def is_idle(self) -> bool:
        return self._accompanist.is_idle

    @property
    def next_keys(self) -> list[int]:
        """Those that the soloist should play next. There are none while the place is lost, or after the end."""
        steps = [] if self.is_lost else self._melody.steps[self._upcoming : self._upcoming + 1]
        return [round(note.pitch) for step in steps for note in step]

    def expect(self, now: float, step: int, breath: float = 0.0) -> None:
        """The soloist will go on from this step. At step 0, an introduction starts after `breath` seconds."""
        self._follower.expect(step)
        self._accompanist.await_step(now, step, breath)
        self._forecast.interrupt()
        self._upcoming, self.next_key = step, None

    def hear(self, now: float, key: float, velocity: float = 100) -> int | None:
        """The step whose syllable a key sings, or None for an extra key or accompaniment. Lost keys are counted."""
        was_lost = self.is_lost
        match = self._follower.hear(now, round(key), velocity)
        self.note, self.was_accompaniment = match.note, match.is_accompaniment
        step = None if match.note is None else self._melody.step_of[match.note]
        if self.is_lost:
            self._accompanist.stop()
            self._forecast.interrupt()
            self.next_key = None
            step = None if match.is_accompaniment else self._upcoming % len(self._melody.steps)
        elif step is not None:
            self._accompanist.place(now, step, match.is_sure)
            self._forecast.hear(now, step)
            self.next_key = self._forecast.next_key() if match.is_sure else None
        if step is not None:
            self._upcoming = step + 1
        if self.is_lost and not was_lost:
            self._notify(
                tr(
                    "The place is lost: these notes are not those of {name}. Play from a line's start.",
                    name=self.solo.name,
                )
            )
        elif was_lost and not self.is_lost:
            self._notify(tr("The place is found again."))
        return step

    def hush(self, now: float) -> list[Cue]:
        """End whatever the other parts are sounding."""
        return self._accompanist.hush(now)

    def due(self, now: float, until: float) -> list[TimedCue]:
        return self._accompanist.due(now, until)

    def place(self, now: float) -> SoloistStatus:
        accompanist = self._accompanist
        latest = self._melody.starts[max(self._upcoming - 1, 0)]
        is_waiting = self.is_lost or accompanist.is_waiting(now)
        bar = bar_at(self._song, latest if is_waiting else min(accompanist.position(now), self._song.duration))
        written = 60 * bar.beats / (bar.end - bar.start) if bar and bar.end > bar.start else DEFAULT_TEMPO
        state = tr_later("lost") if self.is_lost else tr_later("waiting") if is_waiting else tr_later("following")
        tempo = round(written * accompanist.speed)
        return SoloistStatus(state, bar.number if bar else None, tempo, self._upcoming, len(self._melody.steps))


def start_following(ensemble: Ensemble, performer: Performer, now: float, breath: float = 0.0) -> None:
    """Have the ensemble choose each key's syllable, from the performer's place in the lyric.

    At the top of the song, an introduction starts after `breath` seconds.
    """
    cursor = performer.cursor
    if cursor.lyric is not ensemble.lyric:
        performer.cursor = Cursor(ensemble.lyric, cursor.index % len(ensemble.lyric.syllables), cursor.repeats)
    performer.guide = ensemble
    ensemble.expect(now, performer.cursor.index, breath)


def _held_steps(song: Song, melody: Melody) -> set[int]:
    """The steps that come after a fermata or a reciting note, whose length is for the player to choose."""
    held: set[int] = set()
    for hold in song.score.holds:
        start, end = song.clock.time_of(hold.beat), song.clock.time_of(hold.end)
        held.update(
            range(bisect_right(melody.starts, start + _EXACTLY), bisect_left(melody.starts, end - _EXACTLY) + 1)
        )
    return held


def _follower_of(method: str, song: Song, melody: Melody, line_starts: tuple[int, ...]) -> Follower:
    if method == "dannenberg":
        return DannenbergFollower(melody)
    if method == "beam":
        return BeamFollower(melody, entry_weights(song, melody, line_starts))
    raise unknown_method(method, METHODS)
