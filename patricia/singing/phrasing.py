"""Singing a known score: consonants start early, so that each vowel lands on its beat."""

import heapq
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, pairwise

from patricia.lyrics.phonemes import Syllable
from patricia.score.expression import Expression, gain_of
from patricia.score.part import Note, Part, changes_in, chords_of, expression_of, runs_into
from patricia.singing.breaths import LONGEST_BREATH, breath_in, with_room_to_breathe
from patricia.singing.cues import SOONEST_HANDOVER, Breath, Change, Cue, Onset, Origin, Release, TimedCue, new_note_id
from patricia.singing.diction import diction_of, spread_melismas
from patricia.singing.shaping import Place, seed_of, shape_of
from patricia.singing.touch import LEAD_SHARE, Touch
from patricia.voice.base import Articulation, Diction, Voice

LONGEST_LEAD = 0.3
_CONSONANT_SHARE = 0.8
"""The most of a note that the next one's lead may take, counting the part where the vowel turns into it."""
_SETTLING_SHARE = 0.3
_AROUND = 4
_SLOW_SECONDS, _MOST_LEISURE = (0.6, 1.4), 0.3
"""Over these lengths of note, consonants grow by up to this share."""
_PHRASE_REST = 0.15
_AFTER_CODA = 0.08
_TAKE = 0
"""Another number gives every song another performance."""


@dataclass(eq=False)
class Sung:
    """A note among its neighbours."""

    note: Note
    syllable: Syllable
    since_last: float
    until_next: float
    id: int = field(default_factory=new_note_id)
    before: "Sung | None" = None
    next_pitch: int | None = None
    """Of the note that takes over from it."""
    middle: float = 0.0
    """The mean pitch of the notes around it."""
    rest_before: float = 0.0
    sounds_at: float = 0.0
    settled_at: float = 0.0

    @property
    def continued(self) -> bool:
        return self.next_pitch is not None


def phrase(part: Part, voice: Voice, earliest: float = 0.0) -> Iterator[TimedCue]:
    """The part's cues, in order of time, from second `earliest` on. Each sound is made only as its turn comes."""
    pending: list[tuple[float, int, Cue]] = []
    order = count()
    times = [time for time, _ in part.expression]
    plan = _planned(part.notes if voice.settings.style.is_plain else with_room_to_breathe(part.notes))
    for sung in plan:
        while pending and pending[0][0] < sung.note.start - 2 * LONGEST_LEAD - LONGEST_BREATH:
            time, _, cue = heapq.heappop(pending)
            yield time, cue
        for time, cue in _cues(sung, voice, part, times, earliest):
            heapq.heappush(pending, (time, next(order), cue))
    yield from ((time, cue) for time, _, cue in sorted(pending))


def _planned(notes: Sequence[Note]) -> list[Sung]:
    chords = chords_of(notes)
    syllables = spread_melismas([chord[0].syllable for chord in chords])
    starts = [-float("inf"), *(chord[0].start for chord in chords), float("inf")]
    plan = [
        [Sung(note, syllable, starts[i + 1] - starts[i], starts[i + 2] - starts[i + 1]) for note in chord]
        for i, (chord, syllable) in enumerate(zip(chords, syllables, strict=True))
    ]
    for earlier, later in pairwise(plan):
        join(earlier, later)
    silent_from = 0.0
    for i, chord in enumerate(plan):
        around = [each[0].note.pitch for each in plan[max(0, i - _AROUND) : i + _AROUND + 1]]
        chord[0].rest_before = chord[0].note.start - silent_from
        for sung in chord:
            sung.middle = sum(around) / len(around) + sung.note.pitch - chord[0].note.pitch
            silent_from = max(silent_from, sung.note.end)
    return [sung for chord in plan for sung in chord]


def join(earlier: Sequence[Sung], later: Sequence[Sung]) -> None:
    """Have each note of a chord go on from the nearest one that runs into it."""
    pairs = [(old, new) for old in earlier[:16] for new in later[:16] if runs_into(old.note, new.note)]
    for old, new in sorted(pairs, key=lambda pair: abs(pair[0].note.pitch - pair[1].note.pitch)):
        if not old.continued and not new.before:
            old.next_pitch, new.before = new.note.pitch, old


