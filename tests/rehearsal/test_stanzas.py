"""Lines, verses and refrains, as the practice page shows them."""

import pytest

import patricia
from patricia.rehearsal.page.stanzas import stanzas_of
from tests.scores import score


def printed(song, part=0):
    return [
        (stanza.label, ["".join(word.text for word in line).strip() for line in stanza.lines])
        for stanza in stanzas_of(song, song.parts[part])
    ]


def hymn(tmp_path, *verses, refrain=""):
    """Lines of eight syllables in two bars each, with no rest and no long note to show where they end."""
    stacks = [",".join(each) for each in zip(*(verse.split() for verse in verses), strict=True)]
    notes = [f"G4={stack}" for stack in [*stacks, *refrain.split()]]
    bars = " | ".join(" ".join(notes[i : i + 4]) for i in range(0, len(notes), 4))
    (tmp_path / "hino.xml").write_text(score({"Soprano": bars}))
    return patricia.load(tmp_path / "hino.xml")


FIRST = "Can- -te- -mos ho- -je pa- -ra Deus Que fez a luz e fez o mar."
SECOND = "Vem a- -ju- -dar- -me nes- -ta dor; Em Ti Se- -nhor eu vou fi- -car."
REFRAIN = "A- -le- -lu- -ia ao nos- -so Rei! Pra sem- -pre eu O lou- -va- -rei."


def test_a_name_starts_no_line_and_the_verses_agree_on_their_breaks(tmp_path):
    refrain = ("Refrão", ["Aleluia ao nosso Rei!", "Pra sempre eu O louvarei."])
    assert printed(hymn(tmp_path, FIRST, SECOND, refrain=REFRAIN)) == [
        ("1ª estrofe", ["Cantemos hoje para Deus", "Que fez a luz e fez o mar."]),
        refrain,
        ("2ª estrofe", ["Vem ajudar-me nesta dor;", "Em Ti Senhor eu vou ficar."]),
        refrain,
    ]


def test_verses_that_open_alike_are_still_verses(tmp_path):
    alike = FIRST.replace("luz", "flor")
    labels = [(label, len(lines)) for label, lines in printed(hymn(tmp_path, FIRST, alike, refrain=REFRAIN))]
    assert labels == [("1ª estrofe", 2), ("Refrão", 2), ("2ª estrofe", 2), ("Refrão", 2)]


def test_a_refrain_that_is_typed_out_under_each_verse_is_found(tmp_path):
    song = hymn(tmp_path, f"{FIRST} {REFRAIN}", f"{SECOND} {REFRAIN}")
    assert [label for label, _ in printed(song)] == ["1ª estrofe", "Refrão", "2ª estrofe", "Refrão"]


def test_one_verse_alone_keeps_its_number():
    assert [label for label, _ in printed(patricia.load("hino-da-manha", verse=2))] == ["2ª estrofe", "Refrão"]


def test_a_song_of_one_stanza_has_no_label(tmp_path):
    assert [label for label, _ in printed(hymn(tmp_path, FIRST))] == [""]


@pytest.mark.parametrize("part", [0, 3])
def test_a_pickup_belongs_to_its_line_in_every_section(part):
    stanzas = printed(patricia.load("hino-da-manha"), part)
    assert [(label, len(lines)) for label, lines in stanzas[:2]] == [("1ª estrofe", 4), ("Refrão", 2)]
    assert stanzas[1][1][0] == "Cantemos juntos ao Senhor,"


def test_a_pasted_sheet_keeps_its_own_lines_and_its_refrain(tmp_path):
    (tmp_path / "song.yaml").write_text("parts:\n  - notes: " + "G4 G4 G4 G4 G4:4 " * 4)
    sheet = "O sol já nasceu\nNo fundo do mar\n\nRefrão:\nVem cá meu amor\nOuvir-me cantar\n\n"
    sheet += "A noite chegou\nVou me recolher\n\n(Refrão)"
    refrain = ("Refrão", ["Vem cá meu amor", "Ouvir-me cantar"])
    assert printed(patricia.load(tmp_path / "song.yaml", lyrics=sheet)) == [
        ("1ª estrofe", ["O sol já nasceu", "No fundo do mar"]),
        refrain,
        ("2ª estrofe", ["A noite chegou", "Vou me recolher"]),
        refrain,
    ]


@pytest.mark.filterwarnings("ignore:.*no lyrics")
def test_a_wordless_line_breaks_at_its_rests(tmp_path):
    (tmp_path / "song.yaml").write_text("parts:\n  - notes: " + "G4 A4 B4 A4 G4 A4 B4 r " * 5)
    assert printed(patricia.load(tmp_path / "song.yaml")) == [("", ["lá lá lá lá lá lá lá"] * 5)]
