"""Reading our YAML formats: every value arrives as text with its line, and no object is ever built."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import TypeVar

import yaml

from patricia.errors import InputError, PatriciaError, at_line, did_you_mean, excerpt
from patricia.io.files import read_text
from patricia.translation import tr

MOST_EXPANDED_CHARACTERS = 10_000_000
"""With every alias written out. A few lines of aliases can stand for more than any memory holds."""

_NOTHING = yaml.MappingNode("", [])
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

    @property
    def is_blank(self) -> bool:
        return not self.node.value

    def error(self, problem: str) -> PatriciaError:
        return InputError(f"{at_line(self.path, self.line)}: {problem}")

    def text(self) -> str:
        if not isinstance(self.node, yaml.ScalarNode):
            raise self.error(tr("'{name}' must be text. Put it in quotes, or under `{name}: |`.", name=self.name))
        return str(self.node.value)

    def lines(self) -> str:
        """Text that may also be given as a list, one line an item."""
        if isinstance(self.node, yaml.SequenceNode):
            return "\n".join(item.text() for item in self.items())
        return self.text()

    def parsed(self, parse: Callable[[str], _Value], *, is_list: bool = False) -> _Value:
        text = self.lines() if is_list else self.text()
        try:
            return parse(text)
        except PatriciaError as error:
            raise self.error(str(error)) from None

    def number(self, lowest: float, highest: float) -> float:
        try:
            number = float(self.text().replace(",", "."))
        except ValueError:
            number = math.nan
        if not lowest <= number <= highest:
            raise self.error(
                tr(
                    "'{name}' must be a number from {lowest:g} to {highest:g}, not {text}.",
                    name=self.name,
                    lowest=lowest,
                    highest=highest,
                    text=excerpt(self.text()),
                )
            )
        return number

    def items(self) -> list["Entry"]:
        if not isinstance(self.node, yaml.SequenceNode):
            raise self.error(tr("'{name}' must be a list. Start each entry with `- `.", name=self.name))
        return [Entry(item, self.path, self.name) for item in self.node.value]

    def pairs(self, example: str) -> list[tuple["Entry", "Entry"]]:
        """Each name with its value, where the names are the user's own."""
        if not isinstance(self.node, yaml.MappingNode):
            raise self.error(tr("expected lines of the form `name: value`, with {choices}.", choices=example))
        names = [(Entry(key, self.path, tr("a field's name")), value) for key, value in self.node.value]
        return [(key, Entry(value, self.path, key.text().strip().lower())) for key, value in names]

    def named(self, known: Collection[str], repeatable: Collection[str] = ()) -> Iterator[tuple[str, "Entry"]]:
        seen = set()
        for key, value in self.pairs(", ".join(known)):
            if value.name not in known:
                hint = did_you_mean(value.name, known) or " " + tr("Use {choices}.", choices=", ".join(known))
                raise key.error(tr("unknown field {name}.{hint}", name=excerpt(value.name), hint=hint))
            if value.name in seen and value.name not in repeatable:
                raise key.error(tr("'{name}' is given twice. Keep one.", name=value.name))
            seen.add(value.name)
            yield value.name, value

    def fields(self, known: Collection[str], needed: Collection[str] = ()) -> dict[str, "Entry"]:
        found = dict(self.named(known))
        for name in needed:
            if name not in found:
                raise self.error(tr("'{name}' is missing. Add a line `{name}: …`.", name=name))
        return found


def read_document(path: Path, kind: str, newest_format: int, *, may_be_empty: bool = False) -> Entry:
    """A file's top entry, once its `format` is one that this release reads. A missing one means 1."""
    try:
        node = yaml.compose(read_text(path), Loader=yaml.SafeLoader)
        if node:
            _check_expansion(node, path, {})
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            "{place}: not valid YAML ({problem}). Indent with spaces, and quote text that holds a colon.",
            place=at_line(path, line),
            problem=error.problem,
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError("{path}: not valid YAML. Save the {kind} as plain text.", path=path, kind=kind) from None
    if node is None and may_be_empty:
        return Entry(_NOTHING, path, kind)
    if node is None:
        raise InputError(
            "{path}: the file is empty. See docs/formats.md for what a {kind} holds.", path=path, kind=kind
        )
    for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
        if isinstance(key, yaml.ScalarNode) and key.value.lower() == "format":
            version = Entry(value, path, "format")
            if version.number(1, 10**6) > newest_format:
                raise version.error(
                    tr(
                        "{kind} format {version} is newer than this Patricia reads ({newest}). Upgrade Patricia.",
                        kind=kind,
                        version=version.text(),
                        newest=newest_format,
                    )
                )
    return Entry(node, path, kind)


def entry_of(line: str) -> Entry:
    """The top entry of a line that Patricia itself has written."""
    return Entry(yaml.compose(line, Loader=yaml.SafeLoader) or _NOTHING, Path(), "")


def _check_expansion(node: yaml.Node, path: Path, sizes: dict[int, float]) -> float:
    """The node's size with its aliases written out. `sizes` has those already seen, by their ids."""
    if isinstance(node, yaml.ScalarNode):
        return len(node.value) + 1
    if id(node) not in sizes:
        sizes[id(node)] = math.inf  # which is right if it turns out to hold itself
        children = chain(*node.value) if isinstance(node, yaml.MappingNode) else node.value
        sizes[id(node)] = 1 + sum(_check_expansion(child, path, sizes) for child in children)
    if sizes[id(node)] > MOST_EXPANDED_CHARACTERS:
        raise Entry(node, path, "").error(
            tr(
                "with its aliases (*name) written out, this is past the limit of {most} MB. Use fewer of them.",
                most=MOST_EXPANDED_CHARACTERS // 10**6,
            )
        )
    return sizes[id(node)]
