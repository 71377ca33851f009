"""Choosing a device on macOS and Windows, against a program that lists devices as scsynth does there."""

import locale
import sys

import pytest

from patricia.errors import PatriciaError
from patricia.server.devices import device_arguments

WINDOWS = """
Device options:
  - MME : Microfone (Realtek)   (device #0 with 2 ins 0 outs)
  - MME : Alto-falantes (Realtek)   (device #1 with 0 ins 2 outs)
  - ASIO : Focusrite USB   (device #2 with 2 ins 2 outs)
"""
WINDOWS_3_14 = """
Device options:
- MME : Microfone (Realtek)
  (2 ins, 0 outs)
- MME : Saída (Realtek)
  (0 ins, 2 outs)
- MME : Fones (Focusrite USB)
  (0 ins, 2 outs)
- Windows DirectSound : Saída (Realtek)
  (0 ins, 2 outs)
- ASIO : Focusrite USB ASIO
  (2 ins, 2 outs)
- Windows WASAPI : Saída (Realtek)
  (0 ins, 2 outs)
- Windows WASAPI : Fones (Focusrite USB)
  (0 ins, 2 outs)
- Windows WASAPI : Microfone (Realtek)
  (2 ins, 0 outs)
- Windows WDM-KS : Saída (Realtek HD Audio output)
  (0 ins, 2 outs)

Requested devices:
  Out:
  - (default)
"""
MACOS = """Number of Devices: 2
   0 : "MacBook Speakers"
   1 : "Scarlett 2i2"
"""


@pytest.fixture
def listing(tmp_path, monkeypatch):
    def install(text):
        script = [
            f"#!{sys.executable}\nimport sys, time\nsys.stdout.buffer.write({text.encode()!r})",
            """print('"X" Input Device\\n   Streams:', 0 if "MacBook Speakers" in sys.argv else 1)""",
            "print('SuperCollider 3 server ready.', flush=True)\ntime.sleep(60)",
        ]
        (tmp_path / "scsynth").write_text("\n".join(script))
        (tmp_path / "scsynth").chmod(0o755)
        monkeypatch.setenv("SUPRIYA_SERVER_EXECUTABLE", str(tmp_path / "scsynth"))

    return install


@pytest.mark.parametrize(
    ("system", "wanted", "listens", "names"),
    [
        (WINDOWS, "realtek", False, ["", "MME : Alto-falantes (Realtek)"]),
        (WINDOWS, "alto-falantes", True, ["", "MME : Alto-falantes (Realtek)"]),
        (WINDOWS, "microfone", True, ["MME : Microfone (Realtek)", ""]),
        (WINDOWS, "ASIO", True, ["ASIO : Focusrite USB"] * 2),
        (WINDOWS_3_14, "ASIO", True, ["ASIO : Focusrite USB ASIO"] * 2),
        (WINDOWS_3_14, "focusrite", False, ["", "ASIO : Focusrite USB ASIO"]),
        (WINDOWS_3_14, "realtek", False, ["", "Windows WASAPI : Saída (Realtek)"]),
        (WINDOWS_3_14, "microfone", True, ["Windows WASAPI : Microfone (Realtek)", ""]),
        (WINDOWS_3_14, "MME : Fones", False, ["", "MME : Fones (Focusrite USB)"]),
        (MACOS, "scarlett", False, ["", "Scarlett 2i2"]),
        (MACOS, "scarlett", True, ["Scarlett 2i2"] * 2),
        (MACOS, "speakers", True, ["", "MacBook Speakers"]),
    ],
)
def test_a_device_serves_for_the_input_and_the_output_that_it_has(listing, system, wanted, listens, names):
    listing(system)
    assert device_arguments(wanted, listens) == ["-H", *names]


@pytest.mark.parametrize(
    ("system", "wanted", "message"),
    [
        (WINDOWS, "focusrit3", "ASIO : Focusrite USB"),
        (MACOS, "scarlet 2", "Scarlett 2i2"),
        (WINDOWS, "micro", "no output"),
    ],
)
def test_one_that_cannot_play_is_refused(listing, system, wanted, message):
    listing(system)
    with pytest.raises(PatriciaError, match=message):
        device_arguments(wanted, False)


def test_names_are_utf_8_whatever_the_systems_encoding(listing):
    listing(WINDOWS_3_14)
    before = locale.setlocale(locale.LC_CTYPE)
    locale.setlocale(locale.LC_CTYPE, "C")
    try:
        assert device_arguments("Saída", False) == ["-H", "", "Windows WASAPI : Saída (Realtek)"]
    finally:
        locale.setlocale(locale.LC_CTYPE, before)
