from patricia.lyrics.read import parse_lyric
from patricia.singer.cursor import Cursor
from patricia.singer.events import Move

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
