"""A MIDI take: its journal on disk, and the file that is made from it."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, takewhile
from pathlib import Path
from typing import Any

import mido

from patricia.io.writing.files import TAKE_MARK
from patricia.live.recording import Journal
from patricia.lyrics.phonemes import Syllable
from patricia.midi import smf, status
from patricia.midi.controllers import SOSTENUTO, SUSTAIN
from patricia.midi.events import Control, NoteOff, NoteOn, Played
from patricia.midi.messages import message_of
from patricia.midi.take_events import FORMAT, TakeEntry, packed
from patricia.midi.writer import MidiWriter, writing_midi
from patricia.score.expression import Expression, velocity_of
from patricia.score.model import KEYBOARD
from patricia.score.rooms import Room
from patricia.singing.channels import DRUMS
from patricia.singing.cues import Change, Cue, Cut, KeyboardNote, Onset, Release

MESSAGES = "messages.jsonl"

_ELECTRIC_PIANO, _CHOIR = 4, 52
_TOUCH_SECONDS = 0.002

_USUAL = vars(Expression())


class Transcript:
    """Turns the parts' cues into timed entries. Cues that were sent ahead make entries that are out of order."""

    def __init__(self) -> None:
        self._parts: list[TakeEntry] = []
        self._closings: dict[int, float] = {}
        """For each sung note that has yet to end, the seconds from its release to its end."""

    def entries_for(self, time: float, cue: Cue) -> Iterator[tuple[float, TakeEntry]]:
        match cue:
            case Room():
                yield time, {"room": cue.name}
            case Onset():
                yield from self._sung(time, cue)
            case KeyboardNote():
                yield from self._played(time, cue)
            case Change():
                yield time, {"change": cue.note, "expression": _unusual(cue.expression)}
            case Release():
                yield time + self._closings.pop(cue.note, 0.0), {"off": cue.note}
            case Cut():
                self._closings.pop(cue.note, None)
                yield time, {"off": cue.note}

    def _sung(self, time: float, onset: Onset) -> Iterator[tuple[float, TakeEntry]]:
        origin, settings = onset.origin, onset.voice.settings
        # A key's note starts with its sound. One that was known in advance starts with its vowel.
        is_known = origin.consonants is None
        start = time + onset.lead if is_known else time
        if onset.takes_over:
            self._closings.pop(onset.takes_over, None)
            yield start, {"off": onset.takes_over}
        if onset.diction.waits:
            return  # it leaves a gap before the next note, which the same consonant fills when the take is sung
        self._closings[onset.note] = onset.articulation.closing if is_known else 0.0
        part = {
            "name": origin.line,
            "by_hand": origin.is_by_hand,
            "voice": settings.address,
            "style": settings.style.name,
            "singers": settings.singers,
            "consonants": origin.consonants,
        }
        syllable = origin.syllable
        words = {
            "text": syllable.text,
            "phonemes": "-".join(syllable.phonemes),
            "vowel": syllable.vowel,
            "punctuation": syllable.punctuation,
            "line": syllable.line,
            "ends_word": syllable.ends_word,
            "stressed": syllable.stressed,
            "continues": origin.is_in_chord or not onset.diction.restarts,
            "slurred_from": None if onset.diction.restarts else onset.takes_over,
        }
        yield from self._note(start, part, onset, onset.expression, words)

    def _played(self, time: float, struck: KeyboardNote) -> Iterator[tuple[float, TakeEntry]]:
        name = "Left hand" if struck.is_by_hand else "Keyboard"
        part = {"name": name, "by_hand": struck.is_by_hand, "voice": KEYBOARD}
        more = {"seconds": round(struck.seconds, 4)}
        yield from self._note(time, part, struck, Expression(pan=struck.pan, room=struck.room), more)

    def _note(
        self, time: float, part: TakeEntry, cue: Onset | KeyboardNote, expression: Expression, more: TakeEntry
    ) -> Iterator[tuple[float, TakeEntry]]:
        if part not in self._parts:
            self._parts.append(part)
            yield -math.inf, {"part": len(self._parts) - 1, **part}
        note = {"on": cue.note, "part": self._parts.index(part), "key": cue.key, "velocity": velocity_of(cue.gain)}
        yield time, note | {"expression": _unusual(expression)} | more


def _unusual(expression: Expression) -> dict[str, Any]:
    return {name: round(value, 4) for name, value in vars(expression).items() if value != _USUAL[name]}


