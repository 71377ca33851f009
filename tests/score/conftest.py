import pytest

from patricia.score.formats.table import ReadOptions
from patricia.score.reading import read_song
from tests.scores import score


@pytest.fixture
def read(tmp_path):
    """Reads a score from its shorthand. Each pair in `edits` changes its XML first."""

    def read(parts, first_bar=1, edits=(), **options):
        text = score({"Voz": parts} if isinstance(parts, str) else parts, first_bar=first_bar)
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "a.musicxml").write_text(text, "utf-8")
        return read_song(tmp_path / "a.musicxml", ReadOptions(**options))

    return read
