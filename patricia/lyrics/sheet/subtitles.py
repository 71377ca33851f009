"""The words of a subtitle file: SubRip (.srt) or WebVTT (.vtt)."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from patricia.lyrics.sheet.items import PAGE, TIMES, NonLyric, TextLine

_TIME = r"(?:[0-9]{1,4}:)?[0-9]{1,2}:[0-9]{2}[.,][0-9]{1,3}"
_TIMING = re.compile(rf"({_TIME}) *--> *({_TIME})(?:\s.*)?")
_SIGNATURE = re.compile(r"WEBVTT(?:\s.*)?")
_OTHER_BLOCK = re.compile(r"NOTE(?:\s.*)?|STYLE|REGION")
_TAG = re.compile(rf"<rt>[^<>]*</rt>|</?(?:[biucv]|font|lang|ruby)\b[^<>]*>|<{_TIME}>|\{{\\[^{{}}]*\}}")
_SOUND = re.compile(r"\[[^\[\]]*\]|[\W_]*")
"""A caption such as "[Música]", which tells of sounds that are not words."""
_FLASH_SECONDS, _SECONDS_BETWEEN_STANZAS = 0.1, 2.0


@dataclass
class _Caption:
    """The lines that are on the screen together."""

    start: float
    end: float
    lines: list[TextLine] = field(default_factory=list)

    @property
    def is_a_flash(self) -> bool:
        """Whether it is gone too soon to be read, as between two steps of a rolling caption."""
        return self.end - self.start < _FLASH_SECONDS


def without_subtitling(lines: Sequence[TextLine], left_out: list[NonLyric]) -> Iterator[TextLine]:
    """Each line of a subtitle file's words once, with a blank line at each long pause. Other sheets pass unchanged."""
    first = next((i for i, (_, text) in enumerate(lines) if _SIGNATURE.fullmatch(text) or _opens(lines, i)), len(lines))
    yield from lines[:first]
    captions = _captions_in(lines[first:], left_out)
    carried = [_carried_over(before, caption) for before, caption in pairwise(captions)]
    # Rolling captions keep a line on the screen under the next. In any others, a line that comes again is sung again.
    has_flashes = any(count and caption.is_a_flash for count, caption in zip(carried, captions[1:], strict=True))
    are_rolling = has_flashes or 2 * sum(map(bool, carried)) > len(carried)
    last_end = captions[0].start if captions else 0.0
    for caption, count in zip(captions, [0, *carried], strict=False):
        old = count if are_rolling else 0
        left_out += [NonLyric(number, text, TIMES) for number, text in caption.lines[:old]]
        if not all(_SOUND.fullmatch(text) for _, text in caption.lines[old:]):
            if caption.start - last_end >= _SECONDS_BETWEEN_STANZAS:
                yield caption.lines[0][0] - 1, ""
            last_end = caption.end
        yield from caption.lines[old:]


def _opens(lines: Sequence[TextLine], i: int) -> bool:
    """Whether this line is a caption's times, or the number or name above them."""
    text = lines[i][1]
    is_above_times = i + 1 < len(lines) and _TIMING.fullmatch(lines[i + 1][1])
    stands_alone = bool(text) and i > 0 and not lines[i - 1][1]
    return bool(_TIMING.fullmatch(text) or (is_above_times and (text.isdecimal() or stands_alone)))


def _captions_in(lines: Sequence[TextLine], left_out: list[NonLyric]) -> list[_Caption]:
    captions: list[_Caption] = []
    is_in_other_block = False
    for i, (number, text) in enumerate(lines):
        timing = _TIMING.fullmatch(text)
        if timing:
            captions.append(_Caption(_seconds(timing[1]), _seconds(timing[2])))
        if not text or timing:
            is_in_other_block = False
        elif i and not lines[i - 1][1] and _OTHER_BLOCK.fullmatch(text):
            is_in_other_block = True
        words = " ".join(_TAG.sub("", text).split())
        if _opens(lines, i):
            left_out.append(NonLyric(number, text, TIMES))
        elif words and captions and not is_in_other_block:
            captions[-1].lines.append((number, words))
        elif text:
            left_out.append(NonLyric(number, text, PAGE))
    return captions


def _carried_over(before: _Caption, caption: _Caption) -> int:
    """How many of a caption's first lines were the last of the one before. Only a flash may bring no new line."""
    old, new = ([text for _, text in lines] for lines in (before.lines[-4:], caption.lines))
    most = min(len(old), len(new) - (not caption.is_a_flash))
    return next((count for count in range(most, 0, -1) if old[-count:] == new[:count]), 0)


def _seconds(time: str) -> float:
    parts = reversed(time.replace(",", ".").split(":"))
    return sum(float(part) * unit for part, unit in zip(parts, (1, 60, 3600), strict=False))
