"""Sharing out an event that holds a whole word or line among the notes that it is sung on."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from patricia.errors import InputError
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.pieces import Piece, merged
from patricia.lyrics.preferences import pronouncing
from patricia.lyrics.sheet.items import Words
from patricia.lyrics.spelled import read_spelled
from patricia.score.formats.midi.exporters import NEXT_SYLLABLE
from patricia.score.formats.midi.words import without_brackets
from patricia.score.model import Score
from patricia.score.underlay.slots import Slot
from patricia.score.words import WrittenSyllable


def syllable_count(word: WrittenSyllable) -> int:
    return vowel_runs(without_brackets(word.text))


def are_phrases(words: Sequence[WrittenSyllable]) -> bool:
    """Whether the file has an event for each word or line, and none for the later syllables."""
    if any(word.text == NEXT_SYLLABLE for word in words):
        return False
    longer = sum(syllable_count(word) > 1 for word in words)
    return longer > (0.4 if any(word.continues for word in words) else 0.2) * len(words)


def spread(
    placed: Mapping[int, WrittenSyllable], slots: Sequence[Slot], score: Score
) -> Iterator[tuple[Slot, WrittenSyllable]]:
    """Yield the words, each fitted to the notes that are marked for it, or else to those before the next."""
    least = 1 if are_phrases(list(placed.values())) else 4
    starts = [index for index, word in placed.items() if word.text != NEXT_SYLLABLE]
    for first, end in pairwise([*starts, len(slots)]):
        word, marked = placed[first], [slots[i] for i in range(first, end) if i in placed]
        is_marked = len(marked) > 1
        notes = marked if is_marked else slots[first:end] if syllable_count(word) >= least else ()
        fitted = _fitted(word, notes, score, is_marked) if len(notes) > 1 else []
        yield from fitted or [(slots[first], word)]


def _fitted(
    word: WrittenSyllable, notes: Sequence[Slot], score: Score, is_marked: bool
) -> list[tuple[Slot, WrittenSyllable]]:
    from patricia.score.underlay.fitting.fit import Fitting
    from patricia.score.underlay.fitting.prosody import prosody_of

    try:
        lyric = read_spelled([[Words(1, word.text)]], "", pronouncing())
    except InputError:
        return []
    if not lyric.pieces or lyric.has_unsung_text:  # left whole, it gets its doubt with its place
        return []
    if is_marked:  # marks that are left over hold the last syllable
        notes = notes[: len(lyric.pieces)]
    (fit,) = Fitting([lyric], prosody_of(score, notes), may_have_introduction=False).fits()
    pieces = fit.pieces
    starts = {step.first: note for step, note in zip(fit.steps, notes, strict=True) if step.first < step.end}
    # What the fitting found no note for stays with the syllable before it, and is recited there.
    edges = [0, *list(starts)[1:], len(pieces)]
    fitted = []
    for note, first, end in zip(starts.values(), edges, edges[1:], strict=False):
        text = _text_of(pieces[first:end], with_phonemes="[" in word.text)
        continues = not pieces[first - 1].syllable.ends_word if first else word.continues
        fitted.append((note, WrittenSyllable(text, continues, starts_line=not first and word.starts_line)))
    return fitted


def _text_of(pieces: Sequence[Piece], with_phonemes: bool) -> str:
    """What a word's brackets say is shared among its syllables too."""
    if with_phonemes:
        syllable = merged(pieces).syllable
        return f"{syllable.text}[{'-'.join(syllable.phonemes)}]{syllable.punctuation}"
    return "".join(p.syllable.text + p.syllable.punctuation + " " * p.syllable.ends_word for p in pieces).strip()
