"""From the syllables of a lyric to what each note says."""

from collections.abc import Sequence
from dataclasses import replace

from patricia.lyrics.accent import linked
from patricia.lyrics.phonemes import VOCABLE, Syllable, carried_on, opened
from patricia.voice.base import Diction


def spread_melismas(syllables: Sequence[Syllable]) -> list[Syllable]:
    """Give each held note its vowel, and close the syllable on the last of them alone."""
    spread: list[Syllable] = []
    for syllable in syllables:
        if not syllable.is_hold:
            spread.append(syllable)
        elif spread:
            spread[-1], carried = opened(spread[-1]), carried_on(spread[-1])
            spread.append(replace(syllable, phonemes=carried.phonemes))
        else:
            spread.append(carried_on(VOCABLE))
    return spread


def diction_of(syllable: Syllable, joined_from: Syllable | None) -> Diction:
    before = (joined_from.vowel, *linked(joined_from.coda, syllable.phonemes[0])) if joined_from else ()
    return Diction(before, syllable.onset, syllable.vowel, syllable.coda, restarts=bool(syllable.text))
