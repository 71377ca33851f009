"""Following through real JACK MIDI and scsynth. tests/playing has its timing."""

from functools import partial

import patricia
from tests import listening as hear
from tests.studio import key


def has_bass(pitch, sound):
    return hear.steady_key(hear.band(sound, 0, 170)) == pitch


def test_the_choir_comes_in_with_the_soloist_and_waits(studio, start_live, duet):
    live = start_live(duet, command="follow")
    studio.await_sound(partial(has_bass, 43), "bass's second note, which it holds", after=key(0, 0.25, 72))
    studio.await_silence(seconds=1)
    studio.await_sound(partial(has_bass, 45), "bass's third note", after=key(0, 0.25, 74))
    studio.await_silence(seconds=1)
    assert live.sung(2) == ["lá", "lé"] and "bar 1, note 2 of 8" in live.key_lines()[-1]


def test_a_singer_follows_until_it_is_stopped(studio, duet):
    with patricia.Singer() as singer:
        studio.plug_in()
        singer.follow(duet)
        studio.await_sound(partial(has_bass, 43), "bass", after=lambda: singer.note_on(72))
        studio.await_silence(after=singer.stop, within=0.8, seconds=0.4)
