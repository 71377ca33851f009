import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patricia import PatriciaError
from patricia.lyrics.read import parse_lyric
from patricia.score.formats.table import ReadOptions
from patricia.score.reading import read_song
from tests.making import control, note_messages, write_midi


def timing(part):
    return [(round(note.start, 3), round(note.duration, 3), note.pitch) for note in part.notes]


def tempo(tick, bpm):
    return tick, mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(bpm))


@pytest.mark.parametrize("kind", [0, 1])
def test_tempo_changes_apply_even_within_a_note(tmp_path, kind):
    notes, tempos = note_messages([(0, 0.5, 60), (0.5, 1, 62)]), [tempo(0, 60), tempo(960, 240)]
    path = write_midi(tmp_path / "a.mid", *([notes + tempos] if kind == 0 else [notes, tempos]), kind=kind)
    assert timing(read_song(path).parts[0]) == [(0, 1, 60), (1, 1.25, 62)]


def test_repeated_notes_that_overlap_by_a_tick_both_last(tmp_path):
    path = write_midi(tmp_path / "a.mid", note_messages([(0, 0.501, 60), (0.5, 0.5, 60)]))
    assert timing(read_song(path).parts[0]) == [(0, 0.501, 60), (0.5, 0.5, 60)]


def test_the_pedal_holds_a_note_until_the_next(tmp_path):
    events = [control(0, 64, 127), *note_messages([(0, 0.1, 60), (1, 0.1, 62)]), control(3, 64, 0)]
    assert timing(read_song(write_midi(tmp_path / "a.mid", events)).parts[0]) == [(0, 1, 60), (1, 2, 62)]


def test_controllers_on_a_track_of_their_own_reach_the_notes_of_their_channel(tmp_path):
    notes, others = note_messages([(0, 0.1, 60)]), note_messages([(0, 0.1, 48)], channel=1)
    path = write_midi(tmp_path / "a.mid", notes, others, [control(0, 64, 127), control(1, 10, 0), control(2, 64, 0)])
    held, other = read_song(path).parts
    assert (timing(held), timing(other)) == ([(0, 2, 60)], [(0, 0.1, 48)])
    assert [(beat, change.pan) for beat, change in held.in_beats.expression] == [
        (2, -1)
    ] and not other.in_beats.expression


@pytest.mark.parametrize(("frames", "seconds"), [(25, 2.4), (29, 2.002), (30, 2)])
def test_ticks_may_count_frames_of_film(tmp_path, frames, seconds):
    path = write_midi(tmp_path / "a.mid", [tempo(0, 33), *note_messages([(0, 2.5, 60)])])
    data = path.read_bytes()
    path.write_bytes(data[:12] + bytes([256 - frames, 40]) + data[14:])
    assert timing(read_song(path).parts[0]) == [(0, seconds, 60)]


def test_a_note_that_never_ends_is_reported(tmp_path):
    events = [(0, mido.Message("note_on", note=60)), (960, mido.MetaMessage("marker", text="end"))]
    song = read_song(write_midi(tmp_path / "a.mid", events), ReadOptions(parse_lyric("l-a")))
    assert timing(song.parts[0]) == [(0, 1, 60)]
    assert "no note-off" in song.warnings[0]


def test_drums_are_not_sung(tmp_path):
    with pytest.raises(PatriciaError, match="no notes but drums"):
        read_song(write_midi(tmp_path / "a.mid", note_messages([(0, 1, 36)], channel=9)))


def test_a_file_cut_off_anywhere_is_refused(tmp_path):
    path = write_midi(tmp_path / "a.mid", [tempo(0, 90)], note_messages([(0, 1, 60), (1, 1, 62)]))
    whole = path.read_bytes()
    for size in range(len(whole)):
        path.write_bytes(whole[:size])
        with pytest.raises(PatriciaError, match=r"a\.mid: .*(cut off|empty|not a MIDI file)"):
            read_song(path)


@given(changes=st.lists(st.tuples(st.integers(0, 200), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_damaged_file_gives_notes_or_a_message(tmp_path_factory, changes):
    meter = (0, mido.MetaMessage("time_signature", numerator=3))
    events = [tempo(0, 90), meter, control(0, 7, 90), *note_messages([(0, 1, 60), (1, 1, 62)])]
    path = write_midi(tmp_path_factory.getbasetemp() / "damaged.mid", events)
    data = bytearray(path.read_bytes())
    for place, value in changes:
        data[place % len(data)] = value
    path.write_bytes(data)
    try:
        song = read_song(path)
    except PatriciaError as error:
        assert "damaged.mid" in str(error)
    else:
        assert all(note.duration > 0 and 0 <= note.pitch < 128 for part in song.parts for note in part.notes)
