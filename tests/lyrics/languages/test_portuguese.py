"""Expected pronunciations here are model-labelled."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia import PatriciaError
from patricia.lyrics.languages.portuguese.numbers import number_in_words
from patricia.lyrics.phonemes import PHONEMES, VOWELS
from patricia.lyrics.read import parse_lyric


def said(text, accent="ti=plain"):
    return " ".join("-".join(s.phonemes) or "_" for s in parse_lyric(text, accent=accent).syllables)


CASES = """
coração: k-o r-a s-am-w | mãe: m-am-y | põe: p-om-y | muito: m-um-y t-u | cantam: k-am t-am-w | bem: b-em-y
cama: k-@ m-a | carro: k-a rr-u | caro: k-a r-u | honra: om rr-a | casa: k-a z-a | nascer: n-a s-e-r2
guerra: g-ee rr-a | água: a g-w-a | cinquenta: s-im k-w-em t-a | saiu: s-a i-w | rainha: rr-a i nh-a | ao: a-w
posso: p-oo s-u | choras: x-oo r-a-s2 | olhos: oo lh-u-s2 | olho: o lh-u | tropecem: t-r-o p-ee s-em-y
fortemente: f-oo-r2 t-i m-em t-i | semente: s-e m-em t-i | papelzinho: p-a p-ee-w z-i nh-u | bolinha: b-oo l-i nh-a
exame: e z-@ m-i | táxi: t-a k-s-i | próximo: p-r-oo s-i m-u | peixe: p-e-y x-i | sexta: s-e-s2 t-a
ritmo: rr-i-t-y m-u | advogado: a-d-y v-o g-a d-u | pneu: p-y-n-e-w | glória: g-l-oo r-y-a | dia: d-i a
d'água: d-a g-w-a | minh’alma: m-i nh-a-w m-a | esp'rança: e-s2 p-r-am s-a | lá lá ô: l-a l-a o | aaah: a
Christo: k-r-i-s2 t-u | hymno: i n-u | aquella: a k-ee l-a | sahir: s-a i-r2 | idéa: i d-ee-y a | taes: t-a-y-s2
os olhos: u-z oo lh-u-s2 | mar azul: m-a-r a z-u-w | mas não: m-a-z n-am-w | mas, é: m-a-s2 ee | os pés: u-s2 p-ee-s2
co-ra-ção: k-o r-a s-am-w | co - ra - ção: k-o r-a s-am-w | sa-u-da-de: s-a u d-a d-i | gló-ri-a: g-l-oo r-i a
Quan-do‿o-lhei: k-w-am d-w-o lh-e-y | que~o: k-y-u | da_alma: d-a-w m-a | ca-_-sa _: k-a _ z-a _
beija-flor: b-e-y j-a f-l-o-r2 | deu-se: d-e-w s-i | qua-se: k-w-a z-i | gato-to: g-a t-u t-u
gosto[g-oo-s2 t-u]: g-oo-s2 t-u | os 2: u-z d-o-y-s2
dá-nos: d-a n-u-s2 | faz-me: f-a-z m-i | leva-o: l-ee v-a u | amá-lo: a m-a l-u | ou-ve-me: o-w v-i m-i
par-te: p-a-r2 t-i | no-me: n-o m-i | ce-les-te: s-e l-ee-s2 t-i | pe-que-nos: p-e k-e n-u-s2 | chei-o: x-e-y u
o gosto: u g-o-s2 t-u | gosto de: g-oo-s2 t-u d-i | não jogo: n-am-w j-oo g-u | meu jogo: m-e-w j-o g-u
a colher: a k-o lh-ee-r2 | me deste: m-i d-ee-s2 t-i | deste lar: d-e-s2 t-i l-a-r2 | eu, choro: e-w x-o r-u
a força: a f-o-r2 s-a | solta a voz: s-oo-w t-a a v-oo-s2 | terra seca: t-ee rr-a s-e k-a | sobre: s-o b-r-i
venceste: v-em s-e-s2 t-i | quiseste: k-i z-ee-s2 t-i | vivera: v-i v-e r-a | doutora: d-o-w t-o r-a
evapora: e v-a p-oo r-a | absorve: a-b-y s-oo-r2 v-i | absorva: a-b-y s-o-r2 v-a | voo: v-o u | Canaã: k-a n-a am
a-mo-or: a m-o-r2 _ | gló-ó-ria: g-l-oo _ r-y-a | sim... não: s-im n-am-w | amor--dor: a m-o-r2 d-o-r2
"""


@pytest.mark.parametrize("case", [case.strip() for line in CASES.strip().split("\n") for case in line.split("|")])
def test_a_word_is_pronounced(case):
    text, expected = case.split(": ")
    assert said(text) == expected


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Senho---or", "Senhor"),
        ("intimida----de", "intimidade"),
        ("co--ra--ção", "coração"),
        ("Je    sus", "Jesus"),
        ("cora - ção", "coração"),
        ("espe…rança", "esperança"),
        ("coraçãÃão", "coração"),
        ("caaasa", "casa"),
        ("amorrr", "amor"),
        ("hummm", "hum"),
        ("o   mar", "o mar"),
        ("21 luzes", "vinte e uma luzes"),
        ("2 dias, 2 mãos, 2 corações", "dois dias, duas mãos, dois corações"),
        ("2 mil vozes", "duas mil vozes"),
        ("às 2h", "às duas horas"),
        ("R$ 1", "um real"),
        ("R$ 2,50", "dois reais e cinquenta centavos"),
        ("R$ 0,01", "um centavo"),
        ("R$ 1.000.000", "um milhão de reais"),
        ("R$ 2 milhões", "dois milhões de reais"),
        ("US$ 10 mil", "dez mil dólares"),
        ("3 €", "três euros"),
        ("o 1.º dia, a 2.ª vez", "o primeiro dia, a segunda vez"),
        ("a 125a vez", "a centésima vigésima quinta vez"),
        ("a 21ª vez", "a vigésima primeira vez"),
        ("João XXIII", "João vinte e três"),
        ("Maria I", "Maria primeira"),
        ("século XX", "século vinte"),
        ("EU VI A LUZ", "eu vi a luz"),
        ("D. Maria e S. Antônio", "Dona Maria e Santo Antônio"),
        ("N. Sra. da Paz", "Nossa Senhora da Paz"),
        ("o Sr. José", "o senhor José"),
        ("pq vc tb vem p/ cá", "porque você também vem para cá"),
    ],
)
def test_what_is_written_long_or_short_is_sung_as_it_is_meant(written, meant):
    assert said(written) == said(meant)


def test_each_syllable_keeps_its_written_letters():
    syllables = parse_lyric("Ó PÁTRIA, d'Aquella carro-ça da~alma").syllables
    assert [s.text for s in syllables] == ["Ó", "PÁ", "TRIA", "d'A", "que", "lla", "car", "ro", "ça", "da‿al", "ma"]


@pytest.mark.parametrize(
    ("number", "words"),
    [
        ("100", "cem"),
        ("1.500", "mil e quinhentos"),
        ("2026", "dois mil e vinte e seis"),
        ("1888", "mil oitocentos e oitenta e oito"),
        ("2000000", "dois milhões"),
        ("2ª", "segunda"),
        ("0,5%", "zero vírgula cinco por cento"),
    ],
)
def test_numbers(number, words):
    assert number_in_words(number) == words


@pytest.mark.parametrize(
    ("accent", "expected"),
    [
        (None, "t-a-r2 d-j-i-z a-s2 p-a-z d-u m-a-r2"),
        ("Rio", "t-a-rr d-j-i-z a-x p-a-j d-u m-a-rr"),
        ("nordeste, r=tap", "t-a-r2 d-i-z a-x p-a-j d-u m-a-r2"),
    ],
)
def test_accents(accent, expected):
    assert said("tardes às pás do mar", accent) == expected


def test_the_users_own_accent_and_dictionary(user_folder):
    user_folder.mkdir()
    (user_folder / "settings.yaml").write_text("format: 1\naccent: rio\n")
    (user_folder / "dictionary.txt").write_text("format: 1\n# mine\nGosto  g-oo-s2 t-u\nBach b-a-rr\n")
    assert said("GOSTO de Bach", None) == "g-oo-x t-u d-j-i b-a-rr"
    assert said("gos-to", "sul") == "g-oo-s2 t-u"
    (user_folder / "dictionary.txt").write_text("\ngosto g-ó-s t-u\n")
    with pytest.raises(PatriciaError, match=r"dictionary\.txt, line 2: unknown phoneme 'ó'"):
        said("gosto")


_LYRIC_LIKE = st.text("aeiouãõáêóàüyçbcdghlmnpqrstxzAÉ'’--~‿__[]  ,.!\n19#", max_size=30)


@settings(max_examples=1500)
@given(st.one_of(_LYRIC_LIKE, st.text("aeiouãéyqgh-", max_size=9), st.text(max_size=20)))
def test_any_text_gives_syllables_of_one_vowel_or_a_message(text):
    try:
        lyric = parse_lyric(f"olá você {text}")
    except PatriciaError as error:
        assert "line" in str(error)
        return
    for syllable in lyric.syllables if lyric.pieces else ():
        assert set(syllable.phonemes) <= PHONEMES
        assert syllable.is_hold or sum(phoneme in VOWELS for phoneme in syllable.phonemes) == 1
        assert syllable.is_hold != bool(syllable.text)


@pytest.mark.parametrize(
    ("word", "vowel"),
    [
        *(
            (word, "oo")
            for word in ["avozinha", "vovozinha", "novecentos", "pozinho", "solzinho", "sozinho", "cipozinho"]
        ),
        *((word, "ee") for word in ["setecentos", "setecentas", "cafezinho", "pezão", "jacarezinho", "melzinho"]),
        *(
            (word, "")
            for word in ["avozinho", "bebezinha", "belezinha", "arrozinho", "cozinhas", "florzinha", "sobrinhos"]
        ),
    ],
)
def test_a_derived_word_keeps_an_open_vowel_only_from_its_base(word, vowel):
    phonemes = [phoneme for syllable in parse_lyric(word, language="pt").syllables for phoneme in syllable.phonemes]
    assert "".join(phoneme for phoneme in phonemes if phoneme in ("ee", "oo")) == vowel
