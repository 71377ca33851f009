"""Setting words under every sung part, for one time through a score.

A part with a lyric has it fitted. Any other sings from lines of words that are already in time: those written in
the file, or that of a part which has had the same lyric fitted, so that sections which move together agree.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.errors import counted_notes, counted_syllables, excerpt
from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.score.address import Addresses
from patricia.score.casting.sections import is_backing
from patricia.score.model import Score, ScorePart
from patricia.score.underlay.backing import backing_line, lead_among, sings_behind
from patricia.score.underlay.laying import LyricLayer, LyricPass
from patricia.score.underlay.lines import in_lines
from patricia.score.underlay.sharing import Underlay, WordAt
from patricia.score.underlay.slots import (
    Slot,
    divided,
    is_entry,
    linked_along,
    share_together,
    slots_of,
    with_syllables,
)
from patricia.score.underlay.word_line import WordLine
from patricia.score.words import TOGETHER_BEATS
from patricia.translation import Text, joined, message

_TOGETHER_SHARE = 0.85
"""A section with notes for this many of the first one's syllables sings a lyric with it."""
_MOST_LENDERS = 8
_MOST_IMITATED = 40
"""More syllables than this, placed by imitation, are worth a doubt."""
_MOST_IMITATED_BESIDE_ITS_OWN = 4
"""A section that has words of its own may well be in a melisma there."""
_RECITING_BEATS = 2
"""Two words on a shorter note than this are one crowded syllable."""
_SHORTEST_PIECE_SECONDS = 0.05
_MOST_NAMES = 8
_FEWEST_WORDLESS_NOTES = 8


