"""The stage page, played in Chromium and heard through JACK."""

import math
import re
import subprocess
import sys
from itertools import combinations

import pytest
import soundfile
from jupyter_client import KernelManager
from playwright.sync_api import expect

import patricia
from tests import listening as hear
from tests.browsing import button, chromium, editor, marked, on_stage, paste
from tests.studio import descendants, key, knob, running, wait_for


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=15_000)
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, singer):
    with on_stage(browser, singer.page().url, has_touch=True) as page:
        yield page


def centre(locator):
    box = locator.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + 0.8 * box["height"]}


def fingers(page):
    """A function that sets which things are touched. Playwright itself can only tap."""
    session, down = page.context.new_cdp_session(page), []

    def touch(*locators):
        points = [{**centre(each), "id": i} for i, each in enumerate(locators)]
        kind = "touchEnd" if not points else "touchStart" if len(points) > len(down) else "touchMove"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        down[:] = points

    return touch


def test_computer_keys_the_mouse_and_fingers_sing_the_words(studio, page):
    expect(marked(page)).to_have_text("Sá")
    typed = studio.await_key(67, after=lambda: page.keyboard.down("g"), within=0.9)
    page.keyboard.down("g")  # as a key that is held repeats
    expect(button(page, "Sol4")).to_have_attribute("aria-pressed", "true")
    wait_for(lambda: -30 < page.get_by_label("Nível").evaluate("meter => meter.value") < 0, "level on the meter")
    page.keyboard.press("z")
    page.keyboard.up("g")
    studio.await_silence()

    page.mouse.move(**centre(button(page, "Lá3")))
    clicked = studio.await_key(57, after=page.mouse.down, within=0.9)
    slid = studio.await_key(61, after=lambda: page.mouse.move(**centre(button(page, "Dó♯4"))), within=0.9)
    page.mouse.move(5, 5)
    page.mouse.up()
    studio.await_silence()
    assert [hear.has_s(sound) for sound in (typed, clicked, slid)] == [True, False, True]

    touch = fingers(page)
    studio.await_sound(hear.has_fifth, "chord", lambda: touch(button(page, "Dó4"), button(page, "Sol4")), within=0.9)
    touch()
    studio.await_silence()
    expect(page.locator("#notices")).to_contain_text("End of the lyrics")
    wait_for(lambda: page.get_by_label("Nível").evaluate("meter => meter.value") == -60, "fall of the meter")


def test_a_tap_moves_the_place_and_an_edit_keeps_it_while_a_note_is_held(studio, singer, page):
    button(page, "si").tap()
    expect(marked(page)).to_have_text("si")
    assert hear.has_s(studio.await_key(60, after=lambda: singer.note_on(60), within=0.6))
    button(page, "Editar letra").click()
    expect(page.get_by_role("textbox")).to_have_value("Sá mu\nsi lô")
    page.keyboard.press("Control+Home")
    page.keyboard.type("Da ")
    expect(page.get_by_role("textbox")).to_have_value("Da Sá mu\nsi lô")
    expect(page.locator("#words p").first).to_have_text("Da Sá mu")
    expect(marked(page)).to_have_text("lô")
    assert hear.last_key(studio.listen(0.4)[:, 0]) == 60 and singer.lyrics == "Da Sá mu\nsi lô"
    page.get_by_role("textbox").fill("k-a k-qu")
    expect(page.locator("#problems")).to_contain_text("line 1: unknown phoneme 'qu'")
    expect(marked(page)).to_have_text("lô")
    page.keyboard.press("Escape")
    page.keyboard.press("ArrowUp")
    expect(marked(page)).to_have_text("si")
    button(page, "Repetir verso").click()
    expect(button(page, "Repetir verso")).to_have_attribute("aria-pressed", "true")


