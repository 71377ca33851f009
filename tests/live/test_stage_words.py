"""Words typed on the stage page, in Chromium, against every way of losing them. The server and scsynth are real."""

import os
import re
import signal
import socket
from contextlib import contextmanager
from itertools import count

import pytest
from playwright.sync_api import expect

import patricia
from patricia.io.folders import bundled
from tests.browsing import PHONE, button, chromium, editor, marked, on_stage, paste
from tests.making import osc
from tests.studio import jack_environment, live_process, wait_for

CRAVO = "O cravo brigou com a rosa"
_numbers = count(1)


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=15_000)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def shared_singer(home):
    """Nothing here is listened to, so one singer serves every test."""
    with pytest.MonkeyPatch.context() as patch:
        for variable, value in {**jack_environment(f"patricia-words-{os.getpid()}"), "PATRICIA_HOME": home}.items():
            patch.setenv(variable, str(value))
        patch.delenv("XDG_RUNTIME_DIR", raising=False)
        patch.chdir(home)
        with patricia.Singer(device="dummy", period=2048, style="plain") as singer:
            yield singer


@pytest.fixture
def singer(shared_singer):
    shared_singer.lyrics = "Sá mu\nsi lô"
    return shared_singer


@pytest.fixture
def page(browser, singer):
    with on_stage(browser, singer.page().url) as page:
        expect(editor(page)).to_have_value("Sá mu\nsi lô")
        yield page


@pytest.fixture
def words():
    """They differ from every other test's, and have what any tidying would change."""
    return f"Canção {next(_numbers)} da manhã\n  que  nasce no mar \n\n"


