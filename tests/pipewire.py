"""A private PipeWire with no sound card: its daemon, its session manager, and outputs that can be plugged in."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import soundfile

from tests.studio import running, wait_for

_KEYBOARD = """
import sys, mido
port = mido.Backend("mido.backends.rtmidi/UNIX_JACK").open_output("keys", client_name="piano", virtual=True)
for line in sys.stdin:
    port.send(mido.Message.from_hex(line))
"""


def _sink(name):
    facts = {"factory.name": "support.null-audio-sink", "media.class": "Audio/Sink", "audio.position": ["FL", "FR"]}
    return facts | {"node.name": name, "node.description": f"The {name}"}


class PipeWire:
    """It has the output `speakers` from the start."""

    def __init__(self, folder):
        self._folder, self._daemons = folder, ExitStack()
        settings = folder / "pipewire" / "pipewire.conf.d"
        settings.mkdir(parents=True)
        objects = [{"factory": "adapter", "args": _sink("speakers")}]
        (settings / "speakers.conf").write_text(json.dumps({"context.objects": objects}))

    def start(self):
        self._daemons.enter_context(running(["pipewire"]))
        wait_for(lambda: self.ask("pw-cli", "info", "0"), "PipeWire")
        self._daemons.enter_context(running(["wireplumber"]))
        wait_for(lambda: "speakers:playback_FL" in self.ask("pw-link", "-i"), "speakers")

    def stop(self):
        self._daemons.close()

    def ask(self, *command):
        return subprocess.run(command, capture_output=True, text=True, timeout=20).stdout

    @contextmanager
    def plugged_in(self, name):
        with running(["pw-cli", "-m", "create-node", "adapter", json.dumps(_sink(name))]):
            wait_for(lambda: f"{name}:playback_FL" in self.ask("pw-link", "-i"), name)
            yield

    def make_default(self, name):
        self.ask("pw-metadata", "0", "default.configured.audio.sink", json.dumps({"name": name}), "Spa:String:JSON")
        wait_for(lambda: self.default() == name, "new default")

    def default(self):
        found = re.search(r"""'default.audio.sink' value:'{"name": ?"(\w+)""", self.ask("pw-metadata", "0"))
        return found and found[1]

    def is_flowing_from(self, port):
        """A link is listed before it is active, and drops all that is sent until then."""
        objects, _ = json.JSONDecoder().raw_decode(self.ask("pw-dump"))  # later changes may follow
        facts = {each["id"]: each.get("info") or {} for each in objects}
        sources = (facts[link["output-port-id"]] for link in facts.values() if link.get("state") == "active")
        return any(source["props"].get("port.alias") == port for source in sources)

    @contextmanager
    def keyboard(self):
        """Yield a function that sends a message's bytes from the JACK MIDI port piano:keys."""
        folder = self.ask("pw-jack", "printenv", "LD_LIBRARY_PATH").strip().partition(":")[0]
        environment = {**os.environ, "LD_PRELOAD": f"{folder}/libjack.so.0"}
        with running([sys.executable, "-c", _KEYBOARD], stdin=subprocess.PIPE, env=environment, text=True) as piano:
            yield lambda *data: print(bytes(data).hex(" "), file=piano.stdin, flush=True)

    def listen(self, sink, seconds=0.6):
        """The left side of what an output plays."""
        path = self._folder / "heard.wav"
        path.unlink(missing_ok=True)
        command = ["pw-record", "-P", "{ stream.capture.sink=true }", "--target", sink, "--rate", "48000", path]
        with running(command) as recorder:
            wait_for(lambda: path.exists() and path.stat().st_size > (seconds + 0.1) * 48_000 * 4, "recording")
            recorder.send_signal(signal.SIGINT)
            recorder.wait(10)
        return soundfile.read(path)[0][:, 0]


@contextmanager
def private_pipewire(monkeypatch):
    with tempfile.TemporaryDirectory() as short:  # a socket's path has at most 108 bytes
        for variable in ("XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_STATE_HOME"):
            monkeypatch.setenv(variable, short)
        for variable in ("PIPEWIRE_RUNTIME_DIR", "PIPEWIRE_REMOTE", "PIPEWIRE_LATENCY"):
            monkeypatch.delenv(variable, raising=False)
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", f"unix:path={short}/bus")
        monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={short}/none")
        with running(["dbus-daemon", "--session", "--nofork", f"--address=unix:path={short}/bus"]):
            wait_for(Path(short, "bus").exists, "D-Bus")
            desktop = PipeWire(Path(short))
            try:
                desktop.start()
                yield desktop
            finally:
                desktop.stop()
