import random
from dataclasses import replace

import pytest

import patricia
from patricia.score.formats.typed_notes import typed_score
from patricia.score.model import ScoreNote, ScorePart
from patricia.score.perform import perform
from patricia.score.reading import read_song
from tests.making import note_messages, write_midi
from tests.players import Played, as_written, decisions, play, song_of, tune

CRAVO = read_song("o-cravo")


def is_followed(song, played):
    return decisions(song, played) == [each.index for each in played]


def delayed(played, seconds):
    return [replace(each, time=each.time + seconds) for each in played]


@pytest.mark.parametrize("method", ["beam", "dannenberg"])
@pytest.mark.parametrize("speed", [0.4, 1, 2.5])
def test_a_clean_performance_is_placed_whole(method, speed):
    for song in (CRAVO, tune(random.Random(1)), perform(typed_score("C4 " * 30, 120)), perform(typed_score("C4", 120))):
        assert decisions(song, as_written(song, speed), method) == list(range(len(song.parts[0].notes)))


def test_a_folk_song_tapped_in_even_notes_is_placed_whole():
    for song in (CRAVO, read_song("terezinha"), read_song("atirei-o-pau")):
        assert is_followed(song, [replace(each, time=0.5 * each.index) for each in as_written(song)])


def test_wrong_missed_and_extra_keys():
    played = as_written(CRAVO)
    played[3] = replace(played[3], key=played[3].key + 1)
    played.insert(17, Played((played[16].time + played[17].time) / 2, played[16].key + 1, None))
    del played[10]
    assert is_followed(CRAVO, played)


def test_timing_tells_which_of_several_equal_notes_was_missed():
    song = perform(typed_score("C4 D4 E4 F4 G4 G4 G4 G4 G4 A4", 120))
    assert is_followed(song, [each for each in as_written(song) if each.index != 5])


@pytest.mark.parametrize("octaves", [-2, 1])
def test_another_octave(octaves):
    assert is_followed(CRAVO, [replace(each, key=each.key + 12 * octaves) for each in as_written(CRAVO)])


def test_chords_in_any_order():
    dice = random.Random(2)
    roots = [dice.randrange(55, 70) for _ in range(30)]
    song = song_of(ScorePart("", tuple(ScoreNote(i, i + 1, r + up) for i, r in enumerate(roots) for up in (0, 4, 7))))
    played = [replace(each, time=each.time + dice.uniform(0, 0.05)) for each in as_written(song)]
    assert is_followed(song, sorted(played, key=lambda each: each.time))


@pytest.mark.parametrize("stop", [1, 5, 12, 20])
def test_a_long_pause_keeps_the_place(stop):
    played = as_written(CRAVO)
    assert is_followed(CRAVO, played[:stop] + delayed(played[stop:], 90))


@pytest.mark.parametrize("line", [0, 1, 2])
def test_going_back_to_a_line_is_found_within_three_keys(line):
    played, notes = as_written(CRAVO), CRAVO.parts[0].notes
    start = next(i for i, note in enumerate(notes) if note.syllable.line == notes[0].syllable.line + line)
    again = delayed(played[start:], played[26].time - played[start].time + 3)
    assert decisions(CRAVO, played[:27] + again)[30:] == [each.index for each in again[3:]]


def test_it_places_most_of_a_slipshod_performance_and_far_more_than_dannenberg():
    right = {"beam": [], "dannenberg": []}
    for seed in range(20):
        song = tune(dice := random.Random(seed))
        played = play(song, dice)
        for method, hits in right.items():
            hits += [index == each.index for index, each in zip(decisions(song, played, method), played, strict=True)]
    assert sum(right["beam"]) > 0.98 * len(right["beam"]) > 1.2 * sum(right["dannenberg"])


@pytest.mark.parametrize("method", ["beam", "dannenberg"])
def test_another_piece_is_lost(method):
    dice = random.Random(3)
    noodling = [Played(0.4 * i + dice.random() / 4, dice.randrange(55, 80), None) for i in range(80)]
    assert set(decisions(CRAVO, noodling, method)[20:]) == {None}


def test_the_place_is_found_again_after_another_piece():
    other = as_written(read_song("terezinha"))[:30]
    found = decisions(CRAVO, other + as_written(CRAVO, start=other[-1].time + 3))
    assert found[15:30].count(None) > 12
    assert found[38:] == list(range(8, len(CRAVO.parts[0].notes)))


def test_a_melody_whose_pitches_lie_between_keys_is_followed(tmp_path):
    song = patricia.load("o-cravo")
    (part,) = song.parts
    sharp = replace(part.written, notes=tuple(replace(note, pitch=note.pitch + 0.4) for note in part.written.notes))
    played = write_midi(tmp_path / "a.mid", note_messages([(n.start, n.duration, n.pitch) for n in part.notes[:8]]))
    assert [each.index for each in patricia.follow(perform(song.score.with_parts([sharp])), played).decisions] == list(
        range(8)
    )
