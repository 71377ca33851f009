"""Pitch from scsynth's real audio input, through JACK."""

import os
import pty
import select
import signal
import subprocess
from functools import partial

import numpy as np
import pyte
import pytest

from patricia.tracking.theremin import CALIBRATION_CM, load_calibration
from tests import listening as hear
from tests.making import PATRICIA, run
from tests.signals import steps, theremin
from tests.studio import descendants, knob, live_process, others_scsynth, running, wait_for

TRACK = ("track", "--midi-backend", "jack")


def notes_of(messages):
    return [(data[0], data[1]) for _, data in messages if data[0] in (0x80, 0x90)]


def await_notes(studio, count):
    wait_for(lambda: len(notes_of(studio.received)) >= count, f"{count} notes' starts and ends")
    return notes_of(studio.received)


def plug_in(studio):
    studio.plug_player_in()
    studio.client.connect("patricia-track:out", studio.synthesizer)


@pytest.mark.parametrize("server", [(), ("--supernova",)])
def test_notes_reach_a_midi_port_and_the_last_ends_on_exit(studio, tmp_path, server):
    with live_process(*TRACK, *server, "-o", tmp_path / "kept.mid") as track:
        plug_in(studio)
        studio.start_playing(theremin(steps([57, *[64.25] * 50], 0.4)))
        await_notes(studio, 3)
        studio.listen(0.3)
        bend = next(data for _, data in reversed(studio.received) if data[0] == 0xE0)
        assert ((bend[2] << 7 | bend[1]) - 8192) / 4096 == pytest.approx(0.25, abs=0.03)
        studio.start_playing(np.zeros(0))
        assert await_notes(studio, 4) == [(0x90, 57), (0x80, 57), (0x90, 64), (0x80, 64)]
        studio.start_playing(theremin(440, 20))
        await_notes(studio, 5)
        assert track.stop(signal.SIGTERM) == 0
    assert await_notes(studio, 6)[4:] == [(0x90, 69), (0x80, 69)]
    assert (tmp_path / "kept.mid").read_bytes().count(b"\x80\x45") == 1


@pytest.mark.parametrize("block", [32, 128, 256])
def test_a_server_of_any_block_size_is_heard(studio, block):
    with (
        others_scsynth(None, "-i", "2", "-z", str(block)) as other,
        live_process(*TRACK, "--server", f"127.0.0.1:{other.port}"),
    ):
        plug_in(studio)
        studio.start_playing(theremin(steps([57, 64, None], 0.4)))
        assert await_notes(studio, 4) == [(0x90, 57), (0x80, 57), (0x90, 64), (0x80, 64)]


def test_a_pedal_triggers_and_a_named_port_receives(studio):
    with live_process(*TRACK, "--trigger", "pedal", "--velocity", "2", "--midi-out", "synthesizer"):
        wait_for(lambda: studio.keys.number_of_connections, "connection to the pedal")
        studio.plug_player_in()
        studio.start_playing(theremin(steps([57, *[60] * 40], 0.5)))
        studio.send(knob(0, 2, 55), knob(1, 64, 127))
        await_notes(studio, 1)
        studio.send(knob(0, 64, 0))
        await_notes(studio, 2)
        studio.play(theremin(steps([64], 0.4)))
    assert [data for _, data in studio.received if data[0] < 0xA0] == [[0x90, 60, 55], [0x80, 60, 0]]


@pytest.mark.clients_vanish
def test_a_server_that_dies_ends_its_note_and_is_heard_again(studio):
    with live_process(*TRACK) as track:
        plug_in(studio)
        studio.start_playing(theremin(440, 20))
        await_notes(studio, 1)
        descendants(track.process.pid, "scsynth")[0].kill()
        track.expect("is back")
        wait_for(lambda: (0x80, 69) in notes_of(studio.received), "note-off")
        studio.plug_player_in()
        studio.start_playing(theremin(220, 20))
        wait_for(lambda: (0x90, 57) in notes_of(studio.received), "note after it")