def diction_for(sung: Sung, voice: Voice) -> Diction:
    diction = diction_of(sung.syllable, sung.before.syllable if sung.before else None)
    length = min(sung.note.duration, sung.until_next)
    room = sung.note.start - sung.before.settled_at if sung.before else LONGEST_LEAD
    quick, slow = _SLOW_SECONDS
    slowness = (min(sung.since_last, length, slow) - quick) / (slow - quick)
    return replace(
        diction,
        leisure=1 if voice.settings.style.is_plain else 1 + _MOST_LEISURE * max(0, slowness),
        coda=None if sung.continued else diction.coda,
        most_lead=min(LONGEST_LEAD, _CONSONANT_SHARE * sung.since_last, max(room, 0.0)),
        most_settling=min(diction.most_settling, _SETTLING_SHARE * length),
        most_tail=min(diction.most_tail, max(0.07, _CONSONANT_SHARE * sung.until_next)),
    )


def onset_of(
    sung: Sung, voice: Voice, diction: Diction, expression: Expression, line: str, facts: Sequence[object]
) -> Onset:
    """The cue that starts a note of the line with this name. With `facts`, the name chooses how it is shaped."""
    note, before, articulation = sung.note, sung.before, voice.prepare(diction)
    shape = shape_of(
        _place(sung, slides=expression.glide > 0), articulation.lead, voice.settings, seed_of(line, *facts)
    )
    gain, origin = gain_of(note.velocity), Origin(line, sung.syllable)
    onset = Onset(sung.id, voice, diction, articulation, note.pitch, gain, expression, shape, origin)
    return replace(onset, takes_over=before.id, from_key=before.note.pitch) if before else onset


def breath_before(sung: Sung, onset: Onset) -> Breath | None:
    """It ends as the note's sound starts."""
    seconds = breath_in(sung.rest_before - onset.lead - _AFTER_CODA, seed := onset.shape.seed)
    if onset.voice.settings.style.is_plain or not seconds:
        return None
    return Breath(new_note_id(), onset.voice, onset.diction.vowel, seconds, onset.gain, onset.expression, seed)


def _cues(sung: Sung, voice: Voice, part: Part, times: Sequence[float], earliest: float) -> Iterator[TimedCue]:
    note, diction = sung.note, diction_for(sung, voice)
    room = note.start - earliest
    if room < LONGEST_LEAD and diction.onset and voice.prepare(diction).lead > room:
        diction = _as_if_live(sung, diction)
    facts = part.voice, note.end, note.pitch, diction, _TAKE
    onset = onset_of(
        sung, voice, diction, expression_of(note, note.start, part.expression_at(note.start)), part.name, facts
    )
    articulation, sung.sounds_at = onset.articulation, max(earliest, note.start - onset.lead)
    if sung.before:
        sung.sounds_at = max(sung.sounds_at, sung.before.sounds_at + SOONEST_HANDOVER)
    sung.settled_at = sung.sounds_at + articulation.head
    if breath := breath_before(sung, onset):
        yield sung.sounds_at - breath.seconds, breath
    yield sung.sounds_at, onset
    # A change at the very end is for the next note.
    changes = part.expression[bisect_right(times, note.start) : bisect_right(times, note.end - 1e-6)]
    for time, expression in changes_in(note)[1:] or changes:
        yield time, Change(sung.id, expression)
    if not sung.continued:
        yield max(sung.sounds_at, release_time(sung, articulation)), Release(sung.id)


def _as_if_live(sung: Sung, diction: Diction) -> Diction:
    """For consonants that have no room before the beat. They are hurried, as those of a key are."""
    length = min(sung.note.duration, sung.until_next)
    lead, pace = Touch().timing(sung.note.velocity, LEAD_SHARE * length)
    return replace(diction, most_lead=min(lead, diction.most_lead), pace=pace, leisure=1)


def _place(sung: Sung, slides: bool) -> Place:
    pitch = sung.note.pitch
    return Place(
        key=pitch,
        syllable=sung.syllable,
        height=pitch - sung.middle,
        step=None if sung.before is None else 0 if slides else pitch - sung.before.note.pitch,
        seconds=sung.note.duration,
        is_known=True,
        next_step=None if sung.next_pitch is None or slides else sung.next_pitch - pitch,
        ends_phrase=not sung.continued and sung.until_next - sung.note.duration > _PHRASE_REST,
    )


def release_time(sung: Sung, articulation: Articulation) -> float:
    """The vowel ends with the note and the coda falls in the rest, unless the rest is too short for it."""
    note = sung.note
    on_time = note.end - articulation.closing
    if note.duration > sung.until_next + 0.1:
        return on_time
    in_time_for_next = note.start + sung.until_next - articulation.tail - 0.04
    return min(on_time, max(in_time_for_next, note.start + (1 - _CONSONANT_SHARE) * note.duration))
