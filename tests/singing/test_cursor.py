from patricia.lyrics.read import parse_lyric
from patricia.midi.events import Move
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
