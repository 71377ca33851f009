"""Reading users' files however they were saved."""

import hashlib
import math
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from patricia.errors import InputError, reason_of

StrPath = str | os.PathLike[str]

MOST_TEXT_BYTES = 2_000_000

_ENCODINGS = ["utf_8", "utf_16", "cp1252", "latin_1"]
"""Latin-1 takes the five bytes that Windows-1252 lacks, so that there is always a match."""
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff\x1a]|\x1b\\[[0-9;]*m")
_ODD_SPACE = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_LIGATURE = re.compile("[\u0132\u0133\ufb00-\ufb06]")
"""Such as fi, which is one character in text that was copied from a PDF."""
_LINE_END = re.compile("\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
_GARBLED_WORD = re.compile(r"\w{0,20}Ã[¡¢£§©ª³µº]\S{0,20}")
"""No Portuguese word is spelled so: these are the bytes of á, ã, ç, é and their like, each shown as a letter."""

_inputs: list[set[Path]] = []
"""For the command that is running, if one is."""


def is_file(path: Path) -> bool:
    """Whether a name that a user typed is a file's. Path.is_file raises on a very long one."""
    return os.path.isfile(path)  # noqa: PTH113


@contextmanager
def noting_inputs() -> Iterator[None]:
    """Remember each file that is read during the block, on any thread, so that no result is written over one."""
    _inputs.append(set())
    try:
        yield
    finally:
        _inputs.pop()


def is_an_input(path: Path) -> bool:
    """Whether the running command has read this file, under any of its names."""
    for read in list(_inputs[-1]) if _inputs else ():
        with suppress(OSError):
            if read.samefile(path):
                return True
    return False


def open_to_read(path: Path) -> BinaryIO:
    if _inputs:
        _inputs[-1].add(path.absolute())
    try:
        return path.open("rb")
    except FileNotFoundError:
        raise InputError("{path}: no such file. Check the name and the folder.", path=path) from None
    except OSError as error:
        raise InputError(
            "{path}: cannot read it ({reason}). Give a readable file.", path=path, reason=reason_of(error)
        ) from None


def read_bytes(path: Path, most: int) -> bytes:
    with open_to_read(path) as file:
        data = file.read(most + 1)
    if len(data) > most:
        raise InputError(
            "{path}: larger than the limit of {most} MB. Split it into pieces.", path=path, most=most // 10**6
        )
    return data


def read_text(path: Path) -> str:
    text = decode(read_bytes(path, MOST_TEXT_BYTES))
    if "\0" in text:
        raise InputError("{path}: not a text file. Save it as plain text (UTF-8).", path=path)
    text = tidy(text)
    if garbled := _GARBLED_WORD.search(text):
        raise InputError(
            "{path}, line {line}: the accents are garbled, as in {word}, because two encodings were mixed. "
            "Type them again, and save the file as UTF-8.",
            path=path,
            line=text.count("\n", 0, garbled.start()) + 1,
            word=garbled[0],
        )
    return text


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def decode(data: bytes) -> str:
    """Return the text of bytes in UTF-8, in UTF-16 with a byte order mark, or else in Windows-1252."""
    from charset_normalizer import from_bytes

    # With no sample of the text, it takes the first encoding that fits all the bytes. With one it judges the
    # spelling too, and misreads short texts such as "AMANHÃ É".
    matches = from_bytes(
        data, cp_isolation=_ENCODINGS, steps=1, chunk_size=0, threshold=math.inf, preemptive_behaviour=False
    )
    return str(matches.best())


def opening_text(data: bytes, most: int) -> str:
    """Decode the first bytes of a text, less any letter that they cut in two."""
    return decode(data[:most].rstrip(bytes(range(0x80, 0x100))) if len(data) >= most else data)


def tidy(text: str) -> str:
    """The same text with composed accents, separate letters, plain spaces and Unix line ends."""
    text = _LINE_END.sub("\n", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))
    text = _LIGATURE.sub(lambda ligature: unicodedata.normalize("NFKC", ligature[0]), text)
    return unicodedata.normalize("NFC", text)


def unaccented(text: str) -> str:
    """The text in lower case and ASCII, for comparing names and for naming files."""
    return unicodedata.normalize("NFKD", text.lower()).encode("ascii", "ignore").decode()


def safe_name(text: str) -> str:
    """For a file on any system, and for a link to it. It is empty if the text has no Latin letters or digits."""
    return "-".join(re.findall("[a-z0-9]+", unaccented(text)))[:40].strip("-")
