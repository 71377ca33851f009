"""A clone made as Git for Windows makes one."""

import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]
FILES = ["run", "scripts/setup.sh", "scripts/serve.sh", "docker/Dockerfile", "synthdefs/patricia_room.scsyndef"]


def test_its_files_are_the_same_to_the_byte(tmp_path):
    for name in [*FILES, *(file.name for file in ROOT.glob(".gitattributes"))]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    for command in ("init", "add .", "checkout-index --all --prefix clone/"):
        subprocess.run(["git", "-c", "core.autocrlf=true", *command.split()], cwd=tmp_path, check=True)
    assert [name for name in FILES if (tmp_path / "clone" / name).read_bytes() != (ROOT / name).read_bytes()] == []
