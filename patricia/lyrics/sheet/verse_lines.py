"""A line of words, parted from the marks that are set into it: repeats, calls, remarks and slashes."""

import re
from collections.abc import Iterator

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import excerpt
from patricia.lyrics.labels import ROLE
from patricia.lyrics.sheet.directions import REPEAT, TIMES, label_in, times_in
from patricia.lyrics.sheet.items import REMARK, Item, NonLyric, RepeatMark, RepeatStart, Words
from patricia.lyrics.sheet.non_lyrics import is_a_direction
from patricia.translation import Text

SINGERS = re.compile(rf"[(\[]?(?:{ROLE}|solo|[0-9][aª] voz|voz [0-9])[)\]]?:?", re.IGNORECASE)
_REPEATED_BRACKETS = re.compile(
    rf"(?<!\S)[(\[]([^()\[\]]{{1,200}})[)\]]\s*([(\[]{TIMES}[)\]]|{TIMES}\s*$)", re.IGNORECASE
)
_OTHER_REPEAT = re.compile(
    r".(?=repet[ei]|volt[ae]r? |d\. ?[cs]\.).*(?:estrofe|verso|parte|refr|linha|[0-9.])", re.IGNORECASE
)
_BEFORE_A_NOUN = re.compile(
    r"(?<![\w-])(?:o|um|d[eo]|[an]o|pro|sem|e|é|tem|mais|bis|pe[dç]\w{1,5}|quer\w{0,4}|grit\w{1,4}) $", re.IGNORECASE
)
"""After one of these, "bis" is a word of the song: "o povo pede bis"."""
_MARK = re.compile(
    rf"(?P<start>\|\|?:|/:|(?<!\S)//(?=\s*\w))|(?P<end>:\|\|?|:/|(?<=[^\s/])//)(?:\s*[(\[]?(?P<count>{TIMES})[)\]]?)?"
    rf"|(?P<repeat>[(\[{{]\s*{REPEAT}\s*[)\]}}]"
    r"|(?<![^\s)\]}|])(?:[0-9]{1,2}[x×]|[x×][0-9]{1,2}|bis)\.?\s*$)"
    r"|(?P<brackets>\([^()]{1,60}\)|\[[^\[\]]*\])"
    r"|(?P<response>(?<=[.!?;] )(?-i:R\.|℟\.?)$)|(?P<slash>(?<=\s)/|/(?=\s)(?<!\b[pcs]/))",
    re.IGNORECASE,
)


def items_in(text: str, line: int, source: Text, doubts: list[Doubt]) -> Iterator[Item]:
    """Lines of verse, and the marks among them."""
    text = _REPEATED_BRACKETS.sub(
        lambda both: both[0] if label_in(both[1], line) else f"/: {both[1]} :/ {both[2]}", text
    )
    sung, start = "", 0
    for mark in _MARK.finditer(text):
        sung, start = sung + text[start : mark.start()], mark.end()
        item = _item_of(mark, line, source, doubts)
        if isinstance(item, str):
            sung += item
        elif isinstance(item, NonLyric):
            yield item
        else:
            yield from _line_of_verse(line, sung)
            yield from [item] if item else []
            sung = ""
    yield from _line_of_verse(line, sung + text[start:])


def _item_of(mark: re.Match[str], line: int, source: Text, doubts: list[Doubt]) -> Item | str | None:
    """What a mark is: an item, text that is sung after all, or only the end of a line of verse."""
    text, place = mark[0].strip(), Place(source, line)
    if mark["start"]:
        return RepeatStart(line)
    before = mark.string[max(0, mark.start() - 12) : mark.start()]
    if text.lower().startswith("bis") and _BEFORE_A_NOUN.search(before):
        return mark[0]
    if mark["end"] or mark["repeat"]:
        return RepeatMark(line, text, times_in(text))
    if mark["slash"]:
        return None
    is_square = text[0] == "["
    label = label_in(text, line)
    if is_square and before[-1:].isalnum() and (text.islower() or not label):  # a word's own sounds: "coro[côro]"
        return text
    if label and (label.section != "ending" or is_square):
        return label
    if is_a_direction(text) or SINGERS.fullmatch(text):
        return NonLyric(line, text, REMARK)
    if _OTHER_REPEAT.match(text):
        doubts.append(
            doubt(
                "unfollowed-mark",
                "{place}: {text} is not followed. Write the words out again.",
                place=place,
                text=excerpt(text),
            )
        )
    elif not is_square:
        return text
    elif mark.start() or (len(text.split()) > 3 and " - " not in text):
        doubts.append(
            doubt(
                "remark",
                "{place}: {text} is taken for a remark. Remove the brackets to sing it.",
                place=place,
                text=excerpt(text),
            )
        )
    return NonLyric(line, text, REMARK)


def _line_of_verse(line: int, text: str) -> Iterator[Words]:
    if re.search(r"[^\s.,;:!?|()/*–—-]", text):
        yield Words(line, text.strip())
