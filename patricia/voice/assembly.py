"""Diphone assembly: the frames that one note passes through, before it has a pitch."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from patricia.lyrics.phonemes import NASAL_VOWELS
from patricia.voice.base import Diction
from patricia.voice.frames import FRAME_SECONDS, LEVEL, VOICING, WIDTH, Floats, frames_in, stretch
from patricia.voice.inventory import Diphone, Inventory, Pair
from patricia.voice.phones import CONSONANTS, GLIDES, SILENCE, STOPS, TAPS, VOICELESS, VOWELS, phones_of
from patricia.voice.waiting import parted

HANDOVER_FRAMES = 2
"""A joined note keeps the pitch before it for this long, while one synth fades into the other."""
HOLD_FRAMES = 6
"""A tail holds its vowel for this long, so that a key struck just after the release can still join it."""

_LONGEST_VOWEL_EXIT = frames_in(0.06)
_SHORTEST_PHONE = frames_in(0.025)
_ROOMY_PHONE = frames_in(0.045)
_VOWEL_LIKE = ("r", "l", "y", "w")
_CAN_BE_LONG = frozenset(CONSONANTS).difference(TAPS)
_AFFRICATE_OF = {"t": "tx", "d": "dj"}
_HALF_LONG = frames_in(0.04)
# A speech recogniser understands high notes better with these.
_SETTLING = 1.8
"""A sung vowel takes this many times as long as a spoken one to arrive, so that more harmonics trace its way."""
_CATCH_FRAMES, _CATCH_LEVEL = frames_in(0.03), -1.4
_QUIETER = dict.fromkeys(("b", "d", "g", "dj", "v", "z", "j"), -0.3) | dict.fromkeys(("l", "lh"), -0.15)

_MILLISECONDS = {
    phone: milliseconds
    for phones, milliseconds in {
        "r r2": 45,
        "b d g": 60,
        "p t s2 v z j rr": 75,
        "k l lh y w ym wm": 80,
        "m n nh": 85,
        "f s x": 95,
        "tx dj": 100,
    }.items()
    for phone in phones.split()
}
_EXIT, _LONG_EXIT = 25, 45
"""The end of the vowel before. It is long if that is nasal, or turns into a glide or another vowel."""
_BURSTS = {"p": 30, "t": 30, "k": 40}
"""After silence a stop needs no closure."""
_AFTER_SILENCE = 0.64
_AUDIBLE_LEVEL = -3.5


@dataclass(frozen=True)
class Trajectory:
    """A head that ends on the vowel's steady frame, then a tail that starts from it."""

    frames: Floats
    vowel_start: int
    steady: int
    vowel_end: int


