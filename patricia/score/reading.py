"""One way in for every kind of song file."""

import gc
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from patricia.doubts import Doubt
from patricia.errors import InputError, did_you_mean
from patricia.io.files import StrPath, is_file, read_bytes
from patricia.io.folders import bundled
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.preferences import pronouncing
from patricia.score.audit import audited
from patricia.score.audit.words import with_printed_words
from patricia.score.casting.singers import cast
from patricia.score.corrections.model import Corrections
from patricia.score.corrections.names import corrections_path, is_corrections
from patricia.score.corrections.notes import is_looked_at, with_changes, without_muted
from patricia.score.corrections.whole import in_corrected_key, in_order, with_parts_corrected, with_tempo_and_title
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


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A score has no cycles. Searching for them, again and again as it grows, takes a quarter of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def read_song(name: StrPath, options: ReadOptions = _AS_WRITTEN) -> Song:
    """Read a file or a bundled song with its corrections, cast it, set its words, audit it, and perform it."""
    path, beside = song_path(name), corrections_path(Path(name))
    _check_options(path, options)
    corrections = _corrections_in(beside)
    said = {name: getattr(options, name) or getattr(corrections, name) for name in ("order", "language", "accent")}
    options = replace(options, **said)
    score, verse = _as_written(path, options)
    is_obeyed = score.corrections == beside.name  # an export beside its song holds that song's corrections already
    corrections = Corrections() if is_obeyed else corrections
    score = replace(with_tempo_and_title(score, corrections), corrections=beside.name * is_file(beside))
    score = with_lyric(_cast(score, corrections, options), options.lyric, options.from_bar)
    _check_notes(score)
    if options.from_bar is not None and not any(part.lyric for part in score.parts):
        raise InputError("{path}: --from-bar says where the words of --lyrics start. Give --lyrics too.", path=path)
    has_words = corrections.changes or any(part.words for part in score.parts)
    preferences = pronouncing(options.accent, options.language) if has_words else None
    score = with_words(with_printed_words(score), verse, options.all_syllables, preferences)
    if corrections.order and not score.printed.bars:
        score = in_order(score, corrections.order)
    if preferences and corrections.changes:
        changes = [replace(c, text=None, phonemes=None) if options.lyric else c for c in corrections.changes]
        score = with_changes(score, changes, preferences)
    if corrections.parts or corrections.changes:
        score = replace(
            score, doubts=tuple(each for each in score.doubts if not is_looked_at(each, score, corrections))
        )
    is_whole = not (options.verse or options.part or options.lyric or any(p.lyrics for p in corrections.parts))
    score = audited(score, is_whole=is_whole, has_given_order=bool(corrections.order))
    return perform(_finished(score, corrections, beside))


def _check_options(path: Path, options: ReadOptions) -> None:
    if is_corrections(path.name):
        raise InputError("{path}: these are a song's corrections. Name the song, and they are used.", path=path)
    if options.accent:
        parse_accent(options.accent)
    if options.language:
        parse_language(options.language)
    if options.verse is not None and options.verse < 1:
        raise InputError("{path}: there is no verse {verse}. Verses count from 1.", path=path, verse=options.verse)


def _corrections_in(path: Path) -> Corrections:
    if not is_file(path):
        return Corrections()
    from patricia.score.corrections.file import read_corrections  # YAML is slow to import

    return read_corrections(path)


def _as_written(path: Path, options: ReadOptions) -> tuple[Score, int | None]:
    """The score, and the verse that is still to be chosen among those of its lyric."""
    data = read_bytes(path, MOST_FILE_BYTES)
    if not data:
        raise InputError("{path}: the file is empty. Save or export the song again.", path=path)
    verse, kind = options.verse, format_of(data, path)
    score = replace(identified(kind.reader.read(data, path, options)), verse=verse)
    _check_notes(score)
    if kind.has_verses and verse and not options.has_stanzas:
        return as_later_pass(score, verse - 1), None
    return score, verse


def _cast(score: Score, corrections: Corrections, options: ReadOptions) -> Score:
    """Corrections name the parts as they are cast without them, and `--part` as they are with them."""
    if corrections.parts or corrections.changes:
        score = with_parts_corrected(cast(score, None, options.lyric), corrections, options)
    score = cast(score, options.part, options.lyric)
    check_polyphony(score)
    return score.with_parts(replace(part, number=number) for number, part in enumerate(score.parts, 1))


def _finished(score: Score, corrections: Corrections, beside: Path) -> Score:
    doubts: Iterable[Doubt] = score.doubts
    if any(part.is_sung for part in score.parts):
        doubts = (each for each in doubts if each.kind != "no-singer")
    if score.corrections:
        from patricia.score.corrections.answers import unanswered

        doubts = unanswered(list(doubts), corrections, score.parts)
        score = in_corrected_key(without_muted(score), corrections)
        if not score.parts:
            raise InputError("{path}: every note is muted. Take out a `mute`.", path=beside)
    return replace(score, doubts=tuple(replace(each, fix_file=beside.name) for each in doubts))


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
