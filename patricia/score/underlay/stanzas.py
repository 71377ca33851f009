"""A song with a lyric under it, sung as many times as the lyric's stanzas need."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from patricia.errors import InputError
from patricia.lyrics.lyric import Lyric
from patricia.score.part import Part
from patricia.score.song import Song, between, one_after_another
from patricia.score.underlay.laying import WORDLESS, Turn, lay_lyric
from patricia.score.underlay.turns import turns_of
from patricia.translation import tr, tr_plural


def with_lyrics(
    song: Song, lyrics: Sequence[Lyric | None], verse: int | None = None, from_bars: Sequence[int | None] = ()
) -> Song:
    """The song with one lyric under each part, and a warning wherever the two do not fit."""
    starts = [_start_of(song, bar) for bar in from_bars or [None] * len(lyrics)]
    worded = {i: lyric for i, lyric in enumerate(lyrics) if lyric and song.parts[i].is_sung}
    turns = {i: turns_of(song, song.parts[i], lyric, starts[i]) for i, lyric in worded.items()}
    if len({len(own) for own in turns.values()}) > 1:  # the parts cannot go round again together
        turns = {i: own if len(own) == 1 else [Turn(worded[i], starts[i])] for i, own in turns.items()}

    def sung(time: int) -> Song:
        warnings = list(song.warnings)
        parts = [
            lay_lyric(song, part, turns[i][time] if i in turns else None, warnings) if part.is_sung else part
            for i, part in enumerate(song.parts)
        ]
        return replace(song, parts=tuple(parts), warnings=tuple(dict.fromkeys(warnings)))

    return _sung_through(list(turns.values()), verse, sung)


def with_stanzas(
    song: Song, lyric: Lyric, verse: int | None, from_bar: int | None, sung: Callable[[Turn], Song]
) -> Song:
    """The song with one lyric for all its parts. `sung` makes each time through."""
    start, lead = _start_of(song, from_bar), _lead(song)
    turns = turns_of(song, lead, lyric, start) if lead else [Turn(lyric)]
    return _sung_through([turns], verse, lambda time: sung(turns[time]))


def _sung_through(turns: Sequence[Sequence[Turn]], verse: int | None, sung: Callable[[int], Song]) -> Song:
    """`turns` has those of each lyric, and `sung` gives the song for one time through."""
    count = len(turns[0]) if turns else 1
    if verse and verse > count:
        source = turns[0][0].lyric.source if turns else tr("The song")
        fills = tr_plural("once", "{count} times", count)
        raise InputError(
            tr(
                "{source}: there is no verse {verse}, since its words fill the tune {fills}.",
                source=source,
                verse=verse,
                fills=fills,
            )
        )
    times = [verse - 1] if verse else range(count)
    songs = [_trimmed(sung(time), turns[0][time]) if turns else sung(time) for time in times]
    lyrics = [own[0].lyric for own in turns]
    return replace(
        songs[0] if len(songs) == 1 else one_after_another(songs),
        languages=tuple(dict.fromkeys(code for lyric in lyrics for code in lyric.languages)),
        left_out=tuple(dict.fromkeys(each for lyric in lyrics for each in lyric.left_out)),
    )


def _trimmed(song: Song, turn: Turn) -> Song:
    """One time through, less the wordless notes that it skips."""
    notes = lead.notes if (lead := _lead(song)) else ()
    worded = [i for i, note in enumerate(notes) if note.syllable.line != WORDLESS.line]
    if not worded:
        return song
    start = notes[worded[0]].start if worded[0] and turn.skips_opening else None
    end = notes[worded[-1] + 1].start if worded[-1] + 1 < len(notes) and turn.skips_ending else None
    return song if start is None and end is None else between(song, start or 0.0, end)


def _lead(song: Song) -> Part | None:
    return next((part for part in song.parts if part.is_sung), None)


def _start_of(song: Song, bar_number: int | None) -> float | None:
    if bar_number is None:
        return None
    bar, lead = next((bar for bar in song.bars if bar.number == bar_number), None), _lead(song)
    last = max((bar.number for bar in song.bars if lead and bar.start <= lead.notes[-1].start + 1e-4), default=0)
    if not bar or bar_number > last:
        first = song.bars[0].number if song.bars else 0
        raise InputError(
            tr(
                "The words cannot start in bar {bar}: the tune has notes in bars {first} to {last}.",
                bar=bar_number,
                first=first,
                last=last,
            )
        )
    return bar.start
