"""Exports: that they read back the same, what a DAW finds in them, and which files they leave alone."""

import shutil
from pathlib import Path

import mido
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import patricia
from patricia.errors import OutputError
from patricia.lyrics.phonemes import HOLD, Syllable
from patricia.score.expression import Controllers, Expression
from patricia.score.formats.export.controllers import controller_messages
from patricia.score.formats.table import MIDI_EXPORT_MARK, XML_EXPORT_MARK
from patricia.score.model import PLAIN_EXPRESSION, Score, ScoreNote, ScorePart
from patricia.score.perform import perform
from patricia.score.reading import bundled_songs, read_song
from tests.making import run

SUFFIXES = (".mid", ".musicxml", ".mxl")
TAKE = Path(__file__).parents[2] / "promises" / "midi-take-2" / "take.mid"
CORRECTIONS = """
format: 1
transpose: -2
parts: {1: {gain: 3, pan: -0.5}}
changes: [{bar: 1, beat: 1, phonemes: s-ee, vibrato: 0, consonants: 40, breath: true, shift: 30}]
"""


def heard(song):
    return [(p.name, p.voice, p.style, p.singers, p.notes, p.in_beats.expression) for p in song.parts]


def saved(song, path):
    song.save(path)
    return path


def without_record(path):
    """The file as any other program sees it."""
    data = path.read_bytes().replace(MIDI_EXPORT_MARK, b"\x7d" * len(MIDI_EXPORT_MARK))
    path.write_bytes(data.replace(XML_EXPORT_MARK, b"other"))
    return path


def timed(track):
    tick = 0
    for message in track:
        tick += message.time
        yield tick / 960, message


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("name", [*bundled_songs(), TAKE], ids=lambda name: Path(name).stem)
def test_a_song_reads_back_the_same(tmp_path, name, suffix):
    song = read_song(name)
    back = read_song(saved(song, tmp_path / f"a{suffix}"))
    assert heard(back) == heard(song) and not back.warnings
    assert (back.title, back.room) == (song.title, song.room)
    assert saved(back, tmp_path / f"b{suffix}").read_bytes() == (tmp_path / f"a{suffix}").read_bytes()


@pytest.mark.parametrize("suffix", SUFFIXES[:2])
@pytest.mark.parametrize("name", bundled_songs())
def test_the_notes_and_words_are_there_without_our_record(tmp_path, name, suffix):
    song = read_song(name)
    back = read_song(without_record(saved(song, tmp_path / f"a{suffix}")))
    assert [part.name for part in back.parts] == [part.name for part in song.parts]
    for part, again in zip(song.parts, back.parts, strict=True):
        assert [(n.pitch, n.text) for n in again.notes] == [(n.pitch, n.text) for n in part.notes]
        times = [[time for note in each.notes for time in (note.start, note.end)] for each in (again, part)]
        assert times[0] == pytest.approx(times[1], abs=0.005)


SYLLABLES = [HOLD, Syllable("ca", ("k", "a"), ends_word=False), Syllable("sa‿é", ("z", "a", "ee"), 2, held="ee")]
NOTES = st.builds(
    lambda beat, length, *others: ScoreNote(beat, beat + length, *others),
    st.floats(0, 20),
    st.floats(0.02, 9),
    st.integers(12, 120) | st.floats(40, 80),
    st.integers(1, 127),
    st.sampled_from(SYLLABLES),
)
OPENING = ScoreNote(0, 1, 60, syllable=SYLLABLES[1])
PARTS = st.builds(
    lambda name, notes, voice: ScorePart(name, (OPENING, *sorted(notes, key=lambda note: note.beat)), voice),
    st.text(max_size=8),
    st.lists(NOTES, min_size=1, max_size=12),
    st.sampled_from(["tenor", "keyboard"]),
)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(PARTS, min_size=1, max_size=3), st.sampled_from(SUFFIXES))
def test_any_notes_read_back_the_same(tmp_path, parts, suffix):
    song = perform(Score("<&>", tuple(parts)))
    assert heard(read_song(saved(song, tmp_path / f"a{suffix}"))) == heard(song)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_sounds_from_an_accent_or_brackets_are_kept_unless_another_accent_is_asked_for(tmp_path, suffix):
    song = patricia.load("terezinha", lyrics="mais love[l-a-v] " + "lá " * 57, accent="rio")
    path = saved(song, tmp_path / f"a{suffix}")
    assert [note.phonemes for note in read_song(path).parts[0].notes if note.text][1] == ("l", "a", "v")
    path = saved(patricia.load("terezinha", accent="rio"), path)
    assert heard(read_song(path)) == heard(patricia.load("terezinha", accent="rio")) != heard(read_song("terezinha"))
    sounds = [[n.phonemes for n in patricia.load(each, accent="sul").parts[0].notes] for each in (path, "terezinha")]
    assert sounds[0] == sounds[1]


