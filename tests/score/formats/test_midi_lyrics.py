import mido
import pytest

from patricia.lyrics.read import parse_lyric
from patricia.score.formats.table import ReadOptions
from patricia.score.reading import read_song
from tests.making import note_messages, write_midi

MELODY = note_messages([(1 + 0.5 * i, 0.5, 67 + i % 3) for i in range(7)])
CHORDS = note_messages([(1 + i, 1, key) for i in range(4) for key in (48, 52, 55)], channel=1)
SOUNDS = "a rr-oo z-a k-w-a l-u a s-oo"


def texts(syllables, kind="lyrics", encoding="utf-8", early=0):
    return [
        (960 + 480 * i - early, mido.MetaMessage(kind, text=text.encode(encoding).decode("latin-1")))
        for i, joined in enumerate(syllables.split("|"))
        for text in joined.split("+")
    ]


def named(name, program=None, channel=0):
    change = [(0, mido.Message("program_change", program=program, channel=channel))] if program else []
    return [(0, mido.MetaMessage("track_name", name=name)), *change]


def sounds(part):
    return " ".join("-".join(note.phonemes) or "_" for note in part.notes)


@pytest.mark.parametrize(
    "words",
    [
        texts("A |ro|sa |com a |lu|a |só ", encoding="latin-1"),
        texts("A|ro-|sa|com‿a|lu-|a|só", early=60),
        texts("A|ro|sa|com a|lu|a|só"),
        texts("A |ro|sa |com +a |lu|a |só+\r"),
        [(0, mido.MetaMessage("text", text="@TRosa")), *texts("\\A| ro|sa| com_a|/lu|a| só", kind="text")],
    ],
    ids=["spaces", "hyphens, early", "no word ends", "two on a tick", "karaoke"],
)
def test_words_on_their_own_track_find_the_melody(tmp_path, words):
    song = read_song(write_midi(tmp_path / "a.kar", words, CHORDS, named("© 1900") + MELODY))
    assert [(part.name, part.voice) for part in song.parts] == [("Track 2", "keyboard"), ("© 1900", "patricia")]
    assert (sounds(song.parts[1]), song.warnings) == (SOUNDS, ())


def test_a_section_with_no_words_borrows_them_and_an_instrument_does_not(tmp_path):
    tracks = [
        named("Soprano") + texts("A |ro|sa |com a |lu|a |só ") + MELODY,
        named("Alto") + MELODY,
        named("", 73) + MELODY,
    ]
    song = read_song(write_midi(tmp_path / "a.mid", *tracks))
    assert [part.voice for part in song.parts] == ["soprano", "contralto", "keyboard"]
    assert sounds(song.parts[1]) == SOUNDS


def test_a_lyric_file_goes_to_the_melody_unless_a_part_is_named(tmp_path):
    bass = named("Bass", 33, channel=2) + note_messages([(1 + i, 1, 40) for i in range(4)], channel=2)
    path, lyric = write_midi(tmp_path / "a.mid", CHORDS, bass, MELODY), parse_lyric("A rosa com a lua só")
    assert [part.is_sung for part in read_song(path, ReadOptions(lyric)).parts] == [False, False, True]
    assert [part.is_sung for part in read_song(path, ReadOptions(lyric, part="bass")).parts] == [False, True, False]


def test_an_impossible_key_signature_does_no_harm(tmp_path):
    path = write_midi(tmp_path / "a.mid", [(0, mido.MetaMessage("key_signature", key="C")), *MELODY])
    path.write_bytes(path.read_bytes().replace(b"\xff\x59\x02\x00\x00", b"\xff\x59\x02\x14\xff"))
    assert len(read_song(path).parts[0].notes) == 7


@pytest.mark.parametrize(
    "words",
    [
        texts("{@LATIN}+{#Title=Rosa}+{#}+A |ro|sa |com a |lu|a |só\\r"),
        texts("{@LATIN}Refrão: A |ro|sa |com a |lu|a |só "),
        [*texts("A rosa com a lua só")],
        [event for event in texts("A |rosa ||com a |lua ||só ") if event[1].text],
    ],
    ids=["tags", "a tag and a label", "a line in one event", "a word in each"],
)
def test_tags_are_left_out_and_whole_lines_are_fitted(tmp_path, words):
    song = read_song(write_midi(tmp_path / "a.mid", words, CHORDS, MELODY))
    assert (sounds(song.parts[1]), song.warnings) == (SOUNDS, ())


@pytest.mark.parametrize(("name", "program"), [("", 35), ("Baixo elétrico", None), ("Melody", 38)])
def test_a_bass_guitar_never_gets_the_words(tmp_path, name, program):
    bass = named(name, program, 2) + note_messages([(1 + 0.5 * i, 0.5, 45) for i in range(7)], channel=2)
    song = read_song(write_midi(tmp_path / "a.mid", texts("A |ro|sa |com a |lu|a |só "), bass))
    assert song.parts[0].is_sung == (name == "Melody")  # a melody may be played on any sound


def test_unnamed_lines_in_harmony_join_the_one_with_words_and_a_doubling_does_not(tmp_path):
    def line(keys, channel):
        return note_messages([(1 + 0.5 * i, 0.5, keys[i % 3]) for i in range(7)], channel=channel)

    lead = texts("A |ro|sa |com a |lu|a |só ") + MELODY
    tracks = [lead, line((64, 65, 65), 1), line((48, 53, 50), 2), line((79, 80, 81), 3)]
    song = read_song(write_midi(tmp_path / "a.mid", *tracks))
    assert [part.voice for part in song.parts] == ["soprano", "contralto", "baixo", "keyboard"]
    assert sounds(song.parts[2]) == SOUNDS


def test_a_track_that_is_named_for_two_sections_is_shared_between_them(tmp_path):
    notes = [(0, 0.5, 60), (0, 1, 48), (0.5, 0.5, 59), (1, 1, 55)]
    song = read_song(write_midi(tmp_path / "a.mid", named("Hino"), named("Tenor e Baixo") + note_messages(notes)))
    assert [(part.voice, [note.pitch for note in part.notes]) for part in song.parts] == [
        ("tenor", [60, 59, 55]),
        ("baixo", [48, 55]),
    ]


def test_a_first_bar_in_a_shorter_meter_is_a_pickup(tmp_path):
    meters = [(tick, mido.MetaMessage("time_signature", numerator=count)) for tick, count in ((0, 1), (480, 3))]
    first, second, *_ = read_song(write_midi(tmp_path / "a.mid", meters, MELODY)).bars
    assert (first.is_pickup, first.beats_before, second.is_pickup) == (True, 2, False)
