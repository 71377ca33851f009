"""Whatever a parser is given, it returns something sound or raises one line that says what is wrong."""

import copy
import math
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patricia
from patricia.live.repertoire import programs_in
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.read import parse_lyric
from patricia.rehearsal.excerpt import only_bars
from patricia.score.casting.choices import choices_among
from patricia.score.casting.sections import SECTIONS
from patricia.score.formats.typed_notes import typed_score
from patricia.score.perform import perform
from patricia.server.options import ServerOptions
from patricia.singing.touch import touch_of
from patricia.timbre.model import load_model
from patricia.tracking.options import parse_controller, parse_scale
from patricia.tracking.theremin import load_calibration
from patricia.voice.catalogue import load_voice
from patricia.voice.gestures import Gestures, load_gestures
from patricia.voice.inventory import load_inventory
from tests.bad_input.damage import ODD, assert_sound, mistyped, outcome, shares_a_folder
from tests.scores import CLOSE, OPEN, direction, ending, score

FROZEN = Path(__file__).parents[1] / "promises" / "format-1"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def mistype_file(data, source, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(data.draw(mistyped(source.read_text("utf-8"))), "utf-8")
    return target


@shares_a_folder
@pytest.mark.parametrize("folder", ["format-1", "choir-1"])
@given(st.data())
def test_yaml_songs(tmp_path, folder, data):
    path = mistype_file(data, FROZEN.with_name(folder) / "song.yaml", tmp_path / "song.yaml")
    assert_sound(outcome(lambda: patricia.load(path), "song.yaml"))


@shares_a_folder
@given(st.sampled_from(["spelled.txt", "phonetic.txt"]), st.data())
def test_lyric_files(tmp_path, name, data):
    path = mistype_file(data, FROZEN / name, tmp_path / name)
    assert_sound(outcome(lambda: patricia.load(FROZEN / "song.yaml", lyrics=path), name))


@given(mistyped("G4:.75 lá:1/3 | r:2 C4+Eb4:1,5"))
def test_typed_notes(text):
    assert_sound(outcome(lambda: perform(typed_score(text, 100)), "the notes, line"))


_SETUP = "<attributes><key><fifths>1</fifths></key><transpose><chromatic>-2</chromatic></transpose></attributes>"
_METRONOME = "<metronome><beat-unit>half</beat-unit><per-minute>40</per-minute></metronome>"
_MARKS = direction(_METRONOME) + direction("<dynamics><p/></dynamics>", '<sound tempo="90" dynamics="70"/>')
_SOPRANO = (
    f"{_SETUP} {_MARKS} {OPEN} gA4 C5~=Gló-,San- C5 D5^:2=-ria,-to & E4+G4:4 | {ending(1, 'start')} r F#4:3=a‿o {CLOSE}"
    f" | {ending(2, 'start')} G4:4=fim {direction('<words>D.C.</words>')}"
)
_SCORE = ElementTree.fromstring(score({"Soprano": _SOPRANO, "Piano": "C3:4 | D3:4 | E3:4"}))


@shares_a_folder
@given(st.data())
def test_musicxml(tmp_path, data):
    root = copy.deepcopy(_SCORE)
    for _ in range(data.draw(st.integers(1, 3))):
        parent, element = data.draw(st.sampled_from([(above, each) for above in root.iter() for each in above]))
        change = data.draw(st.sampled_from(["remove", "repeat", "text", *element.attrib]))
        if change == "remove":
            parent.remove(element)
        elif change == "repeat":
            parent.append(copy.deepcopy(element))
        elif change == "text":
            element.text = data.draw(st.sampled_from(ODD))
        else:
            element.set(change, data.draw(st.sampled_from(ODD)))
    ElementTree.ElementTree(root).write(tmp_path / "score.xml")
    assert_sound(outcome(lambda: patricia.load(tmp_path / "score.xml"), r"score\.xml|, bar "))


@shares_a_folder
@given(st.sampled_from(["settings.yaml", "dictionary.txt", "theremin.yaml"]), st.data())
def test_settings(user_folder, name, data):
    path = mistype_file(data, FROZEN / "home" / name, user_folder / name)
    if found := outcome(lambda: (parse_lyric("sede").syllables, load_calibration()), name):
        syllables, calibration = found
        assert syllables and math.isfinite(calibration.distance(400))
    path.unlink()


@shares_a_folder
@given(st.sampled_from(["frozen", "frozen-alto"]), st.data())
def test_voice_descriptions(user_folder, name, data):
    shutil.copytree(FROZEN / "home", user_folder, dirs_exist_ok=True)
    mistype_file(data, FROZEN / "home" / "voices" / name / "voice.yaml", user_folder / "voices" / name / "voice.yaml")
    if voice := outcome(lambda: load_voice(name), name.removesuffix("-alto")):
        assert 0.7 <= voice.settings.tract <= 1.5 and voice.settings.range[0] < voice.settings.range[1]


@shares_a_folder
@given(st.data())
def test_a_voices_spectrum_and_style(user_folder, data):
    place = Path("voices", "frozen-bright", "voice.yaml")
    mistype_file(data, FROZEN.with_name("choir-1") / "home" / place, user_folder / place)
    if voice := outcome(lambda: load_voice("frozen-bright"), "frozen-bright"):
        assert len(spectrum := voice.settings.spectrum) == 12 and max(map(abs, spectrum)) <= 24


@shares_a_folder
@given(mistyped("# Missa\nentrada.txt\no-cravo\n"))
def test_set_lists(tmp_path, text):
    (tmp_path / "entrada.txt").write_text("lá")
    (tmp_path / "setlist.txt").write_text(text, "utf-8")
    programs = outcome(lambda: programs_in(tmp_path), "setlist.txt") or {}
    assert all(path.is_file() for path in programs.values())


@shares_a_folder
@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("timbre.npz", load_model),
        ("home/voices/frozen/inventory.npz", load_inventory),
        ("../gestures-1/gestures.npz", load_gestures.__wrapped__),
    ],
)
@given(st.data())
def test_array_files(tmp_path, name, load, data):
    arrays = dict(np.load(FROZEN / name))
    changes = [np.ravel, np.transpose, np.zeros_like, np.atleast_3d, lambda a: a.ravel()[1:], lambda a: a.ravel()[:0]]
    changes += [lambda a: a.ravel()[0], lambda a: a.astype(object), lambda a: np.full(a.shape, np.nan)]
    key = data.draw(st.sampled_from(sorted(arrays)))
    np.savez(tmp_path / "a.npz", **{**arrays, key: data.draw(st.sampled_from(changes))(arrays[key])})
    whole = (tmp_path / "a.npz").read_bytes()
    at = data.draw(st.integers(0, len(whole)))
    (tmp_path / "a.npz").write_bytes(
        data.draw(st.sampled_from([whole, whole[:at], whole[:at] + b"?" + whole[at + 1 :]]))
    )
    loaded = outcome(lambda: load(tmp_path / "a.npz"), "a.npz")
    assert loaded is None or isinstance(loaded, type(load(FROZEN / name)))
    if isinstance(loaded, Gestures):
        assert all(len(reel) and np.isfinite(reel).all() for reel in (loaded.drift, loaded.vibrato))


