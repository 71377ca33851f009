"""Changes to a whole score: its key, its tempo, a passage of it, and several times through it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from patricia.errors import InputError
from patricia.lyrics.phonemes import carried_on
from patricia.pitch import fifths_for
from patricia.score.dynamics import Dynamics
from patricia.score.limits import check_size
from patricia.score.model import EXACTLY, PLAIN_EXPRESSION, Score, ScoreBar, ScoreNote, ScorePart
from patricia.score.timing import TempoMap
from patricia.score.words import TOGETHER_BEATS


def transposed(score: Score, semitones: int) -> Score:
    """Move every note, and respell the score in the key that has the fewest accidentals."""
    if not semitones:
        return score
    key = next((bar.key for bar in score.bars if bar.key is not None), 0)
    fifths = fifths_for(semitones, key)

    def moved(note: ScoreNote, part: ScorePart) -> ScoreNote:
        if not 0 <= note.pitch + semitones <= 127:
            raise InputError(
                "{place}: transposing by {semitones} takes this note off the keyboard. Transpose by less.",
                place=score.place(part, note.beat),
                semitones=semitones,
            )
        spelling = None if note.spelling is None else note.spelling + fifths
        return replace(note, pitch=note.pitch + semitones, spelling=spelling)

    parts = (replace(part, notes=tuple(moved(note, part) for note in part.notes)) for part in score.parts)
    bars = (bar if bar.key is None else replace(bar, key=bar.key + fifths) for bar in score.bars)
    notation = score.notation and replace(score.notation, transposition=score.notation.transposition + semitones)
    return replace(score, parts=tuple(parts), bars=tuple(bars), notation=notation)


def at_tempo(score: Score, percent: float) -> Score:
    if not 10 <= percent <= 1000:
        raise InputError(
            "The tempo is a percentage of the song's own, from 10 to 1000, not {percent:g}.", percent=percent
        )
    return score if percent == 100 else at_speed(score, percent / 100)


def at_speed(score: Score, speed: float) -> Score:
    check_size(score.title, 0, score.seconds / speed)
    return replace(
        score,
        tempo=TempoMap((beat, tempo * speed) for beat, tempo in score.tempo.changes),
        opening_tempo=replace(score.opening_tempo, tempo=score.opening_tempo.tempo * speed),
        holds=tuple(hold._replace(fastest=hold.fastest and hold.fastest * speed) for hold in score.holds),
    )


def between(score: Score, start: float, end: float = math.inf) -> Score:
    """Return the passage between two beats, moved to beat 0. A note that sounds across either end is cut there."""
    bars = [bar for bar in score.bars if bar.end_beat > start + EXACTLY and bar.beat < end - EXACTLY]
    holds = (hold for hold in score.holds if hold.end > start and hold.beat < end)
    rooms = [(0.0, score.room), *score.room_changes]
    return replace(
        score,
        parts=tuple(_part_between(part, start, end) for part in score.parts),
        bars=tuple(_bar_between(bar, start, end) for bar in bars),
        tempo=TempoMap(score.tempo.passage(start, end, 0)),
        holds=tuple(hold._replace(beat=max(0, hold.beat - start), end=min(hold.end, end) - start) for hold in holds),
        room=[name for beat, name in rooms if beat <= start][-1],
        room_changes=tuple((beat - start, name) for beat, name in rooms if start < beat < end),
    )


def as_later_pass(score: Score, earlier: int) -> Score:
    """Count the times through a score's bars as if it had been sung so many times before."""
    if not earlier:
        return score
    times = Counter(bar.written for bar in score.bars)

    def recounted(note: ScoreNote) -> ScoreNote:
        return replace(note, id=note.id._replace(time=note.id.time + earlier * max(1, times[note.id.bar])))

    parts = (replace(part, notes=tuple(map(recounted, part.notes))) for part in score.parts)
    bars = (replace(bar, time=bar.time + earlier * times[bar.written]) for bar in score.bars)
    return replace(score, parts=tuple(parts), bars=tuple(bars))


