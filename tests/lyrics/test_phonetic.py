import pytest

from patricia import PatriciaError
from patricia.lyrics.read import read_lyric_file

CLEAN = "Canção\nk-w-am\nd-u\n_\np-a-s2\n!\n"


def read(tmp_path, content):
    path = tmp_path / "lyric.txt"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_lyric_file(path)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace("\n", "\r").encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        ("\ufeff" + CLEAN).encode("utf-16-be"),
        "Canc\u0327a\u0303o\n\nK-W-AM-\n d-u-\u00a0\n_\np – a – s2",
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, content):
    lyric = read(tmp_path, content)
    assert lyric.title == "Canção"
    assert [s.phonemes for s in lyric.syllables] == [("k", "w", "am"), ("d", "u"), (), ("p", "a", "s2")]
    assert lyric.warnings == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("T\nl-a\n\nc-a\nl-a", "line 4: unknown phoneme 'c' in 'c-a'. Write k or s"),
        ("T\nl-a\ns-t\nl-a", "line 3: 's-t' has no vowel"),
        ("T\n_\nl-a", "line 2: `_` holds the syllable before it"),
        ("", "nothing to sing"),
        (b"\x89PNG\0\0\0\rIHDR\xff\xfe\x01\x02", "not a text file"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, content, message):
    with pytest.raises(PatriciaError, match=message):
        read(tmp_path, content)


def test_what_follows_the_end_mark_is_not_dropped_in_silence(tmp_path):
    lyric = read(tmp_path, "T\nl-a\n!\nl-i\n")
    assert len(lyric.syllables) == 1
    assert "line 4" in lyric.warnings[0]
