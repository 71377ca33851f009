"""Giving a MIDI file's words to the part that sings them, each on its note."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from patricia.doubts import Doubt, Place, doubt
from patricia.score.casting.sections import is_backing, middle_key
from patricia.score.formats.midi.ensemble import LOWEST_MIDDLE_KEY
from patricia.score.formats.midi.exporters import NEXT_SYLLABLE
from patricia.score.formats.midi.spreading import are_phrases, spread, syllable_count
from patricia.score.formats.midi.verses import Verse, is_same_text
from patricia.score.formats.midi.words import Timed, TrackWords
from patricia.score.model import PartKind, Score, ScorePart
from patricia.score.underlay.backing import nearest
from patricia.score.underlay.slots import Slot, slots_of
from patricia.score.words import TimedWord, WrittenSyllable
from patricia.translation import message

_NEAR_SECONDS = 0.12
_MELODY_NAMES = ("solo", "lead", "tune", "tema")
_FOR_KIND = {PartKind.VOICE: 0.1, PartKind.UNKNOWN: 0.03}
_FOR_SAME_TRACK, _FOR_TRACK_ABOVE, _FOR_NAME, _FOR_HAVING_WORDS = 0.1, 0.03, 0.07, -0.2
_MELODY_KEY, _FOR_EACH_KEY_AWAY = 66, -1 / 2000
_LEAST_LIKENESS = 0.5
_FEW_WORDS_SHARE, _FEWEST_IN_A_PASSAGE = 0.25, 4
_VERSE_SHARE = 0.6
"""Another verse has other syllables at the times of more than this share of those above it."""


class WordPlacer:
    """Gives each track's words to the part whose notes fall with them.

    Of several that do, they go to a singer's, on their track or just above it.
    """

    def __init__(self, score: Score, homes: Sequence[int]) -> None:
        """`homes` has the track of each part."""
        self._score, self._homes, self._parts = score, homes, list(score.parts)
        self._slots = cache(lambda index: slots_of(score, self._parts[index]))
        self._given: dict[int, tuple[int, Timed]] = {}
        """For each track so far, its part and its words."""
        self.later_verses: dict[int, list[Verse]] = {}
        """Those after the first, by their part's index."""

    def placed(self, tracks: Mapping[int, TrackWords]) -> Score:
        # A few events, such as a credit, must not take the melody from the song's words.
        most = max((len(words.timed) for words in tracks.values()), default=0)
        order = sorted(tracks, key=lambda track: len(tracks[track].timed) < _FEW_WORDS_SHARE * most)
        doubts = [self._give(tracks[track], track) for track in order]
        return self._score.with_parts(self._parts, filter(None, doubts))

    def _give(self, found: TrackWords, track: int) -> Doubt | None:
        words = found.timed
        able = [i for i, part in enumerate(self._parts) if part.kind is PartKind.VOICE or not _is_bass_line(part)]
        if not able:
            return doubt(
                "words-without-melody",
                "The words of track {track} have no melody to go with, only a bass line. Add the melody.",
                place=Place(),
                track=track + 1,
            )
        index = self._singer_above(words, track)
        if index is None:
            index = max(able, key=lambda i: self._claim(i, words, track))
        self._given[track] = index, words
        part, slots = self._parts[index], self._slots(index)
        placed = spread(_on_slots(words, slots), slots, self._score)
        timed = tuple(TimedWord(slot.beat, slot.key, word) for slot, word in placed)
        if _as_sung(timed) <= _as_sung(part.words):
            return None
        if part.words and not _goes_beside(timed, part.words):
            if self._is_verse(timed, index):
                self.later_verses.setdefault(index, []).append(timed)
                return None
            return doubt(
                "second-words",
                "Track {track} has more words for {name}, which are not sung. Give them with --lyrics.",
                place=Place(message("track {number}", number=track + 1), part=part.name),
                track=track + 1,
                name=part.name,
            )
        timed = tuple(sorted((*part.words, *timed), key=lambda word: word.beat))
        origin = (message("word ends guessed"),) if found.are_ends_guessed else part.origin
        self._parts[index] = replace(part, words=timed, own_words=frozenset(timed), origin=origin)
        if self._likeness(index, words) >= _LEAST_LIKENESS:
            return None
        return doubt(
            "words-off-the-notes",
            "The words of track {track} fall with no part's notes. {name} sings them; see --part.",
            place=Place(part=part.name),
            track=track + 1,
            name=part.name,
        )

    def _is_verse(self, words: Verse, index: int) -> bool:
        """A few words are a credit, and the first verse again is another section's, unless it follows a second."""
        first = self._parts[index].words
        is_long = len(words) >= max(_FEWEST_IN_A_PASSAGE, _FEW_WORDS_SHARE * len(first))
        return is_long and (index in self.later_verses or not is_same_text(words, first))

    def _singer_above(self, words: Timed, track: int) -> int | None:
        """Find the part whose next verse these are: verses stand one under another, on tracks with no notes."""
        if track in self._homes or track - 1 in self._homes or track - 1 not in self._given:
            return None
        index, above = self._given[track - 1]
        texts = {time: word.text for time, word in above}
        differing = sum(texts.get(time, word.text) != word.text for time, word in words)
        return index if differing > _VERSE_SHARE * len(words) else None

    def _claim(self, index: int, words: Timed, track: int) -> float:
        part, distance = self._parts[index], track - self._homes[index]
        return (
            self._likeness(index, words)
            + (_FOR_SAME_TRACK if distance == 0 else max(0.0, _FOR_TRACK_ABOVE / distance))
            + (0 if is_backing(part.name) else _FOR_KIND.get(part.kind, 0))
            + _FOR_NAME * part.name.lower().startswith(_MELODY_NAMES)
            + _FOR_HAVING_WORDS * bool(part.words)
            + _FOR_EACH_KEY_AWAY * abs(middle_key(part) - _MELODY_KEY)
        )

    def _likeness(self, index: int, words: Timed) -> float:
        """From 0 to 1: how well a part's notes fall with the words, as a melody's would."""
        starts, notes = [slot.heard.start for slot in self._slots(index)], len(self._parts[index].notes)
        pairs = ((nearest(starts, time), time) for time, _ in words)
        met = {i for i, time in pairs if abs(starts[i] - time) <= _NEAR_SECONDS}
        written = [word for _, word in words]
        sung = len(met) * (sum(map(syllable_count, written)) / len(words) if are_phrases(written) else 1)
        return 0.75 * len(met) / len({time for time, _ in words}) + 0.25 * min(sung / notes, notes / max(sung, 1))


