"""Verses, repeats and jumps."""

import pytest

from patricia.lyrics.read import parse_lyric
from patricia.score.report import summary_of
from tests.scores import CLOSE, OPEN, direction, ending, texts, words

SEGNO, CODA = direction("<segno/>"), direction("<coda/>")
LONG = "C4=a C4=luz C4=do C4=sol"


def sound(attributes):
    return direction("<words/>", f"<sound {attributes}/>")


@pytest.mark.parametrize(
    ("music", "expected"),
    [
        ("C4:2=,um D4:2=,céu", "um céu"),
        ("C4:2=,um,dois D4:2=,céu,mar", "um céu dois mar"),
        # A refrain that starts on line 2, to sit midway between the verses.
        (
            "C4:2=um,dois,três C4:2=é,é,é | C4=,a C4=,luz C4=do C4=sol",
            "um é a luz do sol dois é a luz do sol três é a luz do sol",
        ),
        # Each stanza has two lines under the repeat, and one after it.
        (f"{OPEN} C4:4=um,dois,três,seis {CLOSE} | D4:4=céu,mar", "um dois céu três seis mar"),
        (f"{OPEN} C4:4=um,dois,três,seis {CLOSE} | D4:4=céu,,mar", "um dois céu três seis mar"),
        # Each verse sings its own last line twice.
        (f"C4:4=um,dois,três | {OPEN} D4:4=céu,mar,sol {CLOSE}", "um céu céu dois mar mar três sol sol"),
        (f"{OPEN} C4:4=um,dois {CLOSE} | {OPEN} D4:4=céu,mar,sol {CLOSE}", "um dois céu mar sol"),
        (f"C4:4=um,dois,três {words('Fim')} | D4:4=mas {words('D.C. al Fine')}", "um mas dois mas três"),
        (
            f"C4:4=ó | {SEGNO} C4:4=um,dois,três {words('Ao 𝄌')} | D4:4=mas {words('D.S. al Coda')} | {CODA} E4:4=fim",
            "ó um mas dois mas três fim",
        ),
        # MuseScore may store the ending "1.2." as 2.
        (
            f"{OPEN} C4:4=um,dois,três | {ending(2, 'start')} D4:4=e {CLOSE} | {ending(3, 'start')} E4:4=fim",
            "um e dois e três fim",
        ),
        (f"C4:4=um | {ending('1-3', 'start')} D4:4=e {CLOSE} | {ending(4, 'start')} E4:4=fim", "um e " * 3 + "um fim"),
    ],
)
def test_every_verse_is_sung_once(read, music, expected):
    song = read(music)
    assert (texts(song), song.warnings) == (expected, ())


def test_an_only_line_is_picked_by_either_number(read):
    assert {texts(read("C4:2=,um D4:2=,céu", verse=verse)) for verse in (1, 2)} == {"um céu"}


def test_one_verse_takes_its_own_ending(read):
    music = f"C4:4=um,dois,três | {ending('1, 2', 'start')} D4:4=e,ou {CLOSE} | {ending(3, 'start')} E4:4=,,fim"
    assert [texts(read(music, verse=verse)) for verse in (1, 2, 3)] == ["um e", "dois ou", "três fim"]


def test_a_stray_syllable_is_no_verse_and_is_not_lost_in_silence(read):
    song = read(f"{LONG} | C4=vem,vai C4=a C4=nós r")
    assert texts(song) == "a luz do sol vem a nós"
    assert song.warnings[0].startswith("Bar 2: line 2") and "'vai'" in song.warnings[0]


def test_a_short_second_line_is_sung_on_the_second_pass_of_a_repeat(read):
    song = read(f"{OPEN} {LONG} | C4=vem,vai C4=a C4=nós r {CLOSE}")
    assert (texts(song), song.warnings) == ("a luz do sol vem a nós a luz do sol vai a nós", ())


def stacked(*lines):
    return " | ".join(f"C4:4={','.join(each)}" for each in zip(*(line.split() for line in lines), strict=True))


@pytest.mark.parametrize(
    ("first", "second", "is_translation"),
    [
        ("Deus é meu rei e meu pas- -tor", "The Lord is my shep- -herd and king", True),
        ("Glo- -ri- -a ti- -bi Do- -mi- -ne", "Gló- -ria ao meu bom Se- -nhor Deus", True),
        ("Meu Deus não há noi- -te em mim", "Mi Dios no hay no- -che en mí", True),
        ("Deus é meu rei e meu pas- -tor", "A- -le- -lui- -a ho- -sa- -na‿a- -mém", False),
        ("Deus é meu rei e meu pas- -tor", "de to- -da vi- -da se- -rá luz", False),
        ("1.·Deus é meu rei e meu pas- -tor", "2.·The Lord is my shep- -herd and king", False),
    ],
)
def test_a_translation_is_told_from_a_verse(read, first, second, is_translation):
    song = read(stacked(first, second))
    assert len(song.parts[0].notes) == (8 if is_translation else 16)
    assert any("--verse 2" in warning for warning in song.warnings) == is_translation


