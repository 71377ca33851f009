"""Words as a score holds them, a scrap under each note: put together, pronounced whole, and laid back."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError, excerpt
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.lyrics.phonetic import is_phonetic, parse_syllable, tokens_of
from patricia.lyrics.pieces import JOIN_MARK, Bond, Piece, crowded, merged, vowels_meet
from patricia.lyrics.preferences import Preferences
from patricia.lyrics.pronouncing import Speaker, speakers_of
from patricia.lyrics.spelled import ENCLOSING, PAUSES
from patricia.lyrics.stretching import without_echoes
from patricia.score.underlay.ditto import is_ditto
from patricia.score.underlay.joining import (
    VERSE_NUMBER,
    Scrap,
    add_sounds,
    letters_of,
    plain,
    tidied,
    words_of,
)
from patricia.score.words import WrittenSyllable

_LONGEST_PHRASE = 12
_AND = {"la": "et", "es": "y"}


@dataclass(frozen=True)
class Pronounced:
    """What the text under one note says."""

    syllable: Syllable
    recited: tuple[Syllable, ...] = ()
    """The same as several syllables, where the text is a phrase for a reciting note."""
    speaker: Speaker | None = None


def text_of(written: Iterable[WrittenSyllable]) -> str:
    """Return the scraps as running text, without numbers or punctuation."""
    written = tidied([each for each in written if not is_ditto(each)])
    return " ".join(map(letters_of, words_of(written, [re.sub("[0-9]", "", plain(each)) for each in written])))


def pronounced(
    written: Sequence[WrittenSyllable],
    places: Sequence[Place],
    preferences: Preferences,
    usual: str,
    doubts: list[Doubt],
) -> list[Pronounced]:
    """Pronounce the text under each note.

    `usual` is the code of the song's main language. Text that cannot be sung is added to `doubts`, with its place.
    """
    as_typed, written = written, tidied(written)
    texts = [word.text for word in written]
    if _are_phonemes(texts):
        return [Pronounced(_phonetic(text, places[i], doubts)) for i, text in enumerate(texts)]
    on_note: list[list[list[Piece]]] = [[] for _ in written]
    speakers: list[Speaker | None] = [None] * len(written)
    words = list(words_of(written, _written_out(written, Speaker(usual, preferences))))
    add_sounds(words, as_typed)
    for i, (word, speaker) in enumerate(zip(words, _speakers(words, preferences, usual), strict=True)):
        before = letters_of(words[i - 1]) if i and _are_neighbours(words[i - 1], word, written) else ""
        after = letters_of(words[i + 1]) if i + 1 < len(words) and _are_neighbours(word, words[i + 1], written) else ""
        sung = word[0].note
        for scrap, pieces in zip(word, _pieces_of_each(word, before, after, speaker), strict=True):
            speakers[scrap.note] = speaker
            if scrap.sounds and speaker.pronounce(letters_of([scrap]) + scrap.sounds)[1]:
                doubts.append(speaker.cannot_sing(places[scrap.note], scrap.text + scrap.sounds))
            if not pieces:
                doubts.append(speaker.cannot_sing(places[scrap.note], letters_of([scrap])))
            elif pieces[0].syllable.is_hold:  # the "or" of "a-mo-or" gives its r to the note before
                texts[scrap.note] = texts[scrap.note].replace(scrap.text, "", 1)
                texts[sung] = without_echoes([texts[sung].rstrip("- "), scrap.text])
            else:
                on_note[scrap.note].append(pieces)
                sung = scrap.note
        if on_note[sung] and word[-1].punctuation:
            last = on_note[sung][-1].pop()
            on_note[sung][-1].append(last.saying(replace(last.syllable, punctuation=word[-1].punctuation)))
    return [
        Pronounced(_on_one_note(text, [crowded(pieces) for pieces in scraps]), _recited(text, scraps), speaker)
        for text, scraps, speaker in zip(texts, on_note, speakers, strict=True)
    ]


def _are_neighbours(first: Sequence[Scrap], second: Sequence[Scrap], written: Sequence[WrittenSyllable]) -> bool:
    """Whether one word follows another with no punctuation and no end of a line between them."""
    starts_line = written[second[0].note].starts_line and second[0].note != first[-1].note
    return not (first[-1].punctuation or starts_line)


def _written_out(written: Sequence[WrittenSyllable], speaker: Speaker) -> list[str]:
    """Return each note's text with its numbers and abbreviations in words, which may depend on the words beside it."""
    conjunction = _AND.get(speaker.language_code, "e")
    texts = [plain(each).replace("&", f" {conjunction} ").strip() for each in written]
    words = list(words_of(written, texts))
    in_long_words = {scrap.note for word in words if len(word) > 1 for scrap in word}
    ending = {word[-1].note: letters_of(word) + word[-1].punctuation for word in words}
    starting = {word[0].note: letters_of(word) for word in reversed(words)}
    for note, text in enumerate(texts):
        if note in in_long_words and not re.search("[0-9]", text):
            continue
        before, after = ending.get(note - 1, ""), starting.get(note + 1, "")
        phrase = f"{before} {text} {after}"
        in_full = speaker.written_out(phrase)
        if in_full != phrase:
            words_before, words_after = (len(speaker.written_out(side).split()) for side in (before, after))
            texts[note] = " ".join(in_full.split()[words_before : -words_after or None])
    return texts


