"""Giving a MIDI file's words to the part that sings them, each on its note."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.preferences import pronouncing
from patricia.lyrics.sheet.items import Words
from patricia.lyrics.spelled import read_spelled
from patricia.score.casting.sections import middle_key
from patricia.score.formats.midi.words import Timed
from patricia.score.model import PartKind, Score, ScorePart
from patricia.score.underlay.slots import Slot, slots_of
from patricia.score.words import TimedWord, WrittenSyllable
from patricia.translation import message

_NEAR_SECONDS = 0.12
_LOWEST_MIDDLE_KEY = 41
"""A line that lies mostly under this is too low for a voice, whatever it is called."""
_MELODY_NAMES = ("solo", "lead", "tune", "tema")
_FOR_KIND = {PartKind.VOICE: 0.1, PartKind.UNKNOWN: 0.03}
_FOR_SAME_TRACK, _FOR_TRACK_ABOVE, _FOR_NAME, _FOR_HAVING_WORDS = 0.1, 0.03, 0.07, -0.2
_MELODY_KEY, _FOR_EACH_KEY_AWAY = 66, -1 / 2000
_LEAST_LIKENESS = 0.5


class WordPlacer:
    """Gives each track's words to the part whose notes fall with them.

    Of several that do, they go to a singer's, on their track or just above it.
    """

    def __init__(self, score: Score, homes: Sequence[int]) -> None:
        """`homes` has the track of each part."""
        self._score, self._homes, self._parts = score, homes, list(score.parts)
        self._slots = cache(lambda index: slots_of(score, self._parts[index]))

    def placed(self, tracks: Mapping[int, Timed]) -> Score:
        doubts = [self._give(words, track) for track, words in tracks.items()]
        return self._score.with_parts(self._parts, filter(None, doubts))

    def _give(self, words: Timed, track: int) -> Doubt | None:
        able = [i for i, part in enumerate(self._parts) if part.kind is PartKind.VOICE or not _is_bass_line(part)]
        if not able:
            return doubt(
                "words-without-melody",
                "The words of track {track} have no melody to go with, only a bass line. Add the melody.",
                place=Place(),
                track=track + 1,
            )
        index = max(able, key=lambda i: self._claim(i, words, track))
        part, slots = self._parts[index], self._slots(index)
        if part.words:
            return doubt(
                "second-words",
                "Track {track} has more words for {name}, which are not sung. Give them with --lyrics.",
                place=Place(message("track {number}", number=track + 1), part=part.name),
                track=track + 1,
                name=part.name,
            )
        placed = _spread(_on_slots(words, slots), slots, self._score)
        timed = tuple(TimedWord(slot.beat, slot.key, word) for slot, word in placed)
        self._parts[index] = replace(part, words=timed, own_words=frozenset(timed))
        if self._likeness(index, words) >= _LEAST_LIKENESS:
            return None
        return doubt(
            "words-off-the-notes",
            "The words of track {track} fall with no part's notes. {name} sings them; see --part.",
            place=Place(part=part.name),
            track=track + 1,
            name=part.name,
        )

    def _claim(self, index: int, words: Timed, track: int) -> float:
        part, distance = self._parts[index], track - self._homes[index]
        return (
            self._likeness(index, words)
            + (_FOR_SAME_TRACK if distance == 0 else max(0.0, _FOR_TRACK_ABOVE / distance))
            + _FOR_KIND.get(part.kind, 0)
            + _FOR_NAME * part.name.lower().startswith(_MELODY_NAMES)
            + _FOR_HAVING_WORDS * bool(part.words)
            + _FOR_EACH_KEY_AWAY * abs(middle_key(part) - _MELODY_KEY)
        )

    def _likeness(self, index: int, words: Timed) -> float:
        """From 0 to 1: how well a part's notes fall with the words, as a melody's would."""
        starts, notes = [slot.heard.start for slot in self._slots(index)], len(self._parts[index].notes)
        nearest = ((_nearest(starts, time), time) for time, _ in words)
        met = {i for i, time in nearest if abs(starts[i] - time) <= _NEAR_SECONDS}
        sung = len(met) * (sum(vowel_runs(word.text) for _, word in words) / len(words) if _are_phrases(words) else 1)
        return 0.75 * len(met) / len({time for time, _ in words}) + 0.25 * min(sung / notes, notes / max(sung, 1))


def _is_bass_line(part: ScorePart) -> bool:
    return part.kind is PartKind.BASS_GUITAR or middle_key(part) < _LOWEST_MIDDLE_KEY


def _on_slots(words: Timed, slots: Sequence[Slot]) -> dict[int, WrittenSyllable]:
    """Return the words by the indexes of their slots. Two that reach one note are sung on it together."""
    starts = [slot.heard.start for slot in slots]
    placed: dict[int, WrittenSyllable] = {}
    last, last_time = -1, -1.0
    for time, word in words:
        index = max(_nearest(starts, time), last)
        # A syllable that comes early is nearer to the note before, which has its own.
        if index == last and time > max(last_time, starts[index]) + 0.03 and index + 1 < len(starts):
            index += starts[index + 1] - time < 4 * _NEAR_SECONDS
        if before := placed.get(index):
            text = before.text + ("" if word.continues else "‿") + word.text
            word = replace(before, text=text, is_continued=word.is_continued)
        placed[index], last, last_time = word, index, time
    return placed


def _nearest(starts: Sequence[float], time: float) -> int:
    after = min(bisect_left(starts, time), len(starts) - 1)
    return after - 1 if after and time - starts[after - 1] < starts[after] - time else after


def _are_phrases(words: Timed) -> bool:
    """Whether the file has an event for each word or line, and not for each syllable."""
    longer = sum(vowel_runs(word.text) > 1 for _, word in words)
    return longer > (0.4 if any(word.continues for _, word in words) else 0.2) * len(words)


def _spread(
    placed: Mapping[int, WrittenSyllable], slots: Sequence[Slot], score: Score
) -> Iterator[tuple[Slot, WrittenSyllable]]:
    """Yield the words, with any event that holds a whole word or line fitted to the notes before the next."""
    least = 1 if _are_phrases(list(placed.items())) else 4
    for first, end in pairwise([*placed, len(slots)]):
        word = placed[first]
        fitted = _fitted(word, slots[first:end], score) if vowel_runs(word.text) >= least and end - first > 1 else []
        yield from fitted or [(slots[first], word)]


def _fitted(word: WrittenSyllable, notes: Sequence[Slot], score: Score) -> list[tuple[Slot, WrittenSyllable]]:
    from patricia.score.underlay.fitting.fit import Fitting
    from patricia.score.underlay.fitting.prosody import prosody_of

    try:
        lyric = read_spelled([[Words(1, word.text)]], "", pronouncing())
    except InputError:
        return []
    if not lyric.pieces or lyric.has_unsung_text:  # left whole, it gets its doubt with its place
        return []
    (fit,) = Fitting([lyric], prosody_of(score, notes), may_have_introduction=False).fits()
    pieces = fit.pieces
    starts = {step.first: note for step, note in zip(fit.steps, notes, strict=True) if step.first < step.end}
    # What the fitting found no note for stays with the syllable before it, and is recited there.
    edges = [0, *list(starts)[1:], len(pieces)]
    fitted = []
    for note, first, end in zip(starts.values(), edges, edges[1:], strict=False):
        text = "".join(p.syllable.text + p.syllable.punctuation + " " * p.syllable.ends_word for p in pieces[first:end])
        continues = not pieces[first - 1].syllable.ends_word if first else word.continues
        fitted.append((note, WrittenSyllable(text.strip(), continues, starts_line=not first and word.starts_line)))
    return fitted
