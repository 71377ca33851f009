"""The habits of the programs that write MIDI files: what their names and their marks among the words mean."""

import re
from collections.abc import Sequence

from patricia.io.files import decode, tidy
from patricia.lyrics.labels import without_labels
from patricia.lyrics.languages.letters import vowel_runs
from patricia.midi import smf

NEXT_SYLLABLE = "+"
"""Synthesizer V and OpenUtau write a word whole on its first note, and this on the note of each later syllable."""

_NOT_SUNG = (b"@", b"%")
"""What a karaoke file's headings start with, and Tune 1000's chords."""
_KARAOKE_TITLE = b"@T"
_LILYPOND_TITLE = "control track"
_LILYPOND_CONTEXT = re.compile(r"uniqueContext[0-9]+|\\new")
"""LilyPond names a track "staff:voice", and has these for a staff or a voice that was given no name."""
_MARKS = (
    (re.compile(r"\{[@#][^{}]*\}?"), ""),  # RP-026 gives the character set, the title and the writers so: {@LATIN}
    (re.compile(r"(?:\\[rn])+$"), "\n"),  # and a line's end, which some type out
    (re.compile("\u00ad(?=\\s*$)"), "-"),  # a soft hyphen
    (re.compile(r"^[/\\]+"), "\n"),  # karaoke's new line and new page
    (re.compile(r"^<(?!.*>)|[/<]+\s*$"), "\n"),  # Yamaha XF's new page and end of line
    (re.compile(r"\^|^\s?>+|(?<![0-9])%$"), " "),  # its space, its indent, and where a narrow screen may break a line
)
_HOLD = re.compile(r"\+[~*]|[-_~ー–—]+(?=[\W_]*$)")
"""Synthesizers hold the vowel with - or +~, notation programs with _, and UltraStar with ~."""
_ULTRASTAR_HOLD = "~"


def track_name(track: Sequence[smf.TrackEvent]) -> str:
    """The name that a person gave it, if any."""
    name = _LILYPOND_CONTEXT.sub("", _written_name(track)).strip(":")
    return "" if name == _LILYPOND_TITLE else name


def has_made_up_name(track: Sequence[smf.TrackEvent]) -> bool:
    return bool(_written_name(track)) and not track_name(track)


def karaoke_title(tracks: Sequence[Sequence[smf.TrackEvent]]) -> str:
    titles = (e.data for track in tracks for e in track if e.kind == smf.TEXT and e.data.startswith(_KARAOKE_TITLE))
    return decode(next(titles, b"").removeprefix(_KARAOKE_TITLE)).strip()


def may_be_sung(event: smf.TrackEvent) -> bool:
    return bool(event.data) and not event.data.startswith(_NOT_SUNG)


def plain_text(text: str) -> str:
    """An event's text, with spaces and line ends in place of any program's marks for them."""
    for mark, meaning in _MARKS:
        text = mark.sub(meaning, text)
    text = tidy(text)
    words = text.lstrip("\n")
    return text[: len(text) - len(words)] + without_labels(words)


def held_ending(text: str) -> str | None:
    """For a text that only holds the syllable before, what it adds to that, as "~r" does. None for any other."""
    if mark := _HOLD.match(text):
        return text[mark.end() :]
    is_ending = text.startswith(_ULTRASTAR_HOLD) and not vowel_runs(text)
    return text.lstrip(_ULTRASTAR_HOLD) if is_ending else None


def _written_name(track: Sequence[smf.TrackEvent]) -> str:
    names = (decode(event.data.replace(b"\0", b"")) for event in track if event.kind == smf.TRACK_NAME)
    return " ".join(next(names, "").split())
