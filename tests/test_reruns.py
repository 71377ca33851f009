"""The rule for running a test again, under the project's own settings. tests/live/test_stalls.py has real stalls."""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CASES = """
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.stalls import timing


def stalled():
    return "stood still for 80 ms"


@pytest.fixture(autouse=True)
def is_again(request):
    with Path("tries").open("a+") as tries:
        print(request.node.name, file=tries)
        tries.seek(0)
        return tries.read().split().count(request.node.name) > 1


@pytest.fixture
def bad_ending(is_again):
    yield
    assert is_again


def test_late_in_a_stall(is_again):
    with timing(stalled):
        assert is_again


def test_late_in_every_stall():
    with timing(stalled):
        assert False


def test_on_time_in_a_stall():
    with timing(stalled):
        assert True


def test_late_with_no_stall(is_again):
    with timing(lambda: None):
        assert is_again


def test_an_unmarked_assertion(is_again):
    with timing(stalled):
        pass
    assert is_again, "MachineStalled"


def test_an_error_in_a_stall(is_again):
    with timing(stalled):
        1 / is_again


def test_an_error_on_the_way_out(is_again):
    with ExitStack() as stack, timing(stalled):
        stack.callback(lambda: 1 / is_again)
        assert is_again


def test_an_error_in_a_fixture_afterwards(is_again, bad_ending):
    with timing(stalled):
        assert is_again
"""


def run_cases(folder, *options, cases=CASES):
    (folder / "test_cases.py").write_text(cases)
    settings = "-c", ROOT / "pyproject.toml", "--rootdir", folder, "-p", "tests.reruns", "-p", "no:cacheprovider"
    command = [sys.executable, "-m", "pytest", "test_cases.py", *settings, "-o", f"pythonpath={ROOT}", "-rp", *options]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout


@pytest.mark.parametrize("workers", ["0", "1"])
def test_only_a_timing_assertion_that_fails_in_a_stall_is_run_again_and_each_time_is_told(tmp_path, workers):
    said = run_cases(tmp_path, "--numprocesses", workers)
    tries = Counter((tmp_path / "tries").read_text().split())
    again = {name: count - 1 for name, count in tries.items() if count > 1}
    assert len(tries) == 8 and again == {"test_late_in_a_stall": 1, "test_late_in_every_stall": 3}
    assert re.findall(r"PASSED \S+::(\w+)", said) == ["test_late_in_a_stall", "test_on_time_in_a_stall"]
    assert "Reruns after a measured stall: 4\n" in said
    assert Counter(re.findall(r"::(\w+): stood still for 80 ms\n", said)) == again


def test_a_crash_is_final(tmp_path):
    crash = "\n\ndef test_that_dies(is_again):\n    is_again or __import__('os')._exit(1)\n"
    said = run_cases(tmp_path, "--numprocesses", "1", "-k", "that_dies", cases=CASES + crash)
    assert (tmp_path / "tries").read_text().split() == ["test_that_dies"]
    assert "1 failed" in said and "Reruns after a measured stall: 0\n" in said


def test_the_count_is_told_when_it_is_nil(tmp_path):
    assert "Reruns after a measured stall: 0\n" in run_cases(tmp_path, "-k", "on_time")
