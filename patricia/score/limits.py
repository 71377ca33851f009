"""The limits on a song's size, which are checked before any long work starts."""

import heapq

from patricia.errors import InputError
from patricia.score.model import EXACTLY, Score
from patricia.translation import tr

MOST_NOTES = 500_000
MOST_BARS = 50_000
MOST_SECONDS = 6 * 3600
MOST_AT_ONCE = 256


def check_size(source: object, notes: int, seconds: float) -> None:
    if notes > MOST_NOTES:
        raise InputError(
            "{source}: more than the limit of {most:,} notes. Split it into movements.", source=source, most=MOST_NOTES
        )
    if seconds > MOST_SECONDS:
        raise InputError(
            "{source}: longer than the limit of {most} hours. Check its tempo, or split it into movements.",
            source=source,
            most=MOST_SECONDS // 3600,
        )


def check_polyphony(score: Score) -> None:
    """Refuse a crowd of notes at once. Each is a synth, so they cost far more than as many in a row."""
    ends: list[float] = []
    notes = ((note, part) for part in score.parts for note in part.notes)
    for note, part in sorted(notes, key=lambda pair: pair[0].beat):
        while ends and ends[0] <= note.beat + EXACTLY:
            heapq.heappop(ends)
        heapq.heappush(ends, note.end)
        if len(ends) > MOST_AT_ONCE:
            raise InputError(
                "{title}, {place}: more than the limit of {most} notes sound at once. Leave some out.",
                title=score.title or tr("the notes"),
                place=score.place(part, note.beat),
                most=MOST_AT_ONCE,
            )