class WordSetter:
    """Sets the words of one time through a score."""

    def __init__(self, score: Score, all_syllables: bool) -> None:
        """With `all_syllables`, a note that is held through other sections' syllables is divided to sing them too."""
        self._score, self._all_syllables = score, all_syllables
        self._doubts: list[Doubt] = []
        self._fitted: dict[LyricPass, WordLine] = {}
        self._losses: list[tuple[Place, Text]] = []

    def worded(self, passes: Mapping[int, LyricPass], written: Mapping[int, WordLine]) -> Score:
        """Return the score with its words. Both arguments go by the parts' indexes, and parts may share a value."""
        parts, wordless = list(self._score.parts), []
        written = {i: line for i, line in written.items() if line}
        lead = lead_among(self._score, list(passes)) if passes else None
        for i, part in sorted(enumerate(parts), key=lambda each: each[0] != lead):
            has_syllables = i not in passes and any(note.syllable.phonemes for note in part.notes)
            if not part.is_sung or has_syllables:
                continue
            slots = slots_of(self._score, part)
            if i in passes:
                parts[i] = self._with_lyric(part, slots, passes[i])
            elif written and i not in written and is_backing(part.name):
                parts[i] = self._backing(part, slots, max(written.values(), key=len))
            elif written:
                nearest = (written[j] for j in sorted(written, key=lambda j: abs(j - i + 0.6)))  # the one above first
                others = [line for line in dict.fromkeys(nearest) if line is not written.get(i)][:_MOST_LENDERS]
                parts[i] = self._singing_from(part, slots, written.get(i), others)
            else:
                parts[i] = with_syllables(part, slots, ())
                wordless.append(part.name)
        return self._score.with_parts(parts, (*self._doubts, *_wordless_doubts(wordless), *self._loss_doubts()))

    def _with_lyric(self, part: ScorePart, slots: Sequence[Slot], words: LyricPass) -> ScorePart:
        line = self._fitted.get(words)
        if line and share_together(line.beats, [slot.beat for slot in slots]) >= _TOGETHER_SHARE:
            return self._singing_from(part, slots, None, [line])
        if line and sings_behind(part, slots, line.beats):
            return self._backing(part, slots, line)
        syllables = LyricLayer(self._score, part, words, self._doubts).syllables_for(slots)
        self._fitted[words] = line or WordLine.of_fitted(part.name, slots, syllables)
        return with_syllables(part, slots, syllables)

    def _backing(self, part: ScorePart, slots: Sequence[Slot], lead: WordLine) -> ScorePart:
        if not self._all_syllables:
            return self._singing_from(part, slots, None, [lead])
        pieces, indexes = zip(*backing_line(slots, lead, self._score.clock), strict=True)
        part = self._with_underlay(part, pieces, [None if index is None else (lead, index) for index in indexes])
        return replace(part, origin=(*part.origin, message("words from {parts}", parts=lead.name)))

    def _singing_from(
        self, part: ScorePart, slots: Sequence[Slot], own: WordLine | None, others: Sequence[WordLine]
    ) -> ScorePart:
        underlay = Underlay(slots, own, part.own_words, others)
        if underlay.lost and self._all_syllables:
            slots = self._struck_again(slots, sorted(beat for beat, _ in underlay.lost))
            underlay = Underlay(slots, own, part.own_words, others)
        part = self._with_underlay(part, slots, underlay.sung)
        self._check(part, underlay)
        if not underlay.lenders:
            return part
        lenders = _listed(list(dict.fromkeys(line.name for line in underlay.lenders)))
        if any(each[0] not in underlay.lenders for each in underlay.sung if each):
            return replace(part, origin=(*part.origin, message("some words from {parts}", parts=lenders)))
        return replace(part, origin=(*part.origin, message("words from {parts}", parts=lenders)))

    def _struck_again(self, slots: Sequence[Slot], beats: Sequence[float]) -> list[Slot]:
        clock, pieces = self._score.clock, []
        for slot in slots:
            last = min(slot.end - TOGETHER_BEATS, clock.beat_at(slot.heard.end - _SHORTEST_PIECE_SECONDS))
            first = max(slot.beat + TOGETHER_BEATS, slot.heard.in_beats.beat)
            cuts = beats[bisect_right(beats, first) : bisect_left(beats, last)]
            pieces += divided(slot, sorted(set(cuts)), clock) if cuts else [slot]
        return sorted(pieces, key=lambda slot: slot.beat)

    def _with_underlay(self, part: ScorePart, slots: Sequence[Slot], sung: Sequence[WordAt | None]) -> ScorePart:
        """Put a syllable or a hold on each note. A reciting note becomes a note for each of its syllables."""
        pieces: list[Slot] = []
        syllables: list[Syllable] = []
        starts_line: list[bool] = []
        wordless = list(_wordless_passages(slots, sung))
        self._doubts += [self._wordless_passage_doubt(part, slots, run) for run in wordless]
        on_la = {i for run in wordless for i in run}
        for i, (slot, each, written) in enumerate(zip(slots, sung, _syllables(slots, sung), strict=True)):
            own = [VOCABLE] if i in on_la else written
            cuts = [slot.beat + (slot.end - slot.beat) * i / len(own) for i in range(1, len(own))]
            pieces += divided(slot, cuts, self._score.clock) if cuts else [slot]
            syllables += own
            starts_line += [bool(each and each[0].words[each[1]].written.starts_line), *[False] * len(cuts)]
        if syllables[0].is_hold:
            syllables[0], place = VOCABLE, self._score.place(part, slots[0].beat)
            said = doubt("no-opening", "{place}: the first notes have no words, so they are sung on 'lá'.", place=place)
            opening = range(next((i for i, each in enumerate(sung) if each), len(sung)))
            said = replace(said, fix=self._muting(part, slots, opening))
            self._doubts.append(said)
        return with_syllables(part, pieces, linked_along(pieces, in_lines(self._score, pieces, syllables, starts_line)))

    def _muting(self, part: ScorePart, slots: Sequence[Slot], run: range) -> str:
        """The correction that mutes a run of slots, as far as it has whole bars to itself."""
        bars = [self._score.place(part, slot.beat).bar for slot in slots[max(0, run.start - 1) : run.stop + 1]]
        shared = {*bars[: run.start > 0], *bars[len(bars) - (run.stop < len(slots)) :]}
        own = [bar for bar in bars if bar is not None and bar not in shared]
        if not own or set(range(min(own), max(own))) - set(own):
            return ""
        address = Addresses(self._score).fields(part, slots[run.start].beat)
        address = {name: value for name, value in address.items() if name not in ("bar", "beat")}
        return correction_line("changes", [address | {"bars": f"{min(own)}-{max(own)}", "mute": True}])

    def _wordless_passage_doubt(self, part: ScorePart, slots: Sequence[Slot], run: range) -> Doubt:
        return doubt(
            "wordless-passage",
            "{place}: no words are written for {notes} from here, so they are sung on 'lá'.",
            place=self._score.place(part, slots[run.start].beat),
            correction=self._muting(part, slots, run),
            notes=counted_notes(len(run)),
        )

    def _check(self, part: ScorePart, underlay: Underlay) -> None:
        if underlay.imitated > (_MOST_IMITATED_BESIDE_ITS_OWN if part.own_words else _MOST_IMITATED):
            imitated = doubt(
                "imitated-words",
                "{name}: its words are guessed from the phrases that it seems to imitate, for {syllables}. "
                "Check them, or write the words under this section too.",
                place=Place(part=part.name),
                name=part.name,
                syllables=counted_syllables(underlay.imitated),
            )
            self._doubts.append(imitated)
        if underlay.lost:
            beat, (line, index) = min(underlay.lost, key=lambda each: each[0])
            place, first = self._score.place(part, beat), excerpt(line.said[index].syllable.text)
            loss = message(
                "{name} loses {syllables}, from {first}",
                name=part.name,
                syllables=counted_syllables(len(underlay.lost)),
                first=joined(" ", (first, message("in bar {number}", number=place.bar))),
            )
            self._losses.append((place, loss))

    def _loss_doubts(self) -> Iterator[Doubt]:
        if self._losses:
            dividing = message("Without --no-all-syllables, such notes are divided to sing them.")
            yield doubt(
                "lost-syllables",
                "{losses}. A section holds its written note while the words go on. {fix}",
                place=self._losses[0][0],
                losses=joined("; ", (loss for _, loss in self._losses)),
                fix=message("Write notes for them.") if self._all_syllables else dividing,
            )


