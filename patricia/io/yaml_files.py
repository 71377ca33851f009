"""Reading our YAML formats: every value arrives as text with its line, and no object is ever built."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import yaml

from patricia.errors import InputError, PatriciaError, did_you_mean, excerpt
from patricia.io.files import read_text

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Entry:
    """One value in a file, which knows its place and can refuse to be the wrong kind."""

    node: yaml.Node
    path: Path
    name: str

    @property
    def line(self) -> int:
        """Where its text begins: for a `|` block, the line after the bar."""
        is_block = getattr(self.node, "style", None) in ("|", ">")
        return int(self.node.start_mark.line) + 1 + is_block

    def error(self, problem: str) -> PatriciaError:
        return InputError(f"{self.path}, line {self.line}: {problem}")

    def text(self) -> str:
        if not isinstance(self.node, yaml.ScalarNode):
            raise self.error(f"'{self.name}' must be text. Put it in quotes, or under `{self.name}: |`.")
        return str(self.node.value)

    def lines(self) -> str:
        """Text that may also be given as a list, one line an item."""
        if isinstance(self.node, yaml.SequenceNode):
            return "\n".join(item.text() for item in self.items())
        return self.text()

    def parsed(self, parse: Callable[[str], _Value]) -> _Value:
        try:
            return parse(self.text())
        except PatriciaError as error:
            raise self.error(str(error)) from None

    def number(self, lowest: float, highest: float) -> float:
        try:
            number = float(self.text().replace(",", "."))
        except ValueError:
            number = math.nan
        if not lowest <= number <= highest:
            raise self.error(
                f"'{self.name}' must be a number from {lowest:g} to {highest:g}, not {excerpt(self.text())}."
            )
        return number

    def items(self) -> list["Entry"]:
        if not isinstance(self.node, yaml.SequenceNode):
            raise self.error(f"'{self.name}' must be a list. Start each entry with `- `.")
        return [Entry(item, self.path, self.name) for item in self.node.value]

    def fields(self, known: Collection[str], needed: Collection[str] = ()) -> dict[str, "Entry"]:
        if not isinstance(self.node, yaml.MappingNode):
            raise self.error(f"expected lines of the form `name: value`, with {', '.join(known)}.")
        found: dict[str, Entry] = {}
        for key_node, value in self.node.value:
            key = Entry(key_node, self.path, "a field's name")
            name = key.text().strip().lower()
            if name not in known:
                hint = did_you_mean(name, known) or f" Use {', '.join(known)}."
                raise key.error(f"unknown field {excerpt(name)}.{hint}")
            if name in found:
                raise key.error(f"'{name}' is given twice. Keep one.")
            found[name] = Entry(value, self.path, name)
        for name in needed:
            if name not in found:
                raise self.error(f"'{name}' is missing. Add a line `{name}: …`.")
        return found


def read_document(path: Path, kind: str, newest_format: int) -> Entry:
    """A file's top entry, once its `format` is one that this release reads. A missing one means 1."""
    try:
        node = yaml.compose(read_text(path), Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            f"{path}, line {line}: not valid YAML ({error.problem}). "
            "Indent with spaces, and quote text that holds a colon."
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{path}: not valid YAML. Save the {kind} as plain text.") from None
    if node is None:
        raise InputError(f"{path}: the file is empty. See docs/formats.md for what a {kind} holds.")
    for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
        if str(key.value).lower() == "format":
            version = Entry(value, path, "format")
            if version.number(1, 10**6) > newest_format:
                raise version.error(
                    f"{kind} format {version.text()} is newer than this Patricia reads ({newest_format}). "
                    "Upgrade Patricia."
                )
    return Entry(node, path, kind)
