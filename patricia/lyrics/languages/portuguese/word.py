"""One written word, pronounced whole and then cut into pieces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise

from patricia.lyrics.languages.portuguese.modern import matching_places, modernised
from patricia.lyrics.languages.portuguese.rules import FLEETING, sounds_of
from patricia.lyrics.languages.portuguese.shape import VOWEL_LETTERS, Shape, shape_of, vowel_runs
from patricia.lyrics.phonemes import VOWELS, Phonemes, Syllable
from patricia.lyrics.pieces import Bond, Piece, unfitted, with_a_vowel

LONGEST_WORD = 60
_VOWELS = frozenset(VOWELS)


@lru_cache(maxsize=8192)
def pieces_of(parts: tuple[str, ...], one_a_part: bool = False) -> tuple[Piece, ...]:
    """The pieces of a word, given as the parts that its writer split it into. Empty if it cannot be sung.

    With `one_a_part`, whatever syllables a part has are marked to be sung on one note.
    """
    written = "".join(parts)
    word = modernised(written) if len(written) <= LONGEST_WORD else ""
    if not vowel_runs(word):
        return ()
    shape = shape_of(word)
    sounds = sounds_of(shape)
    bonds = dict(_natural_cuts(shape, sounds))
    places = matching_places(word, written)
    text_at = {cut: places[cut] for cut in bonds}
    if len(parts) > 1 or one_a_part:
        into_word = matching_places(written, word)
        marks = {into_word[at]: at for at in accumulate(map(len, parts[:-1])) if 0 < into_word[at] < len(word)}
        bonds = _with_marks(bonds, sorted(marks), shape, one_a_part)
        text_at |= marks
    text_at |= {0: 0, len(word): len(written)}
    pieces = []
    for start, end in pairwise([0, *sorted(bonds), len(word)]):
        phonemes: Phonemes = sum(sounds[start:end], ())
        is_bare = _VOWELS.isdisjoint(phonemes)
        syllable = Syllable(
            written[text_at[start] : text_at[end]] or word[start:end],
            with_a_vowel(phonemes) if is_bare else phonemes,
            ends_word=end == len(word),
        )
        stressed = shape.stressed is not None and start <= shape.stressed < end
        pieces.append(Piece(syllable, stressed, is_bare, bonds.get(end, Bond.WORDS)))
    return tuple(pieces)


def with_phonemes(parts: tuple[str, ...], syllables: Sequence[Phonemes]) -> tuple[Piece, ...]:
    """A word whose sounds are given. Its letters and stress are shared out as the rules would, if the count agrees."""
    ruled, written = pieces_of(parts), "".join(parts)
    choices = [[s.text for s in unfitted(ruled)], [piece.syllable.text for piece in ruled], list(parts)]
    cuts = [round(i * len(written) / len(syllables)) for i in range(len(syllables) + 1)]
    evenly = [written[start:end] or "·" for start, end in pairwise(cuts)]
    texts = next((texts for texts in choices if len(texts) == len(syllables)), evenly)
    stress = sum(len(piece.syllable.text) for piece in ruled[: next((i for i, p in enumerate(ruled) if p.stressed), 0)])
    ends = list(accumulate(map(len, texts)))
    pieces = [
        Piece(Syllable(text, phonemes, ends_word=False), stressed=end - len(text) <= stress < end)
        for text, phonemes, end in zip(texts, syllables, ends, strict=True)
    ]
    return (*pieces[:-1], replace(pieces[-1], syllable=replace(pieces[-1].syllable, ends_word=True), bond=Bond.WORDS))


def _natural_cuts(shape: Shape, sounds: Sequence[Phonemes]) -> Iterator[tuple[int, Bond]]:
    """Each place where a piece starts, and how it stands to the piece before."""
    word, cuts = shape.word, {}
    for before, start, nucleus in zip(shape.nuclei, shape.starts[1:], shape.nuclei[1:], strict=False):
        touching = not any(sounds[before + 1 : nucleus])
        is_weak = shape.stressed is not None and shape.stressed < before
        cuts[start] = Bond.APART if not touching else Bond.GLIDING if is_weak else Bond.HIATUS
    for i, sound in enumerate(sounds):
        if word[i] not in VOWEL_LETTERS and sound[-1:] == (FLEETING,):
            syllable = sum(start <= i for start in shape.starts) - 1
            cuts.setdefault(i if i > shape.nuclei[syllable] else i + 1, Bond.FLEETING)
    yield from cuts.items()


def _with_marks(natural: dict[int, Bond], marks: list[int], shape: Shape, one_a_part: bool) -> dict[int, Bond]:
    """The writer's cuts, and between them only those that two vowels still need."""
    bonds = dict.fromkeys(marks, Bond.APART)
    spans = list(pairwise([0, *marks, len(shape.word)]))
    is_whole = one_a_part or all(vowel_runs(shape.word[start:end]) <= 1 for start, end in spans)
    for start, end in spans:
        nuclei = [nucleus for nucleus in shape.nuclei if start <= nucleus < end]
        for before, after in pairwise(nuclei):
            cut = next(cut for cut in shape.starts if before < cut <= after)
            bonds[cut] = Bond.MARKED if is_whole else natural[cut]
    return bonds
