"""Joining the performer of a soloist's keys to the ensemble that follows them, live or from a recording."""

from patricia.following.ensemble import Ensemble
from patricia.singing.cursor import Cursor
from patricia.singing.performer import Performer


def start_following(ensemble: Ensemble, performer: Performer, now: float, breath: float = 0.0) -> None:
    """Have the ensemble choose each key's syllable, from the performer's place in the lyric.

    At the top of the song, an introduction starts after `breath` seconds.
    """
    cursor = performer.cursor
    if cursor.lyric is not ensemble.lyric:
        performer.cursor = Cursor(ensemble.lyric, cursor.index % len(ensemble.lyric.syllables), cursor.repeats)
    performer.guide = ensemble.hear
    ensemble.expect(now, performer.cursor.index, breath)
