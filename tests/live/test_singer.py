import os
import signal
from pathlib import Path

import nbformat
import numpy as np
import psutil
import pytest
from jupyter_client import KernelManager
from nbclient import NotebookClient

import patricia
from tests import listening as hear
from tests.studio import descendants, is_alive, others_scsynth, wait_for

NOTEBOOK = Path(__file__).parents[2] / "examples" / "live-coding.ipynb"


@pytest.fixture
def singer(studio):
    with patricia.Singer() as singer:
        studio.plug_in()
        yield singer


def test_keys_from_python(studio, singer):
    singer.lyrics, singer.style = "Ah, sim", "plain"
    studio.await_key(66, after=lambda: singer.note_on(66.25))
    assert hear.key_heard(studio.listen(0.3)[:, 0], 0, 0.3) == pytest.approx(66.25, abs=0.1)
    singer.note_off(66.25)
    wait_for(lambda: not singer.singing, "end of the note")
    studio.await_silence(within=0.3)


def test_a_singer_takes_the_options_and_controllers_of_two_hands(studio):
    def has_both_hands(sound):
        return min(hear.fundamental(sound, key, 0, 0.3) for key in (48, 69)) > -52

    with patricia.Singer(lyrics="a s-o", split="C4", consonants=40, mpe=True, style="plain") as singer:
        studio.plug_in()
        singer.note_on(48)
        singer.control(106, 127)
        sound = studio.await_sound(has_both_hands, "two hands", after=lambda: singer.note_on(69))
        hiss = hear.band(np.concatenate([sound, studio.listen(0.3)[:, 0]]), 5000, 10_000)
    end = len(sound) / hear.RATE
    assert hear.levels(hiss, 0, end, 0.15).max() > hear.level(hiss, end + 0.05, end + 0.25) + 10


def test_a_loop_goes_round_until_another_takes_over_at_the_bar(studio, singer):
    singer.lyrics = "a o"
    start = studio.now
    singer.play("C4 D4 E4 F4 | G4 A4 B4 C5", loop=True, tempo=180)
    assert singer.singing
    studio.listen(3.2)
    singer.play("A3 A3 A3 A3", tempo=180)
    wait_for(lambda: not singer.singing, "end of the tune")
    *looped, last = hear.melody(studio.since(start)[:, 0])
    with studio.timing():  # a stall swallows notes
        assert len(looped) > 8
        assert len(looped) % 4 == 0
        assert (looped, last) == (([60, 62, 64, 65, 67, 69, 71, 72] * 9)[: len(looped)], 57)


def test_lyrics_change_while_a_song_loops_and_stop_ends_it(studio, singer, tmp_path):
    (tmp_path / "song.yaml").write_text("tempo: 240\nparts:\n- notes: C4:2 E4:2\n  lyrics: u u\n")
    singer.play(patricia.load(tmp_path / "song.yaml"), loop=True)

    def hisses():
        left = studio.listen(1.2)[:, 0]
        return hear.levels(hear.band(left, 5000, 10_000), 0, 1.2, 0.04).max() > -50

    assert not hisses()
    singer.lyrics = "Sussu"
    wait_for(hisses, "new words")
    studio.await_silence(after=singer.stop, within=1, seconds=0.4)


def test_listen_hears_midi(studio, singer):
    assert singer.listen("STUDIO", backend="jack") == ["studio:keys", "patricia:in"]
    studio.await_key(71, after=[[0x90, 71, 100]])


def test_a_mistake_is_raised_at_once_and_changes_nothing(singer):
    for mistake in (
        lambda: setattr(singer, "voice", "nobody"),
        lambda: setattr(singer, "lyrics", "l-a l-qq l-a"),
        lambda: singer.note_on(200),
        lambda: singer.play("C4 H4"),
    ):
        with pytest.raises(patricia.PatriciaError):
            mistake()
    assert singer.voice == "patricia"
    singer.close()
    with pytest.raises(patricia.PatriciaError, match="closed"):
        singer.note_on(60)


def test_a_burst_of_notes_leaves_nothing_on_the_server(studio):
    with others_scsynth() as other:
        with patricia.Singer(server=f"localhost:{other.port}") as singer:
            at_rest = other.census()
            for key in np.random.default_rng(1).integers(48, 80, 600).tolist():
                singer.note_on(key)
                singer.note_off(key)
            wait_for(lambda: other.census()[:2] == at_rest[:2], "end of the synths")
            wait_for(lambda: len(other.census()[2]) == len(at_rest[2]), "freeing of the buffers")
        assert other.census() == (0, 1, {})


def test_a_singer_that_is_replaced_closes_and_the_new_one_keeps_jack(jack_name):
    singer = patricia.Singer(device="dummy")
    singer.play("o-cravo", loop=True)
    first = descendants(os.getpid(), "jackd", "scsynth")
    singer = patricia.Singer()
    assert sorted((process.name(), is_alive(process)) for process in first if is_alive(process)) == [("jackd", True)]
    assert len(descendants(os.getpid(), "scsynth")) == 1
    singer.close()
    assert descendants(os.getpid(), "jackd", "scsynth") == []


def test_the_example_notebook_sings_with_each_cell_run_twice(studio):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    manager = KernelManager()
    client = NotebookClient(notebook, km=manager, timeout=120)
    with client.setup_kernel(cleanup_kc=True):
        for cell in code:
            for _ in range(1 if "del server" in cell.source else 2):
                client.execute_cell(cell, notebook.cells.index(cell))
            if "loop=True" in cell.source:
                assert len(descendants(os.getpid(), "scsynth")) == 1
                studio.plug_in()
                studio.await_sound(lambda sound: hear.level(sound, 0, 0.3) > -40, "singing")
    shown = [output.data for cell in code for output in cell.outputs if "data" in output]
    assert any(data.get("text/html", "").startswith("<audio controls") for data in shown)
    assert any("image/png" in data for data in shown)
    assert not [output for cell in code for output in cell.outputs if output.get("name") == "stderr"]


def test_a_killed_kernel_leaves_no_server(jack_name):
    manager = KernelManager()
    manager.start_kernel()
    try:
        kernel = manager.blocking_client()
        kernel.start_channels()
        kernel.wait_for_ready(60)
        kernel.execute_interactive("import patricia; singer = patricia.Singer(device='dummy')", timeout=60)
        servers = descendants(os.getpid(), "jackd", "scsynth")
        assert len(servers) == 2
        manager.signal_kernel(signal.SIGINT)
        kernel.execute_interactive("singer.note_on(60)", timeout=60)
        assert all(map(is_alive, servers))
        kernel.stop_channels()
        manager.restart_kernel(now=True)
        psutil.wait_procs(servers, timeout=10)
        assert not any(map(is_alive, servers))
    finally:
        manager.shutdown_kernel(now=True)


def test_a_singer_keeps_its_language_when_the_words_change(studio):
    def held_vowel(word, language):
        with patricia.Singer(language=language) as singer:
            studio.plug_in()
            singer.lyrics = word
            studio.await_key(57, after=lambda: singer.note_on(57))
            return hear.spectrum(studio.listen(0.4)[:, 0], 0, 0.4)

    latin = held_vowel("te", "la")
    assert hear.unlikeness(latin, held_vowel("tê", "pt")) < hear.unlikeness(latin, held_vowel("te", "pt")) / 2
