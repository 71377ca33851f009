"""Each channel of each track: the events that reach it, and the notes and expression that they make."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from patricia.errors import InputError
from patricia.midi import smf, status
from patricia.midi.controllers import SOSTENUTO, SUSTAIN
from patricia.score.expression import Controllers, Expression
from patricia.score.formats.midi.drums import drum_strikes, names_drums
from patricia.score.formats.midi.exporters import track_name
from patricia.score.formats.midi.strokes import strokes_in
from patricia.score.formats.midi.timeline import Timeline, Track, is_strike, is_system_on, playing_order
from patricia.score.model import Changes, ScoreNote

_SHORTEST_SECONDS = 0.01


@dataclass(frozen=True)
class Channel:
    """One channel of one track. Both count from 0."""

    track: int
    number: int
    is_drums: bool
    events: Track
    """Its own, with the resets and whatever tracks of no notes send to that channel."""
    pedalling: Track
    """Where it has no pedal of its own, that of other tracks on its channel, such as a pianist's other hand."""

    @property
    def program(self) -> int | None:
        """That of its first note, or else the first that it is given."""
        start = next(event.tick for event in self.events if is_strike(event))
        changes = [event for event in self.events if event.kind == status.PROGRAM]
        chosen = [event for event in changes if event.tick <= start][-1:] or changes
        return chosen[0].data[0] if chosen else None


def channels_of(timeline: Timeline, path: Path) -> list[Channel]:
    """Those that have notes, in the file's order. One that has a drum kit for a while is there twice."""
    drums = set(map(id, drum_strikes(timeline.events)))
    played: dict[tuple[int, int], Track] = {}
    shared: defaultdict[int, Track] = defaultdict(list)
    for index, track in enumerate(timeline.tracks):
        for number, events in _by_channel(track):
            if any(map(is_strike, events)):
                played[index, number] = events
            else:
                shared[number] += events
    resets = list(filter(is_system_on, timeline.events))
    pedals = dict(_by_channel(list(filter(_is_pedal, timeline.events))))
    programs = {event.channel: event for event in reversed(timeline.events) if event.kind == status.PROGRAM}
    if sum(len(resets) + len(shared[n]) + len(pedals.get(n, ())) for _, n in played) > smf.MOST_EVENTS:
        raise InputError(
            "{path}: more than the limit of {most:,} events. Split the file.", path=path, most=smf.MOST_EVENTS
        )
    channels = []
    for (index, number), own in played.items():
        events = resets + shared[number] + own
        if number in programs and not any(event.kind == status.PROGRAM for event in events):
            events.append(programs[number])
        events.sort(key=playing_order)
        pedalling = [] if any(map(_is_pedal, events)) else pedals.get(number, [])
        is_named_drums = len(timeline.tracks) > 1 and names_drums(track_name(timeline.tracks[index]))
        for is_drums in (False, True):
            kept = [e for e in events if not is_strike(e) or (is_named_drums or id(e) in drums) == is_drums]
            if any(map(is_strike, kept)):
                channels.append(Channel(index, number, is_drums, kept, pedalling))
    return channels


def notes_of(channel: Channel, timeline: Timeline) -> tuple[list[ScoreNote], int]:
    """The notes, and how many of them were never released and so run to the track's end."""
    last_tick, ticks_a_beat = timeline.tracks[channel.track][-1].tick, timeline.ticks_a_beat
    strokes, unreleased = strokes_in(channel.events)
    # Another track's pedal holds no singer's note.
    rung = (
        strokes_in(sorted(channel.events + channel.pedalling, key=playing_order))[0] if channel.pedalling else strokes
    )
    notes = []
    for stroke, as_played in zip(strokes, rung, strict=True):
        end_tick = last_tick if stroke.end is None else stroke.end
        damped = last_tick if as_played.damped is None else as_played.damped
        beat = stroke.tick / ticks_a_beat
        end = max(end_tick / ticks_a_beat, beat + _SHORTEST_SECONDS * timeline.tempo.tempo_at(beat) / 60)
        own, ringing = stroke.expression_until(end_tick), max(0.0, damped / ticks_a_beat - end)
        notes.append(ScoreNote(beat, end, stroke.key, stroke.velocity, expression=own, ringing=ringing))
    return notes, unreleased


def expression_of(channel: Channel, timeline: Timeline) -> Changes:
    controllers, changes, last = Controllers(), [], Expression()
    for event in channel.events:
        is_reset = is_system_on(event)
        if is_reset:
            controllers = Controllers()
        if (is_reset or controllers.take(event.kind, event.data)) and controllers.expression != last:
            last = controllers.expression
            changes.append((event.tick / timeline.ticks_a_beat, last))
    if not any(expression.room for _, expression in changes):  # notation programs write a CC 91 of 0 unasked
        return tuple((beat, replace(expression, room=None)) for beat, expression in changes)
    return tuple(changes)


def _by_channel(track: Track) -> Iterator[tuple[int, Track]]:
    channels: defaultdict[int, Track] = defaultdict(list)
    for event in track:
        if event.kind >= status.NOTE_OFF:
            channels[event.channel].append(event)
    return ((number, channels[number]) for number in sorted(channels))


def _is_pedal(event: smf.TrackEvent) -> bool:
    return event.kind == status.CONTROL and event.data[0] in (SUSTAIN, SOSTENUTO)
