"""Repeats, jumps and marks that stand in the middle of a bar, or hold for one time through."""

import random

import pytest

from patricia.score.formats.musicxml.occasions import Occasion, occasions_in
from tests.scores import CLOSE, OPEN, direction, ending, keys, texts, timing, words

SEGNO, CODA = direction("<segno/>"), direction("<coda/>")
MID_OPEN = '<barline location="middle"><repeat direction="forward"/></barline>'
MID_CLOSE = '<barline location="middle"><repeat direction="backward"/></barline>'


def kinds(song):
    return [doubt.kind for doubt in song.score.doubts]


def renumbered(*numbers):
    return [(f'measure number="{old}"', f'measure number="{new}" ') for old, new in enumerate(numbers, 1)]


@pytest.mark.parametrize(
    ("music", "sung"),
    [
        (f"C4:3=um {MID_OPEN} D4=e | E4:3=sol {MID_CLOSE} F4=fim", "um e sol e sol fim"),
        (f"C4:3=um {MID_CLOSE} {MID_OPEN} D4=e | E4:3=sol {CLOSE}", "um um e sol e sol"),
        (f"C4:3=ó {MID_OPEN} D4=um,dois | E4:3=sol,mar {MID_CLOSE} F4=fim", "ó um sol dois mar fim"),
        (f"C4:3=um {SEGNO} D4=e | E4:3=sol {words('D.S.')}", "um e sol e sol"),
        # The short last bar shows that the Fine comes before the upbeat.
        (f"C4=e | D4:3=luz {words('Fine')} E4=a | F4:3=paz {words('D.C. al Fine')}", "e luz a paz e luz"),
        # Here it is only printed over the last note.
        (f"C4:3=a {words('Fine')} D4=luz | F4:4=paz {words('D.C. al Fine')}", "a luz paz a luz"),
        (
            f"C4:2=um {words('To Coda')} D4:2=e | E4:4=sol {words('D.C. al Coda')} | r:2 {CODA} F4:2=fim",
            "um e sol um fim",
        ),
        ('C4:4=um <barline location="right"><repeat direction="forward"/></barline> | D4:4=sol ' + CLOSE, "um sol sol"),
        (f"{SEGNO} C4:4=um | D4:4=sol {words('D.S. 2x')} | E4:4=fim", "um sol um sol um sol fim"),
        # A last ending that is itself repeated.
        (
            f"C4:4=um | {ending(1, 'start')} D4:4=e {CLOSE} | {ending(2, 'start')} {OPEN} E4:4=a | F4:4=luz {CLOSE}",
            "um e um a luz a luz",
        ),
        (
            f"C4:4=um | {ending(1, 'start')} D4:4=e {words('D.C.')} | {ending(2, 'start')} E4:4=a | F4:4=luz",
            "um e um a luz",
        ),
    ],
)
def test_a_sign_is_obeyed_where_it_stands(read, music, sung):
    song = read(music)
    assert (texts(song), kinds(song)) == (sung, [])


def test_a_bar_that_is_cut_is_still_one_printed_bar(read):
    song = read({"Voz": f"C4:3=um {MID_OPEN} D4=e | E4:3=sol {MID_CLOSE} F4=fim", "Piano": "C3:4 | G3:4"})
    bars = [(bar.number, bar.written, bar.time, bar.entry, bar.beats, bar.follows_leap) for bar in song.bars]
    assert bars == [(1, 0, 1, 0, 4, False), (2, 1, 1, 0, 3, False), (1, 0, 2, 3, 1, True), (2, 1, 2, 0, 4, False)]
    assert [bar.beats for bar in song.score.printed.bars] == [4, 4]
    assert [word.bar for word in song.score.printed.words] == [0, 0, 1, 1]
    assert timing(song, 1) == [(0, 2, 48), (2, 1.5, 55), (3.5, 0.5, 48), (4, 2, 55)]


def test_a_played_fine_in_mid_bar_with_nothing_to_bear_it_out_is_doubted(read):
    fine = direction("<words>Fine</words>", '<sound fine="yes"/>')
    assert kinds(read(f"C4:3=a {fine} D4=luz | F4:4=paz {words('D.C. al Fine')}")) == ["sign-in-mid-bar"]


def test_the_next_movement_follows_a_fine(read):
    music = f"C4:4=um {words('Fine')} | D4:4=dois {words('D.C. al Fine')} | E4:4=sol | F4:4=mar {CLOSE}"
    assert texts(read(music, edits=renumbered(1, 2, 1, 2))) == "um dois um sol mar sol mar"


def test_a_trio_goes_back_to_its_minuet(read):
    music = f"C4:4=um | D4:4=dois {words('Fine')} | E4:4=sol | F4:4=mar {words('D.C. al Fine')}"
    assert texts(read(music, edits=renumbered(1, 2, 1, 2))) == "um dois sol mar um dois"


