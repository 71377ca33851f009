"""Laying a lyric under a part's notes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TYPE_CHECKING

from patricia.errors import at_line, counted_notes, counted_syllables, excerpt
from patricia.lyrics.accent import with_links
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.lyrics.pieces import Piece, merged
from patricia.score.part import Note, Part, chords_of, runs_into
from patricia.score.song import Song, bar_at, place_of
from patricia.translation import tr, tr_plural

if TYPE_CHECKING:
    from patricia.score.underlay.fitting.fit import Fit

WORDLESS = replace(VOCABLE, line=-1)
"""Sung on notes that a fitted lyric does not reach."""


@dataclass(frozen=True)
class Turn:
    """The words for one time through a tune."""

    lyric: Lyric
    start: float | None = None
    """No word comes before this second, if the user has said so."""
    notes: Sequence[Note] = ()
    fit: "Fit | None" = None
    """For those notes. Any others need their own."""
    skips_opening: bool = False
    """The notes before its first word are not sung: they are the introduction again, or another stanza's."""
    skips_ending: bool = False


def lyric_of(song: Song) -> Lyric:
    """The words of the song's first sung part, a syllable for each of its notes."""
    sung = next((part for part in song.parts if part.is_sung), None)
    return lyric_of_part(song, sung) if sung else Lyric(song.title, (VOCABLE,), song.title, song.warnings)


def lyric_of_part(song: Song, part: Part) -> Lyric:
    return Lyric(song.title, tuple(chord[0].syllable for chord in chords_of(part.notes)), song.title, song.warnings)


def linked_along(notes: Sequence[Note], syllables: Sequence[Syllable]) -> list[Syllable]:
    """The syllables of spelled words, linked wherever their notes run into each other."""
    return with_links(syllables, (i == 0 or not runs_into(notes[i - 1], notes[i]) for i in range(len(syllables))))


def on_chords(part: Part, syllables: Sequence[Syllable]) -> Part:
    """The part with a syllable on each note or chord, and "lá" on any that are left."""
    chords = chords_of(part.notes)
    padded = [*syllables, *[VOCABLE] * (len(chords) - len(syllables))]
    laid = (replace(note, syllable=s) for chord, s in zip(chords, padded, strict=False) for note in chord)
    return replace(part, notes=tuple(laid))


def notes_for_words(part: Part, start: float | None) -> list[Note]:
    """A note for each chord, from `start` on."""
    return [chord[0] for chord in chords_of(part.notes) if chord[0].start >= (start or 0) - 1e-4]


def lay_lyric(song: Song, part: Part, turn: Turn | None, warnings: list[str]) -> Part:
    if not turn:
        warnings.append(tr("{name} has no lyrics, so it is sung on 'lá'. Give it some with --lyrics.", name=part.name))
        return on_chords(part, ())
    lyric, notes = turn.lyric, notes_for_words(part, turn.start)
    warnings += lyric.warnings
    syllables = _fitted(song, part, notes, turn, warnings) if lyric.pieces and notes else lyric.syllables
    counts = tr(
        "{notes} but {syllables}", notes=counted_notes(len(notes)), syllables=counted_syllables(len(lyric.syllables))
    )
    if len(syllables) < len(notes) and not turn.skips_ending:
        warnings.append(
            tr(
                "{place}: the lyrics end here ({end}), with {counts}. The rest is sung on 'lá'. Add syllables, "
                "or `_` to hold one.",
                place=place_of(song, part, notes[len(syllables)].start),
                end=lyric.place(lyric.syllables[-1]),
                counts=counts,
            )
        )
    elif len(syllables) > len(notes):
        unsung = syllables[len(notes)]
        warnings.append(
            tr(
                "{place}: {name} has {counts}, so nothing is sung from {text} on. Add notes, or remove syllables.",
                place=lyric.place(unsung),
                name=part.name,
                counts=counts,
                text=excerpt(unsung.text or "_"),
            )
        )
    before, after = len(chords_of(part.notes)) - len(notes), len(notes) - len(syllables)
    return on_chords(part, [*[WORDLESS] * before, *syllables, *[WORDLESS] * after])


