"""What is sung from SubRip and WebVTT files."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia import InputError
from patricia.lyrics.read import lyric_from, parse_lyric, read_lyric_file
from tests.lyrics.test_sheets import LINES, A, B, lines_of, order_of


def test_rolling_captions_give_each_line_once():
    lyric = read_lyric_file(Path(__file__).parent / "cases" / "yt.vtt")
    assert (lines_of(lyric), lyric.warnings) == (["o sol já vem", "a lua cai"], ())


@pytest.mark.parametrize(
    ("sheet", "order"),
    [
        ("WEBVTT - Canção;;NOTE feito;em casa;;STYLE;::cue { color: red };;um;00:01.000 --> 00:03.000;<v Ana><a>", "a"),
        ("WEBVTT;;00:01.000 --> 00:03.000;<c.azul><a></c>;;NOTE;rever;;fim;00:03.000 --> 00:05.000 line:0;<b>", "ab"),
        ("1;00:00:01,000 --> 00:00:03,000;{\\an8}<a>;2;00:00:03,000 --> 00:00:05,000;<b>", "ab"),
        ("1;00:00:01,000 --> 00:00:03,000;<a>;<b>;;2;00:00:03,000 --> 00:00:05,000;<a>;<b>", "abab"),
        ("1;00:00:01,000 --> 00:00:03,000;<a>;;2;00:00:03,000 --> 00:00:05,000;<a>", "aa"),
        ("0:01.0 --> 0:03.0;<a>;;0:03.0 --> 0:05.0;<a>;<b>;;0:05.0 --> 0:07.0;<b>;<b>", "abb"),
    ],
)
def test_only_the_words_are_sung_and_as_often_as_they_are_heard(sheet, order):
    assert order_of(sheet) == (order, ())


def test_a_long_pause_parts_stanzas():
    sheet = "00:01.000 --> 00:03.000\n{}\n\n00:{:02}.000 --> 00:20.000\n{}"
    assert [parse_lyric(sheet.format(A, start, B)).has_stanzas for start in (3, 9)] == [False, True]


def test_a_missing_file_is_not_sung_as_words():
    with pytest.raises(InputError, match="no such file"):
        lyric_from("legenda.srt")


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(list(LINES.values())[:3]), min_size=1, max_size=8), st.booleans())
def test_any_lines_come_back_from_their_captions(lines, rolling):
    sheet = "WEBVTT\n"
    for i, (before, line) in enumerate(zip(["", *lines], lines, strict=False)):
        sheet += f"\n00:{i:02}.010 --> 00:{i + 1:02}.000\n" + f"{before}\n" * rolling + f"{line}\n"
        sheet += f"\n00:{i + 1:02}.000 --> 00:{i + 1:02}.010\n{line}\n" * rolling
    assert lines_of(parse_lyric(sheet)) == lines
