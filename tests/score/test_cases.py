"""Small files of kinds that real scores come in, each with its right reading."""

import json
from pathlib import Path

import pytest

import patricia
from patricia.lyrics.read import read_lyric_file
from patricia.rehearsal.excerpt import count_in_for
from patricia.score.formats.table import ReadOptions
from patricia.score.reading import read_song
from tests import listening as hear
from tests.making import run
from tests.scores import keys, texts, timing, voices

CASES = Path(__file__).parent / "cases"
CHOIR = "soprano contralto tenor baixo"


def case(name, **options):
    (path,) = CASES.glob(f"{name}.*")
    return read_song(path, ReadOptions(**options))


@pytest.mark.parametrize(
    ("name", "sung_by", "sung"),
    [
        ("chords-and-second-voice", "soprano contralto", ["Can ta meu co ra ção bom", "Can ta meu co ra ção _ bom"]),
        ("words-on-second-voice", "soprano contralto", ["Can ta meu co ra ção tão bom"] * 2),
        ("hymn-on-organ-staves", CHOIR, ["Can ta meu co ra ção bom"] * 4),
        ("italian-plurals", "soprano contralto baixo", ["A le lu ia"] * 3),
        ("bis-words", "soprano", ["Can ta co ro " * 3 + "fim"]),
        ("ao-segno", "soprano", ["um dois três dois"]),
        ("verse-label", "soprano", ["Can ta co ro Gló ria a Deus"]),
        ("repeat-after-jump", "patricia", ["um um dois um um"]),
        ("line-per-event", "patricia", ["Cai cai ba lão cai cai ba lão A qui na mi nha mão não cai"]),
        ("imitation-words-on-soprano-only", "soprano tenor", ["Can ta meu bem"] * 2),
        ("musescore-file", "soprano contralto", ["Can ta meu co ra ção tão"] * 2),
        ("reciting-note", "patricia", ["O Se nhor é‿o pas tor que me con duz"]),
        (
            "refrain-first-dc",
            "soprano",
            ["Can ta co ro".join(["", " um céu a zul ", " dois mar sem fim ", " três sol de luz ", ""])],
        ),
    ],
)
def test_who_sings_which_words(name, sung_by, sung):
    song = case(name)
    assert (voices(song), song.warnings) == (sung_by, ())
    assert [texts(song, i) for i in range(len(song.parts))] == sung


def test_chords_and_a_second_voice_are_two_lines():
    song = case("chords-and-second-voice")
    assert [keys(song, 0), keys(song, 1)] == ["G4 G4 A4 A4 G4 G4 C5", "E4 E4 F4 F4 E4 D4 F4 E4"]


def test_a_chord_in_the_lower_voice_divides_that_voice_alone():
    song = case("chord-in-the-lower-voice")
    assert timing(song) == [(0, 0.667, 72), (0.667, 3.333, 74), (4, 1.333, 76)]
    assert (len(song.parts), keys(song, 1)) == (2, "E4 G4 F4 G4")


def test_the_words_do_not_go_to_a_bass_guitar():
    assert [(part.name, part.is_sung) for part in case("words-go-to-bass-guitar").parts] == [
        ("Bass", False),
        ("Solo", True),
    ]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], f"keyboard {CHOIR}"),
        (["--part", "2,3,4,5"], f"keyboard {CHOIR}"),
        (["--part", "2", "--part", "3"], "keyboard soprano contralto keyboard keyboard"),
        (["--part", "Track 3=tenor", "--part", "1=bass"], "baixo keyboard tenor keyboard keyboard"),
    ],
)
def test_an_unnamed_choir_beside_a_piano(options, expected):
    shown = json.loads(run("show", CASES / "unnamed-choir-with-piano.mid", "--json", *options).stdout)
    assert " ".join(part["voice"] for part in shown["parts"]) == expected


def test_lento_slows_and_grows():
    notes = case("ritardando-hairpin").parts[0].notes
    lengths, levels = [note.duration for note in notes], [note.velocity for note in notes]
    assert lengths[:4] == pytest.approx([60 / 54] * 4) and lengths[3:] == sorted(set(lengths[3:]))
    assert levels == sorted(set(levels)) and levels[-1] >= levels[0] + 15


def test_the_syllables_of_a_reciting_note_are_heard_all_along_it():
    song = case("reciting-note")
    samples = hear.mono(patricia.render(song))

    stops = [note.start for note in song.parts[0].notes if note.text in ("pas", "tor", "que", "con")]
    assert stops[0] > 2 and stops[-1] > 4.5
    for start in stops:  # each of these begins with the silence of a closed mouth
        closure = min(hear.level(samples, start - early, start - early + 0.02) for early in (0.06, 0.09, 0.12, 0.15))
        assert closure < hear.level(samples, start + 0.1, start + 0.25) - 12


@pytest.mark.parametrize(
    ("name", "language", "sounds"),
    [
        ("latin", "Church Latin", ["a nhus", "kwi", "mun di", "pa txem", "et", "ek txel sis", "txe li", "kri ste"]),
        ("spanish", "Spanish", ["no txe de", "ye ga el ni nho", "rre sus"]),
    ],
)
def test_a_score_is_sung_in_the_language_of_its_words(name, language, sounds):
    song = case(name, accent="rio")
    sung = " ".join("".join(note.phonemes) for note in song.parts[0].notes)
    assert ([each for each in sounds if each not in sung], song.warnings) == ([], ())
    assert f"Words:  in {language}" in run("show", CASES / f"{name}.musicxml").stdout
    assert case(name, language="pt").parts[0].notes != song.parts[0].notes


def test_a_translation_is_sung_only_when_it_is_asked_for():
    song = case("translation-as-verse")
    assert texts(song) == "Noi te fe liz" and "--verse 1" in song.warnings[0]
    assert texts(case("translation-as-verse", verse=2)) == "Stil le Nacht _"


def test_a_pickup_numbered_1_falls_on_the_last_beat_of_the_count():
    counting = count_in_for(case("pickup-numbered-1"))
    assert [tick.pitch for tick in counting.ticks] == [96, 91, 91, 91, 96, 91, 91]
    assert counting.seconds - counting.ticks[0].beat == pytest.approx(7)


def test_swing():
    assert [start for start, _, _ in timing(case("swing"))] == [0, 0.667, 1, 1.667]


def test_a_held_note_is_divided_for_the_words_unless_it_is_wanted_whole():
    song = case("held-chord-chopped", all_syllables=False)
    assert timing(song, 1) == [(0, 2, 48)]
    assert "Baixo loses 3 syllables, from 'ta' in bar 1" in song.warnings[0] and "--no-all-syll" in song.warnings[0]
    song = case("held-chord-chopped")
    assert (timing(song, 1), song.warnings) == ([(i / 2, 0.5, 48) for i in range(4)], ())
    assert texts(song, 1) == "Can ta meu bem"


def test_a_wordless_hymn_is_sung_again_for_each_stanza():
    lyric = read_lyric_file(CASES / "three-stanzas.txt")
    stanzas = ["Can ta can ta meu ser tão", "Bri lha bri lha meu lu ar", "Dor me dor me meu a mor"]
    song = case("wordless-hymn", lyric=lyric)
    assert ([texts(song, i) for i in range(4)], song.warnings) == ([" ".join(stanzas)] * 4, ())
    assert [song.parts[3].notes[i].start for i in (0, 7, 14)] == [0, 4, 8]
    assert texts(case("wordless-hymn", lyric=lyric, verse=2), 2) == stanzas[1]
    with pytest.raises(patricia.InputError, match="no verse 4"):
        case("wordless-hymn", lyric=lyric, verse=4)
