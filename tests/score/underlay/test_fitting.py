import pytest
from hypothesis import given
from hypothesis import strategies as st

from patricia.lyrics.phonemes import VOWELS
from patricia.lyrics.read import parse_lyric
from patricia.score.formats.typed_notes import typed_score
from patricia.score.reading import read_song, song_with
from patricia.score.report import table_of


def texts(song):
    return " ".join(note.text or "_" for note in song.parts[0].notes)


def fitted(words, notes):
    return song_with(typed_score(notes, 120), parse_lyric(words))


TRADITIONAL = {
    "o-cravo": "O cra vo bri gou com‿a ro sa De bai xo de‿u ma sa ca da O cra vo sa iu fe ri do "
    "E‿a ro sa des pe da ça da O cra vo fi cou do en te A ro sa foi vi si tar "
    "O cra vo te ve‿um des mai o E‿a ro sa pôs se‿a cho rar",
    "atirei-o-pau": "A ti rei o pau no ga to to Mas o ga to to Não mor reu reu reu Do na Chi ca ca "
    "Ad mi rou se se Do ber ro do ber ro que‿o ga to deu Mi au",
    "terezinha": "Te re zi nha de Je sus De‿u ma que da foi ao chão A cu di ram três ca va lhei ros "
    "To dos três cha péu na mão O pri mei ro foi seu pai O se gun do seu ir mão "
    "O ter cei ro foi a que le Que‿a Te re sa deu a mão",
}


@pytest.mark.parametrize("name", TRADITIONAL)
def test_the_bundled_songs_get_their_traditional_placing(name):
    assert texts(read_song(name)) == TRADITIONAL[name]


@pytest.mark.parametrize(
    ("words", "notes", "expected"),
    [
        ("Quando olhei", "C4 D4 E4", "Quan do‿o lhei"),
        ("Quando olhei", "C4 D4 E4 F4", "Quan do o lhei"),
        ("Glória", "C4 D4 E4", "Gló ri a"),
        ("Gló-ria", "C4 D4 E4", "Gló _ ria"),
        ("Saudade", "r:3 C4 | E4 D4 C4", "Sau da _ de"),
        ("Saudade _", "r:3 C4 | E4 D4 C4", "Sau da de _"),
        ("Quando~olhei", "C4 D4 E4 F4", "Quan do‿o lhei _"),
        ("O violão", "C4 D4 E4", "O vio lão"),
        ("Bom dia\nmeu amor", "C4 E4 D4 C4 r:3 | C4 D4 E4", "Bom _ di a meu a mor"),
    ],
)
def test_syllables_are_joined_or_held_to_fit(words, notes, expected):
    song = fitted(words, notes)
    assert (texts(song), song.warnings) == (expected, ())


@pytest.mark.parametrize(
    "second", ["lá vem", "lá vem o sol", "lá vem chegando o sol", "lá vem chegando forte nosso sol"]
)
def test_a_miscount_stays_in_its_line(second):
    phrase = "C4 D4 E4 F4 G4:2 r:2 "
    song = fitted(f"Canta passarim\n{second}\nDorme meu neném\nVolta pro sertão", phrase * 4)
    sung = texts(song).split()
    assert sung[:5] + sung[10:] == [
        "Can",
        "ta",
        "pas",
        "sa",
        "rim",
        "Dor",
        "me",
        "meu",
        "ne",
        "ném",
        "Vol",
        "ta",
        "pro",
        "ser",
        "tão",
    ]
    assert all("line 2" in warning for warning in song.warnings)
    assert bool(song.warnings) == (second != "lá vem o sol")


def test_a_verse_too_many_or_too_few_is_reported():
    phrase = "C4 D4 E4 F4 G4:2 r:2 "
    song = fitted("Canta passarim\nDorme meu neném", phrase)
    assert texts(song) == "Can ta pas sa rim"
    assert "line 2" in song.warnings[0]
    song = fitted("Canta passarim", phrase * 3)
    assert texts(song) == "Can ta pas sa rim" + " lá" * 10
    assert "bar 3" in song.warnings[0]


