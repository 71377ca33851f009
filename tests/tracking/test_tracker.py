import numpy as np
import pytest

from patricia.errors import PatriciaError
from patricia.midi import status
from patricia.midi.events import Control, NoteOff, NoteOn
from patricia.tracking.options import TrackOptions, parse_controller, parse_scale
from patricia.tracking.readings import PitchReader
from patricia.tracking.theremin import Calibration
from patricia.tracking.tracker import Tracker
from scripts.soundfonts import FONTS, ORCHESTRA, notes_of
from scripts.soundfonts import RATE as FONT_RATE
from tests.listening import RATE
from tests.signals import glide, keys_in, steps, theremin, tracked, vibrato

SECONDS = np.arange(3 * RATE) / RATE
DICE = np.random.default_rng(1)


def pitch_sent(events):
    """What a synthesizer would sound after each message: (seconds, fractional key)."""
    key, bend, curve = None, 0, []
    for time, event, _ in events:
        if isinstance(event, Control):
            bend = ((event.data[1] << 7 | event.data[0]) - 8192) / 4096 if event.kind == status.WHEEL else bend
        else:
            key = event.key if isinstance(event, NoteOn) else None
        curve += [] if key is None else [(time, key + bend)]
    return np.array(curve)


@pytest.mark.parametrize("rate", [8000, 22_050, 44_100, 48_000, 96_000])
def test_every_reading_is_within_five_cents(rate):
    for hertz in np.geomspace(100, 2000 if rate > 8000 else 500, 14):
        readings = PitchReader(rate).read(theremin(hertz, 0.25, rate))[40:]
        assert max(abs(1200 * np.log2(reading.hertz / hertz)) for reading in readings) < 5


def test_clicks_in_four_per_cent_of_the_periods_leave_600_hertz_steady():
    sound = theremin(600, 3)
    sound[DICE.choice(len(sound), 72)] += DICE.choice([-0.6, 0.6], 72)
    assert np.std([reading.hertz for reading in PitchReader(RATE).read(sound)[20:]]) < 3.26
    assert keys_in(sound) == [74]


@pytest.mark.parametrize("swing", [0, 0.3])
def test_a_tune_with_leaps_rests_and_a_repeat(swing):
    tune = [57, 69, 68, 45, None, 45, 76, 88, None, 60, 62]
    assert keys_in(theremin(vibrato(steps(tune, 0.2), swing))) == [key for key in tune if key]


def test_blocks_change_nothing_and_the_future_changes_nothing():
    sound = theremin(vibrato(glide((0, 60), (0.5, 60), (0.7, 67), (1.5, 67)), 0.3))
    whole = tracked(sound)
    assert [found[:2] for found in tracked(sound, block=97)] == [found[:2] for found in whole]
    early = [found for found in whole if found.time < 0.8]
    assert tracked(sound[: round(0.81 * RATE)])[: len(early)] == early


@pytest.mark.parametrize(
    "sound",
    [
        0 * SECONDS,
        0 * SECONDS + 0.4,
        DICE.normal(0, 0.2, len(SECONDS)),
        np.cumsum(DICE.normal(0, 0.003, len(SECONDS))),
        *(sum(0.1 / n * np.sin(2 * np.pi * mains * n * SECONDS) for n in range(1, 8)) for mains in (50, 60)),
    ],
    ids=["silence", "offset", "hiss", "rumble", "50 Hz", "60 Hz"],
)
def test_what_is_no_note(sound):
    assert tracked(sound) == []


@pytest.mark.parametrize(("centre", "swing"), [(60.5, 0.1), (60.45, 0.4), (60, 0.9)])
def test_vibrato_and_a_hand_at_a_boundary_never_chatter(centre, swing):
    assert len(keys_in(theremin(vibrato(steps([centre], 3), swing)))) == 1


