"""Patricia's own record of the song, inside an export. docs/reference.md describes it.

Neither MIDI nor MusicXML has a place for phonemes or voices, and each rounds the times in its own way. So an export
holds the song twice: in the ordinary way for other programs, and as this record. The record counts only while its
checksum shows that the rest of the file is as it was written.
"""

import base64
import json
import zlib
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from patricia.errors import InputError
from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.lyrics.phonemes import HOLD, PHONEMES, VOWELS, Syllable
from patricia.score.dynamics import Dynamics
from patricia.score.expression import Expression
from patricia.score.model import (
    NO_NUANCE,
    PLAIN_EXPRESSION,
    Changes,
    Hold,
    Nuance,
    PartKind,
    Score,
    ScoreBar,
    ScoreNote,
    ScorePart,
    Swing,
)
from patricia.score.rooms import parse_room
from patricia.score.styles import checked_singers, parse_style
from patricia.score.timing import Meter, OpeningTempo, TempoMap

FORMAT = 1

_MOST_BYTES = 200_000_000
_MOST = 1e9
_DAMAGE = (InputError, ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError, zlib.error)


def record_of(score: Score, checksum: int) -> str:
    """Return the format's number, the checksum of the rest of the file, and the score as deflated JSON in base 64."""
    opening = score.opening_tempo
    song = {
        "title": score.title,
        "tempo": score.tempo.changes,
        "opening_tempo": (opening.tempo, opening.word, opening.is_assumed),
        "holds": score.holds,
        "languages": score.languages,
        "room": score.room,
        "room_changes": score.room_changes,
        "corrections": score.corrections,
        "bars": [_bar_entry(bar) for bar in score.bars],
        "parts": [_part_entry(part) for part in score.parts],
    }
    packed = zlib.compress(json.dumps(song, separators=(",", ":")).encode())
    return f"{FORMAT} {checksum} {base64.b64encode(packed).decode()}"


def recorded_score(record: str, checksum: int) -> Score | None:
    """None if the file was changed, or its record is damaged or of a later format."""
    try:
        number, written_checksum, packed = record.split()
        if (int(number), int(written_checksum)) != (FORMAT, checksum):
            return None
        return _score_of(json.loads(zlib.decompressobj().decompress(base64.b64decode(packed), _MOST_BYTES)))
    except _DAMAGE:
        return None


def _bar_entry(bar: ScoreBar) -> list[object]:
    timing = [bar.beat, bar.beats.as_integer_ratio(), bar.entry.as_integer_ratio(), bar.meter.count, bar.meter.unit]
    return [bar.number, *timing, bar.is_pickup, bar.verse, bar.key, bar.swing]


def _part_entry(part: ScorePart) -> dict[str, object]:
    return {
        "name": part.name,
        "voice": part.voice,
        "style": part.style,
        "singers": part.singers,
        "gain": part.gain,
        "pan": part.pan,
        "kind": part.kind.name.lower(),
        "section": part.section,
        "consonants": part.consonants,
        "is_anticipated": part.is_anticipated,
        "dynamics": part.dynamics and part.dynamics.points,
        "expression": _changes_entry(part.expression),
        "notes": [_note_entry(note) for note in part.notes],
    }


def _note_entry(note: ScoreNote) -> list[object]:
    each = note.syllable
    sounds = [each.text, "-".join(each.phonemes), each.held]
    syllable = [*sounds, each.line, each.punctuation, each.ends_word, each.stressed, each.hyphenated]
    shading = [sorted(note.marks), note.ties, _changes_entry(note.expression), _nuance_entry(note.nuance)]
    return [note.beat, note.end, note.pitch, note.velocity, note.spelling, None if each == HOLD else syllable, *shading]


def _nuance_entry(nuance: Nuance) -> list[object] | None:
    entry: list[object] = [nuance.shift, nuance.end_shift, nuance.consonants, nuance.breath, nuance.is_corrected]
    return None if nuance == NO_NUANCE else entry


def _changes_entry(changes: Changes) -> list[object]:
    plain = vars(PLAIN_EXPRESSION)
    return [(at, {name: value for name, value in vars(each).items() if value != plain[name]}) for at, each in changes]


