"""One way in for every kind of song file."""

import os
from pathlib import Path

from patricia.errors import InputError, did_you_mean
from patricia.io.files import StrPath, read_bytes
from patricia.io.folders import bundled
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.preferences import pronouncing
from patricia.score.casting.singers import cast
from patricia.score.editing import as_later_pass
from patricia.score.formats.table import ReadOptions, format_of, has_song_suffix
from patricia.score.limits import check_polyphony
from patricia.score.model import Score, identified
from patricia.score.perform import perform
from patricia.score.song import Song
from patricia.score.underlay.wording import with_lyric, with_words

MOST_FILE_BYTES = 100_000_000
_AS_WRITTEN = ReadOptions()


def bundled_songs() -> dict[str, Path]:
    """In the order of their Program Change numbers, which a new kind of file must not move."""
    return {path.stem: path for kind in ("*.yaml", "*.musicxml") for path in sorted(bundled("songs").glob(kind))}


def names_a_song(text: str) -> bool:
    return text.lower() in bundled_songs() or has_song_suffix(text)


def read_song(name: StrPath, options: ReadOptions = _AS_WRITTEN) -> Song:
    """Read a file or a bundled song, cast its parts, put the words on their notes, and perform it."""
    path = song_path(name)
    data = read_bytes(path, MOST_FILE_BYTES)
    if not data:
        raise InputError("{path}: the file is empty. Save or export the song again.", path=path)
    if options.accent:
        parse_accent(options.accent)
    if options.language:
        parse_language(options.language)
    verse, kind = options.verse, format_of(data, path)
    if verse is not None and verse < 1:
        raise InputError("{path}: there is no verse {verse}. Verses count from 1.", path=path, verse=verse)
    score = identified(kind.reader.read(data, path, options))
    _check_notes(score)
    if kind.has_verses and verse and not options.has_stanzas:
        score, verse = as_later_pass(score, verse - 1), None
    score = with_lyric(cast(score, options.part, options.lyric), options.lyric, options.from_bar)
    if options.from_bar is not None and not any(part.lyric for part in score.parts):
        raise InputError("{path}: --from-bar says where the words of --lyrics start. Give --lyrics too.", path=path)
    check_polyphony(score)
    preferences = pronouncing(options.accent, options.language) if any(part.words for part in score.parts) else None
    return perform(with_words(score, verse, options.all_syllables, preferences))


def song_with(score: Score, lyric: Lyric, from_bar: int | None = None) -> Song:
    """Fit a lyric to a score that is cast, in place of its own words, and perform it."""
    return perform(with_words(with_lyric(score, lyric, from_bar)))


def song_path(name: StrPath) -> Path:
    path, songs = Path(name), bundled_songs()
    if str(path).lower() in songs and not path.is_file():
        return songs[str(path).lower()]
    if not path.suffix and not os.path.lexists(path):
        raise InputError(
            "{path}: no such file or bundled song.{hint} The bundled songs are: {choices}.",
            path=path,
            hint=did_you_mean(str(path), songs),
            choices=", ".join(sorted(songs)),
        )
    return path


def _check_notes(score: Score) -> None:
    if not score.parts:
        raise InputError("{title}: no note has any length. Export it again.", title=score.title)
    for part in score.parts:
        for note in part.notes:
            if not 0 <= note.pitch <= 127:
                place = score.place(part, note.beat)
                raise InputError("{place}: this note is off the keyboard. Check its octave.", place=place)
