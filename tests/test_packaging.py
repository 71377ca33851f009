import json
import os
import platform
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
import soundfile
from packaging.requirements import Requirement

from patricia.io.installation import uv_command_for
from patricia.midi.backends import NoMidi, rtmidi
from tests import listening as hear
from tests.making import run

ROOT = Path(__file__).parents[1]


def test_the_wheel_sings_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = "import patricia; print(patricia.__file__); patricia.render('o-cravo').save('out.wav')"
    script += "; assert patricia.voices_like('out.wav')"
    env = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    where = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=env, text=True)
    assert where.startswith(str(tmp_path))
    samples, rate = soundfile.read(tmp_path / "out.wav")
    assert round(hear.key_heard(samples[:, 0], 0.1, 0.3, rate)) == 67


@pytest.mark.parametrize(
    ("python", "machine", "has_wheel"),
    [
        ("3.11", "x86_64", True),
        ("3.12", "arm64", True),
        ("3.12", "AMD64", True),
        ("3.12", "aarch64", True),
        ("3.13", "x86_64", False),
        ("3.14", "arm64", False),
        ("3.12", "ARM64", False),
    ],
)
def test_rtmidi_is_required_only_where_it_needs_no_compiler(python, machine, has_wheel):
    needs = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])
    (marker,) = (need.marker for need in needs if need.name == "python-rtmidi")
    assert marker.evaluate({"python_version": python, "platform_machine": machine}) == has_wheel


@pytest.fixture
def install_as_tool(tmp_path, monkeypatch):
    """Lays out the records that `uv tool install` leaves, with no rtmidi."""

    def install(origin, *others):
        for name in ("patricia", *others):
            (tmp_path / f"{name}-1.dist-info").mkdir()
            (tmp_path / f"{name}-1.dist-info" / "METADATA").write_text(f"Name: {name}\nVersion: 1\n")
        if origin:
            (tmp_path / "patricia-1.dist-info" / "direct_url.json").write_text(json.dumps(origin))
        (tmp_path / "uv-receipt.toml").touch()
        monkeypatch.setattr(sys, "prefix", str(tmp_path))
        monkeypatch.setattr(sys, "path", [str(tmp_path)])
        monkeypatch.setitem(sys.modules, "rtmidi", None)

    return install


@pytest.mark.parametrize(
    ("origin", "others", "source"),
    [
        ({"url": "file:///a%20clone", "dir_info": {}}, [], "patricia[midi] @ file:///a%20clone"),
        ({"url": "file:///p", "vcs_info": {"vcs": "git"}}, ["verovio"], "patricia[midi,notation] @ git+file:///p"),
        (
            {"url": "file:///p", "vcs_info": {"vcs": "git", "requested_revision": "v1"}},
            [],
            "patricia[midi] @ git+file:///p@v1",
        ),
        (None, [], ".[midi]"),
    ],
)
def test_a_uv_tool_with_no_rtmidi_is_given_the_whole_command(install_as_tool, origin, others, source):
    install_as_tool(origin, *others)
    with pytest.raises(NoMidi) as refusal:
        rtmidi()
    assert f'`uv tool install --python 3.12 "{source}"`' in str(refusal.value)


def test_windows_on_arm_is_sent_to_the_python_that_has_wheels(install_as_tool, monkeypatch):
    install_as_tool(None)
    monkeypatch.setattr(platform, "machine", lambda: "ARM64")
    assert uv_command_for("notation") == 'uv tool install --python cpython-3.12-windows-x86_64-none ".[notation]"'


def test_any_other_install_with_no_rtmidi_is_sent_to_pip(monkeypatch):
    monkeypatch.setitem(sys.modules, "rtmidi", None)
    with pytest.raises(NoMidi, match=r"Python 3\.12.*pip install python-rtmidi"):
        rtmidi()


def test_the_changelog_starts_with_the_version_that_the_command_gives():
    newest = re.search(r"^## (.*)", (ROOT / "CHANGELOG.md").read_text("utf-8"), re.MULTILINE)[1]
    assert run("--version").stdout == f"patricia, version {newest}\n"
