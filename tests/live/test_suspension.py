"""Patricia is suspended, and goes on."""

import signal
import time
from contextlib import contextmanager

import psutil
import pytest

from tests.studio import key, live_process, open_studio, wait_for
from tests.terminal import in_terminal


@contextmanager
def suspended(process):
    process.send_signal(signal.SIGSTOP)
    try:
        wait_for(lambda: psutil.Process(process.pid).status() == psutil.STATUS_STOPPED, "suspension")
        yield
    finally:
        process.send_signal(signal.SIGCONT)


@pytest.mark.parametrize(("seconds", "pedal"), [(0.05, 0), (0.05, 127), (7, 0)])
def test_a_key_that_is_let_go_meanwhile_leaves_no_note(jack_name, lyric_file, seconds, pedal):
    """This JACK server does not wait for a client, as most do not."""
    with (
        open_studio(jack_name, 1024) as studio,
        live_process("--midi-backend", "jack", "--lyrics", lyric_file("a")) as live,
    ):
        wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
        studio.plug_in()
        studio.await_key(60, after=[[0xB0, 64, pedal], [0x90, 60, 100]])
        with suspended(live.process):
            studio.perform((0, [0x80, 60, 0]), (0, [0xB0, 64, 0]), *key(0, 0.02, 64), then=seconds)
        studio.listen(0.5)  # a long pause has muted the voice
        studio.await_silence(seconds=0.5)
        studio.await_key(67, after=[[0x90, 67, 100]])
        assert live.stop() == 0


def test_with_a_jack_that_waits_it_goes_on_too(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("a"))
    studio.await_key(60, after=[[0x90, 60, 100]])
    with suspended(live.process):
        time.sleep(7)
    studio.await_silence(after=[[0x80, 60, 0]], seconds=0.5)
    studio.await_key(67, after=[[0x90, 67, 100]])


@pytest.mark.parametrize("press", ["a", "\x1b[?15u\x1b[97u"], ids=["a plain terminal", "one that reports releases"])
def test_a_letter_whose_release_went_to_the_shell_ends_and_plays_again(studio, lyric_file, press):
    with in_terminal("live", "--midi-backend", "jack", "--lyrics", lyric_file("a")) as screen:
        screen.expect("studio:keys")
        studio.plug_in()
        studio.await_key(60, after=lambda: screen.type(press))
        with suspended(screen.process):
            time.sleep(0.2)
        studio.await_silence(seconds=1)
        studio.await_key(60, after=lambda: screen.type(press))
