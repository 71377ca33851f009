"""What an exported score looks like on the page."""

import random
from fractions import Fraction
from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.score.dynamics import Dynamics
from patricia.score.editing import transposed
from patricia.score.formats.export.musicxml import write
from patricia.score.formats.export.rhythm import VALUES
from patricia.score.formats.musicxml.measures import timed_measure
from patricia.score.model import Hold, Score, ScoreNote, ScorePart, regular_bars
from patricia.score.reading import read_song
from patricia.score.timing import Meter, TempoMap

BEATS = {value.type: beats for beats, value in VALUES.items() if not value.dots}
COMMON_TIME = Meter()


def page_of(score):
    return fromstring(write(score, Path("a.musicxml")))


def page(notes, meter=COMMON_TIME, voice="soprano", pickup=0, dynamics=None, **fields):
    notes = tuple(sorted(notes, key=lambda note: note.beat))
    bars = tuple(regular_bars({Fraction(0): meter}, max(note.end for note in notes) - 0.15, Fraction(pickup)))
    return page_of(Score("", (ScorePart("Voz", notes, voice, dynamics=dynamics),), bars, **fields))


def in_a_row(lengths, syllables=()):
    beat, syllables = 0, iter(syllables)
    for length in map(Fraction, lengths.split()):
        if length > 0:
            yield ScoreNote(float(beat), float(beat + length), 67, syllable=next(syllables, VOCABLE), spelling=1)
        beat += abs(length)


def rhythm(root):
    def figure(note):
        rest, tie = "r" * (note.find("rest") is not None), "~" * (note.find("tie[@type='start']") is not None)
        tuplet = f"/{actual}" if (actual := note.findtext("time-modification/actual-notes")) else ""
        return f"{rest}{4 / BEATS[note.findtext('type', 'whole')]}{'.' * len(note.findall('dot'))}{tuplet}{tie}"

    return " | ".join(" ".join(map(figure, measure.iter("note"))) for measure in root.iter("measure"))


@pytest.mark.parametrize(
    ("lengths", "meter", "written"),
    [
        ("3/2 1/2 3/4 1/4 1", Meter(), "4. 8 8. 16 4"),
        ("3 2 -3 -4 4", Meter(), "2. 4~ | 4 r4 r2 | r1 | 1"),
        ("1/3 1/3 1/3 2/3 1/3 2/3 2/3 2/3", Meter(), "8/3 8/3 8/3 4/3 8/3 4/3 4/3 4/3"),
        ("1/5 1/5 -1/5 2/5 4/3 2/3", Meter(3, 4), "16/5 16/5 r16/5 8/5 4~ 8/3 4/3"),
        ("5/2 1/2 -3/2 3/4 3/4", Meter(6, 8), "4.~ 4 8 | r4. 8. 8."),
        ("-1/2 5/2 1", Meter(), "r8 4.~ 4 4"),
    ],
)
def test_note_values(lengths, meter, written):
    assert rhythm(page(in_a_row(lengths), meter)) == written


def test_a_pickup_is_bar_0():
    root = page(in_a_row("1/2 3"), Meter(3, 4), pickup=0.5)
    assert [each.attrib for each in root.iter("measure")] == [{"number": "0", "implicit": "yes"}, {"number": "1"}]
    assert rhythm(root) == "8 | 2."


@pytest.mark.parametrize("seed", range(8))
def test_what_a_hand_played_is_written_as_it_was_meant(seed):
    chance = random.Random(seed)
    meant = list(in_a_row("1 1/2 1/2 3/2 1/2 1/3 1/3 1/3 1 -1 1 4"))
    ends = [note.end - (note.end - note.beat) * chance.uniform(-0.03, 0.08) for note in meant]
    played = [ScoreNote(abs(n.beat + chance.uniform(-0.04, 0.04)), end, 67) for n, end in zip(meant, ends, strict=True)]
    assert rhythm(page(played)) == "4 8 8 4. 8 | 8/3 8/3 8/3 4 r4 4 | 1"


@pytest.mark.parametrize("overlap", [1 / 12, -1 / 12, -1 / 480])
def test_a_sequencers_legato_is_not_written(overlap):
    notes = [ScoreNote(note.beat, note.end + overlap, 67) for note in in_a_row("1 1 1/5 1/5 1/5 1/5 1/5 1")]
    assert rhythm(page(notes)) == "4 4 16/5 16/5 16/5 16/5 16/5 4"


def test_a_spread_chord_is_one_stem():
    root = page(
        [ScoreNote(0.01 + 0.07 * i, 3.9 - 0.1 * i, key) for i, key in enumerate((60, 64, 67))], voice="keyboard"
    )
    assert rhythm(root) == "1 1 1" and len(root.findall(".//chord")) == 2


def test_a_wide_keyboard_part_has_two_staves_and_a_held_note_its_own_voice():
    notes = [ScoreNote(0, 4, 36), ScoreNote(0, 2, 72), ScoreNote(2, 4, 74), ScoreNote(0, 4, 64)]
    root = page(notes, voice="keyboard")
    assert [clef.findtext("sign") for clef in root.iter("clef")] == ["G", "F"]
    assert [n.findtext("staff") + n.findtext("voice") for n in root.iter("note")] == ["11", "11", "12", "25"]


