"""From a staff to its lines: one for each section that reads from it."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from patricia.score.readers.musicxml.staves import Chord, Staff

MelodicLine = list[list[Chord]]
"""The chords of each written bar."""

_MOST_LINES = 4
_DIVIDED_SHARE = 0.2
"""A staff with chords in fewer of its bars than this is one section, which now and then divides."""
_SHORT_GRACE_BEATS = Fraction(1, 8)


def sung_lines(staff: Staff, sections: int) -> list[MelodicLine]:
    """A staff's notes, shared among the sections that sing from it. Its name speaks of `sections` of them."""
    voices = [[chords for _, chords in sorted(bar.items())] for bar in staff.bars]
    sounding = [[_size(chords) for chords in bar if _size(chords)] for bar in voices]
    strands = sorted(sum(sizes) for sizes in sounding if sizes)
    if not strands:
        return []
    usual = strands[int((len(strands) - 1) * (1 - _DIVIDED_SHARE) + 0.999)]
    count = max(max(map(len, sounding)), min(max(usual, sections), _MOST_LINES))
    lines: list[MelodicLine] = [[] for _ in range(count)]
    first_voice = min(name for bar in staff.bars for name in bar)
    for names, bar in zip(staff.bars, voices, strict=True):
        if bar and first_voice not in names and count > 1:
            bar = [[], *bar]  # only a lower voice sings here
        while len(bar) > count:
            bar.remove(min(reversed(bar), key=_size))
        for line, chords in zip(lines, _shared_out(bar or [[]], count), strict=True):
            line.append(with_graces_timed(chords))
    return lines


def played_lines(staff: Staff) -> list[MelodicLine]:
    names = sorted({name for bar in staff.bars for name in bar})
    return [[with_graces_timed(bar.get(name, [])) for bar in staff.bars] for name in names]


def with_graces_timed(chords: Sequence[Chord]) -> list[Chord]:
    """The chords, with a length for each grace note.

    Grace notes take their time, and the syllable, from the note after them; at a bar's end, from the one before.
    """
    timed: list[Chord] = []
    graces: list[Chord] = []
    for is_grace, run in groupby(chords, lambda chord: bool(chord.grace)):
        if is_grace:
            graces = list(run)
            continue
        main, *others = run
        if graces:
            each = main.beats / 2 / len(graces)
            each = each if len(graces) == 1 and graces[0].grace == "long" else min(each, _SHORT_GRACE_BEATS)
            if not any(grace.words for grace in graces):
                graces[0], main = replace(graces[0], words=main.words), replace(main, words={})
            timed += [replace(grace, beat=main.beat + i * each, beats=each) for i, grace in enumerate(graces)]
            main = replace(main, beat=main.beat + each * len(graces), beats=main.beats - each * len(graces))
        timed, graces = [*timed, main, *others], []
    if graces:
        room = timed[-1].beats / 2 / len(graces) if timed else _SHORT_GRACE_BEATS
        each = min(room, _SHORT_GRACE_BEATS)
        if timed:
            timed[-1] = replace(timed[-1], beats=timed[-1].beats - each * len(graces))
        start = timed[-1].beat + timed[-1].beats if timed else graces[0].beat
        timed += [replace(grace, beat=start + i * each, beats=each) for i, grace in enumerate(graces)]
    return timed


def _size(chords: Sequence[Chord]) -> int:
    return max((len(chord.pitches) for chord in chords), default=0)


def _shared_out(voices: Sequence[list[Chord]], count: int) -> list[list[Chord]]:
    """Lines beyond one for each voice take notes of its chords from the top, or else sing in unison with it."""
    shares = [1] * len(voices)
    for _ in range(count - len(voices)):
        shares[max(range(len(voices)), key=lambda i: (_size(voices[i]) > 0, _size(voices[i]) - shares[i]))] += 1
    return [
        [replace(chord, pitches=_strand(chord.pitches, i, share)) for chord in chords]
        for chords, share in zip(voices, shares, strict=True)
        for i in range(share)
    ]


def _strand(pitches: tuple[int, ...], index: int, count: int) -> tuple[int, ...]:
    if len(pitches) < count:
        return (pitches[index * len(pitches) // count],) if pitches else ()
    return pitches[index:] if index == count - 1 else (pitches[index],)
