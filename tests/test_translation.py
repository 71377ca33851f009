"""Patricia speaks Portuguese to a person whose computer does, and the same English to every program."""

import json
import os
import plistlib
import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from patricia import translation
from patricia.cli import commands
from tests.making import PATRICIA, note_messages, write_midi

CASES = Path(__file__).parent
VARIABLES = ("PATRICIA_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
ENGLISH = re.compile(r"\b(the|is|are|of|not|with|and|to|Usage|Options|OPTIONS|Error|required|default|warning)\b")


def run_with(variables, *command, **options):
    environment = {name: value for name, value in os.environ.items() if name not in VARIABLES} | variables
    return subprocess.run([*map(str, command)], env=environment, capture_output=True, encoding="utf-8", **options)


def in_brazil(*arguments, **options):
    return run_with({"LANG": "pt_BR.UTF-8"}, *PATRICIA, *arguments, **options)


@pytest.fixture
def portuguese(monkeypatch):
    monkeypatch.setattr(translation, "_wants_portuguese", lambda: True)


@pytest.mark.parametrize(
    ("variables", "usage"),
    [
        ({"LANG": "pt_BR.UTF-8"}, "Uso:"),
        ({"LANG": "pt_PT"}, "Uso:"),
        ({"LANG": "en_US.UTF-8", "LC_MESSAGES": "pt_BR.UTF-8"}, "Uso:"),
        ({"LANG": "en_US.UTF-8", "LANGUAGE": "pt_BR:pt:en"}, "Uso:"),
        ({"LANG": "en_US.UTF-8", "PATRICIA_LANG": "pt-BR"}, "Uso:"),
        ({"LANG": "pt_BR.UTF-8", "PATRICIA_LANG": "en"}, "Usage:"),
        ({"LANG": "pt_BR.UTF-8", "LANGUAGE": "pt_BR", "LC_ALL": "C"}, "Usage:"),
        ({"LANG": "es_AR.UTF-8", "LC_TIME": "pt_BR.UTF-8"}, "Usage:"),
        ({}, "Usage:"),
    ],
)
def test_the_system_chooses_the_language_unless_the_variable_does(variables, usage):
    assert run_with(variables, *PATRICIA, "--help").stdout.split()[0] == usage


def test_a_mac_with_no_variables_is_asked_for_its_language(tmp_path, monkeypatch):
    for name in VARIABLES:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "darwin")
    assert translation.system_language() == ""
    (folder := tmp_path / "Library" / "Preferences").mkdir(parents=True)
    preferences = plistlib.dumps({"AppleLanguages": ["pt-BR", "en-BR"]}, fmt=plistlib.FMT_BINARY)
    (folder / ".GlobalPreferences.plist").write_bytes(preferences)
    assert translation.system_language() == "pt-BR"


def names_under(command):
    yield ()
    for name, each in getattr(command, "commands", {}).items():
        yield from ((name, *more) for more in names_under(each))


@pytest.mark.parametrize("names", list(names_under(commands)), ids=" ".join)
def test_no_help_has_any_english(names):
    said = in_brazil(*names, "--help").stdout
    assert said.startswith("Uso: ") and not ENGLISH.search(said), said


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        ("rehearse o-cravo", "Erro: Falta a opção '-o' / '--output'."),
        ("rendr", "Não existe o comando 'rendr'."),
        ("render o-cravo --singers muitos -o a.wav", "Valor inválido para '--singers'"),
        ("live --osc 0", "está fora do intervalo"),
        ("show o-crvo", "o-crvo: não existe arquivo nem música incluída com esse nome. Você quis dizer 'o-cravo'?"),
        ("show o-cravo --lyrics . --json", ".: não foi possível ler (É uma pasta)."),
        ("render o-cravo --tempo 2.5 -o a.wav", "de 10 a 1000, e não 2,5."),
        ("render o-cravo --tempo 2,25 -o a.wav", "de 10 a 1000, e não 2,25."),
        ("render o-cravo --tempo 1,000 -o a.wav", "Valor inválido para '--tempo'"),
        ("show {x}.yaml", "{x}.yaml, linha 1: o campo 'tenpo' não existe. Você quis dizer 'tempo'?"),
    ],
)
def test_errors(tmp_path, arguments, wanted):
    (tmp_path / "{x}.yaml").write_text("tenpo: 90\n")
    done = in_brazil(*arguments.split(), cwd=tmp_path)
    assert done.returncode and wanted in done.stderr and not ENGLISH.search(done.stderr), done.stderr


def test_python_raises_in_portuguese():
    done = run_with({"LANG": "pt_BR.UTF-8"}, sys.executable, "-c", "import patricia; patricia.sing('lá', 'H9')")
    assert "InputError: notas, linha 1: 'H9' não é uma nota." in done.stderr


def test_numbers_and_plurals_are_brazilian(portuguese):
    counts = [translation.tr_plural("{count:,} note", "{count:,} notes", count) for count in (0, 1, 12345)]
    assert counts == ["0 notas", "1 nota", "12.345 notas"]
    assert translation.tr("{distance} cm: {a:.1f}, {b:>4}", distance=0.5, a=1.25, b="a.b") == "0.5 cm: 1,2,  a.b"


def shown(*arguments):
    done = CliRunner().invoke(commands, ["show", *map(str, arguments)])
    return done.stdout, done.stderr or str(done.exception or "")


SONGS = [(path,) for path in sorted(CASES.glob("score/cases/*")) if path.suffix in (".musicxml", ".mid", ".kar")]
SONGS += [(CASES / "lyrics/cases/tune-21.mid", "--lyrics", path) for path in sorted(CASES.glob("lyrics/cases/*.txt"))]


@pytest.mark.parametrize("song", SONGS, ids=lambda song: song[-1].name)
def test_json_is_the_same_in_portuguese_and_all_else_is_translated(song, request):
    as_json, warnings = shown(*song, "--json")
    request.getfixturevalue("portuguese")
    assert shown(*song, "--json")[0] == as_json
    table, translated = shown(*song)
    assert len(translated.splitlines()) == len(warnings.splitlines())
    unquoted = re.sub(r"'.*?'|\".*?\"|\S*/\S*", "", translated + "\n".join(table.split("\n\n")[0].split("\n")[1:]))
    assert not ENGLISH.search(unquoted), unquoted


def test_json_of_lyrics_that_come_through_a_pipe(tmp_path):
    tune = write_midi(tmp_path / "tune.mid", note_messages([(i / 2, 0.5, 60) for i in range(4)]))
    done = in_brazil("show", tune, "--lyrics", "/dev/stdin", "--json", input="Título\nl-a\nl-u\n")
    assert "the lyrics end here" in json.loads(done.stdout)["warnings"][0]
    assert done.stderr.startswith("aviso: ") and "a letra acaba aqui" in done.stderr


@pytest.mark.parametrize("arguments", ["phonemes bom dia", "voices --like {note}", "timbre identify {note}"])
def test_tables_for_programs_are_the_same(arguments):
    arguments = [word.format(note=CASES / "promises/format-1/baixo.flac") for word in arguments.split()]
    english = run_with({}, *PATRICIA, *arguments).stdout
    assert english and in_brazil(*arguments).stdout == english
