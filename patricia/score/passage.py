"""A passage of a song, chosen by its printed bar numbers."""

import re
from dataclasses import replace

from patricia.errors import InputError, excerpt
from patricia.score.editing import between
from patricia.score.model import ScorePart
from patricia.score.perform import perform
from patricia.score.song import Song


def passage_of(song: Song, wanted: str) -> Song:
    """The song cut down to some bars. It keeps every part, even one that rests throughout.

    `5-12`, `5-` or `5`, by the printed numbers: from where the first is first sung, until the last is.
    """
    match = re.fullmatch(r"([0-9]{1,6})(?:([-–:])([0-9]{0,6}))?", wanted.replace(" ", ""))
    numbers = [bar.number for bar in song.bars]
    try:
        if not match:
            raise ValueError
        first = numbers.index(int(match[1]))
        last = numbers.index(int(match[3]), first) if match[3] else len(numbers) - 1 if match[2] else first
    except ValueError:
        known = f"{min(numbers, default=1)}-{max(numbers, default=1)}"
        raise InputError(
            "--bars {wanted} is not a range of this song's bars, which are {known}.",
            wanted=excerpt(wanted),
            known=known,
        ) from None
    passage = between(song.score, song.bars[first].beat, song.bars[last].end_beat)
    return perform(passage.with_parts(map(_placed_in, song.score.parts, passage.parts)))


def _placed_in(whole: ScorePart, part: ScorePart) -> ScorePart:
    """Count the notes before a passage. Sung as played, a note varies by its place in the part."""
    if not part.notes:
        return part
    index = [note.id for note in whole.notes].index(part.notes[0].id)
    return replace(part, notes_before=whole.notes_before + index)
