"""Laying a lyric under a part's notes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import counted_notes, counted_syllables, excerpt
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.lyrics.pieces import merged
from patricia.score.model import EXACTLY, Score, ScorePart
from patricia.score.underlay.slots import Slot, linked_along
from patricia.translation import joined, message, plural_message

if TYPE_CHECKING:
    from patricia.score.underlay.fitting.fit import Fit

WORDLESS = replace(VOCABLE, line=-1)
"""Sung on notes that a fitted lyric does not reach."""


@dataclass(frozen=True, eq=False)
class LyricPass:
    """The words for one time through a tune."""

    lyric: Lyric
    start: float | None = None
    """No word comes before this beat, if the user has said so."""
    slots: Sequence[Slot] = ()
    fit: "Fit | None" = None
    """For those slots. Any others need their own."""
    skips_opening: bool = False
    """The notes before its first word are not sung: they are the introduction again, or another stanza's."""
    skips_ending: bool = False


def slots_from(slots: Sequence[Slot], start: float | None) -> list[Slot]:
    return [slot for slot in slots if slot.beat >= (start or 0) - EXACTLY]


class LyricLayer:
    """Lays one pass of a lyric under one part, and notes in `doubts` wherever the two do not fit."""

    def __init__(self, score: Score, part: ScorePart, words: LyricPass, doubts: list[Doubt]) -> None:
        self._score, self._part, self._pass, self._doubts = score, part, words, doubts
        self._lyric = words.lyric

    def syllables_for(self, every_slot: Sequence[Slot]) -> list[Syllable]:
        """Return a syllable for each slot."""
        lyric, slots = self._lyric, slots_from(every_slot, self._pass.start)
        self._doubts += lyric.doubts
        syllables = self._fitted(slots) if lyric.pieces and slots else lyric.syllables
        self._doubts += self._count_doubts(slots, syllables)
        before, after = len(every_slot) - len(slots), len(slots) - len(syllables)
        return [*[WORDLESS] * before, *syllables[: len(slots)], *[WORDLESS] * after]

    def _fitted(self, slots: Sequence[Slot]) -> list[Syllable]:
        # These load numpy, which a score with its own words never needs.
        from patricia.score.underlay.fitting.fit import Fitting
        from patricia.score.underlay.fitting.lattice import HOLDS, STARTS
        from patricia.score.underlay.fitting.prosody import prosody_of
        from patricia.score.underlay.fitting.rivals import rivals_of

        lyric, fit = self._lyric, self._pass.fit
        if not fit or [slot.beat for slot in self._pass.slots] != [slot.beat for slot in slots]:
            (fit,) = Fitting([lyric], prosody_of(self._score, slots), self._pass.start is None).fits()
        syllables: list[Syllable] = []
        rivals = rivals_of(fit)
        for n, (kind, first, end) in enumerate(fit.steps):
            if kind == STARTS:
                syllables.append(merged(fit.pieces[first:end]).syllable)
            else:
                held = replace(HOLD, line=syllables[-1].line, ends_word=syllables[-1].ends_word) if syllables else HOLD
                syllables.append(held if kind == HOLDS else WORDLESS)
            if n in rivals:
                line = lyric.source_line(fit.pieces[first].syllable.line)
                rival = message("line {line}: {doubt}", line=line, doubt=rivals[n])
                syllables[-1] = replace(syllables[-1], rival=rival)
        while len(syllables) > 1 and syllables[-1] is WORDLESS:
            syllables.pop()
        holds = [each for each, step in zip(syllables, fit.steps, strict=False) if step.kind == HOLDS]
        self._doubts += [*self._left_out_doubts(fit), *self._wordless_doubts(slots, syllables)]
        self._doubts += self._hold_doubts(fit, holds)
        return linked_along(slots, syllables)

    def _count_doubts(self, slots: Sequence[Slot], syllables: Sequence[Syllable]) -> Iterator[Doubt]:
        lyric, notes = self._lyric, counted_notes(len(slots))
        counts = message("{notes} but {syllables}", notes=notes, syllables=counted_syllables(len(lyric.syllables)))
        if len(syllables) < len(slots) and not self._pass.skips_ending:
            yield doubt(
                "too-few-words",
                "{place}: the lyrics end here ({end}), with {counts}. The rest is sung on 'lá'. Add syllables, "
                "or `_` to hold one.",
                place=self._score.place(self._part, slots[len(syllables)].beat),
                end=lyric.place(lyric.syllables[-1]),
                counts=counts,
            )
        elif len(syllables) > len(slots):
            yield doubt(
                "too-many-words",
                "{place}: {name} has {counts}, so nothing is sung from {text} on. Add notes, or remove syllables.",
                place=self._place_in_lyric(syllables[len(slots)].line),
                name=self._part.name,
                counts=counts,
                text=excerpt(syllables[len(slots)].text or "_"),
            )

    def _left_out_doubts(self, fit: "Fit") -> Iterator[Doubt]:
        for _, run in groupby(enumerate(fit.left_out), lambda pair: pair[1] - pair[0]):
            unsung = [fit.pieces[index].syllable for _, index in run]
            yield doubt(
                "words-left-out",
                "{place}: {name} has no notes for {text} ({syllables}), which is not sung. Add notes, or join "
                "syllables with `~`.",
                place=self._place_in_lyric(unsung[0].line),
                name=self._part.name,
                text=excerpt("".join((each.text or "_") + " " * each.ends_word for each in unsung).strip()),
                syllables=counted_syllables(len(unsung)),
            )

    def _wordless_doubts(self, slots: Sequence[Slot], syllables: Sequence[Syllable]) -> Iterator[Doubt]:
        """State a doubt for each run of notes that was taken for an introduction or an interlude."""
        for is_wordless, run in groupby(range(len(syllables)), lambda n: syllables[n] is WORDLESS):
            own = list(run)
            first, end = own[0], own[-1] + 1
            if not is_wordless or end == len(syllables) or (self._pass.skips_opening and not first):
                continue
            if first:
                said = plural_message(
                    "{count:,} note from here is taken for an interlude, and sung on 'lá'. "
                    "If it has words, add them before {place}.",
                    "{count:,} notes from here are taken for an interlude, and sung on 'lá'. "
                    "If they have words, add them before {place}.",
                    len(own),
                    place=self._lyric.place(syllables[end]),
                )
            else:
                bar = self._score.bar_at(slots[end].beat)
                said = plural_message(
                    "{count:,} note from here is taken for an introduction, and sung on 'lá'. "
                    "The words start in bar {bar}; --from-bar confirms that, or moves them.",
                    "{count:,} notes from here are taken for an introduction, and sung on 'lá'. "
                    "The words start in bar {bar}; --from-bar confirms that, or moves them.",
                    len(own),
                    bar=bar.number if bar else 1,
                )
            place = self._score.place(self._part, slots[first].beat)
            yield Doubt("interlude" if first else "introduction", place, joined(": ", (place, said)))

    def _hold_doubts(self, fit: "Fit", holds: Sequence[Syllable]) -> Iterator[Doubt]:
        written = Counter(piece.syllable.line for piece in fit.pieces)
        return (
            doubt(
                "long-holds",
                "{place}: {name} has {count} more notes here than syllables, so some are held long. Add "
                "the missing words, or mark the holds with `_`.",
                place=self._place_in_lyric(line),
                name=self._part.name,
                count=count,
            )
            for line, count in Counter(hold.line for hold in holds).items()
            if count > max(2, written[line] // 2)
        )

    def _place_in_lyric(self, line: int) -> Place:
        return Place(self._lyric.source, self._lyric.source_line(line), self._part.name)
