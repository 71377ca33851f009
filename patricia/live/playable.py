"""All that `Singer.play` takes, as a song or a stream of notes."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sized
from dataclasses import replace
from inspect import isgeneratorfunction

from patricia.errors import InputError, described
from patricia.live.repertoire import Repertoire
from patricia.lyrics.lyric import Lyric
from patricia.score.formats.typed_notes import typed_score
from patricia.score.perform import perform
from patricia.score.reading import names_a_song, read_song, song_with
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.sequencing.items import score_of_items
from patricia.translation import tr


def is_song(given: object) -> bool:
    return isinstance(given, Song | os.PathLike) or (isinstance(given, str) and names_a_song(given))


def song_of(given: object, repertoire: Repertoire, lyric: Lyric | None = None) -> Song:
    """With `lyric` fitted to it, in place of its own words."""
    if isinstance(given, Song):
        song = song_with(replace(given.score, doubts=()), lyric) if lyric else given
        warnings = song.warnings if lyric else ()
    elif isinstance(given, str | os.PathLike):
        song = read_song(given, lyric, repertoire.accent, language=repertoire.language)
        warnings = song.warnings
    else:
        raise InputError(
            tr("`song` is a Song, a file's path or a bundled song's name, not {given}.", given=described(given))
        )
    for warning in warnings:
        if not (lyric and warning in lyric.warnings):
            repertoire.notify(warning)
    return song


def notes_of(given: object) -> Song | Iterator[object]:
    """A list is checked whole, at once. What has no length may be endless, and is read as it is sung."""
    if isinstance(given, str):
        return perform(typed_score(given, DEFAULT_TEMPO))
    if isgeneratorfunction(given):
        raise InputError(tr("{name} makes the notes only when it is called. Give {name}().", name=given.__name__))
    if not isinstance(given, Iterable) or isinstance(given, bytes | Mapping):
        raise InputError(
            tr(
                '`play` takes a song, notes such as "C4 D4:2", or keys such as [60, (62, 2)], not {given}.',
                given=described(given),
            )
        )
    return perform(score_of_items(given)) if isinstance(given, Sized) else iter(given)
