"""Changes to single notes: finding them by their addresses, and making each change."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from patricia.doubts import Doubt, doubt
from patricia.errors import counted_notes, counted_syllables
from patricia.lyrics.phonemes import HOLD, carried_on
from patricia.lyrics.preferences import Preferences
from patricia.score.address import Address, Addresses
from patricia.score.casting.choices import parts_called
from patricia.score.corrections.model import Change, Corrections
from patricia.score.corrections.whole import manner_doubts, no_such_part
from patricia.score.corrections.words import SungWords, syllables_in
from patricia.score.expression import WIDEST_VIBRATO_CENTS
from patricia.score.model import EXACTLY, PLAIN_EXPRESSION, Score, ScoreNote, ScorePart
from patricia.score.perform import BREATH_MARK
from patricia.score.underlay.slots import slots_of
from patricia.translation import message

_OF_WORDS = ("no-opening", "wordless-passage", "unsingable-text", "crowded-text-verse", "stray-words", "second-words")
_NEAR_BEATS = 0.04
"""So that 1.3 and 1.33 both find a triplet, and neither a sixteenth."""


def with_changes(score: Score, changes: Sequence[Change], preferences: Preferences) -> Score:
    """Make changes, in their order, to a score that has its words. One that finds no note becomes a doubt."""
    addresses, doubts = Addresses(score), list[Doubt]()
    editors: dict[int, _PartEditor] = {}
    called = cache(lambda name: parts_called(score.parts, name))
    for change in changes:
        indexes = called(change.part) if change.part else [i for i, part in enumerate(score.parts) if part.is_sung]
        if change.part and not indexes:
            doubts.append(no_such_part(change.place, change.part, score.parts))
            continue
        for index in set(indexes) - editors.keys():
            editors[index] = _PartEditor(score, score.parts[index], addresses, preferences, doubts)
        found = [editors[index].make(change) for index in indexes]
        is_for_another_verse = score.verse and (change.time or change.verse not in (None, score.verse))
        if not (any(found) or is_for_another_verse):
            doubts.append(_finds_no_note(change, [editors[index] for index in indexes]))
        doubts += manner_doubts(change.place, change.manner)
    return score.with_parts((editors[i].part() if i in editors else part for i, part in enumerate(score.parts)), doubts)


def is_looked_at(each: Doubt, score: Score, corrections: Corrections) -> bool:
    """Whether a doubt is for a muted part, or about words that are replaced or that a change has reached."""
    own = set(parts_called(score.parts, each.place.part)) if each.kind != "unused-correction" else set()
    if own and all(score.parts[index].is_muted for index in own):
        return True
    if each.kind not in _OF_WORDS:
        return False
    if any(said.lyrics and own.intersection(parts_called(score.parts, said.part)) for said in corrections.parts):
        return True
    here = (c for c in corrections.changes if each.place.bar in c.bars or f"bars: {_text_of(c.bars)}," in each.fix)
    return any(not (change.part and own) or own.intersection(parts_called(score.parts, change.part)) for change in here)


def _text_of(bars: range) -> str:
    return f"{bars[0]}-{bars[-1]}"


def without_muted(score: Score) -> Score:
    """Leave out what corrections have muted."""
    parts = [replace(part, notes=() if part.is_muted else tuple(_sounding(part.notes))) for part in score.parts]
    muted = (message("{name} is muted", name=part.name) for part in parts if not part.notes)
    return replace(score, parts=tuple(part for part in parts if part.notes), omitted=(*score.omitted, *muted))


def _sounding(notes: Sequence[ScoreNote]) -> Iterator[ScoreNote]:
    """A melisma whose first note is muted goes on with its vowel."""
    vowel = HOLD
    for note in notes:
        if not note.syllable.is_hold:
            vowel = replace(carried_on(note.syllable), text="") if note.nuance.is_muted else HOLD
        if not note.nuance.is_muted:
            yield replace(note, syllable=vowel) if note.syllable.is_hold and not vowel.is_hold else note
            vowel = HOLD


def _finds_no_note(change: Change, editors: Sequence["_PartEditor"]) -> Doubt:
    beats = sorted({round(beat, 2) for editor in editors for beat in editor.beats_in(change)})
    bars = f"{change.bars[0]}" + f"-{change.bars[-1]}" * (len(change.bars) > 1)
    fields = {"part": change.part, "bar": bars, "beat": change.beat and f"{change.beat:g}"}
    fields |= {"verse": change.verse and str(change.verse), "time": change.time and str(change.time)}
    address = ", ".join(f"{name}: {value}" for name, value in fields.items() if value)
    place = replace(change.place, part=change.part or "", bar=change.bars[0])
    if change.beat and beats and change.beat not in beats:
        return doubt(
            "unused-correction",
            "{place}: no note starts at {{{address}}}, so this change is not made. Notes start there on beats {beats}.",
            place=place,
            address=address,
            beats=", ".join(f"{beat:g}" for beat in beats[:16]),
        )
    return doubt(
        "unused-correction",
        "{place}: no such note starts at {{{address}}}, so this change is not made. `patricia show` lists the notes.",
        place=place,
        address=address,
    )


class _PartEditor:
    """One part's chords, as they are being changed. Addresses stay those of the notes as they were read."""

    def __init__(
        self, score: Score, part: ScorePart, addresses: Addresses, preferences: Preferences, doubts: list[Doubt]
    ) -> None:
        self._part, self._doubts, self._slots = part, doubts, slots_of(score, part)
        self._chords = [list(slot.notes) for slot in self._slots]
        self._words = SungWords(self._slots, preferences, score.languages, doubts)
        self._in_bars: defaultdict[tuple[int, int], list[tuple[int, Address]]] = defaultdict(list)
        for index, slot in enumerate(self._slots):
            address = addresses.of(slot.beat)
            self._in_bars[address.movement, address.bar].append((index, address))
        self._last_bar = max((bar for _, bar in self._in_bars), default=0)

    def part(self) -> ScorePart:
        notes = []
        for index, chord in enumerate(self._chords):
            distinct = {(note.beat, note.pitch): note for note in chord}.values()
            syllable, is_reworded = self._words.syllables[index], index in self._words.changed
            for note in distinct:
                nuance = replace(note.nuance, is_reworded=True) if is_reworded else note.nuance
                notes.append(replace(note, syllable=syllable, nuance=nuance))
        return replace(self._part, notes=tuple(sorted(notes, key=lambda note: note.beat)))

    def beats_in(self, change: Change) -> Iterator[float]:
        return (address.beat for _, address in self._in_bars_of(change))

    def make(self, change: Change) -> bool:
        """Return whether the change found a note."""
        passages = self._passages(change)
        for passage in passages:
            for index in passage:
                self._change_chord(index, change)
            if self._part.is_sung:
                self._change_words(passage, change)
        return bool(passages)

    def _in_bars_of(self, change: Change) -> Iterator[tuple[int, Address]]:
        for bar in range(change.bars.start, min(change.bars.stop, self._last_bar + 1)):
            for index, address in self._in_bars.get((change.movement, bar), ()):
                if change.verse in (None, address.verse) and change.time in (None, address.time):
                    yield index, address

    def _passages(self, change: Change) -> list[list[int]]:
        """The chords at an address, in a list for each time that it is sung."""
        found = dict(self._in_bars_of(change))
        if change.note is not None:
            found = {i: at for i, at in found.items() if any(n.pitch == change.note for n in self._slots[i].notes)}
        if (beat := change.beat) is not None:
            near = sorted((abs(at.beat - beat), i) for i, at in found.items() if abs(at.beat - beat) <= _NEAR_BEATS)
            nearest = {(found[i].bar, found[i].time): i for _, i in reversed(near)}
            return [[index] for index in sorted(nearest.values())]
        passages: list[list[int]] = []
        last = None
        for index, at in sorted(found.items()):
            if last is None or (at.bar, at.beat) <= last:
                passages.append([])
            passages[-1].append(index)
            last = at.bar, at.beat
        return passages

    def _change_chord(self, index: int, change: Change) -> None:
        pairs = zip(self._chords[index], self._slots[index].notes, strict=True)
        self._chords[index] = [_changed(now, change) if change.note in (None, was.pitch) else now for now, was in pairs]
        for place, before in enumerate(self._chords[index - 1] if index else ()):
            if change.shift is not None and abs(before.end - self._slots[index].beat) <= EXACTLY:
                before = replace(before, nuance=replace(before.nuance, end_shift=change.shift / 1000))  # still legato
            marks = before.marks - {BREATH_MARK} if change.breath is not None else before.marks
            self._chords[index - 1][place] = replace(before, marks=marks)

    def _change_words(self, passage: Sequence[int], change: Change) -> None:
        if change.text is not None:
            texts = [change.text] if len(passage) == 1 else syllables_in(change.text)
            if chords := self._chords_for(len(texts), passage, change):
                self._words.retype(dict(zip(chords, texts, strict=True)), change.place)
        if change.phonemes is not None and (chords := self._chords_for(len(change.phonemes), passage, change)):
            self._words.respell(dict(zip(chords, change.phonemes, strict=True)))

    def _chords_for(self, syllables: int, passage: Sequence[int], change: Change) -> Sequence[int]:
        """There is a syllable for each note, or else for each that has one now."""
        worded = [index for index in passage if not self._words.syllables[index].is_hold]
        if syllables in (len(passage), len(worded)):
            return passage if syllables == len(passage) else worded
        mismatch = doubt(
            "unused-correction",
            "{place}: this has {syllables}, and {name} has {notes} there, so the words are not changed. Give a "
            "`beat`, or a syllable for each note, with `_` to hold one.",
            place=replace(change.place, part=self._part.name, bar=change.bars[0]),
            syllables=counted_syllables(syllables),
            name=self._part.name,
            notes=counted_notes(len(passage)),
        )
        self._doubts.append(mismatch)
        return ()


