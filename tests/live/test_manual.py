"""The manual's examples, run as written, on files with the names that they use."""

import os
import re
import shlex
import signal
import subprocess
import sys
import zipfile
from contextlib import ExitStack
from pathlib import Path

import pytest
import soundfile

import patricia
from patricia.pitch import key_to_name
from tests import listening as hear
from tests.making import note_messages, run, write_midi
from tests.recording import record
from tests.scores import score
from tests.studio import OtherClient, descendants, free_port, is_alive, live_process, running, wait_for
from tests.terminal import in_terminal

ROOT = Path(__file__).parents[2]
PAGES = {page.name: page for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}
FROZEN = ROOT / "tests" / "promises" / "format-1"
TUTORIALS = {"tutorial.md": "en", "tutorial.pt-BR.md": "pt"}
LETTERS = dict(zip("asdfghj", (60, 62, 64, 65, 67, 69, 71), strict=True))


def blocks(name, language, section=None):
    text = PAGES[name].read_text("utf-8")
    if section:
        text = text.split(f"\n## {section}\n")[1].split("\n## ")[0]
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def commands(name, section=None):
    lines = (shlex.split(line, comments=True) for block in blocks(name, "sh", section) for line in block.splitlines())
    return [words[1:] for words in lines if words[0] == "patricia"]


def first_mentions():
    """Each page's commands, less those that another test or an earlier page has: the hymn is slow to rehearse."""
    seen, pages = [arguments for name in TUTORIALS for arguments in commands(name)], {}
    seen += commands("reference.md", "Servers")
    for name in PAGES:
        if new := [arguments for arguments in commands(name) if arguments not in seen]:
            pages[name] = new
            seen += new
    return pages


COMMANDS = first_mentions()


def is_live(arguments):
    return not {"-o", "--json"} & {*arguments} and (
        not arguments or arguments[0] in ("live", "play", "follow", "track")
    )


@pytest.fixture
def desk(tmp_path, monkeypatch, jack_name):
    monkeypatch.chdir(tmp_path)
    for name in ("song.mid", "melodia.mid", "take.mid"):
        write_midi(name, note_messages([(i / 2, 0.5, key) for i, key in enumerate([67, 67, 64, 72])]))
    for folder in ("DIR", "viola", "notes/baixo", "notes/soprano"):
        Path(folder).mkdir(parents=True)
    for name in ("words.txt", "letra.txt", "DIR/lyrics0.txt"):
        Path(name).write_text("Ciranda, vem", "utf-8")
    for name in ("take.wav", "note.wav", "singer.wav", "viola/a.wav", "notes/baixo/a.wav", "notes/soprano/a.wav"):
        soundfile.write(name, *soundfile.read(FROZEN / ("baixo.flac" if "baixo" in name else "soprano.flac")))
    with zipfile.ZipFile("hino.mxl", "w") as archive:
        archive.writestr("hino.xml", score({"Soprano": "C5:2=A- D5:2=-mém", "Baixo": "C3:2=A- G2:2=-mém"}))
    record(Path("takes"), {1, 2, 3})


@pytest.mark.parametrize("page", COMMANDS)
def test_the_commands(desk, page):
    for arguments in COMMANDS[page]:
        if is_live(arguments):
            with live_process(*arguments, ready="Singing" if "play" in arguments else "Ready") as live:
                assert live.stop() == ("play" in arguments), live.said  # a song that is cut short is a failure
        else:
            done = run(*arguments)
            assert done.returncode == 0, (arguments, done.stdout, done.stderr)
            assert Path(arguments[arguments.index("-o") + 1]).exists() if "-o" in arguments else done.stdout


def steps_of(name):
    """Each block of a tutorial: the paragraph that leads to it, its language and its text."""
    return re.findall(r"((?:^[^`\n].*\n|^`[^`].*\n)*)\n```(\w+)\n((?s:.*?))```\n", PAGES[name].read_text("utf-8"), re.M)


def shows(printed, sample):
    """Whether the sample's lines were printed, in order. A line that is only "…" stands for any others."""
    rest = iter(printed.splitlines())
    return all(any(line in each for each in rest) for line in sample.splitlines() if line != "…")


def play_letters(studio, screen, letters, syllables):
    for letter, syllable in zip(letters.split(), syllables.split(), strict=True):
        screen.type(letter)
        screen.expect(f"{key_to_name(LETTERS[letter])}  {syllable} ")
        wait_for(lambda key=LETTERS[letter]: hear.steady_key(studio.listen(0.3)[:, 0]) == key, f"note of {letter}")


