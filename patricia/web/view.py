"""What a page is told of the instrument: fields of JSON, each sent when it has changed."""

import math
from contextlib import suppress
from dataclasses import asdict
from itertools import pairwise

from patricia.errors import PatriciaError
from patricia.io.folders import voice_files
from patricia.live.display import CONSONANT_KEYS, Status
from patricia.live.editor import MOST_LYRIC_CHARACTERS, EditOutcome
from patricia.live.session import Session
from patricia.lyrics.lyric import Lyric
from patricia.score.rooms import ROOMS
from patricia.score.styles import STYLES
from patricia.singing.mouth import CONSONANTS, VOWELS, consonant_value, vowel_value
from patricia.voice.catalogue import is_installed, settings_of
from patricia.web.guards import MOST_MESSAGE_BYTES

Fields = dict[str, object]

_BLOCK_LINES = 100
"""A long lyric is sent three blocks at a time: the one with the place, and its neighbours."""
_QUIETEST_DECIBELS = -60


def menus_of(session: Session) -> Fields:
    """What there is to choose from, and does not change."""
    voices = []
    for name in voice_files():
        with suppress(PatriciaError):  # `patricia voices` says what is wrong with it
            voices += [name] * is_installed(settings_of(name))
    menus = {
        "voices": voices,
        "styles": list(STYLES),
        "rooms": list(ROOMS),
        "vowels": {vowel: vowel_value(vowel) for vowel in VOWELS},
        "consonants": {consonant: consonant_value(consonant) for consonant in CONSONANTS},
        "clearing": consonant_value(None),
        "consonantKeys": CONSONANT_KEYS,
        "mostCharacters": MOST_LYRIC_CHARACTERS,
        "mostBytes": MOST_MESSAGE_BYTES,
    }
    return {"menus": menus}


def outcome_fields(outcome: EditOutcome) -> Fields:
    return {
        "isTaken": outcome.is_taken,
        "isTooLong": outcome.is_too_long,
        "problems": outcome.problems,
        "unsung": outcome.unsung,
    }


class View:
    """What one page has been told."""

    def __init__(self, session: Session) -> None:
        self.texts_received = 0
        """From this page. It compares them with those that it sent, so as not to take back an older text of its own."""
        self._session = session
        self._told: Fields = {}
        self._lyric: Lyric | None = None
        self._version, self._block, self._notice = 0, 0, session.notices.last_shown

    def shows(self, version: int) -> bool:
        """Whether the words of this version are still those that are sung."""
        return version == self._version and self._lyric is self._session.instrument.performer.cursor.lyric

    def fields(self) -> Fields:
        self._told = self._fields_of(self._session.instrument.status())
        return self._told

    def news(self) -> Fields:
        status = self._session.instrument.status()
        fields = self._fields_of(status)
        news = {name: value for name, value in fields.items() if name not in self._told or self._told[name] != value}
        self._told = fields
        notices = self._session.notices.take_after(self._notice)
        if notices:
            self._notice, news["notices"] = notices[-1][0], [notice for _, notice in notices]
        if status.lyric is not self._lyric or status.line // _BLOCK_LINES != self._block:
            self._version += status.lyric is not self._lyric
            self._lyric, self._block = status.lyric, status.line // _BLOCK_LINES
            news |= {"lyric": self._lines_of(status.lyric), "index": status.index}
        return news

    def _fields_of(self, status: Status) -> Fields:
        session, editor, typed = self._session, self._session.editor, self._session.editor.typed
        return {
            "index": status.index,
            "repeats": status.repeats,
            "gesture": status.gesture and asdict(status.gesture),
            "keys": status.keys,
            "level": round(max(_QUIETEST_DECIBELS, 20 * math.log10(session.instrument.level() + 1e-9))),
            "voice": session.voice.settings.name,
            "style": session.voice.settings.style.name,
            "room": session.room.name,
            "songs": session.songs.entries,
            "versions": typed.offers,
            "song": session.chosen_song(),
            "typed": typed.latest,
            "editor": {"text": editor.text, "received": self.texts_received},
            "verdict": outcome_fields(editor.outcome),
            "keeping": {"isSaved": typed.is_saved, "file": str(typed.path or ""), "problem": typed.problem},
            "take": session.takes.path and session.takes.path.name,
            "place": status.place and asdict(status.place),
            "heard": status.tuner and {"key": status.tuner.key},
            "trouble": {"mutedBy": status.muted_by, "hasServer": bool(status.load), "hasOutput": status.output != ""},
            "keyboards": status.ports if not status.advice else [],
        }

    def _lines_of(self, lyric: Lyric) -> Fields:
        bounds = (*lyric.line_starts, len(lyric.syllables))
        bounds = bounds[max(0, self._block - 1) * _BLOCK_LINES : (self._block + 2) * _BLOCK_LINES + 1]
        lines = [
            [[each.text, each.in_running_text.removeprefix(each.text)] for each in lyric.syllables[start:end]]
            for start, end in pairwise(bounds)
        ]
        return {"version": self._version, "title": lyric.title, "first": bounds[0], "lines": lines}
