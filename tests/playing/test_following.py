"""Following a keyboard on a virtual clock, judged by what comes out."""

import numpy as np
import pytest

from tests import listening as hear
from tests.studio import key
from tests.virtual_studio import perform


def keys_at(*timed):
    return [message for at, pitch in timed for message in key(at, 0.25, pitch)]


def test_the_words_keep_their_place_through_slips(duet):
    wrong, extra = (1.2, 75), (3.3, 82)
    keys = keys_at((0, 72), (0.6, 74), wrong, (2.4, 79), (3.0, 81), extra, (3.6, 79), (4.2, 76))
    played = perform(["--song", duet, "--follow"], *keys)
    assert hear.key_heard(played.left, 1.28, 1.47) == pytest.approx(75, abs=0.2)
    assert hear.level(hear.band(played.left, 0, 170), 0, 4) < -60, "no one accompanies"
    assert played.sung == ["lá", "lé", "li", "lu", "lá", "lá", "lé", "li"]


def test_the_choir_keeps_with_the_soloist_and_waits(duet):
    keys = keys_at(*zip([0, 0.7, 1.4, 2.1, 2.8], [72, 74, 76, 77, 79], strict=True))
    played = perform([duet], *keys, then=3.5, command="follow")
    sound = played.left
    bass = hear.band(sound, 0, 170)
    assert round(np.median(hear.keys_heard(bass, 0.2, 0.4))) == 48
    assert [round(np.median(hear.keys_heard(bass, at + 0.15, at + 0.4))) for at in (1.4, 2.1, 2.8)] == [45, 46, 48]
    high = hear.band(sound, 6000, 10_000)
    assert hear.level(high, 2.73, 2.77) > hear.level(high, 2.5, 2.6) + 15, "the s comes before the beat"
    assert hear.hiss(sound, 2.81, 2.85) < -20, "the vowel is on it"
    assert hear.level(sound, 6, 6.5) < -90
    assert "bar 2, note 5 of 8" in played.said[-1]
    assert 80 <= int(played.said[-1].split(" a minute")[0].split()[-1]) <= 92
