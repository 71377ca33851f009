"""Past a limit comes a message, within the cap on memory and time. benchmarks/limits.py tries each at its limit."""

import json
import math
import zipfile

import pytest

import patricia
from patricia.rehearsal.page import engraving
from patricia.score.formats import musescore
from tests.bad_input.sizes import LIMITS, python_capped, run_capped
from tests.making import note_messages, write_midi


@pytest.mark.parametrize("what", LIMITS)
def test_a_file_past_a_limit_is_refused(tmp_path, what):
    limit = LIMITS[what]
    done = run_capped(limit.arguments(tmp_path, math.ceil(limit.most * 1.01)))
    (message,) = done.stderr.splitlines()
    assert done.returncode == 1 and limit.name in message and limit.says in message


def test_yaml_aliases_cannot_multiply_a_song_past_the_limit(tmp_path):
    (tmp_path / "a.yaml").write_text(f"parts:\n- &p {{notes: {'C4 ' * 20_000}}}\n" + "- *p\n" * 100_000)
    done = run_capped(["show", tmp_path / "a.yaml"])
    assert done.returncode == 1 and "aliases (*name) written out, this is past the limit" in done.stderr


AWKWARD = {
    "ornaments": "Vem " + "♪" * 600_000 + " cantar",
    "broken links": r"{\rtf1 Vem cantar" + r'{\field{\*\fldinst{HYPERLINK "' * 9000,
    "broken fonts": r"{\rtf1{\fonttbl " + r"\f0\fcharset0 " * 9000 + r"\f1" * 100_000 + "}Vem cantar}",
}
"""Within the limits, but a pattern that backtracks would take hours over them."""


@pytest.mark.parametrize("what", AWKWARD)
def test_an_awkward_lyric_is_read_within_the_cap(tmp_path, what):
    (tmp_path / "a.txt").write_text(AWKWARD[what], "utf-8")
    done = run_capped(["show", "o-cravo", "--lyrics", tmp_path / "a.txt", "--json"])
    assert [note["text"] for note in json.loads(done.stdout)["parts"][0]["notes"] if note["text"]].count("tar") == 1


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_an_archive_whose_unpacking_has_no_bound_is_not_unpacked(tmp_path, method):
    with zipfile.ZipFile(tmp_path / "a.mxl", "w", method) as archive:
        archive.writestr("score.xml", "<score-partwise/>")
    with pytest.raises(patricia.InputError, match=r"a\.mxl: the archive is damaged \(ZIP: (bzip2|lzma)\)"):
        patricia.load(tmp_path / "a.mxl")


_TRACKS = """
from patricia import InputError
from patricia.sequencing.items import score_of_items
from patricia.sequencing.sequencer import Sequencer
from patricia.sequencing.track import Track

sequencer = Sequencer(print)
for number in range(32):
    sequencer.play(0, Track(str(number), [], None))
print(len(sequencer.tracks), len(score_of_items([([*range(24)], 1024)]).parts[0].notes))
for wrong in ([([*range(25)], 1)], [(60, 1025)], [None] * 500_001, None):
    try:
        score_of_items(wrong) if wrong else sequencer.play(0, Track("one more", [], None))
    except InputError as error:
        print(error)
"""


def test_the_limits_on_tracks():
    said = python_capped(_TRACKS).stdout.splitlines()
    expected = ["32 24", "up to 24 at once", "to 1024 beats", "up to 500,000 notes", "32 tracks already"]
    assert all(words in line for words, line in zip(expected, said, strict=True)), said


def test_a_musescore_that_never_answers_is_given_up(tmp_path, monkeypatch):
    (program := tmp_path / "mscore").write_text("#!/bin/sh\nexec sleep 600\n")
    program.chmod(0o755)
    monkeypatch.setenv(musescore.VARIABLE, str(program))
    monkeypatch.setattr(musescore, "_MOST_SECONDS", 0.1)
    LIMITS["MuseScore bytes"].write(tmp_path / "a.mscz", 1_000_000)
    with pytest.raises(patricia.SetupError, match="gave no answer"):
        patricia.load(tmp_path / "a.mscz")


@pytest.mark.parametrize(("limit", "words"), [("_MOST_SECONDS", "too long"), ("_MOST_CHARACTERS", "too large")])
def test_a_score_that_is_too_much_to_engrave_is_left_off_the_page(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(engraving, limit, 0)
    LIMITS["XML elements"].write(tmp_path / "a.xml", 0)
    with engraving.Engraver(patricia.load(tmp_path / "a.xml"), tmp_path) as engraver:
        assert engraver.result() is None and words in engraver.warnings[0]


def _laughs(use):
    lines = [f"- &a{i} [{', '.join([f'*a{i - 1}' if i else 'x'] * 9)}]" for i in range(10)]
    return "source:\n" + "\n".join(lines) + f"\n{use}\nparts: [{{notes: C4}}]\n"


AT_ONCE = {
    "an alias as a key": (_laughs("? *a9\n: 1"), "aliases"),
    "an alias as a value": (_laughs("title: *a9"), "aliases"),
    "an alias inside itself": ("parts: &a [*a]", "aliases"),
    "a chord": (f"parts: [{{notes: {'+'.join(['C4'] * 4000)}}}]", "bar 1 (0:00.0): more than the limit of 256 notes"),
    "a chord of parts": ("parts:\n" + "- {notes: r:4 C4}\n" * 4000, "bar 2 (0:02.0): more than the limit of 256 notes"),
    "five hours": (
        f"tempo: 60\nparts: [{{lyrics: a, notes: {'C4:100 ' * 180}}}]",
        "up to 4.1 hours, and this lasts 5.0",
    ),
}


@pytest.mark.parametrize("what", AT_ONCE)
def test_too_much_to_render_is_refused_before_scsynth_is_looked_for(tmp_path, monkeypatch, what):
    text, words = AT_ONCE[what]
    monkeypatch.setenv("SUPRIYA_SERVER_EXECUTABLE", "none")
    (tmp_path / "a.yaml").write_text(text)
    done = run_capped(["render", tmp_path / "a.yaml", "-o", tmp_path / "a.wav"])
    assert done.returncode == 1 and words in done.stderr.splitlines()[-1]


def test_a_crowd_of_notes_is_refused_from_midi_and_from_python(tmp_path):
    crowd = write_midi(tmp_path / "a.mid", note_messages([(i / 900, 9, i % 100) for i in range(300)]))
    for read in (lambda: patricia.load(crowd), lambda: patricia.sing("a", "+".join(["C4"] * 257))):
        with pytest.raises(patricia.InputError, match="256 notes sound at once"):
            read()


def test_parts_may_share_their_words_by_an_alias(tmp_path):
    (tmp_path / "a.yaml").write_text("parts:\n- {notes: C4, lyrics: &words sol}\n- {notes: E4, lyrics: *words}\n")
    assert [part.notes[0].text for part in patricia.load(tmp_path / "a.yaml").parts] == ["sol", "sol"]
