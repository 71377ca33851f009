"""Songs from our own YAML format, which is for typing by hand."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from patricia.errors import excerpt
from patricia.io.yaml_files import Entry, read_document
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import parse_lyric
from patricia.score.formats.table import ReadOptions
from patricia.score.formats.typed_notes import parse_beats, parse_notes
from patricia.score.limits import MOST_NOTES, check_size
from patricia.score.model import DEFAULT_VELOCITY, DEFAULT_VOICE, Score, ScorePart, regular_bars
from patricia.score.rooms import NO_ROOM, parse_room
from patricia.score.styles import checked_singers, parse_style
from patricia.score.timing import DEFAULT_TEMPO, FASTEST_TEMPO, SLOWEST_TEMPO, Meter, OpeningTempo, TempoMap
from patricia.translation import tr

FORMAT = 1

_SHARED_FIELDS = ("language", "from_bar", "style", "singers")
"""A part's own overrules the song's."""
_SONG_FIELDS = ("format", "title", "source", "accent", "tempo", "meter", "pickup", "room", "parts", *_SHARED_FIELDS)
_PART_FIELDS = ("name", "voice", "velocity", "notes", "lyrics", *_SHARED_FIELDS)


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    fields = read_document(path, tr("song"), FORMAT).fields(_SONG_FIELDS, needed=["parts"])
    tempo = fields["tempo"].number(SLOWEST_TEMPO, FASTEST_TEMPO) if "tempo" in fields else DEFAULT_TEMPO
    if "accent" in fields and not options.accent:
        fields["accent"].parsed(parse_accent)
        options = replace(options, accent=fields["accent"].text())
    shared = {name: fields[name] for name in _SHARED_FIELDS if name in fields}
    parts, length, count = [], Fraction(0), 0
    for number, entry in enumerate(fields["parts"].items(), 1):
        given = shared | entry.fields(_PART_FIELDS, needed=["notes"])
        velocity = round(given["velocity"].number(1, 127)) if "velocity" in given else DEFAULT_VELOCITY
        notes, beats = parse_notes(given["notes"].lines(), tempo, str(path), given["notes"].line, velocity)
        part = ScorePart(
            given["name"].text() if "name" in given else f"Part {number}",
            notes,
            voice=given["voice"].text() if "voice" in given else DEFAULT_VOICE,
            style=given["style"].parsed(parse_style).name if "style" in given else None,
            singers=given["singers"].parsed(_singers) if "singers" in given else 1,
            lyric=_lyric(given, path, options),
            from_bar=round(given["from_bar"].number(0, MOST_NOTES)) if "from_bar" in given else None,
        )
        parts.append(part)
        length, count = max(length, beats), count + len(notes)
        check_size(path, count, 0)
    if not parts:
        raise fields["parts"].error(tr("the song has no parts. Add one, with its `notes` and `lyrics`."))
    meter = _meter(fields["meter"]) if "meter" in fields else Meter()
    pickup = _pickup(fields["pickup"], meter) if "pickup" in fields else Fraction(0)
    return Score(
        fields["title"].text() if "title" in fields else path.stem,
        tuple(parts),
        tuple(regular_bars({Fraction(0): meter}, length, pickup)),
        TempoMap([(0, tempo)]),
        OpeningTempo(tempo, is_assumed="tempo" not in fields),
        room=(fields["room"].parsed(parse_room) if "room" in fields else NO_ROOM).name,
    )


def title_in(data: bytes, path: Path) -> str:
    song = read_document(path, tr("song"), FORMAT)
    fields = song.node.value if song.node.id == "mapping" else ()  # type: ignore[attr-defined]
    titles = (value for name, value in fields if str(name.value).strip().lower() == "title")
    return next((Entry(value, path, "title").text() for value in titles), "")


def _lyric(given: Mapping[str, Entry], path: Path, options: ReadOptions) -> Lyric | None:
    language = options.language or (given["language"].parsed(parse_language).code if "language" in given else None)
    words = given.get("lyrics")
    return parse_lyric(words.lines(), str(path), words.line, options.accent, language) if words else None


def _singers(text: str) -> int:
    return checked_singers(int(text) if text.isdecimal() and len(text) < 9 else text)


def _meter(entry: Entry) -> Meter:
    match = re.fullmatch(r"([1-9][0-9]?) */ *(1|2|4|8|16)", entry.text().strip())
    if not match:
        raise entry.error(tr("{text} is not a meter. Write as in 3/4 or 6/8.", text=excerpt(entry.text())))
    return Meter(int(match[1]), int(match[2]))


def _pickup(entry: Entry, meter: Meter) -> Fraction:
    beats = parse_beats(entry.text().strip())
    if beats is None or beats >= meter.beats:
        raise entry.error(
            tr("'pickup' must be a number of beats, under the {beats} of a whole bar.", beats=meter.beats)
        )
    return beats
