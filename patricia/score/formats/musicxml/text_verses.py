"""Verses that are printed as text beside the music, and are put under its notes as further lines of words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from xml.etree.ElementTree import Element

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError, excerpt
from patricia.lyrics.languages.detection import are_in_different_languages
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.pieces import merged
from patricia.lyrics.read import parse_lyric
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.staves import MOST_LINES, Stack, Staff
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
"""A text that loses more of its syllables than this, or leaves more notes to be held, is not for this tune."""

_Worded = list[tuple[Stack, ScoreNote]]


def add_text_verses(root: Element, staves: Sequence[Staff], bars: Sequence[WrittenBar]) -> list[Doubt]:
    """Fit each numbered stanza that follows on from the verses under the notes. Returns a doubt for any that fails."""
    stanzas = dict(_stanzas(root))
    most = max((len(staff.stacks) for staff in staves), default=0) if stanzas else 0
    if not most:
        return []
    worded = [_worded(staff, bars) for staff in staves if 2 * len(staff.stacks) > most]
    stacks = [stack for own in worded for stack, _ in own]
    written, line = max(len(stack.lines) for stack in stacks), max(max(stack.lines) for stack in stacks)
    doubts = []
    for number in takewhile(stanzas.__contains__, range(written + 1, MOST_LINES)):
        fitted = [_fitted(stanzas[number], own, bars) for own in worded]
        if not fitted[0]:
            doubts.append(_unfitted(number, stanzas[number]))
            continue
        line += 1
        for stack, syllable in (each for own in fitted for each in own):
            stack.lines[line] = syllable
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


def _worded(staff: Staff, bars: Sequence[WrittenBar]) -> _Worded:
    """The notes that have a syllable of the first verse, each as long as its melisma."""
    worded: _Worded = []
    for bar, head in staff.heads():
        beat, end = bars[bar].start + head.beat, bars[bar].start + head.end
        if head.key is None or end <= beat or (worded and beat <= worded[-1][1].beat):
            continue
        if head.stack:
            worded.append((head.stack, ScoreNote(beat, end, head.key)))
        elif worded and beat <= worded[-1][1].end:
            worded[-1] = worded[-1][0], replace(worded[-1][1], end=end)
    return worded


def _fitted(lines: list[str], worded: _Worded, bars: Sequence[WrittenBar]) -> list[tuple[Stack, WrittenSyllable]]:
    """The stanza's syllables on their stacks, or none if it does not fit. Notes that it leaves are a refrain."""
    # These load numpy, which most scores never need.
    from patricia.score.underlay.fitting.fit import Fitting
    from patricia.score.underlay.fitting.lattice import HOLDS, STARTS
    from patricia.score.underlay.fitting.prosody import prosody_of

    cue = _CUE.fullmatch(lines[-1])
    worded = _of_the_verse(worded, cue[1] if cue else "")
    first = text_of(_first(stack) for stack, _ in worded)
    text = "\n".join(lines[:-1] if cue else lines)
    lyrics = [_lyric_of(first), _lyric_of(text)]
    if not (lyrics[0] and lyrics[1]) or are_in_different_languages(first, text):
        return []
    part = ScorePart("", tuple(note for _, note in worded))
    timed = (ScoreBar(b.number, b.start, b.beats, b.meter, i, is_pickup=b.is_pickup) for i, b in enumerate(bars))
    score = Score("", (part,), tuple(timed))
    slots = slots_of(score, part)
    # As a second time through the tune, it may leave the refrain's notes alone.
    fit = Fitting([lyrics[0], lyrics[1]], prosody_of(score, slots), may_have_introduction=False).fits()[-1]
    held = sum(step.kind == HOLDS for step in fit.steps)
    if len(fit.left_out) > _LEFT_OUT_SHARE * len(fit.pieces) or held > _HELD_SHARE * len(fit.worded):
        return []
    stacks = {note.beat: stack for stack, note in worded}
    steps = [(stacks[slot.beat], step) for slot, step in zip(slots, fit.steps, strict=True) if step.kind == STARTS]
    syllables = [(stack, merged(fit.pieces[step.first : step.end]).syllable) for stack, step in steps]
    return [
        (stack, WrittenSyllable(each.text + each.punctuation, is_continued=not each.ends_word or each.hyphenated))
        for stack, each in syllables
    ]


def _of_the_verse(worded: _Worded, cue: str) -> _Worded:
    """Those of the notes that are not the refrain's, as far as the score shows it."""
    stacked = [i for i, (stack, _) in enumerate(worded) if len(stack.lines) > 1]
    if stacked:
        return worded[stacked[0] : stacked[-1] + 1]
    letters, wanted = [_letters(_first(stack).text) for stack, _ in worded], _letters(cue)
    starts = (i for i in range(1, len(worded)) if wanted and "".join(letters[i : i + len(wanted)]).startswith(wanted))
    return worded[: next(starts, len(worded))]


def _first(stack: Stack) -> WrittenSyllable:
    return stack.lines[min(stack.lines)]


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.lower()))


def _lyric_of(text: str) -> Lyric | None:
    try:
        lyric = parse_lyric(text)
    except InputError:
        return None
    return lyric if lyric.pieces else None


def _unfitted(number: int, lines: Sequence[str]) -> Doubt:
    return doubt(
        "text-verse",
        "Verse {number} is printed as text, from {text}, and does not fit the tune, so it is not sung. "
        "Give all the verses with --lyrics.",
        place=Place(),
        number=number,
        text=excerpt(lines[0]),
    )
