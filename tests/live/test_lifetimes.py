"""What the instrument starts, what it leaves alone, and what it leaves behind."""

import os
import signal
import subprocess
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from tests import listening as hear
from tests.making import PATRICIA, run
from tests.studio import (
    descendants,
    free_port,
    is_alive,
    live_process,
    open_studio,
    others_scsynth,
    running,
    wait_for,
)

pytestmark = pytest.mark.clients_vanish


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_it_starts_jack_itself_and_leaves_nothing_running(jack_name, how):
    with live_process("--device", "dummy", "--period", "512") as live:
        ours = descendants(live.process.pid, "jackd", "scsynth")
        assert sorted(process.name() for process in ours) == ["jackd", "scsynth"]
        sockets = [s for p in (*ours, psutil.Process(live.process.pid)) for s in p.net_connections()]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
        everything, memory = psutil.Process(live.process.pid).children(), shared_memory_of(live)
        assert live.stop(how) == (-how if how == signal.SIGKILL else 0)
        psutil.wait_procs(everything, timeout=20)  # until it is reaped, a jackd keeps its name from the next test
        assert not any(map(is_alive, everything))
        assert not memory.exists()


def shared_memory_of(live):
    (scsynth,) = descendants(live.process.pid, "scsynth")
    (file,) = {mapped.path for mapped in scsynth.memory_maps() if "SuperColliderServer" in mapped.path}
    return Path(file)


def test_it_starts_again_at_once_after_it_is_killed(jack_name):
    with live_process("--device", "dummy", "--period", "512") as killed:
        killed.stop(signal.SIGKILL)
    with live_process("--device", "dummy", "--period", "512") as live:
        assert len(descendants(live.process.pid, "jackd", "scsynth")) == 2
        assert live.stop() == 0


def test_it_reaches_the_speakers_and_leaves_a_running_jack_alone(studio, start_live):
    live = start_live()
    assert studio.client.get_all_connections("system:playback_2")
    assert not descendants(live.process.pid, "jackd")
    live.stop(signal.SIGKILL)
    wait_for(lambda: not studio.client.get_ports("SuperCollider"), "end of scsynth")
    assert studio.jackd.poll() is None


def test_a_dead_scsynth_is_booted_again_and_the_lyric_keeps_its_place(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("a s-o i"), "--style", "plain")
    studio.await_key(60, after=[[0x90, 60, 100]])
    memory = shared_memory_of(live)
    descendants(live.process.pid, "scsynth")[0].kill()
    live.expect("scsynth is back")
    assert not memory.exists()
    studio.plug_in()
    studio.send([0x80, 60, 0])
    assert studio.pitch_of(67) == pytest.approx(67, abs=0.1)
    assert live.sung(2) == ["a", "s-o"]


def test_our_own_jack_is_started_again_too(jack_name):
    with live_process("--device", "dummy", "--period", "512", "--midi-backend", "jack") as live:
        descendants(live.process.pid, "jackd")[0].terminate()
        live.expect("scsynth is back", 30)
        assert len(descendants(live.process.pid, "jackd", "scsynth")) == 2
        assert live.stop() == 0


def test_the_users_patching_is_kept_when_scsynth_is_booted_again(studio, start_live):
    live = start_live()
    studio.client.disconnect("SuperCollider:out_2", "system:playback_2")
    studio.listen(1)
    descendants(live.process.pid, "scsynth")[0].kill()
    live.expect("scsynth is back")
    patched = [sorted(p.name for p in studio.client.get_all_connections(f"SuperCollider:out_{n}")) for n in (1, 2)]
    assert patched == [["studio:left", "system:playback_1"], ["studio:right"]]
    assert studio.pitch_of(67) == pytest.approx(67, abs=0.1)


def test_a_users_own_jack_keeps_its_name_while_it_restarts(jack_name, lyric_file):
    with ExitStack() as stack:
        with open_studio(jack_name, 512):
            live = stack.enter_context(live_process("--lyrics", lyric_file("a"), "--midi-backend", "jack"))
        live.expect("JACK has stopped")
        assert not descendants(live.process.pid, "jackd")
        with open_studio(jack_name, 512, "--sync") as studio:
            live.expect("scsynth is back")
            wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
            studio.plug_in()
            assert studio.pitch_of(65) == pytest.approx(65, abs=0.1)
            assert live.stop() == 0


def test_the_jack_of_another_patricia_is_not_waited_for(jack_name):
    with ExitStack() as stack:
        with live_process("--device", "dummy", "--period", "512"):
            guest = stack.enter_context(live_process())
        guest.expect("scsynth is back", 40)
        assert descendants(guest.process.pid, "jackd")


