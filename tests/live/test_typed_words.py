"""When typed words begin a new version, and what becomes of them when the folder is shared, changed or full."""

import errno
import os
import subprocess
import sys
import tempfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.live.typed_words import LATEST, TypedWords
from patricia.lyrics.read import read_lyric_file
from tests.bad_input.damage import shares_a_folder

VERSE = "Ciranda, cirandinha\nVamos todos cirandar"


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def notices():
    return []


@pytest.fixture
def typed(notices):
    return TypedWords(notices.append)


def enter(typed, *texts, author="page"):
    for text in texts:
        typed.keep(text, author)
        typed.save()


def typing(text, after=""):
    return [after + text[: length + 1] for length in range(len(text))]


def erasing(text, count):
    return [text[:-erased] for erased in range(1, count + 1)]


def versions(typed=None):
    """The oldest first, as the next Patricia finds them."""
    typed = typed or TypedWords(print)
    typed.relist()
    return [typed.text_of(offer.id) for offer in reversed(typed.offers)]


def test_a_run_of_typing_and_its_slips_are_one_plain_file(typed, user_folder):
    enter(typed, *typing("Ciramd"), *erasing("Ciramd", 2), *typing(VERSE[4:], "Cira"), f"# Roda\n{VERSE}")
    (path,) = (user_folder / "words-1").iterdir()
    assert path == typed.path and path.read_bytes() == f"# Roda\n{VERSE}".encode()
    assert read_lyric_file(path).title == "Roda"


@pytest.mark.parametrize("text", [" a\u0301 \u00a0\t\n\n", "<b>../x</b>\0", "#", "🎵", "Recorded live with Patricia"])
def test_they_are_saved_as_typed(typed, text):
    enter(typed, text, text + "!")
    assert versions()[-1] == text + "!"


@pytest.mark.parametrize(
    ("edits", "kept"),
    [
        (["Outra"], [VERSE, "Outra"]),
        (["", "O"], [VERSE, "O"]),
        ([VERSE[:19], VERSE[:8]], [VERSE, VERSE[:19], VERSE[:8]]),
        ([VERSE[:-1] + "emos juntos"], [VERSE, VERSE[:-1] + "emos juntos"]),
        (erasing(VERSE, 21), [VERSE, VERSE[:19]]),
        ([*erasing(VERSE, 21), "Outra"], [VERSE, VERSE[:19], "Outra"]),
        (erasing(VERSE, len(VERSE)), [VERSE]),
        ([*erasing(VERSE, len(VERSE)), *typing("Sol"), *erasing("Sol", 3)], [VERSE, "Sol"]),
    ],
)
def test_whatever_drops_words_leaves_the_earlier_version_whole(typed, edits, kept):
    enter(typed, VERSE, *edits)
    assert versions() == kept and typed.latest == kept[-1]


def test_another_page_or_another_song_begins_a_version_however_little_differs(typed):
    enter(typed, VERSE + "!")
    enter(typed, VERSE + "?", author="other page")
    typed.end_version()
    enter(typed, VERSE + ".", author="other page")
    assert versions() == [VERSE + mark for mark in "!?."]


@settings(shares_a_folder, max_examples=40)
@given(st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), st.integers(0, 6), st.booleans()), max_size=8))
def test_every_run_of_erasing_that_is_more_than_a_slip_can_be_undone(tmp_path, monkeypatch, edits):
    monkeypatch.setenv("PATRICIA_HOME", tempfile.mkdtemp(dir=tmp_path))
    typed, text, wanted = TypedWords(print), VERSE, []
    typed.keep(text, "page")
    for where, erased, added, by_keys in edits:
        before, end = text, round(where * len(text))
        start = max(0, end - erased)
        wanted += [before] * (end - start > 3 and bool(before.strip()))
        for cut in range(end - 1, start, -1) if by_keys else ():
            typed.keep(before[:cut] + before[end:], "page")
        typed.keep(before[:start] + before[end:], "page")
        text = before[:start] + "#" + "x" * added + before[end:]
        typed.keep(text, "page")
    typed.save()
    assert {*wanted, text} <= set(versions())


def test_a_file_that_someone_has_changed_locked_or_removed_is_left_so(typed):
    enter(typed, "Um")
    typed.path.write_text("Meu")
    enter(typed, "Um dois")
    typed.path.chmod(0o444)
    enter(typed, "Um dois três")
    typed.path.unlink()
    enter(typed, "Um dois três quatro")
    assert versions() == ["Meu", "Um dois", "Um dois três quatro"]


def test_patricias_that_share_a_folder_keep_all_their_versions_even_if_killed():
    program = """if True:
        import os, sys
        from patricia.live.typed_words import TypedWords
        typed = TypedWords(print)
        for number in range(15):
            typed.keep(f"{number} {sys.argv[1]}", object())
            typed.keep(f"{number} {sys.argv[1]} fim", typed)
        typed.save()
        os.kill(os.getpid(), 9)
    """
    for process in [subprocess.Popen([sys.executable, "-c", program, name]) for name in ("um", "dois")]:
        process.wait(60)
    expected = [f"{number} {name}{end}" for number in range(15) for name in ("um", "dois") for end in ("", " fim")]
    assert sorted(versions()) == sorted(expected)


def test_letra_digitada_is_this_patricias_own_once_it_has_any(typed):
    enter(TypedWords(print), "De ontem")
    typed.relist()
    assert typed.text_of(LATEST) == "De ontem"
    enter(typed, "Minha")
    enter(TypedWords(print), "Da outra")
    typed.relist()
    assert typed.text_of(LATEST) == "Minha"


def test_a_data_folder_that_cannot_be_written_is_stood_in_for(typed, notices, user_folder, temporary):
    user_folder.write_text("a file in the folder's place")
    enter(typed, *typing("Sol"))
    assert versions() == ["Sol"] and typed.path.is_relative_to(temporary)
    assert len(notices) == 1 and str(typed.path.parent) in notices[0]
    user_folder.unlink()
    enter(typed, "Sol e mar")
    assert typed.path.is_relative_to(user_folder) and not typed.problem


def test_on_a_full_disk_they_are_held_and_offered_until_there_is_room(typed, notices, monkeypatch):
    def no_room(file):
        raise OSError(errno.ENOSPC, "")

    enter(typed, "Primeira")
    with monkeypatch.context() as full:
        full.setattr(os, "fsync", no_room)
        enter(typed, "Primeira letra", "Segunda", "Terceira")
        assert versions() == ["Primeira"] and not typed.is_saved
        assert versions(typed) == ["Primeira", "Primeira letra", "Segunda", "Terceira"]
        assert len(notices) == 1 and "Copy them" in notices[0]
    typed.relist()
    assert versions() == ["Primeira letra", "Segunda", "Terceira"] and typed.is_saved and not typed.problem


def test_an_old_lyric_is_still_offered_behind_many_versions_of_another(typed, user_folder):
    (folder := user_folder / "words-1").mkdir(parents=True)
    for number in range(1, 151):
        (folder / f"20260101-120000-{number}.txt").write_text(f"{'Velha' if number < 4 else 'Nova'}\n{number}")
    (folder / "a folder.txt").mkdir()
    (folder / "99999999-999999.txt").touch()
    assert versions(typed) == ["Velha\n3", *(f"Nova\n{number}" for number in range(51, 151))]
    assert len(list(folder.iterdir())) == 152
