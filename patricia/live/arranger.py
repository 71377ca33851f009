"""What a `Singer`'s tune sings, and in which voice, each time that it comes round."""

from dataclasses import dataclass, replace

from patricia.score.casting import Casting
from patricia.score.part import Part, chords_of
from patricia.score.song import Song
from patricia.singing.cursor import Cursor
from patricia.singing.performer import Performer


@dataclass
class Arranger:
    """Gives each pass of a tune the singer's voice and words. It must not refer to the Singer itself."""

    performer: Performer
    casting: Casting
    keeps_own_words: bool = True
    _worded: tuple[Cursor, Song] | None = None

    def arrange(self, song: Song, start: float) -> Song:
        if not self.keeps_own_words:
            song = self._with_next_words(song, start)
        parts = (replace(part, notes=tuple(n for n in part.notes if n.start >= start - 1e-4)) for part in song.parts)
        return self.casting.of(replace(song, parts=tuple(parts)))

    def _with_next_words(self, song: Song, start: float) -> Song:
        cursor = self.performer.cursor
        if start and self._worded and self._worded[0] is cursor:
            return self._worded[1]  # only the voice has changed, in the middle of a pass
        first, syllables = cursor.index, cursor.lyric.syllables
        parts: list[Part] = []
        for part in song.parts:
            chords = [chord for chord in chords_of(part.notes) if chord[0].start >= start - 1e-4]
            words = (syllables[(first + i) % len(syllables)] for i in range(len(chords)))
            notes = (replace(note, syllable=word) for chord, word in zip(chords, words, strict=True) for note in chord)
            parts.append(replace(part, notes=tuple(notes)))
            if len(parts) == 1:
                cursor.index = (first + len(chords)) % len(syllables)
        self._worded = cursor, replace(song, parts=tuple(parts))
        return self._worded[1]
