"""Ways to spoil good input, and what must hold of whatever comes of it."""

import re

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

import patricia
from patricia.lyrics.phonemes import PHONEMES

ODD = ["", "0", "-1", "1e999", "nan", "1,5", "1/0", "0.0000001", "9" * 30, "9" * 5000, "²", "٣", "a" * 300, "\0", "\n"]
ODD += ["\t", " ", ":", "-", "_", "~", "|", "#", "[", "]", "{a: b}", "[]", "&a [*a]", "!!set", "'", '"', "..", "/"]
ODD += ["愛", "ç", "İ", "\x1b[2J", '"\\0"', '"\\ud800"', "C4", "r", "4/4"]
# The folder is written anew for each example, so sharing it does no harm.
shares_a_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@st.composite
def mistyped(draw, text):
    pieces = re.findall(r"\w+|\W", text)
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(pieces)))
        pieces[at : at + draw(st.integers(0, 2))] = [draw(st.sampled_from(ODD) | st.text(max_size=3))]
    return "".join(pieces)


@st.composite
def damaged(draw, data):
    """Bytes that are cut off, or have a few others in place of some."""
    at = draw(st.sampled_from(range(len(data))))
    return data[:at] + draw(st.binary(max_size=4)) + data[at + draw(st.sampled_from([0, 1, 4, len(data)])) :]


def outcome(read, place=""):
    """The result, or None for a refusal that names the place."""
    try:
        return read()
    except patricia.PatriciaError as error:
        assert re.search(place, str(error)) and len(str(error)) < 1000 and str(error).endswith((".", "?"))
        return None


def assert_sound(song):
    for part in song.parts if song else ():
        assert [note.start for note in part.notes] == sorted(note.start for note in part.notes)
        for note in part.notes:
            assert note.start >= 0 and 0 < note.duration < 6 * 3600
            assert 0 <= note.pitch <= 127 and 0 < note.velocity <= 127 and set(note.phonemes) <= set(PHONEMES)
