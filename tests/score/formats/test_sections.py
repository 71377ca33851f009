"""Who sings which notes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import patricia
from patricia.lyrics.read import parse_lyric
from patricia.pitch import key_to_name
from patricia.score.reading import read_song
from tests.making import note_messages, write_midi
from tests.scores import TWO_STAVES, keys, on_staves, score, texts, timing, voices

CHOIR = "soprano contralto tenor baixo"
WOMEN, MEN = "E4+G4=Can- E4+G4=-ta F4+A4=meu E4+C5=bem", "C3+C4 C3+G3 F3+C4 C3+G3"


def lines(song):
    return [keys(song, i) for i in range(len(song.parts))]


@pytest.mark.parametrize("name", ["Piano", "Órgão", "Violins 1", "Parte I e II", "", "Coro"])
def test_two_staves_in_four_parts_are_a_choir_whatever_they_are_called(read, name):
    for song in (read({name: WOMEN, f"{name} ": MEN}), read({name: on_staves(WOMEN, MEN)}, edits=TWO_STAVES)):
        assert [part.name for part in song.parts] == ["Soprano", "Contralto", "Tenor", "Baixo"]
        assert (voices(song), keys(song, 3), texts(song, 3)) == (CHOIR, "C3 C3 F3 C3", "Can ta meu bem")


def test_men_who_run_by_step_are_still_a_choir(read):
    running = "C3:.5 D3:.5 E3:.5 F3:.5 G3:.5 F3:.5 E3:.5 D3:.5 & E3:.5 F3:.5 G3:.5 A3:.5 B3:.5 A3:.5 G3:.5 F3:.5"
    broken = "C3:4 & G3:.5 C4:.5 G3:.5 C4:.5 A3:.5 C4:.5 G3:.5 C4:.5"
    assert voices(read({"Órgão": WOMEN, "Piano": running})) == CHOIR
    assert voices(read({"Órgão": WOMEN, "Piano": broken})) == "soprano contralto keyboard"


def test_words_that_hang_on_the_lower_staff_serve_both(read):
    song = read({"Órgão": "E4+G4:2 F4+A4:2", "Pedal": "C3+C4:2=A- F3+C4:2=-mém"})
    assert (voices(song), texts(song)) == (CHOIR, "A mém")


def test_a_hymn_with_no_words_is_a_choir_once_it_is_given_some(read):
    parts = {"Piano": on_staves("E4+G4:2 F4+A4:2", "C3+C4:2 F3+C4:2")}
    assert voices(read(parts, edits=TWO_STAVES)) == "keyboard"
    song = read(parts, edits=TWO_STAVES, lyric=parse_lyric("Amém"))
    assert (voices(song), texts(song, 2)) == (CHOIR, "A mém")


def test_four_mens_parts_are_tenors_and_basses(read):
    song = read({"I": "G3+C4:2=A- A3+C4:2=-mém", "II": "C3+E3:2 F2+F3:2"})
    assert [part.name for part in song.parts] == ["Tenor 1", "Tenor 2", "Baixo 1", "Baixo 2"]


def test_a_piano_under_a_melody_stays_a_piano(read):
    wordless = on_staves("E4+G4 E4+G4 F4+A4 E4+C5", MEN)
    assert (
        voices(read({"Voz": "G4=Can- G4=-ta A4=meu C5=bem", "Piano": wordless}, edits=TWO_STAVES))
        == "patricia keyboard"
    )
    assert voices(read({"Duo": WOMEN, "Piano": wordless}, edits=TWO_STAVES)) == "soprano contralto keyboard"


@pytest.mark.parametrize("name", ["Piano", ""])
def test_words_in_a_piano_arrangement_are_for_its_top_notes(read, name):
    right = "C4+E4+G4:2=Can- C4+F4+A4:2=-ta"
    song = read({name: on_staves(right, "C3:.5 G3:.5 E3:.5 G3:.5 F3:.5 C4:.5 A3:.5 C4:.5")}, edits=TWO_STAVES)
    assert [(part.is_sung, len(part.notes)) for part in song.parts] == [(True, 2), (False, 14)]
    assert (song.parts[0].name, keys(song), texts(song)) == ("Melodia", "G4 A4", "Can ta")


def test_a_rare_extra_note_divides_a_section_and_founds_none(read):
    song = read("G4:4=lá | A4:4=lá | B4:4=lá | A4:4=lá | B4:4=lá | C5:2=lá C5:2=lá & x:2 E4:2")
    assert lines(song) == ["G4 A4 B4 A4 B4 C5 C5 E4"]
    song = read({"Órgão": f"{WOMEN} | E4+G4+C5=lá r:3", "Pedal": f"{MEN} | C3+G3 r:3 & C2 x:3"})
    assert [line.split()[4:] for line in lines(song)] == [["C5"], ["E4", "G4"], ["G3"], ["C2", "C3"]]


@pytest.mark.parametrize(
    ("music", "upper", "lower"),
    [
        ("E4=lá F4=lá E4:2=lá & G4 A4 G4:2", "G4 A4 G4", "E4 F4 E4"),  # the lower notes are in the first voice
        ("E4+G4=lá G4=lá E4+C5:2=lá", "G4 G4 C5", "E4 G4 E4"),  # a shared head
        ("G4:2=lá E4+G4:2=lá & G4 A4 x:2", "G4 A4 G4", "G4 E4"),  # the second voice rises from a unison
        ("G4:2=lá E4+G4:2=lá & x F4 x:2", "G4 G4", "G4 F4 E4"),  # a section leaves a shared head
        ("G4:2=lá A4:2=lá & r:2 F4:2", "G4 A4", "F4"),  # a printed rest
        ("r:2 A4:2=lá & E4:2=lá F4:2", "A4", "E4 F4"),
        ("gB4 E4+A4:2=lá E4+G4:2=lá", "B4 A4 G4", "E4 E4"),  # the grace note is the upper section's alone
        ("G4~:2=lá G4:2 & E4:2 A4:2", "G4", "E4 A4"),  # a tie is not handed over where the other section crosses
    ],
)
def test_notes_are_shared_by_pitch(read, music, upper, lower):
    assert lines(read({"Soprano e Contralto": music})) == [upper, lower]


def test_sections_cross_where_they_are_written_in_two_voices_with_their_stems(read):
    stems = [(f"<voice>{n}</voice>", f"<voice>{n}</voice><stem>{way}</stem>") for n, way in ((1, "up"), (2, "down"))]
    assert lines(read({"S/A": "G4:2=lá E4:2=lá & E4:2 G4:2"}, edits=stems)) == ["G4 E4", "E4 G4"]


BEAT = st.tuples(st.integers(55, 67), st.integers(0, 9), st.sampled_from(["chord", "voices", "swapped", "passing"]))


@settings(deadline=None, max_examples=60)
@given(st.lists(st.tuples(BEAT, st.booleans()), min_size=1, max_size=8))
def test_any_way_of_engraving_two_lines_gives_those_lines(tmp_path_factory, beats):
    bars, upper, lower = [], [], []
    for (key, interval, style), on_second in beats:
        low, high, passing = key_to_name(key), key_to_name(key + interval), key_to_name(key - 2)
        first, second = ("", "=lá") if on_second else ("=lá", "")
        bars.append(
            {
                "chord": f"{'+'.join(dict.fromkeys((low, high)))}:4=lá",
                "voices": f"{high}:4{first} & {low}:4{second}",
                "swapped": f"{low}:4{first} & {high}:4{second}",
                "passing": f"{high}:4{first} & {low}:2{second} {passing}:2",
            }[style]
        )
        upper.append(high)
        lower += [low, passing] if style == "passing" else [low]
    path = tmp_path_factory.mktemp("engraved") / "a.musicxml"
    path.write_text(score({"Soprano e Contralto": " | ".join(bars)}), "utf-8")
    song = read_song(path)
    assert lines(song) == [" ".join(upper), " ".join(lower)]
    assert [texts(song, i).count("lá") for i in (0, 1)] == [len(beats)] * 2


@pytest.mark.parametrize(
    ("names", "voice"),
    [
        ("Soprani; Sopranos; Cantus; Superius; Tiples; S.; Sop. II; Piano, Soprano", "soprano"),
        ("Alti; Contralti; Altus; Contraltos; Altos; Contratenor; A I", "contralto"),
        ("Tenori; Tenores; Tenore; Tenors; T 2", "tenor"),
        ("Bassi; Bassus; Bajos; Baixos; Basses; Barítonos; Baritoni; Bass\nContinuo", "baixo"),
        ("Alto Sax; Basso continuo; Baixo elétrico; Contrabaixo; Tenor Recorder; Bass Guitar", "keyboard"),
    ],
)
def test_sections_are_known_by_their_names(read, names, voice):
    for name in names.split("; "):
        assert read({"Voz": "C4:4=lá", name: "C4:4"}).parts[1].voice == voice, name


def test_a_singers_own_name_is_kept(read):
    song = read({"Maria": "C5:4=lá", "Alti": "F4:4=lá", "T": "A3:4=lá", "Part 4": "C3:4=lá"})
    assert [part.name for part in song.parts] == ["Maria", "Alti", "Tenor", "Baixo"]


def test_a_transposition_may_be_for_one_staff(read):
    shift = '<attributes><transpose number="2"><chromatic>0</chromatic><octave-change>-1</octave-change></transpose></attributes>'  # noqa: E501
    assert lines(read({"Coro": f"{shift} C5:4=lá & E4:4"}, edits=TWO_STAVES)) == ["C5", "E3"]


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        ("tenor", "keyboard keyboard tenor keyboard"),
        ("Parte III", "keyboard keyboard tenor baixo"),
        ("Parte I e II 2", "keyboard contralto keyboard keyboard"),
        (["alto", "4=tenor"], "keyboard contralto keyboard tenor"),
    ],
)
def test_parts_are_chosen_by_our_names_or_the_files(read, part, expected):
    song = read({"Parte I e II": WOMEN, "Parte III e IV": MEN}, part=part)
    assert voices(song) == expected
    assert {texts(song, i) for i, each in enumerate(song.parts) if each.is_sung} == {"Can ta meu bem"}


@pytest.mark.parametrize(
    ("part", "message"), [("3=viola", "There is no voice 'viola'"), ("1,9", "called '9'.*1 Soprano")]
)
def test_a_wrong_choice_is_named(part, message):
    with pytest.raises(patricia.InputError, match=message):
        patricia.load("hino-da-manha", part=part)


def test_a_soloist_may_be_followed_with_only_some_sections(tmp_path):
    played = write_midi(tmp_path / "a.mid", note_messages([(i * 0.65, 0.6, key) for i, key in enumerate((55, 59, 55))]))
    followed = patricia.follow("hino-da-manha", played, part=["tenor", "baixo"])
    assert [decision.index for decision in followed.decisions] == [0, 1, 2]


def test_the_bundled_hymn():
    song = patricia.load("hino-da-manha")
    sung = {" ".join(note.text for note in part.notes if note.text) for part in song.parts}
    assert (voices(song), song.warnings, len(sung)) == (CHOIR, (), 1)
    assert sung.pop().count("Can te mos") == 2
    assert timing(song, 3)[0] == (0, 0.652, 43)
