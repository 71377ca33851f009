"""An unsaved take, however it was damaged, is recovered or is kept with a notice."""

import json
import shutil
import tempfile
from pathlib import Path

import mido
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

import patricia
from patricia.live.takes import recovering
from patricia.rendering import cue_list_of
from tests.bad_input.damage import ODD, assert_sound, damaged, mistyped, outcome, shares_a_folder

FROZEN = Path(__file__).parents[1] / "promises" / "takes-1"
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")


@pytest.fixture
def recover(tmp_path, monkeypatch):
    def with_file(take, name, content):
        """Returns the recovered file, if there is one."""
        monkeypatch.chdir(home := Path(tempfile.mkdtemp(dir=tmp_path)))
        monkeypatch.setenv("PATRICIA_HOME", str(home))
        folder = shutil.copytree(FROZEN / take, home / "takes" / take)
        (folder / name).write_bytes(content)
        notices = []
        with recovering(notices.append):
            pass
        saved = [path for path in home.rglob("*") if path.is_file() and folder not in path.parents]
        is_empty = notices[-1].startswith("Nothing was heard")
        assert is_empty or notices[-1].startswith("Recovered" if saved else "A take could not be recovered")
        assert folder.exists() + bool(saved) + is_empty == 1
        return next(iter(saved), None)

    return with_file


_MESSAGES = (FROZEN / "unsaved-midi" / "messages.jsonl").read_bytes()


def notes_in(path, kind):
    return [message.note for message in mido.MidiFile(path) if message.type == kind]


@shares_a_folder
@given(st.integers(0, len(_MESSAGES)))
def test_a_midi_journal_cut_anywhere_keeps_each_whole_line_and_ends_its_notes(recover, length):
    saved = recover("unsaved-midi", "messages.jsonl", _MESSAGES[:length])
    struck = _MESSAGES[:length].rpartition(b"\n")[0].count(b"[144,")
    assert bool(saved) == bool(struck)
    assert not saved or notes_in(saved, "note_on") == notes_in(saved, "note_off") == [60, 64][:struck]


@settings(shares_a_folder, max_examples=100)
@given(damaged(_MESSAGES) | mistyped(_MESSAGES.decode()).map(lambda text: text.encode(errors="replace")))
def test_a_damaged_midi_journal(recover, content):
    if saved := recover("unsaved-midi", "messages.jsonl", content):
        assert set(notes_in(saved, "note_on")) <= set(notes_in(saved, "note_off"))


_VALUES = st.sampled_from(["{}", "[]", '"\\u0000"', '""', '"."', "3", "1e999", "null", "[" * 5000, "{", "a"])


@shares_a_folder
@given(_VALUES, st.sampled_from(["[{}, null]", "[3, {}]", "[3, [144, 60, {}]]"]))
def test_a_wrong_value_at_the_end_of_a_midi_journal(recover, value, entry):
    saved = recover("unsaved-midi", "messages.jsonl", _MESSAGES + entry.format(value).encode() + b"\n")
    assert saved is None or notes_in(saved, "note_on")[:2] == [60, 64]


@shares_a_folder
@given(_VALUES, st.integers(0, 2))
def test_a_damaged_note_of_the_target(recover, value, place):
    fields = [value, f'{{"format": {value}, "target": "take.mid"}}', f'{{"format": 1, "target": {value}}}']
    assert recover("unsaved-midi", "take.json", fields[place].encode()) is None


_COMMANDS = (FROZEN / "unsaved-audio" / "commands.osc").read_bytes()


@settings(shares_a_folder, max_examples=8)
@given(st.sampled_from(range(len(_COMMANDS) - 2000, len(_COMMANDS))), st.sampled_from([b"", bytes(4096)]))
def test_an_audio_journal_cut_anywhere_is_recovered(recover, length, padding):
    """After a power cut, a file may end in zeros."""
    saved = recover("unsaved-audio", "commands.osc", _COMMANDS[:length] + padding)
    has_a_note = length > _COMMANDS.index(b"/n_set")
    assert saved or not has_a_note
    assert not saved or (0 < soundfile.info(saved).duration < 3 and soundfile.read(saved)[0].any())


_TAKE = FROZEN.with_name("midi-take-2") / "take.mid"
_JSON_VALUES = st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from([*ODD, [], {}, {"bend": "a"}])


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(shares_a_folder, max_examples=150)
@given(st.data())
def test_a_midi_take_with_a_wrong_value_in_its_own_events(tmp_path, data):
    midi = mido.MidiFile(_TAKE)
    event = data.draw(st.sampled_from([each for each in midi.tracks[-1] if each.type == "sequencer_specific"]))
    opening, entry = bytes(event.data[:4]), json.loads(bytes(event.data[4:]))
    entry[data.draw(st.sampled_from(sorted(entry)))] = data.draw(_JSON_VALUES)
    event.data = tuple(opening + json.dumps(entry).encode())
    midi.save(tmp_path / "take.mid")
    song = outcome(lambda: patricia.load(tmp_path / "take.mid"), "take")
    assert_sound(song)
    if song:
        outcome(lambda: list(cue_list_of(song, as_played=True).cues))
