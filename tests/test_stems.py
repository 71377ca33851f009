"""A song's parts, rendered apart by the real scsynth."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import soundfile

import patricia
from patricia.io.audio import USUAL_FORMAT
from patricia.io.raw_audio import RawAudio
from patricia.rendering import performance_of
from patricia.stems import Stems, write_stems
from tests import listening as hear
from tests.making import control, note_messages, run, write_midi

pytestmark = pytest.mark.filterwarnings("ignore:.*no lyrics")

CEILING = 10 ** (-1 / 20) + 1e-6
TRIO = """
tempo: 120
parts:
- {name: Alta, notes: "C5 D5 E5:2 | G5:4", lyrics: sol de ma nhã, voice: soprano}
- {name: Baixa, notes: "r:4 | C3:2", lyrics: a, voice: baixo}
- {name: Piano, notes: "r:2 C4+E4", voice: keyboard}
"""


@pytest.fixture
def trio(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("trio.yaml").write_text(TRIO, "utf-8")
    return "trio.yaml"


def files_in(folder):
    return {path.name: soundfile.read(path, always_2d=True)[0] for path in sorted(Path(folder).glob("*.wav"))}


def assert_stems_add_up_to_the_song(song, **options):
    whole, mix = patricia.render(song, **options), patricia.render(song, stems=True, **options)
    assert {stem.samples.shape for stem in mix.stems.values()} == {whole.samples.shape}
    total = sum(stem.samples for stem in mix.stems.values())
    assert abs(total - mix.samples).max() < 1e-6
    assert abs(total - whole.samples).max() < 2e-4 < 0.05 < abs(total).max()
    assert not whole.stems


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"room": "church", "singers": 3},
        {"as_played": True, "tempo": 150},
        {"bars": 2, "mono": True, "rate": 44_100, "room": "studio"},
    ],
    ids=str,
)
def test_the_stems_add_up_to_the_song(trio, options):
    assert_stems_add_up_to_the_song(trio, **options)


def test_they_do_so_where_controllers_pan_a_part_and_turn_up_the_room(tmp_path):
    early = [control(0, 10, 0), *note_messages([(0, 2, 72)]), control(0.7, 91, 100)]
    late = [(tick, message.copy(channel=1)) for tick, message in (control(0, 91, 90), *note_messages([(1.5, 1, 48)]))]
    assert_stems_add_up_to_the_song(write_midi(tmp_path / "a.mid", early, late))


def test_each_file_has_its_own_part_in_step_with_the_song(trio):
    done = run("render", trio, "--stems", "out", "-o", "out/mix.wav")
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
    files = files_in("out")
    mix = files.pop("mix.wav")
    assert list(files) == ["1-alta.wav", "2-baixa.wav", "3-piano.wav"]
    assert abs(sum(files.values()) - mix).max() < 1e-6
    high, low, piano = (samples.mean(axis=1) for samples in files.values())
    assert hear.key_heard(high, 2.3, 2.8) == pytest.approx(79, abs=0.2)
    assert hear.key_heard(low, 2.3, 2.8) == pytest.approx(48, abs=0.2)
    assert hear.vowel_onset(low, 2) == pytest.approx(2, abs=0.03)
    assert np.flatnonzero(piano)[0] / hear.RATE == pytest.approx(1, abs=0.002)


def test_a_loud_song_is_turned_down_as_one(tmp_path):
    chords = [note_messages([(0, 1, 48 + 3 * i, 127)], channel=i) for i in range(8)]
    song = write_midi(tmp_path / "loud.mid", *chords)
    assert abs(patricia.render(song, stems=True).samples).max() == pytest.approx(CEILING, abs=1e-4)
    assert_stems_add_up_to_the_song(song)


def test_a_stem_that_peaks_above_the_mix_does_not_clip(tmp_path):
    parts = {name: RawAudio(tmp_path / name) for name in "ab"}
    parts["a"].write([np.full((9, 2), 2, "f4")])
    parts["b"].write([np.full((9, 2), -1.5, "f4")])
    a, b = (next(blocks) for _, blocks in Stems(parts).each())
    assert (a.max(), b.max()) == pytest.approx((CEILING, -0.75 * CEILING), abs=1e-4)


def test_odd_names_give_distinct_files_and_no_stale_stem_is_left(trio):
    names = ["../../Voz: 1?", "VOZ 1", "Сопрано", "CON", "x" * 300, *"abcde"]
    Path("odd.yaml").write_text("parts:\n" + "".join(f"- {{name: '{name}', notes: C4}}\n" for name in names), "utf-8")
    assert run("render", "odd.yaml", "--stems", "out").returncode == 0
    assert list(files_in("out"))[:5] == [
        "01-voz-1.wav",
        "02-voz-1.wav",
        "03-parte.wav",
        "04-con.wav",
        f"05-{'x' * 40}.wav",
    ]
    assert run("render", trio, "--stems", "out", "--no-instruments").returncode == 0
    assert list(files_in("out")) == ["1-alta.wav", "2-baixa.wav"]


def test_silence_replaces_no_stem(trio):
    write_midi("mute.mid", [control(0, 7, 0), *note_messages([(0.5, 1, 60)])])
    assert run("render", trio, "--stems", "out").returncode == 0
    done = run("render", "mute.mid", "--stems", "out")
    assert done.returncode == 1 and "silent from start to end" in done.stderr and len(files_in("out")) == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "-o OUT for one file, or --stems DIR"),
        ("--stems trio.yaml", "trio.yaml: cannot make this folder"),
        ("--stems out -o mix.txt", "mix.txt: not an audio file's name"),
        ("--stems out -o absent/mix.wav", "the folder absent does not exist"),
        ("--stems out -o out/1-ALTA.wav", "a stem has this name"),
        ("--stems out --bars 7", "--bars '7' is not a range of this song's bars, which are 1-2."),
        ("--stems out --rate 44.1k", "Use 44100 or 48000."),
    ],
)
def test_bad_input_gets_a_message_and_nothing_is_written(trio, arguments, message):
    done = run("render", trio, *arguments.split())
    assert done.returncode and message in done.stderr and "Traceback" not in done.stderr
    assert not Path("out").exists()


def test_python_refuses_a_folder_for_stems(trio):
    with pytest.raises(patricia.InputError, match="True or False"):
        patricia.render(trio, stems="out")


def test_memory_does_not_grow_with_the_song(tmp_path):
    def peak_for(seconds):
        parts = [note_messages([(0, 1, key), (seconds, 1, key)], channel) for channel, key in enumerate((72, 48))]
        performance = performance_of(patricia.load(write_midi(tmp_path / "a.mid", *parts)))
        tracemalloc.start()
        try:
            write_stems(performance, tmp_path / "out", tmp_path / "mix.wav", USUAL_FORMAT, lambda share: None)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    short = peak_for(5)
    assert peak_for(120) < short + 2_000_000  # one stem of it is 46 MB