def test_pasted_words_are_sung_and_stay_text(studio, page):
    title = "<img src=x onerror=alert(1)>"
    paste(page, f"# {title}\nC  G7\nMu <script>alert(2)</script> 日本")
    expect(page.get_by_role("heading")).to_have_text(title)
    expect(page.locator("#problems")).to_contain_text("日本")
    expect(page.locator("#problems")).to_contain_text("Linhas que não são cantadas: 2.")
    assert page.locator("body img, body script").count() == 0
    assert not hear.has_s(studio.await_key(60, after=lambda: page.keyboard.down("a"), within=0.9))
    page.get_by_label("Repertório").select_option(label="Terezinha de Jesus")
    expect(marked(page)).to_have_text("Te")
    page.get_by_label("Repertório").select_option(label="Letra digitada")
    expect(marked(page)).to_have_text("Mu")


def test_the_page_and_python_see_each_others_voice_style_and_room(studio, singer, page):
    singer.voice = "tenor"
    expect(page.get_by_label("Voz")).to_have_value("tenor")
    for name, choice in {"Voz": "Baixo", "Estilo": "Coralista", "Sala": "Igreja"}.items():
        page.get_by_label(name).select_option(label=choice)
    wait_for(lambda: (singer.voice, singer.style, singer.room) == ("baixo", "choir", "church"), "change")
    page.get_by_label("Voz").focus()
    studio.await_sound(lambda sound: hear.level(sound, 0, 0.1) > -45, "note", lambda: page.keyboard.down("t"))
    page.keyboard.up("t")
    assert hear.level(studio.listen(0.9)[:, 0], 0.7, 0.9) > -60, "the room rings on"
    assert singer.voice == "baixo", "a letter plays, and does not choose from the list"


def test_takes_have_what_was_played_between_the_two_presses(studio, singer, page, tmp_path):
    studio.await_key(60, after=lambda: page.keyboard.down("a"))
    for pitch, play in {69: lambda: page.keyboard.down("h"), 62: lambda: singer.play("D4:8")}.items():
        for letter in "ah":
            page.keyboard.up(letter)
        studio.await_silence()
        button(page, "Gravar").click()
        expect(button(page, "Parar e salvar")).to_be_visible()
        studio.await_key(pitch, after=play)
        button(page, "Parar e salvar").click()
        page.get_by_text(f"Gravação salva em {tmp_path}").click()  # which puts the notice away
    takes = [soundfile.read(path)[0][:, 0] for path in sorted(tmp_path.glob("patricia-*.wav"))]
    assert [hear.melody(take) for take in takes] == [[69], [62]]


def test_one_finger_on_the_pad_changes_the_note_that_another_holds(studio, page):
    button(page, "Canto livre").click()
    touch, held = fingers(page), button(page, "Lá3")
    expect(page.get_by_label("Próxima sílaba")).to_have_text("a")
    button(page, "s").tap()
    sa = studio.await_key(57, after=lambda: touch(held), within=0.8)
    u = studio.after(lambda: touch(held, button(page, "u")), 0.8)
    i = studio.await_sound(hear.is_fronter_than(u), "i", after=lambda: touch(held, button(page, "i")), within=0.8)
    assert [hear.has_s(sound) for sound in (sa, u, i)] == [True, False, False]
    assert hear.last_key(i) == 57
    touch()
    for keys in ("n", "6", "Shift+P", "Shift+R", "8"):
        page.keyboard.press(keys)
    expect(page.get_by_label("Próxima sílaba")).to_have_text("prõs")
    button(page, "Com letra").click()
    expect(marked(page)).to_have_text("Sá")


def test_a_window_that_loses_the_focus_or_is_closed_lets_go(studio, page):
    for leave in (lambda: page.evaluate("dispatchEvent(new Event('blur'))"), page.close):
        page.keyboard.up("d")
        studio.await_key(64, after=lambda: page.keyboard.down("d"), within=0.7)
        leave()
        studio.await_silence()


