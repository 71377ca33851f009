"""Which words each section sings."""

import unicodedata

import pytest

from patricia.lyrics.read import parse_lyric
from tests.scores import texts, timing


def sung(song):
    return [texts(song, i) for i in range(len(song.parts))]


@pytest.mark.parametrize(
    ("music", "expected"),
    [
        # After the lead, while the soprano moves on her last syllable.
        ("G4=vem A4=cá B4 C5 & r:2 E4=vem F4=cá", ["vem cá _ _", "vem cá"]),
        # In brackets.
        ("G4=vem A4=cá B4 C5 & E4 E4 E4=(meu F4=bem)", ["vem cá _ _", "vem cá meu bem"]),
        # In the middle of the soprano's word.
        ("G4=Gló- A4 B4 C5=-ria & E4 E4=a F4=Deus E4", ["Gló _ _ ria", "Gló a Deus ria"]),
        # On a second line, which makes no second verse.
        ("G4=vem A4=cá B4 C5 & r:2 E4=,vem F4=,cá", ["vem cá _ _", "vem cá"]),
        # Two whole texts, each with its own melismas.
        ("G4=Gló- A4 B4=-ria C5=sim & E4=Gló- F4=-ria G4 G4=sim", ["Gló _ ria sim", "Gló ria _ sim"]),
        # No echo: both sing a word twice, and the engraver changed voices.
        ("G4=San- A4=-to B4 C5 & E4 E4 E4=san- F4=-to", ["San to san to"] * 2),
    ],
)
def test_an_echo_stays_in_its_voice(read, music, expected):
    assert sung(read({"S/A": music})) == expected


def test_the_men_take_the_words_of_the_section_that_they_move_with(read):
    song = read({"Órgão": "G4=vem A4=cá B4:2 & r:2 E4=vem F4=cá", "Tenor e Baixo": "r:2 C3+G3 F3+A3"})
    assert (sung(song)[2:], song.warnings) == (["vem cá"] * 2, ())


def test_men_with_words_of_their_own_in_the_refrain_borrow_the_rest(read):
    song = read(
        {
            "Soprano": "G4=Já A4=vem B4=a C5=luz, | C5:4=sim! | G4=Já A4=vem B4=a C5=paz.",
            "Baixo": "C3 F3 G3 C3 | r C3=ó C3=sim, r | C3 F3 G3 C3",
        }
    )
    assert texts(song, 1) == "Já vem a luz ó sim Já vem a paz"


def test_a_melisma_is_not_filled_with_anothers_words(read):
    song = read({"Soprano": "G4=Já A4=vem B4=a C5=luz", "Baixo": "C3=Já F3 G3 C3"})
    assert texts(song, 1) == "Já _ _ _"


def test_each_note_of_a_chord_may_have_its_own_words(read):
    lower = '<voice>1</voice><lyric number="1"><text>lá</text></lyric></note>'
    song = read({"S/A": "G4+E4:4=sim"}, edits=[("<voice>1</voice></note>", lower)])
    assert sung(song) == ["sim", "lá"]


ROUND = "C5=Vem D5=can- E5=-tar, C5=vem, | E5=to- F5=-do‿o G5:2=mar, | G5=sob F5=o E5=céu C5=bom. | r:4"


def test_a_round_sings_each_phrase_in_its_turn(read):
    song = read({"Soprano": ROUND, "Tenor": "r:4 | C4 D4 E4 C4 | E4 F4 G4:2 | G4 F4 E4 C4"})
    assert (texts(song, 1), song.warnings) == (texts(song, 0), ())


def test_an_entry_may_come_before_the_phrase_that_has_the_words(read):
    song = read({"Soprano": "r:4 | C5:1.5=Vem D5:.5=can- E5:2=-tar", "Baixo": "C3:1.5 D3:.5 E3:2 | r:4"})
    assert texts(song, 1) == "Vem can tar"


def test_a_late_entry_in_harmony_joins_the_words_where_they_are(read):
    song = read({"Soprano": ROUND, "Baixo": "r:4 | C3 A2 G2:2 | C3 D3 G2 C3 | r:4"})
    assert texts(song, 1) == "to do‿o mar sob o céu bom"


def test_an_introduction_gets_no_words(read):
    song = read({"Soprano": "C5 D5 E5:2 | C5=Vem D5=can- E5:2=-tar", "Baixo": "C3 D3 E3:2 | C3 D3 E3:2"})
    assert sung(song) == ["lá _ _ Vem can tar"] * 2


@pytest.mark.parametrize("bass", ["C3 G2 C3:2", "C3:1.75 G2:.25 C3:2", "C3:.5 G2:.5 C3:3"])
def test_a_section_in_a_slightly_other_rhythm_loses_nothing(read, bass):
    song = read({"Soprano": "C5:1.5=Vem D5:.5=can- E5:2=-tar", "Baixo": bass})
    assert (texts(song, 1), song.warnings) == ("Vem can tar", ())