def test_words_link_only_where_the_notes_do():
    song = fitted("mas é mas é", "C4 D4 E4 r F4")
    assert [note.phonemes[-1] for note in song.parts[0].notes] == ["z", "ee", "s2", "ee"]


@given(
    st.lists(
        st.sampled_from(["o", "amor", "é", "glória", "ritmo", "com a", "de~um", "a-sa _", "\n", "três,"]), max_size=12
    ),
    st.lists(st.sampled_from(["C4", "D4:.5", "E4:3", "r F4"]), min_size=1, max_size=20),
)
def test_every_letter_is_sung_in_order_or_warned_of(words, notes):
    text = " ".join(["olá", *words])
    song = fitted(text, " ".join(notes))
    assert all(sum(phoneme in VOWELS for phoneme in note.phonemes) <= 1 for note in song.parts[0].notes)
    assert song.warnings or [*filter(str.isalpha, texts(song))] == [*filter(str.isalpha, text)]


def test_a_lines_last_stress_is_held_before_an_elision_is_undone():
    song = fitted("Sobe o sol no mar\nNasce a luz do dia", "E4 E4 G4 G4 | F4 E4 D4 r | E4 E4 G4 G4 | F4 E4 D4 C4")
    assert texts(song) == "So be‿o sol no mar _ _ Nas ce‿a luz do di _ _ a"


def test_a_repeated_phrase_is_set_alike():
    phrase, line = "C4 E4:.5 D4:.5 E4 G4 | A4 G4 E4 r | ", "Canta o meu sabiá"
    alone = texts(fitted(f"{line}\nVem", phrase + "C4"))
    after_others = texts(fitted("Dorme meu bem querer _ _\n" * 2 + f"{line}\nVem", phrase * 3 + "C4"))
    assert alone != "Can ta‿o meu sa bi á _ _ Vem"
    assert after_others.endswith("Can ta‿o meu sa bi á _ _ Vem")


def test_a_close_choice_is_marked_and_either_mark_settles_it():
    notes = "C4 D4 E4 F4 G4 A4"
    song = fitted("Deixe o amor viver", notes)
    (doubt,) = {str(note.syllable.rival) for note in song.parts[0].notes if note.syllable.rival}
    assert doubt == 'line 1: "Deixe~o | amor" or "Deixe | o~amor"'
    assert f"? {doubt}" in "\n".join(table_of(song))
    settled = [fitted(f"{way} viver", notes) for way in doubt.split('"')[1::2]]
    assert list(map(texts, settled)) == [texts(song), "Dei xe o‿a mor vi ver"]
    assert not any(note.syllable.rival for each in settled for note in each.parts[0].notes)


def test_latin_words_keep_their_own_vowels():
    assert "‿" not in texts(fitted("Gloria in excelsis Deo\nKyrie eleison", "C4 D4 " * 8 + "E4"))


@pytest.mark.parametrize("stanzas", [1, 7, 30, 120])
def test_with_a_syllable_for_each_note_none_is_moved_however_long_the_song(stanzas):
    words = "O cravo brigou na sala\nA rosa ficou ferida\nO vento levou a folha\nA noite chegou na vila\n" * stanzas
    song = fitted(words, "C4 D4 E4 F4 G4 F4 E4 D4 " * 4 * stanzas)
    assert (texts(song).split(), song.warnings) == ([each.text for each in parse_lyric(words).syllables], ())


def test_counts_that_agree_by_chance_give_way_to_the_phrases():
    song = fitted("Sobe o sol no mar\nCanta meu amor", "C4 D4 E4 F4 G4:3 r | C4 D4 E4 F4 G4 E4:2")
    assert texts(song).startswith("So be‿o sol no mar Can")
