import zipfile

import pytest

from patricia import PatriciaError
from patricia.score.reading import read_song
from tests.scores import CLOSE, OPEN, direction, ending, score, texts, timing, words


def sounds(song):
    return " ".join("-".join(note.phonemes) or "_" for note in song.parts[0].notes)


def test_ties_tuplets_graces_and_a_pickup(read):
    song = read("C4=A- | D4:1/3=-mor E4:1/3 F4:1/3 gA4 G4=meu G4~:2=bem | G4:2 r:2", first_bar=0)
    assert timing(song) == [
        (0, 0.5, 60),
        (0.5, 0.167, 62),
        (0.667, 0.167, 64),
        (0.833, 0.167, 65),
        (1, 0.062, 69),
        (1.062, 0.438, 67),
        (1.5, 2, 67),
    ]
    assert texts(song) == "A mor _ _ meu _ bem"


def test_tempo_in_mid_bar_fermatas_and_dynamics(read):
    dotted = direction(
        "<metronome><beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>c. 40</per-minute></metronome>"
    )
    faster = direction("<dynamics><pp/></dynamics>", '<sound tempo="240"/>')
    song = read({"Soprano": f"{dotted} C5:2=lá {faster} D5^:2=lá | E5:4=lá", "Baixo": "C3:3=lá G2^=lá | C3:4=lá"})
    assert timing(song) == [(0, 2, 72), (2, 0.75, 74), (2.75, 1, 76)]
    assert timing(song, 1) == [(0, 2.25, 48), (2.25, 0.5, 43), (2.75, 1, 48)]
    assert [note.velocity for note in song.parts[0].notes] == [100, 56, 56]


def test_transposing_parts_the_tenor_clef_and_an_impossible_key(read):
    clarinet = "<attributes><key><fifths>99</fifths></key><transpose><chromatic>-2</chromatic></transpose></attributes>"
    clef = (
        "<attributes><clef><sign>G</sign><line>2</line><clef-octave-change>-1</clef-octave-change></clef></attributes>"
    )
    song = read({"Tenor": f"{clef} G3:4=lá", "Tenor 2": "C5:4=lá", "Clarinete": f"{clarinet} D5:4"})
    assert [(part.voice, part.notes[0].pitch) for part in song.parts] == [
        ("tenor", 55),
        ("tenor", 60),
        ("keyboard", 72),
    ]
    assert "Tenor 2 is written an octave above" in song.warnings[0]


def test_a_hymnal_of_two_staves_and_one_line_of_words_gives_four_sections(read):
    song = read(
        {
            "Soprano e Contralto": "G4=Gló- A4=-ria B4=a C5=Deus & E4 F4:.5 E4:.5 G4 G4",
            "T/B": "C4+C3 C4+F3 D4+G3 E4+G3",
        }
    )
    assert [(part.name, part.voice) for part in song.parts] == [
        (n, n.lower()) for n in ("Soprano", "Contralto", "Tenor", "Baixo")
    ]
    assert [texts(song, i) for i in range(4)] == ["Gló ria a Deus", "Gló ria _ a Deus", *["Gló ria a Deus"] * 2]
    assert [note.pitch for note in song.parts[3].notes] == [48, 53, 55, 55]
    assert song.warnings == ()


@pytest.mark.parametrize("joiner", ["‿", "_", "'", "/", "~", "-", "·", "\ue551"])
def test_an_elision_is_one_syllable_however_it_was_typed(read, joiner):
    assert sounds(read(f"C4=1.Quan- D4=-do{joiner}o- E4=-lhei r")) == "k-w-am d-w-o lh-e-y"


def test_words_are_pronounced_whole(read):
    song = read("C4=ro- D4=-sas E4=está F4=car- | G4=-ro A4=sa- B4=-u- C5=-da- | D5:4=-de")
    assert sounds(song) == "rr-oo z-a-z e-s2-t-a k-a rr-u s-a u d-a d-j-i"
    assert song.parts[0].notes[2].syllable.vowel == "a"


@pytest.mark.parametrize(
    ("music", "expected"),
    [
        (
            f"{OPEN} C4:4=um,dois | {ending(1, 'start')} D4:4=mais {CLOSE} | {ending(2, 'start')} E4:4=fim",
            "um mais dois fim",
        ),
        (f"C4:4=ó | {OPEN} D4:4=um,dois,três {CLOSE} | E4:4=fim", "ó um dois três fim"),
        (
            f"C4:4=um,dois,três | {ending(1, 'start')} D4:4=e {CLOSE} | {ending(2, 'start')} E4:4=fim",
            "um e dois e três fim",
        ),
        ("C4:2=um,dois D4:2=sol,mar | E4=a- F4=-le- G4=-lui- A4=-a", "um sol a le lui a dois mar a le lui a"),
        (
            f"C4:4=um | {ending(1, 'start')} D4:4=e {CLOSE} | {ending(2, 'start')} {OPEN} E4:4=dois"
            f" {ending(2, 'stop')} | F4:4=fim {CLOSE}",
            "um e um dois fim dois fim",
        ),
        ("C4=um,dois D4=e E4=sol,mar F4=bom,mau", "um e sol bom dois _ mar mau"),
        (f"C4:4=um {words('Fine')} | D4:4=dois {CLOSE} | E4:4=três {words('D.C. al Fine')}", "um dois um dois três um"),
        (
            f"C4:4=ó | {direction('<segno/>')} D4:4=um,dois {words('To Coda')} | E4:4=mais {words('D.S. al Coda')}"
            f" | {direction('<coda/>')} F4:4=fim",
            "ó um mais dois fim",
        ),
    ],
)
def test_each_pass_takes_its_verse(read, music, expected):
    assert texts(read(music)) == expected


