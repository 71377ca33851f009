"""Small sheets of kinds that people paste, each with its right reading. The pronunciations are model-labelled."""

import json
from pathlib import Path

import pytest

import patricia
from tests.making import run

CASES = Path(__file__).parent / "cases"
FIRST, SECOND = "Vem can tar no meu quin tal", "Já che gou nos so Na tal"
PLAIN, REFRAIN = f"{FIRST} {SECOND}", "Can ta can ta co ra ção"
VERSES = [PLAIN, "Vai dor mir meu sa bi á Que mais tar de vem lu ar", "So pra ven to lá do sul Dei xa to do céu a zul"]


def shown(tune, sheet, *options):
    done = run("show", CASES / f"{tune}.mid", "--lyrics", CASES / sheet, "--json", *options)
    song = json.loads(done.stdout)
    return " ".join(note["text"] or "_" for note in song["parts"][0]["notes"]), song["warnings"]


@pytest.mark.parametrize(
    ("tune", "sheet", "sung"),
    [
        ("tune-63", "refrain.txt", " ".join(f"{verse} {REFRAIN}" for verse in VERSES)),
        ("tune-21", "refrain.txt", " ".join(f"{verse} {REFRAIN}" for verse in VERSES)),
        ("tune-28", "bis.txt", f"{FIRST} {FIRST} {SECOND} {SECOND}"),
        ("melisma", "melisma.txt", "Bri lha‿a lu a so bre‿o mar _ _ Vem co mi go pas se ar"),
        ("tune-21", "hymnal.txt", f"{PLAIN} {REFRAIN}"),
        *(("tune-14", f"{name}.txt", PLAIN) for name in ("plain", "title", "chords-in-parens", "tab", "ok-chords")),
        *(
            ("tune-14", name, PLAIN)
            for name in ("chordpro.txt", "whatsapp.txt", "word.rtf", "lrc.lrc", "word-times.lrc")
        ),
    ],
)
def test_a_sheet_is_sung_rightly_with_no_warning(tune, sheet, sung):
    assert shown(tune, sheet) == (sung, [])


def test_one_verse_is_sung_with_its_refrain():
    assert shown("tune-21", "refrain.txt", "--verse", 2) == (f"{VERSES[1]} {REFRAIN}", [])


def test_words_wait_for_an_introduction_and_from_bar_settles_it():
    sung, (warning,) = shown("intro", "plain.txt")
    assert sung == "lá " * 7 + PLAIN
    assert "The words start in bar 3; --from-bar" in warning
    assert shown("intro", "plain.txt", "--from-bar", 3) == (sung, [])
    assert shown("intro", "plain.txt", "--from-bar", 1)[0] == PLAIN + " lá" * 7
    with pytest.raises(patricia.InputError, match="cannot start in bar 7: the tune has notes in bars 1 to 6"):
        patricia.load(CASES / "intro.mid", lyrics=CASES / "plain.txt", from_bar=7)
    with pytest.raises(patricia.InputError, match="Give --lyrics too"):
        patricia.load(CASES / "intro.mid", from_bar=3)


def test_show_lists_what_was_left_out():
    table = run("show", CASES / "tune-14.mid", "--lyrics", CASES / "title.txt").stdout
    assert "Unsung: line 1, title: 'Canção do Quintal'\n        line 2, credit: 'Maria da Silva'" in table
    assert (
        "chords on lines 1, 3, 4"
        in run("show", CASES / "tune-14.mid", "--lyrics", CASES / "chords-in-parens.txt").stdout
    )


def test_a_word_file_is_refused():
    done = run("show", CASES / "tune-14.mid", "--lyrics", CASES / "word.docx")
    assert (done.returncode, "Save it as plain text" in done.stderr) == (1, True)


def said(text):
    done = run("phonemes", text)
    return " / ".join(done.stdout.replace("-", "").splitlines()), done.stderr


@pytest.mark.parametrize(
    ("sheet", "meant"),
    [
        ("stretched", "agora\ndesejo\nconcreto\ncoração\namor"),
        ("elongated", "você\namor\nterra\nnosso\nhum"),
        ("numbers", "duas vezes\numa hora\nduzentas rosas\nDom Pedro segundo\nSão João\nmuito"),
    ],
)
def test_words_are_sung_as_they_are_meant(sheet, meant):
    assert said((CASES / f"{sheet}.txt").read_text()) == (said(meant)[0], "")


@pytest.mark.parametrize(
    ("sheet", "sounds"),
    [
        ("clitics", "gi a mi / gi a nus2 / vay si / foy si / ver2 txi / vemy mi / fez mi"),
        (
            "homographs",
            "ew goos2 tu du mar2 / ew xoo ru ew oo lhu / vow ko lher a flor2 / e li foor2 sa i mi soow ta",
        ),
        (
            "words",
            "trow xa / o xoo si / vam boo ra / a floo ra / ve dji / pu zees2 txi / doo emy / a le lu ya / jooy nha",
        ),
        (
            "latin",
            "a ve ma ri a gra tsi a ple na / a nhus de i kwi tol lis pek ka ta mun di / in ek txel sis de o / "
            "do na no bis pa txem",
        ),
        ("spanish", "no txe de pas no txe de a mor2 / ya ye go el i rro del sye lo"),
    ],
)
def test_words_are_pronounced(sheet, sounds):
    assert said((CASES / f"{sheet}.txt").read_text()) == (sounds, "")


def test_english_gets_one_warning():
    (warning,) = said((CASES / "english.txt").read_text())[1].splitlines()
    assert "line 1: these words seem to be in English" in warning


def test_an_author_whose_name_starts_like_a_prayer_is_left_out():
    table = run("show", CASES / "tune.yaml", "--lyrics", CASES / "heading.txt").stdout
    assert "Unsung: line 1, title: 'Manhã na Serra'\n        line 2, credit: 'Reinaldo Domingues'" in table


def test_a_word_is_left_out_sooner_than_one_is_split_over_a_long_rest(tmp_path):
    (tmp_path / "samba.txt").write_text((CASES / "samba.txt").read_text().replace("Love", "Nega"))
    sung, (warning,) = shown("samba", tmp_path / "samba.txt")
    assert "de dor _ _ _ _ Ne ga" in sung
    assert "line 5: Lead Vox has no notes for" in warning


def test_no_syllable_is_dropped_where_each_has_a_note():
    sung, warnings = shown("take32", "take32.txt")
    assert (sung.replace(" ", ""), len(sung.split()), warnings) == (
        "".join((CASES / "take32.txt").read_text().split()),
        32,
        [],
    )


def test_a_sambas_lines_keep_to_their_phrases():
    song = patricia.load(CASES / "samba.mid", lyrics=CASES / "samba.txt")
    assert "de dor _ _ _ _ Love me cha ma pra dan çar vem To" in " ".join(n.text or "_" for n in song.parts[0].notes)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Meu ﬁlho vem\nA ﬂor sem ﬁm", "Meu filho vem\nA flor sem fim"),
        ("O sol já vem bis", "O sol já vem\nO sol já vem"),
        ("O povo pede bis", "\\O povo pede bis"),
        ("perche' cosi' liberta' e'\nrimettersi", "perché così libertà è\nrimettersi"),
        ("E' la citta' piu' bella, 'amore mio'", "È la città più bella, amore mio"),
        ("No 1.º dia eu cantei\n2.ª vez chorei", "No primeiro dia eu cantei\nsegunda vez chorei"),
    ],
)
def test_a_typists_habits_are_understood(written, meant):
    assert said(written) == (said(meant)[0], "")
