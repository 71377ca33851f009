import json

import pytest
import soundfile

import patricia
from tests import listening as hear
from tests.making import note_messages, run, write_midi

KEYS = [72, 74, 76, 78, 79, 81, 79, 76]


@pytest.fixture
def played(tmp_path):
    notes = [(1 + 0.7 * i, 0.3, key) for i, key in enumerate(KEYS)]
    return write_midi(tmp_path / "played.mid", note_messages([*notes, (4.15, 0.1, 80)]))


def test_decisions_as_json_and_in_python(duet, played):
    decisions = json.loads(run("follow", duet, "--performance", played, "--json").stdout)
    assert [each["index"] for each in decisions] == [0, 1, 2, 3, 4, None, 5, 6, 7]
    assert decisions[3] == {"time": pytest.approx(3.1, abs=0.002), "pitch": 78, "index": 3}
    by_dannenberg = patricia.follow(duet, played, method="dannenberg").decisions
    assert [each.index for each in by_dannenberg][:4] == [0, 1, 2, None]


def test_the_other_part_can_be_the_soloist(duet, tmp_path):
    bass = write_midi(tmp_path / "bass.mid", note_messages([(0, 0.4, 48), (0.5, 0.4, 43), (1.5, 0.4, 46)]))
    assert [each.index for each in patricia.follow(duet, bass, part="baixo").decisions] == [0, 1, 3]


def test_the_accompanied_audio(duet, played, tmp_path):
    assert run("follow", duet, "--performance", played, "-o", tmp_path / "out.wav").returncode == 0
    sound = soundfile.read(tmp_path / "out.wav")[0].mean(axis=1)
    assert hear.level(sound, 0, 0.95) < -90
    assert hear.key_heard(hear.band(sound, 715, 765), 3.25, 3.38) == pytest.approx(78, abs=0.3)
    bass = hear.band(sound, 0, 170)
    assert [round(hear.key_heard(bass, 1.15 + 0.7 * i, 1.4 + 0.7 * i)) for i in (4, 5, 6, 7)] == [48, 50, 47, 48]
    high = hear.band(sound, 6000, 10_000)
    assert hear.level(high, 5.13, 5.16) > hear.level(high, 4.9, 5) + 15, "the s comes before the beat"
    assert patricia.follow(duet, played).render().duration == pytest.approx(len(sound) / hear.RATE)


def test_an_empty_performance_and_another_piece_are_lost(duet, tmp_path):
    empty = write_midi(tmp_path / "empty.mid", [])
    result = run("follow", duet, "--performance", empty, "--json")
    assert (json.loads(result.stdout), "lost" in result.stderr) == ([], True)
    other = write_midi(tmp_path / "other.mid", note_messages([(i / 3, 0.2, 40 + i * 7 % 23) for i in range(40)]))
    assert "lost" in patricia.follow(duet, other).warnings[-1]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [(["--json"], "--performance"), (["--method", "danenberg"], "'dannenberg'?"), (["--part", "alto"], "Baixo")],
)
def test_mistakes_get_one_line(duet, arguments, advice):
    result = run("follow", duet, *arguments)
    assert (result.returncode, result.stderr.count("\n"), advice in result.stderr) == (1, 1, True)
