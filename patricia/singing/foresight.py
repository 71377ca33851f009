"""When the next syllable's consonant may start, before its key has come.

Two things foretell a key: the release of the one before, and the tune. A key that is held, with no tune, foretells
nothing, since any note may be a long one.
"""

import math
from collections import deque
from typing import NamedTuple

from patricia.lyrics.phonemes import Syllable
from patricia.singing.guide import Due

_LONGEST_GAP = 0.2
"""Seconds from a release to the next key that a consonant can fill. A longer gap is staccato, or a rest."""
_SHORTEST_GAP = 0.015
"""A key that comes sooner is legato, as a sequencer's are."""
_SHORTEST_FULL_NOTE = 0.15
"""Until the player's gaps are known, a shorter note is taken for staccato."""
_GAPS_KEPT, _LEGATO_KEYS = 2, 3
_WIDEST_SPREAD = 0.1
"""A tune that is less sure of the key's time than this does not end a vowel, or break a silence."""
_EARLY_SPREADS, _LATE_SPREADS, _LEAST_PATIENCE = 0.5, 2.0, 0.08
_LEAST_VOWEL_SHARE = 0.4


class Window(NamedTuple):
    """When a consonant starts, and when it is given up if its key has not come."""

    opens: float
    closes: float


class Foresight:
    """Watches how one player's keys follow one another."""

    def __init__(self) -> None:
        self._gaps: deque[float] = deque(maxlen=_GAPS_KEPT)
        self._overlaps = 0
        """How many keys in a row have come with no gap before them."""
        self._syllables: deque[Syllable] = deque(maxlen=2)
        self._struck_at = self._guessed_at = -math.inf
        self._released_at: float | None = None

    def is_watching(self, due: Due | None) -> bool:
        """Whether a window may open before another key moves."""
        if self._released_at is not None and self._released_at > self._guessed_at:
            return True
        return due is not None and self._guessed_at == -math.inf

    def strike(self, now: float, syllable: Syllable) -> None:
        """Take note of a chord's first key."""
        if self._released_at is None or now - self._released_at < _SHORTEST_GAP:
            self._overlaps += bool(self._syllables)
        elif not self._starts_phrase(syllable):
            self._gaps.append(now - self._released_at)
            self._overlaps = 0
        self._syllables.append(syllable)
        self._struck_at, self._released_at, self._guessed_at = now, None, -math.inf

    def release(self, now: float) -> None:
        """Take note that the latest chord has ended."""
        if self._released_at is None:
            self._released_at = now

    def guess(self, now: float) -> None:
        """Take note that a window has been used. Only a later release opens another."""
        self._guessed_at = now

    def give_up(self, since: float, now: float) -> None:
        """Take note that a consonant has waited in vain. A release in that time has had its chance."""
        if self._struck_at < since:
            self._guessed_at = max(self._guessed_at, now)

    def window(self, upcoming: Syllable, due: Due | None, lead: float) -> Window | None:
        """Return the time for a consonant that takes `lead` seconds, or None if it should wait for its key."""
        released_at, is_sure = self._released_at, due and due.spread <= _WIDEST_SPREAD
        if released_at is not None and released_at > self._guessed_at:
            if due and is_sure and abs(due.time - released_at) <= _LONGEST_GAP:
                return Window(released_at, max(_last_chance(due), released_at + _LONGEST_GAP))
            is_far_off = due and due.time - _LATE_SPREADS * due.spread > released_at + _LONGEST_GAP
            if not is_far_off and self._will_go_on(upcoming, released_at - self._struck_at):
                return Window(released_at, released_at + _LONGEST_GAP)
        if not (due and is_sure) or self._guessed_at > -math.inf or self._starts_phrase(upcoming):
            return None
        vowel_until = self._struck_at + _LEAST_VOWEL_SHARE * (due.time - self._struck_at)
        return Window(max(vowel_until, due.time - lead - _EARLY_SPREADS * due.spread), _last_chance(due))

    def _will_go_on(self, upcoming: Syllable, held: float) -> bool:
        """Whether a key is likely soon after the release of one that was held for so many seconds."""
        if self._starts_phrase(upcoming):
            return False
        is_in_a_word = not self._syllables[-1].ends_word
        if not self._gaps:
            return is_in_a_word and held >= _SHORTEST_FULL_NOTE
        is_legato = self._overlaps >= _LEGATO_KEYS  # such a player lets go for a rest
        return max(self._gaps) <= _LONGEST_GAP and (is_in_a_word or not is_legato)

    def _starts_phrase(self, upcoming: Syllable) -> bool:
        """Whether the words allow a pause before this syllable."""
        if not self._syllables:
            return True
        last = self._syllables[-1]
        # Phonemes are often written a syllable a line, with a blank line between phrases.
        is_listed = upcoming.line == last.line + 1 and (
            len(self._syllables) < 2 or self._syllables[0].line != last.line
        )
        return bool(last.punctuation) or not (upcoming.line == last.line or is_listed)


def _last_chance(due: Due) -> float:
    return due.time + _LEAST_PATIENCE + _LATE_SPREADS * due.spread
