"""From a draft to a song: who sings, in which voice, and which words."""

from collections.abc import Sequence
from dataclasses import replace

from patricia.errors import InputError
from patricia.score.choosing import choices_among
from patricia.score.part import DEFAULT_VOICE, KEYBOARD
from patricia.score.readers.draft import Draft, DraftPart
from patricia.score.readers.naming import with_distinct_names, with_sections
from patricia.score.readers.options import ReadOptions
from patricia.score.readers.singers import singers_among
from patricia.score.readers.wording import Wording
from patricia.score.sections import middle_key, named_section
from patricia.score.song import Song, check_polyphony, place_of
from patricia.score.underlay.stanzas import with_stanzas
from patricia.translation import tr


def finish(draft: Draft, options: ReadOptions) -> Song:
    """The song that a draft makes."""
    warnings = list(draft.warnings)
    parts = with_distinct_names(draft.parts)
    _check(Song(draft.title, (), draft.bars), parts)
    # The names come first, so that they are the same whichever parts are wanted.
    sung: dict[int, str | None] = dict.fromkeys(singers_among(parts, options.lyric))
    parts = _voiced(with_sections(parts, sung), sung)
    if choices := choices_among([each.part for each in parts], options.part):
        parts = _voiced(with_sections(parts, choices), choices)
    parts = [_in_its_octave(each, warnings) for each in parts]
    if not (sung or choices):
        warnings.append(tr("No part has words or a singer's name, so none is sung. Choose one or more with --part."))
    song = Song(draft.title, tuple(each.part for each in parts), draft.bars, tuple(warnings), draft.opening_tempo)
    check_polyphony(song)
    wording = Wording(song, parts, draft.tempo, options.all_syllables)
    if options.lyric:
        return with_stanzas(song, options.lyric, options.verse, options.from_bar, wording.with_lyric)
    return wording.with_own_words(options.accent, options.language)


def _check(song: Song, parts: Sequence[DraftPart]) -> None:
    if not parts:
        raise InputError(tr("{title}: no note has any length. Export it again.", title=song.title))
    for each in parts:
        if wild := next((note for note in each.part.notes if not 0 <= note.pitch <= 127), None):
            place = place_of(song, each.part, wild.start)
            raise InputError(tr("{place}: this note is off the keyboard. Check its octave.", place=place))


def _voiced(parts: Sequence[DraftPart], sung: dict[int, str | None]) -> list[DraftPart]:
    voices = [each.section or DEFAULT_VOICE if i in sung else KEYBOARD for i, each in enumerate(parts)]
    return [replace(each, part=replace(each.part, voice=voice)) for each, voice in zip(parts, voices, strict=True)]


def _in_its_octave(draft: DraftPart, warnings: list[str]) -> DraftPart:
    part = draft.part
    if not part.is_sung or named_section(part.name) != "tenor" or middle_key(part) < 69:
        return draft
    warnings.append(
        tr("{name} is written an octave above a tenor's range, so it is sung an octave lower.", name=part.name)
    )
    return replace(draft, part=replace(part, notes=tuple(replace(note, pitch=note.pitch - 12) for note in part.notes)))
