"""The sound of a lone copy of the practice page, recorded as Chromium plays it."""

import shutil

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import signal

from tests import listening as hear
from tests import stalls
from tests.browsing import RATE, button, chromium, listen, now, opened
from tests.making import run
from tests.scores import score
from tests.studio import wait_for

# A bar takes two seconds. The soprano's last note crosses from one piece of audio into the next.
PARTS = {
    "Soprano": "A4:4=sá | C5:2=sé D5:2=sí | G4=tá A4=té B4=tí r | F4:2=só G4:2=sú | r:4 | A4^:2=lá r r "
    "| A4~:4=lá | A4:4",
    "Baixo": "C3:4=sá | C3:2=sé C3:2=sí | C3=tá C3=té C3=tí r | C3:2=só C3:2=sú | r:4 | C3^:2=lá r r | r:4 | r:4",
    "Piano": "D#6:4 | r:4 | r:4 | r:4 | r:4 | r:4 | r:4 | r:4",
}
HERTZ = {"Soprano": 440, "Baixo": 130.8, "Acompanhamento": 1244.5}


@pytest.fixture(scope="module")
def lone_copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    (folder / "hino.musicxml").write_text(score(PARTS))
    assert run("rehearse", folder / "hino.musicxml", "--format", "wav", "-o", folder / "out").returncode == 0
    shutil.move(folder / "out" / "index.html", folder / "sent.html")
    shutil.rmtree(folder / "out")
    return folder / "sent.html"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, lone_copy):
    with opened(browser, lone_copy, listening=True) as page:
        yield page


@pytest.fixture
def alone(page):
    """With the soprano alone, and no count-in."""
    page.get_by_label("Dar a nota").uncheck()
    button(page, "Só o naipe").click()
    return page


@pytest.fixture
def timing(page):
    """Opens a block of timing assertions about what the page has played. It makes its sound as it goes."""
    with stalls.witnessed() as witness:
        yield lambda: stalls.timing(lambda: witness.stall(*page.evaluate("[tape.began, tape.ended]")))


def played(page, seconds):
    button(page, "Tocar").click()
    return listen(page, seconds).mean(axis=0)


def in_the_first_note(page, script):
    """Play, and run a script at 1.2 s. Returns when it ended. The page waits, since a call from here may be slow."""
    button(page, "Tocar").click()
    # No promise is awaited from here: Chromium can report it as collected before its answer comes back.
    page.evaluate(f"""() => {{
        const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
        const timer = setInterval(async () => {{
            if (tape.context.currentTime < 1.2) return;
            clearInterval(timer);
            {script}
            tape.actedAt = tape.context.currentTime;
        }}, 20);
    }}""")
    return wait_for(lambda: page.evaluate("tape.actedAt"), "end of the script")


def vowels_in(audio):
    """When each starts, after a voiceless consonant or a rest."""
    loudness = hear.levels(hear.band(audio, 0, 1000, RATE), 0, len(audio) / RATE, 0.01, RATE)
    is_loud = loudness > loudness.max() - 16
    return [
        (i + 1) * 0.005 for i in range(5, len(is_loud)) if is_loud[i : i + 20].all() and not is_loud[i - 5 : i].any()
    ]


def keys_at(audio, times):
    return [hear.steady_key(hear.piece(audio, time + 0.15, time + 0.3, RATE), RATE) for time in times]


def ticks_in(audio):
    """Each one's time, and whether it is a downbeat."""
    loudness = abs(signal.hilbert(hear.band(audio, 1400, 2300, RATE)))
    times = signal.find_peaks(loudness, height=0.1, distance=0.2 * RATE)[0] / RATE
    levels = [hear.band(audio, hertz - 100, hertz + 100, RATE) for hertz in (2093, 1568)]
    return times, [hear.level(levels[0], t, t + 0.02, RATE) > hear.level(levels[1], t, t + 0.02, RATE) for t in times]


def loop_bars(page, first, last):
    page.get_by_label("Do compasso").select_option(label=str(first))
    page.get_by_label("ao compasso").select_option(label=str(last))


