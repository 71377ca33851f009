"""The public functions."""

import warnings
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from patricia.io.audio import Audio
from patricia.io.files import StrPath
from patricia.lyrics.read import lyric_from, parse_lyric
from patricia.score.readers.read import read_song, typed_song
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.score.underlay.laying import with_lyrics

if TYPE_CHECKING:
    from patricia.following.recorded import FollowResult


def load(
    song: StrPath,
    *,
    lyrics: StrPath | None = None,
    accent: str | None = None,
    verse: int | None = None,
    part: str | None = None,
) -> Song:
    """Read a song file, or a bundled song by its name.

    `lyrics`, a file's path or the words themselves, take the place of the song's own.
    `accent` is a preset such as "rio", or settings such as "ti=plain".
    `verse` picks one verse of a score, and `part` names the only part to be sung.
    Whatever does not fit is in the song's `warnings`, and is also given as a Python warning.

    >>> load("o-cravo").title
    'O cravo brigou com a rosa'
    """
    return _with_warnings_given(
        read_song(song, None if lyrics is None else lyric_from(lyrics, accent), accent, verse, part)
    )


def render(
    song: Song | StrPath,
    *,
    voice: str | None = None,
    as_played: bool = False,
    transpose: int = 0,
    tempo: float = 100,
    instruments: bool = True,
    consonants: float | None = None,
) -> Audio:
    """Sing a song, or the file that holds it.

    `voice` sings every part in place of the song's own choice. `as_played` starts consonants on the
    beat, as live play does, and `consonants` is then the most milliseconds that they take.
    `transpose` is in semitones, and `tempo` is a percentage of the song's own.
    Without `instruments`, parts that are not sung are left out.
    """
    from patricia.rendering import arranged, cue_list_of, render_audio

    music = arranged(_as_song(song), voice, transpose, tempo, instruments)
    return render_audio(cue_list_of(music, as_played, consonants))


def sing(
    lyrics: str, notes: str, *, voice: str | None = None, tempo: float = DEFAULT_TEMPO, accent: str | None = None
) -> Audio:
    """Sing words to typed notes, each a beat long unless it says otherwise, at `tempo` beats a minute.

    >>> round(sing("Olá", "G4 C5:3").duration)
    2
    """
    return render(
        _with_warnings_given(with_lyrics(typed_song(notes, tempo), [parse_lyric(lyrics, accent=accent)])), voice=voice
    )


def follow(
    song: Song | StrPath,
    performance: StrPath,
    *,
    part: str | None = None,
    method: str = "beam",
    split: int | str | None = None,
    consonants: float | None = None,
) -> "FollowResult":
    """Follow a soloist, recorded as a MIDI file, through a song.

    `part` is the soloist's, by name or number; without it, the first that is sung. `method` may be "dannenberg".
    Keys under `split` are not the soloist's, and `consonants` is the most milliseconds from a key to its vowel.
    """
    from patricia.following.ensemble import FollowOptions
    from patricia.following.recorded import Replay
    from patricia.singing.touch import touch_of

    touch = touch_of(consonants, split)
    return Replay(_as_song(song), Path(performance), FollowOptions(part, method), touch).followed()


def voices_like(recording: StrPath) -> list[tuple[str, float]]:
    """The installed voices, each with a score from 0 to 1, starting with the one most like a recorded singer."""
    from patricia.timbre import likeness

    return likeness.voices_like(Path(recording), partial(warnings.warn, stacklevel=3))


def _as_song(song: Song | StrPath) -> Song:
    return song if isinstance(song, Song) else _with_warnings_given(read_song(song), depth=4)


def _with_warnings_given(song: Song, depth: int = 3) -> Song:
    for warning in song.warnings:
        warnings.warn(warning, stacklevel=depth)
    return song
