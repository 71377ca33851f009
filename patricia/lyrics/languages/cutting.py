"""One written word, pronounced whole and then cut into pieces."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from patricia.lyrics.languages.base import Language, Pronunciation, Word
from patricia.lyrics.languages.letters import cuts_between, matching_places, vowel_runs
from patricia.lyrics.phonemes import VOWELS, Phonemes, Syllable
from patricia.lyrics.pieces import Bond, Piece, unfitted, with_a_vowel

LONGEST_WORD = 60
_VOWELS = frozenset(VOWELS)


@lru_cache(maxsize=8192)
def pieces_of(language: Language, parts: Word, one_a_part: bool = False, spelling: str = "") -> tuple[Piece, ...]:
    """The pieces of a word, which is read as `spelling` if that is given. Empty if it cannot be sung.

    With `one_a_part`, whatever syllables a part has are marked to be sung on one note.
    """
    written = "".join(parts)
    pronunciation = language.read(spelling or written) if len(written) <= LONGEST_WORD else None
    if not pronunciation:
        return ()
    word, bonds = pronunciation.word, pronunciation.cuts
    places = matching_places(word, written)
    text_at = {cut: places[cut] for cut in bonds}
    if len(parts) > 1 or one_a_part:
        into_word = matching_places(written, word)
        marks = {into_word[at]: at for at in sorted(cuts_between(parts)) if 0 < into_word[at] < len(word)}
        bonds = _with_marks(pronunciation, sorted(marks), one_a_part)
        text_at |= marks
    text_at |= {0: 0, len(word): len(written)}
    pieces = []
    for start, end in pairwise([0, *sorted(bonds), len(word)]):
        phonemes: Phonemes = sum(pronunciation.sounds[start:end], ())
        is_bare = _VOWELS.isdisjoint(phonemes)
        stressed = pronunciation.stressed is not None and start <= pronunciation.stressed < end
        syllable = Syllable(
            written[text_at[start] : text_at[end]] or word[start:end],
            with_a_vowel(phonemes) if is_bare else phonemes,
            ends_word=end == len(word),
            stressed=stressed,
        )
        pieces.append(Piece(syllable, stressed, is_bare, bonds.get(end, language.between_words)))
    return tuple(pieces)


def with_phonemes(
    language: Language, parts: Word, syllables: Sequence[Phonemes], one_a_part: bool = False
) -> tuple[Piece, ...]:
    """A word whose sounds are given. Its letters and stress are shared out as the rules would, if the count agrees."""
    ruled, written = pieces_of(language, parts), "".join(parts)
    choices = [[s.text for s in unfitted(ruled)], [piece.syllable.text for piece in ruled], list(parts)]
    cuts = [round(i * len(written) / len(syllables)) for i in range(len(syllables) + 1)]
    evenly = [written[start:end] or "·" for start, end in pairwise(cuts)]
    texts = next((texts for texts in choices if len(texts) == len(syllables)), evenly)
    stress = sum(len(piece.syllable.text) for piece in ruled[: next((i for i, p in enumerate(ruled) if p.stressed), 0)])
    joins_some = one_a_part and len(syllables) > len(parts)
    pieces, start = list[Piece](), 0
    for text, phonemes in zip(texts, syllables, strict=True):
        end, is_last = start + len(text), len(pieces) == len(texts) - 1
        stressed = start <= stress < end
        bond = Bond.MARKED if joins_some and end not in cuts_between(parts) else Bond.APART
        syllable = Syllable(text, phonemes, ends_word=is_last, stressed=stressed)
        pieces.append(Piece(syllable, stressed, bond=language.between_words if is_last else bond))
        start = end
    return tuple(pieces)


def _with_marks(pronunciation: Pronunciation, marks: list[int], one_a_part: bool) -> dict[int, Bond]:
    """The writer's cuts, and between them only those that two vowels still need."""
    bonds = dict.fromkeys(marks, Bond.APART)
    spans = list(pairwise([0, *marks, len(pronunciation.word)]))
    is_whole = one_a_part or all(vowel_runs(pronunciation.word[start:end]) <= 1 for start, end in spans)
    for start, end in spans:
        nuclei = [nucleus for nucleus in pronunciation.nuclei if start <= nucleus < end]
        for before, after in pairwise(nuclei):
            cut = next(cut for cut in pronunciation.cuts if before < cut <= after)
            bonds[cut] = Bond.MARKED if is_whole else pronunciation.cuts[cut]
    return bonds
