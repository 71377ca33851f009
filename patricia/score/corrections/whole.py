"""Corrections to whole parts, and to the whole song."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import excerpt
from patricia.lyrics.read import parse_lyric
from patricia.score.casting.choices import listed_parts, parts_called
from patricia.score.casting.sections import SECTIONS
from patricia.score.corrections.model import Corrections, PartCorrection
from patricia.score.editing import at_speed, between, end_to_end, transposed
from patricia.score.formats.table import ReadOptions
from patricia.score.limits import check_size
from patricia.score.model import EXACTLY, Score, ScoreBar, ScorePart, identified
from patricia.score.order import BarOrder
from patricia.score.printed import BarName
from patricia.score.timing import OpeningTempo


def with_tempo_and_title(score: Score, corrections: Corrections) -> Score:
    if corrections.tempo:
        score = at_speed(score, corrections.tempo / score.opening_tempo.tempo)
        score = replace(score, opening_tempo=OpeningTempo(corrections.tempo))
    return replace(score, title=corrections.title or score.title)


def in_corrected_key(score: Score, corrections: Corrections) -> Score:
    semitones = corrections.transpose or 0
    return replace(transposed(score, semitones), corrected_by=semitones)


def in_order(score: Score, order: BarOrder) -> Score:
    """Reorder the bars of a song that has no repeat signs. Each time through a bar takes its next verse."""
    singings: defaultdict[int, list[ScoreBar]] = defaultdict(list)
    for bar in score.bars:
        singings[bar.written].append(bar)
    printed = [singings[written] for written in sorted(singings)]
    times = Counter[int]()
    runs: list[list[ScoreBar]] = []
    for index in order.among([BarName(first.movement, first.number) for first, *_ in printed]):
        bar = printed[index][times[index] % len(printed[index])]
        times[index] += 1
        if not runs or abs(runs[-1][-1].end_beat - bar.beat) > EXACTLY:
            runs.append([])
        runs[-1].append(replace(bar, time=times[index]))
    notes = sum(len(part.notes) for part in score.parts) * times.total() // len(score.bars)
    check_size(order.place, notes, score.seconds * times.total() / len(score.bars))
    return identified(end_to_end(list(_passages(score, runs))))


def with_parts_corrected(score: Score, corrections: Corrections, options: ReadOptions) -> Score:
    """Correct the parts of a score that is cast. One that is muted stays for now, since it may lend its words."""
    parts, doubts = list(score.parts), list[Doubt]()
    for each in corrections.parts:
        indexes = parts_called(score.parts, each.part) or parts_called(parts, each.part)
        for index in indexes:
            parts[index] = _corrected(parts[index], each, options)
        doubts += manner_doubts(each.place, each.manner) if indexes else [no_such_part(each.place, each.part, parts)]
    return score.with_parts(parts, doubts)


def _passages(score: Score, runs: Sequence[Sequence[ScoreBar]]) -> Iterator[Score]:
    cut = cache(partial(between, score))
    for run in runs:
        start = run[0].beat
        yield replace(cut(start, run[-1].end_beat), bars=tuple(replace(bar, beat=bar.beat - start) for bar in run))


def no_such_part(place: Place, name: str, parts: Sequence[ScorePart]) -> Doubt:
    return doubt(
        "unused-correction",
        "{place}: no one part is called {name}, so this is not applied. The parts are: {listed}.",
        place=place,
        name=excerpt(name),
        listed=listed_parts(parts),
    )


def manner_doubts(place: Place, manner: str | None) -> Iterator[Doubt]:
    if manner not in (None, "sung"):
        yield doubt("manner", "{place}: the voices can only sing, so this is not {manner}.", place=place, manner=manner)


def _corrected(part: ScorePart, said: PartCorrection, options: ReadOptions) -> ScorePart:
    if said.name:
        part = replace(part, name=said.name, aliases=(*part.aliases, part.name))
    if said.voice:
        part = replace(part, voice=said.voice, section=said.voice if said.voice in SECTIONS else part.section)
    if said.octave:
        part = replace(part, notes=tuple(replace(note, pitch=note.pitch + 12 * said.octave) for note in part.notes))
    if said.lyrics and not options.lyric:
        text, line = said.lyrics
        lyric = parse_lyric(text, said.place.source, line, options.accent, options.language)
        part = replace(part, lyric=lyric, words=(), own_words=frozenset())
    if said.mute is False:
        part = replace(part, expression=tuple(each for each in part.expression if each[1].loudness))
    return replace(
        part,
        gain=part.gain if said.gain is None else said.gain,
        pan=part.pan if said.pan is None else said.pan,
        is_muted=part.is_muted if said.mute is None else said.mute,
        style=said.style or part.style,
        singers=said.singers or part.singers,
    )