@pytest.mark.parametrize(
    ("text", "starts"),
    [
        *((text, [2, 4]) for text in ("2nd time only", "(Só na 2.ª vez)", "Tacet 1st time", "apenas na última vez")),
        *((text, [0, 4]) for text in ("1ª vez somente", "sing first time only", "2a vez tacet")),
    ],
)
def test_a_part_may_sing_one_time_only(read, text, starts):
    lower = f"{words(text)} C4:4=sol {CLOSE} | C4:4=fim"
    song = read({"Soprano": f"E4:4=sol {CLOSE} | E4:4=fim", "Contralto": lower})
    assert ([start for start, _, _ in timing(song, 1)], kinds(song)) == (starts, [])


def test_one_verse_stands_for_that_time_through(read):
    parts = {"Soprano": "E4:4=sol,mar", "Contralto": f"{words('2nd time only')} C4:4=ah"}
    assert [len(read(parts, verse=verse).parts) for verse in (1, 2)] == [1, 2]


def test_notes_for_one_verse_end_where_the_others_have_words_again(read):
    song = read(f"C4:2=um,dois {words('v. 2 only')} D4=,e E4=sol,mar | F4:4=céu,luz")
    assert (keys(song), texts(song)) == ("C4 E4 F4 C4 D4 E4 F4", "um sol céu dois e mar luz")


@pytest.mark.parametrize(
    "music",
    [
        f"{words('2nd time only')} C4:4=sol",
        f"{words('2nd time only')} C4+E4:4=sol {CLOSE}",
        f"{words('small notes 2nd time only')} C4:4=sol {CLOSE}",
        f"{words('1st time p, 2nd time f')} C4:4=sol {CLOSE}",
        f"{words('gliss.')} C4:4=sol",
    ],
)
def test_a_direction_that_cannot_be_obeyed_is_doubted_in_a_sung_part(read, music):
    song = read(music)
    assert (kinds(song), song.parts[0].notes[0].start) == (["unperformed"], 0)
    assert kinds(read({"Voz": "C4:4=sol", "Piano": music.replace("=sol", "")})) == []


@pytest.mark.parametrize("text", ["dolce", "Verse 2", "Só tu, Senhor", "2ª vez", "Coro", "rit. last time only"])
def test_other_words_raise_no_doubt(read, text):
    assert kinds(read(f"{words(text)} C4:4=sol {CLOSE}")) == []


def test_a_dynamic_or_a_tempo_may_be_for_one_time(read):
    faster = '<sound tempo="240" time-only="2"></sound>'
    song = read(f"{words('f (2ª vez)')} {words('p')} {faster} C4:4=sol {CLOSE} | D4:4=fim")
    assert [(note.velocity, note.duration) for note in song.parts[0].notes] == [(68, 2), (105, 1), (105, 1)]


def test_a_note_may_be_for_one_time(read):
    edits = [("<note><pitch><step>D", '<note time-only="2"><pitch><step>D')]
    assert keys(read(f"C4:2=sol D4:2 {CLOSE}", edits=edits)) == "C4 C4 D4"


def test_any_list_of_times_is_read_back():
    chance = random.Random(1)
    for _ in range(200):
        numbers = chance.sample(range(1, 10), chance.randint(1, 3))
        listed = chance.choice([", ", " e ", " and "]).join(f"{n}{chance.choice(['a', '.a', 'th'])}" for n in numbers)
        text = f"{chance.choice(['', 'na '])}{listed} {chance.choice(['vez', 'vezes', 'time'])} rit."
        assert occasions_in(text) == ([Occasion(frozenset(numbers))], "rit.")


def test_with_signs_anywhere_the_bars_meet_and_the_notes_lie_in_them(read):
    signs = [MID_OPEN, MID_CLOSE, OPEN, CLOSE, SEGNO, CODA, ending(1, "start"), ending(2, "start"), ending(2, "stop")]
    signs += map(words, ("Fine", "D.C. al Fine", "D.S.", "To Coda", "2nd time only", "verse 2 only", "3x"))
    chance = random.Random(2)
    for _ in range(150):
        bars = (" ".join(f"{chance.choice([*signs, *[''] * 50])} C4=sol,mar" for _ in range(4)) for _ in range(4))
        song = read({"Voz": "C4:4=um | " + " | ".join(bars), "Piano": " | ".join(["C3:4"] * 5)})
        assert [bar.beat for bar in song.bars[1:]] == [bar.end_beat for bar in song.bars[:-1]]
        assert all(bar.entry + bar.beats <= 4 and bar.number == bar.written + 1 for bar in song.bars)
        assert sum(note.end - note.beat for note in song.score.parts[-1].notes) == song.bars[-1].end_beat
        assert len(song.score.printed.bars) == 5
