"""MIDI files as karaoke programs, keyboards, synthesizers, LilyPond and DAWs write them."""

import random
from itertools import pairwise
from pathlib import Path

import mido
import pytest

from patricia import PatriciaError
from patricia.lyrics.read import parse_lyric
from patricia.midi import smf
from patricia.score.editing import between
from patricia.score.formats.midi.read import read
from patricia.score.formats.table import ReadOptions
from patricia.score.perform import perform
from patricia.score.reading import read_song
from tests.making import control, note_messages, write_midi

FILES = Path(__file__).with_name("midi_files")
ROSE = "a rr-oo z-a b-ee l-a d-u j-a-r2 d-j-im"
HELD_ROSE = "a rr-oo _ z-a b-ee l-a d-u j-a-r2 d-j-im _"
REFRAIN = "Ô deixa‿o samba me levar Que‿eu gosto‿é de ver o sol Ô deixa‿o samba me levar Até o show do‿arrebol"
GM_ON, GS_RESET = (0x7E, 0x7F, 9, 1), (0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7F, 0, 0x41)


def case(name, lyrics=None):
    return read_song(FILES / name, ReadOptions(lyrics and parse_lyric((FILES / lyrics).read_text("utf-8"))))


def made(folder, *tracks, lyric=None):
    return read_song(write_midi(folder / "a.mid", *tracks), ReadOptions(lyric and parse_lyric(lyric)))


def sounds(part):
    return " ".join("-".join(note.phonemes) or "_" for note in part.notes)


def words(part):
    return "".join(note.text + " " * note.syllable.ends_word for note in part.notes if note.text).strip()


def ends(part):
    return [round(note.end, 2) for note in part.notes]


def voices(song):
    return {part.name: part.voice for part in song.parts}


def kinds(song):
    return [each.kind for each in song.doubts]


def tune(count, key=67, channel=0, start=0):
    return note_messages([(start + 0.5 * i, 0.5, key + i % 3) for i in range(count)], channel)


def texts(syllables, start=0):
    return [
        (480 * (start + i), mido.MetaMessage("lyrics", text=text.encode().decode("latin-1")))
        for i, text in enumerate(syllables.split("|"))
    ]


def named(name):
    return [(0, mido.MetaMessage("track_name", name=name))]


def sysex(data, tick=0):
    return [(tick, mido.Message("sysex", data=data))]


def program(number, channel, bank=None):
    select = [] if bank is None else [(0, mido.Message("control_change", control=0, value=bank, channel=channel))]
    return [*select, (0, mido.Message("program_change", program=number, channel=channel))]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *((name, ROSE) for name in ("dup2.mid", "kar_onelyric.kar", "xf_style.mid", "xf_chunk.mid", "svs_plus.mid")),
        *((name, ROSE) for name in ("gap.mid", "xg_drums.mid")),
        ("svs_plustilde.mid", HELD_ROSE),
        ("svs_dash.mid", HELD_ROSE),
        ("us_tilde2.mid", "a rr-oo _ z-a b-ee l-a d-u a m-o-r2 _"),
    ],
)
def test_each_programs_words(name, expected):
    song = case(name)
    assert ([sounds(part) for part in song.parts], song.warnings) == ([expected], ())


def test_one_hyphen_is_a_words_own():
    (part,) = case("kar_hyphen.kar").parts
    assert sounds(part).startswith("a rr-oo z-a b-ee l-a a g-oo r-a")


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ("coração|+|+|+|-", "k-o r-a s-am-w _ _"),
        ("a|rosa|+|sem|-", "a rr-oo z-a s-em-y _"),
        (">A%|ro|sa/|<be|la/", "a rr-oo z-a b-ee l-a"),
        ("A| ro|~|sa| be|la", "a rr-oo _ z-a b-ee l-a"),
        ("A |ro|_|-sa |be|-la ", "a rr-oo _ z-a b-ee l-a"),
    ],
)
def test_marks_among_the_words(tmp_path, events, expected):
    song = made(tmp_path, texts(events) + tune(events.count("|") + 1))
    assert (sounds(song.parts[0]), song.warnings) == (expected, ())