def test_a_server_with_no_input_is_refused(studio):
    with others_scsynth() as other:
        before = other.census()
        assert "has no audio input" in run(*TRACK, "--server", f"127.0.0.1:{other.port}").stderr
        assert other.census() == before


def test_the_input_sings_the_lyrics(studio, start_live, lyric_file):
    live = start_live("--audio-in", "--lyrics", lyric_file("l-a m-e n-i s-o"), "--style", "plain")
    studio.plug_player_in()
    for pitch in (57, 62.3, 64):
        studio.await_key(round(pitch), after=partial(studio.start_playing, theremin(steps([pitch], 10))))
        assert hear.key_heard(studio.listen(0.2)[:, 0], 0, 0.2) == pytest.approx(pitch, abs=0.15)
    studio.await_silence(after=partial(studio.start_playing, np.zeros(0)), within=1, seconds=0.2)
    assert live.sung(3) == ["l-a", "m-e", "n-i"]


def test_a_wind_player_is_accompanied_and_not_doubled(studio, start_live, duet):
    start_live(duet, "--audio-in", command="follow")
    studio.plug_player_in()
    sound = studio.play(theremin(steps([72, 74, 76, 77, 79], 0.7)))[0][:, 0]
    with studio.timing():
        assert [hear.steady_key(hear.piece(sound, at + 0.2, at + 0.45)) for at in (1.4, 2.1, 2.8)] == [45, 46, 48]


def test_the_score_settles_a_pitch_between_two_keys(studio, start_live, duet):
    live = start_live(duet, "--audio-in", command="follow")
    studio.plug_player_in()
    studio.play(theremin(steps([72, None, 74.55, None, 76, None, 77.55], 0.4)))
    assert [line.split()[0] for line in live.key_lines(4)] == ["C5", "D5", "E5", "F5"]


def test_calibration_fits_another_theremin(studio):
    with live_process("track", "--calibrate", ready="65 cm from", stdin=subprocess.PIPE) as guide:
        studio.plug_player_in()
        print(file=guide.process.stdin, flush=True)
        guide.expect("No pitch was heard")
        for distance in CALIBRATION_CM:
            studio.play(theremin((distance / 3000) ** (-1 / 0.7), 10), then=-9.8)
            print(file=guide.process.stdin, flush=True)
            guide.expect(f"{distance} cm: ")
        assert guide.process.wait(20) == 0
        guide.process.stdin.close()
    assert (load_calibration().factor, load_calibration().exponent) == pytest.approx((3000, -0.7), rel=0.01)


def test_the_ring_shows_the_note_by_colour_and_its_centre_by_brightness(studio):
    ours, theirs = pty.openpty()
    screen = pyte.Screen(80, 24)
    stream = pyte.ByteStream(screen)

    def lights(words):
        while select.select([ours], [], [], 0.02)[0]:
            stream.feed(os.read(ours, 1 << 16))
        cells = [cell for row in screen.buffer.values() for cell in row.values()]
        return words in "\n".join(screen.display) and [tuple(bytes.fromhex(c.fg)) for c in cells if c.data == "●"]

    environment = {**os.environ, "TERM": "xterm", "COLORTERM": "truecolor", "COLUMNS": "80", "LINES": "24"}
    environment.pop("NO_COLOR", None)
    with running([*PATRICIA, *TRACK], stdin=theirs, stdout=theirs, stderr=theirs, env=environment) as track:
        wait_for(lambda: lights("no pitch") == [], "panel")
        studio.plug_player_in()
        for key, words, expected in [(60, "+0 cents", [(255, 0, 0)] * 12), (66.3, "+30 cents", [(0, 140, 0)] * 6)]:
            studio.start_playing(theremin(steps([key], 20)))
            wait_for(lambda words=words, expected=expected: lights(words) == expected, words)
        os.write(ours, b"q")
        assert track.wait(20) == 0
