import pytest
import soundfile

import patricia
from patricia.rehearsal.collection import SongFingerprint
from patricia.rehearsal.page import practice
from patricia.rehearsal.writing import write_rehearsal
from tests import listening as hear
from tests.making import run
from tests.scores import score

TITLE = "<img src=x onerror=alert(1)> & {{sections}}"
PARTS = {
    "Soprano": "A4:2=Lu- A4=-a r | B4:2=su- B4=-bi- r | C5:2=-u C5=já r | A4:3=A- A4=-zul</script>",
    "../Baixo </script>": "D3:2 D3 r | D3:2 D3 r | E3:2 E3 r | D3:3 D3",
    "Piano": "F#5:4 | r:4 | r:4 | r:4",
}
RATE = 24_000
HERTZ = {"soprano": 440, "baixo": 146.8, "piano": 740}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = tmp_path_factory.mktemp("score") / "hino.musicxml"
    path.write_text(score(PARTS, TITLE))
    return path


@pytest.fixture(scope="module")
def folder(source):
    done = run("rehearse", source, "-o", source.parent / "out")
    assert done.stdout.strip() == str(source.parent / "out" / "index.html")
    return source.parent / "out"


def heard(path, side=slice(None)):
    samples = soundfile.read(path)[0][:, side].mean(axis=1)
    return {
        name: hear.level(hear.band(samples, hertz * 0.97, hertz * 1.03, RATE), 0.7, 1.2, RATE)
        for name, hertz in HERTZ.items()
    }


def test_each_track_has_its_balance(folder):
    kinds = ("destaque", "sem", "sozinho")
    names = [f"{section}-{kind}.ogg" for section in ("1-soprano", "2-baixo-script") for kind in kinds]
    assert sorted(path.name for path in folder.glob("[!.]*")) == [*names, "coro.ogg", "index.html"]
    choir, loud, without, alone = (heard(folder / name) for name in ("coro.ogg", *names[:3]))
    lead = [levels["soprano"] - levels["baixo"] for levels in (choir, loud)]
    assert lead[1] - lead[0] == pytest.approx(12, abs=2.5)
    assert max(alone["baixo"], alone["piano"]) < alone["soprano"] - 30
    assert min(choir.values()) > -40 < without["piano"]
    assert heard(folder / names[4])["baixo"] < choir["baixo"] - 30
    left, right = heard(folder / "coro.ogg", slice(0, 1)), heard(folder / "coro.ogg", slice(1, 2))
    assert right["baixo"] - left["baixo"] > 6


def test_some_bars_slower_and_lower_with_a_count_in(source, tmp_path):
    options = [
        "--bars",
        "2-3",
        "--tempo",
        "50",
        "--transpose",
        "-2",
        "--count-in",
        "--format",
        "wav",
        "--no-instruments",
    ]
    assert run("rehearse", source, *options, "-o", tmp_path).returncode == 0
    left = soundfile.read(tmp_path / "1-soprano-sozinho.wav")[0][:, 0]
    assert [round(hear.key_heard(left, t, t + 0.4, RATE)) for t in (0.2, 5.9, 9.9)] == [69, 69, 70]
    ticks = [
        hear.level(left, t, t + 0.05, RATE) - hear.level(left, t + 0.4, t + 0.6, RATE) for t in (1.5, 2.5, 3.5, 4.5)
    ]
    assert min(ticks) > 40
    assert len(left) / RATE == pytest.approx(5.5 + 7, abs=0.4)


def test_bars_that_are_not_there_are_refused(source, tmp_path):
    done = run("rehearse", source, "--bars", "3-9", "-o", tmp_path / "out")
    assert "which are 1-4" in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.filterwarnings("ignore:.*cannot be sung")
def test_a_long_work_is_compressed_more_and_its_size_is_told(source, tmp_path, monkeypatch):
    song = patricia.load(source)
    assert (
        write_rehearsal(song, SongFingerprint.of(str(source)), tmp_path / "short", ".wav", False, lambda share: None)
        == []
    )
    monkeypatch.setattr(practice, "_AUDIO_BYTES", 1000)
    monkeypatch.setattr(practice, "MOST_BYTES", 1000)
    (warning,) = write_rehearsal(
        song, SongFingerprint.of(str(source)), tmp_path / "long", ".wav", False, lambda share: None
    )
    assert "may be too large to send" in warning and "--bars" in warning
    short, long = ((tmp_path / name / "index.html").stat().st_size for name in ("short", "long"))
    assert long < 0.85 * short
