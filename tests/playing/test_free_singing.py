"""`patricia live --free` on a virtual clock."""

import patricia
from tests import listening as hear
from tests.making import run
from tests.pianist import spelling, vowel
from tests.studio import key
from tests.virtual_studio import perform


def test_a_take_has_the_words_that_were_spelled_on_a_held_key(tmp_path):
    messages = *spelling(0, "m-i"), *key(0.1, 1.2, 60), *spelling(0.5, "s-a"), *vowel(0.9, "u")
    left = perform(["--free", "--record", tmp_path / "take.mid"], *messages).left
    assert not hear.has_s(left[: hear.RATE // 2]) and hear.has_s(left[hear.RATE // 2 : hear.RATE])
    notes = patricia.load(tmp_path / "take.mid").parts[0].notes
    assert [(note.pitch, note.phonemes) for note in notes] == [(60, ("m", "i")), (60, ("s", "a")), (60, ("u",))]


def test_words_are_refused_where_they_could_never_be_sung():
    done = run("live", "--free", "--song", "o-cravo")
    assert done.returncode == 1 and "--song is for words, and --free has none" in done.stderr
