"""The default follower: a beam of guesses at the player's place, weighed by pitch and by time.

Each guess explains every key so far as a written note, right or wrong, or as an extra one. A new key
extends each guess in each way. The answer is the note that most of their weight agrees on.
"""

import math
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from patricia.following import habits
from patricia.following.melody import Match, Melody

_BEAM = 16
_NEGLIGIBLE = 1e-7
_MOST_MISSED = 3
_BACK, _FORWARD, _MOST_LEAPS = 160, 48, 16
_LIKELIEST_LEAP = 0.25
"""So that going on after a pause is likelier than any one leap that fits as well."""
_MOTIF_KEYS = 4
_ANY_KEY = 0.12
"""The chance of a key in music that is not this piece."""
_MOST_TRUST, _FIRST_TRUST, _FOUND, _LOST, _LEAST_TRUST = 8, 4, 3, -4, -6


class _Tempo(NamedTuple):
    pace: float = 0.0
    """The logarithm of real seconds over written seconds."""
    doubt: float = 0.3**2
    """The variance of the pace."""
    looseness: float = 0.1**2
    """The variance of this player's rhythm, on the same scale."""


class _Guess(NamedTuple):
    weight: float
    step: int
    """The last one placed, which is -1 before the first."""
    unplayed: tuple[int, ...]
    """The notes of that step that are still to come."""
    octave: int
    """Semitones from the written pitch to the played one."""
    note: int | None
    """What the last key was."""
    placed_at: float
    tempo: _Tempo


