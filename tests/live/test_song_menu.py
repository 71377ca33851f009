"""The set list by titles and ids."""

import zipfile
from functools import partial

import mido
import pytest

import patricia
from patricia.io import clock
from patricia.live import song_menu
from patricia.live.repertoire import Sheet, programs_in
from patricia.live.song_menu import SongMenu, title_of
from patricia.score.reading import bundled_songs
from tests.making import note_messages, write_midi
from tests.scores import score


def menu_of(folder, notify=print, **files):
    for name, text in files.items():
        (folder / f"{name}.txt").write_text(text, "utf-8")
    menu = SongMenu(partial(programs_in, folder), notify)
    menu.relist()
    return menu


def titles(menu):
    return [entry.title for entry in menu.entries]


def test_a_title_is_the_one_that_the_song_is_sung_under(tmp_path):
    name = (0, mido.MetaMessage("track_name", name="Ciranda"))
    with zipfile.ZipFile(tmp_path / "a.mxl", "w") as archive:
        archive.writestr("META-INF/container.xml", "<container/>")
        archive.writestr("a.xml", score({"Soprano": "C5=Sol"}, title="Pão & vinho"))
    (tmp_path / "b.txt").write_text("Título: Acolhida\n\nBom dia, irmão", "utf-16")
    (tmp_path / "c.txt").write_text("Salmo\nk-a\nz-a", "utf-8")
    write_midi(tmp_path / "d.mid", [name], note_messages([(0, 1, 60)]))
    for path in [*bundled_songs().values(), *tmp_path.iterdir()]:
        assert title_of(path) == Sheet(path).read().title != path.stem


@pytest.mark.parametrize(
    "xml",
    [
        '<metaTag name="workTitle">Hino à manhã</metaTag>',
        '<metaTag name="workTitle"></metaTag><Text><style>title</style><size>9</size><text><b>Hino à manhã</b></text>',
    ],
)
def test_a_musescore_file_is_titled_with_no_musescore(tmp_path, monkeypatch, xml):
    monkeypatch.setenv("PATRICIA_MUSESCORE", "/nonexistent")
    with zipfile.ZipFile(tmp_path / "a.mscz", "w") as archive:
        archive.writestr("Excerpts/Tenor/Tenor.mscx", '<metaTag name="workTitle">Tenor</metaTag>')
        archive.writestr("a.mscx", f'<museScore version="4.20">{xml}')
    assert titles(menu_of(tmp_path)) == ["Hino à manhã"]


def test_untitled_damaged_and_namesake_files_can_be_told_apart(tmp_path):
    for name, data in {"e.mxl": b"PK\3\4", "f.mid": b"MThd", "g.yaml": b"- [", "h.yaml": b"title: [a]"}.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "i.txt").mkdir()
    menu = menu_of(tmp_path, a="# Santo\nSol", b="# Santo\nMar", c="Vem cantar", d="")
    assert titles(menu) == ["Santo (a.txt)", "Santo (b.txt)", *"cdefghi"]
    assert titles(menu_of(tmp_path, lyrics3="Tom: G\nVem cantar")) == ["Vem cantar"]


def test_an_id_stays_with_its_song_when_the_numbers_move_and_dies_with_it(tmp_path):
    menu = menu_of(tmp_path, b="# Entrada\nVem")
    (shown,) = menu.entries
    (tmp_path / "a.txt").write_text("Bom dia")
    (tmp_path / "b.txt").write_text("# Nova entrada\nVem")
    menu.relist()
    assert menu.song(shown.id) == (1, tmp_path / "b.txt") and titles(menu) == ["a", "Nova entrada"]
    assert menu.id_for(tmp_path / "b.txt", 0) == shown.id
    (tmp_path / "b.txt").unlink()
    menu.relist()
    with pytest.raises(patricia.InputError, match="no longer"):
        menu.song(shown.id)


def test_a_song_may_come_twice_and_a_broken_set_list_is_reported_once(tmp_path):
    notices = []
    menu = menu_of(tmp_path, notices.append, a="Sol", setlist="a.txt\nterezinha\na.txt")
    assert menu.song(menu.id_for(tmp_path / "a.txt", 2))[0] == 2
    (tmp_path / "setlist.txt").write_text("a.txt\nmissing.txt")
    for _ in range(2):
        menu.relist()
    assert titles(menu) == ["a", "Terezinha de Jesus", "a"] and len(notices) == 1


def test_a_large_folder_is_listed_at_once_and_titled_a_few_at_a_time(tmp_path, monkeypatch):
    read = []
    monkeypatch.setattr(clock, "now", lambda: len(read) / 10)
    monkeypatch.setattr(song_menu, "title_of", lambda path: read.append(path) or title_of(path))
    menu = menu_of(tmp_path, **{name: f"# {name.upper()}\nSol" for name in "abcde"})
    assert titles(menu) == [*"ABCde"]
    for _ in range(2):
        menu.relist()
    assert titles(menu) == [*"ABCDE"] and len(read) == 5
