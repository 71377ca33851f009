import pytest

from patricia.io.files import decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "",
        "Órgão",
        "Violão",
        "Sé",
        "AMANHÃ É",
        "…e “ela”",
        "Pé\x01no\x01chão",
        "<?xml encoding='UTF-8'?>" + " " * 9999 + "ç",
    ],
    ids=lambda text: text[:10],
)
def test_a_text_is_decoded_however_short_it_is_and_whatever_it_declares(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_byte_that_windows_1252_lacks_does_not_lose_the_text():
    assert decode(b"Can\xe7\xe3o\x81").startswith("Canção")
