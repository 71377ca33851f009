"""A program can tell why a call failed, from the class of its error."""

import ast
import socket
from pathlib import Path

import pytest

import patricia


def kind_raised_by(call):
    with pytest.raises(patricia.PatriciaError) as caught:
        call()
    return next(kind for kind in type(caught.value).__mro__ if kind.__name__ in patricia.__all__)


@pytest.mark.parametrize(
    "call",
    [
        lambda: patricia.load("missing.musicxml"),
        lambda: patricia.load("o-cravo", accent="lisboa"),
        lambda: patricia.sing("lá", "H9"),
        lambda: patricia.sing("l-qq l-a l-a", "C4"),
        lambda: patricia.render("o-cravo", voice="nobody"),
        lambda: patricia.Singer(period=100),
        lambda: patricia.voices_like(__file__),
    ],
)
def test_bad_input(call):
    assert kind_raised_by(call) is patricia.InputError


@pytest.mark.parametrize("name", ["nowhere/a.wav", "a.txt", "folder.wav"])
def test_a_file_that_cannot_be_written(tmp_path, name):
    (tmp_path / "folder.wav").mkdir()
    assert kind_raised_by(lambda: patricia.sing("lá", "C4").save(tmp_path / name)) is patricia.OutputError


def test_a_missing_scsynth(tmp_path, monkeypatch):
    monkeypatch.setenv("SUPRIYA_SERVER_EXECUTABLE", str(tmp_path / "scsynth"))
    assert kind_raised_by(lambda: patricia.sing("lá", "C4")) is patricia.ServerError


def test_a_server_that_does_not_answer():
    with socket.socket(type=socket.SOCK_DGRAM) as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        assert kind_raised_by(lambda: patricia.Singer(server=address)) is patricia.ServerError


def test_a_missing_mbrola(tmp_path, monkeypatch):
    (tmp_path / "user" / "voices" / "absent").mkdir(parents=True)
    (tmp_path / "user" / "voices" / "absent" / "voice.yaml").write_text("format: 1\nmbrola: zz9\n")
    assert kind_raised_by(lambda: patricia.sing("lá", "C4", voice="absent")) is patricia.SetupError


def test_the_base_class_is_raised_only_for_a_closed_singer_and_for_a_fault_of_ours():
    def raises_base(path):
        calls = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call))
        return any(ast.unparse(call.func) == "PatriciaError" for call in calls)

    sources = Path(patricia.__file__).parent.rglob("*.py")
    assert {path.name for path in sources if raises_base(path)} == {"instrument.py", "session.py"}
