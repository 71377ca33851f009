"""Laying a lyric under a part's notes."""

from collections.abc import Sequence
from dataclasses import replace

from patricia.errors import counted, excerpt
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import VOCABLE
from patricia.score.song import Part, Song, chords_of, place_of


def with_lyrics(song: Song, lyrics: Sequence[Lyric | None]) -> Song:
    """The song with one lyric under each part, and a warning wherever the two do not fit."""
    parts, warnings = [], list(song.warnings)
    for part, lyric in zip(song.parts, lyrics, strict=True):
        laid, problems = _lay(song, part, lyric)
        parts.append(laid)
        warnings += [*(lyric.warnings if lyric else ()), *problems]
    return replace(song, parts=tuple(parts), warnings=tuple(dict.fromkeys(warnings)))


def lyric_of(song: Song) -> Lyric:
    """The words of the song's first part, a syllable for each of its notes."""
    syllables = tuple(chord[0].syllable for chord in chords_of(song.parts[0].notes))
    return Lyric(song.title, syllables, song.title, song.warnings)


def _lay(song: Song, part: Part, lyric: Lyric | None) -> tuple[Part, list[str]]:
    chords = chords_of(part.notes)
    syllables = lyric.syllables if lyric else ()
    counts = f"{counted(len(chords), 'note')} but {counted(len(syllables), 'syllable')}"
    problems = []
    if not lyric:
        problems.append(f"{part.name} has no lyrics, so it is sung on 'lá'. Give it some with --lyrics.")
    elif len(syllables) < len(chords):
        problems.append(
            f"{place_of(song, part, chords[len(syllables)][0].start)}: the lyrics end here, with {counts}. "
            "The rest is sung on 'lá'. Add syllables, or `_` to hold one."
        )
    elif len(syllables) > len(chords):
        unsung = syllables[len(chords)]
        problems.append(
            f"{lyric.place(unsung)}: {part.name} has {counts}, so nothing is sung from "
            f"{excerpt(unsung.text or '_')} on. Add notes, or remove syllables."
        )
    padded = [*syllables, *[VOCABLE] * (len(chords) - len(syllables))]
    notes = (replace(note, syllable=s) for chord, s in zip(chords, padded, strict=False) for note in chord)
    return replace(part, notes=tuple(notes)), problems
