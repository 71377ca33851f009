"""The habits of the programs that write MusicXML, where they depart from the standard or fill in what no one typed."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

_NAMELESS_TAG = re.compile(r'<(?: [a-z-]+="[^"<>]*")* ?/>')
_STOCK_PART_NAME = re.compile(r"P[0-9]+")
_CHORD_FONT = re.compile(r"\bchords?\b|jazzcord", re.IGNORECASE)


@dataclass(frozen=True)
class Exporter:
    """What must be known of the program that wrote a file."""

    repeats_clef_octave: bool = False
    """It writes an octave clef as a transposition too, although the pitches are already as they sound."""


def exporter_of(root: Element) -> Exporter:
    names = [(each.text or "").lower() for each in root.iterfind("identification/encoding/software")]
    return Exporter(repeats_clef_octave=any(name.startswith("sibelius") for name in names))


def without_nameless_tags(xml: str) -> str:
    """MuseScore 3 writes a tag with no name for a bracket beside a chord, which is not XML."""
    return _NAMELESS_TAG.sub("", xml)


def is_stock_part_name(name: str) -> bool:
    """MuseScore names a part by its id, where the file that it was made from gave it no name."""
    return bool(_STOCK_PART_NAME.fullmatch(name))


def is_chord_symbol(words: Element) -> bool:
    """Older versions of Sibelius write a chord symbol as plain words, in a font for chords."""
    return bool(_CHORD_FONT.search(words.get("font-family", "")))
