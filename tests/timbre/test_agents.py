import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly

import patricia
from patricia.timbre.agents import Environment, KernelSpecialist, MeanSpecialist, Space
from patricia.timbre.batches import learn_folder
from patricia.timbre.features import Descriptors, hear
from patricia.timbre.model import DEFAULT_MODEL, load_model, save_model
from patricia.timbre.notes import note_in, read_note
from scripts.learn_timbres import PROGRAMS
from scripts.soundfonts import DRUMS, FONTS, RATE, notes_of


@pytest.fixture(scope="module")
def model(orchestra):
    return learn_folder(orchestra / "learn", lambda share: None, pytest.fail)


def labels(environment, notes):
    return [environment.classify(str(number), hear(note)).label for number, note in enumerate(notes)]


def drums(*keys):
    return [note_in(sound, RATE) for sound in notes_of(FONTS["timgm"], DRUMS, [(key, 100, 1) for key in keys])]


def test_the_published_worked_example():
    def heard(values):
        return Descriptors(np.zeros((1, 0)), np.array([values]))

    agent = MeanSpecialist(heard([3.63, 1.23, 1.12, 0.43, 0.30, 0.13, 0.00, 0.07, 0.20, 0.42, 0.61, 0.04, 0.00]))
    note = heard([0.80, 0.87, 0.12, 0.34, 0.41, 0.25, 0.17, 0.04, 0.14, 0.07, -0.11, -0.31, -0.03])
    assert agent.distance(note) == pytest.approx(6.22)
    assert agent.score(note) == pytest.approx(1 - 6.22 / 3.63**2)
    assert agent.score(note) < agent.threshold == 0.6


def test_close_relatives_are_told_apart_and_better_than_by_the_published_method(orchestra, model):
    paths = sorted(orchestra.glob("name/*/*"))
    notes, truth = [read_note(path) for path in paths], np.array([path.parent.name for path in paths])
    ours, published = (np.mean(labels(Environment(model, method), notes) == truth) for method in ("kernel", "ulises"))
    assert ours >= 0.9 > published > 0.1


@pytest.mark.parametrize(
    ("change", "rate", "name"),
    [
        (lambda sound: sound / abs(sound).max() / 30, RATE, "quiet.wav"),
        (lambda sound: resample_poly(sound, 160, 441), 16_000, "slow.flac"),
        (lambda sound: resample_poly(sound, 320, 147), 96_000, "fast.wav"),
        (lambda sound: np.column_stack([sound, -sound]), RATE, "stereo.wav"),
        (lambda sound: np.pad(sound, (7 * RATE, 0)) + 0.1, RATE, "late.wav"),
        (lambda sound: sound, RATE, "lossy.mp3"),
    ],
)
def test_how_a_note_was_saved_changes_nothing(orchestra, model, tmp_path, change, rate, name):
    paths, saved = sorted(orchestra.glob("name/*/2[01].wav")), []
    for path in paths:
        soundfile.write(tmp_path / name, change(soundfile.read(path)[0]), rate)
        saved.append(read_note(tmp_path / name))
    assert labels(Environment(model), saved) == labels(Environment(model), map(read_note, paths))


def test_a_stranger_visits_each_agent_once_the_likeliest_first(model):
    trace, strangers = [], drums(36, 42, 49)
    assert labels(Environment(model, trace=trace.append), strangers) == ["unknown"] * 3
    visited = [line.split(":")[0] for line in trace if "assigned 0," in line]
    space, first = Space(list(model.values())), hear(strangers[0])
    assert visited == sorted(model, key=lambda name: KernelSpecialist(space, model[name]).distance(first))


def test_a_rate_that_lacks_the_treble_is_warned_of(tmp_path):
    soundfile.write(tmp_path / "phone.wav", np.sin(np.arange(8000) / 3), 8000)
    read_note(tmp_path / "phone.wav", warn=(said := []).append)
    assert len(said) == 1 and "phone.wav: at 8000 Hz" in said[0]


def test_like_strangers_gather_under_one_new_agent(model):
    assert labels(Environment(model, discover=True), drums(49, 36, 49, 36)) == ["new-1", "new-2", "new-1", "new-2"]


@pytest.mark.parametrize("names", [["oboe"], ["oboe", "cello"]])
def test_one_note_is_enough_for_an_agent(orchestra, names):
    notes = [read_note(orchestra / "learn" / name / "00.wav") for name in names]
    assert labels(Environment(dict(zip(names, map(hear, notes), strict=True))), notes + drums(42)) == [
        *names,
        "unknown",
    ]


def test_the_default_model_names_a_soundfont_that_it_did_not_learn_from():
    environment, right = Environment(load_model(DEFAULT_MODEL)), []
    for label, (programs, keys) in PROGRAMS.items():
        notes = [(keys[share * len(keys) // 6], 100, 1.5) for share in range(1, 6)]
        sounds = notes_of(FONTS["timgm"], programs[0], notes)
        right += [found == label for found in labels(environment, [note_in(sound, RATE) for sound in sounds])]
    assert np.mean(right) >= 0.7


@pytest.mark.parametrize(
    "changes",
    [
        {"labels": np.array([{"a pickled": "object"}])},
        {"labels": np.array(["same"] * 10)},
        {"labels": np.array([f"a\t{number}" for number in range(10)])},
        {"counts": np.full(10, 20.0)},
        {"features": np.zeros((200, 3))},
        {"mfccs": np.full((200, 13), np.inf)},
    ],
)
def test_a_damaged_model_is_refused(model, tmp_path, changes):
    save_model(model, path := tmp_path / "bad.npz")
    np.savez(path, **{**np.load(path), **changes})
    with pytest.raises(patricia.PatriciaError, match=r"bad\.npz: the timbre model is damaged"):
        load_model(path)


@pytest.mark.parametrize(("voice", "transpose"), [("soprano", 0), ("contralto", -5), ("baixo", -17), ("br3", -12)])
def test_a_voice_is_likest_to_itself(tmp_path, voice, transpose):
    song = patricia.load("terezinha")
    patricia.render(song, voice=voice, transpose=transpose, tempo=150).save(tmp_path / "singer.ogg")
    names, scores = zip(*patricia.voices_like(tmp_path / "singer.ogg"), strict=True)
    assert names[0] == voice and len(names) == 9 and list(scores) == sorted(scores, reverse=True)
