"""Trying each thing that Patricia needs, for real, and saying how to fix what fails."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing

from patricia.api import render
from patricia.errors import PatriciaError
from patricia.io import clock
from patricia.io.folders import user_data, voice_files
from patricia.live.inputs import open_keyboards
from patricia.lyrics.preferences import pronouncing
from patricia.score.formats.typed_notes import typed_score
from patricia.score.perform import perform
from patricia.server import jack
from patricia.server.engine import Engine
from patricia.server.jack import ON_DUMMY, sound_cards
from patricia.server.options import ServerOptions
from patricia.server.programs import find_scsynth
from patricia.tracking.theremin import load_calibration
from patricia.translation import tr, tr_later
from patricia.voice.catalogue import is_installed, load_voice, settings_of

OK, WARNING, PROBLEM = tr_later("ok"), tr_later("warning"), tr_later("problem")


def examine(server: ServerOptions) -> Iterator[tuple[str, str, str]]:
    """Yield each check's subject, its verdict, and what it found."""
    with ExitStack() as running:
        checks: dict[str, Callable[[], tuple[str, str]]] = {
            "scsynth": _scsynth,
            tr("audio"): lambda: _audio(server, running),
            "MIDI": _midi,
            tr("voices"): _voices,
            tr("settings"): _settings,
        }
        for subject, check in checks.items():
            try:
                yield subject, *check()
            except PatriciaError as error:
                yield subject, PROBLEM, str(error)


def _scsynth() -> tuple[str, str]:
    program = find_scsynth()
    if abs(render(perform(typed_score("A4", 120)), room="studio").samples).max() < 0.01:
        return PROBLEM, tr("{program} renders silence. Install SuperCollider again.", program=program)
    return OK, tr("{program} sings to a file.", program=program)


def _audio(server: ServerOptions, running: ExitStack) -> tuple[str, str]:
    notices: list[str] = []
    engine = running.enter_context(closing(Engine(server, notices.append)))
    for _ in range(5):
        engine.tend(clock.now())
        time.sleep(0.1)
    is_silent = engine.output == "" or any(tr(ON_DUMMY) in notice for notice in notices)
    if is_silent and (engine.is_on_pipewire or sound_cards()):
        return PROBLEM, " ".join(notices)
    if is_silent:
        notices.append(tr("Plug one in, and check that you are in the group `audio`."))
    # PipeWire gets its priority another way.
    if not (server.server or engine.is_on_pipewire) and jack.is_denied_real_time():
        notices.append(
            tr(
                "Audio may not run at real-time priority, so it can crackle. On Debian or Ubuntu: `sudo "
                "dpkg-reconfigure jackd2`, answer yes, join the group `audio`, and log in again."
            )
        )
    if notices:
        return WARNING, " ".join(notices)
    cpu = engine.load.average if engine.load else 0
    if engine.is_on_pipewire and engine.output:
        said = tr_later("{name} runs live through PipeWire on {output}, at {cpu:.1f} % CPU.")
        return OK, tr(said, name=engine.name, output=engine.output, cpu=cpu)
    return OK, tr("{name} runs live, at {cpu:.1f} % CPU.", name=engine.name, cpu=cpu)


def _midi() -> tuple[str, str]:
    with closing(open_keyboards()) as ports:
        backend = ports.backend
        if ports.keyboards:
            return OK, tr("Through {backend}: {keyboards}.", backend=backend, keyboards=", ".join(ports.keyboards))
        return WARNING, tr("{backend} works. {advice}", backend=backend, advice=ports.advice)


def _voices() -> tuple[str, str]:
    absent = [name for name in voice_files() if (settings := settings_of(name)).mbrola and not is_installed(settings)]
    ready = ", ".join(load_voice(name).settings.name for name in voice_files() if name not in absent)
    optional = tr("Not installed, and optional: {choices} (see docs/voices.md).", choices=", ".join(absent))
    return OK, f"{ready}. {optional}" if absent else f"{ready}."


def _settings() -> tuple[str, str]:
    pronouncing()
    load_calibration()
    return OK, tr("Your settings and voices go in {folder}.", folder=user_data())
