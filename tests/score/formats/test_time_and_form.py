"""Small files about notes, time and form, each with its right reading."""

from pathlib import Path

import pytest

from patricia.rehearsal.excerpt import count_in_for
from patricia.score.reading import read_song
from tests.scores import keys, texts, timing

CASES = Path(__file__).parent / "time_and_form"


def case(name):
    (path,) = CASES.glob(f"{name}.*")
    return read_song(path)


def kinds(song):
    return [doubt.kind for doubt in song.score.doubts]


@pytest.mark.parametrize(
    ("name", "bars", "doubts"),
    [
        ("volta_text", [1, 2, 1, 3, 4], []),
        ("volta_99", [1, 2, 1, 3, 4], ["ending-numbers"]),
        ("volta_ds", [1, 2, 3, 2, 4], []),
        ("volta_norepeat", [1, 2, 1, 3, 4], ["ending-without-repeat"]),
        ("segno_rightbar", [1, 2, 3, 2, 3], []),
        ("timeonly_coda", [1, 2, 1, 2, 1, 3], []),
    ],
)
def test_order(name, bars, doubts):
    song = case(name)
    assert ([bar.number for bar in song.bars], kinds(song)) == (bars, doubts)


def test_a_da_capo_stays_in_its_movement():
    assert [(bar.movement, bar.number) for bar in case("movements").bars] == [(1, 1), (1, 2), (2, 1), (2, 2), (2, 1)]


@pytest.mark.parametrize(
    ("name", "sung"),
    [
        ("cue_old", "O sol já vem no céu a zul"),
        ("slashfill", "O sol já vem O sol já vem"),
        ("dyn0", "O sol já vem O sol já vem"),
        ("verse-2-only", "sol mar luz céu paz bem fim"),
        ("midbar_fine", "E O sol já vem luz lá trás do mar E O sol já vem luz"),
        ("time_only", "O sol já vem O sol já vem A luz se foi"),
        ("mscx-arpeggio-bracket", "Vem can tar"),
    ],
)
def test_words(name, sung):
    song = case(name)
    assert (texts(song), kinds(song)) == (sung, [])


@pytest.mark.parametrize(
    ("name", "part", "pitches"),
    [("sibelius-octave", 0, "A3 C4 D4 E4 C4"), ("trans_mid", 0, "C4 D4 D4 D#4"), ("mrep", 1, "C3 G3 " * 3 + "C3 G3")],
)
def test_pitches(name, part, pitches):
    assert keys(case(name), part) == pitches


@pytest.mark.parametrize(
    ("name", "part", "starts"),
    [
        ("second-time-only", 1, [5.333, 6, 6.667, 8, 8.667, 9.333]),
        ("rest_long", 1, [4, 5, 6, 7]),
        ("modulation", 0, [0, 1, 2, 3, 4, 5]),
        ("font_tempo", 0, [0.75 * beat for beat in range(8)]),
        ("tied_unit", 0, [0, 1, 2, 3]),
        ("sound_offset", 0, [0, 1, 2, 3, 4, 5, 6, 6.5]),
        ("timewise", 1, [0, 1, 2, 3, 8, 9, 10, 11]),
    ],
)
def test_times(name, part, starts):
    song = case(name)
    assert ([start for start, _, _ in timing(song, part)], kinds(song)) == (starts, [])


def test_a_grace_note_takes_its_time_from_the_note_before():
    song = case("grace_steal")
    assert (timing(song), texts(song)) == ([(0, 1.6, 64), (1.6, 0.4, 67), (2, 2, 60)], "sol _ vem")


def test_a_fermata_on_a_bar_line_is_a_pause():
    before, after = case("barline_fermata").parts[0].notes[3:5]
    assert after.start == 5
    assert before.start + before.duration < after.start - 0.15


def test_a_note_has_its_own_dynamics():
    assert [note.velocity for note in case("dyn50").parts[0].notes] == [52] * 4 + [120] * 4


@pytest.mark.parametrize("name", ["attack", "trans_double"])
def test_what_is_not_performed_is_said(name):
    assert [(d.kind, d.place.part, d.place.bar) for d in case(name).score.doubts] == [("unperformed", "Soprano", 1)]


def test_chord_symbols_are_played():
    song = case("chords-not-played")
    assert (song.parts[1].voice, keys(song, 1)) == ("keyboard", "C3 G3 C4 E4 F2 F3 A3 C4 G2 G3 B3 D4 C3 G3 C4 E4")


@pytest.mark.parametrize(("name", "ticks", "step"), [("countin", 4, 0.5), ("ci_comp", 7, 0.25)])
def test_the_count_in_is_a_whole_bar_at_the_marked_tempo(name, ticks, step):
    counting = count_in_for(case(name))
    assert [tick.beat for tick in counting.ticks] == pytest.approx([1.5 + i * step for i in range(ticks)])
    assert counting.seconds == pytest.approx(1.5 + ticks * step)