@pytest.mark.parametrize(("suffix", "old", "new"), [(".mid", b"cra-", b"bra-"), (".musicxml", b">cra<", b">bra<")])
def test_an_edited_word_is_sung_as_edited_with_a_doubt_and_the_file_is_kept(tmp_path, suffix, old, new):
    song = read_song("o-cravo")
    path = saved(song, tmp_path / f"a{suffix}")
    path.write_bytes(path.read_bytes().replace(old, new, 1))
    back = read_song(path)
    assert back.parts[0].notes[1].phonemes == ("b", "r", "a")
    assert [each.kind for each in back.doubts] == ["changed-export"]
    with pytest.raises(OutputError, match="it is kept"):
        song.save(path)


@pytest.mark.parametrize("suffix", SUFFIXES[:2])
def test_corrections_are_in_the_export_and_it_takes_its_own(tmp_path, suffix):
    path = shutil.copy(bundled_songs()["o-cravo"], tmp_path / "song.yaml")
    (tmp_path / "song.corrections.yaml").write_text(CORRECTIONS, "utf-8")
    song = read_song(path)
    back = read_song(saved(song, tmp_path / f"a{suffix}"))
    assert heard(back) == heard(song) != heard(read_song("o-cravo"))
    first, was = back.parts[0].notes[1].in_beats, song.parts[0].notes[1].in_beats
    assert (first.syllable.phonemes, first.expression) == (("s", "ee"), was.expression)
    assert (first.nuance.consonants, first.nuance.breath) == (0.04, True)
    assert heard(read_song(saved(song, tmp_path / f"song{suffix}"))) == heard(song)
    (tmp_path / "a.corrections.yaml").write_text("format: 1\norder: 1, 1\n", "utf-8")
    assert [note.phonemes for note in read_song(tmp_path / f"a{suffix}").parts[0].notes].count(("s", "ee")) == 2


def test_a_copy_by_another_program_is_no_edit(tmp_path):
    song = read_song("hino-da-manha")
    mido.MidiFile(saved(song, tmp_path / "a.mid")).save(tmp_path / "b.mid")
    text = saved(song, tmp_path / "a.xml").read_text("utf-8")
    (tmp_path / "b.xml").write_bytes(text.replace("  ", "\t").replace("\n", "\r\n").encode())
    assert heard(read_song(tmp_path / "b.mid")) == heard(read_song(tmp_path / "b.xml")) == heard(song)


def test_a_damaged_record_is_passed_over(tmp_path):
    path = saved(read_song("o-cravo"), tmp_path / "a.xml")
    path.write_bytes(path.read_bytes().replace(b" eJ", b" AA"))
    assert [each.kind for each in read_song(path).doubts] == ["changed-export"]


def test_an_export_takes_other_words(tmp_path):
    path = saved(read_song("o-cravo"), tmp_path / "a.mxl")
    words = "sol " * len(read_song(path).parts[0].notes)
    assert {note.text for note in patricia.load(path, lyrics=words).parts[0].notes} == {"sol"}


