import os

import pytest
from hypothesis import settings

import patricia
from tests.listening import mono
from tests.making import note_messages, write_midi

pytest_plugins = ["tests.reruns", "tests.private_jack_database"]

os.environ["PATRICIA_LANG"] = "en"  # tests read the messages, whatever language their computer speaks

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

DUET = """
tempo: 120
parts:
  - name: Solo
    notes: C5 D5 E5 F5 G5 A5 G5 E5
    lyrics: lá lé li ló lu lá lé li
  - name: Baixo
    voice: baixo
    notes: C3 G2 A2 Bb2 C3 D3 B2 C3
    lyrics: sá sá sá sá sá sá sá sá
"""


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


@pytest.fixture
def duet(tmp_path):
    (tmp_path / "duet.yaml").write_text(DUET)
    return tmp_path / "duet.yaml"


@pytest.fixture
def lyric_file(tmp_path):
    def write(syllables, name="words.txt"):
        (tmp_path / name).write_text("\n".join(["Title", *syllables.split(" ")]) + "\n")
        return tmp_path / name

    return write
