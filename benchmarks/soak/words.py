"""A lyric file, and the place in it, reckoned with none of Patricia's code."""

from itertools import count

from benchmarks.soak.playing import MOST_SYLLABLES

_WORDS = """
ca-sa me-ni-na ja-ne-la ci-da-de ca-mi-nho ba-ta-ta sa-pa-to pe-te-ca no-ve-la bo-ne-ca ma-ca-co ca-va-lo pa-ne-la
ve-lu-do sa-la-da to-ma-te ca-ne-ta fi-ve-la mo-le-que pi-po-ca co-ru-ja ra-po-sa ga-ve-ta ban-da cam-po ven-to
fes-ta por-ta ver-de pra-to flo-res can-tar dor-mir lu-gar jar-dim co-ra-ção sol mar luz paz
""".split()
_LINES = 40
_CLEARANCE = 2 * MOST_SYLLABLES
"""An edit is this far from the place, so it does not matter between which two keys the file is read."""


class Words:
    def __init__(self, path, dice):
        self.path, self._dice, self._edits = path, dice, count()
        self._lines = [self._new_line() for _ in range(_LINES)]
        self.place = 0
        self.path.write_text(self._text(), "utf-8")

    @property
    def syllables(self):
        return _syllables_of(self._lines)

    def sing(self, syllables):
        self.place = (self.place + syllables) % len(self.syllables)

    def edit(self):
        """Add, remove or rewrite a line, and save the file in place or by renaming, as editors do."""
        number, total = next(self._edits), len(self.syllables)
        starts = [len(_syllables_of(self._lines[:line])) for line in range(len(self._lines))]
        far = [i for i, start in enumerate(starts) if _CLEARANCE < (start - self.place) % total < total - _CLEARANCE]
        # Only an edit before the place moves it.
        line = self._dice.choice([i for i in far if starts[i] < self.place] or far)
        removed, added = [(0, 1), (1, 0), (1, 1)][number % 3]
        self._lines[line : line + removed] = [self._new_line() for _ in range(added)]
        if starts[line] < self.place:
            self.place += len(self.syllables) - total
        draft = self.path.with_suffix(".new") if number % 2 else self.path
        draft.write_text(self._text(), "utf-8")
        draft.replace(self.path)

    def _new_line(self):
        return self._dice.sample(_WORDS, self._dice.randint(3, 5))

    def _text(self):
        return "".join(" ".join(line).replace("-", "") + "\n" for line in self._lines)


def _syllables_of(lines):
    return [syllable for line in lines for word in line for syllable in word.split("-")]
