"""Verses that are printed as text beside the music, and are put under its notes as further lines of words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile
from typing import NamedTuple
from xml.etree.ElementTree import Element

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError, excerpt
from patricia.lyrics.languages.detection import are_in_different_languages
from patricia.lyrics.languages.segmenting import letters_in
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.pieces import merged
from patricia.lyrics.read import parse_lyric
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.staves import MOST_LINES, TOUCHING, Head, Stack, Staff
from patricia.score.model import Score, ScoreBar, ScoreNote, ScorePart
from patricia.score.underlay.slots import slots_of
from patricia.score.underlay.written_words import text_of
from patricia.score.words import WrittenSyllable

_NUMBERED = re.compile(r"^[ \t]*([0-9]{1,2})(?:[.)ºª–-]+[ \t]*|[ \t]*$|[ \t]+[–-][ \t]+)", re.MULTILINE)
_CUE = re.compile(r"(.*?)\W*\betc\W*", re.IGNORECASE)
"""As in "Mulatinha, etc.": the first words of the refrain, which goes on as it is under the notes."""
_LABEL = re.compile(r"\W*(?:refrão|coro|estribilho|refrain|chorus)\W*", re.IGNORECASE)
_FEWEST_WORDS, _MOST_LETTERS = 4, 3000
_LEFT_OUT_SHARE, _HELD_SHARE = 0.1, 0.3
"""A text is not for this tune if more of its syllables than this find no note, or more notes find no syllable."""


class _Note(NamedTuple):
    """A note of the tune, with the syllables that are written under it."""

    bar: int
    head: Head
    timed: ScoreNote
    words: tuple[WrittenSyllable, ...]


class _Placed(NamedTuple):
    """A syllable of a stanza, on its note."""

    note: _Note
    syllable: WrittenSyllable
    is_crowded: bool


def add_text_verses(root: Element, staves: Sequence[Staff], bars: Sequence[WrittenBar]) -> list[Doubt]:
    """Fit each numbered stanza that follows on from the verses under the notes. Returns the doubts."""
    stanzas = dict(_stanzas(root))
    most = max((len(staff.stacks) for staff in staves), default=0) if stanzas else 0
    if not most:
        return []
    melodies = [_melody(staff, bars) for staff in staves if 2 * len(staff.stacks) > most]
    stacks = [stack for staff in staves for _, stack in staff.stacks]
    written, line = max(len(stack.lines) for stack in stacks), max(max(stack.lines) for stack in stacks)
    doubts = []
    for number in takewhile(stanzas.__contains__, range(written + 1, MOST_LINES)):
        fitted = [_fitted(stanzas[number], own, bars) for own in melodies]
        if not any(fitted):
            doubts.append(_unfitted(number, stanzas[number]))
            continue
        line += 1
        placed = [each for own in fitted for each in own]
        doubts += [_crowded(number, each, bars) for each in placed if each.is_crowded][:1]
        for note, syllable, _ in placed:
            note.head.stack = note.head.stack or Stack({})
            note.head.stack.lines[line] = syllable
    return doubts


def _stanzas(root: Element) -> Iterator[tuple[int, list[str]]]:
    """Each numbered stanza's lines, from the page's text and from words that hang on a bar."""
    for block in (*root.iterfind("credit"), *root.iterfind("part/measure/direction")):
        runs = [each.text or "" for each in block.iter() if each.tag in ("credit-words", "words")]
        # A new run of text is a change of font where the lines' ends are written, and otherwise a new line.
        text = ("" if any("\n" in run for run in runs) else "\n").join(runs)
        _, *numbered = _NUMBERED.split(text)
        for number, stanza in zip(numbered[::2], numbered[1::2], strict=True):
            lines = [line.strip() for line in stanza.splitlines() if line.strip() and not _LABEL.fullmatch(line)]
            if len(lines) > 1 and len(stanza.split()) >= _FEWEST_WORDS and len(stanza) <= _MOST_LETTERS:
                yield int(number), lines


def _melody(staff: Staff, bars: Sequence[WrittenBar]) -> list[_Note]:
    """The notes that have a syllable, and those that hold one. Tied notes are one."""
    notes: list[_Note] = []
    is_tied = False
    worded = {(bar, head.beat) for bar, head in staff.heads() if head.stack}
    for bar, head in staff.heads():
        beat, end = bars[bar].start + head.beat, bars[bar].start + head.end
        last = notes[-1] if notes else None
        if head.key is None or end <= beat or (last and beat <= last.timed.beat):
            continue
        goes_on = last and head.voice == last.head.voice and abs(beat - last.timed.end) <= TOUCHING
        if not (head.stack or (goes_on and (bar, head.beat) not in worded)):
            continue
        if last and is_tied and not head.stack:
            notes[-1] = last._replace(timed=replace(last.timed, end=end))
        else:
            notes.append(
                _Note(bar, head, ScoreNote(beat, end, head.key), tuple(head.stack.lines.values()) if head.stack else ())
            )
        is_tied = head.is_tied_on
    return notes


def _fitted(lines: list[str], notes: list[_Note], bars: Sequence[WrittenBar]) -> list[_Placed]:
    """The stanza's syllables on their notes, or none if it does not fit. Notes that it leaves are a refrain."""
    # These load numpy, which most scores never need.
    from patricia.score.underlay.fitting.fit import Fitting
    from patricia.score.underlay.fitting.lattice import HOLDS, STARTS
    from patricia.score.underlay.fitting.prosody import prosody_of

    cue = _CUE.fullmatch(lines[-1])
    notes = _of_the_verse(notes, cue[1] if cue else "")
    first, text = text_of(note.words[0] for note in notes if note.words), "\n".join(lines[:-1] if cue else lines)
    written, printed = _lyric_of(first), _lyric_of(text)
    if not (written and printed) or are_in_different_languages(first, text):
        return []
    part = ScorePart("", tuple(note.timed for note in notes))
    timed = (ScoreBar(b.number, b.start, b.beats, b.meter, i, is_pickup=b.is_pickup) for i, b in enumerate(bars))
    score = Score("", (part,), tuple(timed))
    slots = slots_of(score, part)
    # As a second time through the tune, it may leave the refrain's notes alone.
    fit = Fitting([written, printed], prosody_of(score, slots), may_have_introduction=False).fits()[-1]
    at = {note.timed.beat: note for note in notes}
    steps = [(at[slot.beat], step) for slot, step in zip(slots, fit.steps, strict=True)]
    held = sum(step.kind == HOLDS and bool(note.words) for note, step in steps)
    if len(fit.left_out) > _LEFT_OUT_SHARE * len(fit.pieces) or held > _HELD_SHARE * len(fit.worded):
        return []
    starts = [(note, step) for note, step in steps if step.kind == STARTS]
    # Syllables that found no note crowd on to the next, so that the words stay whole.
    spans = pairwise([0, *(step.end for _, step in starts[:-1]), len(fit.pieces)])
    placed = []
    for (note, step), (start, end) in zip(starts, spans, strict=False):
        sung = merged(fit.pieces[start:end]).syllable
        syllable = WrittenSyllable(sung.text + sung.punctuation, is_continued=not sung.ends_word or sung.hyphenated)
        placed.append(_Placed(note, syllable, is_crowded=(start, end) != (step.first, step.end)))
    return placed