class BeamFollower:
    """A follower that keeps many guesses at the player's place and tempo, and answers with the likeliest."""

    def __init__(self, melody: Melody, entries: Sequence[float]) -> None:
        """`entries` says how well each step serves as a place to start again."""
        self._melody, self._entries = melody, np.array(entries)
        self._classes = np.array([step[0].pitch % 12 for step in melody.steps])
        self._by_distance = np.array([habits.chance_of_leap(steps) for steps in range(-_BACK, _FORWARD)])
        self._motifs: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
        classes = [pitch % 12 for pitch in melody.pitches]
        for end in range(_MOTIF_KEYS, len(classes) + 1):
            self._motifs[tuple(classes[end - _MOTIF_KEYS : end])].append(melody.step_of[end - 1])
        self._keys: deque[int] = deque(maxlen=_MOTIF_KEYS)
        self._guesses = [_Guess(1.0, -1, (), 0, None, 0.0, _Tempo())]
        self._weight_in_time = 0.0
        """Of all that could have come at the latest key's time, whatever its pitch."""
        self.expect(0)

    def expect(self, step: int) -> None:
        self._guesses = [self._guesses[0]._replace(weight=1.0, step=step - 1, unplayed=(), note=None)]
        self._heard_at: float | None = None
        self._trust = float(_FIRST_TRUST)
        self.is_lost = False

    def hear(self, time: float, key: int) -> Match:
        self._keys.append(key % 12)
        self._weight_in_time = 0.0
        guesses = [new for old in self._guesses for new in (self._extra(old, time, key), *self._on(old, time, key))]
        guesses += self._leaps(time, key)
        total = sum(guess.weight for guess in guesses)
        self._guesses, self._heard_at = _strongest(guesses, total), time
        self._judge(total / self._weight_in_time)
        votes: defaultdict[int | None, float] = defaultdict(float)
        for guess in self._guesses:
            votes[guess.note] += guess.weight
        note = max(votes, key=votes.__getitem__)
        return Match(None) if self.is_lost else Match(note, votes[note] > 0.7 and self._trust > 0)

    def _on(self, guess: _Guess, time: float, key: int) -> Iterator[_Guess]:
        """The key as another of the same chord, as the next step, or as a later one after some were missed."""
        melody, weight = self._melody, guess.weight
        if guess.unplayed:
            in_chord = weight * habits.chord_spread(time - guess.placed_at)
            yield self._placed(guess, in_chord, key, guess.step, guess.unplayed, guess.placed_at, guess.tempo)
            weight *= 3 * habits.MISSED
        for step in range(guess.step + 1, min(guess.step + 2 + _MOST_MISSED, len(melody.steps))):
            chance, tempo = self._timing(guess, step, time)
            yield self._placed(guess, weight * chance, key, step, melody.notes_of[step], time, tempo)
            if (weight := weight * habits.MISSED) < 1e-4:
                return

    def _timing(self, guess: _Guess, step: int, time: float) -> tuple[float, _Tempo]:
        """The density of this time for that step, and the tempo that it would show."""
        if self._heard_at is None:
            return 1.0, guess.tempo
        if guess.step < 0:  # only stray keys so far, which set no beat
            return 0.1 / (time - self._heard_at + 0.1), guess.tempo
        pace, doubt, looseness = guess.tempo
        written = max(self._melody.starts[step] - self._melody.starts[guess.step], 1e-3)
        passed, due = max(time - guess.placed_at, 1e-3), written * math.exp(pace)
        error, doubt = math.log(passed / due), doubt + habits.PACE_DRIFT * written
        variance = doubt + looseness + 2 * (habits.JITTER_SECONDS / due) ** 2
        in_time = habits.spread(error, variance) / passed
        # A player may stop for any time, and an extra key may have taken up time of its own.
        otherwise = habits.PAUSE * (0.3 if error > 0 else 0.05) / passed
        if guess.note is None:
            since_key = max(time - self._heard_at, 1e-3)
            otherwise += 0.15 * habits.spread(math.log(since_key / due), variance) / since_key
        telling = in_time / (in_time + otherwise)
        gain = telling * doubt / variance
        looseness = max(looseness + 0.08 * telling * (min(error * error, 0.5) - variance), 0.02**2)
        pace = min(max(pace + gain * error, -2.0), 2.0)
        return in_time + otherwise, _Tempo(pace, (1 - gain) * doubt + 0.1**2 * (1 - telling), looseness)

    def _extra(self, guess: _Guess, time: float, key: int) -> _Guess:
        weight, steps = guess.weight * habits.EXTRA, self._melody.steps
        if self._heard_at is None:
            weight /= 3
        else:
            passed, due = time - guess.placed_at, self._time_to_next(guess)
            weight *= 1 / due if passed < due else 0.2 / passed
        self._weight_in_time += weight
        before, after = steps[max(guess.step, 0)][0].pitch, steps[min(guess.step + 1, len(steps) - 1)][0].pitch
        written = key - guess.octave
        weight *= (habits.chance_of_extra_key(written - before) + habits.chance_of_extra_key(written - after)) / 2
        placed_at = time if self._heard_at is None else guess.placed_at
        return _Guess(weight, guess.step, guess.unplayed, guess.octave, None, placed_at, guess.tempo)

    def _leaps(self, time: float, key: int) -> Iterator[_Guess]:
        """The best guess, taken to likely places nearby, to the start, and to where the last keys are written."""
        best, melody = self._guesses[0], self._melody
        here, is_unsure = best.step + 1, self._trust < _FOUND
        is_over = here == len(melody.steps)
        weight = 0.05
        if self._heard_at is not None:
            passed, due = max(time - self._heard_at, 1e-3), self._time_to_next(best)
            readiness = 0.3 if is_over else 0.05 if is_unsure else habits.LEAP_IN_TIME
            in_time = readiness * habits.spread(math.log(passed / due), 0.4**2)
            weight = (in_time + 0.3 * habits.LEAP_AFTER_PAUSE * (passed > due + 0.4)) / passed
        first, end = max(here - _BACK, 0), min(here + _FORWARD, len(melody.steps))
        chances = self._entries[first:end] * self._by_distance[first - here + _BACK : end - here + _BACK]
        chances = np.minimum(chances / chances.sum(), _LIKELIEST_LEAP)
        promise = chances * np.where(self._classes[first:end] == key % 12, 1, habits.WRONG / 5)
        places = [(first + i, float(chances[i])) for i in np.argsort(promise)[-_MOST_LEAPS:].tolist()]
        places.append((0, 3.0 if is_over else 0.1))
        if is_unsure and (found := self._motifs.get(tuple(self._keys))):
            nearest = max(0, bisect_left(found, here) - _MOST_LEAPS // 4)
            places += [(step, 0.5 / min(len(found), 8)) for step in found[nearest : nearest + _MOST_LEAPS // 2]]
        self._weight_in_time += weight / 2  # for the places that were passed over
        tempo = best.tempo._replace(doubt=best.tempo.doubt + 0.1**2)
        for step, chance in places:
            if step != here:
                yield self._placed(best, weight * chance, key, step, melody.notes_of[step], time, tempo)

    def _time_to_next(self, guess: _Guess) -> float:
        starts = self._melody.starts[guess.step : guess.step + 2] if guess.step >= 0 else []
        return max(starts[1] - starts[0] if len(starts) == 2 else 0.5, 0.1) * math.exp(guess.tempo.pace)

    def _placed(
        self, guess: _Guess, weight: float, key: int, step: int, notes: tuple[int, ...], at: float, tempo: _Tempo
    ) -> _Guess:
        """The key as whichever of those notes suits it best."""
        self._weight_in_time += weight
        pitches, total, best, note = self._melody.pitches, 0.0, 0.0, notes[0]
        for each in notes:
            chance = habits.chance_of_key(key - guess.octave - pitches[each])
            if self._heard_at is None and (key - pitches[each]) % 12 == 0:
                chance = max(chance, 0.2)  # any octave may be the one that this player has chosen
            total += chance
            if chance > best:
                best, note = chance, each
        off = key - pitches[note]
        unplayed = tuple(each for each in notes if each != note) if len(notes) > 1 else ()
        return _Guess(weight * total / len(notes), step, unplayed, guess.octave if off % 12 else off, note, at, tempo)

    def _judge(self, chance_of_key: float) -> None:
        """Trust is the evidence that these keys come from this piece. It is bounded, so that it can turn quickly."""
        chord = len(self._melody.steps[self._guesses[0].step])
        evidence = max(math.log(chance_of_key * math.sqrt(chord) / _ANY_KEY), -2.5)
        self._trust = min(max(self._trust + evidence, _LEAST_TRUST), _MOST_TRUST)
        self.is_lost = self._trust < (_FOUND if self.is_lost else _LOST)


def _strongest(guesses: list[_Guess], total: float) -> list[_Guess]:
    """The best, best first. Of those that have come to the same place, the strongest takes the weight of all."""
    places: dict[tuple[object, ...], tuple[float, _Guess]] = {}
    for guess in sorted(guesses, key=lambda guess: -guess.weight):
        if guess.weight < _NEGLIGIBLE * total:
            break
        weight, strongest = places.get(place := guess[1:5], (0.0, guess))
        places[place] = weight + guess.weight, strongest
    kept = sorted(places.values(), key=lambda pair: -pair[0])[:_BEAM]
    return [_Guess(weight / total, *guess[1:]) for weight, guess in kept]