def test_the_mixer(page):
    page.get_by_label("Dar a nota").uncheck()
    loop_bars(page, 1, 1)
    button(page, "Tocar").click()

    def levels_after(*names):
        for name in names:
            button(page, name).click()
        start = now(page) + 0.2
        audio = listen(page, 2.3).mean(axis=0)  # a whole turn of the loop
        bands = (hear.band(audio, 0.98 * hertz, 1.02 * hertz, RATE) for hertz in HERTZ.values())
        return np.array([hear.level(band, start, start + 2, RATE) for band in bands])

    listen(page, 0.5)
    choir = levels_after("Coro todo")
    assert choir.min() > -45
    assert levels_after("Em destaque") - choir == pytest.approx([0, -12, -12], abs=1.5)
    soprano, baixo, piano = levels_after("Coro todo", "Mudo: Baixo") - choir
    assert baixo < -35 and max(abs(soprano), abs(piano)) < 1.5
    soprano, baixo, piano = levels_after("Solo: Acompanhamento") - choir
    assert max(soprano, baixo) < -35 and abs(piano) < 1.5
    soprano, baixo, piano = levels_after("Baixo", "Sem o naipe") - choir
    assert baixo < -35 and max(abs(soprano), abs(piano)) < 1.5
    page.get_by_label("Volume: Soprano").fill("50")
    assert levels_after()[0] - choir[0] == pytest.approx(-12, abs=1.5)


@pytest.mark.parametrize("percent", [100, 60])
def test_at_any_speed_the_pitch_is_kept_the_vowels_are_on_the_beat_and_the_lit_syllable_is_with_them(
    alone, timing, percent
):
    alone.get_by_label("Velocidade").select_option(f"{percent}%")
    audio = played(alone, 0.8 + 570 / percent)
    vowels = np.array(vowels_in(audio)[:6])
    with timing():
        assert len(vowels) == 6
        lateness = vowels - np.array([0, 2, 3, 4, 4.5, 5]) * 100 / percent
        assert lateness == pytest.approx(np.median(lateness), abs=0.03)
    assert keys_at(audio, vowels) == [69, 72, 74, 67, 69, 71]
    assert hear.key_heard(audio, vowels[0] + 0.3, vowels[1] - 0.3, RATE) == pytest.approx(69, abs=0.08)
    hissing = [hear.hiss(audio, t, t + 0.01, RATE) > 0 for t in np.arange(vowels[1] - 0.4, vowels[1], 0.005)]
    assert 0.13 < sum(hissing) * 0.005 < 0.19  # an s does not grow
    times, syllables = zip(*alone.evaluate("tape.lit")[:6], strict=True)
    with timing():
        assert "".join(syllables) == "sá sé sí tá té tí "
        assert times == pytest.approx(vowels, abs=0.08)


def test_a_pause_just_after_a_change_is_silent_and_play_goes_on_from_there(alone, timing):
    script = "document.getElementById('speed').onchange(); await sleep(80); document.getElementById('play').click();"
    paused_at = in_the_first_note(alone, script)
    listen(alone, 1)
    audio = played(alone, 1.9)
    assert hear.level(audio, paused_at + 0.15, paused_at + 1, RATE) < -80
    vowels = vowels_in(audio)[:3]
    with timing():  # the pause has to fall in the first note
        assert keys_at(audio, vowels) == [69, 69, 72]
        first, resumed, second = vowels
        assert (paused_at - first) + (second - resumed) == pytest.approx(2, abs=0.2)


def test_a_change_of_speed_keeps_the_place(alone, timing):
    script = """const speed = document.getElementById("speed");
        [...speed.options].find((option) => option.text === "60%").selected = true;
        speed.dispatchEvent(new Event("change"));"""
    changed_at = in_the_first_note(alone, script)
    audio = listen(alone, 4.5).mean(axis=0)
    vowels = vowels_in(audio)[:3]
    with timing():  # the change has to fall in the first note
        assert keys_at(audio, vowels) == [69, 72, 74]
        first, second, third = vowels
        assert second - changed_at == pytest.approx((2 - (changed_at - first)) / 0.6, abs=0.25)
        assert third - second == pytest.approx(1 / 0.6, abs=0.03)


