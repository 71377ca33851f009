"""The process that runs Verovio."""

import json
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import patricia

# Verovio hands the path's UTF-8 bytes to the C library, and Windows reads those in its own code page.
AS_ON_WINDOWS = """
from . import _verovio
_set_path = _verovio.setDefaultResourcePath
_verovio.setDefaultResourcePath = lambda path: _set_path(path.encode().decode("cp1252"))
"""


def test_it_finds_its_fonts_under_a_folder_with_an_accent_on_windows(tmp_path):
    installed, copy = Path(find_spec("verovio").origin), tmp_path / "João" / "verovio"
    copy.mkdir(parents=True)
    for each in installed.parent.iterdir():
        if not each.name.startswith("__"):
            (copy / each.name).symlink_to(each)
    (copy / installed.name).write_text(AS_ON_WINDOWS + installed.read_text())
    (tmp_path / "score").write_bytes(patricia.load("hino-da-manha").score.notation.musicxml)
    (tmp_path / "job.json").write_text(json.dumps({"bars": [0, 1], "transposition": 0, "has_words": True}))
    search_path = os.pathsep.join([str(copy.parent), *sys.path])
    command = [sys.executable, "-P", "-m", "patricia.rehearsal.page.engraver", tmp_path]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": search_path}, check=True)
    assert "<path" in json.loads((tmp_path / "engraving.json").read_text("utf-8"))["glyphs"]
