"""How our own scsynth is ended."""

from unittest.mock import patch

from supriya.contexts.requests import FreeGroupChildren, Quit

from patricia.singer import session_of
from tests.studio import wait_for


def test_its_synths_are_freed_before_it_quits(studio, singer):
    """SuperCollider 3.14 crashes if a room is left. Earlier versions do not, so the orders are checked too."""
    singer.room = "studio"
    studio.await_key(60, after=lambda: singer.note_on(60))
    singer.note_off(60)
    wait_for(lambda: not singer.singing, "end to the echo")
    link, scsynth = session_of(singer).instrument._engine._link, session_of(singer).instrument._engine._process._process
    with patch.object(link, "send", wraps=link.send) as send:
        singer.close()
    assert scsynth.returncode == 0
    send.assert_called_with(FreeGroupChildren([0]), Quit())
