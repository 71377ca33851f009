"""From a folder of a singer's takes to an inventory."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from patricia.errors import InputError, reason_of
from patricia.io.progress import Progress
from patricia.translation import tr
from patricia.voice.building.prompts import Prompt, prompts
from patricia.voice.building.takes import TRACTS, Guide, Unusable, Utterance, features_of, guide_for, read_take, warp
from patricia.voice.cutting import as_phone, cut_diphone, distance, most_typical, nearest, sung_edges
from patricia.voice.frames import LEVEL, Floats, frames_in, stretch
from patricia.voice.inventory import PAIRS, Diphone, Inventory, Pair
from patricia.voice.phones import SILENCE, SONORANTS, VOWELS

_ROUGH = 3
_GAP_LEVEL = -2.6
_WORST_MISMATCH = 1.6
_OTHER_FITS_BETTER = 0.8
_VOWEL_EDGE = frames_in(0.075)
_LONGEST_CONSONANT = frames_in(0.14)
_LONGEST_SONORANT = frames_in(0.09)


@dataclass(frozen=True)
class Built:
    """A new inventory, and how much of it the takes gave."""

    inventory: Inventory
    hertz: float
    takes: int
    recorded: int
    """Diphones cut from the takes."""
    prompted: int
    problems: list[str]


def build_inventory(folder: Path, model: Inventory, progress: Progress) -> Built:
    """Cut an inventory from a folder of takes.

    `model` guides the alignment, and stands in for sounds that no take has.
    """
    problems: list[str] = []
    takes = _read_takes(folder, problems, progress)
    tract = min(TRACTS, key=lambda tract: _mismatch_of(list(takes.items())[:: len(takes) // 6 + 1], model, tract))
    guides = {prompt: guide_for(prompt.phones, model, tract) for prompt in prompts()}
    cuts: dict[Pair, Diphone] = {}
    middles: defaultdict[str, list[Floats]] = defaultdict(list)
    used: list[Utterance] = []
    for done, (prompt, take) in enumerate(takes.items()):
        progress(0.3 + 0.65 * done / len(takes))
        try:
            phones = _phones_in(take, prompt, guides)
        except Unusable as reason:
            problems.append(
                tr(
                    "{path}: left out, since it is {reason}. Record it again: {text}",
                    path=take.path,
                    reason=reason,
                    text=prompt.text,
                )
            )
            continue
        used.append(take)
        for (first, before), (second, after) in pairwise(phones):
            if not (
                _breaks_off(first, before[len(before) // 2 :], second)
                or _breaks_off(second, after[len(after) // 2 :: -1], first)
            ):
                cuts.setdefault((first, second), cut_diphone(first, second, before, after))
        for phone, frames in phones:
            middles[phone].append(frames[max(0, len(frames) // 2 - 2) : len(frames) // 2 + 2].mean(axis=0))
    if not used:
        raise InputError("{folder}: none of the takes can be used. {why}", folder=folder, why=problems[-1])
    steady = {vowel: most_typical(middles[vowel]) if middles[vowel] else model.steady[vowel] for vowel in VOWELS}
    diphones = {pair: _or_stand_in(pair, cuts, model) for pair in PAIRS}
    inventory = Inventory(diphones | sung_edges(Inventory(diphones, steady)), steady)
    prompted = {pair for prompt in prompts() for pair in pairwise([SILENCE, *prompt.phones, SILENCE])}
    hertz = float(np.median([take.hertz for take in used]))
    return Built(inventory, hertz, len(used), len(cuts), len(prompted), problems)


def _read_takes(folder: Path, problems: list[str], progress: Progress) -> dict[Prompt, Utterance]:
    try:
        files = sorted(path for path in folder.iterdir() if path.is_file() and path.suffix.lower() != ".txt")
    except OSError as error:
        raise InputError(
            "{folder}: cannot read this folder ({reason}). Check its name.", folder=folder, reason=reason_of(error)
        ) from None
    numbered = {prompt.number: prompt for prompt in prompts()}
    takes: dict[Prompt, Utterance] = {}
    tried: set[Prompt] = set()
    for done, path in enumerate(path for path in files if not path.name.startswith(".")):
        progress(0.3 * done / len(files))
        number = re.search("[0-9]{1,6}", path.stem)
        prompt = numbered.get(int(number[0])) if number else None
        try:
            if prompt is None:
                raise Unusable(tr("not named with a phrase's number, as in 07.wav"))
            if prompt in takes:
                raise Unusable(tr("a second take beside {name}", name=takes[prompt].path.name))
            tried.add(prompt)
            takes[prompt] = take = read_take(path)
            problems += [
                tr("{path}: {flaw}. It is used, but a new take would sound better.", path=path, flaw=flaw)
                for flaw in take.flaws
            ]
        except Unusable as reason:
            problems.append(tr("{path}: left out, since it is {reason}.", path=path, reason=reason))
    if not takes:
        why = (
            problems[0]
            if problems
            else tr("Record the phrases of `patricia voices prompts` there, as 01.wav and so on.")
        )
        raise InputError("{folder}: there are no takes that can be used. {why}", folder=folder, why=why)
    if missing := [prompt.name for prompt in prompts() if prompt not in tried]:
        problems.insert(
            0,
            tr(
                "{folder}: takes {choices} are missing, so their sounds have stand-ins.",
                folder=folder,
                choices=", ".join(missing),
            ),
        )
    return takes


def _mismatch_of(takes: Sequence[tuple[Prompt, Utterance]], model: Inventory, tract: float) -> float:
    costs = (warp(features_of(take.frames), guide_for(p.phones, model, tract), _ROUGH)[0] for p, take in takes)
    return sum(min(cost, _WORST_MISMATCH) for cost in costs)


def _phones_in(take: Utterance, prompt: Prompt, guides: Mapping[Prompt, Guide]) -> list[tuple[str, Floats]]:
    features = features_of(take.frames)
    rough = {other: warp(features, guide, _ROUGH)[0] for other, guide in guides.items()}
    likeliest = min(rough, key=lambda other: rough[other])
    if rough[likeliest] < _OTHER_FITS_BETTER * rough[prompt]:
        raise Unusable(tr("not the right phrase (it sounds more like {name})", name=likeliest.name))
    mismatch, phone_at = warp(features, guides[prompt])
    names = [SILENCE, *prompt.phones, SILENCE]
    if mismatch > _WORST_MISMATCH or len(set(phone_at)) < len(names):
        raise Unusable(tr("not the right phrase"))
    return [(name, as_phone(_at_spoken_length(name, take.frames[phone_at == i]), name)) for i, name in enumerate(names)]


def _at_spoken_length(phone: str, frames: Floats) -> Floats:
    """A sung vowel keeps its pace at the edges, and hurries through its long middle, which the loop supplies."""
    if phone in VOWELS:
        frames = stretch(frames, max(len(frames), 2 * _VOWEL_EDGE))
        steps = np.arange(_VOWEL_EDGE)
        half = (steps + (len(frames) // 2 - _VOWEL_EDGE) * (steps / steps[-1]) ** 2).astype(int)
        return np.concatenate([frames[half], frames[len(frames) - 1 - half[::-1]]])
    return stretch(frames, max(2, min(len(frames), _LONGEST_SONORANT if phone in SONORANTS else _LONGEST_CONSONANT)))


def _breaks_off(phone: str, towards_neighbour: Floats, neighbour: str) -> bool:
    """Whether the singer left a gap in a sound that should have run on."""
    inside = towards_neighbour if neighbour in SONORANTS else towards_neighbour[: len(towards_neighbour) // 2 + 1]
    return phone in SONORANTS and bool(inside[:, LEVEL].min() < _GAP_LEVEL)


def _or_stand_in(pair: Pair, cuts: Mapping[Pair, Diphone], model: Inventory) -> Diphone:
    sources = [nearest(pair, side, cuts) for side in (0, 1)]
    first, second = (
        cuts[source] if distance(source[side], pair[side]) <= 1 else model.diphones[pair]
        for side, source in enumerate(sources)
    )
    return Diphone(first.leaving, second.entering)
