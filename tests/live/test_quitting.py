"""How our own scsynth is ended."""

import subprocess
from pathlib import Path
from unittest.mock import patch

import pytest
from supriya.contexts.requests import FreeGroupChildren, Quit

from patricia.server.link import Link
from tests.studio import wait_for


@pytest.fixture
def started(monkeypatch):
    """Gains each process that is started, under its program's name."""
    processes = {}

    class Watched(subprocess.Popen):
        def __init__(self, command, **options):
            super().__init__(command, **options)
            processes[Path(command[0]).stem] = self

    monkeypatch.setattr(subprocess, "Popen", Watched)
    return processes


def test_its_synths_are_freed_before_it_quits(studio, started, singer):
    """SuperCollider 3.14 crashes if a room is left. Earlier versions do not, so the orders are checked too."""
    singer.room = "studio"
    studio.await_key(60, after=lambda: singer.note_on(60))
    singer.note_off(60)
    wait_for(lambda: not singer.singing, "end to the echo")
    with patch.object(Link, "send", autospec=True, side_effect=Link.send) as send:
        singer.close()
    assert started["scsynth"].returncode == 0
    assert send.call_args.args[1:] == (FreeGroupChildren([0]), Quit())
