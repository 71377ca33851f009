"""Lines of words whose printed numbers give the form."""

import pytest

from patricia.doubts import Place
from patricia.score.order import BarOrder, parse_spans
from tests.scores import CLOSE, OPEN, texts

BALLATA = f"C4:4=1.5.sol,4.mar | D4:4=luz,paz | {OPEN} E4:4=2.céu,3.flor | F4:4=bom,cor {CLOSE}"


def fixes(song):
    return [each.split(": ")[-1] for each in song.warnings if "are numbered" in each]


def test_the_doubt_gives_the_order_that_follows_the_numbers(read):
    assert fixes(read(BALLATA)) == ["1-4, 3-4, 1-2, 1-2"]
    song = read(BALLATA, order=BarOrder(parse_spans("1-4, 3-4, 1-2, 1-2"), Place()))
    assert texts(song) == "sol luz céu bom flor cor mar paz sol luz"
    assert not fixes(song)


@pytest.mark.parametrize(
    "hymn",
    [
        "C4:4=1.sol,2.mar | D4:4=luz,paz",
        "C4:4=1.sol,2.mar | D4:4=1.luz,2.paz",
        f"C4:4=1.sol,2.mar | D4:4=luz,paz {CLOSE} | E4:4=3.céu",
        f"C4:4=1.sol | D4:4=luz {CLOSE} | E4:4=2.céu",
        f"C4:4=1.sol,2.mar {CLOSE} | {OPEN} E4:4=3.céu,4.flor {CLOSE}",
    ],
)
def test_lines_that_come_in_turn_raise_no_doubt(read, hymn):
    assert not fixes(read(hymn))
