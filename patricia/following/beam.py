"""The default follower: a beam of guesses at the player's place, weighed by pitch and by time.

Each guess explains every key so far as a written note, right or wrong, as an extra one, or as the player's own
accompaniment. A new key extends each guess in each way. The answer is the one that most of their weight agrees on.
"""

import math
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from patricia.following import habits, texture
from patricia.following.melody import Match, Melody
from patricia.following.texture import Texture

_BEAM, _DISSENTERS = 16, 4
_NEGLIGIBLE = 1e-7
_MOST_MISSED, _LEAST_TO_SKIP = 3, 1e-4
_BACK, _FORWARD, _MOST_LEAPS = 160, 48, 16
_LIKELIEST_LEAP = 0.245
"""So that going on after a pause is likelier than any one leap that fits as well."""
_MOTIF_KEYS = 4
_ANY_KEY = 0.12
"""The chance of a key in music that is not this piece."""
_MOST_TRUST, _FIRST_TRUST, _FOUND, _LOST, _LEAST_TRUST = 8, 4, 3, -4, -6
_ACCOMPANIMENT = -1
"""In place of a note's index."""
_ENTRIES_A_SECOND = 0.5
"""How readily the melody comes in during the player's own introduction."""
_SILENCE_IN_INTRODUCTION = 2.0
"""Seconds. A longer one is unusual."""
_SHORTEST_INTERLUDE = 0.9
"""Written seconds of rest."""
_CHORDS_RATE, _PLAYS_CHORDS = 0.1, 0.2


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
    """What the last key was: a written note, None for an extra one, or `_ACCOMPANIMENT`."""
    placed_at: float
    tempo: _Tempo
    texture: Texture
    sung_at: float | None
    """The time of the last key that was no accompaniment."""
    patience: float = 1.0
    """The chance that the next step had not come by the last key. The weight includes it until that step comes."""