def _syllables(slots: Sequence[Slot], sung: Sequence[WordAt | None]) -> Iterator[list[Syllable]]:
    following = iter([*(each for each in sung if each), None][1:])
    for slot, each in zip(slots, sung, strict=True):
        if not each:
            yield [HOLD]
            continue
        line, index = each
        said = line.said[index]
        is_recited = len(said.recited) > 2 or (said.recited and slot.end - slot.beat >= _RECITING_BEATS)
        own = list(said.recited) if is_recited else [said.syllable]
        # A word that is broken off is shown as ended, and not run into the next.
        goes_on = next(following) == (line, index + 1)
        yield own if goes_on else [*own[:-1], replace(own[-1], ends_word=True, hyphenated=False)]


def _wordless_passages(slots: Sequence[Slot], sung: Sequence[WordAt | None]) -> Iterator[range]:
    """The long runs of notes with no words that start after a rest, when a phrase is over.

    They are no melisma if they are far longer than any that the section sings inside a word.
    """
    worded = [(i, each) for i, each in enumerate(sung) if each]
    spans = list(zip(worded, [*(i for i, _ in worded[1:]), len(slots)], strict=False))
    melismas = (end - i for (i, (line, index)), end in spans if not line.starts_word[index + 1])
    fewest = max(_FEWEST_WORDLESS_NOTES, 2 * max(melismas, default=0))
    for (i, (line, index)), end in spans:
        start = next((j for j in range(i + 1, end) if is_entry(slots, j)), end)
        is_over = line.starts_phrase_in_text(index + 1) and not line.words[index].written.is_extended
        if is_over and end - start >= fewest:
            yield range(start, end)


def _wordless_doubts(names: Sequence[str]) -> Iterator[Doubt]:
    if len(names) == 1:
        yield doubt(
            "no-words",
            "{name} has no lyrics, so it is sung on 'lá'. Give it some with --lyrics.",
            place=Place(part=names[0]),
            name=names[0],
        )
    elif names:
        yield doubt(
            "no-words",
            "{names} have no lyrics, so they are sung on 'lá'. Give them some with --lyrics.",
            place=Place(),
            names=_listed(names),
        )


def _listed(names: Sequence[str]) -> Text:
    shown: list[Text] = list(names)
    if len(names) > _MOST_NAMES:
        shown[_MOST_NAMES - 1 :] = [message("{count:,} more", count=len(names) - _MOST_NAMES + 1)]
    return joined(" ", (joined(", ", shown[:-1]), message("and"), shown[-1])) if len(shown) > 1 else shown[0]