def test_any_row_of_marks_is_read(tmp_path):
    chance = random.Random(1)
    marks = [
        "+",
        "-",
        "+~",
        "~",
        "~r",
        "^",
        "/",
        "<",
        "\\",
        "%",
        " ",
        "ro",
        "sa ",
        "bela",
        "dar-",
        "[",
        "mar[m-a]",
        "_",
    ]
    for _ in range(60):
        events = "|".join("".join(chance.choices(marks, k=chance.randint(1, 2))) for _ in range(8))
        try:
            song = made(tmp_path, texts(events) + tune(6), named("BV") + tune(3, 60, 1, start=1))
        except PatriciaError:
            continue
        assert all(note.duration > 0 for part in song.parts for note in part.notes), events


def test_a_credit_a_copy_and_a_refrain_on_tracks_of_their_own(tmp_path):
    verse = texts("A |ro|sa |be|la ")
    song = made(tmp_path, verse + tune(9), verse, texts("do |meu |jar|dim ", start=5))
    assert (words(song.parts[0]), song.warnings) == ("A rosa bela do meu jardim", ())
    song = made(tmp_path, texts("Fulano"), verse + tune(5))
    assert (words(song.parts[0]), kinds(song)) == ("A rosa bela", ["second-words"])


def test_lilyponds_names_are_not_shown():
    song = case("lilypond.mid")
    assert (song.title, voices(song), kinds(song)) == ("lilypond", {"Melodia": "patricia"}, [])


def test_a_programs_name_for_a_part_gives_way_to_a_singers(tmp_path):
    assert voices(made(tmp_path, [], named("P1") + tune(4))) == {"Melodia": "patricia"}
    duet = made(tmp_path, named("P1") + tune(4, 70), named("P2") + tune(4, 50, 1))
    assert voices(duet) == {"Soprano": "soprano", "Baixo": "baixo"}


def test_two_tracks_of_chords_are_four_sections():
    song = case("two-track-satb.mid")
    assert list(voices(song).items()) == [(name.title(), name) for name in ("soprano", "contralto", "tenor", "baixo")]
    assert [part.notes[0].pitch for part in song.parts] == [67, 64, 60, 48]
    assert {words(part) for part in song.parts} == {"A lua vem no mar brilhar"}


def test_a_second_verse_does_not_go_to_another_section(tmp_path):
    tracks = (
        named("Soprano") + tune(4),
        named("Tenor") + tune(4, 55, 1),
        texts("O |sol |já |vem"),
        texts("A |luz |do |mar"),
    )
    song = made(tmp_path, *tracks)
    assert ({words(part) for part in song.parts}, kinds(song)) == ({"O sol já vem A luz do mar"}, [])


def test_a_later_verse_shares_the_refrain_and_can_be_chosen(tmp_path):
    song = made(tmp_path, tune(8), texts("O |sol |já |vem |do |meu |jar|dim "), texts("A |luz |do |mar "))
    assert words(song.parts[0]) == "O sol já vem do meu jardim A luz do mar do meu jardim"
    (path,) = tmp_path.glob("*.mid")
    assert words(read_song(path, ReadOptions(verse=2)).parts[0]) == "A luz do mar do meu jardim"
    with pytest.raises(PatriciaError, match="from 1 to 2"):
        read_song(path, ReadOptions(verse=3))


@pytest.mark.parametrize("name", ["mare.mid", "mare-no-programs.mid"])
def test_in_a_band_the_tune_has_the_words_and_backing_voices_join_it(name):
    song = case(name, "mare.txt")
    lead, *backing = (part for part in song.parts if part.is_sung)
    assert (lead.name, lead.voice, song.warnings) == ("Voz guia", "patricia", ())
    assert words(lead).startswith("Desci‿o morro")
    assert [words(part) for part in backing] == [REFRAIN, REFRAIN]
    assert {(n.start, n.text) for n in backing[0].notes} <= {(n.start, n.text) for n in lead.notes}


