from contextlib import suppress

import pytest

import patricia
from patricia.lyrics.read import parse_lyric
from patricia.midi.events import Move
from patricia.score.formats.table import ReadOptions
from patricia.score.reading import read_song
from patricia.score.song import lyric_of
from patricia.singing.cursor import Cursor

LYRIC = parse_lyric("l-a l-e l-i\nm-a m-e\nn-a n-e")


def test_back_goes_to_the_start_of_the_line_and_then_to_the_one_before():
    cursor, places = Cursor(LYRIC, 4), []
    for move in (Move.LINE_BACK,) * 3 + (Move.LINE_FORWARD,) * 3:
        cursor.move(move)
        places.append(cursor.index)
    assert places == [3, 0, 0, 3, 5, 0]


def test_an_edit_elsewhere_keeps_the_place():
    cursor = Cursor(LYRIC, 4)
    assert cursor.in_edited(parse_lyric("p-a p-e l-a l-e l-i m-a m-e n-a")).upcoming.text == "m-e"
    assert cursor.in_edited(parse_lyric("m-a m-e")).upcoming.text == "m-e"
    assert cursor.in_edited(parse_lyric("l-a")).index == 0


def test_wholly_new_words_start_from_their_top():
    cravo = "O cravo brigou com a rosa\nDebaixo de uma sacada\nO cravo saiu ferido\nE a rosa despedaçada"
    ciranda = "Ciranda, cirandinha\nVamos todos cirandar\nVamos dar a meia volta\nVolta e meia vamos dar"
    cursor = Cursor(parse_lyric(cravo), 18)
    assert cursor.in_edited(parse_lyric(ciranda)).index == 0
    assert cursor.in_edited(parse_lyric(f"{ciranda}\n{cravo}")).upcoming.text == cursor.upcoming.text
    assert cursor.in_edited(parse_lyric(cravo.replace("rosa", "flor").replace("ferido", "doente"))).line == 2


def test_a_syllable_back_and_forward_go_round_the_ends():
    cursor, places = Cursor(LYRIC, 1), []
    for move in (Move.SYLLABLE_BACK,) * 2 + (Move.SYLLABLE_FORWARD,) * 2:
        cursor.move(move)
        places.append(cursor.index)
    assert places == [0, 6, 0, 1]


def sung(cursor, count):
    return " ".join(cursor.advance().text for _ in range(count))


def test_a_line_is_repeated_while_that_is_on_and_then_left():
    cursor = Cursor(LYRIC, 3)
    cursor.repeat(True, is_singing=False)
    assert sung(cursor, 6) == "m-a m-e m-a m-e m-a m-e"
    cursor.repeat(False, is_singing=True)
    assert sung(cursor, 2) == "n-a n-e"


def test_repeating_on_a_lines_last_note_means_that_line():
    cursor = Cursor(LYRIC, 5)
    sung(cursor, 2)
    cursor.repeat(True, is_singing=True)
    assert sung(cursor, 3) == "n-a n-e n-a"
    cursor.repeat(False, is_singing=True)
    assert sung(cursor, 2) == "n-e l-a"


def marked(text):
    """A cursor on the syllable that follows the star."""
    return Cursor(parse_lyric(text.replace("*", "")), len(parse_lyric(text.partition("*")[0] + " lá").syllables) - 1)


def edited(cursor, *texts):
    for text in texts:
        with suppress(patricia.InputError):  # half a word may not be singable
            cursor = cursor.in_edited(parse_lyric(text.replace("*", "")))
    return cursor


