"""Setting a section's share of the words on its notes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.score.part import Note, Part, chords_of
from patricia.score.song import Song, place_of
from patricia.score.underlay.laying import linked_along
from patricia.score.underlay.lines import in_lines
from patricia.score.underlay.sharing import Sung
from patricia.score.underlay.timed_words import Slot
from patricia.translation import tr

_RECITING_BEATS = 2
"""Two words on a shorter note than this are one crowded syllable."""


def with_words(song: Song, part: Part, slots: Sequence[Slot], sung: Sequence[Sung | None], warnings: list[str]) -> Part:
    """The part with a syllable or a hold on each note. A reciting note becomes a note for each of its syllables."""
    chords: list[list[Note]] = []
    syllables: list[Syllable] = []
    starts_line: list[bool] = []
    beats: list[float] = []
    for chord, slot, each, own in zip(chords_of(part.notes), slots, sung, _syllables(slots, sung), strict=True):
        chords += _divided(chord, len(own)) if len(own) > 1 and slot.end > slot.beat else [chord] * len(own)
        syllables += own
        beats += [slot.beat + (slot.end - slot.beat) * i / len(own) for i in range(len(own))]
        starts_line += [bool(each and each[0].words[each[1]].written.starts_line), *[False] * (len(own) - 1)]
    notes = [chord[0] for chord in chords]
    if syllables[0].is_hold:
        syllables[0] = VOCABLE
        place = place_of(song, part, notes[0].start)
        warnings.append(tr("{place}: the first notes have no words, so they are sung on 'lá'.", place=place))
    syllables = linked_along(notes, in_lines(notes, beats, syllables, starts_line, song.bars))
    laid = (
        replace(note, syllable=syllable) for chord, syllable in zip(chords, syllables, strict=True) for note in chord
    )
    return replace(part, notes=tuple(sorted(laid, key=lambda note: note.start)))


def _syllables(slots: Sequence[Slot], sung: Sequence[Sung | None]) -> Iterator[list[Syllable]]:
    following = iter([*(each for each in sung if each), None][1:])
    for slot, each in zip(slots, sung, strict=True):
        if not each:
            yield [HOLD]
            continue
        line, index = each
        said = line.said[index]
        is_recited = len(said.recited) > 2 or (said.recited and slot.end - slot.beat >= _RECITING_BEATS)
        own = list(said.recited) if is_recited else [said.syllable]
        # A word that is broken off is shown as ended, and not run into the next.
        goes_on = next(following) == (line, index + 1)
        yield own if goes_on else [*own[:-1], replace(own[-1], ends_word=True, hyphenated=False)]


def _divided(chord: Sequence[Note], count: int) -> list[list[Note]]:
    return [
        [replace(note, start=note.start + i * note.duration / count, duration=note.duration / count) for note in chord]
        for i in range(count)
    ]
