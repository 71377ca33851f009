"""Songs from MIDI files: one part for each channel of each track."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError, counted_notes
from patricia.midi import smf, status
from patricia.midi.take_events import is_ours
from patricia.score.casting.sections import VOICE_PROGRAMS, kind_of
from patricia.score.formats.midi.channels import Channel, channels_of, expression_of, notes_of
from patricia.score.formats.midi.drums import DRUM_CHANNEL, drum_strikes, is_a_tune, names_drums
from patricia.score.formats.midi.ensemble import in_sections, with_bass_guitars
from patricia.score.formats.midi.exporters import has_made_up_name, karaoke_title, track_name
from patricia.score.formats.midi.placing import WordPlacer
from patricia.score.formats.midi.take import read_take
from patricia.score.formats.midi.timeline import Timeline, Track, is_strike
from patricia.score.formats.midi.verses import check_verse, in_verses
from patricia.score.formats.midi.words import lyric_tracks
from patricia.score.formats.table import ReadOptions
from patricia.score.limits import check_size
from patricia.score.model import Score, ScorePart
from patricia.translation import message


def timed_messages(data: bytes, path: Path) -> list[tuple[float, bytes]]:
    """What a keyboard would have sent, drums apart."""
    midi = smf.parse_midi(data, path)
    if any(is_ours(event) for track in midi.tracks for event in track[:1]):
        midi = replace(midi, tracks=midi.tracks[:1])  # a take's other tracks hold what accompanied its keys
    timeline = Timeline(midi)
    drums = {event.channel for event in drum_strikes(timeline.events)}
    events = [event for event in timeline.events if event.kind >= status.NOTE_OFF and event.channel not in drums]
    check_size(path, sum(e.kind == status.NOTE_ON for e in events), timeline.seconds(events[-1].tick) if events else 0)
    return [(timeline.seconds(e.tick), bytes([e.kind | e.channel]) + e.data) for e in events]


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    midi, doubts = smf.parse_midi(data, path), list[Doubt]()
    if score := read_take(midi, path, options, doubts):
        check_verse(None if options.lyric else options.verse, 1, path)
    else:
        score = _score_of(midi, path, options, doubts)
    return replace(score, doubts=(*doubts, *score.doubts))


def title_in(data: bytes, path: Path) -> str:
    return _title(smf.parse_midi(data, path).tracks)


def _score_of(midi: smf.MidiFile, path: Path, options: ReadOptions, doubts: list[Doubt]) -> Score:
    timeline = Timeline(midi)
    played = [event for event in timeline.events if event.kind in (status.NOTE_ON, status.NOTE_OFF)]
    check_size(path, len(played) // 2, 0)
    every_channel = channels_of(timeline, path)
    channels = [channel for channel in every_channel if not channel.is_drums]
    drums = [channel for channel in every_channel if channel.is_drums]
    if drums and not channels:
        raise InputError(
            "{path}: the MIDI file has no notes but drums (channel {channel}). Export it with the melody.",
            path=path,
            channel=drums[0].number + 1,
        )
    if not channels:
        raise InputError("{path}: the MIDI file has no notes. Export it with the melody.", path=path)
    parts, title = tuple(_parts_of(channels, timeline, doubts)), _title(timeline.tracks) or path.stem
    score = Score(title, parts, (), timeline.tempo, timeline.opening_tempo, is_cast=False)
    check_size(path, 0, max(score.seconds, timeline.tempo.time_of(_last_ringing(parts))))
    numbers = sorted({channel.number + 1 for channel in drums})
    omitted = (message("channel {channel} has drums, which are left out", channel=number) for number in numbers)
    score = replace(score, bars=timeline.bars(played[-1].tick), omitted=tuple(omitted))
    doubts += _tunes_among(drums, score, timeline)
    words = lyric_tracks(timeline)
    doubtful = [i for i, each in enumerate(channels) if each.track not in words and each.program not in VOICE_PROGRAMS]
    score = with_bass_guitars(score, doubtful, bool(drums))
    placer = WordPlacer(score, [channel.track for channel in channels])
    score = placer.placed(words)
    if not options.lyric:
        score = in_verses(score, placer.later_verses, options.verse, path)
    elif placer.later_verses and not options.has_stanzas:
        check_verse(options.verse, 1, path)
    return score.with_parts(in_sections(score))


def _title(tracks: Sequence[Track]) -> str:
    """The first track's name is the song's, unless that track is one part among others."""
    first = tracks[0] if tracks else []
    is_a_part = len(tracks) > 1 and any(is_strike(event) and event.channel != DRUM_CHANNEL for event in first)
    return karaoke_title(tracks) or ("" if is_a_part or names_drums(track_name(first)) else track_name(first))


def _parts_of(channels: Sequence[Channel], timeline: Timeline, doubts: list[Doubt]) -> Iterator[ScorePart]:
    counts = Counter(channel.track for channel in channels)
    for channel in channels:
        track, is_alone = timeline.tracks[channel.track], counts[channel.track] == 1
        name = track_name(track) or f"Track {channel.track + 1}"
        # The one track of a type 0 file is named after the song, which says nothing of its channels.
        kind = kind_of(name if is_alone and len(timeline.tracks) > 1 else "", channel.program)
        name += "" if is_alone else f", channel {channel.number + 1}"
        notes, unreleased = notes_of(channel, timeline)
        expression = expression_of(channel, timeline)
        yield ScorePart(name, tuple(notes), expression=expression, kind=kind, is_nameless=has_made_up_name(track))
        if unreleased:
            held = doubt(
                "unreleased-notes",
                "{name}: {notes} with no note-off, held to the track's end.",
                place=Place(part=name),
                name=name,
                notes=counted_notes(unreleased),
            )
            doubts.append(held)


def _last_ringing(parts: Sequence[ScorePart]) -> float:
    return max(note.end + note.ringing for part in parts for note in part.notes)


def _tunes_among(drums: Sequence[Channel], score: Score, timeline: Timeline) -> Iterator[Doubt]:
    for channel in drums:
        name = track_name(timeline.tracks[channel.track])
        notes = [] if names_drums(name) else notes_of(channel, timeline)[0]
        if is_a_tune(notes):
            part = ScorePart(name or f"Track {channel.track + 1}", ())
            yield doubt(
                "tune-on-drums",
                "{place}: channel {channel} is for drums, so it is left out, but it seems to hold a tune ({notes}). "
                "If so, export that on another channel.",
                place=score.place(part, notes[0].beat),
                channel=channel.number + 1,
                notes=counted_notes(len(notes)),
            )
