"""The process that runs Verovio. It reads `score` and `job.json` in a folder, and writes `engraving.json` there.

Verovio's SVG is written again with only shapes and text in it, and with a box over each bar.
"""

import html
import json
import os
import re
import sys
from collections.abc import Collection, Container, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, tostring

import verovio
from defusedxml.ElementTree import fromstring

from patricia.lyrics.pieces import JOIN_MARK
from patricia.score.formats.musicxml.document import score_element
from patricia.score.formats.musicxml.staves import ELISION_GLYPHS

BAR_ID = "written-bar-"

_SHAPES = frozenset(("g", "path", "use", "rect", "ellipse", "polygon", "polyline", "text", "tspan"))
_ATTRIBUTES = re.compile(
    "d|points|transform|[cr]?[xy]|width|height|text-anchor|font-(size|style|weight)|stroke-[a-z]+|fill-opacity"
)
_STYLED = {"dir": "italic", "dynam": "italic", "mNum": "italic", "tempo": "bold", "ending": "bold", "reh": "bold"}
_MUSIC_FONT = "Leipzig"
_AROUND_A_BAR = 260

_WIDTHS = {"narrow": 1000, "wide": 1900}
"""In tenths of a millimetre, where a staff is 7.2 mm high."""
_OPTIONS = {
    "systemMaxPerPage": 1,
    "pageHeight": 60_000,
    "adjustPageHeight": True,
    "header": "none",
    "footer": "none",
    "pageMarginLeft": 30,
    "pageMarginRight": 10,
    "pageMarginTop": 25,
    "pageMarginBottom": 25,
    "lyricWordSpace": 1.5,
    "lyricElision": "unicode",
    "svgViewBox": True,
    "svgRemoveXlink": True,
    "svgFormatRaw": True,
    "expandNever": True,
}


class Pictures:
    """Rewrites systems, and gathers the glyphs and the font that they share."""

    def __init__(self, bars: Container[int]) -> None:
        """A system with none of these bars is left out."""
        self._bars = bars
        self._glyphs: dict[str, str] = {}
        self.font = ""

    @property
    def glyphs(self) -> str:
        return "".join(f'<g id="{name}">{shapes}</g>' for name, shapes in self._glyphs.items())

    def of_system(self, svg: str) -> str:
        root = fromstring(svg)
        drawing = root.find("{*}svg")
        if drawing is None or not any(self._bar_of(each) is not None for each in drawing.iter()):
            return ""
        for glyph in root.iterfind("{*}defs/{*}g"):
            self._glyphs.setdefault(_glyph_name(glyph.get("id", "")), self._inside(glyph))
        for style in root.iterfind("{*}style"):
            if found := re.search("base64,([A-Za-z0-9+/=]+)", style.text or ""):
                self.font = found[1]
        return f'<svg viewBox="{html.escape(drawing.get("viewBox", ""))}">{self._inside(drawing)}</svg>'

    def _inside(self, element: Element) -> str:
        return html.escape(element.text or "", quote=False) + "".join(map(self._written, element))

    def _written(self, element: Element) -> str:
        tag, classes = element.tag.rpartition("}")[2], element.get("class", "").split()
        if tag not in _SHAPES or "placeholder" in classes or element.get("visibility") == "hidden":
            return ""
        kept = {name: value for name, value in element.attrib.items() if _ATTRIBUTES.fullmatch(name)}
        if tag == "use":
            kept["href"] = "#" + _glyph_name(element.get("href", ""))
        if element.get("fill") == "none":
            kept["fill"] = "none"
        styles = [_STYLED[each] for each in classes if each in _STYLED]
        if styles := styles + ["music"] * (element.get("font-family") == _MUSIC_FONT):
            kept["class"] = " ".join(styles)
        inside = "".join(self._box(element)) + self._inside(element)
        if tag in ("g", "tspan") and not kept:
            return inside
        attributes = "".join(f' {name}="{html.escape(value)}"' for name, value in kept.items())
        return f"<{tag}{attributes}>{inside}</{tag}>" if inside else f"<{tag}{attributes}/>"

    def _box(self, element: Element) -> Iterator[str]:
        """For a bar that is sung, a rectangle around its staves."""
        if (bar := self._bar_of(element)) is not None:
            lines = element.iterfind("{*}g[@class='staff']/{*}path")
            if numbers := [float(each) for line in lines for each in re.findall(r"-?[0-9.]+", line.get("d", ""))]:
                left, top = min(numbers[::2]), min(numbers[1::2]) - _AROUND_A_BAR
                width, height = max(numbers[::2]) - left, max(numbers[1::2]) + _AROUND_A_BAR - top
                yield f'<rect data-bar="{bar}" x="{left:g}" y="{top:g}" width="{width:g}" height="{height:g}"/>'

    def _bar_of(self, element: Element) -> int | None:
        number = element.get("id", "").partition(BAR_ID)[2]
        return int(number) if number.isdecimal() and int(number) in self._bars else None


def _glyph_name(reference: str) -> str:
    """Verovio ends each with a word that differs from one picture to the next."""
    return "glyph-" + "".join(re.findall(r"\w", reference.partition("-")[0]))


def prepared(data: bytes, has_words: bool) -> str:
    """The score, through our own safe parser, with a name on each bar that Verovio will keep."""
    root = score_element(data, Path("score"))
    unwanted = {"multiple-rest", "print", "image", "credit-image", "link", *(() if has_words else ["lyric"])}
    for element in root.iter():
        element[:] = [child for child in element if child.tag not in unwanted]
        if element.tag not in ("part", "score-part", "score-instrument", "midi-instrument", "instrument"):
            element.attrib.pop("id", None)
        element.attrib.pop("color", None)  # it might not show on a dark page
    for part in root.iterfind("part"):
        for index, measure in enumerate(part.iterfind("measure")):
            measure.set("id", f"{BAR_ID}{index}")
    return ELISION_GLYPHS.sub(JOIN_MARK, tostring(root, encoding="unicode"))


def systems(musicxml: str, width: int, transposition: int) -> Iterator[str]:
    toolkit = verovio.toolkit()
    toolkit.setOptions({**_OPTIONS, "pageWidth": width, "transpose": f"{transposition:+}" if transposition else ""})
    toolkit.setInputFrom("musicxml")
    if not toolkit.loadData(musicxml):
        sys.exit(1)
    return (toolkit.renderToSVG(page + 1) for page in range(toolkit.getPageCount()))


def engraved(data: bytes, bars: Collection[int], transposition: int, has_words: bool) -> dict[str, str]:
    musicxml, pictures = prepared(data, has_words), Pictures(frozenset(bars))
    layouts = {
        name: "".join(map(pictures.of_system, systems(musicxml, width, transposition)))
        for name, width in _WIDTHS.items()
    }
    if not all(layouts.values()):
        sys.exit(1)
    return {**layouts, "glyphs": pictures.glyphs, "font": pictures.font}


if __name__ == "__main__":
    folder = Path(sys.argv[1]).absolute()
    # On Windows, Verovio cannot open its fonts by a path with an accent, which the user's folder may have.
    os.chdir(Path(verovio.__file__).parent)
    verovio.setDefaultResourcePath("data")
    made = engraved((folder / "score").read_bytes(), **json.loads((folder / "job.json").read_text()))
    (folder / "engraving.json").write_text(json.dumps(made), "utf-8")
