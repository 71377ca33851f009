"""One way in for every kind of song file."""

import os
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from patricia.errors import InputError, did_you_mean
from patricia.io.files import StrPath, read_bytes
from patricia.io.folders import bundled
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.lyric import Lyric
from patricia.midi.smf import is_midi
from patricia.score.part import KEYBOARD, Part, part_index
from patricia.score.readers.draft import finish
from patricia.score.readers.midi.read import read_midi
from patricia.score.readers.typed_notes import parse_notes
from patricia.score.readers.yaml_song import FASTEST_TEMPO, SLOWEST_TEMPO, read_yaml_song
from patricia.score.song import Song
from patricia.score.timing import Meter, TempoMap, regular_bars
from patricia.score.underlay.laying import with_lyrics

MOST_FILE_BYTES = 100_000_000
_MIDI_SUFFIXES, _YAML_SUFFIXES = (".mid", ".midi", ".kar"), (".yaml", ".yml")
_XML_SUFFIXES = (".musicxml", ".xml", ".mxl")
SONG_SUFFIXES = (*_MIDI_SUFFIXES, *_XML_SUFFIXES, *_YAML_SUFFIXES)


def bundled_songs() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled("songs").glob("*.yaml"))}


def names_a_song(text: str) -> bool:
    return text.lower() in bundled_songs() or text.lower().endswith(SONG_SUFFIXES)


def read_song(
    name: StrPath,
    lyric: Lyric | None = None,
    accent: str | None = None,
    verse: int | None = None,
    part: str | None = None,
) -> Song:
    """The song in a file, or the bundled one of that name.

    `lyric` takes the place of its own words. With `part`, that part alone is sung and the others are played.
    """
    path = song_path(name)
    data = read_bytes(path, MOST_FILE_BYTES)
    if not data:
        raise InputError(f"{path}: the file is empty. Save or export the song again.")
    if accent:
        parse_accent(accent)
    suffix = path.suffix.lower()
    is_xml = not is_midi(data) and (suffix in _XML_SUFFIXES or data.lstrip()[:2] in (b"<?", b"PK"))
    if verse is not None and (verse < 1 or (verse > 1 and not is_xml)):
        raise InputError(f"{path}: there is no verse {verse}. Verses count from 1, and only MusicXML has several.")
    if is_xml:
        from patricia.score.readers.musicxml.read import read_musicxml

        draft = read_musicxml(data, path, verse)
    elif is_midi(data) or suffix in _MIDI_SUFFIXES:
        draft = read_midi(data, path)
    elif suffix in _YAML_SUFFIXES or b"parts:" in data:
        song, own = read_yaml_song(path, accent)
        if part:
            chosen = song.parts[part_index(song.parts, part)]
            song = replace(song, parts=tuple(p if p is chosen else replace(p, voice=KEYBOARD) for p in song.parts))
        return with_lyrics(song, [lyric or words for words in own])
    else:
        raise InputError(f"{path}: not a song file. Give MusicXML (.musicxml, .mxl), MIDI (.mid) or YAML (.yaml).")
    return finish(draft, lyric, accent, part)


def typed_song(notes: str, tempo: float) -> Song:
    """Typed notes as a song with no words yet. Its last bar ends where the notes do."""
    if not SLOWEST_TEMPO <= tempo <= FASTEST_TEMPO:
        raise InputError(f"The tempo must be from {SLOWEST_TEMPO} to {FASTEST_TEMPO} beats a minute, not {tempo}.")
    tempo_map = TempoMap([(Fraction(0), tempo)])
    typed = parse_notes(notes, tempo_map, "the notes")
    bars = tuple(regular_bars({typed.beats: Meter()}, tempo_map, typed.beats))
    return Song("", (Part("Voice", typed.notes),), bars)


def song_path(name: StrPath) -> Path:
    path, songs = Path(name), bundled_songs()
    if str(path).lower() in songs and not path.is_file():
        return songs[str(path).lower()]
    if not path.suffix and not os.path.lexists(path):
        raise InputError(
            f"{path}: no such file or bundled song.{did_you_mean(str(path), songs)} "
            f"The bundled songs are: {', '.join(songs)}."
        )
    return path
