"""Living in a notebook, which keeps every value that it has shown, and so would keep every singer."""

import sys
import traceback
import weakref
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from patricia.live.tracks import TrackState
from patricia.translation import tr

_LATEST_VALUES = ("_", "__", "___")


class _Shown:
    """Stands for a value in the history, and acts as it does for as long as something else keeps it."""

    _value: Callable[[], object]
    _kind: str

    def __init__(self, value: object) -> None:
        vars(self).update(_value=weakref.ref(value), _kind=type(value).__name__)

    def __getattr__(self, name: str) -> object:
        value = self._value()
        if value is None:
            raise AttributeError(
                tr("This {kind} has ended, since no variable held it. Make a new one.", kind=self._kind)
            )
        return getattr(value, name)

    def __setattr__(self, name: str, setting: object) -> None:
        setattr(self._value(), name, setting)

    def __repr__(self) -> str:
        value = self._value()
        return repr(value) if value else f"<{self._kind}, {tr('closed')}>"


def loosen_history(*kinds: type) -> None:
    """Have IPython's history hold these kinds weakly, so that one with no other use can end."""
    ipython: Any = sys.modules.get("IPython")
    shell = ipython and ipython.get_ipython()
    if not shell:
        return
    stand_ins: dict[int, object] = {}

    def loosened(value: object) -> object:
        if type(value) in kinds:
            return stand_ins.setdefault(id(value), _Shown(value))
        if isinstance(value, tuple | list) and len(value) < 100 and any(type(each) in kinds for each in value):
            return stand_ins.setdefault(id(value), [loosened(each) for each in value])
        return value

    shown, names, hidden = shell.user_ns.get("_oh", {}), shell.user_ns, shell.user_ns_hidden
    for name in (*_LATEST_VALUES, *(f"_{number}" for number in shown)):
        if name in hidden:
            if names.get(name) is hidden[name]:
                names[name] = loosened(names[name])
            hidden[name] = loosened(hidden[name])
    shown.update({number: loosened(value) for number, value in shown.items()})
    for name in _LATEST_VALUES:
        setattr(shell.displayhook, name, loosened(getattr(shell.displayhook, name)))
    if shell.last_execution_result:
        shell.last_execution_result.result = loosened(shell.last_execution_result.result)
    _loosen_last_error(kinds)


def _loosen_last_error(kinds: Sequence[type]) -> None:
    """The last error is kept too, with the singer whose method raised it."""
    frames = [frame for frame, _ in traceback.walk_tb(getattr(sys, "last_traceback", None))]
    if any(type(frame.f_locals.get("self")) in kinds for frame in frames):
        traceback.clear_frames(sys.last_traceback)
        for frame in frames:
            frame.f_locals.get("self")  # before Python 3.13, looking is what drops its copy of them


def html_of(facts: Sequence[str], tracks: Sequence[TrackState]) -> str:
    def row(tag: str, *cells: str) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in cells) + "</tr>"

    rows = "".join(row("td", track.name, track.voices, track.words, track.state) for track in tracks)
    heading = row("th", tr("Track"), tr("Voice"), tr("Words"), tr("State"))
    table = f"<table>{heading}{rows}</table>" if tracks else ""
    return f"<p><b>Singer</b>: {escape(' · '.join(facts))}</p>{table}"
