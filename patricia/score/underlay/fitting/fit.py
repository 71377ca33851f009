"""Fitting lyrics to a tune: once on their own merits, and again with what that first fitting showed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from patricia.lyrics.lyric import Lyric
from patricia.lyrics.pieces import Bond, Piece, grouped
from patricia.score.underlay.fitting.agreement import SURE, findings_of, set_alike
from patricia.score.underlay.fitting.lattice import STARTS, WORDLESS, Detour, Lattice, Step, Wordless
from patricia.score.underlay.fitting.metre import in_metre, verse_lines
from patricia.score.underlay.fitting.prosody import Prosody
from patricia.score.underlay.fitting.syllabic import agree_by_chance, first_notes_of, syllabic_steps
from patricia.score.underlay.fitting.word_costs import NEVER, WordCosts, word_costs_of

_MOST_REFINED_NOTES = 5000
_CLOSE = 1.1
"""A detour that costs no more than this is a rival."""
_RELUCTANCE, _RELUCTANCE_IF_MARKED = 0.5, 2.0
"""Against moving words that already have one syllable a note."""
_WHOLE_LYRIC_SHARE = 0.6
"""Words with more pieces than this share of the notes may be all that the tune has."""
_INTRODUCTION, _NO_INTRODUCTION, _BEFORE_ANOTHER_PASS = (4.5, 0.35), (NEVER, 0.0), (4.0, 0.35)
_LATER_PASS = Wordless(before=(3.0, 0.15), after=(2.5, 0.15))
"""Such a pass may take only part of the tune, as a last refrain does."""


@dataclass(frozen=True)
class Fit:
    """Which pieces go on which note."""

    pieces: Sequence[Piece]
    """The lyric's, with their marked joins made."""
    steps: Sequence[Step]
    """One for each note."""
    rivals: Sequence[Detour] = ()
    """Those that are nearly as good."""

    @cached_property
    def worded(self) -> range:
        """From the first note that has words to the last."""
        notes = [n for n, step in enumerate(self.steps) if step.kind != WORDLESS]
        return range(notes[0], notes[-1] + 1) if notes else range(0)

    @cached_property
    def first_notes(self) -> dict[int, int]:
        """The note on which each line starts."""
        return first_notes_of(self.pieces, self.steps)

    @property
    def left_out(self) -> list[int]:
        sung = {i for step in self.steps if step.kind == STARTS for i in range(step.first, step.end)}
        return [i for i in range(len(self.pieces)) if i not in sung]


class Fitting:
    """Passes through one tune, each with its own lyric."""

    def __init__(self, lyrics: Sequence[Lyric], notes: Prosody, may_have_introduction: bool) -> None:
        self._notes = notes
        self._pieces = [grouped(lyric.pieces, {Bond.MARKED}) for lyric in lyrics]
        first, *later = (_costs_of(lyric, own, len(notes)) for lyric, own in zip(lyrics, self._pieces, strict=True))
        self._lattices = [Lattice(first, notes, _first_pass(first, len(notes), may_have_introduction, bool(later)))]
        self._lattices += [Lattice(words, notes, _LATER_PASS) for words in later]
        self.cost = sum(lattice.cost for lattice in self._lattices) / len(lyrics)
        """That of an average pass."""

    def fits(self) -> list[Fit]:
        """Return each pass's fit. One that has a syllable for each note keeps to that, unless the phrases object."""
        fits = []
        for fit in self._refined():
            syllabic = syllabic_steps(fit.pieces)
            counts_agree = len(syllabic) == len(self._notes)
            is_syllabic = counts_agree and not agree_by_chance(fit.pieces, syllabic, fit.steps, self._notes)
            fits.append(Fit(fit.pieces, syllabic) if is_syllabic else fit)
        return fits

    def _refined(self) -> list[Fit]:
        """Return each pass's fit, refined so that like phrases are set alike and lines keep their metre."""
        if len(self._notes) * len(self._lattices) > _MOST_REFINED_NOTES:
            return [Fit(pieces, lattice.steps) for pieces, lattice in zip(self._pieces, self._lattices, strict=True)]
        advised = set_alike(self._notes, [findings_of(lattice) for lattice in self._lattices])
        lattices = [Lattice(old.words, notes, old.wordless) for old, notes in zip(self._lattices, advised, strict=True)]
        fits = []
        for pieces, lattice, lines in zip(self._pieces, lattices, verse_lines(lattices), strict=True):
            detours = [in_metre(detour, lattice.steps, lines) for detour in lattice.detours(SURE)]
            fits.append(_with_best_of(detours, pieces, lattice.steps))
        return fits


def _with_best_of(detours: Sequence[Detour], pieces: Sequence[Piece], cheapest: Sequence[Step]) -> Fit:
    """The steps, with any detours taken that have turned out cheaper. What they replace is then a rival."""
    steps, rivals, changed = list(cheapest), [], set[int]()
    for detour in sorted(detours, key=lambda detour: detour.extra):
        span = detour.span
        if detour.extra > _CLOSE or changed.intersection(range(span.start, span.stop)):
            continue
        if detour.extra < 0:
            steps[span], detour = detour.steps, Detour(detour.start, steps[span], -detour.extra)
            changed.update(range(span.start, span.stop))
        rivals.append(detour)
    return Fit(pieces, steps, rivals)


def _costs_of(lyric: Lyric, pieces: Sequence[Piece], notes: int) -> WordCosts:
    """Where the count is already right, it takes more to convince us that the words should move."""
    reluctance = 0.0
    if len(lyric.syllables) == notes:
        is_marked = any(piece.bond is Bond.MARKED or piece.syllable.is_hold for piece in lyric.pieces)
        reluctance = _RELUCTANCE_IF_MARKED if is_marked else _RELUCTANCE
    return word_costs_of(pieces, frozenset(lyric.stanza_lines), reluctance)


def _first_pass(words: WordCosts, notes: int, may_have_introduction: bool, is_followed: bool) -> Wordless:
    """Notes to spare are an introduction if the words look whole, and otherwise the words' missing end."""
    last_stanza = words.ends_stanza[:-1].nonzero()[0][-1]
    has_paired_lines = words.ends_line[last_stanza + 1 :].sum() % 2 == 1
    looks_whole = has_paired_lines and len(words.join) > _WHOLE_LYRIC_SHARE * notes
    before = _NO_INTRODUCTION if not may_have_introduction else _INTRODUCTION if looks_whole else Wordless.before
    return Wordless(before, after=_BEFORE_ANOTHER_PASS if is_followed else Wordless.after)