@pytest.mark.parametrize("percent", [100, 80])
def test_a_loop_wraps_at_its_bar_with_its_first_consonant_and_not_the_next_bars(alone, timing, percent):
    alone.get_by_label("Velocidade").select_option(f"{percent}%")
    loop_bars(alone, 2, 2)
    audio = played(alone, 0.9 + 500 / percent)
    vowels = np.array(vowels_in(audio)[:6])
    with timing():
        assert keys_at(audio, vowels) == [72, 74] * 3
        assert np.diff(vowels[::2]) == pytest.approx(200 / percent, abs=0.011)
        assert np.diff(vowels) == pytest.approx(100 / percent, abs=0.03)
    assert min(hear.hiss(audio, vowel - 0.09, vowel - 0.04, RATE) for vowel in vowels[::2]) > 5


def test_a_jump_gives_the_sections_note_and_counts_a_bar(page, timing):
    button(page, "Só o naipe").click()
    page.get_by_role("button", name="Partitura").click()
    page.locator("[data-bar='3']").click()
    audio = played(page, 4.2)
    assert round(hear.key_heard(audio, 0.5, 0.8, RATE)) == 65
    vowel = vowels_in(np.where(np.arange(len(audio)) < 2.9 * RATE, 0, audio))[0]
    times, downbeats = ticks_in(audio[: round((vowel - 0.2) * RATE)])
    with timing():
        assert times - vowel == pytest.approx([-2, -1.5, -1, -0.5], abs=0.03)
    assert downbeats == [True, False, False, False] and keys_at(audio, [vowel]) == [65]


def test_the_metronome_waits_for_a_fermata(alone, timing):
    for name in ("Mudo: Soprano", "Metrônomo"):
        button(alone, name).click()
    alone.get_by_label("Compasso", exact=True).fill("5")
    times, downbeats = ticks_in(played(alone, 4.2))
    with timing():
        assert times[:5] - times[0] == pytest.approx([0, 1, 2, 2.5, 3], abs=0.005)
    assert downbeats[:5] == [True, False, False, False, True]


@pytest.mark.parametrize("percent", [100, 60])
def test_a_long_note_keeps_its_vibrato_and_is_whole_across_two_pieces_of_audio_and_the_song_then_ends(alone, percent):
    alone.get_by_label("Velocidade").select_option(f"{percent}%")
    alone.get_by_label("Compasso", exact=True).fill("6")
    audio = played(alone, 1 + 340 / percent)
    (start,) = np.flatnonzero(abs(audio) > 0.01)[:1] / RATE
    held = start + 0.8, start + 310 / percent
    hertz, power = signal.welch(hear.keys_heard(audio, *held, RATE), 100, nperseg=128, nfft=4096)
    assert 5.4 < hertz[power.argmax()] < 6.6  # stretched, it would be 3.6
    assert abs(np.diff(hear.levels(audio, *held, 0.02, RATE))).max() < 1.5
    assert abs(hear.piece(hear.band(audio, 10_800, 11_900, RATE), *held, RATE)).max() < 0.001
    expect(button(alone, "Tocar")).to_be_visible()
    expect(alone.locator("#where")).to_have_text("Compasso 1")


def test_the_sections_are_in_step(page):
    page.get_by_label("Dar a nota").uncheck()
    button(page, "Coro todo").click()
    page.get_by_label("Velocidade").select_option("70%")
    loop_bars(page, 2, 3)
    button(page, "Tocar").click()
    left, right = listen(page, 5)
    near, far = np.cos(0.1 * np.pi), np.sin(0.1 * np.pi)  # two sections, each 0.6 to its side
    soprano, baixo = (vowels_in(near * own - far * other)[:5] for own, other in ((left, right), (right, left)))
    assert len(soprano) == 5 and soprano == pytest.approx(baixo, abs=0.025)
