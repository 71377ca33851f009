"""Removing the markup that words come in: that of a messenger, an LRC or subtitle file, or a web page."""

import html
import re
from collections.abc import Iterator, Sequence

from patricia.lyrics.sheet.form import check_length
from patricia.lyrics.sheet.items import PAGE, SENDER, TIMES, NonLyric, TextLine
from patricia.lyrics.sheet.subtitles import without_subtitling
from patricia.translation import Text

_DATE, _CLOCK = (
    r"[0-9]{1,4}[/.-][0-9]{1,2}(?:[/.-][0-9]{2,4})?",
    r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?: ?[AaPp]\.? ?[Mm]\.?)?",
)
_STAMP = rf"(?:{_DATE},? (?:às )?{_CLOCK}|{_CLOCK},? {_DATE})"
_SENDER = re.compile(
    rf"(?:\[{_STAMP}\]|{_STAMP} -)(?: [^:]{{1,60}}:(?= |$)|.*)|[^\[\]]{{1,60}}, \[[^\[\]]*{_CLOCK}\]:?$"
)
_TIME = re.compile(r"\[([0-9]{1,3}):([0-9]{2}(?:[.:,][0-9]{1,3})?)\] *")
_OPENING_TIMES = re.compile(f"^(?:{_TIME.pattern})+")
_WORD_TIME = re.compile(r"[<\[][0-9]{1,3}:[0-9]{2}(?:[.:,][0-9]{1,3})?[>\]]")
_TAG = re.compile(r"</?(?:b|i|u|p|a|em|strong|span|div|pre|font|sup|br)\b[^<>]*>|\[/?(?:ch|tab|b|i)\]")
_EMPHASIS = re.compile(r"(?<![\w*_])(\*{1,3}|_{1,2}|`{1,3})(?=[^\s*_`])(.{1,300}?)(?<=[^\s*_`])\1(?![\w*_-])")
_PICTURES = "\u2190-\u21ff\u2300-\u23ff\u25a0-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff\ufe0f\u20e3•"
_ORNAMENT = re.compile(f"^(?:[{_PICTURES}>]\\s*)+|(?<![{_PICTURES}\\s])(?:\\s*[{_PICTURES}])+$|[♪♫♬🎵🎶🎼]")


def without_markup(lines: Sequence[TextLine], left_out: list[NonLyric]) -> Iterator[TextLine]:
    """Each line without its sender, times, emphasis and ornaments. A line that held nothing else is dropped."""
    for number, text in without_subtitling(lines, left_out):
        text = re.sub(" {4,}", "   ", text)
        sender = _SENDER.match(text)
        if sender:
            left_out.append(NonLyric(number, sender[0], SENDER))
            text = text[sender.end() :].strip()
            if not text:
                continue
        if _WORD_TIME.search(text):
            left_out.append(NonLyric(number, text, TIMES))
            text = _WORD_TIME.sub("", text)
        notice = re.search(r"<(?:Mídia|Media|Mensagem|Arquivo|This message)[^<>]*>", text)
        if notice:
            left_out.append(NonLyric(number, notice[0], PAGE))
            text = text.replace(notice[0], "")
        text = _TAG.sub("", text)
        text = html.unescape(text) if re.search("&#?[a-zA-Z0-9]{2,8};", text) else text
        for _ in range(2):  # bold within italics
            text = _EMPHASIS.sub(r"\2", _ORNAMENT.sub(" ", text).strip())
        yield number, text


def in_time_order(lines: Sequence[TextLine], source: Text) -> list[TextLine] | None:
    """The lines of an LRC file that gives some of them several times, once for each. None for any other sheet."""
    timed: list[tuple[float, int, str]] = []
    seconds, size = -1.0, 0
    for number, text in lines:
        end = len(text) - len(_OPENING_TIMES.sub("", text))
        stamps = [60 * int(time[1]) + float(re.sub("[:,]", ".", time[2])) for time in _TIME.finditer(text, 0, end)]
        seconds = stamps[0] if stamps else seconds
        if len(stamps) > 1:
            text = text[text.rindex("[", 0, end) :]  # one time is enough to show what kind of line it is
            size += len(text) * len(stamps)
            check_length(size, source)
        timed += [(time, number, text) for time in stamps or [seconds]]
    return [(number, text) for _, number, text in sorted(timed)] if len(timed) > len(lines) else None
