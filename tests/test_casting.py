"""Styles, sections of several singers, and rooms: how they are chosen, and how they sound."""

import numpy as np
import pytest
import soundfile
from scipy import signal

import patricia
from tests import listening as hear
from tests.making import control, note_messages, run, write_midi

SONG = "{song}\nparts:\n  - notes: r C4:2 r\n    lyrics: lá\n    {part}\n"


def same(one, other):
    return np.array_equal(one.samples, other.samples)


def rendered(tmp_path, notes, more=(), lyrics="a", **options):
    path = write_midi(tmp_path / "song.mid", [*more, *note_messages(notes)])
    return patricia.render(patricia.load(path, lyrics=lyrics), **options).samples


def test_one_part_is_a_soloist_and_several_are_a_choir(duet):
    alone = patricia.load(duet, part="Solo")
    assert same(patricia.render(alone), patricia.render(alone, style="solo"))
    assert same(patricia.render(alone, singers=2), patricia.render(alone, singers=2, style="choir"))
    assert same(patricia.render(duet), patricia.render(duet, style="choir"))
    assert not same(patricia.render(duet), patricia.render(duet, style="solo"))


def test_an_option_overrules_the_part_which_overrules_the_song_and_the_voice(tmp_path, user_folder):
    (user_folder / "voices/lisa").mkdir(parents=True)
    (user_folder / "voices/lisa/voice.yaml").write_text("like: patricia\nstyle: plain\n")

    def sung(song="", part="", **options):
        (tmp_path / "a.yaml").write_text(SONG.format(song=song, part=part))
        return patricia.render(tmp_path / "a.yaml", voice="lisa", **options)

    assert same(sung(), sung(style="plain")) and not same(sung(), sung(style="choir"))
    assert same(sung("style: choir"), sung(style="choir"))
    assert same(sung("style: choir", "style: solo"), sung(style="solo"))
    assert same(sung("singers: 3\nroom: hall"), sung(singers=3, room="hall"))
    assert same(sung("room: hall", "singers: 3", singers=1, room="none"), sung())


@pytest.mark.parametrize(
    ("field", "value", "fix"),
    [("style", "chior", "solo, choir or plain"), ("room", "cave", "studio, hall"), ("singers", 0, "from 1 to 16")],
)
def test_a_wrong_choice_is_refused_with_its_fix(tmp_path, field, value, fix):
    with pytest.raises(patricia.InputError, match=fix):
        patricia.sing("lá", "C4", **{field: value})
    (tmp_path / "a.yaml").write_text(SONG.format(song=f"{field}: {value}", part=""))
    with pytest.raises(patricia.InputError, match=f"a.yaml.*1.*{fix}"):
        patricia.load(tmp_path / "a.yaml")
    for command in (["render", "o-cravo", "-o", tmp_path / "a.wav"], ["live"]):
        done = run(*command, f"--{field}", value)
        assert done.returncode == 1 and fix in done.stderr


@pytest.mark.parametrize("singers", [2.5, "3", True, 17, float("nan")])
def test_singers_are_counted_in_whole_numbers(singers):
    with pytest.raises(patricia.InputError, match="from 1 to 16 singers"):
        patricia.sing("lá", "C4", singers=singers)


@pytest.mark.parametrize("as_played", [False, True])
def test_a_section_is_as_loud_as_one_singer_in_tune_and_wide(tmp_path, as_played):
    one, eight = (rendered(tmp_path, [(0.5, 12, 62)], singers=n, style="choir", as_played=as_played) for n in (1, 8))
    assert hear.level(eight[:, 0], 1, 11) == pytest.approx(hear.level(one[:, 0], 1, 11), abs=2)
    hertz, power = signal.welch(hear.piece(eight[:, 0], 1, 11), hear.RATE, nperseg=1 << 15)
    near = abs(hertz - 3 * 293.66) < 100
    assert 12 * np.log2(np.average(hertz[near], weights=power[near]) / (3 * 293.66)) == pytest.approx(0, abs=0.05)
    assert np.corrcoef(*one.T)[0, 1] > 0.999 and 0.6 < np.corrcoef(*eight.T)[0, 1] < 0.97
    # Voices that are not quite together beat against each other.
    beating = [hear.levels(hear.band(each[:, 0], 800, 960), 1, 11, 0.05).std() for each in (one, eight)]
    assert beating[1] > 1.7 * beating[0]
    assert len(eight) < 13 * hear.RATE and abs(eight[-500:]).max() < 1e-5


