"""Each case has a process of its own, since pytest's may have threads and then is never forked."""

import subprocess
import sys
from textwrap import dedent

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

PRELUDE = """
import itertools, os, threading, time
from patricia.io.lookahead import from_a_fork
os.sched_getaffinity = lambda process: {0, 1}
"""


def printed(program):
    command = [sys.executable, "-c", PRELUDE + dedent(program)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.stderr == ""
    return done.stdout.strip()


def test_items_come_in_order_from_another_process_and_the_source_is_untouched():
    assert (
        printed("""
        items = ((i, bytes(100_000), os.getpid()) for i in range(50))
        with from_a_fork(items) as made:
            print([(i, len(data), pid == os.getpid()) for i, data, pid in made]
                  == [(i, 100_000, False) for i in range(50)], next(items)[0])
    """)
        == "True 0"
    )


def test_an_error_only_ends_the_items():
    assert (
        printed("""
        with from_a_fork(6 // i for i in (2, 1, 0, 3)) as made:
            print(list(made))
    """)
        == "[3, 6]"
    )


def test_a_process_with_threads_is_not_forked():
    assert (
        printed("""
        threading.Thread(target=time.sleep, args=[60], daemon=True).start()
        with from_a_fork([1, 2]) as made:
            print(list(made))
    """)
        == "[]"
    )


def test_the_fork_ends_with_the_block():
    assert (
        printed("""
        with from_a_fork(os.getpid() for _ in itertools.count()) as made:
            fork = next(made)
        print(os.path.exists(f"/proc/{fork}"))
    """)
        == "False"
    )


def test_the_fork_ends_when_its_reader_is_killed():
    # Were it to live on, it would hold the output open, and the wait for that would time out.
    assert (
        printed("""
        with from_a_fork(itertools.count()) as made:
            next(made)
            print("killing", flush=True)
            os.kill(os.getpid(), 9)
    """)
        == "killing"
    )
