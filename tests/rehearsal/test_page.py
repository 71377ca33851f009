"""What the practice page shows, and how it is worked. tests/live/test_practice_page.py has its sound."""

import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browsing import DESKTOP, PHONE, button, chromium, opened
from tests.making import run
from tests.scores import score, words

TITLE = "<img src=x onerror=alert(1)> & <!-- fill: rest -->"
NAME = "</script><b>Baixo"
ATTACK = "</text></svg><img/src/onerror=alert(1)>"
PARTS = {
    "Soprano": f"{words(ATTACK)} A4:2=Lu- A4=-a r | B4:2=su- B4=-bi- r | C5:4=-u | A4:3=A- A4=-zul{ATTACK[:13]}",
    NAME: "D3:2 D3 r | D3:2 D3 r | E3:2 E3 r | D3:3 D3",
}


def rehearsed(folder, song, *options):
    done = run("rehearse", song, *options, "--format", "wav", "-o", folder / "out")
    assert done.returncode == 0, done.stderr
    return shutil.copy(folder / "out" / "index.html", folder / "sent.html")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def hymn(tmp_path_factory):
    return rehearsed(tmp_path_factory.mktemp("hymn"), "hino-da-manha")


@pytest.fixture
def source(tmp_path):
    (tmp_path / "hino.musicxml").write_text(score(PARTS, TITLE))
    return tmp_path / "hino.musicxml"


def test_titles_words_and_names_stay_text_even_with_no_policy_to_guard_them(browser, tmp_path, source):
    with opened(browser, rehearsed(tmp_path, source, "--part", "1,2"), listening=True) as page:
        expect(page.locator("h1")).to_have_text(TITLE)
        expect(page).to_have_title(TITLE)
        button(page, NAME).click()
        button(page, "Partitura").click()
        for text in (ATTACK, NAME, ATTACK[:13]):
            expect(page.locator("#score")).to_contain_text(text)
        assert page.locator("img, b").count() == 0


def test_the_page_runs_no_other_script(browser, hymn):
    page = browser.new_page()
    page.goto(hymn.as_uri())
    page.evaluate("document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = 1'}))")
    assert page.evaluate("window.ran") is None
    page.close()


@pytest.mark.parametrize("viewport", [PHONE, {"width": 320, "height": 568}, {"width": 740, "height": 360}, DESKTOP])
def test_the_controls_stay_in_reach_while_the_words_scroll(browser, hymn, viewport):
    with opened(browser, hymn, viewport=viewport) as page:
        page.locator(".line").last.scroll_into_view_if_needed()
        for name in ("Tocar", "Metrônomo", "Repetir o verso", "Soprano", "Partitura"):
            expect(button(page, name)).to_be_in_viewport(ratio=0.99)
        assert page.locator("#reading").bounding_box()["height"] > 120
        assert page.evaluate("document.body.scrollWidth") <= viewport["width"]


def test_verses_and_refrains_are_labelled_and_a_line_leads_to_its_place(browser, hymn):
    with opened(browser, hymn, viewport=PHONE, has_touch=True) as page:
        expect(page.locator("#words h2")).to_have_text(["1ª estrofe", "Refrão", "2ª estrofe", "Refrão"])
        line = page.get_by_role("button", name="o dia vai nascer; (compasso 2)")
        line.tap()
        expect(line).to_have_attribute("aria-current", "true")
        expect(page.locator("#where")).to_have_text("Compasso 2 · 2ª estrofe")
        button(page, "Repetir o verso").tap()
        expect(page.locator(".line.looped")).to_have_count(1)
        page.locator(".line").first.tap()
        expect(page.locator(".line.looped")).to_contain_text("Já raia")


@pytest.mark.parametrize("viewport", [PHONE, DESKTOP])
def test_a_tap_on_a_printed_bar_goes_there_in_the_present_verse(browser, hymn, viewport):
    with opened(browser, hymn, viewport=viewport) as page:
        button(page, "Partitura").click()
        expect(page.locator("[data-bar]")).to_have_count(13)
        page.locator("[data-bar='7']").click()
        expect(page.locator("#where")).to_have_text("Compasso 7 · 1ª estrofe")
        page.get_by_label("Compasso", exact=True).fill("14")
        expect(page.locator("[data-bar].current")).to_have_attribute("data-bar", "1")
        expect(page.locator("[data-bar].current")).to_be_in_viewport()
        page.locator("[data-bar='7']").click()
        expect(page.locator("#where")).to_have_text("Compasso 7 · 2ª estrofe")


