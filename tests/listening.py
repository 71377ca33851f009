"""Measuring audio from outside, with none of the product's own code."""

from contextlib import suppress
from itertools import groupby

import numpy as np
from scipy import signal

RATE = 48_000


def mono(audio):
    return audio.samples.mean(axis=1)


def piece(samples, start, end, rate=RATE):
    return samples[round(start * rate) : round(end * rate)].astype(float)


def level(samples, start, end, rate=RATE):
    return 10 * np.log10(np.mean(piece(samples, start, end, rate) ** 2) + 1e-14)


def levels(samples, start, end, window, rate=RATE):
    return np.array([level(samples, t, t + window, rate) for t in np.arange(start, end - window, window / 2)])


def band(samples, low, high, rate=RATE):
    kind, edges = ("bandpass", [low, high]) if low else ("lowpass", high)
    return signal.sosfiltfilt(signal.butter(4, edges, kind, fs=rate, output="sos"), samples)


def keys_heard(samples, start, end, rate=RATE, window=0.04):
    """The pitch of each window as a fractional key, from the first strong peak of its autocorrelation.

    It raises ValueError if a window has no pitch.
    """
    size, keys = int(window * rate), []
    sound = piece(samples, start, end, rate)
    taper = np.hanning(size)
    for at in range(0, len(sound) - size + 1, size // 4):
        frame = sound[at : at + size] * taper
        # Each lag is weighed by the energy that it compares, so that a change of level favours none.
        energy = abs(signal.correlate(frame * sound[at : at + size], taper))
        compared = np.sqrt(energy[size - 1 :] * energy[size - 1 :: -1])
        likeness = (signal.correlate(frame, frame)[size - 1 :] / (compared + 1e-20))[: size // 2]
        peaks = signal.find_peaks(likeness, height=1e-9)[0]
        lag = peaks[likeness[peaks] > 0.93 * likeness[peaks].max()][0]
        before, here, after = likeness[lag - 1 : lag + 2]
        lag += (before - after) / (2 * (before - 2 * here + after))
        keys.append(69 + 12 * np.log2(rate / lag / 440))
    return np.array(keys)


def key_heard(samples, start, end, rate=RATE):
    return keys_heard(samples, start, end, rate).mean()


def last_key(samples, rate=RATE):
    end = len(samples) / rate
    return round(np.median(keys_heard(samples, end - 0.25, end, rate)))


def steady_key(samples, rate=RATE):
    """The key that both halves of a short sound are on. None if they differ, or either has no pitch."""
    half = len(samples) / rate / 2
    with suppress(ValueError):
        if min(level(samples, at, at + half, rate) for at in (0, half)) > -65:
            first, second = (round(np.median(keys_heard(samples, at, at + half, rate))) for at in (0, half))
            return first if first == second else None


def is_silent(samples, rate=RATE):
    return level(samples, 0, len(samples) / rate, rate) < -90


def from_its_start(samples, threshold=1e-3):
    """Without the silence before it."""
    return samples[np.argmax(abs(samples.reshape(len(samples), -1)).max(axis=1) > threshold) :]


def fundamental(samples, key, start, end, rate=RATE):
    """The level within half a semitone of a key."""
    hertz = 440 * 2 ** ((key - 69) / 12)
    return level(band(samples, hertz * 0.97, hertz * 1.03, rate), start, end, rate)


def has_fifth(samples, rate=RATE):
    """Whether C4 and G4 both sound."""
    end = len(samples) / rate
    return min(level(band(samples, hertz - 12, hertz + 12, rate), 0, end, rate) for hertz in (262, 392)) > -45


def melody(samples, rate=RATE):
    """Each change of key, by pitch alone: a live server's frames may fall behind the clock that a tune runs on."""
    step, heard = 0.04, []
    voice = band(samples, 0, 2500, rate)  # the hiss of an s can pass for a steady pitch, near 5 kHz
    for at in np.arange(0, len(samples) / rate - step, step):
        with suppress(ValueError):  # a drop-out has no pitch
            heard += [round(key_heard(samples, at, at + step + 0.001, rate))] * int(
                level(voice, at, at + step, rate) > -45
            )
    held = [(key, steps) for key, run in groupby(heard) if (steps := len(list(run))) > 2]
    is_scoop = len(held) > 1 and held[0][0] == held[1][0] - 1 and held[0][1] < 5  # a singer starts from below
    return [key for key, _ in groupby(key for key, _ in held[is_scoop:])]


def vowel_onset(samples, near, rate=RATE):
    """When the band under 1 kHz comes within 12 dB of its strongest."""
    start = max(0, near - 0.2)
    loudness = levels(band(samples, 0, 1000, rate), start, near + 0.3, 0.005, rate)
    return start + np.argmax(loudness > loudness.max() - 12) * 0.0025


def vowel_in_a_line(samples, near, rate=RATE):
    """When the band under 1 kHz rises out of the last voiceless consonant before that time's vowel."""
    start = max(0, near - 0.15)
    loudness = levels(
        band(piece(samples, start, near + 0.3, rate), 100, 1000, rate), 0, near + 0.2 - start, 0.008, rate
    )
    closed = np.argmin(loudness)
    return start + 0.004 * (closed + np.argmax(loudness[closed:] > np.median(loudness[-20:]) - 9) + 0.5)


def vowel_starts(samples, rate=RATE):
    """When each vowel comes within 6 dB of its full level under 1 kHz, where the notes are apart."""
    loudness = levels(band(samples, 0, 1000, rate), 0, len(samples) / rate, 0.02, rate)
    is_loud = loudness > loudness.max() - 10
    rises = [i for i in np.flatnonzero(is_loud) if not is_loud[max(0, i - 5) : i].any()]
    envelope, starts = band(abs(signal.hilbert(band(samples, 0, 1000, rate))), 0, 70, rate), []
    for near in np.array([i for i in rises if i < len(loudness) - 10]) / 100:
        around = piece(envelope, start := max(0, near - 0.04), near + 0.08, rate)
        starts.append(start + np.argmax(around > around.max() / 2) / rate)
    return np.array(starts)


def hiss(samples, start, end, rate=RATE):
    """How far the band of an s stands over the band of a vowel, in dB."""
    sound = piece(samples, start, end, rate)
    length = len(sound) / rate
    return level(band(sound, 4000, 10_000, rate), 0, length, rate) - level(band(sound, 0, 1500, rate), 0, length, rate)


def has_s(samples, rate=RATE):
    """Whether, for some 20 ms, a hiss is loud enough to hear and louder than any vowel."""
    end = len(samples) / rate
    high, low = (levels(band(samples, *edges, rate), 0, end, 0.02, rate) for edges in ((4000, 10_000), (0, 1500)))
    return bool(((high > low) & (high > -60)).any())


def frontness(samples, rate=RATE):
    """How far the last vowel's upper formants stand over those of a u, in dB."""
    end = len(samples) / rate
    upper, lower = (level(band(samples, *edges, rate), end - 0.25, end, rate) for edges in ((2000, 3500), (600, 1200)))
    return upper - lower


def is_fronter_than(u):
    """A test for a vowel as far forward as an i."""
    return lambda samples: frontness(samples) > frontness(u) + 10


def clicks(samples, rate=RATE):
    """The times of spikes over 13.5 kHz, where a voice has next to nothing and a step has plenty.

    The output's filter has turned both down by 56 dB there, so they are turned up again.
    """
    steep = signal.ellip(8, 0.5, 70, [13_500, 17_000], "bandpass", fs=rate, output="sos")
    high = 630 * abs(signal.sosfiltfilt(steep, samples.astype(float)))
    size = rate // 100
    peaks = high[: len(high) // size * size].reshape(-1, size).max(axis=1)
    return [
        i / 100 for i in range(3, len(peaks) - 3) if peaks[i] > max(2e-4, 4 * peaks[[i - 3, i - 2, i + 2, i + 3]].max())
    ]


def spectrum(samples, start, end, rate=RATE):
    """Decibels in each half octave from 250 Hz to 5.6 kHz, around their mean: the colour of a vowel."""
    hertz, power = signal.welch(piece(samples, start, end, rate), rate, nperseg=2048)
    edges = 250 * 2 ** (np.arange(10) / 2)
    bands = 10 * np.log10([power[(hertz >= low) & (hertz < low * 2**0.5)].sum() + 1e-20 for low in edges[:-1]])
    return bands - bands.mean()


def unlikeness(one, other):
    return np.sqrt(np.mean((one - other) ** 2))
