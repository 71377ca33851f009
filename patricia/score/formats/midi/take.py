"""A take of Patricia's own, as the song that was heard. Its events say who sang what, so nothing is guessed."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, cast

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError
from patricia.lyrics.phonemes import HOLD, Syllable
from patricia.lyrics.phonetic import parse_syllable
from patricia.midi import smf
from patricia.midi.take_events import FORMAT, TICKS_A_BEAT, checksum_of, is_ours, unpacked
from patricia.score.expression import WIDEST_BEND, Expression
from patricia.score.formats.table import ReadOptions
from patricia.score.limits import check_size
from patricia.score.model import KEYBOARD, Score, ScoreNote, ScorePart, regular_bars
from patricia.score.rooms import NO_ROOM, parse_room
from patricia.score.styles import checked_singers, parse_style
from patricia.score.timing import DEFAULT_TEMPO
from patricia.score.underlay.slots import slots_of, with_syllables

_BEATS_A_SECOND = DEFAULT_TEMPO / 60
"""A take has MIDI's default tempo, and no meter."""
_SHORTEST_BEATS = 0.01 * _BEATS_A_SECOND
_EXPRESSION_RANGES = {
    "bend": (-WIDEST_BEND, WIDEST_BEND),
    "vibrato": (0, 1),
    "loudness": (0, 1),
    "pan": (-1, 1),
    "brightness": (-36, 36),
    "glide": (0, 1),
    "effort": (0, 1),
    "tract": (0.5, 2),
    "breath": (-54, 54),
    "room": (0, 2),
    "own_vibrato": (0, 8),
}
"""As far as three sets of controllers, one over another, can take each."""
_DAMAGE = (InputError, ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)


@dataclass
class _Heard:
    """A note, as its entries come. Times are in beats."""

    part: int
    start: float
    end: float
    key: float
    velocity: int
    syllable: Syllable
    continues: bool
    changes: list[tuple[float, Expression]] = field(default_factory=list)


def read_take(midi: smf.MidiFile, path: Path, options: ReadOptions, doubts: list[Doubt]) -> Score | None:
    """None for any other MIDI file, and with a doubt for a take that another program has changed."""
    ours = [event for track in midi.tracks for event in track if is_ours(event)]
    if not ours:
        return None
    check_size(path, sum(b'"on":' in event.data for event in ours), ours[-1].tick / midi.ticks_a_beat / _BEATS_A_SECOND)
    try:
        heading = cast(dict[str, Any], unpacked(ours[0]))
        is_later = heading["format"] > FORMAT
        checksum = sum(checksum_of(*event) for track in midi.tracks for event in track)
        if not is_later and (heading["checksum"], midi.ticks_a_beat) == (checksum, TICKS_A_BEAT):
            entries = [(event.tick / TICKS_A_BEAT, unpacked(event)) for event in ours[1:]]
            score = _score_of(entries, path.stem)
            if (options.accent or options.language) and not options.lyric:
                kept = doubt(
                    "take-keeps-sounds",
                    "{place}: a take keeps the sounds that were sung. For others, give the words with --lyrics.",
                    place=Place(str(path)),
                )
                doubts.append(kept)
            return replace(score, bars=tuple(regular_bars({}, score.last_note_end)))
    except _DAMAGE:
        is_later = False
    if is_later:
        raise InputError("{path}: a later Patricia recorded this take. Upgrade Patricia.", path=path)
    doubts.append(
        doubt(
            "changed-take",
            "{place}: this take was changed in another program, so it is read as any MIDI file is. Give its voice, "
            "accent and room again, with --voice, --accent and --room.",
            place=Place(str(path)),
        )
    )
    return None


def _score_of(entries: Sequence[tuple[float, Any]], title: str) -> Score:
    parts = {entry["part"]: _part_of(entry) for _, entry in entries if "voice" in entry}
    notes = _notes_of(entries)
    shares: dict[int, list[_Heard]] = {}
    for note in notes:
        shares.setdefault(note.part, []).append(note)
    voiced = [_with_notes(parts[number], own) for number, own in shares.items()]
    voiced.sort(key=lambda part: (not part.is_sung, part.consonants is None))  # the player's own line first
    rooms = [(time, parse_room(entry["room"]).name) for time, entry in entries if "room" in entry]
    opening = [NO_ROOM.name, *(name for time, name in rooms if time <= notes[0].start)][-1]
    changes = tuple((time, name) for time, name in rooms if time > notes[0].start)
    return Score(title, tuple(_distinctly_named(voiced)), room=opening, room_changes=changes)


