"""A part's syllables, as they are written under its notes."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from patricia.score.model import Score, ScoreNote, ScorePart
from patricia.score.underlay.slots import slots_of
from patricia.score.words import WrittenSyllable


def written_syllables(score: Score, part: ScorePart) -> Iterator[tuple[Sequence[ScoreNote], WrittenSyllable]]:
    """Yield each note or chord that starts a syllable, with its text. A part that is played has none."""
    slots = slots_of(score, part) if part.is_sung else []
    continues = False
    for slot, following in pairwise([*slots, None]):
        if not slot or slot.notes[0].syllable.is_hold:
            continue
        syllable = slot.notes[0].syllable
        is_continued = bool(following) and (syllable.hyphenated or not syllable.ends_word)
        is_held = following is not None and following.notes[0].syllable.is_hold
        text = (syllable.text or "".join(syllable.phonemes)) + syllable.punctuation
        yield slot.notes, WrittenSyllable(text, continues, is_continued, is_extended=is_held and not is_continued)
        continues = is_continued
