"""Keys that are held back, on a pretend clock."""

from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.playback.lookahead import Lookahead
from patricia.singing.cues import Breath, Onset
from tests.pianist import Pianist, key, tune

_TURN_SECONDS = 0.004


def held_back(pianist, seconds):
    """Replace the pianist's cues with those that come out of a lookahead."""
    lookahead, waiting, now = Lookahead(seconds), pianist.cues[::-1], 0.0
    pianist.cues = []
    while (waiting or lookahead.is_waiting) and now < 60:
        while waiting and waiting[-1][0] <= now:
            lookahead.take(*waiting.pop())
        pianist.cues += lookahead.due(now, 0.2)
        now += _TURN_SECONDS
    return pianist


def test_consonants_are_as_long_as_the_delay_allows_and_a_breath_needs_more():
    def sung(seconds):
        return held_back(Pianist(tune([60, 62], start=1), lyric="s-a s-a"), seconds)

    short, usual, long = (sung(seconds).onsets()[1].lead for seconds in (0.08, 0.2, 1))
    assert short < 0.08 < usual <= long
    breaths = [sum(isinstance(cue, Breath) for _, cue in sung(seconds).cues) for seconds in (0.2, 0.3, 1)]
    assert breaths == [0, 0, 1]


def test_a_leap_is_joined_whichever_of_its_two_messages_comes_first():
    for length in (0.499, 0.501):
        first, second = held_back(Pianist(key(0, length, 55), key(0.5, 0.5, 72)), 0.2).onsets()
        assert (second.takes_over, second.from_key) == (first.note, 55)


_MESSAGE = st.one_of(
    st.tuples(st.sampled_from([0x90, 0x90, 0x91]), st.sampled_from([48, 60, 62, 64]), st.sampled_from([0, 90])),
    st.tuples(st.just(0xB0), st.sampled_from([64, 66, 68, 120, 123]), st.sampled_from([0, 127])),
)
_PLAYING = st.lists(st.tuples(st.sampled_from([0, 0.005, 0.06, 0.3]), _MESSAGE), min_size=6, max_size=30)


@settings(max_examples=150)
@given(_PLAYING, st.sampled_from([0.05, 0.2, 1.0]))
def test_whatever_is_played_every_note_is_sung_after_the_one_that_it_joins_and_ends(playing, seconds):
    pianist, now = Pianist(), 0.0
    for wait, message in playing:
        pianist.send(now := now + wait, message)
    for event in pianist.performer.lifting_hands():
        pianist.cues += [(now, cue) for cue in pianist.performer.play(now, event)]
    struck = {onset.note for onset in pianist.onsets()}
    held_back(pianist, seconds)
    started = set()
    for _, cue in pianist.cues:
        if isinstance(cue, Onset):
            assert cue.takes_over is None or cue.takes_over in started
            started.add(cue.note)
    assert started == struck
    assert pianist.notes_at(60) == []