@pytest.mark.parametrize(
    "jump",
    [
        *map(words, ["Ao 𝄋", "Do 𝄋 ao Fim", "Volta ao \ue047", "Ao S e Fim", "Dal Segno al Fine", "(D.S.)"]),
        "<direction><direction-type><words>Ao</words></direction-type><direction-type><segno/></direction-type></direction>",
    ],
)
def test_the_ways_to_say_dal_segno(read, jump):
    assert texts(read(f"C4:4=um | {words('𝄋')} C4:4=dois {words('FIM')} | C4:4=três {jump}")) == "um dois três dois"


@pytest.mark.parametrize(
    ("music", "expected"),
    [
        (
            f"""{sound('segno="A"')} C4:4=um | {sound('segno="B"')} C4:4=dois | C4:4=três {sound('dalsegno="A"')}""",
            "um dois três um dois três",
        ),
        (
            f"""C4:4=um {sound('tocoda="x"')} | C4:4=dois {sound('dacapo="yes"')} | {sound('coda="x"')} C4:4=três """
            f"""| {sound('coda="y"')} C4:4=fim""",
            "um dois um três fim",
        ),
        (
            f"{SEGNO} C4:4=um {words('To Coda')} | C4:4=dois {words('To Coda 2')} | C4:4=mas {words('D.S. al Coda')} "
            f"| {words('Coda')} C4:4=três {words('D.S. al Coda 2')} | {words('Coda II')} C4:4=fim",
            "um dois mas um três um dois fim",
        ),
        (
            f"C4:4=um {words('Fine')} | {SEGNO} C4:4=dois {words('To Coda')} | C4:4=mas {words('D.S. al Coda')} "
            f"| {CODA} C4:4=três {words('Do início ao Fim')}",
            "um dois mas dois três um",
        ),
        (f"""C4:4=um | {sound('forward-repeat="yes"')} C4:4=dois {CLOSE}""", "um dois dois"),
        (f"{OPEN} C4:4=um {words('Fine')} {CLOSE} | C4:4=dois {words('D.C. con rep.')}", "um um dois um um"),
        (f"{OPEN} {words('(4 vezes)')} C4:4=um | C4:4=e {CLOSE} | C4:4=fim", "um e " * 4 + "fim"),
        (
            f"{OPEN} C4:4=um | {ending(1, 'start')} C4:4=e {words('x3')} {CLOSE} | {ending(2, 'start')} C4:4=fim",
            "um e um e um fim",
        ),
        (f"{OPEN} C4:4=um {words('2ª vez')} {words('só na 3x')} {CLOSE}", "um um"),
    ],
)
def test_jumps_and_counts(read, music, expected):
    song = read(music)
    assert (texts(song), song.warnings) == (expected, ())


def test_a_count_with_no_repeat_is_named(read):
    assert read(f"C4:4=um | C4:4=dois {words('bis')}").warnings[0].startswith("Bar 2: the words ask for 2 times")


def test_a_lyrics_stanzas_take_the_place_of_the_scores_verses(read):
    song = read("C4:2=um,dois,três D4:2=céu,mar,sol", lyric=parse_lyric("Vem cá\n\nMeu bem"))
    assert (texts(song), song.warnings) == ("Vem cá Meu bem", ())


def test_stanzas_that_fill_the_tune_between_them_are_sung_in_one_pass(read):
    song = read("C4 C4 C4 C4", lyric=parse_lyric("Vem cá\n\nMeu bem\n\nJá vou\n\nSem mim"))
    assert [bar.verse for bar in song.bars] == [1, 2] and texts(song) == "Vem cá Meu bem Já vou Sem mim"


def test_the_summary_gives_the_order_and_where_the_tempo_came_from(read):
    music = f"C4:4=ó | {OPEN} C4:4=um,dois | {ending(1, 'start')} D4:4=e {CLOSE} | {ending(2, 'start')} E4:4=fim"
    *_, order, tempo = summary_of(read(music))
    assert order.endswith("bars 1–3 (verse 1), 2 (verse 2), 4") and "120 quarter notes a minute, assumed" in tempo
    assert list(summary_of(read(f"{words('Andante')} {music}")))[-1].endswith("taken from the word Andante")


def test_like_warnings_are_gathered(read):
    song = read({"Soprano": " | ".join(["C5:4=愛"] * 500), "Baixo": " | ".join(["C3:4=平"] * 500)})
    (warning,) = song.warnings
    assert warning.startswith("Soprano, bar 1") and "999 more like it: Soprano, bar 2" in warning and len(warning) < 300
