"""`patricia.Singer`: the live instrument, played from Python."""

import logging
import weakref
from collections.abc import Iterable, Sequence
from contextlib import closing
from functools import partial
from types import TracebackType
from typing import Self

from patricia.errors import InputError, described
from patricia.following.ensemble import FollowOptions
from patricia.io.files import StrPath
from patricia.live import arguments
from patricia.live.display import Notices
from patricia.live.inputs import MidiOptions
from patricia.live.notebook import html_of, loosen_history
from patricia.live.repertoire import FIRST_SONG, LoadedWords, Sheet, programs_in
from patricia.live.session import Session, SingingOptions
from patricia.live.takes import recovering
from patricia.midi.events import NoteOff, NoteOn
from patricia.osc.listener import OscListener
from patricia.score.casting.choices import Casting
from patricia.score.model import DEFAULT_VELOCITY
from patricia.score.reading import song_path
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.sequencing.track import MAIN
from patricia.server.guest import address_of, placing_of
from patricia.server.options import ServerOptions
from patricia.singing.touch import touch_of
from patricia.translation import tr, tr_later
from patricia.web.page import Page

_log = logging.getLogger("patricia")


class _NotGiven(float):
    """A default that can be told from the same number given on purpose."""


_AS_IT_IS = _NotGiven(DEFAULT_TEMPO)


