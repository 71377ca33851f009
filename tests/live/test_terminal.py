from functools import partial

from tests import listening as hear
from tests.studio import knob, live_process, wait_for
from tests.terminal import in_terminal


def test_the_panel_follows_the_keys_and_the_arrows(studio, lyric_file):
    lyrics = lyric_file("l-a l-e  m-a m-e")
    lyrics.write_text(lyrics.read_text().replace("Title", "[red]Title\x1b[2J"))
    with in_terminal("--lyrics", lyrics, "--midi-backend", "jack") as screen:
        screen.expect("[l-a] l-e", "[red]Title", "patricia", "studio:keys", "% average", "% peak")
        studio.send([0x90, 66, 100])
        screen.expect("l-a [l-e]", "F#4", "[t]")
        screen.type("\x1b[B")
        screen.expect("[m-a] m-e", "line 2 of 2")
        for keystroke, words in [(".", "m-a [m-e]"), (",,", "l-a [l-e]"), ("\t", "repeating line 1 of 2")]:
            screen.type(keystroke)
            screen.expect(words)
        studio.send(knob(0, 7, 0))
        screen.expect("muted by CC 7")
        screen.type("q")
        assert screen.process.wait(20) == 0


def test_letters_sing_until_the_next_one_or_the_space_bar(studio, lyric_file):
    with in_terminal("--lyrics", lyric_file("s-a m-u s-i l-o"), "--style", "plain") as screen:
        screen.expect(" a   s   d   f   g   h   j   k   l   ;", " w   e       t   y   u", "a is C4", "space ends")
        studio.plug_in()
        typed = {"a": 60, "t": 66, "zh": 57}
        sounds = [studio.await_key(key, partial(screen.type, keys), within=0.9) for keys, key in typed.items()]
        assert [hear.has_s(sound) for sound in sounds] == [True, False, True]
        screen.expect("s-i [l-o]", "[h]", "a is C3")
        screen.type(" ")
        studio.await_silence()


def test_a_terminal_that_reports_releases_plays_chords_and_gets_its_keys_back(studio, lyric_file):
    with in_terminal("--lyrics", lyric_file("s-a m-u l-o"), "--style", "plain") as screen:
        wait_for(lambda: b"\x1b[>15u\x1b[?u" in screen.received, "request for releases")
        screen.type("\x1b[?15u")
        wait_for(lambda: "a is C4" in screen.text and "space ends" not in screen.text, "panel")
        studio.plug_in()
        studio.await_sound(hear.has_fifth, "chord", lambda: screen.type("\x1b[97u\x1b[103u\x1b[103;1:2u"), within=0.9)
        studio.await_key(67, after=lambda: screen.type("\x1b[97;1:3u"), within=0.9)
        screen.expect("s-a [m-u]")
        screen.type("\x1b[103;1:3u")
        studio.await_silence()
        screen.type("\x1b[99;5u")  # Ctrl-C
        assert screen.process.wait(20) == 0
        wait_for(lambda: b"\x1b[<u" in screen.received, "end of the request")


def test_free_singing_by_letters_and_digits(studio):
    with in_terminal("--free", "--style", "plain") as screen:
        screen.expect("Free singing", "4[a]")
        studio.plug_in()
        screen.type("7S")
        screen.expect("7[u]", "Next  s-u")
        su, u = studio.await_key(60, after=lambda: screen.type("a"), within=0.9), studio.listen(0.25)[:, 0]
        i = studio.await_sound(hear.is_fronter_than(u), "i", after=lambda: screen.type("1"), within=0.9)
        assert (hear.last_key(i), hear.has_s(su), hear.has_s(i)) == (60, True, False)


def test_with_no_keyboard_it_says_what_to_do(jack_name):
    with live_process("--device", "dummy", "--midi-backend", "jack") as live:
        assert "No MIDI keyboard was found. Plug one in, or connect a program to patricia:in" in live.greeting
        assert "The letters in a terminal play too" in live.greeting
