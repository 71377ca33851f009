"""The practice page: one file, with the song's words and times inside it as data."""

import html
import json
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path

from patricia.score.part import Part, chords_of
from patricia.score.song import Song, bar_at
from patricia.score.underlay.laying import lyric_of_part

_TEMPLATE = Path(__file__).with_name("page.html")


def page_for(song: Song, sections: Sequence[Part], files: Sequence[Mapping[str, str]], delay: float) -> str:
    data = [
        {"name": part.name, "files": names, "lines": _lines(song, part, delay)}
        for part, names in zip(sections, files, strict=True)
    ]
    before, after = _TEMPLATE.read_text("utf-8").split("{{sections}}")
    # With no "<" left in it, nothing in the data can end its script element.
    return before.replace("{{title}}", html.escape(song.title)) + json.dumps(data).replace("<", "\\u003c") + after


def _lines(song: Song, part: Part, delay: float) -> list[dict[str, object]]:
    starts = set(lyric_of_part(song, part).line_starts)
    syllables: list[dict[str, object]] = []
    line = -1
    for index, (note, *_) in enumerate(chords_of(part.notes)):
        line += index in starts
        if note.text or not syllables:
            text = (note.text or "lá") + note.syllable.punctuation + " " * note.syllable.ends_word
            bar = bar_at(song, note.start)
            start = round(note.start + delay, 3)
            syllables.append({"line": line, "bar": bar.number if bar else "", "text": text, "start": start})
        syllables[-1]["end"] = round(note.end + delay, 3)
    groups = (list(group) for _, group in groupby(syllables, lambda syllable: syllable["line"]))
    return [
        {"bar": group[0]["bar"], "syllables": [[each["start"], each["end"], each["text"]] for each in group]}
        for group in groups
    ]
