"""`patricia.Page`: the stage page's address, and the ways to see it."""

import os
import subprocess
import sys
import threading
from html import escape

from patricia.server.child import APART


class Page:
    """A singer's stage page, as `Singer.page` gives it. As a notebook cell's last value, it shows there.

    It keeps its singer alive.

    >>> with patricia.Singer() as singer:
    ...     isinstance(singer.page(), patricia.Page)
    True
    """

    def __init__(self, url: str, singer: object = None) -> None:
        self._url, self._singer = url, singer

    @property
    def url(self) -> str:
        """The address, for a browser on this computer. Whoever has it can play, so it holds a secret.

        >>> with patricia.Singer() as singer:
        ...     singer.page().url.startswith("http://127.0.0.1:")
        True
        """
        return self._url

    def __repr__(self) -> str:
        return f"<Page {self.url}>"

    def _repr_html_(self) -> str:
        url = escape(self.url)
        return (
            f'<iframe src="{url}" title="Patricia" style="width: 100%; height: 640px; border: 0"></iframe>'
            f'<p lang="pt-BR"><a href="{url}" target="_blank" rel="noreferrer">Abrir em outra aba</a></p>'
        )


def open_in_browser(url: str) -> None:
    """In a process apart, so that the browser neither writes over the panel nor ends with Ctrl-C."""
    has_desktop = sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if has_desktop:  # with none, Python would start a text browser that no one can see
        nowhere = subprocess.DEVNULL
        command = [sys.executable, "-I", "-m", "webbrowser", "-t", url]
        opener = subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, **APART)
        threading.Thread(target=opener.wait, name="patricia-browser", daemon=True).start()
