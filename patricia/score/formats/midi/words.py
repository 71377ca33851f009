"""The words in a MIDI file: finding them, and where each word ends."""

import re
from collections.abc import Callable, Sequence

from patricia.io.files import decode, tidy
from patricia.lyrics.labels import without_labels
from patricia.lyrics.languages.segmenting import word_starts
from patricia.midi import smf
from patricia.score.words import WrittenSyllable

Timed = list[tuple[float, WrittenSyllable]]

_FEWEST_KARAOKE_TEXTS = 4
_TAG = re.compile(r"\{[@#][^{}]*\}?")
"""The standard's way to give the character set, the title and the writers (RP-026), as in {@LATIN}."""
_TYPED_LINE_END = re.compile(r"(?:\\[rn])+$")


def lyric_tracks(tracks: Sequence[Sequence[smf.TrackEvent]], seconds: Callable[[int], float]) -> dict[int, Timed]:
    """The words of each track that has some. Text events count only in a file with no lyric events."""
    kind = smf.LYRIC if any(e.kind == smf.LYRIC and e.data.strip() for track in tracks for e in track) else smf.TEXT
    found = {}
    for number, track in enumerate(tracks):
        events = [e for e in track if e.kind == kind and e.data and not e.data.startswith((b"@", b"%"))]
        # Decoded together, since one syllable is too little to tell the encoding from.
        texts = decode(b"\x01".join(re.sub(b"[\0\x01]", b"", event.data) for event in events)).split("\x01")
        is_karaoke = len({e.tick for e in events}) >= _FEWEST_KARAOKE_TEXTS and _are_syllables(texts)
        if events and (kind == smf.LYRIC or is_karaoke):
            timed = [(seconds(event.tick), _sung_text(text)) for event, text in zip(events, texts, strict=True)]
            if words := _with_word_ends(timed):
                found[number] = words
    return found


def karaoke_title(tracks: Sequence[Sequence[smf.TrackEvent]]) -> str:
    titles = (e.data[2:] for track in tracks for e in track if e.kind == smf.TEXT and e.data.startswith(b"@T"))
    return decode(next(titles, b"")).strip()


def _sung_text(text: str) -> str:
    text = re.sub("\u00ad(?=\\s*$)", "-", _TYPED_LINE_END.sub("\n", _TAG.sub("", text)))
    new_line, rest = re.findall(r"(?s)^([/\\]?)(.*)", tidy(text))[0]
    return f"{new_line}{without_labels(rest)}"


def _are_syllables(texts: Sequence[str]) -> bool:
    return sum(len(text) <= 12 for text in texts) > 0.8 * len(texts)


def _with_word_ends(timed: Sequence[tuple[float, str]]) -> Timed:
    """The texts, each knowing whether it goes on a word.

    Programs mark a word's end with a space, or its inside with a hyphen, or not at all.
    """
    items: list[tuple[float, str, bool, bool]] = []
    gap = ""
    for time, raw in timed:
        raw = re.sub(r"^[/\\]", "\n", raw)  # a karaoke file's new line
        text = raw.strip()
        gap += raw[: raw.index(text)] if text else raw
        if text:
            items.append((time, text, bool(gap), "\n" in gap))
            gap = raw[raw.index(text) + len(text) :]
    texts = [text for _, text, _, _ in items]
    if any(text.endswith("-") and len(text) > 1 for text in texts):
        starts = {i for i in range(len(texts)) if not texts[i - 1].endswith("-")}
    elif 0.1 * len(items) < sum(spaced and not new_line for _, _, spaced, new_line in items):
        starts = {i for i, (_, _, spaced, _) in enumerate(items) if spaced}
    else:
        starts = _guessed_starts(texts)
    return [
        (time, WrittenSyllable(text, continues=i > 0 and i not in starts and not new_line, starts_line=new_line))
        for i, (time, text, _, new_line) in enumerate(items)
    ]


def _guessed_starts(texts: Sequence[str]) -> set[int]:
    scraps = [(i, j, scrap) for i, text in enumerate(texts) for j, scrap in enumerate(re.split(r"[\s‿~_]+", text))]
    # A comma stands for the word's end that a join shows.
    marked = [scrap + "," * (k + 1 < len(scraps) and scraps[k + 1][1] > 0) for k, (_, _, scrap) in enumerate(scraps)]
    return {scraps[k][0] for k in word_starts(marked) if scraps[k][1] == 0}
