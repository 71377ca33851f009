"""Keys, note names and frequencies. Key 69 is A4 at 440 Hz; key 60 is C4, middle C."""

import math
import re

_STEPS = {"c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11}
_STEPS |= {
    "dó": 0,
    "do": 0,
    "ré": 2,
    "re": 2,
    "mi": 4,
    "fá": 5,
    "fa": 5,
    "sol": 7,
    "lá": 9,
    "la": 9,
    "si": 11,
}
_NAME = re.compile(f"({'|'.join(sorted(_STEPS, key=len, reverse=True))})([#♯]{{0,2}}|[b♭]{{0,2}})(-1|[0-9])?")
_SHARP_NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")


def key_to_hertz(key: float) -> float:
    return float(440 * 2 ** ((key - 69) / 12))


def hertz_to_key(hertz: float) -> float:
    return 69 + 12 * math.log2(hertz / 440)


def key_to_name(key: int) -> str:
    return f"{_SHARP_NAMES[key % 12]}{key // 12 - 1}"


def spelling_of(name: str) -> int:
    """Return a note name's place on the line of fifths, where C is 0, F is -1 and F sharp is 6."""
    letter = name.rstrip("-0123456789")
    natural = letter[0] + letter[1:].rstrip("#♯b♭")
    key, natural_key = name_to_key(letter) or 0, name_to_key(natural) or 0
    return (7 * natural_key + 1) % 12 - 1 + 7 * (key - natural_key)


def fifths_for(semitones: int, key: int = 0) -> int:
    """Return how far a transposition moves names on the line of fifths, so that `key` gets the fewest accidentals."""
    return (key + 7 * semitones + 5) % 12 - 5 - key


def name_to_key(name: str, default_octave: int = 4) -> int | None:
    """The key of a name such as `C#4`, `Bb3` or `sol4`, or None if it is no note name."""
    match = _NAME.fullmatch(name.lower())
    if not match:
        return None
    step, signs, octave = match.groups()
    shift = len(signs) if signs[:1] in "#♯" else -len(signs)
    return 12 * (int(octave or default_octave) + 1) + _STEPS[step] + shift
