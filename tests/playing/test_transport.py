"""A DAW that plays a song's notes, and stops, jumps and loops."""

import mido
import pytest

from tests import listening as hear
from tests.making import note_messages, write_midi
from tests.studio import key, knob
from tests.virtual_studio import perform

TICK, START, CONTINUE, STOP = [0xF8], [0xFA], [0xFB], [0xFC]
MMC_STOP, MMC_PLAY = ([0xF0, 0x7F, 0x7F, 0x06, command, 0xF7] for command in (1, 2))
WORDS = ["pá", "té", "si", "dó", "mu", "lá", "fé", "nu"]
BEATS = [0, 1, 2, 3, 4, 6, 8, 9, 10]
"""Where each note starts, and the last ends. A pickup comes first, and from beat 4 the tempo is half."""
KEYS = [60, 62, 64, 65, 67, 69, 69, 72]


def position(beat):
    sixteenths = round(4 * beat)
    return [0xF2, sixteenths & 127, sixteenths >> 7]


def locate(hours, minutes, seconds, frames, rate=1):
    return [0xF0, 0x7F, 0x10, 0x06, 0x44, 0x06, 0x01, rate << 5 | hours, minutes, seconds, frames, 0, 0xF7]


def keys_from(at, *steps):
    return [message for i, step in enumerate(steps) for message in key(at + 0.3 * i, 0.25, KEYS[step])]


def words(*steps):
    return [WORDS[step] for step in steps]


@pytest.fixture
def song(tmp_path):
    notes = [(beat / 2, (end - beat) / 2, pitch) for beat, end, pitch in zip(BEATS, BEATS[1:], KEYS, strict=False)]
    lyrics = [
        (480 * beat, mido.MetaMessage("lyrics", text=f"{word} ")) for beat, word in zip(BEATS, WORDS, strict=False)
    ]
    conductor = [
        (0, mido.MetaMessage("time_signature", numerator=1)),
        (480, mido.MetaMessage("time_signature", numerator=3)),
        (4 * 480, mido.MetaMessage("set_tempo", tempo=1_000_000)),
    ]
    piano = note_messages([(beat / 2, 0.5, 48) for beat in range(10)], channel=1)
    piano.append((0, mido.MetaMessage("track_name", name="Piano")))
    return write_midi(tmp_path / "song.mid", conductor, [*lyrics, *note_messages(notes)], piano)


@pytest.fixture(params=["counting", "following", "accompanying"])
def sung(request, song):
    arguments = {"counting": ["--song", song], "following": ["--song", song, "--follow"], "accompanying": [song]}
    command = "follow" if request.param == "accompanying" else "live"
    return lambda *timed: perform([*arguments[request.param], "--style", "plain"], *timed, command=command).sung


def jumps(*places):
    """For each place and steps: stop, go there, go on, and play those steps after so many seconds."""
    timed = []
    for i, (place, wait, steps) in enumerate(places):
        timed += [(i, STOP), (i + 0.05, place), (i + 0.2, CONTINUE), *keys_from(i + 0.2 + wait, *steps)]
    return timed


def test_the_words_go_to_a_song_position_and_past_the_end_to_the_top(sung):
    places = [(position(4), 0, [4, 5]), (position(1), 0, [1, 2]), (position(99), 0, [0]), (position(9), 0, [7])]
    assert sung(*jumps(*places), (4, START), *keys_from(4, 0, 1)) == words(4, 5, 1, 2, 0, 7, 0, 1)


def test_a_jump_into_a_held_note_is_right_whether_or_not_the_daw_strikes_it_again(sung):
    other_pitch = [(position(5), 0, [4, 5]), (position(5), 0.3, [5])]
    same_pitch = [(position(7), 0, [5, 6]), (position(7), 0.3, [6])]
    assert sung(*jumps(*other_pitch, *same_pitch)) == words(4, 5, 5, 5, 6, 6)


def test_mmc_locate_goes_by_the_songs_seconds(sung):
    places = [locate(1, 0, 4, 0), locate(0, 0, 1, 12, rate=0), locate(1, 0, 6, 0, rate=2), locate(0, 59, 58, 0, rate=3)]
    timed = [(0.5 * i, place) for i, place in enumerate(places)]
    timed += [each for i, step in enumerate([5, 3, 6, 0]) for each in keys_from(0.5 * i + 0.1, step)]
    assert sung(*timed) == words(5, 3, 6, 0)


def test_a_locate_that_is_cut_down_to_its_frame_is_not_within_the_note_before(sung):
    assert sung((0, locate(1, 0, 5, 24)), (0.1, MMC_PLAY), *keys_from(0.12, 6)) == words(6)


