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