def _score_of(song: Any) -> Score:
    tempo, word, is_assumed = song["opening_tempo"]
    return Score(
        str(song["title"]),
        tuple(map(_part_of, song["parts"])),
        tuple(_bar_of(index, entry) for index, entry in enumerate(song["bars"])),
        TempoMap((_number(beat), _tempo(each)) for beat, each in song["tempo"]),
        OpeningTempo(_tempo(tempo), str(word), bool(is_assumed)),
        tuple(Hold(_number(a), _number(b), None if top is None else _tempo(top)) for a, b, top in song["holds"]),
        languages=tuple(code for code in song["languages"] if code in LANGUAGES),
        corrections=str(song["corrections"]),
        room=parse_room(song["room"]).name,
        room_changes=tuple((_number(beat), parse_room(name).name) for beat, name in song["room_changes"]),
    )


def _bar_of(index: int, entry: Sequence[Any]) -> ScoreBar:
    number, beat, beats, passed, count, unit, is_pickup, verse, key, swing = entry
    return ScoreBar(
        int(number),
        _number(beat),
        _number(Fraction(*beats), 1 / _MOST),
        Meter(int(_number(count, 1)), int(_number(unit, 1))),
        index,
        verse=int(verse),
        is_pickup=bool(is_pickup),
        key=None if key is None else int(key),
        swing=Swing(_number(swing[0], 0.01), _number(swing[1], 0, 1)) if swing else None,
        entry=_number(Fraction(*passed)),
    )


def _part_of(entry: Any) -> ScorePart:
    points = tuple((_number(beat, -_MOST), _number(level, 0, 200)) for beat, level in entry["dynamics"] or ())
    return ScorePart(
        str(entry["name"]),
        tuple(sorted(map(_note_of, entry["notes"]), key=lambda note: note.beat)),
        str(entry["voice"]),
        None if entry["style"] is None else parse_style(entry["style"]).name,
        checked_singers(entry["singers"]),
        _changes_of(entry["expression"]),
        Dynamics(points) if points else None,
        gain=_number(entry["gain"], -200, 60),
        pan=_optional(entry["pan"], -1, 1),
        kind=PartKind[entry["kind"].upper()],
        section=None if entry["section"] is None else str(entry["section"]),
        consonants=_optional(entry["consonants"], 0, 1000),
        is_anticipated=bool(entry["is_anticipated"]),
    )


def _note_of(entry: Sequence[Any]) -> ScoreNote:
    beat, end, pitch, velocity, spelling, syllable, marks, ties, expression, nuance = entry
    return ScoreNote(
        _number(beat),
        _number(end, beat),
        _number(pitch, 0, 127),
        int(_number(velocity, 0, 127)),
        _syllable_of(syllable) if syllable else HOLD,
        nuance=_nuance_of(nuance) if nuance else NO_NUANCE,
        spelling=None if spelling is None else int(spelling),
        marks=frozenset(map(str, marks)),
        ties=tuple(map(_number, ties)),
        expression=_changes_of(expression),
    )


def _nuance_of(entry: Sequence[Any]) -> Nuance:
    shift, end_shift, consonants, breath, is_corrected = entry
    timing = _number(shift, -60, 60), _number(end_shift, -60, 60), _optional(consonants, 0, 60)
    return Nuance(*timing, None if breath is None else bool(breath), is_corrected=bool(is_corrected))


def _syllable_of(entry: Sequence[Any]) -> Syllable:
    text, sounds, held, line, punctuation, ends_word, stressed, hyphenated = entry
    phonemes = tuple(sounds.split("-")) if sounds else ()
    nuclei = {held} if held else set(VOWELS)
    if phonemes and not (PHONEMES.issuperset(phonemes) and nuclei.intersection(phonemes)):
        raise ValueError(sounds)
    syllable = Syllable(str(text), phonemes, int(line), bool(ends_word), str(punctuation), str(held))
    return replace(syllable, stressed=bool(stressed), hyphenated=bool(hyphenated))


def _changes_of(entries: Sequence[Any]) -> Changes:
    return tuple(
        (_number(at, -_MOST), Expression(**{name: _number(value, -1000, 1000) for name, value in given.items()}))
        for at, given in entries
    )


def _tempo(value: Any) -> Any:
    return _number(value, 0.001)


def _optional(value: Any, least: float, most: float) -> Any:
    return None if value is None else _number(value, least, most)


def _number(value: Any, least: float = 0, most: float = _MOST) -> Any:
    if not least <= value <= most:
        raise ValueError(value)
    return value
