"""The process that runs Verovio. It reads `score` and `job.json` in a folder, and writes `engraving.json` there."""

import json
import os
import sys
from collections.abc import Collection, Iterator
from pathlib import Path
from xml.etree.ElementTree import tostring

import verovio

from patricia.lyrics.pieces import JOIN_MARK
from patricia.rehearsal.page.svg import BAR_ID, Pictures
from patricia.score.formats.musicxml.document import score_element
from patricia.score.formats.musicxml.staves import ELISION_GLYPHS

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
