"""Which parts of a file are sung, and in which voices."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.lyrics.lyric import Lyric
from patricia.score.casting.choices import Wanted, choices_among, with_only
from patricia.score.casting.naming import under_new_names, with_distinct_names, with_voices
from patricia.score.casting.sections import SECTIONS, is_backing, middle_key, named_section, says_nothing_to_a_singer
from patricia.score.model import KEYBOARD, PartKind, Score, ScorePart
from patricia.score.underlay.slots import share_together, slots_of

_SUNG_KEYS, _WIDEST_RANGE = range(36, 85), 24
_LEAP_SEMITONES, _MOST_LEAPS, _MOST_OVERLAPS = 7, 0.25, 0.1
_SINGLE_SHARE, _TOGETHER_SHARE, _DOUBLING_SHARE = 0.9, 0.6, 0.8
_PAD_SHARE = 0.5
_MOST_LINES = 32
_MELODY_KEY, _MELODY_SPREAD = 67, 15
_OVER_A_TENOR = 69


def cast(score: Score, wanted: Wanted, lyric: Lyric | None) -> Score:
    """Settle who sings each part: as `wanted` says, or else the file, or else as its names and notes suggest."""
    if score.is_cast:
        choices = choices_among(score.parts, wanted)
        return with_only(score, choices) if choices else score
    # The names come first, so that they are the same whichever parts are wanted.
    parts = with_distinct_names(score.parts)
    sung: dict[int, str | None] = dict.fromkeys(_SingerFinder(score.with_parts(parts)).singers(lyric))
    parts = with_voices(parts, sung)
    choices = choices_among(parts, wanted)
    if singing := {i: voice if voice in SECTIONS else None for i, voice in choices.items() if voice != KEYBOARD}:
        parts = with_voices(parts, singing)
    if choices:
        parts = list(with_only(score.with_parts(parts), choices).parts)
    doubts: list[Doubt] = []
    parts = [_in_its_octave(part, doubts) for part in parts]
    if not (sung or choices):
        doubts.append(
            doubt(
                "no-singer",
                "No part has words or a singer's name, so none is sung. Choose one or more with --part.",
                place=Place(),
            )
        )
    score = replace(score, doubts=tuple(under_new_names(score.doubts, parts)))
    return replace(score.with_parts(parts, doubts), is_cast=True)


def _in_its_octave(part: ScorePart, doubts: list[Doubt]) -> ScorePart:
    if not part.is_sung or named_section(part.name) != "tenor" or middle_key(part) < _OVER_A_TENOR:
        return part
    doubts.append(
        doubt(
            "tenor-octave",
            "{name} is written an octave above a tenor's range, so it is sung an octave lower.",
            place=Place(part=part.name),
            correction=correction_line("parts", {part.name: {"octave": 1}}),
            name=part.name,
        )
    )
    return replace(part, notes=tuple(replace(note, pitch=note.pitch - 12) for note in part.notes))


class _SingerFinder:
    """Guesses which parts are sung, where neither the file nor the user says."""

    def __init__(self, score: Score) -> None:
        self._parts = score.parts
        self._slots = cache(lambda index: slots_of(score, score.parts[index]))

    def singers(self, lyric: Lyric | None) -> list[int]:
        parts = self._parts
        known = [i for i, part in enumerate(parts) if part.words or part.kind is PartKind.VOICE]
        unknown = (i for i, part in enumerate(parts) if part.kind is PartKind.UNKNOWN and i not in known)
        lines = [i for i in unknown if self._single_share(i) > _SINGLE_SHARE]
        if lyric and known and all(map(self._is_behind_the_tune, known)):
            melody = self._melody(lyric, [i for i in range(len(parts)) if i not in known])
            known += [melody] if melody is not None and self._single_share(melody) > _SINGLE_SHARE else []
        if known:
            return sorted({*known, *self._choir(lines, known)})
        if len(lines) == len(parts) or (len(parts) == 1 and (lyric or parts[0].kind is PartKind.UNKNOWN)):
            return list(range(len(parts)))
        choir = self._choir(lines)
        if not lyric:
            return choir
        melody = self._melody(lyric, range(len(parts)))
        return choir if melody is None or melody in choir else [melody]

    def _is_behind_the_tune(self, index: int) -> bool:
        """Whether a part is a backing voice, or has no name and only chords on a choir's sound."""
        part = self._parts[index]
        is_pad = says_nothing_to_a_singer(part.name) and self._single_share(index) < _PAD_SHARE
        return not part.words and (is_backing(part.name) or is_pad)

    def _melody(self, lyric: Lyric, among: Sequence[int]) -> int | None:
        able = (i for i in among if self._parts[i].kind is not PartKind.BASS_GUITAR)
        return max(able, key=lambda i: self._likeness_to_melody(i, lyric), default=None)

    def _likeness_to_melody(self, index: int, lyric: Lyric) -> float:
        part = self._parts[index]
        fewer, more = sorted((len(part.notes), len(lyric.syllables)))
        return 2 * self._single_share(index) + fewer / more - abs(middle_key(part) - _MELODY_KEY) / _MELODY_SPREAD

    def _choir(self, lines: Sequence[int], known: Sequence[int] = ()) -> list[int]:
        """Find the unnamed lines that move in harmony with a known singer, or else with each other."""
        lines = [i for i in lines if says_nothing_to_a_singer(self._parts[i].name) and self._is_singable(i)]
        lines, leaders = lines[:_MOST_LINES], (known or lines)[:_MOST_LINES]
        choir = [i for i in lines if any(leader != i and self._harmonises(i, leader) for leader in leaders)]
        return choir if len(choir) > 1 else []

    def _harmonises(self, line: int, leader: int) -> bool:
        own, leading = self._slots(line), self._slots(leader)
        tune = {(round(slot.beat, 1), slot.key % 12) for slot in leading}
        is_doubling = sum((round(slot.beat, 1), slot.key % 12) in tune for slot in own) > _DOUBLING_SHARE * len(own)
        together = share_together([slot.beat for slot in own], [slot.beat for slot in leading])
        return not is_doubling and together >= _TOGETHER_SHARE

    def _is_singable(self, index: int) -> bool:
        slots = self._slots(index)
        overlaps = sum(slot.end > later.beat + 0.25 for slot, later in pairwise(slots))
        leaps = sum(abs(slot.key - later.key) > _LEAP_SEMITONES for slot, later in pairwise(slots))
        low, high = min(slot.key for slot in slots), max(slot.key for slot in slots)
        is_in_range = low in _SUNG_KEYS and high in _SUNG_KEYS and high - low <= _WIDEST_RANGE
        return is_in_range and overlaps <= _MOST_OVERLAPS * len(slots) and leaps <= _MOST_LEAPS * len(slots)

    def _single_share(self, index: int) -> float:
        return len(self._slots(index)) / len(self._parts[index].notes)
