"""MP3 files decode to the samples that were given: none more at either end."""

import base64

import numpy as np
import pytest
import soundfile

import patricia
from patricia.io.audio import write_audio
from patricia.io.writing.files import TAKE_MARK
from tests.browsing import chromium

DECODE = """async ([text, rate]) => {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return [...(await new OfflineAudioContext(2, 1, rate).decodeAudioData(bytes.buffer)).getChannelData(0)];
}"""


def sweep(frames):
    """It rests for a while, where an encoder might save on bits."""
    wave = 0.4 * np.sin(0.02 * np.arange(frames) ** 1.2)
    wave[frames // 3 : frames // 2] = 0
    return np.column_stack([wave, -wave / 2]).astype(np.float32)


def error_of(heard, given):
    return np.std(heard - given) / np.std(given)


@pytest.mark.parametrize("frames", [1000, 1152 * 20, 50_001])
@pytest.mark.parametrize("rate", [8000, 22_050, 24_000, 44_100, 48_000])
def test_it_starts_and_ends_with_its_samples(tmp_path, rate, frames):
    given = sweep(frames)
    write_audio(tmp_path / "out.mp3", np.array_split(given, 7), rate, TAKE_MARK)
    with soundfile.SoundFile(tmp_path / "out.mp3") as file:
        assert (file.samplerate, file.frames, file.comment) == (rate, frames, TAKE_MARK)
        assert error_of(file.read(), given) < 0.08


@pytest.mark.parametrize("rate", [24_000, 48_000])
def test_a_browser_starts_on_the_first_sample(tmp_path, rate):
    given = sweep(30_001)
    text = base64.b64encode(patricia.Audio(given, rate).save(tmp_path / "out.mp3").read_bytes()).decode()
    with chromium() as browser:
        heard = np.array(browser.new_page().evaluate(DECODE, [text, rate]))
    assert len(heard) == len(given) and error_of(heard, given[:, 0]) < 0.08


def test_a_sound_in_the_middle_gets_the_bits_of_both_sides(tmp_path):
    noise = np.random.default_rng(1).normal(0, 0.1, (48_000, 1)).astype(np.float32)
    given = np.fft.irfft(np.fft.rfft(noise, axis=0)[:10_000], 48_000, axis=0).repeat(2, axis=1)
    heard, _ = soundfile.read(patricia.Audio(given, 48_000).save(tmp_path / "out.mp3"))
    assert error_of(heard, given) < 0.01


def test_a_rate_that_mp3_lacks_is_refused(tmp_path):
    with pytest.raises(patricia.OutputError, match="96000 Hz"):
        patricia.Audio(sweep(1000), 96_000).save(tmp_path / "out.mp3")
    assert not list(tmp_path.iterdir())