def test_a_choir_has_its_clefs_and_each_verse_its_number_after_a_double_bar():
    root = page_of(read_song("hino-da-manha").score)
    clefs = [clef.findtext("sign") + clef.findtext("clef-octave-change", "") for clef in root.iter("clef")]
    assert clefs == ["G", "G", "G-1", "F"]
    numbers = [each.text for each in root.iter("rehearsal")]
    lines = [each.text for each in root.find("part").iter("bar-style")]
    assert numbers[:2] == ["1", "2"] and lines == ["light-light"] * (len(numbers) - 1) + ["light-heavy"]


def test_the_key_is_guessed_and_accidentals_last_a_bar():
    keys = [65, 67, 69, 70, 71, 71, 70, 72, 74, 76, 70, 65]
    root = page(ScoreNote(beat, beat + 1, key) for beat, key in enumerate(keys))
    assert root.findtext(".//fifths") == "-1"
    assert [note.findtext("accidental") for note in root.iter("note")][3:8] == [None, "natural", None, "flat", None]


def test_a_notes_own_spelling_is_kept_and_transposed():
    score = Score("", (ScorePart("Voz", (ScoreNote(0, 4, 59, spelling=-7),)),))
    names = [[each.text for each in page_of(transposed(score, by)).find(".//pitch")] for by in (0, 2)]
    assert names == [["C", "-1", "4"], ["D", "-1", "4"]]


def test_lyrics_have_hyphens_elisions_extenders_and_slurs():
    words = [Syllable(text, ("a",), ends_word=False) for text in ("ro", "sa‿a")]
    root = page(in_a_row("1 1 1 1", [*words, Syllable("mor", ("a",), punctuation="!"), HOLD]))
    assert [[each.text or each.tag for each in lyric] for lyric in root.iter("lyric")] == [
        ["begin", "ro"],
        ["end", "sa", "‿", "begin", "a"],
        ["end", "mor!", "extend"],
    ]
    assert [len(note.findall(".//slur")) for note in root.iter("note")] == [0, 0, 1, 1]


def test_marks():
    notes = [ScoreNote(0, 6, 67, marks=frozenset({"accent", "breath-mark", "turn"})), ScoreNote(6, 12, 67)]
    root = page(
        notes,
        dynamics=Dynamics(((0, 68), (2, 68), (4, 86.5), (4, 86.5), (6, 105))),
        tempo=TempoMap([(0, 90), (6, 84), (6.5, 78), (7, 72), (8, 90)]),
        holds=(Hold(8, 12),),
    )
    assert [[mark.tag for mark in each] for each in root.iter("articulations")] == [["accent"], ["breath-mark"]]
    assert [each[0].tag for each in root.iter("ornaments")] == ["turn"]
    assert [each[0].tag for each in root.iter("dynamics")] == ["p", "f"]
    assert [each.get("type") for each in root.iter("wedge")] == ["crescendo", "stop"]
    assert [each.text for each in root.iter("per-minute")] == ["90"]
    assert [each.text for each in root.iter("words") if each.text] == ["rit.", "a tempo"]
    assert [note.find(".//fermata") is not None for note in root.iter("note")] == [False, False, False, True]


TIMES = st.floats(0, 12) | st.builds(lambda a, b: a / b, st.integers(0, 48), st.sampled_from([2, 3, 4, 5, 6, 7, 32]))
ON_GRIDS = st.builds(lambda a, b: a / b, st.integers(0, 30), st.sampled_from([2, 3, 4, 5, 6, 7]))


def notes_at(times):
    pairs = st.tuples(times, times, st.integers(30, 90)).filter(lambda each: abs(each[0] - each[1]) > 0.01)
    return st.lists(pairs.map(lambda e: ScoreNote(min(e[:2]), max(e[:2]), e[2])), min_size=1, max_size=14)


@settings(max_examples=150)
@given(
    notes_at(TIMES) | notes_at(ON_GRIDS),
    st.sampled_from([Meter(), Meter(3, 4), Meter(6, 8), Meter(7, 8), Meter(3, 2), Meter(5, 16)]),
    st.sampled_from([0, 0.25, Fraction(2, 3), 1]),
    st.sampled_from(["keyboard", "tenor"]),
)
def test_every_voice_fills_its_bar_with_true_values_and_every_tie_and_tuplet_closes(notes, meter, pickup, voice):
    root, divisions = page(notes, meter, voice, pickup), Fraction(1)
    for element in root.iter("measure"):
        measure = timed_measure(element, divisions)
        divisions, lengths = measure.divisions, {}
        for group in measure.groups:
            note = group.notes[0]
            lengths[note.findtext("voice")] = lengths.get(note.findtext("voice"), 0) + group.beats
            if note.find("type") is not None:
                normal, actual = (int(note.findtext(f"*/{kind}-notes", "1")) for kind in ("normal", "actual"))
                dotted = 2 - Fraction(1, 2 ** len(note.findall("dot")))
                assert group.beats == BEATS[note.findtext("type")] * dotted * normal / actual
        assert set(lengths.values()) == {max(group.beat + group.beats for group in measure.groups)}
    for tag in ("tie", "tuplet", "slur"):
        assert len(root.findall(f".//{tag}[@type='start']")) == len(root.findall(f".//{tag}[@type='stop']"))
    struck = [note for note in root.iterfind(".//note[pitch]") if note.find("tie[@type='stop']") is None]
    assert len({note.pitch for note in notes}) <= len(struck) <= len(notes)
