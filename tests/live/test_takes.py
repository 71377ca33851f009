"""A recorded performance outlives every ending."""

import os
import pty
import resource
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress

import mido
import psutil
import pytest
import soundfile

from tests import listening as hear
from tests.making import PATRICIA
from tests.studio import live_process, running, wait_for

pytestmark = pytest.mark.clients_vanish

TUNE = [60, 64, 67]
_IN_A_TERMINAL = "import os, sys; os.login_tty(0); os.execv(sys.argv[1], sys.argv[1:])"


@pytest.fixture(params=["take.wav", "take.mid"])
def take(request, tmp_path):
    (tmp_path / "takes").mkdir()
    return tmp_path / "takes" / request.param


@pytest.fixture
def arguments(take, lyric_file):
    return "--lyrics", lyric_file("a o u e"), "--record", take


@pytest.fixture
def command(arguments):
    return [*PATRICIA, "live", "--midi-backend", "jack", *map(str, arguments)]


def play(studio):
    """The last key is still down at the end."""
    wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
    studio.plug_in()
    for pitch in TUNE[:-1]:
        studio.await_key(pitch, after=[[0x90, pitch, 100]])
        studio.send([0x80, pitch, 0])
    studio.await_key(TUNE[-1], after=[[0x90, TUNE[-1], 100]])
    studio.listen(0.7)


def assert_whole(path):
    if path.suffix == ".mid":
        now, events = 0, []
        for message in mido.MidiFile(path):
            events.append((now := now + message.time, message))
        assert [m.note for _, m in events if m.type == "note_on" and m.velocity > 1] == TUNE
        assert [m.text.strip() for _, m in events if m.type == "lyrics"][:3] == ["a", "o", "u"]
        *_, struck, lifted = (at for at, m in events if m.type.startswith("note") and m.note == TUNE[-1])
        assert lifted - struck > 0.6
    else:
        samples = soundfile.read(path)[0][:, 0]
        assert hear.melody(samples) == TUNE
        assert (abs(samples) > 1e-3).sum() > 1.4 * hear.RATE
        assert abs(samples[-100:]).max() == 0


def nothing_is_left(take, user_folder):
    return list(take.parent.iterdir()) == [take] and not list((user_folder / "takes").iterdir())


def test_closing_the_terminal(studio, command, take, user_folder):
    ours, theirs = pty.openpty()
    ends = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with running([sys.executable, "-c", _IN_A_TERMINAL, *command], **ends, env={**os.environ, "TERM": "xterm"}) as live:
        os.close(theirs)
        play(studio)
        while select.select([ours], [], [], 0)[0]:
            os.read(ours, 1 << 16)
        os.close(ours)
        live.send_signal(signal.SIGHUP)  # as the shell does too
        assert live.wait(30) == 0
    assert_whole(take)
    assert nothing_is_left(take, user_folder)


def test_a_broken_pipe(studio, command, take, user_folder):
    with running(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as live:
        play(studio)
        live.stdout.close()
        studio.send([0x90, 72, 1])  # a key too soft to hear, whose line finds the pipe broken
        assert live.wait(30) == 0
    assert_whole(take)
    assert nothing_is_left(take, user_folder)


def test_ctrl_c_again_and_again(studio, command, take, user_folder):
    with running(command, stdin=subprocess.DEVNULL, start_new_session=True) as live:
        play(studio)
        while live.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(live.pid, signal.SIGINT)  # a terminal sends it to the whole group
            time.sleep(0.01)
        assert live.returncode == 0
    assert_whole(take)
    assert nothing_is_left(take, user_folder)


def test_a_name_that_is_taken_meanwhile(studio, start_live, arguments, take):
    live = start_live(*arguments)
    play(studio)
    take.mkdir()
    assert live.stop() == 0
    beside = take.with_stem("take-2")
    assert str(beside) in live.expect("This take is in")
    assert_whole(beside)


def test_a_folder_that_has_gone(studio, start_live, arguments, take, user_folder):
    live = start_live(*arguments)
    play(studio)
    take.parent.rmdir()
    assert live.stop() == 1
    kept = user_folder / "takes" / take.name
    assert str(kept) in live.expect("The take is in")
    assert_whole(kept)


def test_a_run_with_no_keys_leaves_the_last_take(studio, start_live, arguments, take, user_folder):
    take.write_bytes(b"a good take")
    live = start_live(*arguments)
    studio.perform((0, [0xB0, 1, 64]))
    assert live.stop() == 0
    live.expect("Nothing was heard")
    assert take.read_bytes() == b"a good take"
    assert nothing_is_left(take, user_folder)


def test_after_sigkill_the_next_start_recovers_it_and_never_one_that_is_still_being_played(
    studio, start_live, arguments, take, user_folder
):
    take.write_bytes(b"the take before")
    killed = start_live(*arguments)
    play(studio)
    with live_process("--midi-in", "nothing") as other:
        assert other.stop() == 0
    assert list(take.parent.iterdir()) == [take]
    killed.stop(signal.SIGKILL)
    recovered = take.with_stem("take-recovered")
    with live_process() as live:
        assert str(recovered) in live.expect("Recovered")
    assert_whole(recovered)
    assert take.read_bytes() == b"the take before"
    assert not list((user_folder / "takes").iterdir())


def test_a_full_disk_stops_the_recording_and_not_the_singing(studio, start_live, arguments, take, user_folder):
    live = start_live(*arguments)
    play(studio)
    process = psutil.Process(live.process.pid)
    process.rlimit(resource.RLIMIT_FSIZE, (10, resource.RLIM_INFINITY))
    studio.send([0x80, TUNE[-1], 0])
    assert studio.pitch_of(72) == pytest.approx(72, abs=0.1)
    live.expect("The recording has stopped")
    assert live.stop() == 1
    live.expect("the next start saves it")
    with live_process() as live:
        live.expect("Recovered")
    assert_whole(take.with_stem("take-recovered"))
