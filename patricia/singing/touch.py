"""The player's choices of how the keyboard answers."""

from bisect import bisect_right
from dataclasses import dataclass
from numbers import Real

from patricia.errors import InputError, excerpt
from patricia.pitch import name_to_key

LEAD_SHARE = 0.45
"""The most of a note that its own consonants may take, where they cannot start before it."""
DEFAULT_CONSONANTS = 120
_FREE_CONSONANTS = 200
"""Words that are spelled out come slowly and few at a time, so each consonant has to be understood by itself."""
VELOCITY_STEPS = (0, 56, 112)
"""Where soft, ordinary and hard keys begin."""

_PACES = (1.15, 1.0, 0.85)
_FEWEST_MS, _MOST_MS = 20, 300
_SHORTEST_LOOKAHEAD_MS, _LONGEST_LOOKAHEAD_MS = 50, 2000


@dataclass(frozen=True)
class Touch:
    """How the keyboard answers: its consonants' time, its split and its channels."""

    consonants: float | None = None
    """The most milliseconds from a key to its vowel, if the player has said."""
    split: int | None = None
    """Keys under this one are played on the plain keyboard, and not sung."""
    mpe: bool = False
    sings_drums: bool = False
    """Channel 10 has been given a voice."""
    lookahead: float = 0.0
    """Seconds by which all that is played sounds later."""

    def most_consonants(self, is_free: bool = False) -> float:
        """In milliseconds."""
        return self.consonants or (_FREE_CONSONANTS if is_free else DEFAULT_CONSONANTS)

    def timing(self, velocity: float, room: float, is_free: bool = False) -> tuple[float, float]:
        """The most seconds that a key's consonants may take, and their `Diction.pace`."""
        pace = _PACES[bisect_right(VELOCITY_STEPS, velocity) - 1]
        most = self.most_consonants(is_free)
        return min(room, most / 1000 * min(pace, 1)), pace * max(1, most / DEFAULT_CONSONANTS)


def touch_of(
    consonants: float | None = None,
    split: int | str | None = None,
    mpe: bool = False,
    sings_drums: bool = False,
    lookahead: float | None = None,
) -> Touch:
    """From what a user gave, once it is checked."""
    if consonants is not None and not _is_within(consonants, _FEWEST_MS, _MOST_MS):
        raise InputError(
            "The consonants take from {least} to {most} milliseconds, not {given}.",
            least=_FEWEST_MS,
            most=_MOST_MS,
            given=_as_given(consonants),
        )
    if lookahead and not _is_within(lookahead, _SHORTEST_LOOKAHEAD_MS, _LONGEST_LOOKAHEAD_MS):
        raise InputError(
            "The lookahead is from {least} to {most} milliseconds, not {given}. 200 suits most songs.",
            least=_SHORTEST_LOOKAHEAD_MS,
            most=_LONGEST_LOOKAHEAD_MS,
            given=_as_given(lookahead),
        )
    if lookahead and consonants is not None:
        raise InputError(
            "With a lookahead, consonants take their time before the note. Leave out the consonants' time."
        )
    return Touch(consonants, None if split is None else _split_key(split), mpe, sings_drums, (lookahead or 0) / 1000)


def _is_within(number: object, least: float, most: float) -> bool:
    return isinstance(number, Real) and least <= float(number) <= most


def _as_given(number: object) -> str:
    return f"{number:g}" if isinstance(number, float) else excerpt(number)


def _split_key(given: int | str) -> int:
    text = str(given).strip()
    key = int(text[:9]) if text.isascii() and text.isdigit() else name_to_key(text)
    if key is None or not 0 <= key <= 127:
        raise InputError("The split is a note such as C4, or a key from 0 to 127, not {text}.", text=excerpt(text))
    return key