def test_a_word_that_is_broken_off_is_still_pronounced_as_that_word(read):
    song = read({"Soprano": "C5=ro- D5=-sa E5=do C5=céu", "Baixo": "C3:2 G2 C3"}, all_syllables=False)
    assert [note.phonemes for note in song.parts[1].notes] == [song.parts[0].notes[i].phonemes for i in (0, 2, 3)]
    assert "Baixo loses 1 syllable, from 'sa' in bar 1" in song.warnings[0]


def test_a_tie_gives_way_to_a_verse_that_has_a_syllable_there(read):
    song = read({"Soprano": "C5~:2=luz,can- C5=,-ta D5=vem,bem", "Baixo": "C3~:2 C3 G2"})
    assert sung(song) == ["luz vem can ta bem"] * 2


def test_a_tie_in_one_section_is_struck_again_for_the_others_syllable(read):
    music = {"S/A": "G4:2=can- A4:2=-ta & E4~:2 E4:2"}
    assert timing(read(music), 1) == [(0, 1, 64), (1, 1, 64)]
    assert timing(read(music, all_syllables=False), 1) == [(0, 2, 64)]


@pytest.mark.parametrize("bass", ["C3:2 G2:2 | C3:4", "C3:4 | G2:3 C3", "C3 G2:3 | C3:2 C3:2", "C3~:4 | C3:4"])
def test_a_section_that_holds_notes_under_the_words_sings_them_whole(read, bass):
    song = read({"Soprano": "C5=Seu D5=a- E5=-mor C5=ce- | D5=-les- E5=-ti- D5=-al C5=vem", "Baixo": bass})
    assert (sung(song), song.warnings) == (["Seu a mor ce les ti al vem"] * 2, ())


@pytest.mark.parametrize(
    "music",
    [
        # The words that were just sung, again.
        {"Soprano": "C5:2=Vem D5:2=can- | E5=-tar, r E5=can- E5=-tar!", "Baixo": "C3:2 G2:2 | C3:4"},
        # Other words, which a section with a text of its own holds through too.
        {
            "Soprano": "C5:2=Vem D5:2=can- | E5:4=-tar",
            "Contralto": "E4:2=Vem F4:2=can- | G4=-tar, r G4=meu G4=bem",
            "Baixo": "C3:2 G2:2 | C3:4",
        },
    ],
)
def test_a_note_is_held_through_an_echo(read, music):
    song = read(music)
    assert (sung(song)[-1], timing(song, -1)[-1], song.warnings) == ("Vem can tar", (2, 2, 48), ())


def test_a_word_is_not_begun_on_a_note_that_ends_before_it_does(read):
    song = read({"Soprano": "C5=Vem, D5=a- E5=-le- C5=-lu- | D5:2=-ia, C5:2=vem", "Baixo": "C3:3 r | r:2 C3:2"})
    assert texts(song, 1) == "Vem vem"


def test_every_section_recites_and_a_long_phrase_gets_the_time_it_needs(read):
    song = read({"Soprano": "A4:2=Misericórdia·de·nós·todos·meu·Se- G4:2=-nhor", "Baixo": "F3:2 C3:2"})
    assert sung(song) == ["Mi se ri cór dia de nós to dos meu Se nhor"] * 2
    assert {length for _, length, _ in timing(song, 1)[:-1]} == {0.2}


@pytest.mark.parametrize("text", ["que‿a", "que·a", "Amém", "com·a"])
def test_an_elision_or_a_short_word_is_not_recited(read, text):
    assert len(read(f"A4:4={text}").parts[0].notes) == 1


@pytest.mark.parametrize("label", ["Refrão:·", "CORO:·", "(Todos)·", "[Solo]", "R.·", "℟.·", "1.2.·", "Ref.:·1.·"])
def test_a_label_is_not_sung(read, label):
    assert texts(read(f"A4:2={label}Can- G4:2=-ta")) == "Can ta"


def test_a_word_that_only_looks_like_a_label_is_sung(read):
    assert texts(read("A4=ao G4=fim: F4=A. F4=(só)")) == "ao fim A só"


def test_soft_hyphens_and_decomposed_accents(read):
    song = read(unicodedata.normalize("NFD", "A4=co\u00ad G4=ra\u00ad F4:2=\u00adção"))
    assert [(note.text, "-".join(note.phonemes)) for note in song.parts[0].notes] == [
        ("co", "k-o"),
        ("ra", "r-a"),
        ("ção", "s-am-w"),
    ]


def test_a_space_ends_a_word_in_a_score_with_no_hyphens(read):
    assert read("A4=ro G4=sa· F4=do· F4=céu·").parts[0].notes[1].phonemes == ("z", "a")


def test_sections_that_move_together_agree_on_a_given_lyric(read):
    song = read(
        {"Soprano": "C5 D5 E5 C5", "Baixo": "C3:.5 B2:.5 G2 C3:.5 G2:.5 C3"}, lyric=parse_lyric("Vem cantar, ó")
    )
    assert sung(song) == ["Vem can tar ó", "Vem _ can tar _ ó"]
