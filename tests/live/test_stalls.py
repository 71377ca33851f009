"""Real stalls, as the studio measures them. tests/test_reruns.py has what follows from one."""

import re
import signal
import time

import pytest

from tests.stalls import MachineStalled


def hold_up(process, seconds):
    process.send_signal(signal.SIGSTOP)
    time.sleep(seconds)
    process.send_signal(signal.SIGCONT)


def milliseconds_in(stall):
    return int(re.search(r"(\d+) ms", stall)[1]) if stall else 0


def test_a_stopped_audio_clock_counts_for_the_recording_that_it_falls_in_and_no_other(studio):
    studio.listen(0.1)
    studio.after(lambda: hold_up(studio.jackd, 1), 0.1)
    with pytest.raises(MachineStalled, match="audio clock") as stalled, studio.timing():
        raise AssertionError
    studio.listen(0.1)
    with pytest.raises((AssertionError, MachineStalled)) as later, studio.timing():  # the machine may stall by itself
        raise AssertionError
    assert milliseconds_in(str(stalled.value)) > 900 > milliseconds_in(str(later.value))


def test_a_process_that_is_kept_from_running_counts_while_it_lasts(studio):
    witness, start = studio.witness, time.time()
    studio.listen(0.5)  # in which it has started
    hold_up(witness.process, 1)
    end = time.time()
    studio.listen(0.3)
    assert milliseconds_in(witness.stall(start, end)) > 900 > milliseconds_in(witness.stall(end, end + 9))
