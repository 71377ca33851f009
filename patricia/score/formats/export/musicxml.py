"""A song as a MusicXML score, plain or packed. Its notes are as written, with their marks."""

import io
import re
import zipfile
import zlib
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from xml.etree.ElementTree import Element, indent, tostring

from patricia.score.formats.export.bars import written_out
from patricia.score.formats.export.directions import child, dynamics_of, song_directions
from patricia.score.formats.export.measures import PartWriter
from patricia.score.formats.export.midi import CHANNELS, CHOIR_PROGRAM, PIANO_PROGRAM
from patricia.score.formats.export.quantising import Grid
from patricia.score.formats.export.reading_back import read_back
from patricia.score.formats.export.record import record_of, recorded_score
from patricia.score.formats.export.spelling import keys_of
from patricia.score.formats.musicxml import read as any_musicxml
from patricia.score.formats.musicxml.document import score_element
from patricia.score.formats.table import XML_EXPORT_MARK, ReadOptions
from patricia.score.model import Notation, Score, ScorePart

_PROLOGUE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd">\n'
)
_CONTAINER = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<container><rootfiles><rootfile full-path="score.musicxml" '
    'media-type="application/vnd.recordare.musicxml+xml"/></rootfiles></container>\n'
)
_FIELD = XML_EXPORT_MARK.decode()
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")

title_in = any_musicxml.title_in


def write(score: Score, path: Path) -> bytes:
    score = written_out(score)
    root = Element("score-partwise", version="3.1")
    child(child(root, "work"), "work-title", score.title)
    identification = child(root, "identification")
    child(child(identification, "encoding"), "software", "Patricia")
    _list_parts(child(root, "part-list"), score)
    grid, keys = Grid(score.bars), keys_of(score)
    for index, part in enumerate(score.parts):
        directions = [*(() if index else song_directions(score)), *dynamics_of(score, part)]
        measures = PartWriter(score, part, grid, keys, directions).measures()
        child(root, "part", id=f"P{index + 1}").extend(list(measures))
    for element in root.iter():
        element.text = element.text and _NOT_IN_XML.sub("", element.text)
    record = record_of(score, _checksum(root))
    child(child(identification, "miscellaneous"), "miscellaneous-field", record, name=_FIELD)
    indent(root)
    xml = f"{_PROLOGUE}{tostring(root, encoding='unicode')}\n".encode()
    return _packed(xml) if path.suffix.lower() == ".mxl" else xml


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    recorded = _recorded(data, path)
    recorded = recorded and replace(recorded, notation=Notation(data, bool(options.lyric)))
    return read_back(recorded, path, options, lambda: any_musicxml.read(data, path, options))


def is_unchanged(data: bytes, path: Path) -> bool:
    return _recorded(data, path) is not None


def _recorded(data: bytes, path: Path) -> Score | None:
    root = score_element(data, path)
    record = root.findtext(f"identification/miscellaneous/miscellaneous-field[@name='{_FIELD}']", "")
    return recorded_score(record, _checksum(root))


def _checksum(root: Element) -> int:
    """Of all but the identification, however the XML is laid out."""
    checksum = 0
    for element in (each for section in root if section.tag != "identification" for each in section.iter()):
        words = [element.tag, str(len(element)), *(f"{name}={value}" for name, value in sorted(element.items()))]
        checksum = zlib.crc32(" ".join([*words, *(element.text or "").split(), ""]).encode(), checksum)
    return checksum


def _list_parts(listing: Element, score: Score) -> None:
    """A bracket joins the singers."""
    for is_sung, group in groupby(enumerate(score.parts), lambda pair: pair[1].is_sung):
        parts = list(group)
        is_choir = is_sung and len(parts) > 1
        if is_choir:
            bracket = child(listing, "part-group", type="start")
            child(bracket, "group-symbol", "bracket")
            child(bracket, "group-barline", "no")  # they would cross the words
        for index, part in parts:
            _list_part(listing, index, part)
        if is_choir:
            child(listing, "part-group", type="stop")


def _list_part(listing: Element, index: int, part: ScorePart) -> None:
    entry, instrument = child(listing, "score-part", id=f"P{index + 1}"), f"P{index + 1}-I1"
    child(entry, "part-name", part.name)
    child(child(entry, "score-instrument", id=instrument), "instrument-name", "Voice" if part.is_sung else "Piano")
    midi = child(entry, "midi-instrument", id=instrument)
    child(midi, "midi-channel", CHANNELS[index % len(CHANNELS)] + 1)
    child(midi, "midi-program", (CHOIR_PROGRAM if part.is_sung else PIANO_PROGRAM) + 1)


def _packed(xml: bytes) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.comment = XML_EXPORT_MARK  # so that it is known without unpacking
        archive.writestr(zipfile.ZipInfo("mimetype"), "application/vnd.recordare.musicxml")
        archive.writestr(zipfile.ZipInfo("META-INF/container.xml"), _CONTAINER, zipfile.ZIP_DEFLATED)
        archive.writestr(zipfile.ZipInfo("score.musicxml"), xml, zipfile.ZIP_DEFLATED)
    return file.getvalue()