def _of_the_verse(notes: list[_Note], cue: str) -> list[_Note]:
    """Those of the notes that are not the refrain's, as far as the score shows it."""
    stacked = [i for i, note in enumerate(notes) if len(note.words) > 1]
    if stacked:
        return notes[stacked[0] : stacked[-1] + 1]
    letters, wanted = [letters_in(note.words[0].text) if note.words else "" for note in notes], letters_in(cue)
    starts = (i for i in range(1, len(notes)) if wanted and letters[i])
    return notes[: next((i for i in starts if "".join(letters[i : i + 2 * len(wanted)]).startswith(wanted)), None)]


def _lyric_of(text: str) -> Lyric | None:
    try:
        lyric = parse_lyric(text)
    except InputError:
        return None
    return lyric if lyric.pieces else None


def _crowded(number: int, placed: _Placed, bars: Sequence[WrittenBar]) -> Doubt:
    return doubt(
        "crowded-text-verse",
        "{place}: verse {number} is printed as text, and has more syllables than notes, so {text} is sung on one.",
        place=Place(bar=bars[placed.note.bar].number),
        number=number,
        text=excerpt(placed.syllable.text),
    )


def _unfitted(number: int, lines: Sequence[str]) -> Doubt:
    return doubt(
        "text-verse",
        "Verse {number} is printed as text, from {text}, and does not fit the tune, so it is not sung. "
        "Give all the verses with --lyrics.",
        place=Place(),
        number=number,
        text=excerpt(lines[0]),
    )