def test_backing_voices_that_enter_inside_a_word_sing_it_whole():
    song = case("samba.mid", "samba.txt")
    assert [words(part) for part in song.parts[1:3]] == ["vem quintal som farol"] * 2
    assert not song.parts[3].is_sung


def test_the_lead_keeps_the_default_voice_beside_backing_voices():
    song = case("samba-ly.mid")
    assert (song.parts[0].voice, words(song.parts[1])) == ("patricia", "laiaá laiaá laiaá laiaá")


def test_backing_voices_follow_written_words_and_a_tune_on_any_sound(tmp_path):
    backing = named("Backing") + note_messages([(1.5, 1, 60)], 1)
    song = made(tmp_path, backing, texts("A |ro|sa |be|la ") + tune(5))
    assert [words(part) for part in song.parts] == ["bela", "A rosa bela"]
    song = made(tmp_path, program(73, 0) + tune(5), backing, lyric="A rosa bela")
    assert [words(part) for part in song.parts] == ["A rosa bela", "bela"]


def test_a_backing_voice_in_any_rhythm_has_only_whole_words(tmp_path):
    chance, text = random.Random(2), "A rosa bela do jardim floresceu de madrugada"
    for _ in range(25):
        edges = sorted(chance.sample(range(80), 10))
        notes = [(start / 8, (end - start) / 8, 60) for start, end in pairwise(edges) if chance.random() < 0.7]
        song = made(tmp_path, named("Voz") + tune(16), named("BV") + note_messages(notes, 1), lyric=text)
        assert set(words(song.parts[1]).replace("‿", " ").split()) <= set(text.split()), notes


@pytest.mark.parametrize(
    ("lead", "bass", "voice"),
    [("Voz", tune(8, 48, 1), "baixo"), ("Voz", tune(8, 33, 1), "keyboard"), ("Soprano", tune(2, 45, 1), "baixo")],
)
def test_a_bass_with_no_program(tmp_path, lead, bass, voice):
    assert voices(made(tmp_path, named(lead) + tune(8), named("Baixo") + bass))["Baixo"] == voice


@pytest.mark.parametrize(
    ("setup", "channel", "is_kept"),
    [
        (sysex((0x41, 0x10, 0x42, 0x12, 0x40, 0x1A, 0x15, 2, 0x0F)), 10, False),
        (sysex((0x41, 0x10, 0x42, 0x12, 0x40, 0x10, 0x15, 0, 0x1B)), 9, True),
        (sysex((0x43, 0x10, 0x4C, 8, 3, 7, 2)), 3, False),
        (program(0, 2, bank=120), 2, False),
        (program(0, 9, bank=121), 9, True),
        (program(0, 9, bank=0), 9, False),
        (sysex(GS_RESET) + program(5, 2, bank=127), 2, True),
        (named("Bateria"), 0, False),
        (named("Steel drums"), 0, True),
    ],
)
def test_drums_are_where_the_file_says(tmp_path, setup, channel, is_kept):
    beat = note_messages([(i / 2, 0.1, (36, 42, 38, 42)[i % 4]) for i in range(8)], channel)
    song = made(tmp_path, texts("O |sol |já |vem") + tune(4), setup + beat)
    assert (len(song.parts), song.warnings) == (1 + is_kept, ())


def test_a_tune_on_the_drums_channel_gets_a_doubt():
    said = case("ch10.mid").doubts[0]
    assert (said.kind, said.place.bar) == ("tune-on-drums", 1) and "channel 10" in str(said)


@pytest.mark.parametrize(("name", "end"), [("cc120.mid", 1), ("sost.mid", 4)])
def test_a_sung_note_under_the_pedals(name, end):
    assert ends(case(name).parts[0]) == [end, 6]


@pytest.mark.parametrize("name", ["pianoped.mid", "sharedped.mid"])
def test_a_piano_rings_under_its_channels_pedal(name):
    voice, *piano = case(name).parts
    assert (ends(voice), {end for part in piano for end in ends(part)}) == ([1, 2, 3, 4], {4})


