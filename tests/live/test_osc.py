"""Words and notes by OSC, sent to the port that the test has opened."""

import os
import socket
import struct
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import patricia
from patricia.io.folders import bundled
from patricia.singer import session_of
from tests import listening as hear
from tests.making import bundle, osc
from tests.studio import free_port, running, wait_for

EXAMPLE = Path(__file__).parents[2] / "examples" / "live-coding.scd"


def send_bytes(port, data):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        sender.sendto(data, ("127.0.0.1", port))


def test_sclang_sings_the_example(studio, start_live, tmp_path):
    port = free_port()
    start_live("--osc", port)
    (tmp_path / "example.scd").write_text(EXAMPLE.read_text("utf-8").replace("57130", str(port)), "utf-8")
    offscreen = {"QT_QPA_PLATFORM": "offscreen", "QTWEBENGINE_DISABLE_SANDBOX": "1", "HOME": str(tmp_path)}
    start = studio.now
    with running(["sclang", "-D", "-u", str(free_port()), tmp_path / "example.scd"], env=os.environ | offscreen):
        wait_for(lambda: hear.level(studio.listen(0.1)[:, 0], 0, 0.1) > -50, "singing", 60)
        studio.listen(5.3)
    start += np.argmax(abs(studio.since(start)[:, 0]) > 0.005) / hear.RATE
    left = hear.from_its_start(studio.since(start - 0.3)[:, 0], 0.005)  # a stall in sclang's slow start is no excuse
    has_s = [
        hear.has_s(left[round(at * hear.RATE) :][: round(seconds * hear.RATE)])
        for at, seconds in [(0, 0.3), (0.5, 1.7), (3.3, 0.6)]
    ]
    with studio.timing():
        assert hear.melody(left) == [67, 64, 60, 62, 55]
        assert has_s == [True, False, True]


def test_a_bundles_time_is_when_the_vowel_lands(studio, singer):
    port, start, first = singer.listen_osc(0), studio.now, time.time() + 0.6
    for i, syllable in enumerate(["tá", "sá", "pá", "chá"]):
        send_bytes(port, bundle(first + 0.5 * i, osc("/patricia/sing", syllable, 60, 0.2)))
    studio.listen(2.6)
    vowels = studio.heard_at(start + hear.vowel_starts(studio.since(start)[:, 0])) - first
    with studio.timing():
        assert vowels == pytest.approx(0.5 * np.arange(4), abs=0.02)


def test_lyrics_notes_voices_and_controllers(studio, singer):
    def send(*parts):
        send_bytes(port, osc(*parts))

    port = singer.listen_osc(0)
    assert singer.listen_osc(port) == port
    assert ("127.0.0.1", port) in [tuple(each.laddr) for each in psutil.Process().net_connections("udp")]
    send("/patricia/lyrics", "Só mu")
    send("/patricia/voice", "tenor")
    sound = studio.await_key(55, after=lambda: send("/patricia/note", 55.0, 100))
    assert (hear.has_s(sound), singer.voice, singer.lyrics) == (True, "tenor", "Só mu")
    softer = pytest.approx(hear.level(studio.listen(0.3)[:, 0], 0, 0.3) - 12, abs=2)
    send("/patricia/control", 7, 64)
    studio.await_sound(lambda sound: hear.level(sound, 0, 0.3) == softer, "softer note", within=0.6)
    assert hear.level(studio.listen(0.2)[:, 0], 0, 0.2) == softer
    send("/patricia/note", 55, 0)
    studio.await_silence()
    with pytest.raises(patricia.SetupError, match="Choose another port"), patricia.Singer() as second:
        second.listen_osc(port)


def test_each_bad_message_gets_one_notice_and_the_note_sings_on(studio, singer, caplog, tmp_path):
    wrongs = {
        b"#bundle\0" + struct.pack(">Qi", 1, -4): "not valid OSC",
        osc("/patricia/lyrics", "lá " * 6000): "The limit is 16,384",
        b"/patricia/lyrics\0\0\0\0,s\0\0l\xe1\0\0": "not UTF-8",
        b"/patricia/note\0\0,T\0\0": "something besides text and numbers",
        osc("/patricia/nota", 60, 100): "Did you mean '/patricia/note'?",
        osc("/patricia/note", float("nan"), 100): "takes a key and a velocity",
        osc("/patricia/sing", "lá", 60): "takes a syllable or word",
        osc("/patricia/sing", "k-qu", 60, 1): "unknown phoneme 'qu'",
        osc("/patricia/voice", str(bundled("voices") / "tenor")): "There is no voice",
        bundle(time.time() + 9999, osc("/patricia/note", 1, 1)): "sender's clock",
    }
    port = singer.listen_osc(0)
    singer.note_on(62)
    for data, notice in wrongs.items():
        send_bytes(port, data)
        send_bytes(port, data)
        wait_for(lambda notice=notice: notice in caplog.text, notice)
    (tmp_path / "sigilo.txt").write_text("Banana")
    send_bytes(port, osc("/patricia/lyrics", "sigilo.txt"))
    wait_for(lambda: session_of(singer).instrument.status().lyric.syllables[0].text == "si", "words")
    assert [caplog.text.count(notice) for notice in wrongs.values()] == [1] * len(wrongs)
    studio.await_key(62)


def test_a_bundles_voice_is_that_of_the_syllable_after_it(studio, singer):
    def sound_of(*before):
        start = studio.now
        send_bytes(port, bundle(time.time() + 0.4, *before, osc("/patricia/sing", "a", 55, 0.8)))
        studio.listen(1.7)
        return hear.spectrum(hear.from_its_start(studio.since(start)[:, 0]), 0.2, 0.6)

    port = singer.listen_osc(0)
    old, changed, new = sound_of(), sound_of(osc("/patricia/voice", "baixo")), sound_of()
    assert hear.unlikeness(changed, new) < hear.unlikeness(changed, old) / 2


def test_a_pattern_plays_a_note_and_a_foreign_message_does_not_keep_it_from_ending(studio, singer):
    port = singer.listen_osc(0)
    studio.await_key(57, after=lambda: send_bytes(port, osc("/*/{note,nota}", 57, 100)))
    send_bytes(port, bundle(0, osc("/luz/ligada", True), osc("/patricia/note", 57, 0), osc("/luz/ligada", None)))
    studio.await_silence()