def one_after_another(scores: Sequence[Score]) -> Score:
    """Join times through one tune into a score in which each is a verse."""
    verses = [replace(s, bars=tuple(replace(bar, verse=n) for bar in s.bars)) for n, s in enumerate(scores, 1)]
    return end_to_end(verses)


def end_to_end(scores: Sequence[Score]) -> Score:
    """Join scores that have the same parts."""
    lengths = [max(score.last_note_end, score.bars[-1].end_beat if score.bars else 0) for score in scores]
    starts = [0.0, *accumulate(lengths[:-1])]
    tempos, holds, bars = [], [], []
    for score, start, length in zip(scores, starts, lengths, strict=True):
        tempos += score.tempo.passage(0, length, start)
        holds += [hold.moved(start) for hold in score.holds]
        for bar in score.bars:
            follows_leap = bar.follows_leap or (start > 0 and bar is score.bars[0])
            bars.append(replace(bar, beat=bar.beat + start, follows_leap=follows_leap))
    parts = (_joined(passes, starts, lengths) for passes in zip(*(score.parts for score in scores), strict=True))
    doubts = tuple(dict.fromkeys(doubt for score in scores for doubt in score.doubts))
    return replace(
        scores[0], parts=tuple(parts), bars=tuple(bars), tempo=TempoMap(tempos), holds=tuple(holds), doubts=doubts
    )


def _part_between(part: ScorePart, start: float, end: float) -> ScorePart:
    def is_inside(note: ScoreNote) -> bool:
        # A hand that is a little early or late does not put a scrap of its note in the wrong passage.
        slack = min(TOGETHER_BEATS, (note.end - note.beat) / 2)
        return note.end > start + slack and note.beat < end - slack

    def clipped(note: ScoreNote) -> ScoreNote:
        ties = tuple(tie for tie in note.ties if start < tie < end)
        ringing = min(note.ringing, max(0.0, end - note.end))
        return replace(note, beat=max(note.beat, start), end=min(note.end, end), ties=ties, ringing=ringing).moved(
            -start
        )

    notes = [clipped(note) for note in part.notes if is_inside(note)]
    begun = [note.syllable for note in part.notes if note.beat < start and not note.syllable.is_hold]
    if notes and begun and notes[0].syllable.is_hold:  # the passage starts inside a melisma
        notes[0] = replace(notes[0], syllable=carried_on(begun[-1]))
    changes = [(beat - start, expression) for beat, expression in part.expression if start < beat < end]
    return replace(
        part,
        notes=tuple(notes),
        expression=((0.0, part.expression_at(start)), *changes) if part.expression else (),
        dynamics=part.dynamics and Dynamics(tuple((beat - start, level) for beat, level in part.dynamics.points)),
    )


def _bar_between(bar: ScoreBar, start: float, end: float) -> ScoreBar:
    first, last = max(bar.beat, start), min(bar.end_beat, end)
    is_whole = (first, last) == (bar.beat, bar.end_beat)
    beats = bar.beats if is_whole else Fraction(last - first).limit_denominator(1_000_000)
    return replace(bar, beat=first - start, beats=beats, is_pickup=bar.is_pickup or first > bar.beat + EXACTLY)


def _joined(passes: Sequence[ScorePart], starts: Sequence[float], lengths: Sequence[float]) -> ScorePart:
    notes, changes, curves = [], [], []
    for part, start, length in zip(passes, starts, lengths, strict=True):
        notes += [note.moved(start) for note in part.notes]
        if part.expression:  # each pass starts as the first did, and not where the last one left the controllers
            changes += [
                (start + beat, each) for beat, each in ((0, PLAIN_EXPRESSION), *part.expression) if beat < length
            ]
        if part.dynamics:
            curves.append((part.dynamics, 0.0, length, start))
    dynamics = Dynamics.of_passages(curves) if curves else None
    return replace(passes[0], notes=tuple(notes), expression=tuple(changes), dynamics=dynamics)
