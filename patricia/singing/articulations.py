"""The syllables that have been prepared lately, so that a key need not wait for its own."""

from patricia.voice.base import Articulation, Diction, Voice

_MOST_KEPT = 32


class Articulations:
    """Prepares dictions in any voice, and keeps the latest."""

    def __init__(self) -> None:
        self._kept: dict[tuple[int, Diction], tuple[Voice, Articulation]] = {}

    def has(self, voice: Voice, diction: Diction) -> bool:
        return (id(voice), diction) in self._kept

    def of(self, voice: Voice, diction: Diction) -> Articulation:
        if not self.has(voice, diction):
            if len(self._kept) >= _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
            # Keeping the voice keeps its id from being used again.
            self._kept[id(voice), diction] = voice, voice.prepare(diction)
        return self._kept[id(voice), diction][1]
