"""Words for every sung part of a draft: the file's own, or a lyric that was given."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from patricia.errors import counted_syllables, excerpt
from patricia.lyrics.languages.detection import main_language
from patricia.lyrics.preferences import Preferences, pronouncing
from patricia.lyrics.pronouncing import Speaker, unknown_language_doubt
from patricia.score.part import Part, chords_of
from patricia.score.readers.draft import DraftPart
from patricia.score.song import Song, bar_at, place_of
from patricia.score.timing import TempoMap
from patricia.score.underlay.laying import Turn, lay_lyric, on_chords
from patricia.score.underlay.setting import with_words
from patricia.score.underlay.sharing import Underlay, underlay_of
from patricia.score.underlay.timed_words import share_together
from patricia.score.underlay.word_line import WordLine
from patricia.score.underlay.written_words import Pronounced, pronounced, text_of
from patricia.score.words import TOGETHER_BEATS, TimedWord, WrittenSyllable
from patricia.translation import tr, tr_later

_TOGETHER_SHARE = 0.85
"""A section with notes for this many of the first one's syllables sings a given lyric with it."""
_MOST_LENDERS = 8
_MOST_IMITATED = 40
"""More syllables than this, placed by imitation, are worth a warning."""


class Wording:
    """Puts words under the parts of one song."""

    def __init__(self, song: Song, drafts: Sequence[DraftPart], tempo: TempoMap, all_syllables: bool) -> None:
        self._song, self._drafts, self._tempo, self._all_syllables = song, drafts, tempo, all_syllables

    def with_own_words(self, accent: str | None, language: str | None) -> Song:
        warnings, manner = list(self._song.warnings), pronouncing(accent, language)
        longest = max((draft.words for draft in self._drafts), key=len)
        usual = manner.language.code if manner.language else main_language(text_of(w.written for w in longest[:800]))
        by_text: dict[int, WordLine] = {}
        for draft in self._drafts:
            if draft.words and id(draft.words) not in by_text:  # the sections of a staff mostly have one text
                by_text[id(draft.words)] = self._pronounced(draft, manner, usual, warnings)
        lines = {i: line for i, draft in enumerate(self._drafts) if (line := by_text.get(id(draft.words)))}
        if not lines:
            return self._on_a_vocable(warnings)
        parts, losses = list(self._song.parts), list[str]()
        for i, draft in enumerate(self._drafts):
            if draft.part.is_sung:
                nearest = (lines[j] for j in sorted(lines, key=lambda j: abs(j - i + 0.6)))  # the one above first
                others = [line for line in dict.fromkeys(nearest) if line is not lines.get(i)][:_MOST_LENDERS]
                parts[i] = self._singing(draft, lines.get(i), others, warnings, losses)
        return self._with_languages(self._finished(parts, warnings, losses), lines)

    def with_lyric(self, turn: Turn) -> Song:
        """The lyric is fitted to the first section. Those that move with it take its syllables, so that all agree."""
        parts, warnings, losses = list(self._song.parts), list(self._song.warnings), list[str]()
        line: WordLine | None = None
        for i, draft in enumerate(self._drafts):
            if not draft.part.is_sung:
                continue
            if line and share_together(line.beats, [slot.beat for slot in draft.slots]) >= _TOGETHER_SHARE:
                parts[i] = self._singing(draft, None, [line], warnings, losses)
            else:
                parts[i] = lay_lyric(self._song, draft.part, turn, warnings)
                line = line or _line_of(replace(draft, part=parts[i]))
        return self._finished(parts, warnings, losses)

    def _pronounced(self, draft: DraftPart, manner: Preferences, usual: str, warnings: list[str]) -> WordLine:
        def place(index: int) -> str:
            return place_of(self._song, draft.part, self._tempo.seconds(draft.words[index].beat))

        said = pronounced([word.written for word in draft.words], place, manner, usual, warnings)
        return WordLine(draft.part.name, draft.words, said, draft.slots)

    def _with_languages(self, song: Song, lines: dict[int, WordLine]) -> Song:
        """The song with its languages named, and one warning if we have no rules for some of them."""
        firsts: dict[str, tuple[Speaker, str]] = {}
        for i, line in lines.items():
            for word, said in zip(line.words, line.said, strict=True):
                if said.speaker and said.speaker.language_code not in firsts:
                    firsts[said.speaker.language_code] = (
                        said.speaker,
                        place_of(song, song.parts[i], self._tempo.seconds(word.beat)),
                    )
        strange = [unknown_language_doubt(place, speaker) for speaker, place in firsts.values() if speaker.is_guessing]
        return replace(song, languages=tuple(firsts), warnings=(*song.warnings, *map(str, strange[:1])))

    def _singing(
        self, draft: DraftPart, own: WordLine | None, others: Sequence[WordLine], warnings: list[str], losses: list[str]
    ) -> Part:
        underlay = underlay_of(draft.slots, own, draft.own_words, others)
        if underlay.lost and self._all_syllables:
            draft = self._divided(draft, sorted(beat for beat, _ in underlay.lost))
            underlay = underlay_of(draft.slots, own, draft.own_words, others)
        part = with_words(self._song, draft.part, draft.slots, underlay.sung, warnings)
        if underlay.imitated > _MOST_IMITATED:
            warnings.append(
                tr(
                    "{name}: its words are guessed from the phrases that it seems to imitate, for {syllables}. "
                    "Check them, or write the words under this section too.",
                    name=part.name,
                    syllables=counted_syllables(underlay.imitated),
                )
            )
        if underlay.lost:
            beat, (line, index) = min(underlay.lost, key=lambda each: each[0])
            bar = bar_at(self._song, self._tempo.seconds(beat))
            first = excerpt(line.said[index].syllable.text) + (
                " " + tr("in bar {number}", number=bar.number) if bar else ""
            )
            losses.append(
                tr(
                    "{name} loses {syllables}, from {first}",
                    name=part.name,
                    syllables=counted_syllables(len(underlay.lost)),
                    first=first,
                )
            )
        return replace(part, origin=", ".join(filter(None, (part.origin, _borrowed_from(underlay)))))

    def _divided(self, draft: DraftPart, beats: Sequence[float]) -> DraftPart:
        """The part with its notes struck again on these beats."""
        notes, written = [], dict(draft.written)
        for note in draft.part.notes:
            slot = draft.written[note.start]
            inside = beats[
                bisect_right(beats, slot.beat + TOGETHER_BEATS) : bisect_left(beats, slot.end - TOGETHER_BEATS)
            ]
            cuts = [
                (beat, time) for beat in inside if note.start < (time := self._tempo.seconds(beat)) < note.end - 0.05
            ]
            for (beat, start), (until, end) in pairwise([(slot.beat, note.start), *cuts, (slot.end, note.end)]):
                notes.append(replace(note, start=start, duration=end - start))
                written[start] = slot._replace(beat=beat, end=until)
        return replace(
            draft, part=replace(draft.part, notes=tuple(sorted(notes, key=lambda n: n.start))), written=written
        )

    def _finished(self, parts: Sequence[Part], warnings: list[str], losses: Sequence[str]) -> Song:
        if losses:
            fix = (
                tr("Write notes for them.")
                if self._all_syllables
                else tr("Without --no-all-syllables, such notes are divided to sing them.")
            )
            warnings.append(
                tr(
                    "{losses}. A section holds its written note while the words go on. {fix}",
                    losses="; ".join(losses),
                    fix=fix,
                )
            )
        return replace(self._song, parts=tuple(parts), warnings=tuple(warnings))

    def _on_a_vocable(self, warnings: list[str]) -> Song:
        names = [part.name for part in self._song.parts if part.is_sung]
        if len(names) == 1:
            warnings.append(
                tr("{name} has no lyrics, so it is sung on 'lá'. Give it some with --lyrics.", name=names[0])
            )
        elif names:
            warnings.append(
                tr(
                    "{names} have no lyrics, so they are sung on 'lá'. Give them some with --lyrics.",
                    names=_listed(names),
                )
            )
        return self._finished(
            [on_chords(part, ()) if part.is_sung else part for part in self._song.parts], warnings, ()
        )


def _line_of(draft: DraftPart) -> WordLine:
    """The words of a part that has had a lyric fitted."""
    syllables = [chord[0].syllable for chord in chords_of(draft.part.notes)]
    words = [
        TimedWord(slot.beat, slot.key, WrittenSyllable(syllable.text, starts_line=syllable.line != before.line))
        for slot, syllable, before in zip(draft.slots, syllables, [syllables[0], *syllables], strict=False)
    ]
    return WordLine(draft.part.name, words, [Pronounced(syllable) for syllable in syllables], draft.slots)


def _borrowed_from(underlay: Underlay) -> str:
    lenders = _listed(list(dict.fromkeys(line.name for line in underlay.lenders)))
    has_own = any(each[0] not in underlay.lenders for each in underlay.sung if each)
    wording = tr_later("some words from {parts}") if has_own else tr_later("words from {parts}")
    return lenders and tr(wording, parts=lenders)


def _listed(names: Sequence[str]) -> str:
    shown = [*names[:7], tr("{count:,} more", count=len(names) - 7)] if len(names) > 8 else names
    return f" {tr('and')} ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))
