"""Giving a MIDI file's words to the part that sings them, each on its note."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from patricia.errors import InputError
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.preferences import pronouncing
from patricia.lyrics.sheet.items import Words
from patricia.lyrics.spelled import read_spelled
from patricia.score.part import Note, Part, chords_of
from patricia.score.readers.draft import DraftPart
from patricia.score.readers.midi.words import Timed
from patricia.score.sections import Kind, middle_key
from patricia.score.song import Song
from patricia.score.timing import Bar
from patricia.score.words import TimedWord, WrittenSyllable
from patricia.translation import tr

_NEAR_SECONDS = 0.12
_LOWEST_MIDDLE_KEY = 41
"""A line that lies mostly under this is too low for a voice, whatever it is called."""
_MELODY_NAMES = ("solo", "lead", "tune", "tema")


def give_words(
    words: Timed, track: int, parts: list[DraftPart], homes: Sequence[int], bars: tuple[Bar, ...], warnings: list[str]
) -> None:
    """Give a track's words to the part whose notes fall with them. `homes` has the track of each part.

    Of several that do, they go to a singer's, on their track or just above it.
    """

    def claim(index: int) -> float:
        each, distance = parts[index], track - homes[index]
        nearness = 0.1 if distance == 0 else 0.03 / distance if distance > 0 else 0
        by_kind = {Kind.VOICE: 0.1, Kind.UNKNOWN: 0.03}.get(each.kind, 0)
        by_name = 0.07 * each.part.name.lower().startswith(_MELODY_NAMES)
        away = abs(middle_key(each.part) - 66) / 2000
        return _likeness(words, each.part) + nearness + by_kind + by_name - 0.2 * bool(each.words) - away

    able = [i for i, each in enumerate(parts) if each.kind is Kind.VOICE or not _is_bass_line(each)]
    if not able:
        warnings.append(
            tr(
                "The words of track {track} have no melody to go with, only a bass line. Add the melody.",
                track=track + 1,
            )
        )
        return
    index = max(able, key=claim)
    draft, part = parts[index], parts[index].part
    if draft.words:
        warnings.append(
            tr(
                "Track {track} has more words for {name}, which are not sung. Give them with --lyrics.",
                track=track + 1,
                name=part.name,
            )
        )
        return
    if _likeness(words, part) < 0.5:
        warnings.append(
            tr(
                "The words of track {track} fall with no part's notes. {name} sings them; see --part.",
                track=track + 1,
                name=part.name,
            )
        )
    placed = _spread(_on_notes(words, part), part, Song("", (), bars))
    timed = tuple(TimedWord(draft.written[start].beat, draft.written[start].key, word) for start, word in placed)
    parts[index] = replace(draft, words=timed, own_words=frozenset(timed))


def _is_bass_line(draft: DraftPart) -> bool:
    return draft.kind is Kind.BASS_GUITAR or middle_key(draft.part) < _LOWEST_MIDDLE_KEY


def _likeness(words: Timed, part: Part) -> float:
    """From 0 to 1: how well the part's notes fall with the words, as a melody's would."""
    starts = [chord[0].start for chord in chords_of(part.notes)]
    met = {i for time, _ in words if abs(starts[i := _nearest(starts, time)] - time) <= _NEAR_SECONDS}
    sung = len(met) * (sum(_size(word) for _, word in words) / len(words) if _are_phrases(words) else 1)
    return 0.75 * len(met) / len({time for time, _ in words}) + 0.25 * min(
        sung / len(part.notes), len(part.notes) / max(sung, 1)
    )


def _on_notes(words: Timed, part: Part) -> dict[float, WrittenSyllable]:
    """The words by the start of their notes. Two that reach one note are sung on it together."""
    starts = [chord[0].start for chord in chords_of(part.notes)]
    placed: dict[float, WrittenSyllable] = {}
    last, last_time = -1, -1.0
    for time, word in words:
        index = max(_nearest(starts, time), last)
        # A syllable that comes early is nearer to the note before, which has its own.
        if index == last and time > max(last_time, starts[index]) + 0.03 and index + 1 < len(starts):
            index += starts[index + 1] - time < 4 * _NEAR_SECONDS
        if before := placed.get(starts[index]):
            text = before.text + ("" if word.continues else "‿") + word.text
            word = replace(before, text=text, is_continued=word.is_continued)
        placed[starts[index]], last, last_time = word, index, time
    return placed


def _nearest(starts: Sequence[float], time: float) -> int:
    after = min(bisect_left(starts, time), len(starts) - 1)
    return after - 1 if after and time - starts[after - 1] < starts[after] - time else after


def _size(word: WrittenSyllable) -> int:
    return vowel_runs(word.text)


def _are_phrases(words: Timed) -> bool:
    """Whether the file has an event for each word or line, and not for each syllable."""
    longer = sum(_size(word) > 1 for _, word in words)
    return longer > (0.4 if any(word.continues for _, word in words) else 0.2) * len(words)


def _spread(placed: dict[float, WrittenSyllable], part: Part, song: Song) -> Iterator[tuple[float, WrittenSyllable]]:
    """The words, with any event that holds a whole word or line fitted to the notes before the next."""
    notes = [chord[0] for chord in chords_of(part.notes)]
    indexes = [i for i, note in enumerate(notes) if note.start in placed]
    least = 1 if _are_phrases(list(placed.items())) else 4
    for first, end in zip(indexes, [*indexes[1:], len(notes)], strict=True):
        word = placed[notes[first].start]
        fitted = _fitted(word, notes[first:end], song) if _size(word) >= least and end - first > 1 else []
        yield from fitted or [(notes[first].start, word)]


def _fitted(word: WrittenSyllable, notes: Sequence[Note], song: Song) -> list[tuple[float, WrittenSyllable]]:
    from patricia.score.underlay.fitting.fit import Fitting
    from patricia.score.underlay.fitting.prosody import prosody_of

    try:
        lyric = read_spelled([[Words(1, word.text)]], "", pronouncing())
    except InputError:
        return []
    if not lyric.pieces or lyric.has_unsung_text:  # left whole, it gets its warning with its place
        return []
    (fit,) = Fitting([lyric], prosody_of(song, notes), may_have_introduction=False).fits()
    pieces = fit.pieces
    starts = {step.first: note for step, note in zip(fit.steps, notes, strict=True) if step.first < step.end}
    # What the fitting found no note for stays with the syllable before it, and is recited there.
    edges = [0, *list(starts)[1:], len(pieces)]
    fitted = []
    for note, first, end in zip(starts.values(), edges, edges[1:], strict=False):
        text = "".join(p.syllable.text + p.syllable.punctuation + " " * p.syllable.ends_word for p in pieces[first:end])
        continues = not pieces[first - 1].syllable.ends_word if first else word.continues
        fitted.append(
            (note.start, WrittenSyllable(text.strip(), continues, starts_line=not first and word.starts_line))
        )
    return fitted
