"""The words in a MIDI file: finding them, and where each word ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from patricia.io.files import decode
from patricia.lyrics.languages.segmenting import word_starts
from patricia.midi import smf
from patricia.score.formats.midi.exporters import NEXT_SYLLABLE, held_ending, may_be_sung, plain_text
from patricia.score.formats.midi.timeline import Timeline, Track
from patricia.score.words import WrittenSyllable

Timed = list[tuple[float, WrittenSyllable]]

_FEWEST_KARAOKE_TEXTS = 4
_CONVENTION_SHARE = 0.1
"""A mark for a word's end, or for its inside, is a file's habit if more than this share of its syllables have it."""
_BRACKETS = re.compile(r"\[[^\[\]]*\]")


class TrackWords(NamedTuple):
    """One track's syllables, each with its second."""

    timed: Timed
    are_ends_guessed: bool


@dataclass
class _Text:
    """An event's text, and the white space before it."""

    time: float
    text: str
    gap: str
    is_held: bool = False


def lyric_tracks(timeline: Timeline) -> dict[int, TrackWords]:
    """The words of each track that has some, from lyric events, or from karaoke text where that has far more."""
    lyrics, karaoke = ([_texts(track, kind) for track in timeline.tracks] for kind in (smf.LYRIC, smf.TEXT))
    karaoke = [texts if _are_syllables(texts) else [] for texts in karaoke]
    in_chunk = [_texts(timeline.karaoke, smf.LYRIC)]
    tracks = lyrics
    for others in (in_chunk, karaoke):
        if _moments(others) > 2 * _moments(tracks):
            tracks = others
    spaced = (_spaced([(timeline.seconds(tick), text) for tick, text in texts]) for texts in tracks)
    return {number: _with_word_ends(texts) for number, texts in enumerate(spaced) if texts}


def without_brackets(text: str) -> str:
    """The spelling alone, where a pronunciation follows it."""
    return _BRACKETS.sub("", text)


def _texts(track: Track, kind: int) -> list[tuple[int, str]]:
    # Some programs write each event twice, as for two channels or for each note of a chord.
    events = list(dict.fromkeys(event for event in track if event.kind == kind and may_be_sung(event)))
    if not events:
        return []
    # Decoded together, since one syllable is too little to tell the encoding from.
    texts = decode(b"\x01".join(re.sub(b"[\0\x01]", b"", event.data) for event in events)).split("\x01")
    return [(event.tick, plain_text(text)) for event, text in zip(events, texts, strict=True)]


def _moments(tracks: Sequence[Sequence[tuple[int, str]]]) -> int:
    return len({tick for texts in tracks for tick, text in texts if text.strip()})


def _are_syllables(texts: Sequence[tuple[int, str]]) -> bool:
    return _moments([texts]) >= _FEWEST_KARAOKE_TEXTS and sum(len(text) <= 12 for _, text in texts) > 0.8 * len(texts)


def _spaced(timed: Sequence[tuple[float, str]]) -> list[_Text]:
    """The texts that are sung. One that only holds a syllable becomes part of that."""
    texts: list[_Text] = []
    last: _Text | None = None
    gap = ""
    for time, raw in timed:
        text = raw.strip()
        before, _, after = raw.partition(text) if text else (raw, "", "")
        gap += before
        ending = held_ending(text)
        if ending is not None and last:
            last.text, last.is_held = last.text + ending, True
        elif ending is None and text:
            texts.append(_Text(time, text, gap))
            last, gap = last if text == NEXT_SYLLABLE else texts[-1], ""
        gap += after
    return texts


def _with_word_ends(texts: Sequence[_Text]) -> TrackWords:
    """The texts, each knowing whether it goes on a word.

    Programs mark a word's end with a space, or its inside with a hyphen, or not at all. Most of a track says which,
    since a hyphen may also be a word's own, as in "dar-te".
    """
    later = range(1, len(texts))
    hyphenated = {i for i in later if texts[i - 1].text.endswith("-") or texts[i].text.startswith("-")}
    spaced = {i for i in later if texts[i].gap}
    spaces = sum("\n" not in texts[i].gap for i in spaced)
    least, is_guessed = _CONVENTION_SHARE * len(texts), False
    if spaces > least and spaces >= len(hyphenated):
        starts = spaced
    elif len(hyphenated) > least or any(each.text == NEXT_SYLLABLE for each in texts):
        starts = set(later)
    else:
        starts = _guessed_starts([without_brackets(each.text).rstrip("-") for each in texts]) | spaced
        is_guessed = not starts.issuperset(later)
    timed = []
    for i, each in enumerate(texts):
        starts_line = "\n" in each.gap
        continues = i > 0 and (i in hyphenated or i not in starts) and not starts_line
        timed.append((each.time, WrittenSyllable(each.text, continues, False, starts_line, each.is_held)))
    return TrackWords(timed, is_guessed)


def _guessed_starts(texts: Sequence[str]) -> set[int]:
    scraps = [(i, j, scrap) for i, text in enumerate(texts) for j, scrap in enumerate(re.split(r"[\s‿~_]+", text))]
    # A comma stands for the word's end that a join shows.
    marked = [scrap + "," * (k + 1 < len(scraps) and scraps[k + 1][1] > 0) for k, (_, _, scrap) in enumerate(scraps)]
    return {scraps[k][0] for k in word_starts(marked) if scraps[k][1] == 0}
