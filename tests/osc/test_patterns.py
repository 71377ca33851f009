import time

import pytest

from patricia.osc.patterns import matches


@pytest.mark.parametrize(
    "pattern",
    [
        "/patricia/note",
        "/*/note",
        "/p*a/n*",
        "/patricia/n?te",
        "/patricia/[l-n]ot[!a-d]",
        "/*/{sing,no}{,te}",
        "//note",
    ],
)
def test_a_pattern_matches(pattern):
    assert matches(pattern, "/patricia/note")


@pytest.mark.parametrize(
    "pattern",
    [
        "/*",
        "/patricia",
        "/patricia/",
        "/patricia?note",
        "/*/note/*",
        "/*/[!n]ote",
        "/*/[a-]ote",
        "/*/[note",
        "/*/{note",
    ],
)
def test_a_pattern_does_not_match(pattern):
    assert not matches(pattern, "/patricia/note")


@pytest.mark.parametrize("piece", ["*", "*?", "{,}", "{,p,pa}*", "[", "*{", "/"])
def test_the_longest_pattern_takes_no_time(piece):
    started = time.process_time()
    assert not matches("/" + piece * (16_000 // len(piece)) + "x", "/patricia/note")
    assert time.process_time() - started < 0.3
