"""How one known note is sung among its neighbours: its joins, its consonants, its shape and its release."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from patricia.lyrics.phonemes import Syllable
from patricia.playback.breaths import breath_in
from patricia.score.expression import Expression, gain_of
from patricia.score.part import Note, runs_into
from patricia.singing.cues import Breath, Onset, Origin, new_note_id
from patricia.singing.diction import diction_of
from patricia.singing.shaping import NoteContext, shape_of
from patricia.singing.touch import LEAD_SHARE, Touch
from patricia.voice.base import Articulation, Diction, Voice

LONGEST_LEAD = 0.3
_CONSONANT_SHARE = 0.8
"""The most of a note that the next one's lead may take, counting the part where the vowel turns into it."""
_SETTLING_SHARE = 0.3
_SLOW_SECONDS, _MOST_LEISURE = (0.6, 1.4), 0.3
"""Over these lengths of note, consonants grow by up to this share."""
_ASKED_LEISURE, _VOWEL_EXIT = 5, 0.025
_PHRASE_REST = 0.15
_AFTER_CODA = 0.08


@dataclass(eq=False)
class Sung:
    """A note among its neighbours."""

    note: Note
    syllable: Syllable
    since_last: float
    until_next: float
    middle: float = 0.0
    """The mean pitch of the notes around it."""
    id: int = field(default_factory=new_note_id)
    before: "Sung | None" = None
    next_pitch: float | None = None
    """Of the note that takes over from it."""
    sounds_at: float = 0.0
    settled_at: float = 0.0

    @property
    def continued(self) -> bool:
        return self.next_pitch is not None


def join(earlier: Sequence[Sung], later: Sequence[Sung]) -> None:
    """Have each note of a chord go on from the nearest one that runs into it."""
    pairs = [(old, new) for old in earlier[:16] for new in later[:16] if runs_into(old.note, new.note)]
    for old, new in sorted(pairs, key=lambda pair: abs(pair[0].note.pitch - pair[1].note.pitch)):
        if not old.continued and not new.before:
            old.next_pitch, new.before = new.note.pitch, old


def diction_for(sung: Sung, voice: Voice) -> Diction:
    diction = diction_of(sung.syllable, sung.before.syllable if sung.before else None)
    return timed(replace(diction, coda=None) if sung.continued else diction, sung, voice)


def timed(diction: Diction, sung: Sung, voice: Voice) -> Diction:
    """Give a diction the time that its note has for it."""
    length = min(sung.note.duration, sung.until_next)
    room = sung.note.start - sung.before.settled_at if sung.before else LONGEST_LEAD
    quick, slow = _SLOW_SECONDS
    slowness = (min(sung.since_last, length, slow) - quick) / (slow - quick)
    diction = replace(
        diction,
        leisure=1 if voice.settings.style.is_plain else 1 + _MOST_LEISURE * max(0, slowness),
        most_lead=min(LONGEST_LEAD, _CONSONANT_SHARE * sung.since_last, max(room, 0.0)),
        most_settling=min(Diction.most_settling, _SETTLING_SHARE * length),
        most_tail=min(Diction.most_tail, max(0.07, _CONSONANT_SHARE * sung.until_next)),
    )
    asked = sung.note.in_beats.nuance.consonants
    if asked is None:
        return diction
    # They are drawn out as far as they can be, and then squeezed into just that time.
    lead = asked + _VOWEL_EXIT * bool(diction.before)
    return replace(diction, leisure=_ASKED_LEISURE, most_lead=min(lead, diction.most_lead))


def onset_of(sung: Sung, voice: Voice, diction: Diction, expression: Expression, line: str, seed: int) -> Onset:
    """Make the cue that starts a note of the line with this name. The seed chooses among the ways to shape it."""
    note, before, articulation = sung.note, sung.before, voice.prepare(diction)
    shape = shape_of(context_of(sung, slides=expression.glide > 0), articulation.lead, voice.settings, seed)
    gain, origin = gain_of(note.velocity), Origin(line, sung.syllable, note=note.in_beats.id)
    onset = Onset(sung.id, voice, diction, articulation, note.pitch, gain, expression, shape, origin)
    return replace(onset, takes_over=before.id, from_key=before.note.pitch) if before else onset


def breath_before(onset: Onset, rest: float) -> Breath | None:
    """Make the breath for a note that follows so many seconds of rest. It ends as the note's sound starts."""
    seed = onset.shape.seed
    seconds = breath_in(rest - onset.lead - _AFTER_CODA, seed)
    if onset.voice.settings.style.is_plain or not seconds:
        return None
    return Breath(new_note_id(), onset.voice, onset.diction.vowel, seconds, onset.gain, onset.expression, seed)


def within(room: float, sung: Sung, diction: Diction, voice: Voice) -> Diction:
    """Hurry consonants as those of a key are, if they need more than so many seconds before their beat."""
    if not diction.onset or voice.prepare(diction).lead <= room:
        return diction
    length = min(sung.note.duration, sung.until_next)
    lead, pace = Touch().timing(sung.note.velocity, LEAD_SHARE * length)
    return replace(diction, most_lead=min(lead, diction.most_lead), pace=pace, leisure=1)


def context_of(sung: Sung, slides: bool) -> NoteContext:
    pitch = sung.note.pitch
    return NoteContext(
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
