"""Reading an export: from its record while that holds, and otherwise as any file of its kind."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from patricia.doubts import Place, doubt
from patricia.lyrics.phonemes import HOLD
from patricia.score.formats.export.lyrics import written_syllables
from patricia.score.formats.table import ReadOptions
from patricia.score.limits import check_size
from patricia.score.model import Score, ScorePart
from patricia.score.words import TimedWord


def read_back(recorded: Score | None, path: Path, options: ReadOptions, read_plainly: Callable[[], Score]) -> Score:
    """Return an export's score: the recorded one if there is one, or else what any such file would give."""
    if (options.verse or 1) > 1 and not options.lyric:  # its verses are written out, as the plain reader will say
        return read_plainly()
    if not recorded:
        score = read_plainly()
        changed = doubt(
            "changed-export",
            "{place}: this export was changed since, or is from a later Patricia, so its words are pronounced and its "
            "voices chosen afresh. Give any others with --accent and --voice.",
            place=Place(str(path)),
        )
        return replace(score, doubts=(changed, *score.doubts))
    check_size(path, sum(len(part.notes) for part in recorded.parts), recorded.seconds)
    if options.accent or options.language:
        return recorded.with_parts(_to_pronounce(recorded, part) for part in recorded.parts)
    return recorded


def _to_pronounce(score: Score, part: ScorePart) -> ScorePart:
    written = written_syllables(score, part)
    words = tuple(TimedWord(notes[0].beat, round(notes[0].pitch), text) for notes, text in written)
    notes = tuple(replace(note, syllable=HOLD) for note in part.notes)
    return replace(part, notes=notes, words=words, own_words=frozenset(words))
