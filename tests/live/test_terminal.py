import os
import pty
import select

import pyte

from tests.making import PATRICIA
from tests.studio import key, knob, live_process, running, wait_for


def test_the_panel_follows_the_keys_and_the_arrows(studio, lyric_file):
    ours, theirs = pty.openpty()
    screen = pyte.Screen(80, 24)
    stream = pyte.ByteStream(screen)

    def shows(words):
        while select.select([ours], [], [], 0.05)[0]:
            stream.feed(os.read(ours, 1 << 16))
        return words in "\n".join(screen.display)

    lyrics = lyric_file("l-a l-e  m-a m-e")
    lyrics.write_text(lyrics.read_text().replace("Title", "[red]Title\x1b[2J"))
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "80", "LINES": "24"}
    command = [*PATRICIA, "--lyrics", lyrics, "--midi-backend", "jack"]
    with running(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment) as live:
        for words in ("[l-a] l-e", "[red]Title", "patricia", "studio:keys", "% average", "% peak"):
            wait_for(lambda words=words: shows(words), words)
        studio.perform(key(0, 1, 66)[0], then=0.1)
        wait_for(lambda: shows("l-a [l-e]") and shows("F#4"), "note")
        os.write(ours, b"\x1b[B")
        wait_for(lambda: shows("[m-a] m-e") and shows("line 2 of 2"), "next line")
        for keystroke, words in [(b".", "m-a [m-e]"), (b",,", "l-a [l-e]"), (b"\t", "repeating line 1 of 2")]:
            os.write(ours, keystroke)
            wait_for(lambda words=words: shows(words), words)
        studio.perform(knob(0, 7, 0), then=0.1)
        wait_for(lambda: shows("muted by CC 7"), "word of the muting")
        os.write(ours, b"q")
        assert live.wait(20) == 0


def test_with_no_keyboard_it_says_what_to_do(jack_name):
    with live_process("--device", "dummy", "--midi-backend", "jack") as live:
        assert "No MIDI keyboard was found. Plug one in, or connect a program to patricia:in" in live.said[-1]
