"""Tracks, a MIDI clock and a notebook's habits, on a real scsynth."""

import os
from contextlib import contextmanager
from itertools import count

import numpy as np
import pytest
from jupyter_client import KernelManager

import patricia
from tests import listening as hear
from tests.studio import descendants, wait_for


@contextmanager
def kernel():
    """Yields a function that runs a cell, and returns what it shows or raises."""
    manager = KernelManager()
    manager.start_kernel()
    try:
        (client := manager.blocking_client()).start_channels()
        client.wait_for_ready(60)

        def run(code):
            outputs = []
            client.execute_interactive(code, timeout=60, output_hook=lambda each: outputs.append(each["content"]))
            return next((each.get("data") or each["evalue"] for each in outputs if {"data", "evalue"} & {*each}), None)

        yield run
        client.stop_channels()
    finally:
        manager.shutdown_kernel()


def test_three_tracks_keep_to_the_beat_through_a_new_tempo_and_a_new_tune(studio):
    """Each has its own third of the beat, since vowels that start together cannot be timed apart."""
    with kernel() as run:
        run("import patricia; singer = patricia.Singer(lyrics='cá', style='plain'); singer.tempo = 60")
        studio.plug_in()
        start = studio.now
        cell = "singer.play([(None, {0} / 3), ({1}, 1 / 8), (None, 7 / 8 - {0} / 3)][not {0}:], track='{0}', loop=True)"
        assert run("\n".join(cell.format(*track) for track in enumerate([55, 60, 64]))) is None
        studio.listen(1.7)
        run("singer.tempo = 75\n" + cell.format(1, 69))
        studio.listen(4.5)
        left = studio.since(start)[:, 0]
        first_beat = "patricia.singer.session_of(singer).instrument.sequencer.clock.time_of(0)"
        first_beat += " + time.time() - time.perf_counter()"
        first_beat = float(run(f"import time; {first_beat}")["text/plain"])
    onsets = hear.vowel_starts(left)
    keys = [round(np.median(hear.keys_heard(left, at + 0.02, at + 0.085))) for at in onsets[:18]]
    with studio.timing():  # a cell that is held up acts a beat or a bar later
        assert keys == [55, 60, 64] * 4 + [55, 69, 64] * 2
    times, thirds = studio.heard_at(start + onsets[:18]) - first_beat, np.arange(18)
    beats = (np.minimum(thirds, 3 * at) / 3 + np.maximum(thirds - 3 * at, 0) * 0.8 / 3 for at in (2, 3))
    late = min((times - each for each in beats), key=np.ptp)
    with studio.timing():
        assert np.ptp(late) < 0.01 and abs(late).max() < 0.01


def test_a_midi_clock_with_jitter_is_followed_and_so_are_stop_and_continue(studio):
    """The Singer has a process of its own. In this one, rtmidi would hold Python's lock while it opens a port, and so
    stop the studio and all of JACK for 0.2 s. If scsynth is not told of such a stall, its clock lags for many seconds.
    """
    notes = [each for key in (60, 62, 64, 65, 67) for each in ((key, 0.4), (None, 0.6))]
    true = 0.6 / 24 * np.arange(24 * 13)
    ticks = [(at, [0xF8]) for at in true + 0.01 + np.random.default_rng(1).normal(0, 0.002, len(true))]
    transport = [(0.6, [0xFA]), (4.5, [0xFC]), (5.7, [0xFB])]
    with kernel() as run:
        run("import patricia; singer = patricia.Singer(style='plain'); singer.sync('midi')")
        studio.plug_in()
        wait_for(lambda: studio.keys.number_of_connections, "connection to the clock")
        assert run(f"singer.play({notes}, lyrics='sá', loop=True)") is None
        left, tempo = studio.perform(*ticks, *transport, then=0)[:, 0], float(run("singer.tempo")["text/plain"])
    onsets, beats = hear.vowel_starts(left), 0.01 + np.array([*np.arange(1, 8) * 0.6, 6, 6.6, 7.2])
    keys = [round(np.median(hear.keys_heard(left, at + 0.03, at + 0.15))) for at in onsets[:10]]
    with studio.timing():
        assert keys == [60, 62, 64, 65, 67] * 2
        assert abs(onsets[1:10] - beats[1:]).max() < 0.015
        assert tempo == pytest.approx(100, abs=1)


