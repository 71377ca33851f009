"""The text that every page's editor shows. It is saved as it is typed, and sung after a pause."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from patricia.errors import PatriciaError
from patricia.io import clock
from patricia.live.instrument import Instrument
from patricia.live.typed_words import LATEST, TypedWords
from patricia.lyrics.lyric import Lyric
from patricia.singing.cursor import Cursor
from patricia.translation import tr

MOST_LYRIC_CHARACTERS = 15_000
"""A longer text is saved, but not sung."""

_PAUSE_SECONDS = 0.35
_MOST_PROBLEMS = 10


class Edit(NamedTuple):
    """Words that are to be sung in the place of the present ones."""

    text: str
    over: Lyric
    """What was being sung when they came. Any other words that have been chosen since are not to be replaced."""
    caret_line: int | None = None
    """The first line that starts at or after the caret."""
    starts_afresh: bool = False


@dataclass(frozen=True)
class EditOutcome:
    """What became of the editor's text. Words come as they are typed, so what is wrong with them is no notice."""

    is_taken: bool = True
    is_too_long: bool = False
    problems: tuple[str, ...] = ()
    unsung: tuple[int, ...] = ()
    """The numbers of the lines that are left out."""


class Editor:
    """Holds the words that were last typed, until others are chosen by any means, and then those.

    `type` never waits for a disk or for the words to be read. The other methods may, and are for one thread.
    """

    def __init__(self, instrument: Instrument, typed: TypedWords, on_new_words: Callable[[], None]) -> None:
        """`on_new_words` is called, with the instrument held still, when it has taken up typed words."""
        self.text, self.outcome, self.typed = "", EditOutcome(), typed
        self._instrument, self._repertoire, self._on_new_words = instrument, instrument.repertoire, on_new_words
        self._seen: Lyric | None = None
        """What was being sung when `text` was last set. Any other lyric has been chosen elsewhere since."""
        self._waiting: tuple[float, Edit] | None = None
        self._taken_version: tuple[str, Lyric] | None = None

    @property
    def sung_version(self) -> str | None:
        """The id of the typed words that are being sung, if any are."""
        version = self._taken_version
        return version[0] if version and version[1] is self._sung else None

    @property
    def needs_tending(self) -> bool:
        waiting = self._waiting
        return self._seen is not self._sung or bool(waiting and clock.now() >= waiting[0])

    def type(self, text: str, author: object, caret_line: int | None = None) -> None:
        self.typed.keep(text, author)
        with suppress(PatriciaError), self._instrument.changing() as now:  # a closed singer still saves them
            self.text, self._seen = text, self._sung
            self._waiting = now + _PAUSE_SECONDS, Edit(text, self._sung, caret_line)

    def tend(self) -> None:
        """Take up words that were chosen elsewhere, or sing those whose pause is over."""
        if self._seen is not self._sung:
            self._show_present_words()
        elif self.needs_tending:
            self.sing_now()

    def sing_now(self) -> bool:
        """Sing any words that are waiting for their pause, and return whether there were some."""
        with self._instrument.changing():
            waiting, self._waiting = self._waiting, None
        if waiting:
            self._try(waiting[1], LATEST)
        return bool(waiting)

    def choose(self, key: str, text: str) -> None:
        """Sing a saved version from its top. Editing it will begin another."""
        with self._instrument.changing():
            self.typed.end_version()
            self.text, self._seen, self._waiting = text, self._sung, None
            edit = Edit(text, self._sung, starts_afresh=True)
        self._try(edit, key)

    @property
    def _sung(self) -> Lyric:
        return self._instrument.performer.cursor.lyric

    def _try(self, edit: Edit, key: str) -> None:
        if len(edit.text) > MOST_LYRIC_CHARACTERS:
            self.outcome = EditOutcome(is_taken=False, is_too_long=True)
            return
        try:
            words, taken = self._sing(edit)
        except PatriciaError as error:
            self.outcome = EditOutcome(is_taken=False, problems=(str(error),))
            return
        if not taken:
            return
        with self._instrument.changing():
            self._seen, self._taken_version = taken, (key, taken)
            if self._waiting:  # typed while these were being read
                self._waiting = self._waiting[0], self._waiting[1]._replace(over=taken)
        sung_lines = {words.source_line(syllable.line) for syllable in words.syllables}
        unsung = sorted({each.line for each in words.left_out} - sung_lines)
        self.outcome = EditOutcome(problems=taken.warnings[:_MOST_PROBLEMS], unsung=tuple(unsung))

    def _sing(self, edit: Edit) -> tuple[Lyric, Lyric | None]:
        """Sing a text, from the same place if it is a version of the present words. Their own file is not touched.

        Returns the words as they were read, and the lyric that the instrument took up, if it did.
        """
        instrument, repertoire = self._instrument, self._repertoire
        was_following = instrument.status().place
        words = repertoire.parsed(edit.text)
        lyric = repertoire.fitted(words)
        lines = (words.source_line(syllable.line) for syllable in lyric.syllables)
        after_caret = next((i for i, line in enumerate(lines) if edit.caret_line and line >= edit.caret_line), None)
        with instrument.changing():
            before = instrument.performer.cursor
            if before.lyric is not edit.over:
                return words, None
            repertoire.given, repertoire.program = edit.text, None
            cursor = Cursor(lyric, 0, before.repeats) if edit.starts_afresh else before.in_edited(lyric, after_caret)
            instrument.take_up(cursor)
            self._on_new_words()
            taken = self._sung
        if was_following and not instrument.status().place:
            repertoire.notify(tr("The words were changed, so the song is no longer followed."))
        return words, taken

    def _show_present_words(self) -> None:
        with self._instrument.changing():
            self.typed.end_version()
            self._seen, self._waiting = self._sung, None
        has_too_many_syllables = len(self._sung.syllables) > MOST_LYRIC_CHARACTERS
        text = "" if has_too_many_syllables else self._repertoire.editable_text(self._sung)
        is_too_long = has_too_many_syllables or len(text) > MOST_LYRIC_CHARACTERS
        with self._instrument.changing():
            if not self._waiting:
                self.text, self.outcome = "" if is_too_long else text, EditOutcome(is_too_long=is_too_long)
