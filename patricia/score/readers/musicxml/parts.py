"""One `<part>`, read in a single pass."""

from fractions import Fraction
from xml.etree.ElementTree import Element

from patricia.score.readers.musicxml.heads import Staff
from patricia.score.readers.musicxml.measures import timed_measure
from patricia.score.readers.musicxml.outline import Mark, OutlineReader, WrittenBar
from patricia.score.readers.musicxml.staves import StaffReader
from patricia.translation import tr


def read_part(part: Element, bars: list[WrittenBar]) -> tuple[list[Mark], list[Staff]]:
    """A part's marks and staves. What it says of the bars is added to `bars`. Raises ValueError, naming the bar."""
    elements = part.findall("measure")
    outline, staves, divisions = OutlineReader(bars), StaffReader(len(elements)), Fraction(1)
    for index, element in enumerate(elements):
        try:
            measure = timed_measure(element, divisions)
            outline.read(index, measure)
            staves.read(index, measure)
        except (ValueError, OverflowError) as error:
            raise ValueError(tr("bar {bar}: {error}", bar=element.get("number", index + 1), error=error)) from None
        divisions = measure.divisions
    return outline.marks, staves.staves
