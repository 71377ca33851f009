"""Words that were typed on the stage page keep opening. The files in `typed-words-1` are frozen."""

import shutil
import tempfile
from pathlib import Path

from patricia.live.typed_words import LATEST, TypedWords
from patricia.lyrics.read import read_lyric_file

FROZEN = Path(__file__).parent / "typed-words-1"


def test_typed_words(user_folder, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    shutil.copytree(FROZEN, user_folder)
    typed = TypedWords(print)
    typed.relist()
    assert [(offer.name, offer.began, typed.text_of(offer.id)) for offer in typed.offers] == [
        ("k-a k-qu", "2026-03-15T09:00:00", "k-a k-qu"),
        ("Canção da manhã", "2026-03-14T20:15:00", "# Canção da manhã\nO sol nasceu\n\n"),
        ("Ciranda, cirandinha", "2026-03-14T20:15:00", "Ciranda,  cirandinha \nVamos todos cirandar"),
    ]
    assert typed.text_of(LATEST) == "k-a k-qu"
    assert read_lyric_file(FROZEN / "words-1" / "20260314-201500-2.txt").title == "Canção da manhã"
