"""A section singing from a line of words that does not hang on its own notes.

A section that is with the words takes the syllable that starts with each note, and puts one that it passed on a spare
note. But it may also come in with a phrase that another sings at some other time, and go its own way for a while.
So the choice is the cheapest way through all its notes. The costs favour singing together, or else singing the same
rhythm and tune, and they favour whole phrases.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from patricia.score.underlay.echoes import is_echo
from patricia.score.underlay.slots import Slot, index_at, is_entry
from patricia.score.underlay.word_line import OPENING_NOTES, WordLine
from patricia.score.words import TOGETHER_BEATS

_TOGETHER = (0.0, 0.03, 0.1)
_IN_STEP = (0.02, 0.25, 0.4)
"""For a step that is the tune's own, one that goes the same way, and one that does not."""
_OUT_OF_STEP, _SPARE_NOTE = 0.7, 0.3
_MELISMA, _ON_ONE_KEY, _HOLD_AFTER_REST = 0.6, 1.0, 3.0
_EACH_LOST = 0.6
_MID_WORD, _MID_PHRASE = 1.5, 1.0
"""For starting or stopping there."""
_LATE_ENTRY, _WITH_NO_REST, _EACH_BEAT_AWAY = 0.6, 1.2, 0.005
_TIMES_FOR_EARLY, _MOST_FOR_DISTANCE = 3, 1.0
"""Each beat by which a phrase comes early costs so many times a late one, up to a limit for either."""
_EDGE_SHARE_AFTER_A_REST = 0.5
"""How much of `_MID_WORD` or `_MID_PHRASE` is paid for going on with the next syllable after a rest."""
_STEPS_TO_LEAVE_AT_AN_ENTRY, _STEPS_TO_LEAVE_IN_A_PHRASE = 2, 3
"""How much of another phrase's rhythm a section must match before it may leave words that it could stay with."""
_NEAR_BEATS = 1
"""A syllable may move so far on to a spare note."""
_BEAM_COST, _BEAM_WIDTH = 4.0, 12
"""Only so many ways are kept at each note, and only those within this cost of the best."""


class _Way(NamedTuple):
    """One way through the notes so far."""

    cost: float
    syllable: int
    """The index of the one being sung, or -1 before any."""
    lag: float
    """Beats by which that syllable came after its time."""
    key: int
    """On which it started."""
    is_apart: bool
    """The section is going its own way, and not with the words."""
    is_held: bool
    before: "_Way | None"


class _Moment(NamedTuple):
    """A slot, with what is the same for every way that reaches it."""

    slot: Slot
    together: int | None
    """The syllable that starts with it."""
    enters: bool
    is_repeated: bool
    """The next slot has the same key, so a syllable that is sung early on this one is sung on the right note."""
    hold: float
    """The cost of holding the syllable before."""
    opening: Sequence[float]
    """Its beat, and those of the next few slots."""


def syllables_for(slots: Sequence[Slot], line: WordLine, fixed: Mapping[int, int]) -> list[int | None]:
    """For each slot, the index of its syllable in the line, or None for a hold. `fixed` has those that are known."""
    ways = [_Way(0.0, -1, 0.0, 0, False, True, None)]
    beats, keys = [slot.beat for slot in slots], [slot.key for slot in slots]
    for i, slot in enumerate(slots):
        enters = is_entry(slots, i)
        hold = _HOLD_AFTER_REST if enters else _ON_ONE_KEY if slot.key == slots[i - 1].key else _MELISMA
        together, is_repeated = fixed.get(i, index_at(line.beats, slot.beat)), slot.key in keys[i + 1 : i + 2]
        now = _Moment(slot, together, enters, is_repeated, hold, beats[i : i + OPENING_NOTES])
        is_settled = i in fixed or line.is_wordless_at(slot.beat)
        found: dict[tuple[int, bool], _Way] = {}
        for way in ways:
            for option in [_as_written(line, way, now)] if is_settled else _options(line, way, now, beats):
                state = option.syllable, option.is_apart
                if state not in found or option.cost < found[state].cost:
                    found[state] = option
        ways = sorted(found.values(), key=lambda way: way.cost)[:_BEAM_WIDTH]
        ways = [way for way in ways if way.cost <= ways[0].cost + _BEAM_COST]
    last: _Way | None = min(ways, key=lambda way: way.cost + _edge(line, way.syllable + 1))
    chosen = []
    while last and last.before:
        chosen.append(None if last.is_held else last.syllable)
        last = last.before
    return chosen[::-1]


