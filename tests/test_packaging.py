import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import soundfile

from tests import listening as hear
from tests.studio import jack_environment

ROOT = Path(__file__).parents[1]


def test_the_wheel_sings_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = "import patricia; print(patricia.__file__); patricia.render('o-cravo').save('out.wav')"
    env = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    where = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=env, text=True)
    assert where.startswith(str(tmp_path))
    samples, rate = soundfile.read(tmp_path / "out.wav")
    assert round(hear.key_heard(samples[:, 0], 0.1, 0.3, rate)) == 67


def test_the_python_examples_in_the_docs_run(tmp_path):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)
    environment = {**os.environ, **jack_environment(f"patricia-docs-{os.getpid()}")}
    subprocess.run([sys.executable, "-c", "\n".join(examples)], cwd=tmp_path, env=environment, check=True)
    assert soundfile.info(tmp_path / "slow.flac").duration > 30
