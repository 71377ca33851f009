"""What can be changed while the instrument plays: its words, its voice, its room and its recording."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from patricia.errors import InputError, PatriciaError, excerpt
from patricia.io.files import StrPath, read_text
from patricia.live.deck import Deck
from patricia.live.editor import Edit, Editor
from patricia.live.instrument import Instrument
from patricia.live.notices import Notices
from patricia.live.recording import Recorder
from patricia.live.repertoire import Sheet
from patricia.live.song_menu import SongMenu
from patricia.live.tracks import Tracks
from patricia.live.typed_words import TypedWords
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.preferences import pronouncing
from patricia.lyrics.read import numbered_lines, parse_lyric, read_lyric_file
from patricia.lyrics.writing import text_of
from patricia.score.casting.choices import Casting
from patricia.score.rooms import NO_ROOM, parse_room
from patricia.singing.cursor import Cursor
from patricia.singing.mouth import Mouth
from patricia.translation import tr
from patricia.voice.base import Voice
from patricia.voice.catalogue import channel_voices, voice_files


@dataclass(frozen=True)
class Choices:
    """How the player has asked for keys to be sung."""

    casting: Casting
    channels: Sequence[str] = ()
    accent: str | None = None
    language: str | None = None

    def voices(self) -> list[Voice]:
        casting = self.casting
        return channel_voices(casting.voice, self.channels, casting.style, casting.singers or 1)

    def mouth(self) -> Mouth:
        return Mouth(pronouncing(self.accent, self.language).accent)


class Desk:
    """`Singer` and the stage page both make their changes here, so that each sees the other's.

    The slow part of a change is done before the instrument is held still, and a change that fails leaves all as it was.
    """

    def __init__(
        self,
        instrument: Instrument,
        choices: Choices,
        notices: Notices,
        deck: Deck,
        set_list: Callable[[], dict[int, Path]],
    ) -> None:
        self.instrument, self.choices, self.notices, self.deck = instrument, choices, notices, deck
        self.songs = SongMenu(set_list, notices)
        self.editor = Editor(instrument, TypedWords(notices), self._edit_words, self._text)
        self.tracks = Tracks(instrument, notices)
        self.words: StrPath | None = None
        """The text or the file that was last given here."""
        self.enter(choices.casting.room or NO_ROOM.name)

    def recast(self, casting: Casting) -> None:
        """A new voice also takes channel 1, where the channels have been given theirs."""
        channels = self.choices.channels
        if channels and casting.voice and casting.voice != self.choices.casting.voice:
            channels = (casting.voice, *channels[1:])
        choices = replace(self.choices, casting=casting, channels=channels)
        voices = choices.voices()
        with self.instrument.changing():
            self.choices, self.instrument.performer.voices = choices, voices
        self.tracks.recast(casting)

    def choose_listed_voice(self, name: str) -> None:
        """Elsewhere a voice may be a folder's path, but what comes over a socket names no file."""
        if name.lower() not in (names := voice_files()):
            raise InputError(
                tr("There is no voice {name}. The voices are: {choices}.", name=excerpt(name), choices=", ".join(names))
            )
        self.recast(replace(self.choices.casting, voice=name))

    def enter(self, name: str) -> None:
        self.instrument.enter(room := parse_room(name))
        self.room = room

    def choose_room(self, name: str) -> None:
        """Enter a room, and stay in it whatever room a song has."""
        self.enter(name)
        self.choices = replace(self.choices, casting=replace(self.choices.casting, room=name))

    def sing_freely(self, is_on: bool) -> None:
        mouth = self.choices.mouth() if is_on else None
        with self.instrument.changing():
            performer = self.instrument.performer
            performer.mouth = mouth and (performer.mouth or mouth)

    def start_words(self, given: StrPath, lyric: Lyric, sheet: Sheet | None) -> None:
        """Sing other words, from their top."""
        with self.instrument.changing():
            self.instrument.repertoire.sheet, self.instrument.repertoire.program = sheet, None
            self._take_up(given, Cursor(lyric))

    def relist(self) -> None:
        """Look again at what there is to sing."""
        self.songs.relist()
        self.editor.typed.relist()

    def chosen_song(self) -> str | None:
        """The id of the song or the typed words that are being sung, if the editor has those too."""
        repertoire, editor = self.instrument.repertoire, self.editor
        if not editor.verdict.is_taken:
            return None
        sheet = repertoire.sheet
        listed = self.songs.id_for(sheet.path, repertoire.program) if sheet and not sheet.words else None
        return editor.sung_version or listed

    def choose_song(self, key: str) -> None:
        """Sing the song or the typed words that have this id, from their top."""
        typed = self.editor.typed.text_of(key)
        if typed:
            return self.editor.choose(key, typed)
        number, path = self.songs.song(key)
        sheet = Sheet(path, self.choices.accent, language=self.choices.language)
        lyric = sheet.read()
        for warning in lyric.warnings:
            self.notices(warning)
        with self.instrument.changing():
            self.instrument.repertoire.sheet, self.instrument.repertoire.program = sheet, number
            self._take_up(path, Cursor(lyric, repeats=self.instrument.performer.cursor.repeats))

    def start_take(self) -> None:
        if not self.deck.path:
            self.instrument.record(self.deck.start())

    def stop_take(self) -> Path | None:
        """Returns the file, if a take was running and anything was heard."""
        self.instrument.record(Recorder())
        return self.deck.stop()

    def parsed(self, text: str) -> Lyric:
        return parse_lyric(text, accent=self.choices.accent, language=self.choices.language)

    def _edit_words(self, edit: Edit) -> tuple[Lyric, Lyric | None]:
        """Sing a text, from the same place if it is a version of the present words. Their own file is not touched."""
        instrument, was_following = self.instrument, self.instrument.status().place
        words = self.parsed(edit.text)
        lyric = instrument.repertoire.fitted(words)
        lines = (words.source_line(syllable.line) for syllable in lyric.syllables)
        after_caret = next((i for i, line in enumerate(lines) if edit.caret_line and line >= edit.caret_line), None)
        with instrument.changing():
            before = instrument.performer.cursor
            if before.lyric is not edit.over:
                return words, None
            instrument.repertoire.program = None
            cursor = Cursor(lyric, 0, before.repeats) if edit.starts_afresh else before.in_edited(lyric, after_caret)
            self._take_up(edit.text, cursor)
            taken = instrument.performer.cursor.lyric
        if was_following and not instrument.status().place:
            self.notices(tr("The words were changed, so the song is no longer followed."))
        return words, taken

    def _text(self) -> str:
        """The present words, for editing: as they were written, if they can be had so."""
        lyric, repertoire = self.instrument.performer.cursor.lyric, self.instrument.repertoire
        with suppress(PatriciaError):
            if isinstance(self.words, str) and self.parsed(self.words).syllables == lyric.syllables:
                return self.words
        file = repertoire.lyric_file
        with suppress(PatriciaError):
            if file:
                written = "\n".join(line for _, line in numbered_lines(read_text(file), str(file)))
                meant = read_lyric_file(file, self.choices.accent, self.choices.language)
                if self.parsed(written).syllables == meant.syllables:
                    return written
        return text_of(lyric, self.parsed)

    def _take_up(self, given: StrPath, cursor: Cursor) -> None:
        self.words = given
        self.instrument.take_up(cursor)
        self.tracks.reword()