@pytest.mark.parametrize(
    ("sample", "parse", "is_sound"),
    [
        ("rio, ti=plain", parse_accent, lambda accent: accent.ti in ("plain", "palatal")),
        ("C Eb F#", parse_scale, lambda scale: abs(scale.nearest(60.2) - 60) <= 6),
        ("lá menor", parse_scale, lambda scale: abs(scale.nearest(60.2) - 60) <= 6),
        ("cc 64", parse_controller, lambda controller: controller.name in range(120)),
        ("localhost:57110", lambda text: ServerOptions(text).address, lambda address: 0 < address[1] < 65536),
        ("2-3", lambda text: only_bars(patricia.load(FROZEN / "song.yaml"), text), lambda song: song.bars),
        ("F#3", lambda text: touch_of(split=text), lambda touch: touch.split in range(128)),
        ("60", lambda text: touch_of(split=text), lambda touch: touch.split in range(128)),
        (
            "Melo, 2=tenor",
            lambda text: choices_among(patricia.load(FROZEN / "song.yaml").score.parts, text),
            lambda choices: choices.keys() <= {0, 1} and set(choices.values()) <= {None, *SECTIONS},
        ),
    ],
)
@given(st.data())
def test_options(sample, parse, is_sound, data):
    text = data.draw(mistyped(sample))
    result = outcome(lambda: parse(text))
    assert result is None or is_sound(result)
