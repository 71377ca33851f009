"""Seeded tunes, and players who slip: what the followers are tested and measured on."""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.following.recorded import accompaniment
from patricia.lyrics.phonemes import Syllable
from patricia.score.model import KEYBOARD, Score, ScoreNote, ScorePart, identified, regular_bars
from patricia.score.perform import perform
from patricia.singing.cues import KeyboardNote, Onset

_SCALE = [60, 62, 64, 65, 67, 69, 71, 72]
_RHYTHMS = [[1, 1, 1, 1], [1, 0.5, 0.5, 1, 1], [0.5, 0.5, 0.5, 0.5, 1, 1], [1.5, 0.5, 1, 1], [2, 1, 1]]
_TRIADS = [(0, 4, 7), (7, 11, 2), (5, 9, 0)]
_ENDINGS = [[1, 1, 2], [0.5, 0.5, 1, 2], [1, 1, 1, 1]]


def tune(dice, lines=16):
    """Lines of two bars at 120, made of four phrases that keep coming back, with many repeated notes."""

    def phrase():
        degree = dice.randrange(8)
        beats = dice.choice(_RHYTHMS) + dice.choice(_ENDINGS)
        return [(_SCALE[degree := min(7, max(0, degree + dice.choice([-2, -1, -1, 0, 0, 1, 1, 2])))], b) for b in beats]

    phrases, notes, now = [phrase() for _ in range(4)], [], 0.0
    for line in range(lines):
        for pitch, beats in dice.choice(phrases):
            notes.append(ScoreNote(now, now + beats, pitch, syllable=Syllable("tá", ("t", "a"), line + 1)))
            now += beats
    beats = [ScoreNote(beat, beat + 0.8, 48 + beat % 4) for beat in range(8 * lines)]
    return song_of(ScorePart("Solo", tuple(notes)), ScorePart("Piano", tuple(beats), KEYBOARD), beats=8 * lines)


def song_of(*parts, beats=0):
    """At 120, with bars for so many beats."""
    return perform(identified(Score("Tune", parts, tuple(regular_bars({}, beats)))))


def with_second_part(song, part):
    return perform(identified(song.score.with_parts((song.score.parts[0], part))))


def with_choir(song):
    """The piano's notes are sung instead."""
    notes = song.score.parts[1].notes
    sung = tuple(replace(note, end=note.beat + 1, syllable=Syllable("sá", ("s", "a"))) for note in notes)
    return with_second_part(song, ScorePart("Baixo", sung, "baixo"))


@dataclass(frozen=True)
class Played:
    time: float
    key: int
    index: int | None
    velocity: int = 100
    is_accompaniment: bool = False


def play(song, dice, wrong=0.1, missed=0.05, extra=0.05, wander=0.04, jitter=0.015, goes_back=0, most_lines=3):
    """The tempo takes a random step at each note, between 0.7 and 1.4. Going back follows a pause."""
    notes = song.parts[0].notes
    line_starts = [i for i, note in enumerate(notes) if not i or note.syllable.line != notes[i - 1].syllable.line]
    stops = set(dice.sample(range(line_starts[3], len(notes) - 1), goes_back)) if goes_back else set()
    played, index, now, speed = [], 0, 1.0, dice.uniform(0.8, 1.25) if wander else 1.0
    while index < len(notes):
        note, roll = notes[index], dice.random()
        speed = min(1.4, max(0.7, speed * math.exp(dice.gauss(0, wander))))
        gap = (notes[index + 1].start - note.start if index + 1 < len(notes) else note.duration) / speed
        if roll >= missed:
            off = dice.choice([-3, -2, -1, 1, 2, 3]) if roll < missed + wrong else 0
            played.append(Played(now + dice.gauss(0, jitter), note.pitch + off, index))
        if dice.random() < extra:
            played.append(Played(now + gap * dice.uniform(0.25, 0.75), note.pitch + dice.randint(-3, 3), None))
        now, index = now + gap, index + 1
        if index in stops:
            stops.remove(index)
            now += dice.uniform(1.5, 4)
            index = dice.choice([start for start in line_starts if start < index][-most_lines:])
    return sorted(played, key=lambda each: each.time)


def as_written(song, speed=1.0, start=1.0):
    return [Played(start + note.start / speed, note.pitch, i) for i, note in enumerate(song.parts[0].notes)]


