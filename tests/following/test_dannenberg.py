from patricia.following.dannenberg import Matcher


def matches(matcher, played):
    return [matcher.hear(key) for key in played]


def test_the_published_table():
    matcher = Matcher("AGEGABC", skip_penalty=0)
    assert matches(matcher, "AGEDGBC") == [0, 1, 2, None, 3, 5, 6]
    assert [matcher.column[row] for row in range(1, 8)] == [1, 2, 3, 4, 4, 5, 6]


def test_an_early_stray_key_does_not_strand_it():
    assert matches(Matcher("BGEFCD", skip_penalty=0), "FBG") == [3, None, 1]
    assert matches(Matcher("BGEFCD"), "FBG") == [None, 0, 1]


def test_the_earliest_of_equal_matches_wins():
    assert matches(Matcher("ABABAB", skip_penalty=0), "AB") == [0, 1]


def test_a_window_survives_half_its_size_in_errors():
    score = list(range(100))
    played = score[:20] + score[25:40]
    assert matches(Matcher(score, window=13), played)[-1] == 39
    assert matches(Matcher(score, window=5), played)[-1] is None


def test_the_window_moves_only_so_far_at_a_time():
    matcher = Matcher(range(100), window=21, skip_penalty=0, longest_move=2)
    matches(matcher, [9, 18])
    assert max(matcher.column) == 13
