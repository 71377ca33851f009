import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browsing import button, chromium
from tests.making import run
from tests.scores import score


def test_a_folder_gets_a_page_for_each_song_and_a_list_and_a_bad_file_stops_nothing(tmp_path):
    titles = {"Hino 10.xml": "Dez", "Hino 2.xml": "<b>Dois</b>", "natal/hino 2.xml": "Natal", ".cópia/x.xml": "Cópia"}
    for name, title in titles.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_text(score({"Soprano": "A4:4=lá"}, title))
    (tmp_path / "in" / "Hino 3.xml").write_text("<score-partwise>")
    (tmp_path / "in" / "Hino 4.xml").write_text(score({"Flauta": "A4+C5:4"}))
    (tmp_path / "in" / "leia.txt").write_text("Ensaio na quinta")
    done = run("rehearse", "in", "o-cravo", "falta.mid", "--bars", "1", "-o", "out", cwd=tmp_path)
    folders = ["hino-2", "hino-10", "hino-2-xml", "o-cravo"]
    assert done.stdout.split() == [*(f"out/{folder}/index.html" for folder in folders), "out/index.html"]
    assert done.returncode == 1
    assert "patricia: in/Hino 3.xml: the XML is damaged" in done.stderr
    assert "patricia: in/Hino 4.xml: Teste: 0 parts are sung" in done.stderr
    assert "3 of 7 songs got no page: in/Hino 3.xml, in/Hino 4.xml, falta.mid" in done.stderr.splitlines()[-1]
    assert sorted(path.name for path in (tmp_path / "out").glob("[!.]*")) == sorted([*folders, "index.html"])
    assert (tmp_path / "out" / "hino-10" / "1-soprano-sozinho.ogg").exists()
    with chromium() as browser:
        page = browser.new_page()
        page.goto((tmp_path / "out" / "index.html").as_uri())
        expect(page.get_by_role("link")).to_contain_text(["<b>Dois</b>", "Dez", "Natal", "O cravo"])
        page.get_by_role("link", name="Natal").click()
        expect(page.locator("h1")).to_have_text("Natal")
        expect(button(page, "Tocar")).to_be_enabled()


def test_what_cannot_be_done_for_several_songs_is_refused_at_once(tmp_path):
    assert "this folder has no songs" in run("rehearse", tmp_path, "-o", tmp_path / "out").stderr
    done = run("rehearse", "o-cravo", "terezinha", "--lyrics", "x.txt", "-o", tmp_path / "out")
    assert "Rehearse that song alone" in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.fixture
def rehearse(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, title in {"a/hino.xml": "Primeiro", "b/hino.xml": "Segundo", "c.xml": "Terceiro"}.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(score({"Soprano": "A4=lá"}, title))
    return lambda arguments: run("rehearse", *arguments.split(), "-o", "out", check=True).stderr


def listed():
    return re.findall(r'<a href="([^/]+)/index.html">(\w+)', Path("out/index.html").read_text("utf-8"))


def names_in(folder):
    return sorted(path.name for path in Path(folder).glob("[!.]*"))


def test_the_list_keeps_its_songs_and_tells_apart_files_of_one_name(rehearse):
    assert "is now in" not in rehearse("c.xml")
    assert "'Terceiro' is now in out/c" in rehearse("a")
    rehearse("b/hino.xml")
    everything = [("c", "Terceiro"), ("hino", "Primeiro"), ("hino-xml", "Segundo")]
    assert listed() == everything and names_in("out") == ["c", "hino", "hino-xml", "index.html"]
    assert all(title in Path("out", folder, "index.html").read_text("utf-8") for folder, title in everything)

    Path("a").rename("moved")
    Path("b/hino.xml").write_text(score({"Soprano": "B4=lá"}, "Editado"))
    shutil.rmtree("out/c")
    assert "warning" not in rehearse("b moved")
    assert listed() == [("hino", "Primeiro"), ("hino-xml", "Editado")]


def test_no_track_of_an_earlier_run_stays_beside_the_new_ones(rehearse):
    rehearse("c.xml")
    assert "warning" not in rehearse("c.xml --transpose 2 --format wav")
    assert names_in("out") == ["1-soprano-destaque.wav", "1-soprano-sozinho.wav", "coro.wav", "index.html"]
    assert "held the page and tracks of 'Terceiro'" in rehearse("a/hino.xml --part 1=tenor")
    assert names_in("out") == ["1-soprano-destaque.ogg", "1-soprano-sozinho.ogg", "coro.ogg", "index.html"]


@pytest.mark.parametrize("songs", ["c.xml", "a b"])
def test_someone_elses_page_is_kept(rehearse, songs):
    Path("out").mkdir()
    Path("out/index.html").write_text("O site do coro")
    assert "out/index.html was in the way, so it is kept as index-old.html" in rehearse(songs)
    assert Path("out/index-old.html").read_text() == "O site do coro"
    assert str(Path.cwd()) not in Path("out/.patricia-rehearsal.json").read_text()
