import numpy as np
import pytest

from patricia.score.readers.read import read_song, typed_song
from patricia.singing.cues import Cut, Onset, Release
from patricia.singing.sequencer import Clip, Sequencer


def beats_sung(actions, until):
    """Run a sequencer on a pretend clock. Returns each note's (beat, key), having checked that all end."""
    sequencer, sung, sounding = Sequencer(), [], set()
    for now in np.arange(0, until, 0.01).round(2).tolist():
        if now in actions:
            actions[now](sequencer, now + 0.2)
        for time, cue in sequencer.due(now, now + 0.15):
            if isinstance(cue, Onset):
                key = 69 + 12 * np.log2(cue.sound.sample_rate / cue.sound.period / 440)
                sung.append((round(time + cue.lead, 2), round(key)))
                sounding = sounding - {cue.takes_over} | {cue.note}
            elif isinstance(cue, Release | Cut):
                sounding.discard(cue.note)
    assert sounding == {cue.note for cue in sequencer.stop()}
    return sung


def play(notes, loop=False):
    return lambda sequencer, earliest: sequencer.play(earliest, Clip(typed_song(notes, 120), loop))


def test_a_loop_keeps_its_closing_rest():
    assert beats_sung({0: play("C4 D4 r", True)}, 3.2) == [(0.5, 60), (1, 62), (2, 60), (2.5, 62)]


@pytest.mark.parametrize(("asked", "starts"), [(0.6, 2.5), (1.9, 2.5), (2.1, 4.5), (4.05, 6.5), (4.4, 6.5)])
def test_a_new_piece_takes_over_at_the_next_bar_line_that_it_can_make(asked, starts):
    sung = beats_sung({0: play("C4:2 D4:2 E4:2 F4:2", True), asked: play("A4")}, 9)
    assert sung == [*[(0.5 + i, [60, 62, 64, 65][i % 4]) for i in range(int(starts))], (starts, 69)]


def test_of_two_pieces_asked_for_in_one_bar_the_later_is_sung():
    assert beats_sung({0: play("C4:4", True), 0.8: play("A4"), 0.9: play("B4")}, 5) == [(0.5, 60), (2.5, 71)]


@pytest.mark.parametrize("asked", [0.6, 2.1, 3.9, 4.05, 4.3])
def test_rearranging_keeps_a_loop_going(asked):
    sung = beats_sung({0: play("C4:4 E4:4", True), asked: Sequencer.rearrange}, 11)
    assert sung == [(0.5 + 2 * i, [60, 64][i % 2]) for i in range(6)]


def test_a_song_with_a_pickup_loops_in_whole_bars():
    song = read_song("o-cravo")
    assert Clip(song).length / (song.bars[1].end - song.bars[1].start) == pytest.approx(16)
