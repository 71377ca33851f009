"""Church Latin, Spanish and Italian, and telling them from Portuguese.

The pronunciations are model-labelled. The Latin follows the rules in docs/lyrics.md.
In them a ' comes before the stressed syllable of a longer word, and a full stop parts syllables.
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import patricia
from patricia.lyrics.languages.detection import languages_of
from patricia.lyrics.phonemes import PHONEMES, VOWELS
from patricia.lyrics.read import parse_lyric
from patricia.score.formats.table import ReadOptions
from patricia.score.reading import read_song
from tests import listening as hear
from tests.making import run


def said(word, language):
    pieces = parse_lyric(f"{word},", language=language, accent="rio").pieces
    return ".".join("'" * (p.stressed and len(pieces) > 1) + "".join(p.syllable.phonemes) for p in pieces)


WORDS = {
    "la": """
    Kyrie 'ki.ri.e | eleison e.'le.i.zon | Christe 'kri.ste | excelsis ek.'txel.sis | hominibus o.'mi.ni.bus | pax paks
    bonae 'bo.ne | laudamus law.'da.mus | benedicimus be.ne.'di.txi.mus | gratias 'gra.tsi.as | agimus 'a.dji.mus
    magnam 'ma.nham | cælestis txe.'le.stis | Jesu 'ye.zu | Iesu 'ye.zu | peccata pek.'ka.ta | suscipe 'su.xi.pe
    miserere mi.ze.'re.re | dexteram 'deks.te.ram | quoniam 'kwo.ni.am | sanctus 'sank.tus | terræ 'ter2.re
    sǽcula 'se.ku.la | descendit de.'xen.dit | crucifixus kru.txi.'fi.ksus | etiam 'e.tsi.am | cuius 'ku.yus
    prophetas pro.'fe.tas | catholicam ka.'to.li.kam | ecclesiam ek.'kle.zi.am | exspecto eks.'pek.to | coeli 'txe.li
    Sabaoth 'sa.ba.ot | hosanna o.'zan.na | Maria ma.'ri.a | mulieribus mu.li.'e.ri.bus | tui 'tu.i | mihi 'mi.ki
    ecce 'et.txe | hostia 'o.sti.a | sanguis 'san.gwis | alleluia al.le.'lu.ya | Israel 'i.sra.el | filii 'fi.li.i
    Lazaro 'la.dza.ro | euge 'ew.dje | Deus 'de.us | adiuvare a.dyu.'va.re | columba ko.'lum.ba | formosa for2.'mo.za
    sublimitas su.'bli.mi.tas | amíca a.'mi.ka | Ag-nus 'a.nhus | gra-tia 'gra.tsi.a | cae-li 'txe.li
    """,
    "es": """
    perro 'per2.ro | pero 'pe.ro | cielo 'sye.lo | guitarra gi.'tar2.ra | vergüenza ber2.'gwen.sa | muy muy | hoy oy
    país pa.'is | ciudad syu.'dad | gente 'rren.te | calle 'ka.ye | niño 'ni.nho | día 'di.a | examen e.'ksa.men
    quiero 'kye.ro | árbol 'ar2.bol | hombre 'om.bre | y i | tierra 'tyer2.ra | ahora a.'o.ra
    """,
    "it": """
    cielo 'txee.lo | ciao 'txa.o | figlio 'fi.lho | signore si.'nho.re | lascia 'la.xa | occhi 'ook.ki | oggi 'ood.dji
    grazie 'gra.tsye | mezzo 'meed.dzo | casa 'ka.za | guerra 'gweer2.ra | l'anima 'la.ni.ma | ch'io 'ki.o | più pyu
    libertà li.ber2.'ta | Lucia lu.'txi.a | cuore 'kwoo.re | amor a.'mor2 | pensier pen.'syeer2 | acqua 'ak.kwa
    """,
}
CASES = [
    (language, *case.split()) for language, text in WORDS.items() for case in text.strip().replace("\n", "|").split("|")
]


@pytest.mark.parametrize(("language", "word", "sounds"), CASES)
def test_a_word_is_pronounced(language, word, sounds):
    assert said(word, language) == sounds


def test_a_trill_is_two_taps_and_not_the_throaty_r():
    assert [s.phonemes for s in parse_lyric("la rosa roja", language="es").syllables][1::3] == [
        ("r", "r", "o"),
        ("rr", "a"),
    ]


def test_no_brazilian_accent_or_linking_applies():
    lyric = parse_lyric("Deus est tibi dies", accent="rio")
    assert " ".join("".join(s.phonemes) for s in lyric.syllables) == "de us est ti bi di es"


def test_a_long_consonant_is_heard_longer():
    def silence(word):
        samples = patricia.sing(word, "A3:2 A3:2", language="it").samples[:, 0]
        levels = [hear.level(samples, start / 200, (start + 1) / 200) for start in range(100, 300)]
        return sum(level < max(levels) - 20 for level in levels) / 200

    assert silence("fatto") > silence("fato") + 0.03


@pytest.mark.parametrize("word", ["fatto", "tappa", "bocca"])
def test_a_long_stop_bursts_once(word):
    samples = patricia.sing(word, "r A3:2 A3:2", language="it").samples[:, 0]
    closed = np.flatnonzero(hear.levels(samples, 1.1, 1.55, 0.005) < hear.level(samples, 0.7, 1) - 24)
    assert len(closed) > 30 and np.diff(closed).max() <= 2


@pytest.mark.parametrize(
    ("text", "languages"),
    [
        ("Agnus Dei", "la"),
        ("Emendemus in melius quae ignoranter peccavimus", "la"),
        ("Ave Maria\n\ngratia plena\n\nAmen", "la"),
        ("Glo-ri-a in ex-cel-sis De-o", "la"),
        ("Las estrellas iluminan el camino", "es"),
        ("Il gallo canta molto presto", "it"),
        ("Ave Maria, cheia de graça\n\nAve Maria, gratia plena", "pt la"),
        ("Senhor, tende piedade\nKyrie eleison\nCristo, tende piedade", "pt la"),
        ("Ave Maria", "pt"),
        ("Onipotente", "pt"),
        ("A pastos verdejantes", "pt"),
        ("Do santuario eterno de Deus", "pt"),
        ("Tchu tchu ru, zum zum, laiá laiá", "pt"),
        ("Eu te amo\nI love you baby\nmeu amor", "pt"),
        ("The river runs beside the hill", "en"),
        ("Der Mond steht über dem Wald", "de"),
        ("Hyvää huomenta ystäväni, tänään aurinko paistaa kirkkaasti järven yllä", "?"),
    ],
)
def test_the_language_is_told_from_the_words(text, languages):
    lyric = parse_lyric(text)
    assert " ".join(lyric.languages) == languages
    assert len(lyric.warnings) == (languages in ("en", "de", "?"))


def test_a_language_that_is_named_overrules():
    assert run("phonemes", "Ave Maria").stdout == "a v-i m-a r-i a\n"
    assert run("phonemes", "Ave Maria", "--language", "la").stdout == "a v-e m-a r-i a\n"
    assert run("phonemes", "The river runs beside the hill", "--language", "pt").stderr == ""
    assert "Use pt (Portuguese), la (Church Latin)" in run("phonemes", "Ave", "--language", "en").stderr


def test_a_song_or_a_part_names_its_language(tmp_path):
    part = "  - {notes: C4 D4, lyrics: Ave%s}\n"
    (tmp_path / "song.yaml").write_text("format: 1\nlanguage: la\nparts:\n" + part % "" + part % ", language: pt")

    def vowels(**options):
        return [part.notes[1].phonemes[-1] for part in read_song(tmp_path / "song.yaml", ReadOptions(**options)).parts]

    assert (vowels(), vowels(language="pt")) == (["e", "i"], ["i", "i"])


def test_a_number_in_another_language_is_not_sung_in_portuguese():
    (warning,) = parse_lyric("Los 3 reyes vienen del oriente").warnings
    assert "'3' cannot be sung. Spell it as it sounds in Spanish" in warning


@settings(max_examples=1500, deadline=None)
@given(st.sampled_from(["la", "es", "it"]), st.text("aeiouyáéíóúàèòëæœüñçbcdghjlnqrstxzİ'--", max_size=12))
def test_any_word_gives_syllables_of_one_vowel(language, word):
    for syllable in parse_lyric(f"gloria tibi {word}", language=language).syllables:
        assert set(syllable.phonemes) <= PHONEMES
        assert syllable.is_hold or sum(phoneme in VOWELS for phoneme in syllable.phonemes) == 1


@pytest.mark.parametrize(
    "modern",
    [
        "voce",
        "vultus",
        "nova",
        "viram",
        "obviam",
        "vivit",
        "parvula",
        "sevus",
        "sævus",
        "fervet",
        "observatio",
        "juvenis",
        "salve",
        "servus",
        "advenit",
    ],
)
def test_latin_with_u_for_v_is_sung_as_with_v(modern):
    assert said(modern.replace("v", "u"), "la") == said(modern, "la")


@pytest.mark.parametrize(
    "word",
    [
        "qui",
        "sanguis",
        "tuus",
        "cui",
        "huius",
        "alleluia",
        "eius",
        "iniquus",
        "apparuit",
        "meruit",
        "deseruit",
        "siluit",
        "euouae",
        "Mat-the-u-us",
    ],
)
def test_a_latin_u_that_is_no_consonant_is_not_v(word):
    assert "v" not in said(word, "la")


@pytest.mark.parametrize(
    ("word", "language", "expected"),
    [
        ("eu-uan-ge-li-a", "la", "ew.van.'dje.li.a"),
        ("alleluya", "la", "al.le.'lu.ya"),
        ("disavanço", "it", "di.za.'van.tso"),
        ("innançi", "it", "in.'nan.tsi"),
    ],
)
def test_old_spellings(word, language, expected):
    assert said(word, language) == expected


@pytest.mark.parametrize("word", ["Alleluya", "Aleluya", "Allelúia", "Halleluyah", "Al le lu ya", "A-le-lu-ia"])
@pytest.mark.parametrize("usual", ["pt", "la", "es", "it"])
def test_alleluia_belongs_to_every_language(word, usual):
    assert languages_of([word] * 4, usual=usual) == [usual] * 4
