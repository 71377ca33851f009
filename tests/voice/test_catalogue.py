from itertools import combinations

import pytest

import patricia
from patricia.voice.catalogue import channel_voices
from tests import listening as hear
from tests.making import run

SECTIONS = ("soprano", "contralto", "tenor", "baixo")


def write_voice(user_folder, name, text):
    (user_folder / "voices" / name).mkdir(parents=True)
    (user_folder / "voices" / name / "voice.yaml").write_text(text)


def colour(voice):
    return hear.spectrum(hear.mono(patricia.sing("ê", "A2:4", voice=voice)), 0.3, 1.8)


def test_the_sections_differ_in_colour_on_one_note():
    colours = {voice: colour(voice) for voice in SECTIONS}
    assert min(hear.unlikeness(colours[one], colours[other]) for one, other in combinations(SECTIONS, 2)) > 2


def test_a_unison_of_two_sections_drifts_apart():
    one, other = (hear.keys_heard(hear.mono(patricia.sing("a", "A3:8", voice=v)), 1, 3.8) for v in SECTIONS[1:3])
    assert 100 * (one - other).std() > 10


def test_the_first_five_channels_have_the_built_in_voices():
    names = [voice.settings.name for voice in channel_voices(None)]
    assert names[:6] == ["patricia", "contralto", "tenor", "baixo", "soprano", "patricia"]


def test_a_users_voice_is_a_short_file_and_may_hide_a_bundled_one(user_folder):
    bundled = colour("tenor")
    write_voice(user_folder, "tenor", "like: tenor\nbrightness: -10\n")
    change = colour("tenor") - bundled
    assert change[-1] - change[0] == pytest.approx(-11, abs=2)


def test_the_list_shows_each_voice_and_names_a_broken_one(user_folder):
    write_voice(user_folder, "ring", "like: ring\n")
    write_voice(user_folder, "absent", "mbrola: xx9\n")
    done = run("voices")
    rows = {line.split()[0]: line.split()[1:] for line in done.stdout.splitlines()}
    assert rows["baixo"][:7] == ["E2-D4", "yes", "CC", "BY-SA", "4.0", "A", "bass"]
    assert rows["absent"][1] == "no"
    assert "voice.yaml, line 1: There is no voice 'ring'" in done.stderr
    assert (
        "apt install mbrola mbrola-xx9"
        in run("render", "o-cravo", "--voice", "absent", "-o", user_folder / "a.wav").stderr
    )


@pytest.mark.parametrize(
    ("line", "fix"),
    [("spectrum: [1, 2]", "12 numbers"), ("spectrum: 3", "list"), ("style: loud", "solo, choir or plain")],
)
def test_a_wrong_spectrum_or_style_is_refused_with_its_line(tmp_path, line, fix):
    (tmp_path / "voice.yaml").write_text(f"like: tenor\n{line}\n")
    with pytest.raises(patricia.InputError, match=f"voice.yaml.*2.*{fix}"):
        patricia.sing("a", "C4", voice=str(tmp_path))