def test_midi_has_the_pickup_tempo_names_and_ends_of_words(tmp_path):
    song = read_song("o-cravo")
    conductor, track = mido.MidiFile(saved(song, tmp_path / "a.mid"), charset="utf-8").tracks
    assert (conductor.name, track.name) == (song.title, song.parts[0].name)
    meters = [(beat, m.numerator, m.denominator) for beat, m in timed(conductor) if m.type == "time_signature"]
    assert meters == [(0, 1, 4), (1, 3, 4)]
    assert [m.tempo for m in conductor if m.type == "set_tempo"] == [mido.bpm2tempo(song.score.tempo.tempo_at(0))]
    assert [m.text for m in track if m.type == "lyrics"][:3] == ["O ", "cra-", "vo "]


def test_midi_has_the_key_and_marks_the_verses(tmp_path):
    song = read_song("hino-da-manha")
    conductor = mido.MidiFile(saved(song, tmp_path / "a.mid")).tracks[0]
    assert [m.bytes()[3] for m in conductor if m.type == "key_signature"] == [song.bars[0].key % 256]
    assert [m.text for m in conductor if m.type == "marker"][:2] == ["1", "2"]


def test_no_part_is_on_the_drums_channel_or_shares_anothers(tmp_path):
    parts = tuple(ScorePart(str(number), (ScoreNote(0, 1, 60),), "keyboard") for number in range(20))
    tracks = mido.MidiFile(saved(perform(Score("", parts)), tmp_path / "a.mid")).tracks[1:]
    homes = {(track[1].port, track[2].channel) for track in tracks}
    assert len(homes) == 20 and 9 not in {channel for _, channel in homes}


def test_the_controllers_give_the_expression_again():
    wanted = Expression(-7.5, 0.5, 0.25, -0.5, 6, 0.3, 0.5, 1.1, -9, 1.5, 0.5)
    controllers = Controllers()
    for _, kind, data in controller_messages(((1.0, wanted),), PLAIN_EXPRESSION):
        controllers.take(kind, data)
    assert vars(controllers.expression) == pytest.approx(vars(wanted), abs=0.01)


def test_a_pitch_between_keys_is_a_bend(tmp_path):
    part = ScorePart("Voz", (ScoreNote(0, 1, 60.25), ScoreNote(1, 2, 62)))
    track = mido.MidiFile(saved(perform(Score("", (part,))), tmp_path / "a.mid")).tracks[1]
    assert [(beat, m.pitch) for beat, m in timed(track) if m.type == "pitchwheel"] == [(0, 1024), (1, 0)]


def test_the_command_arranges_first(tmp_path):
    options = ("--transpose", "2", "--tempo", "50", "--voice", "tenor", "--bars", "1-2", "--room", "hall")
    done = run("export", "o-cravo", *options, "-o", tmp_path / "a.MXL", check=True)
    back, song = read_song(tmp_path / "a.MXL"), read_song("o-cravo")
    first, was = back.parts[0].notes[0], song.parts[0].notes[1]
    assert (first.text, first.start, first.pitch) == ("cra", 0, was.pitch + 2) and not done.stdout + done.stderr
    assert first.duration == pytest.approx(2 * was.duration)
    assert (back.parts[0].voice, back.room, len(back.bars)) == ("tenor", "hall", 2)


def test_the_song_that_was_read_is_never_written_over(tmp_path):
    path = Path(shutil.copy(bundled_songs()["hino-da-manha"], tmp_path))
    before = path.read_bytes()
    assert "this command reads it" in run("export", path, "-o", path).stderr
    with pytest.raises(OutputError, match="it is kept"):
        read_song(path).save(path)
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


def test_another_suffix_is_refused_with_the_choices(tmp_path):
    with pytest.raises(OutputError, match=r"\.mid, \.midi, \.musicxml, \.xml, \.mxl"):
        read_song("o-cravo").save(tmp_path / "a.pdf")
    assert not any(tmp_path.iterdir())