def _changed(note: ScoreNote, change: Change) -> ScoreNote:
    if change.pitch:
        note = replace(note, pitch=change.pitch[0], spelling=change.pitch[1])
    if change.length:
        end = note.beat + change.length
        note = replace(note, end=end, ties=tuple(tie for tie in note.ties if tie < end))
    shading: dict[str, float] = {}
    if change.gain is not None:
        shading["loudness"] = 10 ** (change.gain / 20)
    if change.vibrato is not None:
        shading |= {"own_vibrato": 0.0, "vibrato": change.vibrato / WIDEST_VIBRATO_CENTS}
    if change.slide is not None:
        shading["glide"] = change.slide / 1000
    if shading:
        own = note.expression or ((0.0, PLAIN_EXPRESSION),)
        note = replace(note, expression=tuple((share, replace(each, **shading)) for share, each in own))
    was = note.nuance
    nuance = replace(
        was,
        is_corrected=True,
        shift=was.shift if change.shift is None else change.shift / 1000,
        consonants=was.consonants if change.consonants is None else change.consonants / 1000,
        breath=was.breath if change.breath is None else change.breath,
        is_muted=was.is_muted if change.mute is None else change.mute,
    )
    return replace(note, velocity=change.velocity or note.velocity, nuance=nuance)
