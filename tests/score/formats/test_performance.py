"""Tempo, dynamics and articulation, as a score writes them."""

from itertools import pairwise

import pytest

import patricia
from tests import listening as hear
from tests.scores import CLOSE, direction, ending, timing, words

BAR = "C4=lá C4=lá C4=lá C4=lá"


def tempo(number):
    return direction("<words/>", f'<sound tempo="{number}"/>')


def dynamic(name):
    return direction(f"<dynamics><{name}/></dynamics>")


def wedge(kind):
    return direction(f'<wedge type="{kind}"/>')


def tempos(song):
    return [round(60 / note.duration) for note in song.parts[0].notes]


def levels(song, part=0):
    return [note.velocity for note in song.parts[part].notes]


def falls(values):
    return all(later < value for value, later in pairwise(values))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Adagio", 66),
        ("ALLEGRO con brio", 132),
        ("Allegro moderato", 115),
        ("Moderado", 100),
        ("Devagar, com devoção", 60),
        ("Muito lento", 46),
        ("Rápido", 144),
        ("Solene", 66),
        ("Lento (♪ = 144)", 72),
        ("Vivo por Cristo", 120),
        ("Rita", 120),
    ],
)
def test_tempo_words(read, text, expected):
    assert tempos(read(f"{words(text)} {BAR}")) == [expected] * 4


def test_a_number_counts_before_a_word_and_the_later_of_two(read):
    assert tempos(read(f"{tempo(45)} {tempo(78)} {words('Allegro')} {BAR}")) == [78] * 4
    assert tempos(read(f"{tempo(78)} {BAR} | {words('Tranquilo')} {BAR}")) == [78] * 8


def test_a_pickup_takes_the_tempo_of_the_first_full_bar(read):
    song = read(f"C4=lá | {tempo(60)} {BAR}")
    assert tempos(song) == [60] * 5 and [bar.is_pickup for bar in song.bars] == [True, False]


@pytest.mark.parametrize("text", ["rit.", "Rall.", "poco a poco ritardando", "dim. e rit.", "retardando", "allarg."])
def test_a_ritardando_lasts_until_a_tempo(read, text):
    paces = tempos(read(f"{tempo(100)} {BAR} | {words(text)} {BAR} | {words('a tempo')} {BAR}"))
    assert paces[:4] == paces[8:] == [100] * 4 and falls(paces[3:8]) and 68 < paces[7] < 75


def test_the_tempo_comes_back_where_no_a_tempo_is_written(read):
    paces = tempos(read(f"{tempo(100)} {words('rit.')} " + " | ".join([BAR] * 8)))
    assert falls(paces[:8]) and set(paces[8:]) == {100}
    first, second = f"{ending(1, 'start')} {words('rit.')} {BAR} {CLOSE}", f"{ending(2, 'start')} {BAR}"
    paces = tempos(read(f"{tempo(100)} {BAR} | {first} | {second}"))
    assert falls(paces[3:8]) and set(paces[8:]) == {100}


def test_an_accelerando_leads_to_the_next_tempo_and_tempo_primo_goes_back(read):
    paces = tempos(read(f"{tempo(60)} {BAR} | {words('accel.')} {BAR} | {tempo(120)} {BAR} | {words('Tempo I')} {BAR}"))
    assert falls(paces[8:2:-1]) and paces[7] > 110 and paces[12:] == [60] * 4


def test_dashes_say_how_far_a_ritardando_goes(read):
    start = direction('<words>rit.</words></direction-type><direction-type><dashes type="start"/>')
    paces = tempos(read(f"""{tempo(100)} {start} C4=lá C4=lá {direction('<dashes type="stop"/>')} C4=lá C4=lá"""))
    assert paces[1] < 80 and paces[2:] == [100, 100]


def test_a_rit_in_every_part_counts_once(read):
    music = f"{tempo(100)} {words('rit.')} {BAR}"
    assert tempos(read({"Soprano": music, "Baixo": f"C3 {words('rit.')} C3 C3 C3"})) == tempos(read(music))


