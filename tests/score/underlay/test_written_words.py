"""Written syllables are joined into words and pronounced as typed ones are."""

import random

import pytest

from patricia.doubts import Place
from patricia.lyrics.languages.segmenting import are_parts_of_words, word_starts
from patricia.lyrics.preferences import pronouncing
from patricia.score.underlay.written_words import pronounced, text_of
from patricia.score.words import WrittenSyllable
from tests.scores import texts


def tune(syllables):
    """A quarter note for each. An underscore is a note with no words."""
    notes = [f"{'CDE'[i % 3]}4={each}".removesuffix("=_") for i, each in enumerate(syllables.split())]
    return " | ".join(" ".join(notes[i : i + 4]) for i in range(0, len(notes), 4))


def sounds(song):
    return " ".join("-".join(note.syllable.phonemes) or "_" for note in song.parts[0].notes)


def running(song, part=0):
    return "".join(note.syllable.in_running_text for note in song.parts[part].notes if note.text).strip()


@pytest.mark.parametrize(
    ("syllables", "expected"),
    [
        ("dia tua rua rio", "d-j-i-a t-u-a rr-u-a rr-i-w"),
        ("a- -le- -gria boa", "a l-e g-r-i-a b-o-a"),
        ("país", "p-a-i-s2"),
        ("bra- -an- -ca", "b-r-am _ k-a"),
        ("sem- -em- -pre", "s-em _ p-r-i"),
        ("pra- -te- -a- -a- -da", "p-r-a t-e a _ d-a"),
        ("Qu'eu qu’es- -ta qu'e- -la", "k-e-w k-ee-s2 t-a k-ee l-a"),
        ("O que·\u035c·é is- -so", "u k-y-ee i s-u"),
        ("flor d’ a- -mor", "f-l-o-r2 d-a _ m-o-r2"),
        ("vem qu' eu vou", "v-em-y k-e-w _ v-o-w"),
        ("sol & mar", "s-oo-w i m-a-r2"),
    ],
)
def test_a_word_is_pronounced_as_a_whole(read, syllables, expected):
    song = read(tune(syllables), language="pt")
    assert (sounds(song), song.warnings) == (expected, ())


def test_a_held_vowel_is_shown_once(read):
    assert texts(read(tune("sem- -em- -pre a- -mo- -or"))) == "sem _ pre a mor _"


def test_the_dictionary_has_a_word_with_an_apostrophe(read, user_folder):
    user_folder.mkdir()
    (user_folder / "dictionary.txt").write_text("qu'eu k-y-o\n", "utf-8")
    assert sounds(read(tune("Qu'eu vi"))) == "k-y-o v-i"


def test_an_ampersand_is_in_the_songs_language_and_ij_is_the_words_before(read):
    song = read(tune("Lu- -men & pa- -cem da no- -bis & gau- -di- -um ij. _ _ _ _"))
    assert sounds(song).endswith("b-i-s e-t g-a-w d-i u-m e-t g-a-w d-i _ u-m") and not song.warnings


def test_ij_goes_back_no_further_than_punctuation_each_time(read):
    song = read(tune("Ky- -ri- -e; e- -lei- -son; ij _ _ _ _ _ ij _ _ A- -men"))
    assert texts(song) == "Ky ri e e lei son e lei _ _ _ son e lei son A men"


def test_missing_hyphens_are_restored(read):
    song = read(tune("o sol vai can tar a ter ra in tei ra com a mor e ca ri nho"))
    assert running(song) == "o sol vai cantar a terra inteira com amor e carinho"
    assert sounds(song).endswith("k-a r-i nh-u")


def test_another_staff_shows_how_an_unknown_word_is_joined(read):
    hyphenated = "quem vai tra- -zer go- -ró pra gen- -te can- -tar"
    song = read({"Soprano": tune(hyphenated), "Alto": tune(hyphenated.replace("-", "").replace("ó", "o"))})
    assert running(song, 1) == "quem vai trazer goro pra gente cantar"


@pytest.mark.parametrize(
    "words",
    [
        "Meu bem tu sois o meu sol sim",
        "And may there be no sound of the bar When I put out to sea",
        "lá lá lá lá lá lá",
    ],
)
def test_short_words_are_not_run_together(words):
    assert word_starts(words.split()) == set(range(len(words.split())))
    assert not are_parts_of_words(words.split())


def test_a_word_is_found_with_its_vowel_typed_again():
    assert word_starts(["Lu", "a", "bra", "an", "ca", "dor", "me", "em", "paz"]) == {0, 2, 5, 7, 8}


def test_brackets_are_no_part_of_the_text():
    written = [WrittenSyllable("se[s-ee]", is_continued=True), WrittenSyllable("de"), WrittenSyllable("[A-men]")]
    assert text_of(written) == "sede Amen"


def test_any_scraps_give_a_syllable_or_a_hold_for_each_note():
    bits = [*"aeioumnrsd'’-_ &,[]\u035c–", "qu'", "ij", "d'", "[l-a]", "[lá]", "1.", "an", "em"]
    for seed in range(300):
        dice = random.Random(seed)
        scraps = ["".join(dice.choices(bits, k=dice.randint(1, 4))) for _ in range(dice.randint(1, 6))]
        written = [WrittenSyllable(each, dice.random() < 0.3, dice.random() < 0.4) for each in [*scraps, "coração"] * 2]
        written += [WrittenSyllable("você")] * 12
        said = pronounced(written, [Place()] * len(written), pronouncing(), "pt", [])
        assert len(said) == len(written) and all(each.syllable.is_hold or each.syllable.vowel for each in said)
        assert 0 in word_starts(scraps)


@pytest.mark.parametrize(
    ("music", "sounded"),
    [
        ("C5=se- D5=-gu'a- E5:2=-qui", "s-e g-a k-i"),
        ("C5=des- D5:3=-ci[dissí]", "d-j-i s-i"),
        ("C5=sol D5:3=love[l-a-v]", "s-oo-w l-a-v"),
    ],
)
def test_a_clipped_word_and_brackets_sound_as_typed_ones_do(read, music, sounded):
    assert " ".join("-".join(note.phonemes) for note in read(music).parts[0].notes) == sounded


def said_with_doubts(scraps):
    doubts = []
    written = [WrittenSyllable(scrap) for scrap in scraps.split()]
    said = pronounced(written, [Place()] * len(written), pronouncing(), "la", doubts)
    return ["-".join(each.syllable.phonemes) for each in said], doubts


def test_stray_letters_and_dashes_do_not_make_words_phonemes():
    said, doubts = said_with_doubts("G r---l r- r---l qui pax r----l")
    assert said[4:6] == ["k-w-i", "p-a-k-s"]
    assert doubts


@pytest.mark.parametrize("stray", ["G", "c-a", "s-t"])
def test_a_text_that_cannot_be_sung_among_phonemes_is_a_doubt(stray):
    said, doubts = said_with_doubts(f"k-a {stray} z-a")
    assert (said[0], said[2], len(doubts)) == ("k-a", "z-a", 1)
