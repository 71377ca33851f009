"""One way in for every kind of song file."""

from fractions import Fraction
from pathlib import Path

from patricia.errors import PatriciaError, did_you_mean
from patricia.files import StrPath, read_bytes
from patricia.folders import bundled
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import parse_lyric
from patricia.score.midi_file import read_midi
from patricia.score.smf import is_midi
from patricia.score.song import Part, Song
from patricia.score.timing import TempoMap, regular_bars
from patricia.score.typed_notes import parse_notes
from patricia.score.underlay import with_lyrics
from patricia.score.yaml_song import FASTEST_TEMPO, SLOWEST_TEMPO, read_yaml_song

MOST_FILE_BYTES = 100_000_000


def bundled_songs() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled("songs").glob("*.yaml"))}


def read_song(name: StrPath, lyric: Lyric | None = None) -> Song:
    """The song in a file, or the bundled one of that name. `lyric` takes the place of its own words."""
    path = _find(Path(name))
    data = read_bytes(path, MOST_FILE_BYTES)
    if not data:
        raise PatriciaError(f"{path}: the file is empty. Save or export the song again.")
    suffix = path.suffix.lower()
    own: list[Lyric | None]
    if is_midi(data) or suffix in (".mid", ".midi", ".kar"):
        song = read_midi(data, path)
        own = [None] * len(song.parts)
    elif suffix in (".yaml", ".yml") or b"parts:" in data:
        song, own = read_yaml_song(path)
    else:
        raise PatriciaError(f"{path}: not a song file. Give MIDI (.mid) or YAML (.yaml).")
    return with_lyrics(song, [lyric or words for words in own])


def typed_song(lyrics: str, notes: str, tempo: float) -> Song:
    if not SLOWEST_TEMPO <= tempo <= FASTEST_TEMPO:
        raise PatriciaError(f"The tempo must be from {SLOWEST_TEMPO} to {FASTEST_TEMPO} beats a minute, not {tempo}.")
    tempo_map = TempoMap([(Fraction(0), tempo)])
    typed, lyric = parse_notes(notes, tempo_map, "the notes"), parse_lyric(lyrics)
    bars = tuple(regular_bars({}, tempo_map, typed.beats))
    return with_lyrics(Song(lyric.title, (Part("Voice", typed.notes),), bars), [lyric])


def _find(path: Path) -> Path:
    songs = bundled_songs()
    if str(path).lower() in songs and not path.is_file():
        return songs[str(path).lower()]
    if not path.suffix and not path.exists():
        raise PatriciaError(
            f"{path}: no such file or bundled song.{did_you_mean(str(path), songs)} "
            f"The bundled songs are: {', '.join(songs)}."
        )
    return path
