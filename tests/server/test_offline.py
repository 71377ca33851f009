"""scsynth's non-real-time mode, as the saving of a take uses it."""

import os
import signal
import subprocess
import sys
import time

from tests import listening as hear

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


def test_more_sounds_at_once_than_the_first_run_has_buffers_for_are_all_sung(sung):
    audio = sung([(0.5, 0.4, key) for key in range(30, 100)] + [(2, 0.5, 69)], "a a", singers=16, style="plain")
    assert hear.level(audio, 0.6, 0.8) > -30
    assert hear.level(hear.band(audio, 420, 460), 2.1, 2.4) > -70
