"""A section's words are a text to be sung whole, in every verse."""

import pytest

from tests.scores import CLOSE, OPEN, ending, keys, texts, words

TUNE = "C5=1.·Sol B4=da A4=ma- G4=-nhã | A4=vem B4=me C5:2=ver"


def kinds(song):
    return [doubt.kind for doubt in song.doubts]


def with_credit(text):
    return [("<part-list>", f"<credit><credit-words>{text}</credit-words></credit><part-list>")]


def test_the_tenor_leaves_the_basses_few_words_to_them(read):
    women = (
        "E4=Quan- F4=-do G4=vem G4=a & C4 D4 E4 E4 | G4=ver- F4=-de E4=fi- D4=-ca & E4 D4 C4 B3 | "
        "E4:3=o D4=meu & C4:3 B3 | E4=chão F4=e G4=a G4=flor & C4 D4 E4 E4"
    )
    men = (
        "G3 A3 C4 C4 & C3 C3 C3 C3 | C4 A3 G3 G3 & C3:2=ver- C3:2=-de | "
        "G3:3 F3 & C3:3/2=fi- C3:1/2=-ca C3:2=já | G3 A3 C4 C4 & C3 C3 C3 C3"
    )
    song = read({"S A": women, "T B": men})
    assert texts(song, 2) == "Quan do vem a ver de fi ca o meu chão e a flor"
    assert texts(song, 3) == "Quan do vem a ver de fi ca já chão e a flor"


def test_a_part_with_a_full_text_holds_its_own_syllable(read):
    soprano = "C5=Lu- D5=-men E5:2=da | D5:3 r | E5 D5 C5 B4 | C5:3 r | C5=no- B4 C5:2=-bis"
    alto = "E4=Lu- F4 G4 A4 | G4:3=-men r | G4=da F4=no- E4=-bis D4=pa- | E4:3=-cem r | E4=no- D4 E4:2=-bis"
    assert texts(read({"Soprano": soprano, "Alto": alto})) == "Lu men da _ _ _ _ _ _ no _ bis"


def test_a_long_passage_with_no_words_is_not_one_held_syllable(read):
    song = read("C4=Vem D4=can- E4:2=-tar. | r C4 D4 E4 | F4 G4 A4 G4 | F4 E4 D4:2")
    assert texts(song) == "Vem can tar" + " lá" * 10
    assert [(doubt.kind, doubt.place.bar) for doubt in song.doubts] == [("wordless-passage", 2)]


@pytest.mark.parametrize(
    ("verse", "expected", "pitches"),
    [(1, "Sol da ma nhã vem cá", "C4 D4 E4 F4 A4 G4"), (2, "Cla ra lu a so be no céu", "C4 D4 E4 F4 A4 A4 G4 F4")],
)
def test_each_verse_takes_its_own_rhythm(read, verse, expected, pitches):
    music = "C4=Sol,Cla- D4=da,-ra E4=ma-,lu- F4=-nhã,-a | A4:2=vem G4:2=cá & A4=,so- A4=,-be G4=,no F4=,céu"
    song = read(music, verse=verse)
    assert (len(song.parts), texts(song), keys(song)) == (1, expected, pitches)
    assert texts(read(music)) == "Sol da ma nhã vem cá Cla ra lu a so be no céu"


def test_a_wordless_voice_in_unison_is_the_other_verses_long_note(read):
    song = read("C4=Sol,Cla- D4=da,-ra E4=ma-,lu- F4=-nhã,-a | G4=vem,so- G4=,-be E4:2=cá,já & G4:2 x:2")
    assert texts(song) == "Sol da ma nhã vem cá Cla ra lu a so be já" and len(song.parts) == 1


def test_two_sections_stay_two_where_their_words_are_on_different_lines(read):
    both = "E4=Sol,Cla- F4=da,-ra G4=ma-,lu- A4=-nhã,-a & C4 D4 E4 F4 | "
    assert len(read(both * 2 + "A4:2=vem G4:2=cá & F4=,so- F4=,-be E4=,no E4=,céu").parts) == 2


def test_verses_that_are_printed_as_text_are_sung(read):
    edits = with_credit("2. Luz do luar\nvem me ver\n\n3. Flor do quintal\nvem nascer")
    song = read(f"{OPEN} {TUNE} {CLOSE}", edits=edits)
    assert texts(song) == "Sol da ma nhã vem me ver Luz do lu ar vem me ver Flor do quin tal vem nas cer"
    assert not song.warnings
    assert texts(read(TUNE, edits=edits, verse=3)) == "Flor do quin tal vem nas cer"


def test_a_verse_in_text_goes_on_to_the_refrain_that_it_names(read):
    edits = [("TEXT", "2\nLuz do luar\nvem nascer\n\nCanta, etc.")]
    song = read(f"{TUNE} | {words('TEXT')} C5=Can- B4=-ta A4=meu G4=bem", edits=edits)
    assert texts(song) == "Sol da ma nhã vem me ver Can ta meu bem Luz do lu ar vem nas cer Can ta meu bem"


def test_a_text_that_does_not_fit_gets_a_doubt(read):
    song = read(TUNE, edits=with_credit("2. Algumas edições trazem outra harmonia\nno segundo compasso desta canção"))
    assert (texts(song), kinds(song)) == ("Sol da ma nhã vem me ver", ["text-verse"])


def test_a_psalm_ends_on_its_refrain(read):
    song = read(f"C4=Can- D4=-tai E4:2=já {words('Fim')} | G4:2=sol,mar F4:2=vem,vai")
    assert texts(song) == "Can tai já sol vem Can tai já mar vai Can tai já"


def test_a_last_ending_with_two_lines_finishes_the_last_two_verses(read):
    first = f"{ending(1, 'start')} C4:4=-faz {ending(1, 'stop')} {CLOSE}"
    second = f"{ending(2, 'start')} C4:4=-dor,-ver {ending(2, 'stop')}"
    song = read(f"{OPEN} C4=Sim,Oh,Deus D4=me,meu,me E4=sa-,Sal-,faz F4=-tis-,-va-,vi- | {first} | {second} | C4:4=paz")
    assert texts(song) == "Sim me sa tis faz Oh meu Sal va dor paz Deus me faz vi ver paz" and not song.warnings


def test_a_repeat_takes_in_the_pickup_where_the_verses_start(read):
    song = read(f"C4=O-,Lu- | {OPEN} D4=-lhan-,-ta- E4=-do,-mos F4=o,por {CLOSE}")
    assert (texts(song), kinds(song)) == ("O lhan do o Lu ta mos por", ["pickup-in-repeat"])


def test_a_verse_in_text_with_a_syllable_too_many_is_sung_whole_with_a_doubt(read):
    song = read(f"{TUNE} | {TUNE}", edits=with_credit("2. Luz do luar vem me ver\nflor do meu quintal vem nascer"))
    assert texts(song).replace("‿", " ").endswith("flor do meu quin tal vem nas cer")
    assert kinds(song) == ["crowded-text-verse"]


def test_a_translation_lends_no_syllable_to_a_melisma(read):
    music = (
        "C4=Não,And D4=te-,the E4=-nho,night F4=teu,with | G4=co-,all A4=,the G4=-ra-,stars F4=-ção,would | "
        "C4=mas,shine D4=vo-,through E4=-cê,your F4=vem,eyes"
    )
    assert texts(read(music)) == "Não te nho teu co _ ra ção mas vo cê vem"
