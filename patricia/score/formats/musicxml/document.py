"""From a file's bytes to its XML tree, safely."""

import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, SubElement

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from patricia.errors import InputError
from patricia.io.archives import open_archive
from patricia.io.files import decode, opening_text
from patricia.score.formats.musicxml.exporters import without_nameless_tags
from patricia.score.limits import check_size
from patricia.translation import tr, tr_later

MOST_UNPACKED_BYTES = 100_000_000
ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, NotImplementedError, ValueError)
_MOST_ELEMENTS = 5_000_000
_FIX = tr_later("Export it again as MusicXML.")
_TITLE_BYTES = 100_000


def score_element(data: bytes, path: Path) -> Element:
    """The score, part by part."""
    root = _parsed(_unpacked(data, path) if data.startswith(b"PK") else data, path)
    if root.tag == "score-timewise":
        names = {part.get("id", "") for part in root.iterfind("measure/part")}
        _check_elements(path, len(names) * len(root))
        return _partwise(root)
    if root.tag != "score-partwise":
        raise InputError("{path}: this XML is not a MusicXML score. {fix}", path=path, fix=tr(_FIX))
    parts = root.findall("part")
    _check_elements(path, len(parts) * max(map(len, parts), default=0))  # each part is made as long as the longest
    _fill_gaps(parts)
    return root


def opening_of(data: bytes) -> str:
    """The first of a score's XML, packed or not, which holds its title."""
    opening = data
    if data.startswith(b"PK"):
        with suppress(*ARCHIVE_ERRORS), open_archive(data) as archive:
            scores = [name for name in archive.namelist() if name.lower().endswith((".mscx", ".xml", ".musicxml"))]
            for name in sorted(scores, key=lambda name: name.count("/"))[:1]:  # its parts and its index are in folders
                with archive.open(name) as file:
                    opening = file.read(_TITLE_BYTES)
    return opening_text(opening, _TITLE_BYTES)


def header_of(data: bytes) -> Element:
    """A score's titles and credits, read without its music."""
    header, opening = Element("score-partwise"), opening_of(data).partition("<part-list")[0]
    for tag in ("work", "movement-title", "credit"):
        for piece in opening.split(f"</{tag}>")[:-1]:
            if start := re.search(f"<{tag}[ >]", piece):
                with suppress(ParseError, DefusedXmlException):
                    header.append(fromstring(f"{piece[start.start() :]}</{tag}>"))
    return header


def check_unpacked_size(path: Path, size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            "{path}: unpacks to more than the limit of {most} MB. Split it into movements.",
            path=path,
            most=MOST_UNPACKED_BYTES // 10**6,
        )


def _unpacked(data: bytes, path: Path) -> bytes:
    try:
        with open_archive(data) as archive:

            def member(name: str) -> bytes:
                with archive.open(name) as file:
                    content = file.read(MOST_UNPACKED_BYTES + 1)
                check_unpacked_size(path, len(content))
                return content

            names = archive.namelist()
            scores = [n for n in names if n.lower().endswith((".xml", ".musicxml")) and not n.startswith("META-INF")]
            if "META-INF/container.xml" in names:
                listed = _parsed(member("META-INF/container.xml"), path).iterfind(".//{*}rootfile")
                scores = [name for entry in listed if (name := entry.get("full-path", "")) in names] or scores
            if not scores:
                raise InputError("{path}: this archive holds no score. {fix}", path=path, fix=tr(_FIX))
            return member(scores[0])
    except ARCHIVE_ERRORS as error:
        raise InputError(
            "{path}: the archive is damaged ({error}). {fix}", path=path, error=f"{error!s:.200}", fix=tr(_FIX)
        ) from None


def _parsed(data: bytes, path: Path) -> Element:
    # Files are often saved again in another encoding than the one that they declare.
    text = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data))
    check_size(path, text.count("<note>") + text.count("<note "), 0)
    _check_elements(path, text.count("<") - text.count("</"))
    try:
        with suppress(ParseError):
            return fromstring(text)
        return fromstring(without_nameless_tags(text))
    except DefusedXmlException:
        raise InputError(
            "{path}: it declares XML entities, which are never loaded. {fix}", path=path, fix=tr(_FIX)
        ) from None
    except ParseError as error:
        raise InputError(
            "{path}: the XML is damaged or cut off ({error}). {fix}", path=path, error=error, fix=tr(_FIX)
        ) from None


def _check_elements(path: Path, count: int) -> None:
    if count > _MOST_ELEMENTS:
        raise InputError(
            "{path}: more than the limit of {most:,} XML elements. Split it into movements.",
            path=path,
            most=_MOST_ELEMENTS,
        )


def _partwise(timewise: Element) -> Element:
    root = Element("score-partwise")
    root.extend(child for child in timewise if child.tag != "measure")
    parts: dict[str, Element] = {}
    measures = timewise.findall("measure")
    for index, measure in enumerate(measures):
        for part in measure.iterfind("part"):
            if (name := part.get("id", "")) not in parts:
                parts[name] = SubElement(root, "part", id=name)
            parts[name].extend([Element("measure", left.attrib) for left in measures[len(parts[name]) : index]])
            SubElement(parts[name], "measure", measure.attrib).extend(part)
    return root


def _fill_gaps(parts: list[Element]) -> None:
    """Give a part an empty measure for each that it leaves out, where the numbers of the longest part show which."""
    longest = max(parts, key=len, default=Element("part"))
    numbers = [measure.get("number") for measure in longest]
    known = set(numbers)
    for part in parts:
        own = {measure.get("number"): measure for measure in part}
        if len(own) == len(part) < len(known) == len(numbers) and list(own) == [n for n in numbers if n in own]:
            part[:] = [own.get(each.get("number"), Element("measure", each.attrib)) for each in longest]