def assemble(inventory: Inventory, diction: Diction) -> Trajectory:
    into_vowel, out_of_it = _paths(diction)
    *_, last_of_onset, vowel = into_vowel
    *lead, settling = phones_along(inventory, into_vowel)
    lead[0] = stretch(lead[0], min(len(lead[0]), _LONGEST_VOWEL_EXIT))
    after_beat = [stretch(settling, max(2, min(round(_SETTLING * len(settling)), frames_in(diction.most_settling))))]
    room = frames_in(diction.most_lead)
    is_crowded = diction.pace is not None or room < _ROOMY_PHONE * len(lead)
    if len(diction.onset) > 1 and last_of_onset in _VOWEL_LIKE and is_crowded:
        # In a crowd of consonants, the r of "cri" goes on the beat and leaves the others its room.
        last = lead.pop()
        after_beat.insert(0, stretch(last, min(len(last), _SHORTEST_PHONE + 2)))
    if diction.pace is None:
        lead = _squeezed([_at_leisure(*each, diction.leisure) for each in zip(into_vowel, lead, strict=False)], room)
    else:
        lead = _time_compressed(into_vowel, lead, diction.pace, int(diction.most_lead / FRAME_SECONDS + 1e-6))
    if diction.waits or diction.begun is not None:
        place = max(1, len(phones_of(diction.before))) - (not diction.onset) if diction.can_wait else 0
        # However little time there is, a consonant needs a frame to wait on.
        lead[place] = lead[place] if len(lead[place]) else phones_along(inventory, into_vowel)[place][-1:]
        consonant = parted(lead, into_vowel, place)
        if diction.begun is None:
            frames = consonant.waiting(diction.waits)
            return Trajectory(frames, len(frames) - 1, len(frames) - 1, len(frames))
        lead = [consonant.after(diction.begun)]
    steady = inventory.steady[vowel][None]
    head = np.concatenate([*lead, *after_beat, steady])
    vowel_start = sum(map(len, lead))
    if diction.restarts and len(into_vowel) == 2 and into_vowel[0] in VOWELS and into_vowel[0][0] == vowel[0]:
        head[:, LEVEL] += np.interp(np.arange(len(head)), *_catch(vowel_start, len(head) - 1))
    if diction.coda is None:
        return Trajectory(head, vowel_start, len(head) - 1, len(head))

    tail = phones_along(inventory, out_of_it)
    tail = _squeezed(tail, frames_in(diction.most_tail) - HOLD_FRAMES)
    # An open vowel fades out, and is heard to end half-way through that.
    vowel_end = len(head) + HOLD_FRAMES + (len(tail[0]) if diction.coda else len(tail[0]) // 2)
    frames = np.concatenate([head, np.repeat(steady, HOLD_FRAMES, axis=0), *tail])
    return Trajectory(frames, vowel_start, len(head) - 1, vowel_end)


def pairs_of(diction: Diction) -> list[Pair]:
    """The diphones that `assemble` will ask for."""
    return [pair for path in _paths(diction) for pair in pairwise(path)]


def _catch(vowel_start: int, steady: int) -> tuple[list[float], list[float]]:
    """Frames and levels for the dip by which a vowel is heard to start again, as in "a água"."""
    start = max(HANDOVER_FRAMES, vowel_start - _CATCH_FRAMES)
    return [start - 1, max(start, vowel_start - 1), min(steady, vowel_start + _CATCH_FRAMES - 2)], [0, _CATCH_LEVEL, 0]


def _paths(diction: Diction) -> tuple[list[str], list[str]]:
    into_vowel = [*(phones_of(diction.before) or [SILENCE]), *phones_of((*diction.onset, diction.vowel))]
    return into_vowel, [] if diction.coda is None else [*phones_of((diction.vowel, *diction.coda)), SILENCE]


def phones_along(inventory: Inventory, phones: Sequence[str]) -> list[Floats]:
    """The frames of each phone: half of the first and of the last, and all of those between."""
    diphones = [inventory.diphones[pair] for pair in pairwise(phones)]
    for i in range(1, len(diphones) - 1):
        if phones[i] in _CAN_BE_LONG and phones[i + 1] in (phones[i], _AFFRICATE_OF.get(phones[i])):
            # A doubled consonant is one long one. As two, a stop would burst twice.
            into, out_of = diphones[i - 1].entering[-1], diphones[i + 1].leaving[0]
            diphones[i] = Diphone(np.tile(into, (_HALF_LONG, 1)), np.tile(out_of, (_HALF_LONG, 1)))
    first, last = diphones[0].leaving, diphones[-1].entering
    if phones[0] != SILENCE:
        first = _moved(first[::-1], inventory.steady[phones[0]] - first[0])[::-1]
    if phones[-1] != SILENCE:
        last = _moved(last, inventory.steady[phones[-1]] - last[-1])
    between = [
        _joined(phone, into.entering, out_of.leaving)
        for phone, (into, out_of) in zip(phones[1:-1], pairwise(diphones), strict=True)
    ]
    return [first, *between, last]


def _joined(phone: str, entering: Floats, leaving: Floats) -> Floats:
    """Two halves from different words, with the step between them spread over both."""
    if phone in STOPS and phone in VOICELESS:
        return np.concatenate([entering, leaving])  # they meet in silence, and the burst must stay sharp
    half_step = (leaving[0] - entering[-1]) / 2
    half_step[LEVEL] = min(1, max(-1, half_step[LEVEL]))
    whole = np.concatenate([_moved(entering, half_step), _moved(leaving[::-1], -half_step)[::-1]])
    whole[1:-1, LEVEL] += _QUIETER.get(phone, 0)
    return whole


def _moved(frames: Floats, step: Floats) -> Floats:
    """The frames bent, more and more, until the last one has moved by `step`."""
    moved: Floats = frames + _ramp(len(frames)) * step
    return moved


@lru_cache(maxsize=256)
def _ramp(length: int) -> Floats:
    ramp = np.tile(np.arange(1, length + 1, dtype=np.float32)[:, None] / length, WIDTH)
    ramp[:, VOICING] = 0
    return ramp


def _at_leisure(phone: str, frames: Floats, leisure: float) -> Floats:
    """A tap cannot be drawn out, nor can a stop's burst, which is in its second half."""
    if leisure == 1 or phone not in _CAN_BE_LONG:
        return frames
    middle = (len(frames) + 1) // 2 if phone in STOPS else len(frames)
    return np.concatenate([stretch(frames[:middle], middle + round(len(frames) * (leisure - 1))), frames[middle:]])


def _squeezed(phones: Sequence[Floats], most_frames: int) -> list[Floats]:
    """The phones in the time allowed. Long ones give way first, since a tap has nothing to spare."""
    lengths = [len(phone) for phone in phones]
    if sum(lengths) <= most_frames:
        return list(phones)
    floors = [min(length, _SHORTEST_PHONE) for length in lengths]
    if sum(floors) < most_frames:
        share = (most_frames - sum(floors)) / (sum(lengths) - sum(floors))
        counts = [floor + int(share * (length - floor)) for length, floor in zip(lengths, floors, strict=True)]
    else:
        counts = [max(min(floor, 2), floor * most_frames // sum(floors)) for floor in floors]
    return [stretch(phone, count) for phone, count in zip(phones, counts, strict=True)]


def _time_compressed(names: Sequence[str], phones: Sequence[Floats], pace: float, most_frames: int) -> list[Floats]:
    """The phones between a key and its vowel, in as little time as each can be understood in.

    The first is silence or the vowel before. The times were found with a speech recogniser. After silence a consonant
    stands out, and can be very short. Between two vowels it needs longer, and so does the vowel that it ends, whose
    last moments tell what comes next.
    """
    is_after_silence = names[0] == SILENCE
    wanted = np.array([_milliseconds(names, i) for i in range(len(phones))]) * pace / 1000 / FRAME_SECONDS
    wanted = np.minimum(wanted, [len(phone) for phone in phones])
    least = 1 if is_after_silence else HANDOVER_FRAMES
    wanted[0] = max(0, wanted[0] - least)
    wanted *= min(1, max(0, most_frames - least) / max(wanted.sum(), 1))
    counts = np.diff(np.round(np.cumsum(wanted)), prepend=-least).astype(int)
    phones = list(phones)
    if is_after_silence and len(phones) > 1:
        phones[1] = _from_its_attack(names[1], phones[1], counts[1])
    return [stretch(phone, count) for phone, count in zip(phones, counts, strict=True)]


def _milliseconds(names: Sequence[str], place: int) -> float:
    name, is_after_silence = names[place], names[0] == SILENCE
    if name == SILENCE:
        return 0
    if place == 0:
        return _LONG_EXIT if name in NASAL_VOWELS or names[1] in (*GLIDES, *VOWELS) else _EXIT
    if is_after_silence and place == 1 and name in _BURSTS:
        return _BURSTS[name]
    usual = _MILLISECONDS.get(name, _MILLISECONDS["y"])  # a vowel on the way to another is a glide
    return usual * _AFTER_SILENCE if is_after_silence else usual


def _from_its_attack(name: str, frames: Floats, count: int) -> Floats:
    """The frames without the start that carries nothing: a closure, or a slow rise from silence."""
    if name in _BURSTS:
        return frames[-max(count, frames_in(_BURSTS[name] / 1000)) :]
    return frames[min(int(np.argmax(frames[:, LEVEL] > _AUDIBLE_LEVEL)), len(frames) - max(count, 1)) :]
