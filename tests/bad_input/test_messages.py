"""What comes in during play, in any order and any state: MIDI, a terminal's keys, and a program's notes."""

import math

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.cli.ui.keystrokes import Decoder, Keystroke, Motion
from patricia.midi.events import Control, NoteOff, NoteOn
from patricia.midi.messages import Interpreter, message_of, played_of
from patricia.osc.packets import messages_in
from patricia.playback.midi_clock import MidiClock
from patricia.score.expression import WIDEST_BEND
from patricia.sequencing.items import score_of_items
from tests.bad_input.damage import ODD, outcome
from tests.conductor import Conductor, play
from tests.making import bundle, osc
from tests.pianist import Pianist

SEVEN_BITS = st.sampled_from([0, 1, 2, 6, 15, 64, 127]) | st.integers(0, 127)
CHANNELS = st.sampled_from([0, 1, 2, 9, 15])


@given(st.sampled_from([0x80, 0x90, 0xA0, 0xB0, 0xC0, 0xD0, 0xE0, 0xF2, 0xFA, 0]), st.binary(max_size=3))
def test_any_bytes_are_ignored_or_are_an_event_that_can_be_recorded(status, rest):
    event = Interpreter().event_of([status, *rest])
    if isinstance(event, NoteOn | NoteOff | Control):
        assert played_of(message_of(event).bytes()) == event
    assert event is None or max(rest, default=0) < 128


@st.composite
def gesture(draw):
    channel, value = draw(CHANNELS), draw(SEVEN_BITS)
    key, control = draw(st.sampled_from([43, 60, 62, 72])), 0xB0 + channel
    parameter = [[control, 101, 0], [control, 100, draw(st.sampled_from([0, 1, 2, 6]))]]
    choices = [[[0x90 + channel, key, value]], [[0x90 + channel, key, 90]], [[0x80 + channel, key, 0]]]
    choices += [[[0xE0 + channel, value, value]], [[control, 64, value]], [*parameter, [control, 6, value]]]
    return draw(st.sampled_from([*choices, [[control, draw(st.sampled_from([6, 38, 68, 96, 97, 98, 121])), value]]]))


@settings(max_examples=100)
@given(st.lists(gesture(), min_size=4, max_size=20), st.booleans())
def test_after_any_tuning_zones_and_pedals_an_unplugged_keyboard_leaves_no_note(gestures, mpe):
    timed = [(i / 10, data) for i, messages in enumerate(gestures) for data in messages]
    pianist = Pianist(timed, split=48, mpe=mpe)
    assert all(abs(pianist.performer.channels.expression(channel).bend) <= WIDEST_BEND for channel in range(16))
    for event in pianist.performer.lifting_hands():
        pianist.send(9, message_of(event).bytes())
    assert pianist.notes_at(9) == []


_TRANSPORT = st.sampled_from([[0xFA], [0xFB], [0xFC], [0xF2], [0xF2, 3, 0], [0xF2, 127, 127], [0xFE], [0xFF]])
_CLOCK = st.lists(
    st.tuples(st.sampled_from([0, 1e-6, 0.002, 0.02, 0.1, 0.6]), _TRANSPORT, st.integers(0, 30)), max_size=6
).map(lambda runs: [(gap, data) for gap, first, ticks in runs for data in [first, *[[0xF8]] * ticks]])


@given(_CLOCK)
def test_any_clock_has_a_tempo_and_its_beats_and_times_agree(messages):
    clock, now = MidiClock(120), 100.0
    for gap, data in messages:
        clock.check(now := now + gap)
        clock.take(now, data)
        assert 0 < clock.tempo < math.inf and math.isfinite(beat := clock.beat_at(now))
        assert not clock.is_running or math.isclose(clock.time_of(beat), now)


@settings(max_examples=10)
@given(_CLOCK)
def test_any_clock_leaves_no_note_of_a_track_behind(messages):
    """The conductor checks that every note is ended."""
    times = np.cumsum([gap for gap, _ in messages])
    actions = [(0, lambda conductor: conductor.sequencer.sync(0, True)), (0, play([60, 64], loop=True))]
    for at, (_, data) in zip(times, [(0, [0xFA]), *messages[1:]], strict=False):
        actions.append((at, lambda conductor, at=at, data=data: conductor.sequencer.hear_clock(at, data)))
    conductor = Conductor(actions, 1.5)
    assert conductor.is_playing and {key for _, key in conductor.notes} <= {60, 64}


@given(
    st.lists(st.tuples(st.sampled_from("asdfç;18"), st.sampled_from(Motion), st.sampled_from([1, 65, 129]))), st.data()
)
def test_kitty_keys_arrive_whole_however_the_stream_is_cut(keys, data):
    stream = "".join(f"\x1b[{ord(key)};{locks}:{motion.value}u" for key, motion, locks in keys)
    cuts = sorted(data.draw(st.lists(st.integers(0, len(stream)), max_size=6)))
    decoder = Decoder()
    pieces = (stream[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True))
    strokes = [stroke for piece in pieces for stroke in decoder.decode(piece)]
    assert strokes == [Keystroke(key, motion, key) for key, motion, _ in keys]


_ARGUMENT = st.integers(-(2**31), 2**31 - 1) | st.floats(width=32, allow_nan=False) | st.text("lá çã_", max_size=6)


@given(st.lists(st.lists(_ARGUMENT, max_size=4), min_size=1, max_size=4), st.integers(1, 10))
def test_osc_messages_come_out_of_bundles_as_they_went_in_unless_those_are_too_deep(messages, depth):
    packet = bundle(2_000_000_000, *(osc("/patricia/sing", *arguments) for arguments in messages))
    for _ in range(depth - 1):
        packet = bundle(0, packet)
    sent = [(2_000_000_000, "/patricia/sing", arguments) for arguments in messages]
    assert outcome(lambda: messages_in(packet)) == (sent if depth <= 8 else None)


_ATOMS = st.sampled_from([60, 60.5, "C4", None, 1, 0.5, 80]) | st.sampled_from(
    [*ODD, 0, -1, 10**400, math.nan, math.inf, True, 1j, b"C4", {}, {60}, range(3), np.int8(60), np.array(60)]
)
_ITEMS = st.recursive(_ATOMS, lambda inner: st.lists(inner, max_size=4) | st.tuples(inner, inner), max_leaves=5)


@settings(max_examples=300)
@given(st.lists(_ITEMS, min_size=1, max_size=2))
def test_anything_in_a_tracks_list_is_a_note_or_is_refused_by_its_number(items):
    if tune := outcome(lambda: score_of_items(items), r"Note \d"):
        length = tune.bars[-1].end_beat
        assert len(items) / 64 <= length <= 1024 * len(items)
        for note in tune.parts[0].notes:
            assert 0 <= note.pitch <= 127 and 0 < note.velocity <= 127 and note.beat < note.end <= length