def _chord_under(key):
    """Three keys of a triad of C major that has this one, from the top down."""
    triad = next((each for each in _TRIADS if key % 12 in each), _TRIADS[0])
    return [under for under in range(key - 3, key - 16, -1) if under % 12 in triad][:3]


def _block_chord(beat, chord):
    return [(0, chord[0]), (0, chord[1]), (0, chord[2] - 12)]


def _oom_pah(beat, chord):
    return [(0, key) for key in chord] if beat % 3 else [(0, chord[2] - 12)]


def _arpeggio(beat, chord):
    return [(quarter / 4, key) for quarter, key in enumerate([chord[2] - 12, chord[2], chord[1], chord[0]])]


def _octaves(beat, chord):
    return []


TEXTURES = {"block chords": _block_chord, "oom-pah": _oom_pah, "arpeggios": _arpeggio, "octaves": _octaves}
"""Each gives the keys of one beat, with their offsets in beats."""


def with_left_hand(song, played, dice, texture, softer=0, introduction=0):
    """The keys of a `tune`, and an accompaniment of them that starts so many beats sooner.

    The keys of a chord come in any order within 30 ms. With `softer` at 0, all velocities are equal.
    """
    notes, placed = song.parts[0].notes, [each for each in played if each.index is not None]
    beats = [2 * notes[each.index].start for each in placed]
    times = [placed[0].time - introduction / 2 - 0.5, *(each.time for each in placed)]
    struck = [(each.time, notes[each.index].pitch - 12) for each in placed if texture == "octaves"]
    for beat in range(-introduction, int(beats[-1]) + 1):
        sounding = [note.pitch for note in notes if note.start < (beat + 1) / 2 and note.end > beat / 2]
        for offset, key in TEXTURES[texture](beat, _chord_under(min(sounding or [notes[0].pitch]))):
            struck.append((float(np.interp(beat + offset, [-introduction - 1, *beats], times)), key))
    left = [Played(time + dice.uniform(-0.015, 0.015), key, None, 100 - softer, True) for time, key in struck]
    keys = [replace(each, velocity=each.velocity + round(dice.gauss(0, softer / 3))) for each in played + left]
    return sorted(keys, key=lambda each: each.time)


def tally(song, played):
    """Counts of the keys of the melody and of the accompaniment, and of what became of them."""
    ensemble, counts = Ensemble(song, FollowOptions(accompany=False), lambda notice: None), Counter()
    for each in played:
        ensemble.hear(each.time, each.key, each.velocity)
        counts["lost"] += ensemble.is_lost
        if each.is_accompaniment:
            counts["accompaniment"] += 1
            counts["accompaniment sung"] += not ensemble.was_accompaniment
            counts["accompaniment placed"] += ensemble.note is not None
        else:
            counts["not sung"] += ensemble.was_accompaniment
        if each.index is not None:
            counts["melody"] += 1
            counts["melody placed"] += ensemble.note == each.index
    return counts


def foretold(song, played):
    """For each key of the melody that was foretold: how late it came, and the spread that it was given."""
    ensemble, found = Ensemble(song, FollowOptions(accompany=False), lambda notice: None), []
    for each in played:
        if each.index is not None and ensemble.next_key:
            found.append((each.time - ensemble.next_key.time, ensemble.next_key.spread))
        ensemble.hear(each.time, each.key, each.velocity)
    return found


def decisions(song, played, method="beam"):
    ensemble, indices = Ensemble(song, FollowOptions(method=method, accompany=False), lambda notice: None), []
    for each in played:
        ensemble.hear(each.time, each.key, each.velocity)
        indices.append(ensemble.note)
    return indices


def accompanied(song, played, method="beam"):
    """The time and key of each note of the other parts. A sung note's time is its vowel's."""
    ensemble, now, cues = Ensemble(song, FollowOptions(method=method), lambda notice: None), 0.0, []
    ensemble.expect(now, 0)
    for each in played:
        cues += accompaniment(ensemble, now, now := each.time)
        ensemble.hear(now, each.key, each.velocity)
    cues += accompaniment(ensemble, now, math.inf)
    sung = [(at + cue.lead, cue.sound.sample_rate / cue.sound.period) for at, cue in cues if isinstance(cue, Onset)]
    struck = [(at, cue.key) for at, cue in cues if isinstance(cue, KeyboardNote)]
    return sorted(struck + [(at, round(69 + 12 * math.log2(hertz / 440))) for at, hertz in sung])
