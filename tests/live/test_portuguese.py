"""The live instrument on a computer whose language is Portuguese."""

import pytest

from tests.studio import key, knob
from tests.terminal import in_terminal


@pytest.fixture(autouse=True)
def in_brazil(monkeypatch):
    monkeypatch.setenv("PATRICIA_LANG", "pt")


def test_the_panel_and_its_notices_fit_the_terminal(studio, lyric_file):
    with in_terminal("--lyrics", lyric_file("l-a l-e"), "--midi-backend", "jack") as screen:
        screen.expect("verso 1 de 1", "Voz", "studio:keys", "média de", "espaço solta a nota", "Home recomeça   q sai")
        screen.expect("k   l   ç")
        studio.perform(*key(0, 0.2, 60), *key(0.5, 0.2, 62), knob(1, 7, 0), then=0.1)
        screen.expect("Fim da letra. A próxima tecla recomeça do início.", "silenciada pelo CC 7")


def test_a_script_reads_the_same_lines_and_a_person_is_told_in_portuguese(studio, start_live, duet):
    live = start_live(duet, command="follow")
    live.expect("Tudo pronto")
    studio.perform(*key(0, 0.2, 72))
    assert "following: bar 1, note 1 of 8" in live.expect(" next: ")