def _speakers(words: Sequence[Sequence[Scrap]], preferences: Preferences, usual: str) -> list[Speaker]:
    """Return each word's speaker. A score has no lines, so its language may change at punctuation or a capital."""
    phrases: list[list[str]] = []
    for i, word in enumerate(words):
        is_capital = letters_of(word)[0].isupper() and len(phrases[-1] if phrases else ()) > 2
        if not i or words[i - 1][-1].punctuation or is_capital or len(phrases[-1]) >= _LONGEST_PHRASE:
            phrases.append([])
        phrases[-1].append(letters_of(word))
    speakers = speakers_of([" ".join(phrase) for phrase in phrases], (), preferences, usual)
    return [speaker for speaker, phrase in zip(speakers, phrases, strict=True) for _ in phrase]


def _recited(text: str, scraps: Sequence[Sequence[Piece]]) -> tuple[Syllable, ...]:
    """The syllables of a phrase or a long word. A short word, or words that the writer joined, have none."""
    pieces = [piece for scrap in scraps for piece in scrap]
    if len(pieces) < 2 or re.search("[‿⁀~_]", text.strip("_~ ")):
        return ()
    groups = [[pieces[0]]]
    for before, piece in pairwise(pieces):
        is_hiatus = not before.syllable.ends_word and (before.stressed or piece.stressed)
        if is_hiatus or not vowels_meet(before, piece):
            groups.append([])
        groups[-1].append(piece)
    is_enough = len(groups) >= (2 if len(scraps) > 1 else 3)
    return tuple(merged(group).syllable for group in groups) if is_enough else ()


def _on_one_note(text: str, pieces: Sequence[Piece]) -> Syllable:
    text = VERSE_NUMBER.sub("", text).strip(f"-_~‿/ \u00a0\n{PAUSES}{ENCLOSING}")
    text = re.sub(r"\s*[‿⁀~_/]+\s*|\s+", JOIN_MARK, text)
    return replace(crowded(pieces).syllable if pieces else VOCABLE, text=text) if text else HOLD


def _are_phonemes(texts: Sequence[str]) -> bool:
    """Whether whole syllables of hyphenated phonemes are at least as many as the texts that cannot be phonemes."""
    if not any("-" in text.strip(" -") for text in texts) or not is_phonetic(texts):
        return False
    read = [_as_phonemes(text) for text in texts]
    spelled_out = sum(len(syllable.phonemes) > 1 for syllable in read if syllable and not syllable.is_hold)
    return spelled_out >= max(1, read.count(None))


def _as_phonemes(text: str) -> Syllable | None:
    text = "-".join(tokens_of(text)).strip("-_")
    try:
        return Syllable(text, parse_syllable(text, Place())) if text else HOLD
    except InputError:
        return None


def _phonetic(text: str, place: Place, doubts: list[Doubt]) -> Syllable:
    syllable = _as_phonemes(text)
    if not syllable:
        doubts.append(
            doubt(
                "unsingable-text",
                "{place}: {text} cannot be sung. The words here are phonemes, so write a syllable of them with a "
                "vowel, such as `k-a`, or remove it.",
                place=place,
                text=excerpt(text),
            )
        )
    return syllable or replace(VOCABLE, text=text)


def _pieces_of_each(word: Sequence[Scrap], before: str, after: str, speaker: Speaker) -> list[list[Piece]]:
    """A word is pronounced whole. Only if it cannot be cut where the score cuts it is each scrap read alone."""
    # Brackets after the last syllable are for the whole word, if they hold more than that syllable.
    last = word[-1]
    is_for_all = last.sounds and (len(word) == 1 or len(_alone(last, speaker)) > vowel_runs(last.text))
    text = "-".join(scrap.text for scrap in word).strip("'") + (last.sounds if is_for_all else "")
    pieces, _ = speaker.pronounce(text, before, after, one_a_part=True)
    groups: list[list[Piece]] = [[]]
    for piece in pieces:
        is_shown_as_one_word = piece.syllable.hyphenated
        groups[-1].append(piece.saying(replace(piece.syllable, ends_word=False)) if is_shown_as_one_word else piece)
        if piece.bond is not Bond.MARKED:
            groups.append([])
    groups = [group for group in groups if group]
    if len(groups) != len(word):
        return [_alone(scrap, speaker) for scrap in word]
    for i, scrap in enumerate(word):
        own = _alone(scrap, speaker) if scrap.sounds and not is_for_all else []
        if own:
            ruled, given = merged(groups[i]), crowded(own).syllable
            groups[i] = [ruled.saying(replace(ruled.syllable, phonemes=given.phonemes, held=given.held))]
    return groups


def _alone(scrap: Scrap, speaker: Speaker) -> list[Piece]:
    return speaker.pronounce(letters_of([scrap]) + scrap.sounds)[0]
