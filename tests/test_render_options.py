"""A passage, mono and another sample rate, rendered by the real scsynth."""

import numpy as np
import pytest
import soundfile

import patricia
from tests import listening as hear
from tests.making import control, note_messages, run, write_midi

pytestmark = pytest.mark.filterwarnings("ignore:.*no lyrics")

DUET = """
tempo: 120
parts:
- {name: Alta, notes: "C5:3 r | r E5:2 r | r G5:2 r | r:4 | C5", lyrics: a a a a, voice: soprano}
- {name: Baixa, notes: "C3:3", lyrics: a, voice: baixo}
"""


@pytest.fixture
def song(tmp_path):
    (tmp_path / "duet.yaml").write_text(DUET, "utf-8")
    return tmp_path / "duet.yaml"


@pytest.mark.parametrize("options", [{}, {"tempo": 50}, {"as_played": True}], ids=str)
def test_a_passage_is_the_song_from_its_bar_line_even_where_the_other_singer_rests(song, options):
    whole, passage = (hear.mono(patricia.render(song, bars=bars, **options)) for bars in (None, "2-4"))
    bar = 2 * 100 / options.get("tempo", 100)
    assert len(passage) / hear.RATE == pytest.approx(3 * bar, abs=0.01)
    assert hear.vowel_onset(passage, bar / 4) == pytest.approx(bar / 4, abs=0.04)
    same = hear.piece(whole, 1.25 * bar, 3 * bar), hear.piece(passage, 0.25 * bar, 2 * bar)
    assert np.corrcoef(*same)[0, 1] > 0.99


@pytest.mark.parametrize(("bars", "first", "last"), [(0, 0, 0), ("0-1", 0, 1), ("2-3", 2, 3), ("12-1", 12, 14)])
def test_bars_go_by_their_printed_numbers_through_a_pickup_and_a_repeat(bars, first, last):
    hymn = patricia.load("hino-da-manha")
    start, end = hymn.bars[first].start, hymn.bars[last].end
    soprano = patricia.render(hymn, bars=bars, stems=True).stems["1-soprano"]
    assert end - start <= soprano.duration < end - start + 0.6
    notes = [note for note in hymn.parts[0].notes if start - 1e-6 <= note.start < end - 1e-6 and note.duration > 0.4]
    heard = [hear.key_heard(hear.mono(soprano), note.start - start + 0.18, note.start - start + 0.3) for note in notes]
    assert notes and heard == pytest.approx([note.pitch for note in notes], abs=0.5)


def test_bars_are_refused_as_rehearse_refuses_them(song, tmp_path):
    said = {run(name, song, "--bars", "4-9", "-o", tmp_path / "a.wav").stderr for name in ("render", "rehearse")}
    assert said == {"patricia: --bars '4-9' is not a range of this song's bars, which are 1-5.\n"}
    with pytest.raises(patricia.InputError, match="--bars '4' has only rests"):
        patricia.render(song, bars=4)


@pytest.mark.parametrize("room", ["none", "hall"])
def test_the_other_rate_keeps_pitch_timing_level_and_length(song, room):
    usual, other = patricia.render(song, room=room), patricia.render(song, room=room, rate=44_100)
    samples = hear.mono(other)
    assert other.sample_rate == 44_100 and other.duration == pytest.approx(usual.duration, abs=0.005)
    assert hear.key_heard(samples, 4.7, 5.3, 44_100) == pytest.approx(79, abs=0.15)
    assert hear.vowel_onset(samples, 8, 44_100) == pytest.approx(hear.vowel_onset(hear.mono(usual), 8), abs=0.005)
    assert hear.level(samples, 0, 8, 44_100) == pytest.approx(hear.level(hear.mono(usual), 0, 8), abs=0.5)


@pytest.mark.parametrize("rate", [0, 22_050, 96_000, 44.1, "fast", None])
def test_any_other_rate_is_refused(song, rate):
    with pytest.raises(patricia.InputError, match="Use 44100 or 48000"):
        patricia.render(song, rate=rate)


def test_mono_keeps_the_level_of_the_middle_and_loses_no_side(tmp_path):
    def rendered(pan, **options):
        song = write_midi(tmp_path / "a.mid", [control(0, 10, pan), *note_messages([(0, 1, 60)])])
        return patricia.render(song, **options).samples

    middle = hear.level(rendered(64)[:, 0], 0.2, 0.8)
    left, centre, right = (hear.level(rendered(pan, mono=True), 0.2, 0.8) - middle for pan in (0, 64, 127))
    assert (left, centre, right) == pytest.approx((-3, 0, -3), abs=0.2)


def test_loud_mono_does_not_clip(tmp_path):
    song = write_midi(tmp_path / "a.mid", *(note_messages([(0, 1, 48 + 3 * i, 127)], channel=i) for i in range(8)))
    assert run("render", song, "--mono", "-o", tmp_path / "a.wav").returncode == 0
    assert abs(soundfile.read(tmp_path / "a.wav")[0]).max() == pytest.approx(10 ** (-1 / 20), abs=1e-4)


@pytest.mark.parametrize("suffix", [".wav", ".flac", ".ogg", ".mp3"])
@pytest.mark.parametrize(("mono", "rate"), [(True, 48_000), (True, 44_100), (False, 44_100)])
def test_every_format_has_the_same_samples_from_the_first(song, tmp_path, suffix, mono, rate):
    audio, path = patricia.render(song, mono=mono, rate=rate), tmp_path / f"command{suffix}"
    assert run("render", song, "--rate", rate, *["--mono"] * mono, "-o", path).returncode == 0
    for each in (path, audio.save(path.with_stem("saved"))):
        samples, found_rate = soundfile.read(each, always_2d=True)
        assert (found_rate, samples.shape) == (rate, (len(audio.samples), 1 if mono else 2))
        errors = [np.std(np.roll(samples, lag, axis=0) - audio.samples) for lag in (-1, 0, 1)]
        assert np.argmin(errors) == 1 and errors[1] < 0.1 * np.std(samples)
