"""Joining the files in `web/` into one page."""

import re
from base64 import b64encode
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path

_WEB = Path(__file__).parent / "web"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.-]+)";\n', re.MULTILINE)
_STYLESHEET = re.compile(r'<link rel="stylesheet" href="([\w.-]+)"\s*/?>')
_SCRIPT = re.compile(r'<script type="module" async src="([\w.-]+)"></script>')
_BLANK = re.compile(r"<!-- fill: (\w+) -->")


def filled(name: str, **blanks: Iterable[str]) -> Iterator[str]:
    """The page in pieces, with its styles and script inside it, and HTML in place of each `<!-- fill: name -->`."""
    page = _STYLESHEET.sub(lambda link: f"<style>\n{_read(link[1])}</style>", _read(name))
    script = "".join(_modules(entry[1], set())) if (entry := _SCRIPT.search(page)) else ""
    page = _SCRIPT.sub(lambda _: f'<script type="module" async>{script}</script>', page)
    # The page may run that script alone, and load nothing. So not even a flaw in escaping could make text do harm.
    digest = b64encode(sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{digest}'"
    blanks["policy"] = [f'<meta http-equiv="Content-Security-Policy" content="{policy}">']
    for i, piece in enumerate(_BLANK.split(page)):
        yield from blanks[piece] if i % 2 else [piece]


def _modules(name: str, done: set[str]) -> Iterator[str]:
    """A module, after those that it imports. They end up in one scope, so their top-level names must differ."""
    if name not in done:
        done.add(name)
        for imported in _IMPORT.findall(text := _read(name)):
            yield from _modules(imported, done)
        yield re.sub("^export ", "", _IMPORT.sub("", text), flags=re.MULTILINE)


def _read(name: str) -> str:
    return (_WEB / name).read_text("utf-8")