def test_swing_leaves_triplets_and_short_notes_and_ends_at_straight(read):
    pair = "C4:.5=lá C4:.5"
    song = read(
        f"{tempo(60)} {words('Swing')} {pair} C4:1/3 C4:1/3 C4:1/3 C4:.25 C4:.25 C4:.5 r | {words('Straight')} {pair}"
    )
    assert [start for start, _, _ in timing(song)] == [0, 0.667, 1, 1.333, 1.667, 2, 2.25, 2.5, 4, 4.5]


def test_a_hairpin_leads_to_the_next_dynamic(read):
    song = read(f"{dynamic('p')} {wedge('crescendo')} {BAR} {wedge('stop')} | {dynamic('ff')} {BAR}")
    assert levels(song) == [68, 80, 92, 105, 117, 117, 117, 117]


def test_hairpin_after_hairpin_does_not_end_in_silence(read):
    song = read(f"{dynamic('mf')} " + " | ".join([f"{wedge('diminuendo')} {BAR} {wedge('stop')}"] * 6))
    assert levels(song) == [92, 87, 82, 77] * 6


def test_the_dynamics_between_a_hymns_staves_are_for_all_four(read):
    song = read({"I": f"{dynamic('p')} E4+G4:2=A- {words('cresc.')} F4+A4:2=-mém", "II": "C3+C4:2 F3+C4:2"})
    assert levels(song, 3) == [68, 68]


def test_the_playback_level_is_on_the_scale_of_the_printed_ones(read):
    marks = [direction("<words/>", f'<sound dynamics="{percent}"/>') for percent in (54.44, 106.67, 9999)]
    assert levels(read(" ".join(f"{mark} C4=lá" for mark in marks))) == pytest.approx([68, 105, 127], abs=1)


def test_accents_are_for_one_note(read):
    assert levels(read(f"{dynamic('p')} C4>=lá C4=lá {dynamic('sfz')} C4=lá C4=lá")) == [82, 68, 90, 68]


def test_a_long_note_is_heard_to_swell_and_the_next_starts_where_it_ended(read):
    music = f"{tempo(60)} {dynamic('p')} {wedge('crescendo')} A3~:4=a | A3:2 {wedge('stop')} {dynamic('f')} A3:2=a"
    samples = hear.mono(patricia.render(read(music), style="plain"))
    heard = [hear.level(samples, start, start + 0.4) for start in (0.5, 2, 3.5, 5.4, 6.5)]
    assert falls(heard[3::-1]) and heard[3] - heard[0] == pytest.approx(6.3, abs=1.5)
    assert heard[4] == pytest.approx(heard[3], abs=1.5)


def test_a_hairpin_brightens_the_voice_as_it_swells(read):
    music = f"{tempo(30)} {dynamic('pp')} {wedge('crescendo')} A3~:4=a | A3:2 {wedge('stop')} {dynamic('ff')} A3:2=a"
    samples = hear.mono(patricia.render(read(music)))
    soft, loud = (
        hear.level(hear.band(samples, 2000, 5000), t, t + 3) - hear.level(samples, t, t + 3) for t in (0.5, 9)
    )
    assert loud > soft + 2 and hear.clicks(samples) == []


def test_staccato_and_breaths_are_heard_as_silence_and_keep_the_time(read):
    song = read(f"{tempo(60)} A3!=a A3=a A3'=a A3=a")
    assert timing(song) == [(0, 0.5, 57), (1, 1, 57), (2, 0.8, 57), (3, 1, 57)]
    samples = hear.mono(patricia.render(song))
    sounding, after_staccato, joined, breath = (hear.level(samples, t, t + 0.03) for t in (1.5, 0.8, 1.9, 2.92))
    assert max(after_staccato, breath) < sounding - 15 and joined > sounding - 6


def test_one_breath_mark_serves_both_sections_of_a_staff(read):
    song = read({"S/A": "G4':2=lá G4:2=lá & E4 D4 E4:2"})
    assert [timing(song)[0][1], timing(song, 1)[1][1]] == [0.8, 0.3]
