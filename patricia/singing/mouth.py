"""Free singing: the syllable that a player's other hand makes of a vowel, a nasal switch and consonants."""

import math
from dataclasses import dataclass, replace

from patricia.lyrics.accent import Accent, accented
from patricia.lyrics.phonemes import GLIDES, Phonemes, Syllable
from patricia.midi.controllers import CONSONANT, NASAL, VOWEL

VOWELS = ("i", "e", "ee", "a", "oo", "o", "u")
"""From the front of the mouth to its back. They share the controller's range evenly."""
ONSETS = (*"pbtdkgfvszxjmn", "nh", "l", "lh", "r", "rr", "w", "y")
ENDINGS = ("-s2", "-r2", "-y", "-w")
CONSONANTS = (*ONSETS, *ENDINGS)
"""Each has five values of the controller, from 5 up. Under that is none."""

_VALUES_A_CONSONANT = 5
_CLEARING = 1
"""The controller's value that takes back the consonants which are yet to be sung."""
_NASAL = {"i": "im", "e": "em", "ee": "em", "a": "am", "oo": "om", "o": "om", "u": "um"}
_CLUSTERS = {(first, second) for first in "pbtdkgfv" for second in "rl"}
_CLUSTERS |= {(first, glide) for first in ONSETS for glide in GLIDES if first not in GLIDES}
_CLUSTERS |= {("t", "x"), ("d", "j"), ("y", "s2"), ("w", "s2")}
_STICKING = 0.6
"""A vowel keeps the hand up to this far from its middle, in widths, so that a jittery knob does not flutter."""
_VOWEL_WAIT, _CONSONANT_WAIT = 0.012, 0.04
"""Seconds before a held note answers, in which the rest of the same gesture may come."""
_BARELY_BEGUN, _SAME_SYLLABLE = 0.06, 0.25
"""A key this soon after a held note's consonant says it in full; one this soon does not say it again."""


def vowel_value(vowel: str) -> int:
    return round((VOWELS.index(vowel) + 0.5) * 128 / len(VOWELS))


def consonant_value(consonant: str | None) -> int:
    """With None, the value that clears them."""
    return _CLEARING if consonant is None else _VALUES_A_CONSONANT * (CONSONANTS.index(consonant) + 1)


@dataclass(frozen=True)
class Gesture:
    """What the hand has chosen, and is yet to be sung."""

    vowel: str = "a"
    is_nasal: bool = False
    onset: Phonemes = ()
    coda: Phonemes = ()

    def with_consonant(self, consonant: str | None) -> "Gesture":
        """It joins the one before if Portuguese has the pair, and otherwise takes its place."""
        if consonant is None:
            return self
        phoneme, is_ending = consonant.lstrip("-"), consonant in ENDINGS
        before = self.coda if is_ending else self.onset
        phonemes = (*before, phoneme) if (*before, phoneme) in _CLUSTERS else (phoneme,)
        return replace(self, coda=phonemes) if is_ending else replace(self, onset=phonemes)

    @property
    def sung_vowel(self) -> str:
        return _NASAL[self.vowel] if self.is_nasal else self.vowel


class Mouth:
    """Takes the three controllers of free singing, and gives the syllable for each key and each change of a held note.

    A consonant is down while its controller stays on it. One that is tapped is said once; one that stays down
    is said on every key.
    """

    def __init__(self, accent: Accent) -> None:
        self.changes_at = math.inf
        """When the notes that are held should answer."""
        self._accent = accent
        self._tapped = Gesture()
        self._down: str | None = None
        self._is_unsaid = self._was_turned = self._drops_ending = False
        self._said: Phonemes = ()
        self._said_at = -math.inf

    @property
    def gesture(self) -> Gesture:
        return self._tapped.with_consonant(self._down)

    @property
    def upcoming(self) -> Syllable:
        return self._syllable(self.gesture)

    @property
    def has_ending_alone(self) -> bool:
        """Whether an ending has been asked for, and is not the next syllable's."""
        return bool(self._unsaid.coda and not self._unsaid.onset)

    def take(self, now: float, controller: int, value: int) -> None:
        before, down = self._tapped, self._down
        if controller == VOWEL:
            place = (value + 0.5) * len(VOWELS) / 128
            if abs(place - VOWELS.index(before.vowel) - 0.5) > _STICKING:
                self._tapped = replace(before, vowel=VOWELS[int(place)])
        elif controller == NASAL:
            self._tapped = replace(before, is_nasal=value >= 64)
        elif controller == CONSONANT and value == _CLEARING:
            self._move_to(None)
            self._clear()
            self._drops_ending, self.changes_at = True, now + _VOWEL_WAIT
        elif controller == CONSONANT:
            self._move_to((None, *CONSONANTS)[min(value // _VALUES_A_CONSONANT, len(CONSONANTS))])
        if self._down and self._down != down:
            self.changes_at = now + _CONSONANT_WAIT
        elif self._tapped != before and self.changes_at == math.inf:
            self.changes_at = now + _VOWEL_WAIT

    def for_key(self, now: float) -> Syllable:
        gesture, since = self._unsaid, now - self._said_at
        if not gesture.onset and since < _BARELY_BEGUN:
            gesture = replace(gesture, onset=self._said)
        elif since >= _SAME_SYLLABLE or self._down in ENDINGS:
            gesture = self.gesture
        self._said_at = -math.inf
        self._clear()
        return self._syllable(gesture)

    def for_held(self, now: float, sounding: Syllable) -> Syllable | None:
        """What a held note becomes. None if it stays as it is."""
        gesture, ending = self._unsaid, () if self._drops_ending else sounding.coda
        self._clear()
        if gesture.onset:
            self._said, self._said_at = gesture.onset, now
            return self._syllable(gesture)
        syllable = self._syllable(replace(gesture, coda=gesture.coda or ending))
        return None if (syllable.vowel, syllable.coda) == (sounding.vowel, sounding.coda) else syllable

    @property
    def _unsaid(self) -> Gesture:
        return self.gesture if self._is_unsaid else self._tapped

    def _move_to(self, consonant: str | None) -> None:
        if consonant == self._down:
            return
        if consonant is None and not self._was_turned:  # a knob on its way down passes them all, and taps none
            self._tapped = self._unsaid
        self._was_turned = bool(consonant and self._down)
        self._down, self._is_unsaid = consonant, consonant is not None

    def _clear(self) -> None:
        self._tapped, self._is_unsaid, self.changes_at = replace(self._tapped, onset=(), coda=()), False, math.inf
        self._drops_ending = False

    def _syllable(self, gesture: Gesture) -> Syllable:
        phonemes = accented(Syllable("", (*gesture.onset, gesture.sung_vowel, *gesture.coda)), self._accent).phonemes
        return Syllable("-".join(phonemes), phonemes)