def test_a_generator_that_fails_or_hangs_stops_only_its_own_track(studio, singer, caplog):
    def failing():
        yield from (72, 74)
        raise ValueError("sem ideias")

    def hanging():
        yield 76
        wait_for(lambda: is_over, "end of the test", 60)

    is_over, singer.tempo = False, 240
    singer.play((60 + 2 * (i % 2) for i in count()), track="endless")
    singer.play(failing(), track="failing")
    singer.play(hanging(), track="hanging")
    singer.play(iter([50, "H9"]), track="wrong")
    wait_for(lambda: caplog.text.count("has stopped") >= 2, "two failures")
    studio.await_sound(lambda sound: hear.melody(sound)[:4] in ([60, 62] * 2, [62, 60] * 2), "tune", seconds=1.5)
    assert "The track 'failing' has stopped. Its notes raised ValueError('sem ideias'), in failing, line" in caplog.text
    assert "The track 'wrong' has stopped. Note 2, 'H9', is not a note." in caplog.text
    assert "failing: stopped" in repr(singer) and "endless: playing" in repr(singer)
    is_over = True


def test_a_track_keeps_its_own_words_and_controllers_reach_it(studio, singer):
    singer.play([48], track="low", lyrics="mu", loop=True, tempo=240)
    singer.play([(55, 0.5)], track="low", loop=True)
    singer.lyrics = "sá"
    sound = np.concatenate([studio.await_key(55), held := studio.listen(1.2)[:, 0]])
    assert not hear.has_s(sound)
    softer = pytest.approx(hear.level(held, 0, 1.2) - 24, abs=3)
    studio.await_sound(
        lambda sound: hear.level(sound, 0, 0.5) == softer, "fall", lambda: singer.control(7, 32), 0.8, 0.5
    )
    singer.control(7, 127)
    singer.play([60], track="high", loop=True)
    singer.stop("low")
    studio.await_sound(lambda sound: hear.has_s(sound) and hear.melody(sound) == [60], "high track", seconds=0.6)


def test_a_loop_takes_the_words_of_a_file_that_is_edited(studio, singer, tmp_path):
    (words := tmp_path / "letra.txt").write_text("mu")
    singer.lyrics = words
    singer.play("C4 D4", loop=True, tempo=240)
    assert not hear.has_s(studio.await_sound(lambda sound: len(hear.melody(sound)) > 2, "tune", seconds=1))
    words.write_text("sussu")
    studio.await_sound(hear.has_s, "new words")


MISTAKES = {
    "singer.play(60)": "`play` takes a song, notes such as",
    "singer.play([60, 'x'])": "Note 2, 'x', is not a note",
    "singer.play(lambda: (yield))": "only when it is called",
    "singer.play('C4', track=3)": "`track` is a name, as text, not the int '3'",
    "singer.play('C4', lyrics=['lá'])": "`lyrics` is one text",
    "singer.play('C4', voice='nobody')": "There is no voice",
    "singer.play('C4', tempo='fast')": "The tempo, in beats a minute, must be a number from 10 to 1000",
    "singer.tempo = None": "must be a number",
    "singer.tempi = 90": "no setting 'tempi'. Did you mean 'tempo'?",
    "singer.sync = 'midi'": "Call it, as in singer.sync",
    "singer.singing = False": "You can set: lyrics, voice",
    "singer.lyrics = None": "`lyrics` is one text",
    "singer.voice = 2": "`voice` is a name",
    "singer.note_on(None)": "The key must be a number",
    "singer.stop('baixo')": "There is no track 'baixo'",
    "singer.sync('link')": '`sync` takes "midi"',
    "singer.follow(3)": "`song` is a Song",
    "singer.listen_osc('57130')": "The port must be a number",
    "patricia.Singer(server=57110)": "`server` is a supriya Server",
    "patricia.Singer(out=2)": "Give that too, as `server`",
}


def test_each_mistake_says_what_is_wanted_and_changes_nothing(singer):
    before = repr(singer)
    for code, wanted in MISTAKES.items():
        with pytest.raises(patricia.InputError) as raised:
            exec(code)
        assert wanted in str(raised.value)
    assert repr(singer) == before == "<Singer patricia, plain, room none, 120 a minute>"


def test_running_a_cell_again_leaves_one_server_and_two_singers_on_purpose_both_sing(studio):
    def servers():
        return len(descendants(os.getpid(), "scsynth"))

    with kernel() as run:
        for last in ("singer", "singer.page()", "singer.play('H4')", "singer, 1", "singer"):
            shown = run(
                f"import patricia\nsinger = patricia.Singer()\nsinger.play('C4', track='<i>', loop=True)\n{last}"
            )
            assert shown and servers() == 1
        assert "&lt;i&gt;" in shown["text/html"] and "120 a minute" in shown["text/html"]
        run("other = patricia.Singer(); other.note_on(60); other")
        assert servers() == 2
        assert run("singer.singing, other.singing, Out[5].voice")["text/plain"] == "(True, True, 'patricia')"
        assert "<Singer, closed>" in run("Out")["text/plain"]
