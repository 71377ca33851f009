import unicodedata

import pytest

from patricia import PatriciaError
from patricia.errors import InputError
from patricia.lyrics.read import read_lyric_file

CLEAN = "# Canção\nNa beira d'água\nE o coração é só\n"


def read(tmp_path, content):
    (tmp_path / "lyric.txt").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_lyric_file(tmp_path / "lyric.txt")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("'", "’").replace("\n", "\r\n\r\n").encode("cp1252"),
        unicodedata.normalize("NFD", CLEAN).replace(" ", "\u00a0"),
        "# Canção\n" + CLEAN[9:].upper(),
        "# Canção\n[Verso]\n1.Na beira d'água\n2) “E o coração é só”",
        "# Canção\nTom: G\n[Intro] G D7\n  G      D/F#  Em7(9)\nNa beira d'água\n A\nE o [C]cora[Am]ção é só",
    ],
)
def test_a_lyric_reads_the_same_however_it_was_saved(tmp_path, content):
    lyric, clean = read(tmp_path, content), read(tmp_path, CLEAN)
    assert [s.phonemes for s in lyric.syllables] == [s.phonemes for s in clean.syllables]
    assert (lyric.title, lyric.warnings, len(lyric.syllables)) == ("Canção", (), 12)


@pytest.mark.parametrize("odd", ["愛", "😀", "psst", "[baixinho]", "$"])
def test_what_cannot_be_sung_is_named_with_its_line(tmp_path, odd):
    (warning,) = read(tmp_path, f"Bom dia\nmeu {odd} amor").warnings
    assert "lyric.txt, line 2" in warning
    assert odd in warning


def test_the_kind_is_told_by_content(tmp_path):
    assert [s.text for s in read(tmp_path, "Vogais\na\ne\num").syllables] == ["a", "e", "um"]
    assert [s.text for s in read(tmp_path, "Eu a-mo\na lu-a").syllables] == ["Eu", "a", "mo", "a", "lu", "a"]
    assert [s.text for s in read(tmp_path, "Olá!\nE a").syllables][-2:] == ["E", "a"]
    with pytest.raises(PatriciaError, match="line 3: unknown phoneme 'ka'"):
        read(tmp_path, "Título\nl-a\nka\nm-a")


def test_text_in_no_one_encoding_is_refused_with_the_cause(tmp_path):
    path = tmp_path / "lyric.txt"
    for data in ("Só\n".encode("cp1252") + "meu coração".encode(), "Sol\nmeu coraÃ§Ã£o".encode()):
        path.write_bytes(data)
        with pytest.raises(InputError, match=r"line 2: the accents are garbled, as in coraÃ§Ã£o"):
            read_lyric_file(path)
    path.write_bytes(CLEAN.encode("utf-16-be"))
    with pytest.raises(InputError, match=r"Save it as plain text \(UTF-8\)"):
        read_lyric_file(path)