def lost_among(
    slots: Sequence[Slot], line: WordLine, indexes: Sequence[int | None], others: Sequence[WordLine]
) -> Iterator[tuple[float, int]]:
    """The syllables that go by while the section holds a note, each with the beat on which it would sing it.

    They are the rest of the words that it starts or ends, and whole words that fit under the note and are no echo.
    """
    sung = [(i, index) for i, index in enumerate(indexes) if index is not None]
    for (i, index), (next_i, next_index) in zip(sung, [*sung[1:], (len(slots), len(line))], strict=False):
        if next_index == index + 1:
            continue
        last = next((j - 1 for j in range(i + 1, next_i) if is_entry(slots, j)), next_i - 1)
        lag = slots[i].beat - line.beats[index]
        lag = lag if abs(lag) > _NEAR_BEATS else 0.0  # a syllable on a spare note does not move those after it
        beyond = bisect_left(line.beats, slots[last].end - lag - TOGETHER_BEATS)
        next_word = line.end_of_word(index)
        if next_index <= index:  # it goes back in the words, so nothing but its own word is left unfinished
            missed = list(range(index + 1, next_word))
        else:
            whole = range(next_word, line.start_of_word(min(beyond, next_index)))
            its_next_word = line.start_of_word(next_index)
            leading_in = range(max(next_word, its_next_word), next_index) if its_next_word < beyond else ()
            is_wanted = whole and not is_echo(line, whole, index, others)
            missed = [*range(index + 1, min(next_word, next_index)), *(whole if is_wanted else ()), *leading_in]
        yield from ((line.beats[each] + lag, each) for each in missed)


def _options(line: WordLine, way: _Way, now: _Moment, beats: Sequence[float]) -> Iterator[_Way]:
    """Yield each way of going on at this note: with the words, holding, on a spare note, or with another phrase."""

    def is_spare(index: int) -> bool:
        return index < len(line) and index_at(beats, line.beats[index]) is None

    following, together = way.syllable + 1, now.together
    is_due = together is not None and (now.enters or (together >= following and not way.is_apart))
    if together is not None:
        yield _taking(line, way, now, together, is_apart=False)
    if not is_due:
        yield _holding(way, now)
    if way.is_apart and following < len(line) and following != together:
        yield _taking(line, way, now, following, is_apart=True)
    if together is None or (together <= way.syllable and not now.enters and not way.is_apart):
        # A syllable that no note of this section starts with may go on one that is near it.
        after = bisect_right(line.beats, now.slot.beat)
        for index in range(max(0 if now.enters else following, after - 2), min(max(after, following) + 1, len(line))):
            makes_room = now.is_repeated and index == after and is_spare(index + 1)
            if (is_spare(index) or makes_room) and line.beats[index] < now.slot.end + _NEAR_BEATS:
                yield _taking(line, way, now, index, is_apart=False)
    if now.enters or (line.starts_phrase[following] and (way.is_apart or together != following)):
        is_free = way.is_apart or (now.enters and together is None)
        least_steps = _STEPS_TO_LEAVE_AT_AN_ENTRY if now.enters else _STEPS_TO_LEAVE_IN_A_PHRASE
        for index in line.phrases_like(now.opening, 0 if is_free else least_steps):
            if index != together:
                yield _taking(line, way, now, index, is_apart=True)


def _as_written(line: WordLine, way: _Way, now: _Moment) -> _Way:
    return _holding(way, now) if now.together is None else _taking(line, way, now, now.together, is_apart=False)


def _holding(way: _Way, now: _Moment) -> _Way:
    return _Way(way.cost + now.hold, way.syllable, way.lag, way.key, way.is_apart, True, way)


def _taking(line: WordLine, way: _Way, now: _Moment, index: int, is_apart: bool) -> _Way:
    """Extend a way by singing the syllable at `index` on this note."""
    lag, skipped = now.slot.beat - line.beats[index], index - way.syllable - 1
    is_together, is_in_step = index == now.together, abs(lag - way.lag) <= TOGETHER_BEATS
    distance = _EACH_BEAT_AWAY * abs(lag) * (1 if lag > 0 else _TIMES_FOR_EARLY)
    away = _LATE_ENTRY + min(_MOST_FOR_DISTANCE, distance) if is_apart else 0.0
    off_beat = 0.0 if is_together or is_apart else _SPARE_NOTE + _EACH_BEAT_AWAY * abs(lag)
    edges = _edge(line, way.syllable + 1) + _edge(line, index)
    if not skipped and way.syllable >= 0 and (is_in_step or not now.enters):
        likeness = _likeness(now.slot.key - way.key, line.words[index].key - line.words[way.syllable].key)
        cost = _TOGETHER[likeness] + off_beat if not is_apart else _IN_STEP[likeness] if is_in_step else _OUT_OF_STEP
    elif now.enters:
        cost = away + off_beat + edges * (1 if skipped else _EDGE_SHARE_AFTER_A_REST)
    else:
        cost = away + off_beat + _WITH_NO_REST + edges
        if skipped > 0 and not is_apart:
            cost = min(cost, off_beat + _EACH_LOST * skipped)
    return _Way(way.cost + cost, index, lag, now.slot.key, is_apart, False, way)


def _likeness(step: int, tunes: int) -> int:
    """0 for the same step, give or take the semitone of another key; 1 for one in the same direction; else 2."""
    if (step > 0) - (step < 0) != (tunes > 0) - (tunes < 0):
        return 2
    return 0 if step and abs(step - tunes) <= 1 else 1


def _edge(line: WordLine, index: int) -> float:
    return 0.0 if line.starts_phrase[index] else _MID_PHRASE if line.starts_word[index] else _MID_WORD