class Singer:
    """A live voice, which sings keys and tunes through the speakers.

    It works on a thread of its own, so no method waits for the singing. It stops on `close`, at the end of a `with`
    block, or when nothing refers to it any more. Its notices go to the logger "patricia".

    Args:
        voice: The voice's name. Without it, keys are sung by "patricia", and songs by their own voices.
        lyrics: The words, or the path of a file that holds them. Without them, those of "o-cravo".
        accent: A preset such as "rio", or settings such as "ti=plain".
        server: A supriya `Server` of your own, or "HOST:PORT" of a scsynth that runs. Without it, one is started.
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
        out: On your server, the audio bus to sing into: a `BusGroup` or a first bus's number for stereo, a `Bus` for
            mono. Without it, the speakers.
        target: There, the `Group` at whose head the voice goes, or the `Synth` before which it goes.
        lookahead: For a sequencer. Keys sound this many milliseconds later, with every vowel on its note.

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
        server: object = None,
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
        out: object = None,
        target: object = None,
        lookahead: float | None = None,
    ) -> None:
        arguments.check_text(voice=voice, accent=accent, device=device, language=language)
        casting = Casting(voice, style, singers, room)
        touch = touch_of(consonants, split, mpe, lookahead=lookahead)
        options = SingingOptions(casting, (), accent, language, touch, free=free)
        if lyrics is not None:
            arguments.check_words(lyrics)
        words = Sheet(song_path(FIRST_SONG), accent, language=language) if lyrics is None else lyrics
        where = ServerOptions(address_of(server), supernova, period, device, placing=placing_of(server, out, target))
        loosen_history(Singer, Page)
        self._session = Session(words, options, where, Notices(_log.warning), menu=partial(programs_in, None))
        self._close = weakref.finalize(self, self._session.close)
        self._instrument = self._session.instrument
        self._page_url = ""
        self._osc: OscListener | None = None

    @property
    def lyrics(self) -> StrPath | None:
        """The words, or their file. Setting them starts them afresh, and a tune takes them from its next bar.

        Words that cannot be read raise `InputError`, and change nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.lyrics = "Vamos todos cirandar"
        """
        return self._session.repertoire.given

    @lyrics.setter
    def lyrics(self, lyrics: StrPath) -> None:
        self._session.start_words(self._read_words(lyrics))

    @property
    def voice(self) -> str:
        """The voice's name. Setting it changes the next key, and a tune that is playing from its next bar.

        A name that no voice has raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.voice = "contralto"
        ...     singer.voice
        'contralto'
        """
        return self._session.voice.settings.name

    @voice.setter
    def voice(self, voice: str) -> None:
        arguments.check_text(voice=voice)
        self._session.recast(voice=voice)

    @property
    def style(self) -> str:
        """The name: "solo", "choir" or "plain". Setting it changes the next key, and a tune from its next bar.

        Any other name raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.style = "choir"
        ...     singer.style
        'choir'
        """
        return self._session.voice.settings.style.name

    @style.setter
    def style(self, style: str) -> None:
        self._session.recast(style=style)

    @property
    def singers(self) -> int:
        """How many sing each note, from 1 to 16. Setting it changes the next key, and a tune from its next bar.

        Any other number raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.singers = 4
        ...     singer.singers
        4
        """
        return self._session.voice.settings.singers

    @singers.setter
    def singers(self, singers: int) -> None:
        self._session.recast(singers=singers)

    @property
    def room(self) -> str:
        """The name: "none", "studio", "hall" or "church". Setting it takes effect at once.

        Any other name raises `InputError`, and changes nothing.

        >>> with patricia.Singer() as singer:
        ...     singer.room = "church"
        ...     singer.room
        'church'
        """
        return self._session.room.name

    @room.setter
    def room(self, room: str) -> None:
        self._session.choose_room(room)

    @property
    def tempo(self) -> float:
        """Quarter notes a minute, from 10 to 1000. Setting it changes every track, from the next beat.

        Any other value raises `InputError`, and so does setting it while `sync` follows another clock.

        >>> with patricia.Singer() as singer:
        ...     singer.tempo = 96
        ...     singer.tempo
        96.0
        """
        return self._instrument.sequencer.clock.tempo

    @tempo.setter
    def tempo(self, tempo: float) -> None:
        with self._instrument.changing() as now:
            self._instrument.sequencer.set_tempo(now, arguments.checked_tempo(tempo))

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
        arguments.check_midi_range(key=key, velocity=velocity)
        self._instrument.handle(NoteOn(key, velocity) if velocity else NoteOff(key))

    def note_off(self, key: float) -> None:
        """Let go of a key, from 0 to 127, so that it sings the end of its syllable.

        >>> import time
        >>> with patricia.Singer(lyrics="Sol") as singer:
        ...     singer.note_on(67)
        ...     time.sleep(0.5)
        ...     singer.note_off(67)
        """
        arguments.check_midi_range(key=key)
        self._instrument.handle(NoteOff(key))

    def control(self, number: int, value: int) -> None:
        """Set a MIDI controller, for the keys and for every track.

        Args:
            number: From 0 to 127, such as 1 for vibrato, 11 for loudness or 64 for sustain.
            value: From 0 to 127.

        Raises:
            InputError: A value is out of range.

        >>> with patricia.Singer() as singer:
        ...     singer.note_on(67)
        ...     singer.control(1, 90)
        """
        arguments.check_midi_range(number=number, value=value)
        self._session.control(int(number), int(value))

    def play(
        self,
        song: Song | StrPath | Iterable[object],
        *,
        loop: bool = False,
        tempo: float = _AS_IT_IS,
        track: str = MAIN,
        voice: str | None = None,
        lyrics: StrPath | None = None,
        style: str | None = None,
    ) -> None:
        """Start a piece on a track. It comes in at the next bar line, in place of whatever that track was singing.

        Args:
            song: A `Song`, or anything that `load` takes; typed notes, such as "E4 G4 A4:2"; or any iterable, even an
                endless one, of keys, (key, beats), (key, beats, velocity), and None for a rest.
            loop: Play it over and over.
            tempo: Beats a minute, for every track, from where this one starts. Without it the tempo stays, except
                that a piece on its own has its own, or 120, until you set the singer's `tempo`.
            track: The track's name. Tracks play together, on one clock.
            voice: The track's own voice, which it keeps until it is stopped. Without one, it has the singer's.
            lyrics: The same for its words, or their file. A song sings its own words unless these are given with it.
            style: The same for its style.

        Raises:
            InputError: The song, the notes or the words cannot be read, or there is no such voice or style.

        >>> with patricia.Singer(lyrics="Ciranda") as singer:
        ...     singer.play("E4 G4 A4:2", loop=True, tempo=90)
        ...     singer.play([48, (43, 2), None], track="baixo", voice="baixo", lyrics="dum dum", loop=True)
        ...     singer.singing
        True
        """
        arguments.check_text(track=track, voice=voice, style=style)
        speed = None if tempo is None or tempo is _AS_IT_IS else arguments.checked_tempo(tempo)
        lyric = None if lyrics is None else self._read_words(lyrics).lyric
        self._session.play(song, track or MAIN, voice=voice, style=style, lyric=lyric, loop=loop, tempo=speed)

    def sync(self, source: str | None) -> None:
        """Have the tracks follow another instrument's clock, or go on by themselves.

        Args:
            source: "midi", to follow MIDI clock, Start, Stop and Continue. The tracks wait for Start. It opens the
                MIDI ports, unless `listen` has. None goes on from the same place, at the last tempo.

        Raises:
            InputError: There is no such source.
            SetupError: There is no MIDI system.

        >>> with patricia.Singer() as singer:
        ...     singer.sync("midi")
        ...     singer.play("C4 E4 G4 E4", loop=True)
        ...     singer.sync(None)
        """
        if not (source is None or (isinstance(source, str) and source.lower() == "midi")):
            raise InputError('`sync` takes "midi", or None to stop following, not {source}.', source=described(source))
        self._instrument.sync(source is not None)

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
        arguments.check_text(method=method)
        self._session.follow(song, FollowOptions(part, method, accompany))

    def stop(self, track: str | None = None) -> None:
        """Stop a track at once. With no `track`, stop them all and the following, and let go of every key.

        A name that no track has had raises `InputError`.

        >>> with patricia.Singer() as singer:
        ...     singer.play("o-cravo", loop=True)
        ...     singer.stop()
        """
        arguments.check_text(track=track)
        self._session.tracks.stop(track)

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
        arguments.check_text(port=port, backend=backend)
        return self._instrument.listen(MidiOptions(port, backend))

    def listen_osc(self, port: int) -> int:
        """Take words and notes by OSC, from programs on this computer.

        Args:
            port: The UDP port, in place of any before it. 0 takes a free one.

        Returns:
            The port.

        Raises:
            SetupError: Another program has that port.

        >>> with patricia.Singer() as singer:
        ...     singer.listen_osc(0) > 0
        True
        """
        number = round(arguments.checked_number("port", port, 0, 65535))
        with self._instrument.changing():  # which raises if the singer is closed
            before = self._osc
        if before and number in (0, before.port):
            return before.port
        self._osc = self._session.attach(closing(OscListener(self._session, number)))
        if before:
            before.close()
        return self._osc.port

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
            from patricia.web.server import PageServer

            self._session.attach(recovering(self._session.notices))
            self._page_url = self._session.attach(closing(PageServer(self._session))).url
        return Page(self._page_url, self)

    def close(self) -> None:
        """Fade out, and stop the server if this singer started it. To play on it after that raises `PatriciaError`.

        >>> singer = patricia.Singer()
        >>> singer.close()
        >>> singer
        <Singer patricia, closed>
        """
        self._close()

    def _read_words(self, lyrics: StrPath) -> LoadedWords:
        arguments.check_words(lyrics)
        return self._session.read_words(lyrics)

    def _facts(self) -> list[str]:
        if not self._instrument.is_open:
            return [self.voice, tr("closed")]
        is_synced = self._instrument.sequencer.is_synced
        speed = tr_later("{tempo:.4g} a minute by MIDI clock") if is_synced else tr_later("{tempo:.4g} a minute")
        osc = [tr("OSC on port {port}", port=self._osc.port)] if self._osc else []
        return [self.voice, self.style, tr("room {room}", room=self.room), tr(speed, tempo=self.tempo), *osc]

    def __setattr__(self, name: str, value: object) -> None:
        if type(self) is Singer and not name.startswith("_"):  # a subclass may have attributes of its own
            arguments.check_setting(Singer, name)
        super().__setattr__(name, value)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()

    def __repr__(self) -> str:
        tracks = [f"{track.name}: {track.state}" for track in self._session.tracks.states()]
        return f"<Singer {'; '.join([', '.join(self._facts()), *tracks])}>"

    def _repr_html_(self) -> str:
        return html_of(self._facts(), self._session.tracks.states())


def session_of(singer: Singer) -> Session:
    """The session behind a singer, for tests and measurements. It is no part of the promised interface."""
    return singer._session