def _part_of(entry: Mapping[str, Any]) -> ScorePart:
    part = ScorePart(str(entry["name"]), (), str(entry["voice"]))
    if part.voice == KEYBOARD:
        return part
    consonants = _within(entry["consonants"], 20, 300) if entry["consonants"] is not None else None
    style, singers = parse_style(entry["style"]).name, checked_singers(entry["singers"])
    return replace(part, style=style, singers=singers, consonants=consonants, is_anticipated=consonants is None)


def _notes_of(entries: Sequence[tuple[float, Any]]) -> list[_Heard]:
    """In order of their starts. A note that was stopped before it was due is left out."""
    last = entries[-1][0]
    notes: dict[int, _Heard] = {}
    stopped: set[int] = set()
    for time, entry in entries:
        if "on" in entry and entry["on"] not in stopped:
            end = time + _BEATS_A_SECOND * _within(entry["seconds"], 0, math.inf) if "seconds" in entry else math.inf
            key, velocity = _within(entry["key"], 0, 127), round(_within(entry["velocity"], 1, 127))
            syllable, continues = _syllable_of(entry), bool(entry.get("continues"))
            notes[entry["on"]] = _Heard(entry["part"], time, min(end, last), key, velocity, syllable, continues)
            if slurred := notes.get(entry.get("slurred_from")):  # it sang on into this one, though its key was up
                slurred.end = time
        elif "off" in entry:
            stopped.add(entry["off"])
            if note := notes.get(entry["off"]):
                note.end = min(note.end, time)
        if "expression" in entry and (note := notes.get(entry.get("on", entry.get("change")))):
            given = entry["expression"].items()
            values = {name: _within(value, *_EXPRESSION_RANGES[name]) for name, value in given}
            note.changes.append((time, Expression(**values)))
    return list(notes.values())


def _syllable_of(entry: Mapping[str, Any]) -> Syllable:
    if "phonemes" not in entry:
        return HOLD
    phonemes = parse_syllable(entry["phonemes"], Place())
    syllable = Syllable(str(entry["text"]), phonemes, int(entry["line"]), bool(entry["ends_word"]))
    held = "" if entry["vowel"] == syllable.vowel else parse_syllable(entry["vowel"], Place())[0]
    if held and held not in phonemes:
        raise ValueError(held)
    return replace(syllable, held=held, punctuation=str(entry["punctuation"]), stressed=bool(entry["stressed"]))


def _with_notes(part: ScorePart, heard: Sequence[_Heard]) -> ScorePart:
    notes = []
    for each in heard:
        beats = max(each.end - each.start, _SHORTEST_BEATS)
        changes = tuple(((time - each.start) / beats, change) for time, change in each.changes if time <= each.end)
        is_plain = all(change == Expression() for _, change in changes)
        key = round(each.key) if each.key.is_integer() else each.key
        own = () if is_plain else changes
        notes.append(ScoreNote(each.start, each.start + beats, key, each.velocity, each.syllable, expression=own))
    part = replace(part, notes=tuple(notes))
    if not part.is_sung:
        return part
    continuing = {id(note) for note, each in zip(notes, heard, strict=True) if each.continues}
    slots = slots_of(Score("", ()), part)
    return with_syllables(part, slots, _as_written((slot.notes[0] for slot in slots), continuing))


def _as_written(notes: Iterable[ScoreNote], continuing: set[int]) -> list[Syllable]:
    """A melisma was sung with its ending on its last note. A song has the whole syllable on its first."""
    syllables: list[Syllable] = []
    first = 0
    for note in notes:
        sung = note.syllable
        if syllables and id(note) in continuing and sung.vowel == syllables[first].vowel:
            whole = syllables[first]
            syllables[first] = replace(whole, phonemes=(*whole.onset, whole.vowel, *(sung.coda or whole.coda)))
            syllables.append(replace(HOLD, line=whole.line, ends_word=whole.ends_word))
        else:
            first = len(syllables)
            syllables.append(sung)
    return syllables


def _distinctly_named(parts: Iterable[ScorePart]) -> Iterator[ScorePart]:
    """A line that changed its voice or its style is a part for each."""
    seen: dict[str, int] = {}
    for part in parts:
        seen[part.name] = seen.get(part.name, 0) + 1
        yield part if seen[part.name] == 1 else replace(part, name=f"{part.name} ({seen[part.name]})")


def _within(value: Any, least: float, most: float) -> float:
    if math.isnan(value):
        raise ValueError(value)
    return float(min(most, max(least, value)))