def test_attached_it_starts_with_no_midi_system_and_says_so(studio, monkeypatch):
    with others_scsynth() as other:
        monkeypatch.setenv("JACK_DEFAULT_SERVER", "none-of-that-name")
        with live_process("--server", f"127.0.0.1:{other.port}") as live:
            assert other.census()[0] == 2, "the output's filter and its limiter"
            assert "keyboard" in live.greeting or Path("/dev/snd/seq").exists()
            assert live.stop() == 0


def test_attached_it_sings_without_files_and_touches_nothing_else(studio, start_live, lyric_file):
    with others_scsynth() as other:
        other.send("/g_new", 1000, 0, 0)
        for number in (0, 1023, 1020):
            other.ask("/done", "/b_alloc", number, 77)
        before = other.census()
        live = start_live("--lyrics", lyric_file("l-a"), "--server", f"127.0.0.1:{other.port}")
        assert studio.pitch_of(62) == pytest.approx(62, abs=0.1)
        studio.await_key(60, after=[[0x80, 62, 0], (0.3, [0x90, 60, 100])])
        assert live.stop() == 0
        assert other.census() == before


def test_attached_it_recovers_when_the_server_is_cleared_or_restarted(studio, start_live, lyric_file):
    with others_scsynth() as other:
        live = start_live("--lyrics", lyric_file("a"), "--server", f"127.0.0.1:{other.port}")
        before = other.census()
        other.send("/g_freeAll", 0)
        live.expect("is back")
        assert other.census() == before
    live.expect("Waiting for it")
    with others_scsynth(other.port):
        live.expect("is back")
        studio.plug_in()
        assert studio.pitch_of(65) == pytest.approx(65, abs=0.1)


def test_a_note_on_someone_elses_server_falls_silent_if_we_are_killed(studio, start_live):
    with others_scsynth() as other:
        live = start_live("--server", f"127.0.0.1:{other.port}")
        studio.await_key(60, after=[[0x90, 60, 100]])
        live.stop(signal.SIGKILL)
        studio.await_silence(seconds=0.2)


def test_play_sings_a_song_aloud_and_ends(studio, tmp_path):
    (tmp_path / "song.yaml").write_text("parts:\n- notes: r:2 C4 E4 G4\n  lyrics: l-a l-a l-a\n")
    with running([*PATRICIA, "play", tmp_path / "song.yaml"]) as play:
        studio.plug_in()
        start = studio.now
        assert play.wait(30) == 0
    melody = hear.melody(studio.since(start)[:, 0])
    with studio.timing():  # a stall swallows notes
        assert melody == [60, 64, 67]


def test_doctor_passes_a_working_machine_and_names_what_is_broken(studio, user_folder):
    done = run("doctor")
    assert done.returncode == 0
    audio = "ok" if subprocess.run(["chrt", "--fifo", "1", "true"]).returncode == 0 else "warning"
    assert [line.split()[:2] for line in done.stdout.splitlines()][:2] == [["ok", "scsynth"], [audio, "audio"]]
    (user_folder / "voices" / "mine").mkdir(parents=True)
    (user_folder / "voices" / "mine" / "voice.yaml").write_text("inventory: gone.npz")
    done = run("doctor")
    assert done.returncode == 1
    assert "gone.npz: the inventory is missing" in done.stdout


def test_doctor_says_how_to_get_real_time_priority(studio):
    unprivileged = ["prlimit", "--rtprio=0", *["setpriv", "--bounding-set=-sys_nice"] * (os.geteuid() == 0)]
    assert "dpkg-reconfigure jackd2" in subprocess.check_output([*unprivileged, *PATRICIA, "doctor"], text=True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--server 127.0.0.1:{port}", "No scsynth answers at 127.0.0.1"),
        ("--server 57110", "is not HOST:PORT"),
        ("--period 100", "power of two"),
        ("--device hw:99", 'control open "hw:99"'),
        ("--midi-backend smoke", "'smoke' is not available"),
        ("--channels patricia,nobody", "There is no voice 'nobody'"),
        ("--move-ccs 1,2", "three different numbers"),
        ("--record nowhere/take.wav", "does not exist"),
        ("--songs nowhere", "cannot read this folder"),
    ],
)
def test_bad_arguments_get_one_message(jack_name, arguments, message):
    done = run("live", *arguments.format(port=free_port()).split(), stdin=subprocess.DEVNULL, timeout=60)
    assert done.returncode == 1
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1