def test_one_verse_can_be_picked(read):
    assert texts(read("C4:2=um,dois D4:2=sol,mar", verse=2)) == "dois mar"
    with pytest.raises(PatriciaError, match="no verse 3"):
        read("C4:4=um,dois", verse=3)


def test_what_is_not_followed_or_sung_is_named_with_its_bar(read):
    song = read(f"C4:4=um | {OPEN} D4:4=愛 | E4:4=fim {words('D.S.')}")
    assert [warning.split(":")[0] for warning in sorted(song.warnings)] == ["Bar 2", "Bar 3", "Voz, bar 2 (0"]
    assert len(song.parts[0].notes) == 3


def test_compressed_scores_and_their_limit(tmp_path):
    for name, content in (("good", score({"Voz": "C4:4=lá"}).encode("utf-16")), ("bomb", b" " * 100_000_001)):
        with zipfile.ZipFile(tmp_path / f"{name}.mxl", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("score.xml", content)
    assert texts(read_song(tmp_path / "good.mxl")) == "lá"
    with pytest.raises(PatriciaError, match="unpacks to more than the limit"):
        read_song(tmp_path / "bomb.mxl")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<score-p", '<!DOCTYPE s [<!ENTITY e SYSTEM "secret.txt">]><score-p', "declares XML entities"),
        ("</score-partwise>", "", "damaged or cut off"),
        ("score-partwise", "html", "not a MusicXML score"),
        ("<octave>4", "<octave>44", "off the keyboard"),
        ("<step>D", "<step>H", "Voz, bar 2"),
        ("<duration>48", "<duration>1e999", "Voz, bar 2"),
        ('"backward"', '"backward" times="999999999"', "more than the limit"),
    ],
)
def test_a_bad_score_gets_a_message(tmp_path, old, new, message):
    text = score({"Voz": f"C4:4=lá | D4:2=lá r:2 {CLOSE}"}).replace(old, new, 2 if old == "score-partwise" else 1)
    (tmp_path / "a.xml").write_text(text)
    with pytest.raises(PatriciaError, match=message):
        read_song(tmp_path / "a.xml")


def edited(tmp_path, music, old, new):
    text = score({"Voz": music})
    assert old in text
    (tmp_path / "a.xml").write_text(text.replace(old, new, 1))
    return read_song(tmp_path / "a.xml")


@pytest.mark.parametrize(
    ("pitch", "key", "warning"),
    [
        ("<step>B</step><alter>1</alter><octave>3</octave>", 60, None),
        ("<step>C</step><alter>-2</alter><octave>5</octave>", 70, None),
        ("<step> f </step><alter>+1.0</alter><octave>4</octave>", 66, None),
        ("<step>A</step><alter/><octave>4</octave>", 69, None),
        ("<step>A</step><alter>0.75</alter><octave>4</octave>", 70, "microtones"),
        ("<step>A</step>", 69, "lacks its letter or its octave"),
    ],
)
def test_a_pitch_is_its_step_alter_and_octave(tmp_path, pitch, key, warning):
    song = edited(tmp_path, "C4:4=lá", "<step>C</step><alter>0</alter><octave>4</octave>", pitch)
    assert timing(song) == [(0, 2, key)]
    assert [warning in each for each in song.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("tie", "notes"),
    [
        ('<tie type="stop"/><tie type="start"/>', 1),
        ('<notations><tied type="start"/></notations>', 1),
        ('<notations><tied type="continue"/></notations>', 1),
        ('<notations><tied type="let-ring"/></notations>', 2),
        ('<tie type="stop"/>', 2),
    ],
)
def test_a_tie_may_be_played_or_only_drawn(tmp_path, tie, notes):
    assert len(timing(edited(tmp_path, "C4~:2=lá C4:2", '<tie type="start"/>', tie))) == notes


def test_notes_and_marks_keep_together_when_the_divisions_change(read):
    finer = "<attributes><divisions>48</divisions></attributes>"
    song = read(f"C4:2=lá {finer} D4:2=lá {direction('<dynamics><p/></dynamics>')} E4:2=lá | F4:8=lá")
    assert timing(song) == [(0, 1, 60), (1, 0.5, 62), (1.5, 0.5, 64), (2, 2, 65)]
    assert [note.velocity for note in song.parts[0].notes] == [100, 100, 68, 68]
