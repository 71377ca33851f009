"""Small inputs for tests, and running the command line as a user does."""

import subprocess
import sys

import mido
from pythonosc.osc_message_builder import build_msg
from pythonosc.parsing.osc_types import write_date

PATRICIA = [sys.executable, "-m", "patricia"]
TICKS_A_SECOND = 960


def run(*arguments, **options):
    return subprocess.run([*PATRICIA, *map(str, arguments)], capture_output=True, text=True, **options)


def osc(address, *arguments):
    return build_msg(address, arguments).dgram


def bundle(time, *packets):
    """A time of 0 is at once."""
    return b"#bundle\0" + write_date(time) + b"".join(len(each).to_bytes(4) + each for each in packets)


def track_of(timed):
    """A MIDI track from (tick, message) pairs, which keep their order within a tick."""
    track, now = mido.MidiTrack(), 0
    for tick, message in sorted(timed, key=lambda pair: pair[0]):
        track.append(message.copy(time=tick - now))
        now = tick
    return track


def note_messages(notes, channel=0):
    """Notes are (start, length, key) in seconds at the default tempo, and may add a velocity."""
    timed = []
    for start, length, key, *velocity in notes:
        on = mido.Message("note_on", note=key, velocity=velocity[0] if velocity else 100, channel=channel)
        off = mido.Message("note_off", note=key, channel=channel)
        timed += [(round(start * TICKS_A_SECOND), on), (round((start + length) * TICKS_A_SECOND), off)]
    return timed


def control(seconds, number, value):
    return round(seconds * TICKS_A_SECOND), mido.Message("control_change", control=number, value=value)


def write_midi(path, *tracks, kind=1):
    mido.MidiFile(type=kind, ticks_per_beat=480, tracks=[track_of(timed) for timed in tracks]).save(path)
    return path
