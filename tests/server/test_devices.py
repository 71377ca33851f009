"""Choosing a device on macOS and Windows, against a program that lists devices as scsynth does there."""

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
MACOS = """Number of Devices: 2
   0 : "MacBook Speakers"
   1 : "Scarlett 2i2"
"""


@pytest.fixture
def listing(tmp_path, monkeypatch):
    def install(text):
        script = [
            f"#!{sys.executable}\nimport sys, time\nprint({text!r})",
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
