"""Files of notation programs. MuseScore is the real one, except where a test is of another version or system."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import patricia
from patricia.io.folders import bundled
from patricia.live.repertoire import programs_in
from patricia.score.formats import musescore
from tests.scores import keys, texts, voices

SAVED = Path(__file__).parents[1] / "cases" / "musescore-file.mscz"


@pytest.fixture
def unpacked():
    with zipfile.ZipFile(SAVED) as archive:
        return archive.read(next(name for name in archive.namelist() if name.endswith(".mscx"))).decode()


def test_a_hymn_that_musescore_saved_is_the_same_song(tmp_path, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    subprocess.run(["mscore3", "-o", tmp_path / "a.mscz", bundled("songs") / "hino-da-manha.musicxml"], check=True)
    monkeypatch.delenv("QT_QPA_PLATFORM")
    monkeypatch.chdir(tmp_path)
    saved, written = patricia.load(shutil.move("a.mscz", "-o $(x) ã.MSCZ")), patricia.load("hino-da-manha")
    assert (saved.title, voices(saved)) == (written.title, voices(written))
    assert [(keys(saved, i), texts(saved, i)) for i in range(4)] == [
        (keys(written, i), texts(written, i)) for i in range(4)
    ]
    assert saved.duration == pytest.approx(written.duration, abs=0.01)
    assert [path.name for path in tmp_path.glob("*.*")] == ["-o $(x) ã.MSCZ"]


def test_a_file_from_a_later_release_of_the_same_version_opens(tmp_path, unpacked):
    later = unpacked.replace('version="3.01"', 'version="3.02"').replace("<programVersion>3.2", "<programVersion>3.9")
    (tmp_path / "a.mscx").write_text(later, "utf-8")
    assert later != unpacked and texts(patricia.load(tmp_path / "a.mscx")) == "Can ta meu co ra ção tão"


def test_a_file_from_a_later_version_names_it(tmp_path, unpacked):
    (tmp_path / "a.mscx").write_text(unpacked.replace('version="3.01"', 'version="9.10"'), "utf-8")
    with pytest.raises(patricia.SetupError, match=r"saved by MuseScore 9, and this computer has MuseScore 3.*Export"):
        patricia.load(tmp_path / "a.mscx")


def test_a_damaged_file_is_refused(tmp_path):
    (tmp_path / "a.mscz").write_bytes(SAVED.read_bytes()[:900])
    with pytest.raises(patricia.InputError, match="damaged or cut off"):
        patricia.load(tmp_path / "a.mscz")


def test_with_no_musescore_the_message_names_its_menu(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(musescore, "_usual_places", lambda platform: ())
    with pytest.raises(patricia.SetupError, match=r"MuseScore is not installed.*File > Export > MusicXML"):
        patricia.load(SAVED)


@pytest.mark.parametrize(
    ("variable", "message"), [("/nowhere/mscore", "PATRICIA_MUSESCORE"), ("false", "does not start")]
)
def test_a_musescore_that_is_missing_or_broken(monkeypatch, variable, message):
    monkeypatch.setenv("PATRICIA_MUSESCORE", variable)
    with pytest.raises(patricia.SetupError, match=message):
        patricia.load(SAVED)


@pytest.mark.parametrize(
    ("platform", "newest_first"),
    [
        ("darwin", [f"Applications/MuseScore {n}.app/Contents/MacOS/mscore" for n in (4, 3, 2)]),
        (
            "win32",
            ["MuseScore 4/bin/MuseScore4.exe", "MuseScore 3/bin/MuseScore3.exe", "MuseScore 2/bin/MuseScore.exe"],
        ),
        ("linux", [".local/bin/MuseScore-Studio-4.4.2-x86_64.AppImage", "Applications/MuseScore-3.6.2.AppImage"]),
        ("linux", [".local/share/flatpak/exports/bin/org.musescore.MuseScore"]),
    ],
)
def test_it_is_found_where_each_system_puts_it(tmp_path, monkeypatch, platform, newest_first):
    for name in newest_first:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch(0o755)
    for variable in ("HOME", "ProgramFiles"):
        monkeypatch.setenv(variable, str(tmp_path))
    monkeypatch.setattr(musescore, "_COMMANDS", [])
    monkeypatch.setattr(sys, "platform", platform)
    assert [path for path in musescore.installed() if tmp_path in path.parents] == [tmp_path / n for n in newest_first]


@pytest.mark.parametrize(
    ("name", "content", "program"),
    [
        ("a.enc", b"SCOW\xc4", "Encore"),
        ("a.sib", b"\x0fSIBELIUS\0", "Sibelius"),
        ("a.MUS", b"ENIGMA BINARY FILE", "Finale"),
        ("a.musx", b"PK\3\4", "Finale"),
        ("renamed.xml", b"\x0fSIBELIUS\0", "Sibelius"),
    ],
)
def test_other_programs_files_are_named_with_their_menu(tmp_path, name, content, program):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(patricia.InputError, match=f"only {program} opens.*File > Export > MusicXML"):
        patricia.load(tmp_path / name)


def test_program_change_numbers_do_not_move_for_new_kinds_of_file(tmp_path):
    for name in ("a.mscz", "a.mxl", "b.txt"):
        (tmp_path / name).touch()
    assert [path.name for path in programs_in(tmp_path).values()] == ["a.mxl", "b.txt", "a.mscz"]
    assert [path.stem for path in programs_in(None).values()][1::3] == ["atirei-o-pau", "hino-da-manha"]
