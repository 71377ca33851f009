"""Tracking a recording into a MIDI file."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from patricia.errors import InputError
from patricia.io.progress import Progress
from patricia.io.sound_files import Recording, open_recording
from patricia.io.writing.files import refuse_to_empty, replacing
from patricia.midi.events import NoteOn
from patricia.midi.messages import message_of
from patricia.midi.writer import check_midi_name, writing_midi
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracked, Tracker
from patricia.translation import tr


def track_file(path: Path, output: Path, options: TrackOptions, progress: Progress, warn: Callable[[str], None]) -> int:
    """Write a recording's notes to a MIDI file, and return how many there are."""
    if options.needs_midi:
        raise InputError("A recording has no pedal or controller. Leave out --trigger and --velocity's control.")
    check_midi_name(output)
    notes = 0
    with open_recording(path) as recording, replacing(output) as draft, writing_midi(draft) as writer:
        for time, event, _ in _tracked(recording, Tracker(options), progress):
            writer.write(time, message_of(event))
            notes += isinstance(event, NoteOn)
        if not notes:
            why = tr(
                "{audio}: no notes were heard. It needs one clear pitch at a time; if very quiet, lower --gate.",
                audio=path,
            )
            refuse_to_empty(output, why)
            warn(why)
    return notes


def _tracked(recording: Recording, tracker: Tracker, progress: Progress) -> Iterator[Tracked]:
    yield from (Tracked(0.0, event) for event in tracker.opening())
    for block in recording.blocks():
        yield from tracker.hear(block, recording.sample_rate)
        progress(tracker.reading.time / max(recording.seconds, 1))
    # A last note that the file cuts short is known only by the silence after it.
    yield from tracker.hear(np.zeros(recording.sample_rate // 10, np.float32), recording.sample_rate)
    yield from tracker.finish()