@pytest.mark.clients_vanish
def test_the_command_opens_the_page_with_its_set_list_and_notices(browser, studio, start_live, tmp_path, monkeypatch):
    (tmp_path / "set").mkdir()
    for name, words in {"a-entrada": "Vem 日本 cantar", "b-<b>saída": "Até logo"}.items():
        (tmp_path / "set" / f"{name}.txt").write_text(words, "utf-8")
    (opener := tmp_path / "opener").write_text(f'#!/bin/sh\necho "$1" > {tmp_path}/opened\n')
    opener.chmod(0o755)
    monkeypatch.setenv("BROWSER", str(opener))
    live = start_live("--web", "--songs", tmp_path / "set", "--record", tmp_path / "take.mid")
    url = wait_for(lambda: (tmp_path / "opened").exists() and (tmp_path / "opened").read_text().strip(), "browser")
    assert f"The page is at {url}" in "".join(live.said)
    with on_stage(browser, url) as page:
        expect(page.locator("#notices")).to_contain_text("日本")
        page.get_by_label("Repertório").select_option(label="b-<b>saída")
        expect(marked(page)).to_have_text("A")
        studio.perform(*key(0, 0.2, 60), knob(0.3, 7, 0), then=0.1)
        expect(marked(page)).to_have_text("té")
        expect(page.get_by_role("alert")).to_contain_text("O CC 7 deixou a voz muda")
        button(page, "Parar e salvar").click()
        button(page, "Gravar").click()
        expect(button(page, "Parar e salvar")).to_be_visible()
        page.keyboard.press("s", delay=200)
        expect(marked(page)).to_have_text("lo")
        descendants(live.process.pid, "scsynth")[0].kill()
        expect(page.locator("#notices")).to_contain_text("scsynth is back")
        assert live.stop() == 0
        expect(page.get_by_role("alert")).to_contain_text("Sem conexão")
    takes = [patricia.load(tmp_path / name).parts[0].notes for name in ("take.mid", "take-2.mid")]
    assert [[(note.pitch, note.text) for note in take] for take in takes] == [[(60, "A")], [(62, "té")]]


def test_typed_words_outlast_a_program_change_while_the_editor_is_open(browser, studio, start_live, monkeypatch):
    monkeypatch.setenv("BROWSER", "true")
    live = start_live("--web")
    with on_stage(browser, re.search(r"http://127\S+/", live.greeting)[0]) as page:
        expect(page.locator("#song :checked")).to_have_text("O cravo brigou com a rosa")
        editor(page).fill("Minha letra")
        expect(marked(page)).to_have_text("Mi")
        studio.send([0xC0, 1])
        expect(page.locator("#song :checked")).to_have_text("Atirei o pau no gato")
        expect(editor(page)).to_have_value(re.compile("# Atirei"))
        page.get_by_label("Repertório").select_option(label="Letra digitada")
        expect(editor(page)).to_have_value("Minha letra")


def test_it_plays_inside_a_notebooks_page(browser, studio, tmp_path):
    manager, shown = KernelManager(), []
    manager.start_kernel()
    try:
        (kernel := manager.blocking_client()).start_channels()
        kernel.wait_for_ready(60)
        code = "import patricia; patricia.Singer(lyrics='Sá', style='plain').page()"
        kernel.execute_interactive(code, timeout=60, output_hook=lambda message: shown.append(message["content"]))
        kernel.stop_channels()
        html = next(each["data"]["text/html"] for each in shown if "data" in each)
        (tmp_path / "index.html").write_text(html, "utf-8")
        studio.plug_in()
        command = [sys.executable, "-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", tmp_path]
        with running(command, stdout=subprocess.PIPE, text=True) as notebook, browser.new_context() as context:
            page = context.new_page()
            page.goto("http://localhost:" + re.search(r"port (\d+)", notebook.stdout.readline())[1])
            frame = page.frame_locator("iframe")
            expect(button(frame, "Gravar")).to_be_enabled()
            button(frame, "Dó4").hover()
            studio.await_key(60, after=page.mouse.down)
            studio.await_silence(after=page.mouse.up)  # a key that came at once would share this syllable
            assert hear.has_s(studio.await_key(69, after=lambda: page.keyboard.down("h"), within=0.9))
    finally:
        manager.shutdown_kernel(now=True)


