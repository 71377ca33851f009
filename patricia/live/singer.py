"""`patricia.Singer`: the live instrument, played from Python."""

import logging
import weakref
from dataclasses import dataclass, replace
from pathlib import Path
from types import TracebackType
from typing import Self

from patricia.errors import PatriciaError
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io.files import StrPath
from patricia.live.inputs import MidiOptions
from patricia.live.instrument import Instrument
from patricia.live.repertoire import FIRST_SONG, Repertoire, Sheet
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import names_a_file, parse_lyric
from patricia.midi import status
from patricia.midi.events import NoteOff, NoteOn
from patricia.midi.messages import Interpreter
from patricia.score.part import DEFAULT_VELOCITY, Part, chords_of
from patricia.score.readers.read import names_a_song, read_song, song_path, typed_song
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.server.options import ServerOptions
from patricia.singing.cursor import Cursor
from patricia.singing.performer import Performer
from patricia.singing.sequencer import Clip
from patricia.singing.touch import touch_of
from patricia.voice.catalogue import channel_voices, load_voice

_log = logging.getLogger("patricia")


class Singer:
    """A live voice on a scsynth of its own, or on the one at `server` ("HOST:PORT").

    No method waits for the singing. It stops on `close`, at the end of a `with` block, or when nothing
    refers to it any more, so running `singer = Singer()` again replaces it.

    Keys under `split`, such as "C4", are played and not sung. `consonants` is the most milliseconds from a key to
    its vowel. With `mpe`, the channels of a keyboard are one MPE zone.
    """

    def __init__(
        self,
        voice: str | None = None,
        *,
        lyrics: StrPath | None = None,
        accent: str | None = None,
        server: str | None = None,
        supernova: bool = False,
        period: int | None = None,
        device: str | None = None,
        split: int | str | None = None,
        consonants: float | None = None,
        mpe: bool = False,
    ) -> None:
        touch = touch_of(consonants, split, mpe)
        lyric, sheet = _lyric_from(song_path(FIRST_SONG) if lyrics is None else lyrics, accent)
        options = ServerOptions(server, supernova, period, device)
        performer = Performer(Cursor(lyric), channel_voices(voice), _log.warning, touch)
        self._instrument = Instrument(performer, options, _log.warning, repertoire=Repertoire(_log.warning, sheet))
        self._close = weakref.finalize(self, self._instrument.close)
        self._interpreter = Interpreter()
        self._lyrics, self._accent = lyrics, accent
        self._arranger = _Arranger(performer, voice)

    @property
    def lyrics(self) -> StrPath | None:
        """The words, or their file. Setting them starts them afresh, and gives them to a tune that is playing."""
        return self._lyrics

    @lyrics.setter
    def lyrics(self, lyrics: StrPath) -> None:
        lyric, sheet = _lyric_from(lyrics, self._accent)
        with self._instrument.changing():
            self._lyrics, self._instrument.repertoire.sheet = lyrics, sheet
            self._instrument.follow(None)
            self._instrument.performer.cursor = Cursor(lyric)
            self._arranger.keeps_own_words = False
            self._instrument.rearrange()

    @property
    def voice(self) -> str:
        """Setting it changes the next key, and a tune that is playing from its next bar."""
        return self._instrument.performer.voices[0].settings.name

    @voice.setter
    def voice(self, voice: str) -> None:
        voices = channel_voices(voice)
        with self._instrument.changing():
            self._instrument.performer.voices, self._arranger.voice = voices, voice
            self._instrument.rearrange()

    @property
    def singing(self) -> bool:
        """Whether anything still sounds, or is yet to."""
        return self._instrument.is_singing

    def note_on(self, key: float, velocity: int = DEFAULT_VELOCITY) -> None:
        """Sing the next syllable. Key 69 is 440 Hz, and a key may be a fraction."""
        _check_midi_range(key=key, velocity=velocity)
        self._instrument.handle(NoteOn(key, velocity) if velocity else NoteOff(key))

    def note_off(self, key: float) -> None:
        _check_midi_range(key=key)
        self._instrument.handle(NoteOff(key))

    def control(self, number: int, value: int) -> None:
        """Set a MIDI controller for the keys, such as 1 for vibrato or 64 for sustain."""
        _check_midi_range(number=number, value=value)
        if event := self._interpreter.event_of([status.CONTROL, int(number), int(value)]):
            self._instrument.handle(event)

    def play(self, song: Song | StrPath, *, loop: bool = False, tempo: float = DEFAULT_TEMPO) -> None:
        """Start a song, or typed notes at `tempo` that sing `lyrics`. It takes over at the next bar line."""
        is_typed = isinstance(song, str) and not names_a_song(song)
        song = typed_song(str(song), tempo) if is_typed else self._as_song(song)
        for name in {self._arranger.voice or part.voice for part in song.parts if part.is_sung}:
            load_voice(name)  # a mistake is raised here, not on another thread a bar later
        with self._instrument.changing():
            self._arranger = _Arranger(self._instrument.performer, self._arranger.voice, not is_typed)
            self._instrument.play(Clip(song, loop, self._arranger.arrange))

    def follow(
        self, song: Song | StrPath, *, part: str | None = None, accompany: bool = True, method: str = "beam"
    ) -> None:
        """Have the keys sing a part's words, kept in place through mistakes, while the other parts keep with them."""
        ensemble = Ensemble(self._as_song(song), FollowOptions(part, method, accompany), _log.warning)
        with self._instrument.changing():
            self._instrument.repertoire.sheet, self._instrument.performer.cursor = None, Cursor(ensemble.lyric)
            self._instrument.follow(ensemble)

    def stop(self) -> None:
        """Stop the tune and the following, and let go of every key."""
        self._instrument.hush()

    def listen(self, port: str | None = None, *, backend: str | None = None) -> list[str]:
        """Sing from MIDI: every keyboard, or those whose name holds `port`. Returns the ports' names."""
        return self._instrument.listen(MidiOptions(port, backend))

    def close(self) -> None:
        self._close()

    def _as_song(self, song: Song | StrPath) -> Song:
        if not isinstance(song, Song):
            song = read_song(song, accent=self._accent)
            for warning in song.warnings:
                _log.warning(warning)
        return song

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Singer {self.voice}{'' if self._instrument.is_open else ', closed'}>"