@pytest.mark.parametrize(
    ("notes", "names"), [("D4 F#4 G#4 C#5", "Ré Fá♯ Sol♯ Dó♯"), ("F4 Ab4 Db5 Bb4", "Fá Lá♭ Ré♭ Si♭")]
)
def test_a_song_with_no_score_has_moving_notes_with_their_names_and_syllables(browser, tmp_path, notes, names):
    (tmp_path / "song.yaml").write_text(f"parts:\n  - notes: {notes} r:8 {notes[:3]}\n    lyrics: vem cantar já, sim")
    with opened(browser, rehearsed(tmp_path, tmp_path / "song.yaml")) as page:
        expect(button(page, "Partitura")).to_be_hidden()
        page.evaluate(
            "() => { CanvasRenderingContext2D.prototype.fillText = (text, x, y) => drawn.push([text, x, y]) }"
        )

        def drawn_after(name):
            page.evaluate("window.drawn = []")
            button(page, name).click()
            return {text: (x, y) for text, x, y in reversed(page.evaluate("drawn"))}

        second, first = drawn_after("Próximo compasso"), drawn_after("Compasso anterior")
        across, down = zip(*(first[name] for name in names.split()), strict=True)
        assert [first[syllable][0] for syllable in ("vem", "can-", "tar", "já,")] == pytest.approx(across, abs=4)
        assert down[0] > down[1] > down[2] and second["já,"][0] < first["já,"][0] - 100


def test_it_remembers_the_section(browser, hymn):
    with opened(browser, hymn) as page:
        button(page, "Tenor").click()
        page.reload()
        expect(button(page, "Tenor")).to_have_attribute("aria-pressed", "true")
        expect(page.get_by_label("Volume: Tenor")).to_have_value("100")
        expect(page.get_by_label("Volume: Soprano")).to_have_value("50")


def test_it_works_by_keyboard_and_every_control_has_a_name(browser, hymn):
    with opened(browser, hymn) as page:
        for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
            page.keyboard.press(key)
        expect(page.get_by_role("status")).to_have_text("Compasso 2 · 1ª estrofe")
        page.keyboard.press("Space")
        expect(button(page, "Pausar")).to_be_visible()
        for key in ("Space", "Tab", "Tab", "Tab", "Tab", "Space"):
            page.keyboard.press(key)
        expect(button(page, "Contralto")).to_have_attribute("aria-pressed", "true")
        button(page, "Metrônomo").click()  # after the mouse, the space bar still plays
        page.keyboard.press("Space")
        expect(button(page, "Pausar")).to_be_visible()
        nodes = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
        controls = [n for n in nodes if n.get("role", {}).get("value") in ("button", "slider", "combobox", "checkbox")]
        assert len(controls) > 30 and all(control["name"]["value"] for control in controls)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_stands_out_from_its_ground(browser, hymn, scheme):
    def luminance(name):
        digits = page.evaluate("(name) => getComputedStyle(document.body).getPropertyValue(name)", f"--{name}")[1:]
        channels = bytes.fromhex(digits if len(digits) == 6 else "".join(2 * digit for digit in digits))
        return sum(w * (c / 255) ** 2.2 for w, c in zip((0.2126, 0.7152, 0.0722), channels, strict=True)) + 0.05

    with opened(browser, hymn, color_scheme=scheme) as page:
        assert (luminance("page") > 0.5) == (scheme == "light")
        for pair in ("text page", "text control", "quiet page", "quiet panel", "on-accent accent", "accent page"):
            darker, lighter = sorted(map(luminance, pair.split()))
            assert lighter / darker > 4.5, pair


def test_the_score_follows_the_arrangement(browser, tmp_path):
    (tmp_path / "words.txt").write_text("Outra letra para cantar\n")
    options = "--bars", "11-12", "--verse", "1", "--transpose", "1", "--part", "1", "--lyrics", tmp_path / "words.txt"
    with opened(browser, rehearsed(tmp_path, "hino-da-manha", *options), viewport=PHONE) as page:
        button(page, "Partitura").click()
        expect(page.locator("[data-bar]")).to_have_count(2)
        assert page.locator("#score > svg:not(.glyphs)").count() <= 2
        expect(page.locator("#score")).not_to_contain_text("luz")
        assert page.locator("use[href='#glyph-E260']").count() >= 8  # flats, in a hymn that is written with none


@pytest.mark.parametrize(
    ("module", "warning"),
    [("import os; os.abort()", "Verovio could not draw it"), (None, "Verovio is not installed. To add it: pip")],
)
def test_without_verovio_the_page_has_all_but_the_score(browser, tmp_path, source, module, warning):
    (tmp_path / "verovio.py").write_text(module or "")
    hiding = "" if module else "import sys; sys.modules['verovio'] = None; "
    command = [sys.executable, "-c", f"{hiding}from patricia.cli import main; main()", "rehearse", source, "-o", "out"]
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    done = subprocess.run(command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": path}, capture_output=True, text=True)
    assert done.returncode == 0 and warning in done.stderr
    with opened(browser, tmp_path / "out" / "index.html") as page:
        expect(button(page, "Partitura")).to_be_hidden()
        expect(page.locator(".line").first).to_contain_text("Lua")


@pytest.mark.parametrize("damage", [lambda text: text.replace('-1-0">', '-1-0">!'), lambda text: text[:-200_000]])
def test_a_page_that_is_damaged_or_cut_short_says_so(browser, hymn, tmp_path, damage):
    (tmp_path / "bad.html").write_text(damage(hymn.read_text()))
    page = browser.new_page()
    page.goto((tmp_path / "bad.html").as_uri())
    expect(page.get_by_role("alert")).to_contain_text("Baixe o arquivo de novo")
    page.close()
