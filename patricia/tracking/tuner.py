"""What a tuner would show of the audio input."""

from dataclasses import dataclass

from patricia.tracking.tracker import Tracker


@dataclass(frozen=True)
class TunerState:
    """The audio input at one moment, no finer than a display shows it."""

    key: int | None
    cents: int
    is_sounding: bool
    decibels: int


def tuner_state_of(tracker: Tracker) -> TunerState:
    key, pitch = tracker.aim, tracker.pitch
    cents = 0 if key is None or pitch is None else 2 * round(50 * (pitch - key))
    return TunerState(key, cents, tracker.key is not None, max(-99, 3 * round(tracker.reading.decibels / 3)))
