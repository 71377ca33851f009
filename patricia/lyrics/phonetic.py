"""Phonetic lyrics: syllables such as `k-w-am`, with `_` to hold one and `!` to end."""

import re
from collections.abc import Iterable
from dataclasses import replace

from patricia.doubts import Place, doubt
from patricia.errors import InputError, excerpt
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import CONSONANTS, GLIDES, HOLD, PHONEMES, VOWELS, Phonemes, Syllable
from patricia.translation import Text, tr, tr_later

END = "!"

_BRACKETED = re.compile(r"\[[^\[\]]*\]")
_OWN_SOUNDS = re.compile(rf"(?<=\w){_BRACKETED.pattern}")
_DASH = re.compile("[-‐‑–—]")
_SPACED_DASH = re.compile(r"(?<=\S)\s+-\s+(?=\S)")
_LIKELY_MEANT = {
    "c": tr_later("k or s"),
    "q": "k",
    "qu": "k",
    "ç": "s",
    "ss": "s",
    "ch": "x",
    "sh": "x",
    "h": "rr",
    "an": "am",
    "ã": "am",
    "en": "em",
    "in": "im",
    "on": "om",
    "õ": "om",
    "un": "um",
    "é": "ee",
    "ê": "e",
    "ó": "oo",
    "ô": "o",
    "á": "a",
    "â": "@",
    "í": "i",
    "ú": "u",
}


def read_phonetic(lines: Iterable[tuple[int, str]], source: Text) -> Lyric:
    syllables: list[Syllable] = []
    lines = [(number, line) for number, line in lines if not _BRACKETED.fullmatch(line)]  # [Refrão]
    tokens = ((number, token) for number, line in lines for token in tokens_of(line))
    for number, token in tokens:
        place = Place(source, number)
        if token == END:
            break
        if not is_hold(token):
            syllables.append(Syllable(token.rstrip("-"), parse_syllable(token, place), number))
        elif syllables:
            syllables.append(replace(HOLD, line=number))
        else:
            raise InputError("{place}: `_` holds the syllable before it, and there is none. Remove it.", place=place)
    after_end = next((number for number, token in tokens if token != END), None)
    if not after_end:
        return Lyric("", tuple(syllables), source)
    place = Place(source, after_end)
    unsung = doubt("words-after-end", "{place}: this comes after the closing `!`, so it is not sung.", place=place)
    return Lyric("", tuple(syllables), source, (unsung,))


def is_phonetic(lines: Iterable[str]) -> bool:
    """Whether at least as many words could only be phonemes as could only be spelling."""
    balance = 0
    # Only a spelled word has its sounds in brackets, so "e[é]" is no phoneme.
    plain = (_BRACKETED.sub("", _OWN_SOUNDS.sub("word", line)) for line in lines)
    for token in (token for line in plain for token in tokens_of(line)):
        if token == END and balance > 0:
            break
        parts = [part for part in token.lower().split("-") if part]
        known = [part in PHONEMES for part in parts]
        if len(parts) > 1 and (all(known) or any(part in CONSONANTS for part in parts)):
            balance += 1
        elif not (all(known) or is_hold(token) or token == END):
            balance -= 1
    return balance >= 0


def parse_syllables(text: str, place: Place) -> tuple[Phonemes, ...]:
    return tuple(parse_syllable(token, place) for token in tokens_of(text) or [""])


def tokens_of(line: str) -> list[str]:
    return _SPACED_DASH.sub("-", _DASH.sub("-", line)).split()


def is_hold(token: str) -> bool:
    return token.rstrip("-") == "_"


def parse_syllable(token: str, place: Place) -> Phonemes:
    phonemes = tuple(phoneme for phoneme in token.lower().split("-") if phoneme)
    for phoneme in phonemes:
        if phoneme not in PHONEMES:
            meant = _LIKELY_MEANT.get(phoneme)
            fix = (
                tr("Write {meant}.", meant=tr(meant))
                if meant
                else tr("Use {choices}.", choices=" ".join((*sorted(VOWELS), *GLIDES, *CONSONANTS)))
            )
            raise InputError(
                "{place}: unknown phoneme {phoneme} in {token}. {fix}",
                place=place,
                phoneme=excerpt(phoneme),
                token=excerpt(token),
                fix=fix,
            )
    if not set(phonemes) & set(VOWELS):
        raise InputError(
            "{place}: {token} has no vowel to sing. Join it to a neighbouring syllable.",
            place=place,
            token=excerpt(token),
        )
    return phonemes
