"""The corrections file: where it is, and reading it."""

import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from patricia.doubts import Place
from patricia.errors import InputError, either, excerpt
from patricia.io.yaml_files import Entry, read_document
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.phonetic import parse_syllables
from patricia.pitch import name_to_key, spelling_of
from patricia.score.casting.choices import parse_voice
from patricia.score.corrections.model import MANNERS, Change, Corrections, PartCorrection
from patricia.score.limits import MOST_BARS
from patricia.score.order import BarOrder, parse_spans
from patricia.score.styles import MOST_SINGERS, parse_style
from patricia.score.timing import FASTEST_TEMPO, SLOWEST_TEMPO
from patricia.translation import tr

FORMAT = 1

_Readers = Mapping[str, Callable[[Entry], Any]]
_LISTS = ("parts", "changes")
"""These may come more than once, since each doubt gives a whole line to be added."""
_YES, _NO = ("true", "yes", "sim", "on"), ("false", "no", "não", "nao", "off")
_MOST_BEATS = 10_000


def _place(entry: Entry) -> Place:
    return Place(str(entry.path), entry.line)


def _words(entry: Entry) -> str:
    if not (text := " ".join(entry.text().split())):
        raise entry.error(tr("'{name}' is empty. Give it a value, or remove it.", name=entry.name))
    return text


def _number(lowest: float, highest: float) -> Callable[[Entry], float]:
    return lambda entry: entry.number(lowest, highest)


def _whole(lowest: int, highest: int) -> Callable[[Entry], int]:
    def read(entry: Entry) -> int:
        if (number := entry.number(lowest, highest)) % 1:
            raise entry.error(
                tr("'{name}' must be a whole number, not {text}.", name=entry.name, text=excerpt(entry.text()))
            )
        return int(number)

    return read


def _beats(lowest: float) -> Callable[[Entry], float]:
    """It may be a fraction, as in 5/2 or "2 1/3"."""

    def read(entry: Entry) -> float:
        match = re.fullmatch(r"(?:([0-9]{1,3})[ +]+)?([0-9]{1,4}) */ *([1-9][0-9]{0,2})", entry.text().strip())
        beats = float(int(match[1] or 0) + Fraction(int(match[2]), int(match[3]))) if match else -1
        return beats if beats >= lowest else entry.number(lowest, _MOST_BEATS)

    return read


def _switch(entry: Entry) -> bool:
    if (text := entry.text().strip().lower()) not in (*_YES, *_NO):
        raise entry.error(tr("'{name}' must be true or false, not {text}.", name=entry.name, text=excerpt(text)))
    return text in _YES


def _pitch(entry: Entry) -> tuple[int, int]:
    text = entry.text().strip()
    if text.isdecimal():
        key = _whole(0, 127)(entry)
        return key, (7 * key + 3) % 12 - 3
    named = name_to_key(text) if text[-1:].isdigit() else None
    if named is None or not 0 <= named <= 127:
        raise entry.error(tr("{text} is not a pitch. Write as in G2, F#4 or sib3.", text=excerpt(text)))
    return named, spelling_of(text)


def _bars(entry: Entry) -> range:
    span, *others = entry.parsed(parse_spans)
    if others or span.movement:
        raise entry.error(tr("a change is for one run of bars, such as 9-12. Write another change for the rest."))
    return range(span.first, span.last + 1)


def _manner(entry: Entry) -> str:
    if (text := entry.text().strip().lower()) not in MANNERS:
        raise entry.error(tr("there is no manner {text}. Use {choices}.", text=excerpt(text), choices=either(MANNERS)))
    return text


def _accent(entry: Entry) -> str:
    entry.parsed(parse_accent)
    return entry.text()


_SONG: _Readers = {
    "title": _words,
    "tempo": _number(SLOWEST_TEMPO, FASTEST_TEMPO),
    "transpose": _whole(-48, 48),
    "language": lambda entry: entry.parsed(parse_language).code,
    "accent": _accent,
    "order": lambda entry: BarOrder(entry.parsed(parse_spans, is_list=True), _place(entry)),
}
_EITHER: _Readers = {"gain": _number(-60, 24), "mute": _switch, "manner": _manner}
_PART: _Readers = {
    "name": _words,
    "voice": lambda entry: entry.parsed(parse_voice),
    "octave": _whole(-4, 4),
    "pan": _number(-1, 1),
    "lyrics": lambda entry: (entry.lines(), entry.line),
    "style": lambda entry: entry.parsed(parse_style).name,
    "singers": _whole(1, MOST_SINGERS),
    **_EITHER,
}
_ADDRESS: _Readers = {
    "part": _words,
    "movement": _whole(1, MOST_BARS),
    "bar": _bars,
    "bars": _bars,
    "beat": _beats(1),
    "verse": _whole(1, MOST_BARS),
    "time": _whole(1, MOST_BARS),
    "note": lambda entry: _pitch(entry)[0],
}
_NOTE: _Readers = {
    "text": _words,
    "phonemes": lambda entry: parse_syllables(_words(entry), _place(entry)),
    "pitch": _pitch,
    "velocity": _whole(1, 127),
    "length": _beats(0.01),
    "vibrato": _number(0, 150),
    "slide": _number(0, 600),
    "shift": _number(-1000, 1000),
    "consonants": _number(20, 300),
    "breath": _switch,
    **_EITHER,
}


def read_corrections(path: Path) -> Corrections:
    return corrections_in(read_document(path, tr("corrections file"), FORMAT, may_be_empty=True))


def corrections_in(document: Entry) -> Corrections:
    given = [(name, entry) for name, entry in document.named(("format", *_SONG, *_LISTS), _LISTS) if not entry.is_blank]
    return Corrections(
        **{name: _SONG[name](entry) for name, entry in given if name in _SONG},
        parts=tuple(part for name, entry in given if name == "parts" for part in _parts(entry)),
        changes=tuple(_change(item) for name, entry in given if name == "changes" for item in entry.items()),
    )


def _values(entry: Entry, readers: _Readers) -> dict[str, Any]:
    return {name: readers[name](value) for name, value in entry.fields(readers).items()}


def _parts(entry: Entry) -> Iterator[PartCorrection]:
    for name, fields in entry.pairs("Tenor: {octave: 1}"):
        yield PartCorrection(_place(name), _words(name), **_values(fields, _PART))


def _change(entry: Entry) -> Change:
    values = _values(entry, {**_ADDRESS, **_NOTE})
    bars = [values.pop(name) for name in ("bar", "bars") if name in values]
    if len(bars) != 1:
        raise InputError("{place}: a change needs its `bar`, or else its `bars`, as in `bar: 5`.", place=_place(entry))
    if values.keys().isdisjoint(_NOTE):
        raise InputError(
            "{place}: this says where, but not what changes. Add one of: {choices}.",
            place=_place(entry),
            choices=", ".join(_NOTE),
        )
    return Change(_place(entry), bars[0], **values)
