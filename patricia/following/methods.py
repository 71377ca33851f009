"""The followers, by name."""

from patricia.errors import InputError, did_you_mean, either, excerpt
from patricia.following.beam import BeamFollower
from patricia.following.dannenberg import DannenbergFollower
from patricia.following.habits import entry_weights
from patricia.following.melody import Follower, Melody
from patricia.score.song import Song
from patricia.translation import tr

METHODS = ("beam", "dannenberg")


def follower_of(method: str, song: Song, melody: Melody, line_starts: tuple[int, ...]) -> Follower:
    if method == "dannenberg":
        return DannenbergFollower(melody)
    if method == "beam":
        return BeamFollower(melody, entry_weights(song, melody, line_starts))
    raise InputError(
        tr(
            "There is no method {method}.{hint} Use {choices}.",
            method=excerpt(method),
            hint=did_you_mean(method, METHODS),
            choices=either(METHODS),
        )
    )
