"""Which doubts a musician has answered already."""

from collections.abc import Iterator, Sequence

from patricia.doubts import Doubt
from patricia.io.yaml_files import entry_of
from patricia.score.casting.choices import parts_called
from patricia.score.corrections.file import corrections_in
from patricia.score.corrections.model import Corrections
from patricia.score.model import ScorePart

_Subject = tuple[object, ...]


def unanswered(doubts: Sequence[Doubt], corrections: Corrections, parts: Sequence[ScorePart]) -> Iterator[Doubt]:
    """A doubt is answered once the corrections speak of what its own line would set, whichever way they choose."""
    spoken = set(_subjects(corrections, parts))
    for each in doubts:
        is_general = each.fix and not each.fix.startswith("changes")  # the audit passes over notes that are changed
        if not is_general or spoken.isdisjoint(_subjects(corrections_in(entry_of(each.fix)), parts)):
            yield each


def _subjects(corrections: Corrections, parts: Sequence[ScorePart]) -> Iterator[_Subject]:
    yield from (
        (name,)
        for name in ("title", "tempo", "transpose", "order", "language")
        if getattr(corrections, name) is not None
    )
    for said in corrections.parts:
        yield from ((index, subject) for index in parts_called(parts, said.part) for subject in said.subjects)
