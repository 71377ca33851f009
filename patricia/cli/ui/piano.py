"""The computer's keys as the panel shows them: the piano, and the vowels of free singing."""

from collections.abc import Collection

from rich.console import RenderableType
from rich.text import Text

from patricia.cli.ui.letters import PIANO, PianoState
from patricia.pitch import key_to_name
from patricia.singing.mouth import VOWELS, Gesture
from patricia.translation import is_translating, tr

MARKED = "not bold black on yellow"

_WHITE_WIDTH = 4
_WHITE, _BLACK, _SOUNDING = "black on white", "white on grey23", "black on green"
_SPELLINGS = {"e": "ê", "ee": "é", "oo": "ó", "o": "ô"}


def piano_of(piano: PianoState, sounding: Collection[int]) -> RenderableType:
    """Brackets mark a key that sounds as well as colour does, for screens that have none."""
    letters = PIANO.replace(";", "ç") if is_translating() else PIANO  # as on a Brazilian keyboard
    blacks, whites = Text(no_wrap=True), Text(no_wrap=True)
    for key, letter in enumerate(letters, piano.first):
        is_black = "#" in key_to_name(key)
        label, style = (f"[{letter}]", _SOUNDING) if key in sounding else (f" {letter} ", None)
        if is_black:
            blacks.pad_right(len(whites) - _WHITE_WIDTH // 2 - len(blacks))
            blacks.append(label, style or _BLACK)
        else:
            whites.append(label, style or _WHITE).append(" ")
    blacks.pad_right(len(whites) - len(blacks))
    blacks.append("  " + tr("z x octave: a is {first}", first=key_to_name(piano.first)), "dim")
    whites.append("" if piano.has_releases else "  " + tr("space ends the note"), "dim")
    return Text("\n", no_wrap=True, overflow="crop").join([blacks, whites])


def mouth_of(gesture: Gesture) -> list[Text]:
    vowels = Text()
    for digit, vowel in enumerate(VOWELS, 1):
        letter, is_chosen = _SPELLINGS.get(vowel, vowel), vowel == gesture.vowel
        vowels.append(f"{digit}", "dim")
        vowels.append(f"[{letter}]" if is_chosen else f" {letter} ", MARKED if is_chosen else "bold")
        vowels.append("  ")
    vowels.append("n", "dim").append(*("[nasal]", MARKED) if gesture.is_nasal else (" nasal ", ""))
    upcoming = "-".join((*gesture.onset, gesture.sung_vowel, *gesture.coda))
    return [
        vowels,
        Text(tr("Shift and a letter: a consonant   8 9: a final s or r   Or CC 16 to 18"), "dim"),
        Text.assemble((tr("Next") + "  ", "dim"), (upcoming, "bold")),
    ]
