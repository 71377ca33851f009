"""The manual's examples, run as written, on files with the names that they use."""

import re
import shlex
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import soundfile

import patricia
from tests.making import note_messages, run, write_midi
from tests.recording import record
from tests.scores import score
from tests.studio import OtherClient, descendants, free_port, is_alive, live_process, running

ROOT = Path(__file__).parents[2]
PAGES = {page.name: page for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}
FROZEN = ROOT / "tests" / "promises" / "format-1"


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[name].read_text("utf-8"), re.DOTALL)


def commands(name):
    lines = (shlex.split(line, comments=True) for block in blocks(name, "sh") for line in block.splitlines())
    return [words[1:] for words in lines if words[0] == "patricia"]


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


@pytest.mark.parametrize("page", [name for name in PAGES if commands(name) and name != "install.md"])
def test_the_commands(desk, page):
    for arguments in commands(page):
        if is_live(arguments):
            with live_process(*arguments, ready="Singing" if "play" in arguments else "Ready") as live:
                assert live.stop() == ("play" in arguments), live.said  # a song that is cut short is a failure
        else:
            done = run(*arguments)
            assert done.returncode == 0, (arguments, done.stdout, done.stderr)
            assert Path(arguments[arguments.index("-o") + 1]).exists() if "-o" in arguments else done.stdout


def test_the_headless_server_takes_a_client_and_leaves_nothing_behind(studio):
    port, (arguments,) = free_port(), commands("install.md")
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
    subprocess.run([sys.executable, "-c", "\n".join(blocks("python.md", "python"))], cwd=tmp_path, check=True)
    assert soundfile.info(tmp_path / "slow.flac").duration > 30


def test_the_live_coding(tmp_path, studio):
    code = "\n".join(blocks("live-coding.md", "python")).replace("57130", "0").replace("57110", str(free_port()))
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr


def test_the_song_and_the_voice(tmp_path):
    (tmp_path / "song.yaml").write_text(blocks("formats.md", "yaml")[0], "utf-8")
    (tmp_path / "voice.yaml").write_text(blocks("voices.md", "yaml")[0], "utf-8")
    song = patricia.load(tmp_path / "song.yaml")
    assert [note.text for note in song.parts[0].notes] == ["Pa", "ra", "béns", "pra", "vo", "cê"]
    assert patricia.render(song, voice=str(tmp_path)).samples.std() > 0.01


@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_links_lead_somewhere(page):
    for file, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (file or page.name)
        headings = re.findall("^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE) if heading else [""]
        assert target.exists() and heading in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
