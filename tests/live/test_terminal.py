from tests import listening as hear
from tests.studio import key, knob, live_process, wait_for
from tests.terminal import in_terminal


def test_the_panel_follows_the_keys_and_the_arrows(studio, lyric_file):
    lyrics = lyric_file("l-a l-e  m-a m-e")
    lyrics.write_text(lyrics.read_text().replace("Title", "[red]Title\x1b[2J"))
    with in_terminal("--lyrics", lyrics, "--midi-backend", "jack") as screen:
        screen.expect("[l-a] l-e", "[red]Title", "patricia", "studio:keys", "% average", "% peak")
        studio.perform(key(0, 1, 66)[0], then=0.1)
        screen.expect("l-a [l-e]", "F#4", "[t]")
        screen.type("\x1b[B")
        screen.expect("[m-a] m-e", "line 2 of 2")
        for keystroke, words in [(".", "m-a [m-e]"), (",,", "l-a [l-e]"), ("\t", "repeating line 1 of 2")]:
            screen.type(keystroke)
            screen.expect(words)
        studio.perform(knob(0, 7, 0), then=0.1)
        screen.expect("muted by CC 7")
        screen.type("q")
        assert screen.process.wait(20) == 0


def test_letters_sing_until_the_next_one_or_the_space_bar(studio, lyric_file):
    with in_terminal("--lyrics", lyric_file("s-a m-u s-i l-o"), "--style", "plain") as screen:
        screen.expect(" a   s   d   f   g   h   j   k   l   ;", " w   e       t   y   u", "a is C4", "space ends")
        studio.plug_in()
        sounds = [studio.after(lambda keys=keys: screen.type(keys), 0.9) for keys in ("a", "t", "zh")]
        assert [hear.last_key(sound) for sound in sounds] == [60, 66, 57]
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
        chord = studio.after(lambda: screen.type("\x1b[97u\x1b[103u\x1b[103;1:2u"), 0.9)
        assert min(hear.level(hear.band(chord, hertz - 12, hertz + 12), 0.6, 0.85) for hertz in (262, 392)) > -45
        assert hear.last_key(studio.after(lambda: screen.type("\x1b[97;1:3u"), 0.9)) == 67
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
        u, i = (studio.after(lambda keys=keys: screen.type(keys), 0.9) for keys in ("a", "1"))
        assert (hear.last_key(u), hear.last_key(i), hear.has_s(u), hear.has_s(i)) == (60, 60, True, False)
        assert hear.frontness(i) > hear.frontness(u) + 10


def test_with_no_keyboard_it_says_what_to_do(jack_name):
    with live_process("--device", "dummy", "--midi-backend", "jack") as live:
        assert "No MIDI keyboard was found. Plug one in, or connect a program to patricia:in" in live.said[-1]
        assert "The letters in a terminal play too" in live.said[-1]
