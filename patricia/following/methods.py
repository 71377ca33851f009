"""The followers, by name."""

from patricia.errors import unknown_method
from patricia.following.beam import BeamFollower
from patricia.following.dannenberg import DannenbergFollower
from patricia.following.habits import entry_weights
from patricia.following.melody import Follower, Melody
from patricia.score.song import Song

METHODS = ("beam", "dannenberg")


def follower_of(method: str, song: Song, melody: Melody, line_starts: tuple[int, ...]) -> Follower:
    if method == "dannenberg":
        return DannenbergFollower(melody)
    if method == "beam":
        return BeamFollower(melody, entry_weights(song, melody, line_starts))
    raise unknown_method(method, METHODS)