@pytest.fixture
def command(browser, jack_name, monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(variable, raising=False)

    @contextmanager
    def start(*arguments):
        with (
            live_process("live", "--device", "dummy", "--period", 2048, "--web", *arguments) as live,
            on_stage(browser, re.search(r"http://127\S+/", live.greeting)[0]) as page,
        ):
            yield live, page

    return start


def write(page, text):
    editor(page).select_text()
    page.keyboard.type(text, delay=5)


def saved(home):
    return [path.read_bytes().decode() for path in (home / "words-1").glob("*.txt")]


def repertoire(page):
    return page.get_by_label("Repertório")


def chosen(page):
    return repertoire(page).locator("option:checked")


def go_back_to(page, words):
    """By the oldest version under their first line, which must be just what was typed."""
    versions = repertoire(page).locator("optgroup option").filter(has_text=words.partition("\n")[0] + " · ")
    repertoire(page).select_option(versions.last.get_attribute("value"))
    expect(editor(page)).to_have_value(words)
    expect(page.locator("#words p").first).to_have_text(re.compile("Canção.*da manhã"))


def reload_and_choose_a_song(page, singer):
    page.reload()
    repertoire(page).select_option(label=CRAVO)
    return re.compile(f"# {CRAVO}")


def edit_a_song(page, singer):
    repertoire(page).select_option(label=CRAVO)
    expect(editor(page)).to_have_value(re.compile(CRAVO))
    page.keyboard.press("Control+End")
    page.keyboard.type("Fim")
    return re.compile("cho-rar\nFim")


def pasting(text, where):
    def lose(page, singer):
        page.keyboard.press({"outside": "Escape", "over them": "Control+a"}[where])
        paste(page, text)
        return text

    return lose


def empty_the_box(page, singer):
    editor(page).clear()
    return ""


def hold_backspace(page, singer):
    for _ in editor(page).input_value():
        page.keyboard.press("Backspace")
    return ""


def send_words_by_osc(page, singer):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        sender.sendto(osc("/patricia/lyrics", "Outra letra"), ("127.0.0.1", singer.listen_osc(0)))
    return "Outra letra"


def set_them_in_python(page, singer):
    singer.lyrics = "Outra letra"
    return "Outra letra"


LOSSES = {
    "a reload and then a song": reload_and_choose_a_song,
    "editing a set-list song": edit_a_song,
    "a paste outside the box": pasting("Outra letra", "outside"),
    "a refused paste outside the box": pasting("k-a k-qu", "outside"),
    "a paste over them": pasting("Outra letra", "over them"),
    "emptying the box": empty_the_box,
    "erasing them a key at a time": hold_backspace,
    "OSC": send_words_by_osc,
    "singer.lyrics": set_them_in_python,
}


@pytest.mark.parametrize("lose", LOSSES.values(), ids=LOSSES)
def test_typed_words_survive(page, singer, home, words, lose):
    write(page, words)
    wait_for(lambda: words in saved(home), "saved words")
    shown = lose(page, singer)
    expect(editor(page)).to_have_value(shown)
    go_back_to(page, words)
    assert words in saved(home) and singer.lyrics == words


def test_a_reload_just_after_typing_loses_nothing_and_they_are_still_sung(page, singer, words):
    write(page, words)
    page.reload()
    expect(marked(page)).to_have_text("Can")
    expect(editor(page)).to_have_value(words)
    expect(chosen(page)).to_have_text("Letra digitada")
    page.keyboard.press("Control+End")
    page.keyboard.type("Fim")
    page.close()
    wait_for(lambda: singer.lyrics == words + "Fim", "last words")


def test_a_song_that_is_chosen_during_the_pause_is_not_replaced_by_them(page, singer, words):
    write(page, words)
    expect(page.locator("#keeping")).to_contain_text("Guardada em")
    singer.lyrics = "Outra letra"
    page.keyboard.press("Escape")
    page.wait_for_timeout(700)
    assert singer.lyrics == editor(page).input_value() == "Outra letra"
    repertoire(page).select_option(label="Letra digitada")
    expect(editor(page)).to_have_value(words)


def test_they_survive_a_lyric_file_that_is_saved(page, singer, words, tmp_path):
    (tmp_path / "letra.txt").write_text("Vem cantar")
    singer.lyrics = tmp_path / "letra.txt"
    expect(editor(page)).to_have_value("Vem cantar")
    write(page, words)
    expect(marked(page)).to_have_text("Can")
    assert (tmp_path / "letra.txt").read_text() == "Vem cantar"
    (tmp_path / "letra.txt").write_text("Vem dançar comigo")
    expect(editor(page)).to_have_value("Vem dançar comigo")
    repertoire(page).select_option(label="Letra digitada")
    expect(editor(page)).to_have_value(words)


def test_every_tab_shows_them_and_one_that_was_cut_off_loses_neither_its_own_nor_the_others(page, singer, home, words):
    stale, sockets = page.context.new_page(), []
    is_cut_off = False

    def pass_on(route):
        return route.close() if is_cut_off else sockets.extend([route, route.connect_to_server()])

    stale.route_web_socket(re.compile("socket$"), pass_on)
    stale.goto(page.url)
    expect(editor(stale)).to_have_value("Sá mu\nsi lô")
    write(page, words)
    expect(editor(stale)).to_have_value(words)

    is_cut_off = True
    for each in sockets:
        each.close()
    expect(stale.get_by_role("alert")).to_contain_text("Sem conexão")
    editor(page).press_sequentially("Ó")
    wait_for(lambda: words + "Ó" in saved(home), "first tab's words")
    stale.keyboard.press("Control+End")
    stale.keyboard.type("Ê")
    expect(stale.locator("#keeping")).to_contain_text("pode não estar guardada")
    assert not stale.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))"), "it asks before leaving"

    is_cut_off = False
    expect(editor(page)).to_have_value(words + "Ê")
    expect(stale.locator("#keeping")).to_contain_text("Guardada em")
    assert {words + "Ó", words + "Ê"} <= set(saved(home))


@pytest.mark.parametrize(("text", "problem"), [("k-a k-qu", "unknown phoneme"), ("lá " * 6000, "15.000")], ids=len)
def test_words_that_cannot_be_sung_are_kept_all_the_same(page, singer, home, text, problem):
    editor(page).fill(text)
    page.reload()
    expect(editor(page)).to_have_value(text)
    expect(page.locator("#problems")).to_contain_text(problem)
    wait_for(lambda: text in saved(home), "saved words")
    assert singer.lyrics == "Sá mu\nsi lô"


def test_a_paste_too_large_to_keep_leaves_the_box_as_it_was(page, words):
    write(page, words)
    for key in ("Control+a", "Escape"):
        page.keyboard.press(key)
        paste(page, "lá " * 30_000)
        expect(page.locator("#problems")).to_contain_text("grande demais")
        expect(editor(page)).to_have_value(words)
    expect(page.get_by_role("alert")).to_be_empty()


