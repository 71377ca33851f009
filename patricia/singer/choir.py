"""All the parts of a song, as one stream of cues."""

import heapq
from collections.abc import Iterator, Sequence

from patricia.score.song import Part
from patricia.singer.as_played import as_played as played
from patricia.singer.cues import TimedCue
from patricia.singer.phrasing import first_consonant, phrase
from patricia.voice.base import Voice
from patricia.voice.catalogue import load_voice

LEAD_IN = 0.5
"""Seconds by which a song is delayed where its first consonant would start before second 0."""


class Choir:
    def __init__(self, parts: Sequence[Part], as_played: bool = False) -> None:
        voices: dict[str, Voice] = {name: load_voice(name) for name in {part.voice for part in parts}}
        self._singers = [(part, voices[part.voice]) for part in parts if part.notes]
        self._as_played = as_played

    @property
    def lead_in(self) -> float:
        early = not self._as_played and any(first_consonant(*singer) < 0 for singer in self._singers)
        return LEAD_IN if early else 0.0

    def cues(self, delay: float = 0.0) -> Iterator[TimedCue]:
        sing = played if self._as_played else phrase
        for time, cue in heapq.merge(*(sing(*singer) for singer in self._singers), key=lambda timed: timed[0]):
            yield time + delay, cue
