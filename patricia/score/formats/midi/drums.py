"""Telling drums from notes, as General MIDI, Roland's GS and Yamaha's XG do."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median

from patricia.io.files import unaccented
from patricia.midi import smf, status
from patricia.score.formats.midi.timeline import is_system_on
from patricia.score.model import ScoreNote

DRUM_CHANNEL = 9
_BANK_SELECT = 0
_GM2_DRUMS, _GM2_MELODY, _XG_KITS = 120, 121, (126, 127)
_ROLAND = b"\x41"
_GS_RHYTHM_PART = re.compile(rb"\x41.\x42\x12\x40([\x10-\x1f])\x15(.)", re.DOTALL)
_GS_CHANNELS = (9, *range(9), *range(10, 16))
_XG_PART_MODE = re.compile(rb"\x43[\x10-\x1f]\x4c\x08([\x00-\x0f])\x07(.)", re.DOTALL)
_NAME = re.compile(
    r"(?:drum(?:s|set|kit)?|kit|set|bateria|batera|perc(?:uss(?:ao|ion))?|kick|snare|hi.?hats?|bumbo|chimbal|pandeiro"
    r"|surdo|tamborim|zabumba|congas?|bongos?|agogo|shaker|ganza|[\W\d])+"
)
_FEWEST_TUNE_KEYS, _LOWEST_TUNE_KEY, _WIDEST_STEP, _STEPS_SHARE = 3, 52, 4, 0.4


def drum_strikes(events: Iterable[smf.TrackEvent]) -> Iterator[smf.TrackEvent]:
    """Of a whole file's events in order, yield the note-ons that come while their channel has a drum kit."""
    kits, banks, is_gs = {DRUM_CHANNEL: True}, dict[int, int](), False
    for event in events:
        _, kind, channel, data = event
        if kind == status.NOTE_ON:
            if data[1] and kits.get(channel):
                yield event
        elif kind == status.CONTROL and data[0] == _BANK_SELECT:
            banks[channel] = data[1]
        elif kind == status.PROGRAM and channel in banks:
            bank = banks.pop(channel)
            # In GS the last banks hold the MT-32's sounds. Files send bank 0 to channel 10, and still mean drums.
            if bank == _GM2_DRUMS or (bank in _XG_KITS and not is_gs):
                kits[channel] = True
            elif bank == _GM2_MELODY or not (is_gs or channel == DRUM_CHANNEL):
                kits[channel] = False
        elif is_system_on(event):
            kits, banks, is_gs = {DRUM_CHANNEL: True}, {}, data.startswith(_ROLAND)
        elif kind == smf.SYSTEM_EXCLUSIVE:
            if part := _GS_RHYTHM_PART.match(data):
                kits[_GS_CHANNELS[part[1][0] & 0x0F]], is_gs = any(part[2]), True
            elif part := _XG_PART_MODE.match(data):
                kits[part[1][0]] = any(part[2])


def names_drums(name: str) -> bool:
    """A DAW may put every track on channel 1, and then only its name tells."""
    plain = unaccented(name)
    return any(map(str.isalpha, plain)) and bool(_NAME.fullmatch(plain))


def is_a_tune(notes: Sequence[ScoreNote]) -> bool:
    """Whether notes are held, and move one at a time by steps, as no drummer's do."""
    keys = [note.pitch for note in notes]
    if len(set(keys)) < _FEWEST_TUNE_KEYS or median(keys) < _LOWEST_TUNE_KEY:
        return False
    steps = sum(
        0 < abs(later.pitch - note.pitch) <= _WIDEST_STEP and 0 < later.beat - note.beat <= 2 * (note.end - note.beat)
        for note, later in pairwise(notes)
    )
    return steps >= _STEPS_SHARE * (len(notes) - 1)