def test_a_section_keeps_the_beat_and_its_joins_though_not_all_at_one_instant(tmp_path):
    notes = [(0.5 + i * 0.11, 0.11, 60 + i % 5) for i in range(30)] + [(5, 0.5, 62)]
    audio = rendered(tmp_path, notes, lyrics="o" + " _" * 29 + " t-a", singers=8).mean(axis=1)
    assert hear.vowel_onset(audio, 5) == pytest.approx(5, abs=0.03)
    assert hear.clicks(audio) == [] and hear.level(audio, 4.1, 4.4) < -120
    first, many = (rendered(tmp_path, [(1, 1, 62)], singers=n, style="plain").mean(axis=1) for n in (1, 12))
    assert abs(hear.piece(first, 0, 0.99)).max() == 0 < abs(hear.piece(many, 0.96, 0.99)).max()


@pytest.mark.parametrize(("room", "seconds"), [("studio", 0.55), ("hall", 1.9), ("church", 3.6)])
def test_a_room_is_wide_dense_and_dies_away_in_its_time(tmp_path, room, seconds):
    notes = [(0.5, 1.5, key) for key in (55, 59, 62, 66)]
    dry, wet = (rendered(tmp_path, notes, room=name, style="plain") for name in ("none", room))
    echoes = wet.copy()
    echoes[: len(dry)] -= dry
    assert -17 < hear.level(echoes[:, 0], 1.2, 2) - hear.level(dry[:, 0], 1.2, 2) < -2
    assert abs(np.corrcoef(*echoes.T)[0, 1]) < 0.4
    decay = hear.levels(hear.band(wet[:, 0], 300, 1500), 2.15, 2.15 + 0.7 * seconds, 0.1)
    slope, start = np.polyfit(0.05 * np.arange(len(decay)), decay, 1)
    assert -60 / slope == pytest.approx(seconds, rel=0.2)
    assert np.std(decay - slope * 0.05 * np.arange(len(decay)) - start) < 2.5
    assert hear.level(wet[:, 0], len(wet) / hear.RATE - 0.1, len(wet) / hear.RATE) < -75


def test_a_files_controller_changes_the_room_that_was_asked_for_and_opens_none(tmp_path):
    def echo(value, **options):
        more = [] if value is None else [control(0, 91, value)]
        return hear.level(rendered(tmp_path, [(0.5, 1, 60), (3, 1, 60)], more, "a a", **options)[:, 0], 1.8, 2.3)

    usual = echo(None, room="hall")
    assert [echo(value, room="hall") - usual for value in (127, 32, 0)] == pytest.approx([6, -6, 0], abs=0.3)
    assert echo(127) < -120


def test_the_keyboard_and_the_practice_tracks_are_in_the_room_too(tmp_path, duet):
    (tmp_path / "a.yaml").write_text("room: church\nparts:\n  - {notes: C4, voice: keyboard}\n")
    assert hear.level(patricia.render(tmp_path / "a.yaml").samples[:, 0], 1, 1.5) > -60
    done = run("rehearse", duet, "--room", "church", "--singers", 2, "--format", "wav", "-o", tmp_path / "out")
    samples, rate = soundfile.read(tmp_path / "out/1-solo-sozinho.wav")
    assert hear.level(samples[:, 0], 5, 5.5, rate) > -50, done.stderr
    assert abs(np.corrcoef(*samples[5 * rate :].T)[0, 1]) < 0.6