SANTO, CRAVO = "Santo é o Senhor\n", "O cravo brigou com a rosa\nDebaixo de uma sacada\n"
HERE = "Santo é o *Senhor\n"
EDITS = {
    "an equal line above": (SANTO + HERE + 2 * SANTO, "Santo é o amor\n" + HERE + 2 * SANTO),
    "an equal line below": (SANTO + HERE + 2 * SANTO, SANTO + HERE + "Santo é o amor\n" + SANTO),
    "the line itself": (SANTO + HERE + 2 * SANTO, SANTO + "Santo, santo é o *Senhor\n" + 2 * SANTO),
    "equal lines on both sides": (2 * SANTO + HERE + SANTO, "Bendito\n" + SANTO + HERE + "Hosana nas alturas"),
    "a line made equal": ("Santo é o amor\n" + HERE + SANTO, SANTO + HERE + SANTO),
    "a line that starts alike removed": ("O cravo saiu\nO *cravo ficou\nE a rosa chorou", "O *cravo ficou\nE a rosa"),
    "the line split": (SANTO + HERE + SANTO, SANTO + "Santo é\no *Senhor\n" + SANTO),
    "two lines joined": (SANTO + HERE + SANTO, "Santo é o Senhor " + HERE + SANTO),
    "the marked word replaced": (SANTO + HERE + SANTO, SANTO + "Santo é o *Pastor\n" + SANTO),
    "its line cut short": (SANTO + HERE + CRAVO, SANTO + "Santo *é\n" + CRAVO),
    "its line removed": (CRAVO + HERE + "Amém", CRAVO + "*Amém"),
    "the last words removed": (CRAVO + HERE, CRAVO + "Santo *é"),
    "the stanzas swapped": (f"{CRAVO}\n{HERE}Amém.", f"{HERE}Amém.\n\n{CRAVO}"),
    "half of a very short lyric": ("ma\n*me\nna\nne", "pa\nma\n*mi\nna"),
    "a very short lyric": ("Sá mu\nsi *lô", "Sá me\nsi *lô"),
    "a long text added above": (CRAVO + HERE, 200 * "Vamos todos cirandar\n" + CRAVO + HERE),
    "both ends of a long text": (
        150 * SANTO + HERE + 150 * SANTO,
        "Hosana\n" + 149 * SANTO + HERE + 149 * SANTO + "Amém",
    ),
}


@pytest.mark.parametrize(("before", "after"), EDITS.values(), ids=EDITS)
def test_the_mark_stays_on_its_own_words(before, after):
    assert edited(marked(before), after).index == marked(after).index


def test_an_edit_of_a_refrain_keeps_the_time_through_it():
    sheet = "Refrão:\nAleluia, amém\n\nVem cantar\n\n(Refrão)\n\nVem dançar\n\n(Refrão)"
    cursor = Cursor(parse_lyric(sheet))
    for _ in range(2):
        cursor.move(Move.LINE_FORWARD)
    after = edited(cursor, sheet.replace("amém", "glória e amém"))
    assert (after.line, after.upcoming.text) == (2, "A") and len(after.lyric.line_starts) == 5


@pytest.mark.parametrize(("lines", "caret_line", "line"), [(4, 1, 2), (4, 3, 1), (2, 0, 0), (2, 2, 1)])
def test_the_caret_tells_which_of_equal_lines_was_added_or_removed(lines, caret_line, line):
    assert marked(SANTO + HERE + SANTO).in_edited(parse_lyric(lines * SANTO), 6 * caret_line).line == line


@pytest.mark.parametrize("left", range(1, len(CRAVO), 4))
def test_words_that_are_erased_and_typed_again_get_the_place_back(left):
    cursor = marked(CRAVO.replace("sacada", "*sacada"))
    lengths = [*range(len(CRAVO), left, -1), *range(left, len(CRAVO))]
    assert edited(cursor, *(CRAVO[:length] for length in lengths)).index == cursor.index


def test_a_place_that_was_played_or_moved_to_since_is_the_one_kept():
    for go_on in (Cursor.advance, lambda cursor: cursor.move(Move.RESTART)):
        cursor = edited(marked(CRAVO + HERE), CRAVO)
        go_on(cursor)
        assert edited(cursor, CRAVO + SANTO).index == 0


@pytest.mark.parametrize("new", ["O cravo é uma flor bonita\nQue nasce no meu jardim", "A rosa", "De uma vez, o amor"])
def test_new_words_start_from_their_top_whether_pasted_or_typed(new):
    for index in range(len(parse_lyric(CRAVO).syllables)):
        cursor = Cursor(parse_lyric(CRAVO), index)
        assert edited(cursor, new).index == 0
        assert edited(cursor, *(new[: length + 1] for length in range(len(new)))).index == 0


def test_new_words_on_a_tune_are_not_taken_for_the_old_by_its_wordless_notes():
    old, new = (
        lyric_of(read_song("o-cravo", ReadOptions(parse_lyric(words))))
        for words in ("Vem cantar comigo", "Sol de manhã")
    )
    assert Cursor(old, 3).in_edited(new).index == 0
