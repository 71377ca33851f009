import os
import subprocess
import sys
import zipfile
from pathlib import Path

import soundfile

from tests import listening as hear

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
