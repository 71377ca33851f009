"""The live instrument, wired up: the command line, `Singer`, OSC and the stage page all drive a `Session`."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from patricia.errors import InputError, excerpt
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io.files import StrPath
from patricia.io.folders import voice_files
from patricia.live.display import Notices
from patricia.live.editor import Editor
from patricia.live.instrument import SYSTEM, Instrument, Platform
from patricia.live.playable import is_song, notes_of, song_of
from patricia.live.recording import Recorder
from patricia.live.repertoire import LoadedWords, Repertoire, SetList, Sheet
from patricia.live.song_menu import SongMenu
from patricia.live.takes import TakeRecorder
from patricia.live.tracks import Tracks, TrackSettings
from patricia.live.typed_words import TypedWords
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.preferences import pronouncing
from patricia.midi import status
from patricia.midi.messages import Interpreter
from patricia.rendering import arranged
from patricia.score.casting.choices import Casting
from patricia.score.rooms import NO_ROOM, parse_room
from patricia.sequencing.track import MAIN
from patricia.server.options import ServerOptions
from patricia.singing.cursor import Cursor
from patricia.singing.keys import Key
from patricia.singing.mouth import Mouth
from patricia.singing.performer import Performer
from patricia.singing.touch import Touch
from patricia.tracking.tracker import Tracker
from patricia.voice.base import Voice
from patricia.voice.catalogue import channel_voices

_Resource = TypeVar("_Resource")


@dataclass(frozen=True)
class SingingOptions:
    """How the player has asked for keys to be sung."""

    casting: Casting = field(default_factory=Casting)
    channels: Sequence[str] = ()
    """The voices of MIDI channels 1, 2 and so on."""
    accent: str | None = None
    language: str | None = None
    touch: Touch = field(default_factory=Touch)
    transpose: int = 0
    free: bool = False
    """Start with no lyric: the player chooses the vowel and the consonants."""

    def voices(self) -> list[Voice]:
        casting = self.casting
        return channel_voices(casting.voice, self.channels, casting.style, casting.singers or 1)

    def recast(self, **changes: Any) -> "SingingOptions":
        casting, channels = replace(self.casting, **changes), self.channels
        if channels and casting.voice and casting.voice != self.casting.voice:
            channels = (casting.voice, *channels[1:])
        return replace(self, casting=casting, channels=channels)

    def mouth(self) -> Mouth:
        return Mouth(pronouncing(self.accent, self.language).accent)


class Session:
    """An instrument with its words, voices, room, tracks and takes. It sounds from when it is made until `close`.

    Every front end makes its changes here, so that each sees the others'. The slow part of a change is done before
    the instrument is held still, and a change that fails leaves all as it was.

    Args:
        words: What the keys sing first: a text, a file, or a lyric that has been read already.
        set_list: The songs that Program Change chooses among.
        menu: The songs that the stage page offers, if they are not the set list's.
        following: How to follow the player through each song that is chosen. Without it, keys are counted.
        ensemble: The parts that accompany the player from the start.
        tracker: Takes notes from the audio input.
        takes: Opens the recorder, once the words and voices are known to be good. It is closed last.
        on_sung: Called on the instrument's thread with each key that is sung.
    """

    def __init__(
        self,
        words: StrPath | Sheet | Lyric,
        options: SingingOptions,
        server: ServerOptions,
        notices: Notices,
        *,
        set_list: SetList = dict,
        menu: SetList | None = None,
        following: FollowOptions | None = None,
        ensemble: Ensemble | None = None,
        tracker: Tracker | None = None,
        takes: AbstractContextManager[TakeRecorder] | None = None,
        on_sung: Callable[[Key], None] = lambda key: None,
        platform: Platform = SYSTEM,
    ) -> None:
        self.options, self.notices = options, notices
        self.repertoire = Repertoire(notices, options.accent, options.language, set_list, following)
        first = LoadedWords(words) if isinstance(words, Lyric) else self.read_words(words)
        self.repertoire.select(first)
        first_ensemble = ensemble or self.repertoire.ensemble()
        mouth = options.mouth() if options.free else None
        performer = Performer(Cursor(first.lyric), options.voices(), notices, options.touch, options.transpose, mouth)
        self._interpreter = Interpreter()
        with ExitStack() as opened:
            self.takes = opened.enter_context(takes or closing(TakeRecorder(notices)))
            self.instrument = Instrument(
                performer,
                server,
                notices,
                repertoire=self.repertoire,
                recorder=self.takes.recorder,
                ensemble=first_ensemble,
                tracker=tracker,
                tracks_soloist=ensemble is not None,
                on_sung=on_sung,
                platform=platform,
            )
            opened.callback(self.instrument.close)
            self.songs = SongMenu(menu or set_list, notices)
            self.tracks = Tracks(self.instrument, notices)
            self.editor = Editor(self.instrument, TypedWords(notices), self.tracks.reword)
            self._enter_room(options.casting.room or NO_ROOM.name)
            self._opened = opened.pop_all()

    def attach(self, resource: AbstractContextManager[_Resource]) -> _Resource:
        """Open something that is to be closed with the session, such as a port or a page."""
        return self._opened.enter_context(resource)

    def close(self) -> None:
        """Close what was attached, stop the instrument, and save any take."""
        self._opened.close()

    @property
    def voice(self) -> Voice:
        """The voice of channel 1."""
        return self.instrument.performer.voices[0]

    def recast(self, **changes: Any) -> None:
        """Change the `voice`, `style` or `singers`. A new voice also takes channel 1, where channels have their own."""
        options = self.options.recast(**changes)
        voices = options.voices()
        with self.instrument.changing():
            self.options, self.instrument.performer.voices = options, voices
        self.tracks.recast(options.casting)

    def choose_listed_voice(self, name: str) -> None:
        """Change to a voice by its name alone, since what comes over a socket may not name a folder."""
        _check_listed(name)
        self.recast(voice=name)

    def listed_voice(self, name: str) -> Voice:
        """The voice that `choose_listed_voice` would give channel 1."""
        _check_listed(name)
        return self.options.recast(voice=name).voices()[0]

    def choose_room(self, name: str) -> None:
        """Enter a room, and stay in it whatever room a song has."""
        self._enter_room(name)
        self.options = replace(self.options, casting=replace(self.options.casting, room=name))

    def sing_freely(self, is_on: bool) -> None:
        """Have the keys sing the vowel and consonants that the player chooses, or go back to the lyric."""
        mouth = self.options.mouth() if is_on else None
        with self.instrument.changing():
            performer = self.instrument.performer
            performer.mouth = mouth and (performer.mouth or mouth)

    def control(self, number: int, value: int) -> None:
        """Set a controller, as a keyboard on channel 1 would."""
        event = self._interpreter.event_of([status.CONTROL, number, value])
        if event:
            self.instrument.handle(event)

    def read_words(self, given: StrPath | Sheet) -> LoadedWords:
        """Read a text or a file, and give the player its warnings. What is sung does not change."""
        words = self.repertoire.read(given)
        for warning in words.lyric.warnings:
            self.notices(warning)
        return words

    def start_words(self, words: LoadedWords, *, keeps_repeat: bool = False) -> None:
        """Sing other words from their top: on the keys at once, and on the tracks from their next bar."""
        with self.instrument.changing():
            self.instrument.start_words(words, keeps_repeat=keeps_repeat)
            self.tracks.reword()

    def refresh_menus(self) -> None:
        """Look again at the songs and the typed words that there are to choose from."""
        self.songs.relist()
        self.editor.typed.relist()

    def chosen_song(self) -> str | None:
        """The id of the song or the typed words that are being sung, if the editor has those too."""
        if not self.editor.outcome.is_taken:
            return None
        sheet = self.repertoire.sheet
        listed = self.songs.id_for(sheet.path, self.repertoire.program) if sheet and not sheet.words else None
        return self.editor.sung_version or listed

    def choose_song(self, key: str) -> None:
        """Sing the song or the typed words that have this id, from their top."""
        typed = self.editor.typed.text_of(key)
        if typed:
            self.editor.choose(key, typed)
        else:
            number, path = self.songs.song(key)
            self.start_words(self.read_words(path)._replace(program=number), keeps_repeat=True)

    def play(
        self,
        given: object,
        track: str = MAIN,
        *,
        voice: str | None = None,
        style: str | None = None,
        lyric: Lyric | None = None,
        loop: bool = False,
        tempo: float | None = None,
    ) -> None:
        """Start a song, or notes, on a track at the next bar line. `Singer.play` describes the arguments."""
        casting = self.options.casting
        song = arranged(song_of(given, self.repertoire, lyric), casting) if is_song(given) else None
        music = song or notes_of(given)
        is_alone = not self.tracks.has_others(track)
        settings = TrackSettings(voice, style, None if song else lyric)
        self.tracks.play(track, music, casting, settings, is_song=bool(song), loop=loop, tempo=tempo)
        if song or is_alone:
            self._enter_room(song.room if song else casting.room or NO_ROOM.name)

    def follow(self, given: object, following: FollowOptions) -> None:
        """Have the keys sing a part of a song, while its other parts, in their own voices, keep with them."""
        song = arranged(song_of(given, self.repertoire), replace(self.options.casting, voice=None))
        ensemble = Ensemble(song, following, self.notices)
        self._enter_room(song.room)
        with self.instrument.changing():
            self.repertoire.sheet, self.instrument.performer.cursor = None, Cursor(ensemble.lyric)
            self.instrument.follow(ensemble)

    def start_take(self) -> None:
        """Begin to record, unless a take is running."""
        if not self.takes.path:
            self.instrument.record(self.takes.start())

    def stop_take(self) -> Path | None:
        """End the take, and return its file. There is none if no take was running, or nothing was heard."""
        self.instrument.record(Recorder())
        return self.takes.stop()

    def _enter_room(self, name: str) -> None:
        room = parse_room(name)
        self.instrument.enter(room)
        self.room = room


def _check_listed(voice: str) -> None:
    names = voice_files()
    if voice.lower() not in names:
        raise InputError(
            "There is no voice {name}. The voices are: {choices}.", name=excerpt(voice), choices=", ".join(names)
        )