class MidiJournal(Journal):
    """A line of JSON for each entry: the seconds, then a message's bytes, a syllable, what was sung, or nothing."""

    def __init__(self, folder: Path, on_first_note: Callable[[], None], notify: Callable[[str], None]) -> None:
        super().__init__(on_first_note, notify)
        self._file = (folder / MESSAGES).open("wb", buffering=0)
        self._transcript = Transcript()
        self._left_hand: int | None = None
        """Its channel, which is not the singer's, so that other programs take it for an accompaniment."""
        self._pedals = {SUSTAIN: 0}
        self._down: set[tuple[int, float]] = set()

    def played(self, now: float, event: Played, transpose: int = 0, sung: Syllable | None = None) -> None:
        if isinstance(event, NoteOn):
            self._begin()
        if sung and sung.text:
            self._write(now, _lyric_event(sung.text, sung.ends_word))
        self._write(now, message_of(event, transpose).bytes())
        if not isinstance(event, Control):
            (self._down.add if isinstance(event, NoteOn) else self._down.discard)(
                (event.channel, event.key + transpose)
            )
        elif event.kind == status.CONTROL and event.data[0] in (SUSTAIN, SOSTENUTO):
            self._pedals[event.data[0]] = event.data[1]
            if self._left_hand is not None:
                self._write(now, [status.CONTROL | self._left_hand, *event.data])

    def played_under_split(self, now: float, event: Played, transpose: int) -> None:
        if self._left_hand is None:
            self._left_hand = 14 if event.channel == 15 else 15
            self._write(now, [status.PROGRAM | self._left_hand, _ELECTRIC_PIANO])
            for pedal, value in self._pedals.items():
                self._write(now, [status.CONTROL | self._left_hand, pedal, value])
        self._write(now, message_of(event, transpose).copy(channel=self._left_hand).bytes())

    def respelled(self, now: float, keys: Sequence[NoteOn], sung: Syllable) -> None:
        """A file has a syllable only where a note starts, so the keys are struck again."""
        for key in keys:
            is_down, lifted = (key.channel, key.key) in self._down, NoteOff(key.key, key.channel)
            if is_down:
                self.played(now, lifted)
            self.played(now, key, sung=sung if key is keys[0] else None)
            if not is_down:  # the pedal holds it
                self.played(now + _TOUCH_SECONDS, lifted)

    def performed(self, now: float, cue: Cue) -> None:
        if isinstance(cue, Onset | KeyboardNote):
            self._begin()
        for time, entry in self._transcript.entries_for(now, cue):
            self._write(time, entry)

    def tend(self, now: float) -> None:
        self._write(now, None)

    def close(self) -> None:
        self._file.close()

    def _write(self, now: float, what: list[int] | str | TakeEntry | None) -> None:
        line = json.dumps([round(max(0.0, now - self._started_at), 5), what]).encode() + b"\n"
        self._enter(lambda: self._file.write(line))


class MidiTake:
    """What a journal holds, up to where it may have been cut off."""

    def __init__(self, journal: Path) -> None:
        with journal.open("rb") as file:
            lines = [json.loads(line) for line in takewhile(lambda line: line.endswith(b"]\n"), file)]
        self._end = max((float(seconds) for seconds, _ in lines), default=0.0)
        self._keys = [(seconds, what) for seconds, what in lines if what and not isinstance(what, dict)]
        self._entries = sorted(((at, what) for at, what in lines if isinstance(what, dict)), key=lambda each: each[0])

    @property
    def is_empty(self) -> bool:
        has_key = any(isinstance(what, list) and what[0] & 0xF0 == status.NOTE_ON for _, what in self._keys)
        return not (has_key or self._has_sung)

    def write(self, draft: Path) -> None:
        """The keys as they were played, a track for each part that no hand played, and then what was sung."""
        with writing_midi(draft) as writer:
            writer.write_meta(0, smf.TEXT, TAKE_MARK.encode())
            self._write_track(writer, self._keys)
            used = {what[0] & 0x0F for _, what in self._keys if isinstance(what, list)}
            channels = cycle([channel for channel in range(16) if channel not in {DRUMS, *used}] or [0])
            for _, part in self._entries:
                if "voice" in part and not part["by_hand"]:
                    writer.next_track()
                    writer.write_meta(0, smf.TRACK_NAME, part["name"].encode(errors="replace"))
                    self._write_track(writer, self._events_of(part, next(channels)))
            if self._has_sung:
                writer.next_track()
                for seconds, entry in [(0, {"format": FORMAT, "checksum": writer.checksum}), *self._entries]:
                    writer.write_meta(seconds, smf.SEQUENCER, packed(entry))
                writer.write_meta(self._end, smf.SEQUENCER, packed({"end": True}))

    @property
    def _has_sung(self) -> bool:
        return any("on" in entry for _, entry in self._entries)

    def _write_track(self, writer: MidiWriter, events: Sequence[tuple[float, Any]]) -> None:
        down: set[tuple[int, int]] = set()
        for seconds, what in events:
            if isinstance(what, str):
                writer.write_meta(seconds, smf.LYRIC, what.encode(errors="replace"))
            else:
                message = mido.Message.from_bytes(what)
                writer.write(seconds, message)
                if message.type in ("note_on", "note_off"):
                    (down.add if message.type == "note_on" else down.discard)((message.channel, message.note))
        for channel, key in sorted(down):
            writer.write(self._end, mido.Message("note_off", channel=channel, note=key))

    def _events_of(self, part: TakeEntry, channel: int) -> list[tuple[float, Any]]:
        """A part's notes and words, as a keyboard would have sent them."""
        ends = {entry["off"]: seconds for seconds, entry in reversed(self._entries) if "off" in entry}
        program = _ELECTRIC_PIANO if part["voice"] == KEYBOARD else _CHOIR
        starts: list[tuple[float, Any]] = [(0.0, [status.PROGRAM | channel, program])]
        releases: list[tuple[float, Any]] = []
        worded_at = None
        for start, note in self._entries:
            if "on" in note and note["part"] == part["part"]:
                end = min(ends.get(note["on"], self._end), start + note.get("seconds", self._end))
                if end <= start:
                    continue
                if note.get("text") and not note["continues"] and start != worded_at:
                    starts.append((start, _lyric_event(note["text"], note["ends_word"])))
                    worded_at = start
                starts.append((start, message_of(NoteOn(note["key"], note["velocity"], channel)).bytes()))
                releases.append((end, message_of(NoteOff(note["key"], channel)).bytes()))
        return sorted(releases + starts, key=lambda event: event[0])


def _lyric_event(text: str, ends_word: bool) -> str:
    return text + (" " if ends_word else "-")
