"""A score's title. The one in a file's properties is often left over from a template, so the printed one decides."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from patricia.io.files import unaccented

_TITLE_POINTS = 16


def title_of(root: Element) -> str:
    credits = [credit for credit in root.iterfind("credit") if credit.get("page", "1") == "1"]
    typed = [credit for credit in credits if credit.findtext("credit-type", "").strip() == "title"]
    large = [credit for credit in credits if _size(credit) >= _TITLE_POINTS and credit.find("credit-type") is None]
    heading = max(typed or large, key=_size, default=None)
    stored = [root.findtext(tag, "") for tag in ("work/work-title", "movement-title")]
    printed = list(map(_text, credits))
    return chosen_title(stored, "" if heading is None else _text(heading), printed)


def chosen_title(stored: Sequence[str], heading: str, printed: Sequence[str]) -> str:
    """The first stored title that has a word in common with the page, or else the page's heading."""
    on_page = {word for text in printed for word in _words(text)}
    borne_out = [title for title in stored if _words(title) & on_page]
    headings = [line for line in heading.splitlines() if _words(line)]
    titles = [*borne_out, *headings, *stored, *printed] if headings else [*stored, *printed]
    return next((" ".join(title.split()) for title in titles if title.strip()), "")


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{3,}", unaccented(text.lower())))


def _text(credit: Element) -> str:
    return "".join(words.text or "" for words in credit.iterfind("credit-words"))


def _size(credit: Element) -> int:
    sizes = (re.match("[0-9]{1,3}", words.get("font-size", "")) for words in credit.iterfind("credit-words"))
    return max((int(size[0]) for size in sizes if size), default=0)
