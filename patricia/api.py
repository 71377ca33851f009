"""The public functions."""

import warnings

from patricia.audio import Audio
from patricia.files import StrPath
from patricia.lyrics.read import lyric_from, parse_lyric
from patricia.score.read import read_song, typed_song
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.score.underlay import with_lyrics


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
) -> Audio:
    """Sing a song, or the file that holds it.

    `voice` sings every part in place of the song's own choice. `as_played` starts consonants on the
    beat, as live play does. `transpose` is in semitones, and `tempo` is a percentage of the song's own.
    Without `instruments`, parts that are not sung are left out.
    """
    from patricia.rendering import arranged, render_audio

    if not isinstance(song, Song):
        song = _with_warnings_given(read_song(song))
    return render_audio(arranged(song, voice, transpose, tempo, instruments), as_played)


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


def _with_warnings_given(song: Song) -> Song:
    for warning in song.warnings:
        warnings.warn(warning, stacklevel=3)
    return song