class _Key(NamedTuple):
    """A key as it is struck, with what all guesses need to know of it."""

    time: float
    pitch: int
    velocity: float
    gap: float
    """Seconds since the key before."""
    in_chord: float
    """The density of that gap within a chord."""
    suitability: float
    """As accompaniment."""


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
        self._keys: deque[int] = deque(maxlen=_MOTIF_KEYS - 1)
        """The pitch classes of the last keys that were sung."""
        self._scale = texture.scale_of(melody.pitches)
        self._lowest = [min(melody.pitches[note] for note in notes) for notes in melody.notes_of]
        self._guesses = [_Guess(1.0, -1, (), 0, None, 0.0, _Tempo(), Texture(), None)]
        self._weight_in_time = 0.0
        """Of all that could have been sung at the latest key's time, whatever its pitch."""
        self._share_in_chords = 0.0
        """Of the recent keys."""
        self.expect(0)

    def expect(self, step: int) -> None:
        best = self._guesses[0]
        self._guesses = [_Guess(1.0, step - 1, (), best.octave, None, 0.0, best.tempo, best.texture, None)]
        self._heard_at, self._last_pitch = -math.inf, 0
        self._trust = float(_FIRST_TRUST)
        self.is_lost = False

    def hear(self, time: float, key: int, velocity: float) -> Match:
        gap = max(time - self._heard_at, 0.0)
        suitability = texture.suitability(key, self._scale, key - self._last_pitch, gap)
        struck = _Key(time, key, velocity, gap, texture.chord_goes_on(gap), suitability)
        self._weight_in_time = 0.0
        guesses = [new for old in self._guesses for new in self._extended(old, struck)]
        total = sum(guess.weight for guess in guesses)
        played = sum(guess.weight for guess in guesses if guess.note == _ACCOMPANIMENT)
        self._guesses = _strongest(guesses, total)
        self._heard_at, self._last_pitch = time, key
        self._share_in_chords += _CHORDS_RATE * ((gap < texture.LONGEST_CHORD) - self._share_in_chords)
        self._judge((total - played) / self._weight_in_time, played / total, suitability)
        # With the place lost, only chords tell an accompaniment from another tune that lies low.
        if played > total / 2 and (not self.is_lost or self._share_in_chords > _PLAYS_CHORDS):
            return Match(None, is_accompaniment=True)
        self._keys.append(key % 12)
        if self.is_lost:
            return Match(None)
        votes: defaultdict[int | None, float] = defaultdict(float)
        for guess in self._guesses:
            if guess.note != _ACCOMPANIMENT:
                votes[guess.note] += guess.weight
        note = max(votes, key=votes.__getitem__)
        return Match(note, votes[note] > 0.7 and self._trust > 0)

    def _extended(self, guess: _Guess, key: _Key) -> Iterator[_Guess]:
        """The guess, with each explanation of the key."""
        weight = guess.weight / guess.patience
        if guess.sung_at is None and guess.note == _ACCOMPANIMENT:
            weight /= 1 + (key.gap / _SILENCE_IN_INTRODUCTION) ** 2  # other guesses pay for a silence as a pause
        patience = self._patience(guess, key.time)
        timing = self._timing(guess, guess.step + 1, key) if guess.step + 1 < len(self._melody.steps) else None
        has_melody = guess.sung_at is not None and key.time - guess.sung_at < texture.LONGEST_CHORD
        # Accompaniment starts between the melody's notes, or just ahead of one that is due. These are rates.
        leading = texture.LEADS * timing[0] / patience if timing else 0.0
        onsets = texture.ONSETS_A_SECOND + leading

        factor, shown = guess.texture.after_accompaniment(key.pitch, key.velocity)
        in_time = patience * (onsets + key.in_chord)
        in_pitch = self._chance_as_accompaniment(guess, key, 0.0 if has_melody else leading / onsets)
        played = weight * factor * in_time * in_pitch
        yield guess._replace(weight=played, note=_ACCOMPANIMENT, texture=shown, patience=patience)

        joining = 0.0 if has_melody else texture.LEADS * key.in_chord / onsets
        factor, shown = guess.texture.after_melody(key.velocity, joining)
        sung = guess._replace(weight=weight * factor, texture=shown)
        yield self._extra(sung, key, guess.texture)
        yield from self._on(sung, key, timing, _LEAST_TO_SKIP * factor / guess.patience)
        if guess is self._guesses[0]:
            yield from self._leaps(sung, key)

    def _patience(self, guess: _Guess, time: float) -> float:
        """The chance that the next step has not come by this time."""
        if guess.step < 0 or guess.sung_at is None:
            return 1.0
        _, doubt, looseness = guess.tempo
        due = self._time_to_next(guess)
        lateness = max(time - guess.placed_at, 1e-3) / due
        variance = doubt + looseness + 2 * (habits.JITTER_SECONDS / due) ** 2
        in_time = habits.chance_beyond(math.log(lateness), variance)
        return (1 - habits.MISSED) * in_time + habits.MISSED / max(lateness, 1.0)

    def _chance_as_accompaniment(self, guess: _Guess, key: _Key, leads: float) -> float:
        """Of the key's pitch. `leads` is the chance that it goes with the next step, and not with the last."""
        melody, last = self._melody, max(guess.step, 0)
        following = min(guess.step + 1, len(melody.steps) - 1)
        is_resting = guess.sung_at is None or guess.step < 0
        if not is_resting and (following == last or melody.rests[following] >= _SHORTEST_INTERLUDE):
            is_resting = key.time - guess.placed_at > melody.lengths[last] * math.exp(guess.tempo.pace) / 2
        written = key.pitch - guess.octave
        with_last = texture.chance_under(self._lowest[last] - written, is_resting)
        with_next = texture.chance_under(self._lowest[following] - written, False)
        chance = (1 - leads) * with_last + leads * with_next
        return chance * key.suitability * guess.texture.repetition(key.pitch)

    def _on(self, guess: _Guess, key: _Key, timing: tuple[float, _Tempo] | None, least: float) -> Iterator[_Guess]:
        """The key as another of the same chord, as the next step, or as a later one after some were missed.

        `timing` is that of the next step. No step is tried with less than the `least` weight.
        """
        melody, weight = self._melody, guess.weight
        if guess.unplayed:
            in_chord = weight * habits.chord_spread(key.time - guess.placed_at)
            yield self._placed(guess, in_chord, key, guess.step, guess.unplayed, guess.placed_at, guess.tempo)
            weight *= 3 * habits.MISSED
        for step in range(guess.step + 1, min(guess.step + 2 + _MOST_MISSED, len(melody.steps))):
            chance, tempo = timing or self._timing(guess, step, key)
            yield self._placed(guess, weight * chance, key, step, melody.notes_of[step], key.time, tempo)
            timing, weight = None, weight * habits.MISSED
            if weight < least:
                return

    def _timing(self, guess: _Guess, step: int, key: _Key) -> tuple[float, _Tempo]:
        """The density of this time for that step, and the tempo that it would show."""
        time = key.time
        if guess.sung_at is None:
            return _ENTRIES_A_SECOND if guess.note == _ACCOMPANIMENT else 1.0, guess.tempo
        if guess.step < 0:  # only stray keys so far, which set no beat
            return 0.1 / (time - guess.sung_at + 0.1), guess.tempo
        pace, doubt, looseness = guess.tempo
        written = max(self._melody.starts[step] - self._melody.starts[guess.step], 1e-3)
        passed, due = max(time - guess.placed_at, 1e-3), written * math.exp(pace)
        error, doubt = math.log(passed / due), doubt + habits.PACE_DRIFT * written
        variance = doubt + looseness + 2 * (habits.JITTER_SECONDS / due) ** 2
        in_time = habits.spread(error, variance) / passed
        # A player may stop for any time, and an extra key may have taken up time of its own.
        otherwise = habits.PAUSE * (0.3 if error > 0 else 0.05) / passed
        if guess.note is None:
            since_key = max(time - guess.sung_at, 1e-3)
            otherwise += 0.15 * habits.spread(math.log(since_key / due), variance) / since_key
        telling = in_time / (in_time + otherwise)
        gain = telling * doubt / variance
        looseness = max(looseness + 0.08 * telling * (min(error * error, 0.5) - variance), 0.02**2)
        pace = min(max(pace + gain * error, -2.0), 2.0)
        return in_time + otherwise, _Tempo(pace, (1 - gain) * doubt + 0.1**2 * (1 - telling), looseness)

    def _extra(self, guess: _Guess, key: _Key, unchanged: Texture) -> _Guess:
        time, weight, steps = key.time, guess.weight * habits.EXTRA, self._melody.steps
        if guess.sung_at is None:
            weight /= 3
        else:
            passed, due = time - guess.placed_at, self._time_to_next(guess)
            weight *= 1 / due if passed < due else 0.2 / passed
        self._weight_in_time += weight
        before, after = steps[max(guess.step, 0)][0].pitch, steps[min(guess.step + 1, len(steps) - 1)][0].pitch
        written = key.pitch - guess.octave
        weight *= (habits.chance_of_extra_key(written - before) + habits.chance_of_extra_key(written - after)) / 2
        placed_at = time if guess.sung_at is None else guess.placed_at
        # A brushed key says nothing of how loud the melody is.
        shown = Texture(guess.texture.accompanies, *unchanged[1:])
        return _Guess(weight, guess.step, guess.unplayed, guess.octave, None, placed_at, guess.tempo, shown, time)

    def _leaps(self, best: _Guess, key: _Key) -> Iterator[_Guess]:
        """The best guess, taken to likely places nearby, to the start, and to where the last keys are written."""
        time, melody = key.time, self._melody
        here, is_unsure = best.step + 1, self._trust < _FOUND
        is_over = here == len(melody.steps)
        weight = 0.05
        if best.sung_at is not None:
            passed, due = max(time - best.sung_at, 1e-3), self._time_to_next(best)
            readiness = 0.3 if is_over else 0.05 if is_unsure else habits.LEAP_IN_TIME
            in_time = readiness * habits.spread(math.log(passed / due), 0.4**2)
            weight = (in_time + 0.3 * habits.LEAP_AFTER_PAUSE * (passed > due + 0.4)) / passed
        weight *= best.weight / self._guesses[0].weight  # by what the key's velocity and the texture say
        first, end = max(here - _BACK, 0), min(here + _FORWARD, len(melody.steps))
        chances = self._entries[first:end] * self._by_distance[first - here + _BACK : end - here + _BACK]
        chances = np.minimum(chances / chances.sum(), _LIKELIEST_LEAP)
        promise = chances * np.where(self._classes[first:end] == key.pitch % 12, 1, habits.WRONG / 5)
        places = [(first + i, float(chances[i])) for i in np.argsort(promise)[-_MOST_LEAPS:].tolist()]
        places.append((0, 3.0 if is_over else 0.1))
        found = self._motifs.get((*self._keys, key.pitch % 12)) if is_unsure else None
        if found:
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
        self, guess: _Guess, weight: float, key: _Key, step: int, notes: tuple[int, ...], at: float, tempo: _Tempo
    ) -> _Guess:
        """The key as whichever of those notes suits it best."""
        self._weight_in_time += weight
        pitches, total, best, note = self._melody.pitches, 0.0, 0.0, notes[0]
        for each in notes:
            chance = habits.chance_of_key(key.pitch - guess.octave - pitches[each])
            if key.gap == math.inf and (key.pitch - pitches[each]) % 12 == 0:
                chance = max(chance, 0.2)  # any octave may be the one that this player has chosen
            total += chance
            if chance > best:
                best, note = chance, each
        off = key.pitch - pitches[note]
        unplayed = tuple(each for each in notes if each != note) if len(notes) > 1 else ()
        octave = guess.octave if off % 12 else off
        if octave not in (guess.octave, 0) and key.gap < math.inf:
            total *= guess.texture.freedom_of_octave
        return _Guess(weight * total / len(notes), step, unplayed, octave, note, at, tempo, guess.texture, key.time)

    def _judge(self, chance_if_sung: float, chance_played: float, suitability: float) -> None:
        """Trust is the evidence that these keys come from this piece. It is bounded, so that it can turn quickly.

        Accompaniment can only count against the piece, since much the same would suit many others.
        """
        chord = len(self._melody.steps[self._guesses[0].step])
        if_sung = math.log(max(chance_if_sung * math.sqrt(chord) / _ANY_KEY, math.exp(-2.5)))
        evidence = (1 - chance_played) * if_sung + chance_played * math.log(suitability)
        self._trust = min(max(self._trust + evidence, _LEAST_TRUST), _MOST_TRUST)
        self.is_lost = self._trust < (_FOUND if self.is_lost else _LOST)


def _strongest(guesses: list[_Guess], total: float) -> list[_Guess]:
    """The best, led by the very best. Of those at the same place, the strongest takes the weight of all."""
    places: dict[tuple[object, ...], tuple[float, _Guess]] = {}
    for guess in sorted(guesses, key=lambda guess: -guess.weight):
        if guess.weight < _NEGLIGIBLE * total:
            break
        weight, strongest = places.get(place := guess[1:5], (0.0, guess))
        places[place] = weight + guess.weight, strongest
    ranked = sorted(places.values(), key=lambda pair: -pair[0])
    # The other view of whether the key was accompaniment has room of its own, so that neither crowds out the other.
    was_played = ranked[0][1].note == _ACCOMPANIMENT
    agreeing = [pair for pair in ranked if (pair[1].note == _ACCOMPANIMENT) == was_played]
    dissenting = [pair for pair in ranked if (pair[1].note == _ACCOMPANIMENT) != was_played]
    kept = agreeing[:_BEAM] + dissenting[:_DISSENTERS]
    return [_Guess(weight / total, *guess[1:]) for weight, guess in kept]
