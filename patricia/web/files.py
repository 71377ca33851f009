"""The page's own files, as HTTP responses. They are read once, so no request ever leads to the disk."""

from http import HTTPStatus
from pathlib import Path

from websockets.datastructures import Headers
from websockets.http11 import Response

_STATIC = Path(__file__).parent / "static"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


class Files:
    """What is in `static/`, by name. The empty name is the page."""

    def __init__(self, hosts: tuple[str, ...]) -> None:
        self._files = {p.name: (_TYPES[p.suffix], p.read_bytes()) for p in _STATIC.iterdir() if p.suffix in _TYPES}
        self._files[""] = self._files.pop("stage.html")
        sockets = " ".join(f"ws://{host}" for host in hosts)
        # The page may run its own scripts alone. So not even a flaw in it could make a lyric do harm.
        self._policy = (
            f"default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src {sockets}; "
            "base-uri 'none'; form-action 'none'"
        )

    def response(self, name: str) -> Response | None:
        if name not in self._files:
            return None
        kind, body = self._files[name]
        headers = {
            "Content-Type": f"{kind}; charset=utf-8",
            "Content-Length": str(len(body)),
            "Content-Security-Policy": self._policy,
            "X-Content-Type-Options": "nosniff",
            "Referrer-Policy": "same-origin",
            "Cache-Control": "no-store",
            "Connection": "close",
        }
        return Response(HTTPStatus.OK, HTTPStatus.OK.phrase, Headers(headers), body)