def test_a_key_that_is_struck_again_stops_ringing_and_a_singer_ignores_the_pianists_pedal(tmp_path):
    piano = [control(0, 64, 127), *note_messages([(0, 0.1, 48), (1, 0.1, 55), (2, 0.1, 48)]), control(3, 64, 0)]
    song = made(tmp_path, named("Voz") + note_messages([(0, 0.5, 67)]), named("Piano") + piano)
    assert list(map(ends, song.parts)) == [[0.5], [2, 3, 3]]


def test_system_on_ends_notes_and_clears_controllers_but_not_those_set_up_with_it(tmp_path):
    notes = [control(0, 64, 127), control(0, 10, 0), *note_messages([(0, 0.1, 60), (2, 0.5, 62)])]
    (part,) = made(tmp_path, notes, sysex(GM_ON) + sysex(GM_ON, tick=960)).parts
    assert (ends(part), [(beat, each.pan) for beat, each in part.in_beats.expression]) == ([1, 2.5], [(0, -1), (2, 0)])


def test_each_sequence_of_a_type_2_file_has_its_own_tempo():
    assert [note.duration for note in case("f2.mid").parts[0].notes] == [1] * 4 + [0.5] * 4


def test_ticks_of_film_keep_the_tempo_and_the_bars():
    song = case("smpte.mid")
    assert (round(song.score.opening_tempo.tempo), len(song.bars), ends(song.parts[0])[-1]) == (90, 4, 8)


def test_stray_bytes_between_and_after_tracks_are_passed_over(tmp_path):
    chance, path = random.Random(3), write_midi(tmp_path / "a.mid", tune(2), tune(3))
    whole = path.read_bytes()
    for _ in range(200):
        stray = chance.choice([bytes, chance.randbytes])(chance.randint(1, 12))
        assert smf.parse_midi(whole.replace(b"MTrk", stray + b"MTrk") + stray, path) == smf.parse_midi(whole, path)


def test_a_take_with_a_key_for_each_syllable_has_no_introduction():
    song = case("take32.mid", "take32.txt")
    assert (words(song.parts[0]).split(), song.warnings) == ((FILES / "take32.txt").read_text("utf-8").split(), ())


def test_brackets_reach_their_notes_intact():
    path = FILES / "ly-phon.mid"
    (part,) = read(path.read_bytes(), path, ReadOptions()).parts
    assert [word.written.text for word in part.words] == ["a", "se[s-ee]", "de", "love[l-a-v]"]


def test_a_chorus_that_joins_in_late_has_the_words_of_that_moment(tmp_path):
    tracks = named("Voz") + tune(8), named("Coro") + tune(3, 60, 1, start=2.5)
    song = made(tmp_path, *tracks, lyric="A rosa bela do jardim")
    assert ([words(part) for part in song.parts], song.warnings) == (["A rosa bela do jardim", "do jardim"], ())


def test_brackets_give_the_phonemes():
    assert sounds(case("ly-phon.mid").parts[0]) == "a s-ee d-j-i l-a-v"


def test_lilyponds_syllables_are_not_run_into_one_word():
    (part,) = case("lilypond.mid").parts
    assert (words(part), part.notes[6].phonemes[0]) == ("Meu bem tu sois o meu sol sim A lua vem no mar brilhar", "s")


def test_a_backing_voice_above_the_lead_does_not_take_the_lyric(tmp_path):
    midi = mido.MidiFile(FILES / "mare.mid")
    midi.tracks.insert(1, midi.tracks.pop())
    midi.save(tmp_path / "a.mid")
    song = case(tmp_path / "a.mid", "mare.txt")
    assert (words(song.parts[0]), song.warnings) == (REFRAIN, ())


def test_nothing_rings_past_the_end_of_a_passage():
    assert ends(perform(between(case("pianoped.mid").score, 0, 2)).parts[1]) == [2, 2]
