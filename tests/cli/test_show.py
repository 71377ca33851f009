import json

from matplotlib import image

from tests.making import note_messages, run, write_midi


def test_json_has_each_note_with_its_syllable_and_the_warnings(tmp_path):
    song = write_midi(tmp_path / "a.mid", note_messages([(0.5, 1, 60, 90), (1.5, 0.25, 64)]))
    (tmp_path / "a.txt").write_text("Title\nk-w-am-\n_\nd-u\n")
    done = run("show", song, "--lyrics", tmp_path / "a.txt", "--json")
    shown = json.loads(done.stdout)
    assert shown["parts"][0]["voice"] == "patricia"
    assert shown["parts"][0]["notes"] == [
        {
            "start": 0.5,
            "duration": 1,
            "pitch": 60,
            "velocity": 90,
            "text": "k-w-am",
            "phonemes": ["k", "w", "am"],
            **{"bar": 1, "beat": 2, "verse": 1, "time": 1, "movement": 1, "length": 2},
        },
        {"start": 1.5, "duration": 0.25, "pitch": 64, "velocity": 100, "text": "", "phonemes": []}
        | {"bar": 1, "beat": 4, "verse": 1, "time": 1, "movement": 1, "length": 0.5},
    ]
    assert "a.txt, line 4" in shown["warnings"][0]
    assert shown["warnings"][0] in done.stderr


def test_the_table_has_a_row_a_note():
    rows = [line.split() for line in run("show", "o-cravo").stdout.splitlines()]
    assert rows[8][:5] == ["1", "1", "0.56", "0.56", "G4"]
    assert rows[8][-1] == "k-r-a"
    assert len(rows) == 7 + 62


def test_show_and_rehearse_open_with_what_was_decided(tmp_path):
    summary = run("show", "hino-da-manha").stdout.split("\n\n")[0]
    assert "3 Tenor      sung by tenor; the upper notes of 'Tenor e Baixo', words from Soprano" in summary
    assert summary.endswith("bars 0–12 (verse 1), 0–12 (verse 2)\nTempo:  92 quarter notes a minute")
    assert json.loads(run("show", "hino-da-manha", "--json").stdout)["summary"] == summary.splitlines()[1:]
    done = run("rehearse", "hino-da-manha", "-o", tmp_path, "--bars", "1-2", "--tempo", "50")
    assert done.stderr.startswith("Hino da manhã\nParts:") and "bars 1–2 (verse 1)\nTempo:  46 " in done.stderr
    assert done.stdout == f"{tmp_path / 'index.html'}\n" and (tmp_path / "4-baixo-sozinho.ogg").exists()


def test_the_plot_draws_the_notes(tmp_path):
    assert run("show", "terezinha", "--plot", tmp_path / "roll.png").returncode == 0
    pixels = image.imread(tmp_path / "roll.png")
    assert (pixels[..., 2] - pixels[..., 0] > 0.3).mean() > 0.01
