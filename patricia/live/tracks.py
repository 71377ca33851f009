"""What each track sings and in which voice, as the singer's own settings and those of the track combine."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from patricia.errors import InputError, did_you_mean, excerpt
from patricia.io import clock
from patricia.live.display import Notices
from patricia.live.instrument import Instrument
from patricia.live.playable import Feed
from patricia.lyrics.lyric import Lyric
from patricia.playback.line import KeyboardLine
from patricia.playback.sources import PartSource, Source
from patricia.playback.sung_line import SungLine
from patricia.score.casting.choices import Casting
from patricia.score.model import ScorePart
from patricia.score.song import Song
from patricia.sequencing.track import MAIN, Track
from patricia.singing.cursor import Cursor
from patricia.translation import tr
from patricia.voice.base import Voice
from patricia.voice.catalogue import load_voice


@dataclass(frozen=True)
class TrackSettings:
    """What a track has been given for itself. Each is None where it takes the singer's."""

    voice: str | None = None
    style: str | None = None
    lyric: Lyric | None = None

    def over(self, before: "TrackSettings") -> "TrackSettings":
        return TrackSettings(self.voice or before.voice, self.style or before.style, self.lyric or before.lyric)


@dataclass(frozen=True)
class TrackState:
    """A track, for a display."""

    name: str
    voices: str
    words: str
    state: str


class Tracks:
    """Puts pieces on the sequencer's tracks. A track keeps its voice, style and words until it is stopped."""

    def __init__(self, instrument: Instrument, notices: Notices) -> None:
        self._instrument, self._sequencer, self._notices = instrument, instrument.sequencer, notices
        self._own: dict[str, TrackSettings] = {}
        self._failures: dict[str, str] = {}
        self._parts: WeakKeyDictionary[Track, Sequence[ScorePart]] = WeakKeyDictionary()
        instrument.on_new_words = lambda: self.reword(song_too=False)

    def play(
        self,
        name: str,
        music: Song | Iterator[object],
        casting: Casting,
        own: TrackSettings,
        *,
        is_song: bool,
        loop: bool,
        tempo: float | None,
    ) -> None:
        """A song sings its own words."""
        own = own.over(self._own.get(name, TrackSettings()))
        if isinstance(music, Song):
            track, parts = Track(name, [], music, loop, is_song), music.score.parts
            sources: list[Source] = [PartSource(part, track.length, loop) for part in music.parts]
        else:
            feed = Feed(music, loop, lambda reason: self._fail(name, reason))
            sources = [feed]
            track, parts = Track(name, [], None, on_end=feed.close), (ScorePart("Voice", ()),)
        voices = iter(_voices_of(parts, own, casting))
        with self._instrument.changing() as now:
            words = self._cursors(name, None if is_song else own.lyric, has_own=is_song)
            track.lines = [
                SungLine(f"{name} {part.name}", source, next(voices), next(words))
                if part.is_sung
                else KeyboardLine(source)
                for part, source in zip(parts, sources, strict=True)
            ]
            self._failures.pop(name, None)
            self._sequencer.play(now, track, tempo)
            self._own[name], self._parts[track] = own, parts

    def has_others(self, name: str) -> bool:
        return any(track.name != name for track in list(self._sequencer.tracks))

    def stop(self, name: str | None) -> None:
        if name is not None and name not in self._own:
            names = (
                tr("The tracks are: {choices}.", choices=", ".join(self._own)) if self._own else tr("None is playing.")
            )
            raise InputError(
                "There is no track {name}.{hint} {names}",
                name=excerpt(name),
                hint=did_you_mean(name, self._own),
                names=names,
            )
        self._instrument.hush(name)
        for each in [name] if name else list(self._own):
            self._own[each] = TrackSettings()
            self._failures.pop(each, None)

    def recast(self, casting: Casting) -> None:
        """From each track's next bar."""
        with self._instrument.changing():
            tracks = list(self._sequencer.tracks)
        voices = [_voices_of(self._parts[track], self._own[track.name], casting) for track in tracks]
        with self._instrument.changing() as now:
            for track, its_voices in zip(tracks, voices, strict=True):
                for line, voice in zip(track.sung_lines, its_voices, strict=True):
                    line.voice.change(self._sequencer.next_bar(now, track.name), voice)
                    line.replan()

    def reword(self, song_too: bool = True) -> None:
        """The singer's words have changed. From its next bar, a track with none of its own takes them.

        With `song_too`, so does a song on the main track.
        """
        with self._instrument.changing() as now:
            for track in self._sequencer.tracks:
                is_song = track.has_meter and not any(line.words.latest for line in track.sung_lines)
                keeps_words = is_song and not (song_too and track.name == MAIN)
                if not self._own[track.name].lyric and not keeps_words:
                    for line, cursor in zip(track.sung_lines, self._cursors(track.name, None), strict=False):
                        line.words.change(self._sequencer.next_bar(now, track.name), cursor)
                        line.replan()

    def states(self) -> list[TrackState]:
        beat = self._sequencer.clock.beat_at(clock.now())
        states = {
            name: TrackState(name, "", "", tr("stopped. {reason}", reason=reason))
            for name, reason in self._failures.copy().items()
        }
        for track in list(self._sequencer.tracks) if self._instrument.is_open else ():
            lines = track.sung_lines
            voices = ", ".join(dict.fromkeys(line.voice.latest.settings.name for line in lines))
            cursor = lines[0].words.latest if lines else None
            words = "".join(each.in_running_text for each in cursor.lyric.syllables[:12]) if cursor else tr("its own")
            is_waiting = beat < track.origin or not self._sequencer.clock.is_running
            state = tr("waiting") if is_waiting else tr("looping") if track.loop else tr("playing")
            if track.name not in self._failures:
                states[track.name] = TrackState(track.name, voices, words.strip(), state)
        return list(states.values())

    def _cursors(self, name: str, lyric: Lyric | None, has_own: bool = False) -> Iterator[Cursor | None]:
        """One for each sung part. The main track's first takes turns with the keys in the singer's own lyric."""
        keys = self._instrument.performer.cursor
        is_shared = name == MAIN and not lyric
        if is_shared and not has_own:
            yield keys
        while True:
            yield None if has_own else Cursor(lyric or keys.lyric, keys.index if is_shared else 0)

    def _fail(self, name: str, reason: str) -> None:
        self._failures[name] = reason
        self._notices(tr("The track {name} has stopped. {reason}", name=excerpt(name), reason=reason))


def _voices_of(parts: Sequence[ScorePart], own: TrackSettings, casting: Casting) -> list[Voice]:
    sung = [part for part in parts if part.is_sung]
    return [
        load_voice(
            own.voice or casting.voice or part.voice,
            own.style or casting.style or part.style,
            casting.singers or part.singers,
            in_company=len(sung) > 1,
        )
        for part in sung
    ]
