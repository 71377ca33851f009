"""What a terminal sends, and the notes that it plays."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from patricia.cli.ui.keystrokes import Decoder
from patricia.cli.ui.letters import Letters
from patricia.midi.events import Control, Move, NoteOff, NoteOn, RepeatLine
from patricia.singing.mouth import Gesture

HAS_RELEASES = (0, "\x1b[?15u")


def typed(*timed, gesture=None):
    """The (seconds, event) pairs for (seconds, text) pairs."""
    decoder, letters, events = Decoder(), Letters(), []
    for at, text in (*timed, (1e6, "")):
        if (due := letters.wakes_at) <= at:
            events += [(due, event) for event in letters.due(due)]
        events += [(at, event) for stroke in decoder.decode(text) for event in letters.take(at, stroke, gesture)]
    return events


def notes(*timed):
    """A key that goes down, or minus one that comes up."""
    return [event.key if isinstance(event, NoteOn) else -event.key for _, event in typed(*timed)]


def one_by_one(text):
    return [(i + 1, letter) for i, letter in enumerate(text)]


def held(start, letter, delay, interval):
    return [(start, letter), *((start + delay + i * interval, letter) for i in range(20))]


def test_two_rows_are_a_piano_and_a_note_lasts_until_the_next_or_the_space_bar():
    assert [key for key in notes(*one_by_one("awsedftgyhujkolp;ç")) if key > 0] == [*range(60, 77), 76]
    assert notes(*one_by_one("aaD b")) == [60, -60, 60, -60, 64, -64]


def test_the_octave_moves_within_limits_and_a_held_note_still_ends():
    assert notes(*one_by_one("axazza" + "z" * 9 + "a" + "x" * 9 + "a")) == [60, -60, 72, -72, 48, -48, 24, -24, 84]


def test_letters_struck_together_are_a_chord():
    assert notes((0, "a"), (0.01, "d"), (0.02, "g"), (1, " ")) == [60, 64, 67, -60, -64, -67]


@pytest.mark.parametrize(("delay", "interval"), [(0.5, 0.03), (0.66, 0.04), (0.25, 0.033), (0.6, 0.04)])
def test_a_letter_that_is_held_down_takes_one_syllable(delay, interval):
    assert notes(*held(0, "a", delay, interval), *held(5, "s", delay, interval)) == [60, -60, 62]


def test_an_unusual_repeat_is_learned_from_its_first_time():
    assert notes(*held(0, "a", 1, 0.09), *held(5, "s", 1, 0.09))[-2:] == [-60, 62]


def test_a_note_that_is_played_again_waits_only_while_it_could_be_a_repeat():
    def starts(*timed):
        return [round(at, 3) for at, event in typed(*timed) if isinstance(event, NoteOn)]

    again = [(10 + at, "a") for at in (0, 0.15, 0.45, 1.45)]
    assert starts(*again) == [10, 10.15, 10.505, 11.45]
    assert starts(*held(0, "s", 0.5, 0.03), *again)[1:] == [10, 10.15, 10.45, 11.45]
    assert notes((0, "a"), (0.4, "a"), (0.41, " ")) == [60, -60, 60, -60]


def test_real_releases_end_notes_whatever_the_modifiers_have_become():
    keys = ["\x1b[97u", "\x1b[97;1:2u", "\x1b[100;129u", "\x1b[97:65;2:3u", "x", "\x1b[100;5:3u", "\x1b[231u", "\x1b[O"]
    assert notes(HAS_RELEASES, *one_by_one(keys)) == [60, 64, -60, -64, 88, -88]


def test_a_terminal_that_reports_releases_unasked_is_believed():
    assert notes(*one_by_one(["a", "\x1b[97;1:3u", "s", "s", "d", "\x1b[115;1:3u"])) == [60, -60, 62, 64, -62]


@pytest.mark.parametrize(
    ("forms", "meaning"),
    [
        ("\x1b[A \x1bOA \x1b[D \x1b[1;1:1A \x1b[1;129D \x1b[1;1:2A \x1b[57419u", Move.LINE_BACK),
        ("\x1b[B \x1bOC \x1b[1;65B", Move.LINE_FORWARD),
        ("\x1b[H \x1bOH \x1b[1~ \x1b[7~ r 0 \x1b[114u \x1b[48u \x1b[57399;129u \x1b[224:48;2u", Move.RESTART),
        (", < \x1b[1;2D \x1b[44u \x1b[44:60;2u \x1b[1;130D", Move.SYLLABLE_BACK),
        (". > \x1b[1;2C \x1b[46u", Move.SYLLABLE_FORWARD),
        ("\t \x1b[9u", RepeatLine()),
    ],
)
def test_the_keys_that_move_the_lyric(forms, meaning):
    assert [event for _, event in typed(*one_by_one(forms.split(" ")))] == [meaning] * len(forms.split(" "))


def test_releases_shortcuts_and_other_keys_do_nothing():
    others = ["\x1b[1;1:3A", "\x1b[9;1:3u", "\x1b[9;1:2u", "\x1b[97;5u", "\x1b[97;3u", "\x1b[15~", "\x1bOP", "\x1b[I"]
    assert typed(*one_by_one(others)) == []


def test_free_singing_has_keys_for_vowels_and_consonants():
    events = [event for _, event in typed(*one_by_one(["1", "7", "n", "S", "\x1b[115:83;2u", "s"]), gesture=Gesture())]
    assert [event.data for event in events[:-1]] == [(16, 9), (16, 119), (17, 127), *[(18, 45), (18, 0)] * 2]
    assert events[-1] == NoteOn(62, 100)


PIECES = st.sampled_from([*"asdzx ;:?u~AO13", "\x1b", "\x1b[", "97", "115", "9" * 30, "\x1b[?15u", "\x1b[97;1:3u"])


@given(st.lists(PIECES | st.text(max_size=2), max_size=30), st.integers(0, 60))
def test_any_input_is_read_alike_in_any_pieces_and_the_space_bar_ends_every_note(pieces, cut):
    text, decoder = "".join(pieces)[:40], Decoder()
    assert decoder.decode(text[:cut]) + decoder.decode(text[cut:]) == Decoder().decode(text)
    down = set()
    for _, event in typed(*one_by_one([*pieces, "~", " "])):
        assert isinstance(event, NoteOn | NoteOff | Control | Move | RepeatLine)
        if isinstance(event, NoteOn | NoteOff):
            (down.add if isinstance(event, NoteOn) else down.remove)(event.key)
    assert not down
