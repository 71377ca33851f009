"""`patricia.Singer`: the live instrument, played from Python."""

import logging
import weakref
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import Self

from patricia.errors import InputError
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io.files import StrPath
from patricia.live.arranger import Arranger
from patricia.live.deck import Deck
from patricia.live.desk import Choices, Desk
from patricia.live.inputs import MidiOptions
from patricia.live.instrument import Instrument
from patricia.live.notices import Notices
from patricia.live.repertoire import FIRST_SONG, Repertoire, Sheet, programs_in
from patricia.live.takes import recovering
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import names_a_file, parse_lyric
from patricia.midi import status
from patricia.midi.events import NoteOff, NoteOn
from patricia.midi.messages import Interpreter
from patricia.score.casting import Casting
from patricia.score.part import DEFAULT_VELOCITY
from patricia.score.readers.read import names_a_song, read_song, song_path, typed_song
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.server.options import ServerOptions
from patricia.singing.choir import Choir
from patricia.singing.cursor import Cursor
from patricia.singing.performer import Performer
from patricia.singing.sequencer import Clip
from patricia.singing.touch import touch_of
from patricia.web.page import Page, serving

_log = logging.getLogger("patricia")


class Singer:
    """A live voice, which sings keys and tunes through the speakers.

    It works on a thread of its own, so no method waits for the singing. It stops on `close`, at the end of a `with`
    block, or when nothing refers to it any more. Its notices go to the logger "patricia".

    Args:
        voice: The voice's name. Without it, keys are sung by "patricia", and songs by their own voices.
        lyrics: The words, or the path of a file that holds them. Without them, those of "o-cravo".
        accent: A preset such as "rio", or settings such as "ti=plain".
        server: "HOST:PORT" of a scsynth that already runs. Without it, one is started.
        supernova: Start supernova in place of scsynth.
        period: Frames in an audio period, a power of two from 64 to 4096. Fewer answer sooner, and cost more.
        device: The sound device, as `patricia devices` lists it.
        split: A key, such as 60 or "C4". Keys under it are played on the plain keyboard, and take no syllable.
        consonants: The most milliseconds from a key to its vowel.
        mpe: Treat a keyboard's channels as one MPE zone.
        language: "pt", "la" for Church Latin, "es" or "it". Without it, the words show which.
        style: "solo", "choir" or "plain". Without it, the song's or the voice's own, or else by the number of parts.
        singers: How many sing each note, from 1 to 16.
        room: "none", "studio", "hall" or "church". Without it, that of the song that is played, or none.
        free: The keys sing no lyric. Controllers 16 to 18, or the pad of `page`, choose the vowel and consonants.

    Raises:
        InputError: The words cannot be read, or there is no such voice, style, room or device.
        ServerError: The server cannot be started or reached.

    >>> with patricia.Singer("tenor", lyrics="Ciranda, cirandinha") as singer:
    ...     singer.note_on(55)
    ...     singer.singing
    True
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
        language: str | None = None,
        style: str | None = None,
        singers: int | None = None,
        room: str | None = None,
        free: bool = False,
    ) -> None:
        choices, notices = Choices(Casting(voice, style, singers, room), (), accent, language), Notices(_log.warning)
        touch = touch_of(consonants, split, mpe)
        lyric, sheet = _lyric_from(song_path(FIRST_SONG) if lyrics is None else lyrics, choices, notices)
        options = ServerOptions(server, supernova, period, device)
        performer = Performer(Cursor(lyric), choices.voices(), notices, touch, mouth=choices.mouth() if free else None)
        self._opened = ExitStack()
        self._close = weakref.finalize(self, self._opened.close)
        deck = self._opened.enter_context(closing(Deck(notices)))
        self._instrument = Instrument(performer, options, notices, repertoire=Repertoire(notices, sheet))
        self._opened.callback(self._instrument.close)
        self._desk = Desk(self._instrument, choices, notices, deck, partial(programs_in, None))
        self._desk.words = lyrics
        self._interpreter = Interpreter()
        self._page_url = ""

    @property
    def lyrics(self) -> StrPath | None:
        """The words, or their file. Setting them starts them afresh, and a tune takes them from its next bar.

        Words that cannot be read raise `InputError`, and change nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.lyrics = "Vamos todos cirandar"
        """
        return self._desk.words

    @lyrics.setter
    def lyrics(self, lyrics: StrPath) -> None:
        self._desk.start_words(lyrics, *_lyric_from(lyrics, self._desk.choices, self._desk.notices))

    @property
    def voice(self) -> str:
        """The voice's name. Setting it changes the next key, and a tune that is playing from its next bar.

        A name that no voice has raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.voice = "contralto"
        ...     singer.voice
        'contralto'
        """
        return self._instrument.performer.voices[0].settings.name

    @voice.setter
    def voice(self, voice: str) -> None:
        self._desk.recast(replace(self._casting, voice=voice))

    @property
    def style(self) -> str:
        """The name: "solo", "choir" or "plain". Setting it changes the next key, and a tune from its next bar.

        Any other name raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.style = "choir"
        ...     singer.style
        'choir'
        """
        return self._instrument.performer.voices[0].settings.style.name

    @style.setter
    def style(self, style: str) -> None:
        self._desk.recast(replace(self._casting, style=style))

    @property
    def singers(self) -> int:
        """How many sing each note, from 1 to 16. Setting it changes the next key, and a tune from its next bar.

        Any other number raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.singers = 4
        ...     singer.singers
        4
        """
        return self._instrument.performer.voices[0].settings.singers

    @singers.setter
    def singers(self, singers: int) -> None:
        self._desk.recast(replace(self._casting, singers=singers))

    @property
    def room(self) -> str:
        """The name: "none", "studio", "hall" or "church". Setting it takes effect at once.

        Any other name raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.room = "church"
        ...     singer.room
        'church'
        """
        return self._desk.room.name

    @room.setter
    def room(self, room: str) -> None:
        self._desk.choose_room(room)

    @property
    def singing(self) -> bool:
        """Whether anything still sounds, or is yet to.

        >>> import time
        >>> with patricia.Singer(lyrics="Olá") as singer:
        ...     singer.play("G4 C5")
        ...     while singer.singing:
        ...         time.sleep(0.1)
        """
        return self._instrument.is_singing

    def note_on(self, key: float, velocity: int = DEFAULT_VELOCITY) -> None:
        """Sing the next syllable on a key, until `note_off`. Keys struck together share a syllable.

        Args:
            key: From 0 to 127, and may be a fraction. 69 is 440 Hz.
            velocity: How loud, from 1 to 127. 0 lets the key go.

        Raises:
            InputError: A value is out of range.

        >>> with patricia.Singer(lyrics="Amém") as singer:
        ...     for key in (60, 64, 67):
        ...         singer.note_on(key, velocity=80)
        """
        _check_midi_range(key=key, velocity=velocity)
        self._instrument.handle(NoteOn(key, velocity) if velocity else NoteOff(key))

    def note_off(self, key: float) -> None:
        """Let go of a key, from 0 to 127, so that it sings the end of its syllable.

        >>> import time
        >>> with patricia.Singer(lyrics="Sol") as singer:
        ...     singer.note_on(67)
        ...     time.sleep(0.5)
        ...     singer.note_off(67)
        """
        _check_midi_range(key=key)
        self._instrument.handle(NoteOff(key))

    def control(self, number: int, value: int) -> None:
        """Set a MIDI controller for the keys.

        Args:
            number: From 0 to 127, such as 1 for vibrato, 11 for loudness or 64 for sustain.
            value: From 0 to 127.

        Raises:
            InputError: A value is out of range.

        >>> with patricia.Singer() as singer:
        ...     singer.note_on(67)
        ...     singer.control(1, 90)
        """
        _check_midi_range(number=number, value=value)
        if event := self._interpreter.event_of([status.CONTROL, int(number), int(value)]):
            self._instrument.handle(event)

    def play(self, song: Song | StrPath, *, loop: bool = False, tempo: float = DEFAULT_TEMPO) -> None:
        """Start a song or a tune. If one is playing, this takes over at a bar line.

        Args:
            song: A `Song`, or anything that `load` takes, which sings its own words; or typed notes, such as
                "E4 G4 A4:2", which sing `lyrics`.
            loop: Play it over and over.
            tempo: Beats a minute, for typed notes.

        Raises:
            InputError: The song or the notes cannot be read.

        >>> with patricia.Singer(lyrics="Ciranda") as singer:
        ...     singer.play("E4 G4 A4:2", loop=True, tempo=90)
        ...     singer.singing
        True
        """
        is_typed = isinstance(song, str) and not names_a_song(song)
        song = typed_song(str(song), tempo) if is_typed else self._as_song(song)
        cast = self._casting.of(song)
        Choir(cast.parts)  # a missing voice is raised here, not on another thread a bar later
        self._desk.enter(cast.room)
        with self._instrument.changing():
            self._desk.arranger = Arranger(self._instrument.performer, self._casting, not is_typed)
            self._instrument.play(Clip(song, loop, self._desk.arranger.arrange))

    def follow(
        self,
        song: Song | StrPath,
        *,
        part: str | Sequence[str] | None = None,
        accompany: bool = True,
        method: str = "beam",
    ) -> None:
        """Have the keys sing a part's words, kept in place through mistakes, while the other parts keep with them.

        Args:
            song: A `Song`, or anything that `load` takes.
            part: The soloist's part, as in `patricia.follow`. Without it, the first that is sung.
            accompany: Whether the other parts sound.
            method: "beam", or "dannenberg" for the classic matcher.

        Raises:
            InputError: The song cannot be read, or there is no such part or method.

        >>> with patricia.Singer() as singer:
        ...     singer.follow("o-cravo")
        ...     singer.note_on(67)
        """
        cast = replace(self._casting, voice=None).of(self._as_song(song))
        ensemble = Ensemble(cast, FollowOptions(part, method, accompany), self._desk.notices)
        self._desk.enter(cast.room)
        with self._instrument.changing():
            self._instrument.repertoire.sheet, self._instrument.performer.cursor = None, Cursor(ensemble.lyric)
            self._instrument.follow(ensemble)

    def stop(self) -> None:
        """Stop the tune and the following, and let go of every key. The singer stays ready.

        >>> with patricia.Singer() as singer:
        ...     singer.play("o-cravo", loop=True)
        ...     singer.stop()
        """
        self._instrument.hush()

    def listen(self, port: str | None = None, *, backend: str | None = None) -> list[str]:
        """Sing from MIDI keyboards, now and as they are plugged in.

        Args:
            port: Part of the name of the only port to hear. Without it, every keyboard is heard.
            backend: "alsa", "jack", "coremidi" or "windows". Without it, the system's own.

        Returns:
            The names of the ports that are open.

        Raises:
            SetupError: There is no MIDI system, or python-rtmidi is missing.

        >>> with patricia.Singer() as singer:
        ...     "patricia:in" in singer.listen()
        True
        """
        return self._instrument.listen(MidiOptions(port, backend))

    def page(self) -> Page:
        """Serve the stage page, from which this singer can be played and changed. It shows in a notebook.

        Every call gives the same page, which ends when the singer is closed.

        Raises:
            SetupError: No port can be opened on this computer.

        >>> with patricia.Singer() as singer:
        ...     singer.page().url.startswith("http://127.0.0.1:")
        True
        """
        with self._instrument.changing():  # which raises if the singer is closed
            is_served = self._page_url
        if not is_served:
            self._opened.enter_context(recovering(self._desk.notices))
            self._page_url = self._opened.enter_context(serving(self._desk))
        return Page(self._page_url, self)

    def close(self) -> None:
        """Fade out, and stop the server if this singer started it. To play on it after that raises `PatriciaError`.

        >>> singer = patricia.Singer()
        >>> singer.close()
        >>> singer
        <Singer patricia, closed>
        """
        self._close()

    @property
    def _casting(self) -> Casting:
        return self._desk.choices.casting

    def _as_song(self, song: Song | StrPath) -> Song:
        if not isinstance(song, Song):
            song = read_song(song, accent=self._desk.choices.accent, language=self._desk.choices.language)
            for warning in song.warnings:
                self._desk.notices(warning)
        return song

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Singer {self.voice}{'' if self._instrument.is_open else ', closed'}>"


def _lyric_from(given: StrPath, choices: Choices, notices: Notices) -> tuple[Lyric, Sheet | None]:
    accent, language = choices.accent, choices.language
    sheet = Sheet(Path(given), accent, language=language) if names_a_file(given) else None
    lyric = sheet.read() if sheet else parse_lyric(str(given), accent=accent, language=language)
    for warning in lyric.warnings:
        notices(warning)
    return lyric, sheet


def _check_midi_range(**values: float) -> None:
    for name, value in values.items():
        if isinstance(value, str) or not 0 <= value <= 127:
            raise InputError(f"The {name} must be a number from 0 to 127, not {value!r}.")
