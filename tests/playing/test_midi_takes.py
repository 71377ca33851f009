"""A MIDI take sings back as it was played: its render is compared with the sound of the performance."""

import json

import mido
import numpy as np
import pytest
from scipy.signal import stft

import patricia
from tests import listening as hear
from tests.making import run
from tests.studio import key, knob
from tests.virtual_studio import perform

WORDS = "eu gosto[g-o-s2 t-u] da sede[s-ee d-i] mais _ forte"
LINE = [message for i in range(10) for message in key(0.3 + 0.4 * i, 0.3, 50 + 2 * (i % 5))]
LEGATO = [message for i in range(10) for message in key(0.3 + 0.4 * i, 0.46, 60 + 2 * (i % 5))]


def bend(at, amount, channel):
    return at, [0xE0 + channel, 0, 64 + amount]


MPE = [
    message
    for i in range(8)
    for message in (bend(0.29 + 0.4 * i, i % 3, 1 + i % 4), *key(0.3 + 0.4 * i, 0.35, 60 + i, channel=1 + i % 4))
]
PLAYING = {
    "a voice, an accent and a room": (["--voice", "baixo", "--accent", "rio", "--room", "church"], LINE),
    "a language": (["--language", "it"], LINE),
    "legato, transposed, with short consonants": (["--transpose", "3", "--consonants", "40"], LEGATO),
    "MPE": (["--mpe"], MPE),
    "MPE chords that bend apart": (
        ["--mpe"],
        [*key(0.3, 1.5, 60, channel=1), *key(0.8, 1, 64, channel=2), bend(1.2, 3, 2), knob(1.4, 74, 127, channel=1)],
    ),
    "two channels": ([], [*LINE[:4], *key(1.1, 0.6, 62, channel=1), *key(1.11, 0.6, 55), *key(2, 0.3, 64, channel=1)]),
    "channel 10": (["--channels", ",".join(["tenor"] * 10)], [*key(0.3, 0.3, 55, 100, 9), *key(0.8, 0.3, 57, 90, 9)]),
    "a split and the pedal": (["--split", "C3"], [knob(0.1, 64, 127), *key(0.2, 0.2, 40), *LINE[:6], knob(2, 64, 0)]),
    "a rolled chord, and a return to a held key": (
        [],
        [*key(0.3, 0.6, 60), *key(0.36, 0.54, 64), *key(0.42, 0.48, 67), *key(1.4, 1.2, 60), *key(1.8, 0.3, 62)],
    ),
    "controllers": ([], [knob(0.1, 11, 80), knob(0.2, 91, 90), *LINE[:8], knob(0.8, 68, 127), knob(1.25, 10, 20)]),
    "free singing": (["--free"], [knob(0.1, 18, 45), knob(0.15, 18, 0), *key(0.3, 1.5, 57), knob(1, 16, 0)]),
}


def decibels_apart(one, other):
    """The mean difference between two spectrograms, wherever either has sound."""
    frames = min(len(one), len(other))
    spectra = [abs(stft(each[:frames].T, nperseg=2048)[2][:, :400]) for each in (one, other)]
    floor = spectra[0].max() / 100
    first, second = (20 * np.log10(np.maximum(each, floor)) for each in spectra)
    return abs(first - second)[np.maximum(*spectra) > floor].mean()


@pytest.fixture
def take(tmp_path):
    return tmp_path / "take.mid"


@pytest.fixture
def play(tmp_path, take):
    def record(options, messages):
        (tmp_path / "words.txt").write_text(WORDS, "utf-8")
        words = [] if "--free" in options else ["--lyrics", tmp_path / "words.txt"]
        return perform([*words, *options, "--record", take], *messages, then=0.8)

    return record


def words_of(part):
    return " ".join("-".join(note.phonemes) or "_" for note in part.notes)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("what", PLAYING)
def test_it_sounds_as_it_did(play, take, what):
    options, messages = PLAYING[what]
    live = play(["--style", "plain", *options], messages)
    assert decibels_apart(live.sound, patricia.render(take, as_played=True).samples) < 1.6


def test_the_comparison_tells_another_voice(play, take):
    live = play(["--style", "plain", "--voice", "baixo"], LINE)
    assert decibels_apart(live.sound, patricia.render(take, as_played=True, voice="tenor").samples) > 3


def test_it_shows_the_voice_and_the_sounds_that_were_sung(play, take):
    play(["--voice", "baixo", "--accent", "rio", "--singers", "2"], LINE)
    (part,) = patricia.load(take).parts
    assert (part.voice, part.singers) == ("baixo", 2)
    assert words_of(part) == "e-w g-o-s2 t-u d-a s-ee d-i m-a-y-x _ f-oo-rr t-x-i"
    assert [note.start for note in part.notes] == pytest.approx([0.3 + 0.4 * i for i in range(10)], abs=0.002)


def test_mpe_is_one_line_with_a_syllable_on_each_note(play, take):
    play(["--mpe"], MPE)
    (part,) = json.loads(run("show", take, "--json").stdout)["parts"]
    assert [note["pitch"] for note in part["notes"]] == list(range(60, 68))
    assert [note["text"] for note in part["notes"]] == ["eu", "gos", "to", "da", "se", "de", "mais", ""]


def test_the_accompaniment_is_in_it_for_patricia_and_for_other_programs(duet, take):
    keys = [message for i, pitch in enumerate([72, 74, 76, 77, 79]) for message in key(0.3 + 0.6 * i, 0.4, pitch)]
    live = perform([duet, "--record", take], *keys, then=1, command="follow")
    solo, bass = patricia.load(take).parts
    assert (bass.name, bass.voice) == ("Baixo", "baixo")
    assert [(note.pitch, note.text) for note in bass.notes[:5]] == [(pitch, "sá") for pitch in (48, 43, 45, 46, 48)]
    again = hear.mono(patricia.render(take, as_played=True))
    for note, due in zip(bass.notes[2:5], solo.notes[2:], strict=True):
        assert note.start == pytest.approx(due.start, abs=0.06)
        low = [hear.band(sound, 0, 170) for sound in (live.left, again)]
        heard = [np.median(hear.keys_heard(each, note.start + 0.1, note.start + 0.3)) for each in low]
        assert heard == pytest.approx([note.pitch] * 2, abs=0.3)
    tracks = {track.name: track for track in mido.MidiFile(take).tracks}
    assert [message.note for message in tracks["Baixo"] if message.type == "note_on"][:5] == [48, 43, 45, 46, 48]
    assert [each.index for each in patricia.follow(duet, take).decisions] == [0, 1, 2, 3, 4]


def test_options_still_overrule_it(play, take):
    play(["--voice", "baixo", "--room", "church"], LINE[:4])
    assert patricia.render(take, room="none").duration < patricia.render(take).duration - 3
    assert words_of(patricia.load(take, lyrics="sol, mar").parts[0]) == "s-oo-w m-a-r2"
    with pytest.warns(UserWarning, match="keeps the sounds that were sung"):
        patricia.load(take, accent="sul")


def test_saved_again_it_is_the_same_and_once_edited_the_edit_is_sung(play, take):
    play(["--voice", "baixo"], LINE)
    midi, before = mido.MidiFile(take), patricia.load(take)
    midi.save(take)
    assert patricia.load(take) == before
    for message in midi.tracks[0]:
        if message.type in ("note_on", "note_off"):
            message.note += 1
    midi.save(take)
    with pytest.warns(UserWarning, match="changed in another program"):
        edited = patricia.load(take)
    assert [note.pitch for note in edited.parts[0].notes] == [note.pitch + 1 for note in before.parts[0].notes]