@dataclass
class _Arranger:
    """Gives each pass of a tune the singer's voice and words. It must not refer to the Singer itself."""

    performer: Performer
    voice: str | None
    keeps_own_words: bool = True
    _worded: tuple[Cursor, Song] | None = None

    def arrange(self, song: Song, start: float) -> Song:
        if not self.keeps_own_words:
            song = self._with_next_words(song, start)
        parts = (replace(part, notes=tuple(n for n in part.notes if n.start >= start - 1e-4)) for part in song.parts)
        return replace(
            song, parts=tuple(replace(p, voice=self.voice) if self.voice and p.is_sung else p for p in parts)
        )

    def _with_next_words(self, song: Song, start: float) -> Song:
        cursor = self.performer.cursor
        if start and self._worded and self._worded[0] is cursor:
            return self._worded[1]  # only the voice has changed, in the middle of a pass
        first, syllables = cursor.index, cursor.lyric.syllables
        parts: list[Part] = []
        for part in song.parts:
            chords = [chord for chord in chords_of(part.notes) if chord[0].start >= start - 1e-4]
            words = (syllables[(first + i) % len(syllables)] for i in range(len(chords)))
            notes = (replace(note, syllable=word) for chord, word in zip(chords, words, strict=True) for note in chord)
            parts.append(replace(part, notes=tuple(notes)))
            if len(parts) == 1:
                cursor.index = (first + len(chords)) % len(syllables)
        self._worded = cursor, replace(song, parts=tuple(parts))
        return self._worded[1]


def _lyric_from(given: StrPath, accent: str | None) -> tuple[Lyric, Sheet | None]:
    sheet = Sheet(Path(given), accent) if names_a_file(given) else None
    lyric = sheet.read() if sheet else parse_lyric(str(given), accent=accent)
    for warning in lyric.warnings:
        _log.warning(warning)
    return lyric, sheet


def _check_midi_range(**values: float) -> None:
    for name, value in values.items():
        if isinstance(value, str) or not 0 <= value <= 127:
            raise PatriciaError(f"The {name} must be a number from 0 to 127, not {value!r}.")
