from tests.making import run


def test_text_gives_a_line_of_syllables_for_each_line():
    assert run("phonemes", "os olhos\ndo mar", "--accent", "rio").stdout == "u-z oo lh-u-x\nd-u m-a-rr\n"


def test_words_gives_a_row_for_each_word_even_one_that_cannot_be_sung(tmp_path):
    (tmp_path / "words.txt").write_text("coração\nrefrão\npsst\n")
    done = run("phonemes", "--words", tmp_path / "words.txt")
    assert done.stdout == "coração\tk-o r-a s-am-w\nrefrão\trr-e f-r-am-w\npsst\t\n"
    assert "line 3" in done.stderr


def test_an_unknown_accent_lists_the_known_ones():
    done = run("phonemes", "olá", "--accent", "rioo")
    assert done.returncode == 1
    assert "Did you mean 'rio'?" in done.stderr
