"""Imports point one way, as docs/architecture.md describes."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = [
    "translation",
    "errors",
    "doubts io pitch",
    "lyrics midi",
    "score",
    "voice",
    "singing",
    "playback server",
    "rendering",
    "stems",
    "following rehearsal sequencing tracking",
    "timbre",
    "api",
    "live",
    "osc web",
    "singer",
    "cli patricia",
    "__main__",
]
LAYER_OF = {name: layer for layer, names in enumerate(LAYERS) for name in names.split()}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.glob("patricia/**/*.py")
}


def imports_in(node):
    """All of them: those inside functions, and those that serve annotations alone."""
    for child in ast.walk(node):
        if isinstance(child, ast.Import):
            yield from (alias.name for alias in child.names)
        elif isinstance(child, ast.ImportFrom):
            names = (f"{child.module}.{alias.name}" for alias in child.names)
            yield from (name if name in MODULES else child.module for name in names)


IMPORTS = {name: set(imports_in(ast.parse(path.read_text()))) for name, path in MODULES.items()}


def package_of(module):
    return module.removeprefix("patricia.").split(".")[0]


def test_a_package_imports_only_those_below_it():
    pairs = {(package_of(user), package_of(used)) for user in MODULES for used in IMPORTS[user] & MODULES.keys()}
    assert len(pairs) > 50
    assert [(user, used) for user, used in sorted(pairs) if user != used and LAYER_OF[used] >= LAYER_OF[user]] == []


def test_no_modules_import_each_other():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= MODULES.keys()


def test_a_language_is_reached_only_through_its_interface():
    inside = {name for name in MODULES if name.startswith("patricia.lyrics.languages.") and name.count(".") > 3}
    assert inside and [user for user in MODULES if ".languages" not in user and IMPORTS[user] & inside] == []


@pytest.mark.parametrize(
    ("library", "homes"),
    [
        ("supriya", {"server"}),
        ("rtmidi", {"midi"}),
        ("click", {"cli"}),
        ("rich", {"cli"}),
        ("defusedxml", {"score", "rehearsal"}),
        ("verovio", {"rehearsal"}),
        ("pythonosc", {"osc"}),
        ("websockets", {"web"}),
        ("yaml", {"io"}),
        ("soundfile", {"io"}),
    ],
)
def test_each_library_has_one_home(library, homes):
    assert {package_of(user) for user in MODULES for used in IMPORTS[user] if used.split(".")[0] == library} == homes


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--help", {"numpy", "supriya", "rich", "yaml", "mido"}),
        ("render o-cravo -o out.wav", {"patricia.timbre", "music21", "defusedxml", "matplotlib", "rtmidi"}),
        ("voices", {"patricia.timbre", "supriya"}),
    ],
)
def test_a_command_loads_only_what_it_needs(tmp_path, arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "patricia", *arguments.split()]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in said.splitlines()}
    assert "patricia.cli" in loaded and not loaded & unwanted