@pytest.mark.parametrize(("place", "first"), [(position(2), 2), (START, 0), (locate(1, 0, 1, 0), 2)])
def test_a_loop_is_right_whether_its_place_comes_before_or_after_its_first_key(sung, place, first):
    steps = first, first + 1
    before, after = [(0.1, place), *keys_from(0.1, *steps)], [*keys_from(0.7, *steps), (0.7, place)]
    assert sung(*before, *after) == words(*steps, *steps)
    a_poll_late = sung(*before, *keys_from(0.7, *steps), (0.703, place))
    assert a_poll_late[-1] == WORDS[first + 1]


def test_a_jump_into_a_melisma_sings_its_vowel_and_then_the_next_syllable(tmp_path):
    lyrics = [
        (480 * beat, mido.MetaMessage("lyrics", text=text)) for beat, text in [(0, "pá "), (1, "si "), (4, "só ")]
    ]
    song = write_midi(tmp_path / "a.mid", [*lyrics, *note_messages([(i / 2, 0.5, 60 + i) for i in range(5)])])
    keys = *key(0.1, 0.4, 63), *key(1.1, 0.4, 64)
    played = perform(["--song", song, "--style", "plain"], (0, position(3)), (0.1, CONTINUE), *keys)
    vowel, syllable = hear.piece(played.left, 0.1, 0.5), hear.piece(played.left, 1.1, 1.5)
    assert (hear.has_s(vowel), hear.has_s(syllable), played.sung[-1]) == (False, True, "só")
    assert hear.frontness(vowel) > hear.frontness(hear.piece(syllable, 0.2, 0.4))


@pytest.mark.parametrize("tick_lag", [-0.001, 0.001])
def test_a_lyric_alone_remembers_the_places_that_the_clock_has_passed(tmp_path, tick_lag):
    def run(at, *steps):
        ticks = [(at + tick_lag + 0.3 * i / 24, TICK) for i in range(24 * len(steps))]
        return [*ticks, *keys_from(at, *steps)]

    looped = [(0.05, START), *run(0.1, 0, 1, 2, 3), (1.298, position(2)), *run(1.3, 2, 3), (1.898, position(2))]
    looped += [*run(1.9, 2, 3), (2.6, STOP), (2.7, position(1)), (2.8, CONTINUE), *run(2.81, 1)]
    unknown = [(3.2, position(40)), *keys_from(3.3, 2), (3.7, locate(1, 0, 9, 0)), (3.8, locate(1, 0, 0, 0))]
    (tmp_path / "words.txt").write_text(" ".join(WORDS), "utf-8")
    played = perform(["--lyrics", tmp_path / "words.txt"], *looped, *unknown, *keys_from(3.9, 0))
    assert played.sung == words(0, 1, 2, 3, 2, 3, 2, 3, 1, 2, 0)
    assert sum("whose words are not known" in line for line in played.said) == 1


@pytest.mark.parametrize("stop", [STOP, MMC_STOP])
def test_stop_ends_every_note_and_keeps_the_place(song, stop):
    held = (0.1, [0x90, 40, 100]), *key(0.1, 0.2, 60), knob(0.2, 66, 127), knob(0.4, 64, 127), *key(0.5, 0.1, 72)
    played = perform(["--song", song, "--split", "C3"], *held, (1, stop), (2, MMC_PLAY), *key(2, 0.2, 64))
    assert hear.level(played.left, 0.8, 1) > -40 > -90 > hear.level(played.left, 1.5, 2)
    assert played.sung == words(0, 1, 2)


def test_an_accompaniment_stops_with_the_daw_and_comes_back_with_the_soloist(tmp_path):
    solo = [(0, mido.MetaMessage("track_name", name="Soprano")), *note_messages([(1 + i, 1, 72 + i) for i in range(4)])]
    piano = [(0, mido.MetaMessage("track_name", name="Piano")), *note_messages([(i, 1, 48) for i in range(5)], 1)]
    timed = (1.8, STOP), (1.9, position(0)), (4.5, position(6)), (4.6, CONTINUE), *key(4.6, 0.8, 74)
    left = perform([write_midi(tmp_path / "a.mid", solo, piano)], *timed, command="follow").left
    piano_sound = hear.band(left, 125, 137)
    assert min(hear.level(piano_sound, 1.55, 1.75), hear.level(piano_sound, 4.8, 5.2)) > -50
    assert hear.level(left, 2.3, 4.5) < -90
