"""Bring the Portuguese catalogue up to date with the source, compile it, and list what is left to translate."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

import yaml
from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from patricia.translation import CATALOGUES

ROOT = Path(__file__).parents[1]
OURS = CATALOGUES / "patricia.po"

_FIRST, _SECOND, _FIRST_TWO = slice(1), slice(1, 2), slice(2)
MARKS = {"tr": _FIRST, "tr_later": _FIRST, "message": _FIRST, "doubt": _SECOND}
MARKS |= dict.fromkeys(("InputError", "OutputError", "SetupError", "ServerError"), _FIRST)
MARKS |= {"tr_plural": _FIRST_TWO, "plural_message": _FIRST_TWO}
"""The functions and errors that mark a message, and which of their arguments are its forms."""


def messages_in_source() -> Iterator[tuple[str | tuple[str, ...], Path]]:
    """Each marked message with its file, and what `patricia voices` says of the bundled voices."""
    for path in sorted(ROOT.glob("patricia/**/*.py")):
        yield from ((message, path) for message in _marked_in(path))
    for path in sorted(ROOT.glob("voices/*/voice.yaml")):
        voice = yaml.safe_load(path.read_text("utf-8"))
        yield from ((voice[field], path) for field in ("description", "licence", "source") if field in voice)


def _marked_in(path: Path) -> Iterator[str | tuple[str, ...]]:
    # Babel reads tokens, and before Python 3.12 an f-string is one token. So the calls are found in the tree.
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Call) and (forms := MARKS.get(ast.unparse(node.func))):
            texts = tuple(each.value for each in node.args[forms] if isinstance(each, ast.Constant))
            if texts:
                yield texts if len(texts) > 1 else texts[0]


def read_catalogue(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, abort_invalid=True)


def updated(catalogue: Catalog) -> Catalog:
    """It gains the new messages, and loses those that are gone. A reworded one keeps its old text, marked fuzzy."""
    template = Catalog(creation_date=catalogue.creation_date)
    for message, path in messages_in_source():
        template.add(message, locations=[(path.relative_to(ROOT).as_posix(), None)])
    catalogue.update(template)
    return catalogue


def untranslated(catalogue: Catalog) -> list[str | tuple[str, ...]]:
    return [
        message.id
        for message in catalogue
        if message.id and (message.fuzzy or not all(message.string if message.pluralizable else [message.string]))
    ]


def main() -> None:
    ours = updated(read_catalogue(OURS))
    with OURS.open("wb") as file:
        write_po(file, ours, width=120, ignore_obsolete=True, sort_by_file=True)
    for path in CATALOGUES.glob("*.po"):
        with path.with_suffix(".mo").open("wb") as file:
            write_mo(file, read_catalogue(path))
    if missing := untranslated(ours):
        sys.exit("\n".join([f"Translate these in {OURS.relative_to(ROOT)}, and run this again:", *map(repr, missing)]))


if __name__ == "__main__":
    main()
