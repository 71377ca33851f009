"""An order of bars that the musician gives, in place of the score's repeats."""

import pytest

from patricia.doubts import Place
from patricia.errors import InputError
from patricia.score.order import BarOrder, parse_spans
from tests.scores import CLOSE, OPEN, ending, texts

HYMN = f"C4:4=um,dois,três | {ending(1, 'start')} D4:4=céu,mar,sol {CLOSE} | {ending(2, 'start')} E4:4=fim"


def order(text):
    return BarOrder(parse_spans(text), Place())


@pytest.mark.parametrize(
    ("bars", "expected"),
    [("1-3", "um céu fim"), ("1-2, 1-2, 1, 3", "um céu dois mar três fim"), ("1, 3, 1-2", "um fim dois mar")],
)
def test_exactly_those_bars_are_sung_each_with_its_next_verse(read, bars, expected):
    assert texts(read(HYMN, order=order(bars))) == expected


def test_one_verse_keeps_the_order(read):
    assert texts(read(HYMN, order=order("1-2, 1-2"), verse=2)) == "dois mar dois mar"


def test_the_signs_that_it_replaces_raise_no_doubt(read):
    assert read(f"{OPEN} C4:4=um | D4:4=dois", order=order("1-2, 1-2")).warnings == ()


def test_movements_are_told_apart(read):
    edits = [('measure number="3"', 'measure number="1"'), ('measure number="4"', 'measure number="2"')]
    song = read("C4:4=um | D4:4=dois | E4:4=três | F4:4=seis", edits=edits, order=order("2:1-2, 1:2"))
    assert (texts(song), [bar.movement for bar in song.bars]) == ("três seis dois", [2, 2, 1])


def test_a_bar_that_is_not_there_is_refused(read):
    with pytest.raises(InputError, match="there is no bar 9"):
        read(HYMN, order=order("1-9"))