def _is_bass_line(part: ScorePart) -> bool:
    return part.kind is PartKind.BASS_GUITAR or middle_key(part) < LOWEST_MIDDLE_KEY


def _as_sung(words: Sequence[TimedWord]) -> set[tuple[float, str]]:
    return {(word.beat, word.written.text) for word in words}


def _goes_beside(words: Sequence[TimedWord], others: Sequence[TimedWord]) -> bool:
    """Whether words are a passage before or after the others, as a refrain on a track of its own is."""
    return len(words) >= _FEWEST_IN_A_PASSAGE and (words[0].beat > others[-1].beat or words[-1].beat < others[0].beat)


def _on_slots(words: Timed, slots: Sequence[Slot]) -> dict[int, WrittenSyllable]:
    """Return the words by the indexes of their slots. Two that reach one note are sung on it together."""
    starts = [slot.heard.start for slot in slots]
    placed: dict[int, WrittenSyllable] = {}
    last, last_time = -1, -1.0
    for time, word in words:
        index = max(nearest(starts, time), last)
        # A syllable that comes early is nearer to the note before, which has its own.
        if index == last and time > max(last_time, starts[index]) + 0.03 and index + 1 < len(starts):
            index += starts[index + 1] - time < 4 * _NEAR_SECONDS
        if before := placed.get(index):
            text = "" if word.text == NEXT_SYLLABLE else ("" if word.continues else "‿") + word.text
            text = before.text + text
            word = replace(before, text=text, is_continued=word.is_continued)
        placed[index], last, last_time = word, index, time
    return placed
