"""Programs keep working: a line of interface.txt is changed or taken out only with a step in CHANGELOG.md."""

import inspect
import json
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import click

import patricia
from patricia.cli import commands
from patricia.io.folders import voice_files
from patricia.lyrics.accent import PRESETS
from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.score.reading import bundled_songs
from patricia.score.rooms import ROOMS
from patricia.score.styles import STYLES
from tests.making import note_messages, run, write_midi

UNPROMISED = {"Note.syllable", "Note.in_beats", "Part.written", "Part.in_beats", "Part.clock", "Part.style"}
UNPROMISED |= {
    "Part.singers",
    "Song.score",
    "Song.clock",
    "Song.doubts",
    "Song.room",
    "Note.written",
    "Note.as_written",
}
"""Members that the package's own modules share. The manual and the docstrings leave them out."""


def arguments_of(name, function):
    yield f"{name}()"
    for place, each in enumerate(p for p in inspect.signature(function).parameters.values() if p.name != "self"):
        position = "" if each.kind is each.KEYWORD_ONLY else f"{place + 1}: "
        yield f"{name}({position}{each.name}{'' if each.default is each.empty else f'={each.default!r}'})"


def python_names():
    for name in patricia.__all__:
        value = getattr(patricia, name)
        if inspect.isfunction(value) or value is patricia.Singer:
            yield from arguments_of(name, value)
        if inspect.isclass(value):
            yield name
            members = dict.fromkeys(field.name for field in fields(value)) if is_dataclass(value) else {}
            for member, how in (members | vars(value)).items():
                if member.startswith("_") or f"{name}.{member}" in UNPROMISED:
                    continue
                if inspect.isfunction(how):
                    yield from arguments_of(f"{name}.{member}", how)
                else:
                    yield f"{name}.{member}" + " =" * bool(getattr(how, "fset", None))


def command_lines(name, command):
    yield name
    for each in command.params:
        if isinstance(each, click.Argument):
            yield f"{name} {each.name.upper() if each.required else f'[{each.name.upper()}]'}"
        else:
            yield from (
                f"{name} {flag}{' …' * (not each.is_flag)}{', required' * each.required}"
                for flag in (*each.opts, *each.secondary_opts)
            )
    for subname, subcommand in getattr(command, "commands", {}).items():
        yield from command_lines(f"{name} {subname}", subcommand)


def named_values():
    """Those that songs, settings and scripts refer to."""
    kinds = {"accent": PRESETS, "language": LANGUAGES, "room": ROOMS, "style": STYLES}
    for kind, names in (kinds | {"song": bundled_songs(), "voice": voice_files()}).items():
        yield from (f"{kind}: {name}" for name in names)


def addresses_and_variables():
    package = Path(patricia.__file__).parent
    source = "".join(path.read_text("utf-8") for path in package.rglob("*.py"))
    yield from re.findall(r'"(/patricia/\w+)"', (package / "osc" / "listener.py").read_text("utf-8"))
    yield from (f"${name}" for name in re.findall(r'"((?:PATRICIA|MBROLA|SUPRIYA)_[A-Z_]+)"', source))


def test_the_names_arguments_commands_and_flags_are_those_promised():
    promised = (Path(__file__).parent / "interface.txt").read_text("utf-8").splitlines()
    present = {*python_names(), *command_lines("patricia", commands), *named_values(), *addresses_and_variables()}
    assert present == set(promised)


def test_the_json_has_the_fields_that_the_manual_gives(duet):
    song = json.loads(run("show", duet, "--json").stdout)
    assert song.keys() >= {"title", "summary", "warnings", "parts"} and isinstance(song["summary"][0], str)
    assert song["parts"][1].keys() >= {"name", "voice", "notes"}
    note = {"start": 0.5, "duration": 0.5, "pitch": 43, "velocity": 100, "text": "sá", "phonemes": ["s", "a"]}
    assert song["parts"][1]["notes"][1].items() >= note.items()


def test_results_have_the_members_that_the_manual_gives(tmp_path, duet):
    part = patricia.load(duet).parts[1]
    note = part.notes[1]
    assert (part.name, part.voice) == ("Baixo", "baixo")
    assert (note.start, note.duration, note.pitch, note.velocity) == (0.5, 0.5, 43, 100)
    assert (note.text, note.phonemes) == ("sá", ("s", "a"))
    followed = patricia.follow(duet, write_midi(tmp_path / "a.mid", note_messages([(1, 0.5, 72), (1.5, 0.5, 74)])))
    assert [(each.time, each.pitch, each.index) for each in followed.decisions] == [(1, 72, 0), (1.5, 74, 1)]
    assert not followed.warnings and isinstance(followed.render(), patricia.Audio)
    assert isinstance(part, patricia.Part) and isinstance(note, patricia.Note)
    assert isinstance(followed, patricia.FollowResult) and isinstance(followed.decisions[0], patricia.Decision)
