import pytest
from hypothesis import settings

import patricia
from tests.listening import mono
from tests.making import note_messages, write_midi

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def user_folder(tmp_path, monkeypatch):
    """Keeps the voices and settings of whoever runs the tests out of them."""
    folder = tmp_path / "user"
    monkeypatch.setenv("PATRICIA_HOME", str(folder))
    return folder


@pytest.fixture
def sung(tmp_path):
    """Sings notes through a MIDI file and the real scsynth, and returns the mean of the channels."""

    def sing(notes, lyrics, more=(), **options):
        path = write_midi(tmp_path / "song.mid", [*more, *note_messages(notes)])
        return mono(patricia.render(patricia.load(path, lyrics=lyrics), **options))

    return sing
