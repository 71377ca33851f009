"""Pitch from scsynth's real audio input, through JACK."""

import os
import pty
import select
import signal
import subprocess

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


def plug_in(studio):
    studio.plug_player_in()
    studio.client.connect("patricia-track:out", studio.synthesizer)


@pytest.mark.parametrize("server", [(), ("--supernova",)])
def test_notes_reach_a_midi_port_and_the_last_ends_on_exit(studio, tmp_path, server):
    with live_process(*TRACK, *server, "-o", tmp_path / "kept.mid") as track:
        plug_in(studio)
        _, messages = studio.play(theremin(steps([57, 64.25, None], 0.4)))
        assert notes_of(messages) == [(0x90, 57), (0x80, 57), (0x90, 64), (0x80, 64)]
        bend = next(data for at, data in reversed(messages) if data[0] == 0xE0 and at < 0.75)
        assert ((bend[2] << 7 | bend[1]) - 8192) / 4096 == pytest.approx(0.25, abs=0.03)
        studio.play(theremin(440, 30), then=-29.5)
        assert track.stop(signal.SIGTERM) == 0
    assert notes_of(studio.received)[-2:] == [(0x90, 69), (0x80, 69)]
    assert (tmp_path / "kept.mid").read_bytes().count(b"\x80\x45") == 1


@pytest.mark.parametrize("block", [32, 128, 256])
def test_a_server_of_any_block_size_is_heard(studio, block):
    with (
        others_scsynth(None, "-i", "2", "-z", str(block)) as other,
        live_process(*TRACK, "--server", f"127.0.0.1:{other.port}"),
    ):
        plug_in(studio)
        _, messages = studio.play(theremin(steps([57, 64, None], 0.4)))
    assert notes_of(messages) == [(0x90, 57), (0x80, 57), (0x90, 64), (0x80, 64)]


def test_a_pedal_triggers_and_a_named_port_receives(studio):
    with live_process(*TRACK, "--trigger", "pedal", "--velocity", "2", "--midi-out", "synthesizer"):
        wait_for(lambda: studio.keys.number_of_connections, "connection to the pedal")
        studio.plug_player_in()
        pedal = knob(0, 2, 55), knob(0.7, 64, 127), knob(0.9, 64, 0)
        _, messages = studio.play(theremin(steps([57, 60, 64], 0.5)), *pedal)
    assert [data for _, data in messages if data[0] < 0xA0] == [[0x90, 60, 55], [0x80, 60, 0]]


@pytest.mark.clients_vanish
def test_a_server_that_dies_ends_its_note_and_is_heard_again(studio):
    with live_process(*TRACK) as track:
        plug_in(studio)
        studio.play(theremin(440, 30), then=-29.5)
        descendants(track.process.pid, "scsynth")[0].kill()
        track.expect("is back")
        wait_for(lambda: (0x80, 69) in notes_of(studio.received), "note-off")
        studio.plug_player_in()
        assert (0x90, 57) in notes_of(studio.play(theremin(220, 0.5))[1])


def test_a_server_with_no_input_is_refused(studio):
    with others_scsynth() as other:
        before = other.census()
        assert "has no audio input" in run(*TRACK, "--server", f"127.0.0.1:{other.port}").stderr
        assert other.census() == before


def test_the_input_sings_the_lyrics(studio, start_live, lyric_file):
    live = start_live("--audio-in", "--lyrics", lyric_file("l-a m-e n-i s-o"))
    studio.plug_player_in()
    sound = studio.play(theremin(steps([57, 62.3, 64], 0.7)), then=1)[0][:, 0]
    assert [hear.key_heard(sound, at, at + 0.2) for at in (0.4, 1.1, 1.8)] == pytest.approx([57, 62.3, 64], abs=0.15)
    assert hear.level(sound, 2.9, 3.1) < -90
    assert live.sung() == ["l-a", "m-e", "n-i"]


def test_a_wind_player_is_accompanied_and_not_doubled(studio, start_live, duet):
    start_live(duet, "--audio-in", command="follow")
    studio.plug_player_in()
    sound = studio.play(theremin(steps([72, 74, 76, 77, 79], 0.7)))[0][:, 0]
    heard = [round(np.median(hear.keys_heard(sound, at + 0.2, at + 0.45))) for at in (1.4, 2.1, 2.8)]
    assert heard == [45, 46, 48]


def test_the_score_settles_a_pitch_between_two_keys(studio, start_live, duet):
    live = start_live(duet, "--audio-in", command="follow")
    studio.plug_player_in()
    studio.play(theremin(steps([72, None, 74.55, None, 76, None, 77.55], 0.4)))
    assert len(live.sung()) == 4
    assert [line.split()[0] for line in live.said if " next: " in line] == ["C5", "D5", "E5", "F5"]


def test_calibration_fits_another_theremin(studio):
    with live_process("track", "--calibrate", ready="65 cm from", stdin=subprocess.PIPE) as guide:
        studio.plug_player_in()
        print(file=guide.process.stdin, flush=True)
        guide.expect("No pitch was heard")
        for distance in CALIBRATION_CM:
            studio.play(theremin((distance / 3000) ** (-1 / 0.7), 30), then=-29.8)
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
            studio.play(theremin(steps([key], 20)), then=-19.7)
            wait_for(lambda words=words, expected=expected: lights(words) == expected, words)
        os.write(ours, b"q")
        assert track.wait(20) == 0
