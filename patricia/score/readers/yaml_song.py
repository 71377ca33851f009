"""Songs from our own YAML format, which is for typing by hand."""

import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from patricia.errors import excerpt
from patricia.io.yaml_files import Entry, read_document
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import parse_lyric
from patricia.score.part import DEFAULT_VELOCITY, Part
from patricia.score.readers.typed_notes import parse_beats, parse_notes
from patricia.score.rooms import NO_ROOM, parse_room
from patricia.score.song import MOST_NOTES, Song, check_size
from patricia.score.styles import checked_singers, parse_style
from patricia.score.timing import DEFAULT_TEMPO, Meter, OpeningTempo, TempoMap, regular_bars
from patricia.translation import tr

FORMAT = 1
SLOWEST_TEMPO, FASTEST_TEMPO = 10, 1000

_SHARED_FIELDS = ("language", "from_bar", "style", "singers")
"""A part's own overrules the song's."""
_SONG_FIELDS = ("format", "title", "source", "accent", "tempo", "meter", "pickup", "room", "parts", *_SHARED_FIELDS)
_PART_FIELDS = ("name", "voice", "velocity", "notes", "lyrics", *_SHARED_FIELDS)


def read_yaml_song(
    path: Path, accent: str | None, language: str | None
) -> tuple[Song, list[Lyric | None], list[int | None]]:
    """The song with no words on its notes yet, each part's lyric, and the bar where each lyric is said to start."""
    fields = read_document(path, tr("song"), FORMAT).fields(_SONG_FIELDS, needed=["parts"])
    speed = fields["tempo"].number(SLOWEST_TEMPO, FASTEST_TEMPO) if "tempo" in fields else DEFAULT_TEMPO
    tempo = TempoMap([(Fraction(0), speed)])
    if "accent" in fields and not accent:
        fields["accent"].parsed(parse_accent)
        accent = fields["accent"].text()
    parts: list[Part] = []
    lyrics: list[Lyric | None] = []
    from_bars: list[int | None] = []
    length, count = Fraction(0), 0
    for number, entry in enumerate(fields["parts"].items(), 1):
        given = entry.fields(_PART_FIELDS, needed=["notes"])
        velocity = round(given["velocity"].number(1, 127)) if "velocity" in given else DEFAULT_VELOCITY
        typed = parse_notes(given["notes"].lines(), tempo, str(path), given["notes"].line, velocity)
        part = Part(given["name"].text() if "name" in given else f"Part {number}", typed.notes)
        named, first_bar, style, singers = (given.get(name, fields.get(name)) for name in _SHARED_FIELDS)
        part = replace(part, style=style.parsed(parse_style).name) if style else part
        part = replace(part, singers=singers.parsed(_singers)) if singers else part
        parts.append(replace(part, voice=given["voice"].text()) if "voice" in given else part)
        words = given.get("lyrics")
        own = language or (named.parsed(parse_language).code if named else None)
        lyrics.append(parse_lyric(words.lines(), str(path), words.line, accent, own) if words else None)
        from_bars.append(round(first_bar.number(0, MOST_NOTES)) if first_bar else None)
        length, count = max(length, typed.beats), count + len(typed.notes)
        check_size(path, count, 0)
    if not parts:
        raise fields["parts"].error(tr("the song has no parts. Add one, with its `notes` and `lyrics`."))
    meter = _meter(fields["meter"]) if "meter" in fields else Meter()
    pickup = _pickup(fields["pickup"], meter) if "pickup" in fields else Fraction(0)
    bars = tuple(regular_bars({Fraction(0): meter}, tempo, length, pickup))
    title = fields["title"].text() if "title" in fields else path.stem
    opening = OpeningTempo(speed, is_assumed="tempo" not in fields)
    room = fields["room"].parsed(parse_room) if "room" in fields else NO_ROOM
    return Song(title, tuple(parts), bars, opening_tempo=opening, room=room.name), lyrics, from_bars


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