def test_the_mark_keeps_its_place_among_equal_lines_and_through_retyping(page, singer):
    def expect_mark(lines, line, text):
        expect(page.locator("#words p")).to_have_count(lines)
        expect(page.locator("#words p").nth(line).locator("[aria-current]")).to_have_text(text)

    singer.lyrics = "Santo Senhor\n" * 3
    expect(editor(page)).to_have_value(singer.lyrics)
    button(page, "nhor").nth(1).click()
    editor(page).press("Control+Home")
    paste(page, "Santo Senhor\n")
    expect_mark(4, 2, "nhor")
    page.keyboard.type("Ó ")
    expect(page.locator("#words p").nth(1)).to_have_text("Ó Santo Senhor")
    expect_mark(4, 2, "nhor")
    button(page, "Se").last.click()
    editor(page).press("Control+End")
    for _ in " Senhor\n":
        page.keyboard.press("Backspace")
    expect_mark(4, 3, "to")
    page.keyboard.type(" Senhor")
    expect_mark(4, 3, "Se")
    write(page, "Vem, Senhor, ficar conosco\nque a noite vem")
    expect_mark(2, 0, "Vem")


def test_the_editor_can_be_reached_on_a_phone(page):
    page.set_viewport_size(PHONE)
    button(page, "Editar letra").click()
    expect(marked(page)).to_be_in_viewport()
    expect(editor(page)).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL], ids=lambda how: how.name)
def test_they_survive_a_restart_and_can_be_copied_from_the_stopped_page(command, user_folder, words, how):
    with command() as (live, page):
        write(page, words)
        expect(page.locator("#keeping")).to_contain_text(f"Guardada em {user_folder / 'words-1'}")
        repertoire(page).select_option(label="Terezinha de Jesus")
        expect(marked(page)).to_have_text("Te")
        button(page, "Canto livre").click()
        button(page, "Gravar").click()
        expect(button(page, "Parar e salvar")).to_be_visible()
        live.stop(how)
        expect(page.get_by_role("alert")).to_contain_text("Sem conexão")
        expect(button(page, "Gravar")).to_have_attribute("aria-pressed", "false")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        editor(page).select_text()
        page.keyboard.press("Control+c")
        assert page.evaluate("navigator.clipboard.readText()") == words
    with command() as (live, page):
        repertoire(page).select_option(label="Letra digitada")
        expect(editor(page)).to_have_value(words)
        go_back_to(page, words)
    assert saved(user_folder) == [words]


def test_the_page_says_when_the_data_folder_cannot_be_written(command, user_folder, words, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    user_folder.mkdir()
    (user_folder / "words-1").write_text("a file in the folder's place")
    with command() as (live, page):
        write(page, words)
        expect(page.locator("#problems")).to_contain_text("cannot be saved here")
        expect(marked(page)).to_have_text("Can")
        assert live.stop() == 0
    with command() as (live, page):
        go_back_to(page, words)


def test_following_fits_them_to_the_tune_and_leaves_them_as_typed(command, user_folder, words):
    with command("--song", "o-cravo", "--follow") as (_, page):
        write(page, words)
        expect(page.locator("#words")).to_contain_text("manhã")
        page.reload()
        expect(page.locator("#facts")).to_contain_text("compasso")
        expect(editor(page)).to_have_value(words)
        assert saved(user_folder) == [words]
    (file,) = (user_folder / "words-1").glob("*.txt")
    with command("--song", "o-cravo", "--follow", "--lyrics", file) as (_, page):
        expect(editor(page)).to_have_value(re.compile(r"^Canção \d+ da manhã\n"))
        page.keyboard.type("Ó ")
        wait_for(lambda: len(saved(user_folder)) == 2, "new version")
    assert words in saved(user_folder)


def test_the_repertoire_shows_titles_and_sings_what_it_names_as_files_come_and_go(command, tmp_path):
    (songs := tmp_path / "set").mkdir()
    (songs / "b.txt").write_text("# Entrada\nVem cantar", "utf-8")
    (songs / "c.yaml").write_bytes((bundled("songs") / "terezinha.yaml").read_bytes())
    with command("--songs", songs) as (_, page):
        expect(repertoire(page).locator("option")).to_have_text(["Escolher…", "Entrada", "Terezinha de Jesus"])
        (songs / "a.txt").write_text("# Acolhida\nBom dia", "utf-8")
        repertoire(page).select_option(label="Terezinha de Jesus")
        expect(marked(page)).to_have_text("Te")
        expect(repertoire(page)).to_contain_text("Acolhida")
        expect(chosen(page)).to_have_text("Terezinha de Jesus")
        repertoire(page).select_option(label="Acolhida")
        expect(marked(page)).to_have_text("Bom")
        (songs / "a.txt").unlink()
        expect(repertoire(page)).not_to_contain_text("Acolhida")
        expect(chosen(page)).to_have_text("Escolher…")