def _fitted(song: Song, part: Part, notes: Sequence[Note], turn: Turn, warnings: list[str]) -> list[Syllable]:
    # These load numpy, which a score with its own words never needs.
    from patricia.score.underlay.fitting.doubts import doubts_of
    from patricia.score.underlay.fitting.fit import Fitting
    from patricia.score.underlay.fitting.lattice import HOLDS, STARTS
    from patricia.score.underlay.fitting.prosody import prosody_of

    lyric = turn.lyric
    is_alike = [note.start for note in turn.notes] == [note.start for note in notes]
    fit = turn.fit if turn.fit and is_alike else Fitting([lyric], prosody_of(song, notes), turn.start is None).fits()[0]
    syllables: list[Syllable] = []
    doubts = doubts_of(fit)
    for n, (kind, first, end) in enumerate(fit.steps):
        if kind == STARTS:
            syllable = merged(fit.pieces[first:end]).syllable
            doubt = n in doubts and tr(
                "line {line}: {doubt}", line=lyric.source_line(fit.pieces[first].syllable.line), doubt=doubts[n]
            )
            syllables.append(replace(syllable, rival=doubt) if doubt else syllable)
        else:
            held = replace(HOLD, line=syllables[-1].line, ends_word=syllables[-1].ends_word) if syllables else HOLD
            syllables.append(held if kind == HOLDS else WORDLESS)
    while len(syllables) > 1 and syllables[-1] is WORDLESS:
        syllables.pop()
    for _, run in groupby(enumerate(fit.left_out), lambda pair: pair[1] - pair[0]):
        warnings.append(_left_out_warning(part, lyric, [fit.pieces[index] for _, index in run]))
    warnings += _wordless_warnings(song, part, notes, syllables, turn)
    added = Counter(syllable.line for syllable, step in zip(syllables, fit.steps, strict=False) if step.kind == HOLDS)
    written = Counter(piece.syllable.line for piece in fit.pieces)
    warnings += [
        tr(
            "{place}: {name} has {count} more notes here than syllables, so some are held long. Add "
            "the missing words, or mark the holds with `_`.",
            place=at_line(lyric.source, lyric.source_line(line)),
            name=part.name,
            count=count,
        )
        for line, count in added.items()
        if count > max(2, written[line] // 2)
    ]
    return linked_along(notes, syllables)


def _wordless_warnings(
    song: Song, part: Part, notes: Sequence[Note], syllables: Sequence[Syllable], turn: Turn
) -> list[str]:
    """One for each run of notes that was taken for an introduction or an interlude."""
    warnings = []
    for is_wordless, run in groupby(range(len(syllables)), lambda n: syllables[n] is WORDLESS):
        own = list(run)
        first, end = own[0], own[-1] + 1
        if not is_wordless or end == len(syllables) or (turn.skips_opening and not first):
            continue
        if first:
            said = tr_plural(
                "{count:,} note from here is taken for an interlude, and sung on 'lá'. "
                "If it has words, add them before {place}.",
                "{count:,} notes from here are taken for an interlude, and sung on 'lá'. "
                "If they have words, add them before {place}.",
                len(own),
                place=turn.lyric.place(syllables[end]),
            )
        else:
            bar = bar_at(song, notes[end].start)
            said = tr_plural(
                "{count:,} note from here is taken for an introduction, and sung on 'lá'. "
                "The words start in bar {bar}; --from-bar confirms that, or moves them.",
                "{count:,} notes from here are taken for an introduction, and sung on 'lá'. "
                "The words start in bar {bar}; --from-bar confirms that, or moves them.",
                len(own),
                bar=bar.number if bar else 1,
            )
        warnings.append(f"{place_of(song, part, notes[first].start)}: {said}")
    return warnings


def _left_out_warning(part: Part, lyric: Lyric, pieces: Sequence[Piece]) -> str:
    text = "".join((p.syllable.text or "_") + " " * p.syllable.ends_word for p in pieces).strip()
    return tr(
        "{place}: {name} has no notes for {text} ({syllables}), which is not sung. Add notes, or join "
        "syllables with `~`.",
        place=lyric.place(pieces[0].syllable),
        name=part.name,
        text=excerpt(text),
        syllables=counted_syllables(len(pieces)),
    )
