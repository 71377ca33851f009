"""Words come out of whatever carried them, whole and in order. A damaged carrier is read, or refused in one line."""

import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import patricia
from patricia.lyrics.phonemes import PHONEMES, VOWELS
from patricia.lyrics.read import parse_lyric
from patricia.score.formats import musescore
from tests.bad_input.damage import ODD, assert_sound, damaged, mistyped, outcome, shares_a_folder
from tests.scores import keys, score, words

CASES = Path(__file__).parents[1] / "lyrics" / "cases"
SAVED = Path(__file__).parents[1] / "score" / "cases" / "musescore-file.mscz"
WORDS = st.sampled_from(["vem", "cantar", "meu", "quintal", "já", "chegou", "nosso", "coração", "você", "também"])
VERSES = st.lists(st.lists(WORDS, min_size=3, max_size=5), min_size=2, max_size=4)
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def _link(word):
    return r'{\field{\*\fldinst{HYPERLINK "https://example.invalid"}}{\fldrslt{\ul ' + word + "}}}"


def _in_rtf(word):
    return "".join(letter if letter.isascii() else f"\\'{ord(letter):02x}" for letter in word)


CARRIERS = {
    "ChordPro": ("{title: Canção}\n", "{line}\n", "", [str, "[G7]{}".format, lambda word: f"{word[:2]}[Am]{word[2:]}"]),
    "LRC": ("[ti:Canção]\n", "[00:1{n}.30]{line}\n", "", [str, "<00:20.50>{}".format]),
    "subtitles": ("", "1{n}\n00:00:1{n},000 --> 00:00:1{n},900\n{line}\n\n", "", [str, "<i>{}</i>".format]),
    "messenger": ("", "[23/12/2026 10:1{n}] Maria: {line} 🙏\n", "", [str, "*{}*".format, "_{}_".format]),
    "RTF": (
        r"{\rtf1\ansi{\fonttbl{\f0\fcharset0 Arial;}}",
        r"\f0 {line}\par ",
        "}",
        [_in_rtf, lambda word: rf"{{\b {_in_rtf(word)}}}", lambda word: _link(_in_rtf(word))],
    ),
}
"""What comes first, the form of a line, what comes last, and the ways to write a word."""


def assert_singable(lyric):
    for syllable in lyric.syllables:
        assert set(syllable.phonemes) <= PHONEMES
        assert syllable.is_hold or sum(phoneme in VOWELS for phoneme in syllable.phonemes) == 1


def texts_of(text):
    return [syllable.text for syllable in parse_lyric(text).syllables]


@pytest.mark.parametrize("carrier", CARRIERS)
@settings(max_examples=40)
@given(VERSES, st.randoms())
def test_any_verse_comes_out_as_it_went_in(carrier, verse, dice):
    opening, form, ending, ways = CARRIERS[carrier]
    lines = (" ".join(dice.choice(ways)(word) for word in line) for line in verse)
    carried = opening + "".join(form.format(n=n, line=line) for n, line in enumerate(lines)) + ending
    assert texts_of(carried) == texts_of("".join(f"\\{' '.join(line)}\n" for line in verse))


@settings(max_examples=20)
@given(st.lists(st.booleans(), min_size=3, max_size=9), st.sampled_from([1, 40]))
def test_an_lrc_line_is_sung_at_each_of_its_times(order, more):
    lines, order = ["vem cantar no meu quintal", "já chegou nosso natal"], [False, *order, *[True] * more]
    stamps = ["".join(f"[{i:02}:00.00]" for i, each in enumerate(order) if each == line) for line in (0, 1)]
    assert texts_of("\n".join(map(str.__add__, stamps, lines))) == texts_of("\n".join(lines[each] for each in order))


@pytest.mark.parametrize(
    "name", ["chordpro.txt", "lrc.lrc", "word-times.lrc", "whatsapp.txt", "word.rtf", "hymnal.txt"]
)
@settings(max_examples=60)
@given(st.data())
def test_a_damaged_sheet(name, data):
    text = data.draw(mistyped((CASES / name).read_text("utf-8")))
    if lyric := outcome(lambda: parse_lyric(text, name), name):
        assert_singable(lyric)


@pytest.mark.parametrize(
    ("language", "line"),
    [("la", "Glória in excélsis Deo, cæli"), ("es", "¿Qué niño llegó? ¡Güero!"), ("it", "Gli occhi dell'angelo più")],
)
@given(st.booleans(), st.data())
def test_a_mistyped_line_in_another_language(language, line, is_told, data):
    text = data.draw(mistyped(line))
    if lyric := outcome(lambda: parse_lyric(text, language=language if is_told else None), "the lyrics"):
        assert_singable(lyric)


_TERMS = ["rit.", "accel.", "molto", "poco", "a tempo", "primo", "più mosso", "Allegro", "Lento", "cresc.", "dim."]
_TERMS += ["♩", ".", "=", "♩ =", "60", "9999", "bpm", "pp", "swing"]
_TERMS += ["D.C.", "D.S.", "al", "Fine", "Coda", "𝄋", "𝄌", "Ao", "3x", "bis", "com repetição"]
_DIRECTION = st.lists(
    st.sampled_from(_TERMS) | st.sampled_from([each for each in ODD if each.isprintable()]), max_size=4
)


@shares_a_folder
@given(st.lists(_DIRECTION.map(" ".join), min_size=4, max_size=4))
def test_no_directions_in_a_score_lose_a_note_in_silence(tmp_path, directions):
    names = ["C4", "D4", "E4", "F4"]
    bars = (
        f"{words(text.replace('|', '').replace('&', ''))} {name}:4=lá"
        for text, name in zip(directions, names, strict=True)
    )
    (tmp_path / "score.xml").write_text(score({"Voz": " | ".join(bars)}), "utf-8")
    if song := outcome(lambda: patricia.load(tmp_path / "score.xml"), r"score\.xml"):
        assert_sound(song)
        assert set(keys(song).split()) == set(names) or song.warnings


def _packed(method):
    with zipfile.ZipFile(SAVED) as saved, zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        opening = saved.read(next(name for name in saved.namelist() if name.endswith(".mscx")))[:400]
        archive.writestr(zipfile.ZipInfo("a.mscx"), opening, method)
    return data.getvalue()


@settings(shares_a_folder, max_examples=150)
@given(st.sampled_from([zipfile.ZIP_DEFLATED, zipfile.ZIP_LZMA, zipfile.ZIP_STORED]).map(_packed).flatmap(damaged))
def test_a_damaged_musescore_archive(tmp_path, monkeypatch, data):
    """One that is still sound gets as far as looking for MuseScore."""
    monkeypatch.setenv(musescore.VARIABLE, str(tmp_path / "absent"))
    (tmp_path / "a.mscz").write_bytes(data)
    assert outcome(lambda: patricia.load(tmp_path / "a.mscz"), r"a\.mscz|MuseScore is not at") is None
