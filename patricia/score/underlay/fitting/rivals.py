"""Telling the user where two fittings are close, and how to write each so that it is sure."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from patricia.lyrics.pieces import JOIN_MARK, Piece, vowels_meet
from patricia.lyrics.spelled import APART_MARK
from patricia.score.underlay.fitting.fit import Fit
from patricia.score.underlay.fitting.lattice import HOLDS, STARTS, Step
from patricia.translation import Message, message

_Marks = tuple[set[int], list[int]]
"""The places where pieces are joined, and the place of each hold."""


def rivals_of(fit: Fit) -> dict[int, Message]:
    """For each line in doubt, by its first note: the words as they are sung and as they might be, with their marks."""
    pieces, rivals = fit.pieces, dict[int, Message]()
    for rival in sorted(fit.rivals, key=lambda rival: rival.extra):
        own = fit.steps[rival.span]
        if not _is_plain(own) or not _is_plain(rival.steps):
            continue
        ours, theirs = _marks(own), _marks(rival.steps)
        held = (place for place in {*ours[1], *theirs[1]} if ours[1].count(place) != theirs[1].count(place))
        places = sorted({*(ours[0] ^ theirs[0]), *held})
        note = fit.first_notes.get(pieces[places[0] - 1].syllable.line) if places else None
        if note is not None and note not in rivals:
            span = _whole_words(pieces, places[0] - 1, places[-1] + (places[-1] in ours[0] ^ theirs[0]))
            other = [*fit.steps[: rival.start], *rival.steps, *fit.steps[rival.span.stop :]]
            near = slice(max(0, rival.start - 12), rival.span.stop + 12)
            sung, rivalling = (_written(pieces, span, _marks(steps[near]), set(places)) for steps in (fit.steps, other))
            rivals[note] = message('"{sung}" or "{rival}"', sung=sung, rival=rivalling)
    return rivals


def _is_plain(steps: Sequence[Step]) -> bool:
    """Whether all notes have words and no word is left out. Anything else has its own warning."""
    is_unbroken = all(after.first == step.end for step, after in pairwise(steps))
    return is_unbroken and all(step.kind in (STARTS, HOLDS) for step in steps)


def _marks(steps: Sequence[Step]) -> _Marks:
    joins = {place for step in steps for place in range(step.first + 1, step.end)}
    return joins, [step.end for step in steps if step.kind == HOLDS]


def _whole_words(pieces: Sequence[Piece], first: int, end: int) -> range:
    while first and not pieces[first - 1].syllable.ends_word:
        first -= 1
    while end < len(pieces) and not pieces[end - 1].syllable.ends_word:
        end += 1
    return range(first, end)


def _written(pieces: Sequence[Piece], span: range, marks: _Marks, in_doubt: set[int]) -> str:
    """A word is hyphenated only if the doubt lies inside it."""
    joins, holds = marks
    text, ends = "", [i for i in span if pieces[i].syllable.ends_word]
    for _, group in groupby(span, lambda i: sum(end < i for end in ends)):
        *inner, last = group
        is_split = any(i + 1 in in_doubt or i + 1 in holds for i in inner)
        for i in inner:
            split = "-" + "_-" * holds.count(i + 1) if is_split and i + 1 not in joins else ""
            text += (pieces[i].syllable.text or "_-") + split
        text += (pieces[last].syllable.text or "_") + " _" * holds.count(last + 1)
        if last == span[-1]:
            break
        if pieces[last + 1].syllable.line != pieces[last].syllable.line:
            text += "~ / " if last + 1 in joins else " / "
        elif last + 1 in joins:
            text += "~"
        else:
            is_open = last + 1 in in_doubt and last + 1 not in holds
            text += f" {APART_MARK} " if is_open and vowels_meet(pieces[last], pieces[last + 1]) else " "
    return text.strip().replace(JOIN_MARK, "~")
