import shutil

import numpy as np
import pytest
import soundfile

import patricia
from patricia.voice.building.prompts import prompts
from patricia.voice.catalogue import settings_of
from tests import listening as hear
from tests.making import run
from tests.recording import record, take_of


def test_the_prompts_come_with_sung_guides_and_are_short(tmp_path):
    assert run("voices", "prompts", "--pitch", "C3", "-o", tmp_path).returncode == 0
    guides = sorted((tmp_path / "guides").iterdir())
    assert [guide.stem for guide in guides] == [prompt.name for prompt in prompts()]
    assert "01\tpa pé pê pi pó pô pu" in (tmp_path / "prompts.txt").read_text()
    assert hear.key_heard(soundfile.read(guides[0])[0][:, 0], 0.55, 0.75) == pytest.approx(48, abs=0.1)
    assert sum(soundfile.info(guide).duration for guide in guides) < 5 * 60


def test_a_part_finished_set_sings_like_its_singer_and_bad_takes_are_named(tmp_path, user_folder):
    takes, dice = record(tmp_path / "takes", {1, 2, 3, 4, 5, 6, 9, 17, 25, 31}), np.random.default_rng(2)
    numbered = {prompt.number: take_of(prompt, dice) for prompt in prompts()[6:14]}
    soundfile.write(takes / "07.wav", np.clip(20 * numbered[7], -1, 1), 22_050)
    soundfile.write(takes / "10.wav", numbered[10] + dice.normal(0, numbered[10].std() / 6, len(numbered[10])), 22_050)
    soundfile.write(takes / "26.wav", numbered[13], 22_050)
    soundfile.write(takes / "27.wav", np.zeros(30_000), 22_050)
    (takes / "28.wav").write_text("not audio")
    done = run("voices", "build", takes, "--name", "meu")
    assert done.returncode == 0
    said = {line.split(": ")[1].split("/")[-1]: line for line in done.stderr.splitlines() if line.startswith("warning")}
    expected = {"takes": "takes 08, 11", "07.wav": "clipped", "10.wav": "noisy", "26.wav": "not the right phrase"}
    expected |= {"27.wav": "silent", "28.wav": "not audio"}
    assert said.keys() == expected.keys()
    assert all(words in said[name] for name, words in expected.items())
    assert "12 takes cover" in done.stdout

    # The same phrases at the same pitch and pace, since both move the bands' levels.
    phrases = [prompts()[i] for i in (0, 4, 16)]

    def colours(voice):
        words = (" ".join("-".join(s.phonemes) for s in phrase.syllables) for phrase in phrases)
        return np.array([hear.spectrum(hear.mono(patricia.sing(w, "A2 " * 7, voice=voice)), 0, 5) for w in words])

    source = np.array(
        [hear.spectrum(take_of(phrase, dice, (110, 110), (400, 400)), 0, 9, 22_050) for phrase in phrases]
    )
    built = colours("meu")
    assert hear.unlikeness(built, source) < 0.7 * hear.unlikeness(built, colours("patricia"))
    unrecorded = hear.mono(patricia.sing("Chá nhô ru", "r A2 A2 A2", voice="meu", tempo=60))
    assert [hear.key_heard(unrecorded, t + 0.2, t + 0.7) for t in (1, 2, 3)] == pytest.approx([45] * 3, abs=0.1)

    before = (user_folder / "voices" / "meu" / "inventory.npz").read_bytes()
    shutil.rmtree(takes)
    takes.mkdir()
    failed = run("voices", "build", takes, "--name", "meu", "--replace")
    assert (failed.returncode, "no takes" in failed.stderr) == (1, True)
    assert (user_folder / "voices" / "meu" / "inventory.npz").read_bytes() == before


@pytest.mark.parametrize("name", ["../up", "Patricia", "Keyboard", ""])
def test_a_name_must_be_safe_and_new(tmp_path, name):
    assert "cannot name a new voice" in run("voices", "build", tmp_path, "--name", name).stderr


def test_built_onto_a_voice_that_is_like_another_it_sings_the_recordings(tmp_path, user_folder):
    (home := user_folder / "voices" / "Rui").mkdir(parents=True)
    (home / "voice.yaml").write_text("like: tenor  # mine\n")
    build = ["voices", "build", record(tmp_path / "takes", {1}), "--name", "rui"]
    assert "There is a voice 'Rui' already" in run(*build).stderr and len(list(home.iterdir())) == 1
    assert "kept as voice-old.yaml" in run(*build, "--replace", check=True).stderr
    assert settings_of("rui").inventory == home / "inventory.npz"
    assert (home / "voice-old.yaml").read_text() == "like: tenor  # mine\n"

    with (home / "voice.yaml").open("a") as file:
        file.write("tract: 1.1\n")
    run(*build, "--replace", check=True)
    assert settings_of("rui").tract == 1.1