def test_keys_and_bend_together_trace_a_slide():
    points = (0, 60), (0.3, 60), (3.3, 67), (3.6, 67)
    events = tracked(theremin(glide(*points)))
    times, keys = pitch_sent(events).T
    assert abs(keys - np.interp(times, *zip(*points, strict=True)))[times < 3.6].max() < 0.1
    assert keys_in(theremin(glide(*points))) == list(range(60, 68))
    assert not any(isinstance(event, Control) for _, event, _ in tracked(theremin(glide(*points)), bend=False))


@pytest.mark.parametrize("scale", ["D major", "ré maior", "si menor", "D,E,F#,G,A,B,C#"])
def test_snapping_to_a_scale(scale):
    events = tracked(theremin(glide((0, 62), (0.3, 62), (5, 74), (5.3, 74))), scale=parse_scale(scale))
    assert list(pitch_sent(events)[:, 1]) == [62, 64, 66, 67, 69, 71, 73, 74]


@pytest.mark.parametrize(("parse", "text"), [(parse_scale, "H major"), (parse_scale, ""), (parse_controller, "123")])
def test_choices_that_mean_nothing(parse, text):
    with pytest.raises(PatriciaError, match="is not a"):
        parse(text)


@pytest.mark.parametrize("octaves", [1, 2])
def test_a_steady_hand_passes_the_keys_at_a_steady_pace(octaves):
    distances = np.interp(np.arange(9 * RATE) / RATE, [0.3, 8.7], [65, 15])
    hertz = (distances / Calibration.factor) ** (1 / Calibration.exponent)
    notes = [found for found in tracked(theremin(hertz), air=octaves) if isinstance(found.event, NoteOn)]
    assert [note.event.key for note in notes] == list(range(48, 49 + 12 * octaves))
    assert np.diff([note.time for note in notes[1:]]) == pytest.approx(8.4 / (12 * octaves), abs=0.02)


def test_velocity_and_swell_come_from_the_level():
    def velocity(level):
        return next(e.velocity for _, e, _ in tracked(theremin(440, 0.3, level=level)) if isinstance(e, NoteOn))

    assert 40 * np.log10(velocity(0.2) / velocity(0.05)) == pytest.approx(12, abs=1)
    assert (velocity(0.002), velocity(0.9)) == (40, 127)
    events = tracked(theremin(440, 1) * np.linspace(0.05, 0.5, RATE), swell=True)
    swell = [e.data[1] for time, e, _ in events if isinstance(e, Control) and e.kind == status.CONTROL and time < 1]
    assert swell == sorted(swell) and swell[-1] > 2.5 * swell[0]


def test_a_trigger_sounds_the_key_of_the_moment_and_only_while_it_is_down():
    controls = {"trigger": parse_controller("pedal"), "velocity": parse_controller("cc2")}
    tracker = Tracker(TrackOptions(bend=False, sensor_curve=True, **controls))
    parts = iter(np.split(theremin(glide((0, 60), (0.4, 60), (0.78, 67), (1.6, 67))), 4))

    def notes():
        return [event for _, event, _ in tracker.hear(next(parts), RATE)]

    assert notes() == notes() == []
    assert tracker.takes(Control(status.CONTROL, (2, 62))) and tracker.takes(Control(status.CONTROL, (64, 127)))
    assert not tracker.takes(Control(status.CONTROL, (1, 127)))
    assert notes() == [NoteOn(67, 79)]
    tracker.takes(Control(status.CONTROL, (64, 0)))
    assert notes() == [NoteOff(67)]


@pytest.mark.parametrize("name", ["flute", "violin", "cello", "clarinet", "trumpet", "bassoon"])
def test_an_instruments_note_is_one_note(name):
    program, keys = ORCHESTRA[name]
    keys = [key for key in keys[::3] if 43 <= key <= 84]
    sounds = notes_of(FONTS["timgm"], program, [(key, 90, 1.0) for key in keys])
    assert np.mean([keys_in(sound, FONT_RATE) == [key] for key, sound in zip(keys, sounds, strict=True)]) >= 0.9
