"""The text that a `<note>` carries."""

import re
from xml.etree.ElementTree import Element

from patricia.io.files import tidy
from patricia.lyrics.labels import without_labels
from patricia.score.words import WrittenSyllable

MOST_LINES = 50

_SOFT_HYPHEN = "\u00ad"
ELISION_GLYPHS = re.compile("[\ue550-\ue552]")  # how MuseScore writes an elision, in its music font


def lines_under(note: Element) -> dict[int, WrittenSyllable]:
    """The note's syllable on each line of words, by the line's number."""
    lines: dict[int, WrittenSyllable] = {}
    for lyric in note.iterfind("lyric"):
        if written := _written(lyric):
            number = re.search(r"([0-9]{1,2})\D*$", lyric.get("number", ""))  # Sibelius writes "part1verse2"
            line = min(max(1, int(number[1])), MOST_LINES) if number else 1
            while line in lines:
                line += 1
            lines[line] = written
    return lines


def _written(lyric: Element) -> WrittenSyllable | None:
    raw = "".join(
        "‿" if each.tag == "elision" else each.text or "" for each in lyric if each.tag in ("text", "elision")
    )
    text = without_labels(ELISION_GLYPHS.sub("‿", tidy(raw)))
    if not text.strip(" \n_-–—"):  # a hyphen or a line typed on a note of its own only draws the melisma
        return None
    kinds = [(child.text or "").strip() for child in lyric.iterfind("syllabic")] or ["single"]
    return WrittenSyllable(
        text,
        continues=kinds[0] in ("middle", "end"),
        is_continued=kinds[-1] in ("begin", "middle") or raw.rstrip().endswith(_SOFT_HYPHEN),
        is_extended=lyric.find("extend") is not None,
    )