def test_the_keys_go_to_the_instrument_whatever_was_last_used_by_hand(studio, singer, page):
    editor(page).fill("Mu sá\nsi lô")
    button(page, "Dó4").click()
    studio.await_key(69, after=lambda: page.keyboard.down("h"))
    page.keyboard.up("h")
    expect(page.get_by_role("textbox")).to_have_value("Mu sá\nsi lô")
    page.keyboard.press("Home")
    for name in ("Repertório", "Voz", "Estilo", "Sala"):
        for arrow, syllable in {"ArrowDown": "si", "ArrowUp": "Mu"}.items():
            page.get_by_label(name).click()
            page.keyboard.press("Escape")  # which closes the list, with nothing chosen
            page.keyboard.press(arrow)
            expect(marked(page)).to_have_text(syllable)
    assert (singer.lyrics, singer.voice, singer.style, singer.room) == ("Mu sá\nsi lô", "patricia", "plain", "none")
    button(page, "Editar letra").click()
    page.keyboard.press("Space")
    page.keyboard.press("Tab")
    expect(button(page, "Repetir verso")).to_have_attribute("aria-pressed", "true")
    expect(page.get_by_role("textbox")).to_be_hidden()


def test_tab_repeats_the_line_and_the_keyboard_alone_still_reaches_every_control(singer, page):
    for is_on in ("true", "false"):
        page.keyboard.press("Tab")
        expect(button(page, "Repetir verso")).to_have_attribute("aria-pressed", is_on)
    page.keyboard.press("Shift+Tab")
    reached = []
    while (focused := page.evaluate("document.activeElement.id")) and focused not in reached:
        reached.append(focused)
        page.keyboard.press("Tab")
    assert set(page.locator("select, #record, #tools button").evaluate_all("all => all.map(e => e.id)")) <= set(reached)
    for leave in ("Escape", "a"):
        page.get_by_label("Sala").focus()
        room = singer.room
        page.keyboard.press("ArrowDown")
        wait_for(lambda room=room: singer.room != room, "another room")
        for name in (leave, "Home", "ArrowDown"):
            page.keyboard.press(name)
        expect(marked(page)).to_have_text("si")
    assert singer.room == "hall"
    expect(button(page, "Repetir verso")).to_have_attribute("aria-pressed", "false")


def test_a_double_press_on_gravar_is_one_and_its_notices_do_not_return(studio, singer, page, tmp_path):
    record = page.locator("#record")

    def enter_twice():
        expect(record).to_be_enabled()
        page.keyboard.press("Shift+Tab")
        record.focus()
        for _ in range(2):
            page.keyboard.press("Enter", delay=80)

    studio.await_key(60, after=lambda: singer.note_on(60))
    for takes, press_twice in enumerate([lambda: record.dblclick(delay=80), enter_twice]):
        press_twice()
        studio.listen(0.5)
        assert record.inner_text() == "Parar e salvar" and len(list(tmp_path.glob("*.wav"))) == takes
        press_twice()
        wait_for(lambda takes=takes: len(list(tmp_path.glob("*.wav"))) > takes, "take")
        assert record.inner_text() == "Gravar"
    expect(page.locator("#notices")).to_contain_text("Saving")
    page.reload()
    expect(marked(page)).to_be_visible()
    expect(page.locator("#notices")).to_be_empty()


def test_the_pad_fits_any_window_and_a_consonant_can_be_cleared(studio, page):
    button(page, "Canto livre").click()
    for width, height in [(720, 800), (360, 640), (600, 900), (800, 1100), (1024, 600), (1200, 800)]:
        page.set_viewport_size({"width": width, "height": height})
        for each in page.locator("#mouth button").all():
            expect(each).to_be_in_viewport(ratio=0.99)
        boxes = [each.bounding_box() for each in page.locator("#pad button").all()]
        for one, other in combinations(boxes, 2):
            assert math.hypot(one["x"] - other["x"], one["y"] - other["y"]) >= one["width"], (width, height)
    for clear in (button(page, "Limpar consoantes").tap, lambda: page.keyboard.press("Backspace")):
        button(page, "s").tap()
        button(page, "-r").tap()
        expect(page.get_by_label("Próxima sílaba")).to_have_text("sar")
        clear()
        expect(page.get_by_label("Próxima sílaba")).to_have_text("a")
    assert not hear.has_s(studio.await_key(60, after=lambda: page.keyboard.down("a")))