@pytest.mark.parametrize("page", TUTORIALS)
def test_the_tutorial(page, studio, tmp_path, monkeypatch):
    """From an empty folder, it saves the files, runs the commands and plays the letters just as the reader is told."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATRICIA_LANG", TUTORIALS[page])
    monkeypatch.setenv("BROWSER", "true")
    screen, printed, lines_played = None, "", 0
    with ExitStack() as instrument:
        for lead, language, text in steps_of(page):
            if file := re.search(r"`(\w+\.(?:txt|yaml))`:$", lead):
                Path(file[1]).write_text(text, "utf-8")
            elif language == "sh" and is_live(arguments := shlex.split(text)[1:]):
                if screen:
                    screen.type("q")
                    assert screen.process.wait(30) == 0
                screen = instrument.enter_context(in_terminal(*arguments))
                screen.expect("CPU", *["http://127.0.0.1"] * ("--web" in arguments))
                studio.plug_in()
            elif language == "sh":
                done = run(*shlex.split(text)[1:])
                printed = done.stderr + done.stdout
                assert done.returncode == 0, (text, printed)
            elif language == "keys":
                if edit := re.search(r"`(\w+\.txt)`.*`(.*~.*?)`", lead, re.DOTALL):
                    *others, _ = Path(edit[1]).read_text("utf-8").splitlines()
                    Path(edit[1]).write_text("\n".join([*others, edit[2]]), "utf-8")
                    screen.expect("‿")
                play_letters(studio, screen, *text.splitlines())
                lines_played += 1
            elif screen:
                wait_for(lambda screen=screen, text=text: shows(screen.text, text), f"panel like\n{text}")
            else:
                assert shows(printed, text), printed
        screen.type("q")
        assert screen.process.wait(30) == 0
    assert lines_played == 2
    for name in re.findall(r"`([\w/-]+\.(?:wav|ogg|html))`", PAGES[page].read_text("utf-8")):
        assert Path(name).stat().st_size > 100_000
    for name, first_key in (("cancao.wav", 60), ("tenor.mp3", 53)):
        sound = soundfile.read(name)[0].mean(axis=1)
        assert hear.key_heard(sound, 0.2, 0.5) == pytest.approx(first_key, abs=0.5)


def test_messages_can_be_asked_for_in_portuguese():
    ((setting, _, *arguments),) = map(shlex.split, blocks("formats.md", "sh"))
    done = run(*arguments, env=os.environ | dict([setting.split("=")]))
    assert done.returncode == 0 and "Opções" in done.stdout


def test_the_headless_server_takes_a_client_and_leaves_nothing_behind(studio):
    port, (arguments,) = free_port(), commands("reference.md", "Servers")
    with running([ROOT / "run", "server", str(port)]) as server:
        other = OtherClient(port)
        assert other.census()[0] == 0
        started = descendants(server.pid, "jackd", "scsynth")
        with live_process(*(word.replace("57110", str(port)) for word in arguments)):
            assert other.census()[0] > 0
    assert len(started) == 2 and not any(map(is_alive, started))


def test_the_systemd_unit_starts_the_instrument_with_no_terminal(jack_name):
    (command,) = re.findall("^ExecStart=(.*)", (ROOT / "examples" / "patricia@.service").read_text(), re.MULTILINE)
    with live_process(*command.replace("hw:0", "dummy").split()[1:]) as live:
        started = descendants(live.process.pid, "jackd", "scsynth")
        live.stop(signal.SIGTERM)
    assert len(started) == 2 and not any(map(is_alive, started))


def test_the_python(tmp_path, jack_name):
    code = "\n".join(blocks("reference.md", "python", "Python"))
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    assert soundfile.info(tmp_path / "slow.flac").duration > 30


def test_the_live_coding(tmp_path, studio):
    code = "\n".join(blocks("reference.md", "python", "Live coding"))
    code = code.replace("57130", "0").replace("57110", str(free_port()))
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr


def test_the_song_and_the_voice(tmp_path):
    (tmp_path / "song.yaml").write_text(blocks("formats.md", "yaml")[0], "utf-8")
    (tmp_path / "voice.yaml").write_text(blocks("voices.md", "yaml")[0], "utf-8")
    song = patricia.load(tmp_path / "song.yaml")
    assert [note.text for note in song.parts[0].notes] == ["Pa", "ra", "béns", "pra", "vo", "cê"]
    assert patricia.render(song, voice=str(tmp_path)).samples.std() > 0.01


def test_every_promised_name_is_shown():
    manual = "".join(page.read_text("utf-8") for name, page in PAGES.items() if name != "CHANGELOG.md")
    promised = (ROOT / "tests" / "promises" / "interface.txt").read_text("utf-8")
    flags = set(re.findall(r" (--[\w-]+)", promised)) - {"--all-syllables", "--output"}  # a default, and -o
    names = re.findall(r"^\$?([\w/]+)(?![\w:])", promised, re.MULTILINE)
    members = re.findall(r"^[A-Z]\w+\.(\w+)", promised, re.MULTILINE)
    wanted = {*flags, *members, *names}
    assert not {name for name in wanted if not re.search(rf"(?<![\w-]){name}(?![\w-])", manual)}


@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_links_lead_somewhere(page):
    for file, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (file or page.name)
        headings = re.findall("^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE) if heading else [""]
        assert target.exists() and heading in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
