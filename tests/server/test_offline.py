"""scsynth's non-real-time mode, as the saving of a take uses it."""

import os
import signal
import subprocess
import sys
import time

_RENDERS = """
import signal
from patricia.server.offline import OfflineSampler
signal.signal(signal.SIGINT, lambda number, frame: None)
print(flush=True)
for _ in range(30):
    with OfflineSampler() as sampler:
        sampler.render(0.01)
signal.signal(signal.SIGINT, signal.SIG_IGN)
"""


def test_ctrl_c_cannot_reach_scsynth_even_as_it_starts():
    command = [sys.executable, "-c", _RENDERS]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as saving:
        saving.stdout.readline()
        while saving.poll() is None:
            os.killpg(saving.pid, signal.SIGINT)  # a terminal sends it to the whole group
            time.sleep(0.0001)
    assert saving.returncode == 0
