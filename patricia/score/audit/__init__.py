"""The audit: one look at the finished song, whatever read it, for all that a musician should check."""

from dataclasses import replace

from patricia.score.address import Addresses
from patricia.score.audit.bars import bar_doubts
from patricia.score.audit.parts import part_doubts
from patricia.score.audit.words import broken_word_doubts, unsung_word_doubts, wordless_doubts
from patricia.score.model import Score

_UNSUNG_LINES = ("translation", "stray-words", "unsung-verse")
"""A reader that leaves out a line of words on purpose says why."""


def audited(score: Score, *, is_whole: bool, has_given_order: bool) -> Score:
    """Add the audit's doubts. Unless the song `is_whole`, the musician has chosen to leave some of it out."""
    addresses = Addresses(score)
    heard = replace(score, parts=tuple(part for part in score.parts if not part.is_muted))
    is_told = any(each.kind in _UNSUNG_LINES for each in score.doubts)
    doubts = [
        *broken_word_doubts(heard, addresses),
        *(unsung_word_doubts(score) if is_whole and not is_told else ()),
        *wordless_doubts(heard, addresses),
        *part_doubts(heard, addresses),
        *bar_doubts(score, may_skip_bars=has_given_order or score.verse is not None),
    ]
    return score.with_parts(score.parts, doubts)
