"""Arguments that several commands share."""

import re
from collections.abc import Callable, Collection
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from patricia.cli.output import warn
from patricia.errors import InputError, excerpt
from patricia.translation import tr

if TYPE_CHECKING:
    from patricia.score.casting.choices import Casting
    from patricia.score.song import Song
    from patricia.server.options import ServerOptions
    from patricia.tracking.options import TrackOptions

FILE = click.Path(path_type=Path, readable=False)


def number(text: str | float) -> float:
    """An option's number. Its decimals may follow a comma, as Brazilians write them."""
    try:
        return float(re.sub(r",(?=[0-9]{1,2}$)", ".", str(text)))  # "1,000" might mean a thousand, so it is refused
    except ValueError:
        raise click.BadParameter(tr("{text} is not a number. Write as in 90 or 92.5.", text=excerpt(text))) from None


from_bar = click.option("--from-bar", type=int, metavar="N", help=tr("The words of --lyrics start in this bar."))
bars = click.option("--bars", metavar=tr("FROM-TO"), help=tr("Only these bars, as in 5-12."))
voice = click.option("--voice", metavar="V", help=tr("The voice for every part."))
transpose = click.option("--transpose", type=int, metavar="N", help=tr("Semitones up, or down if negative."))
tempo = click.option(
    "--tempo", type=number, default=100, metavar=tr("PERCENT"), help=tr("The tempo, as a percentage of the song's own.")
)
method = click.option("--method", default="beam", metavar=tr("NAME"), help=tr("How to follow: beam, or dannenberg."))
record = click.option(
    "--record",
    type=FILE,
    metavar=tr("OUT"),
    help=tr("Record the sound. A name that ends in .mid records the notes and lyrics instead."),
)

Command = Callable[..., None]


def _all_of(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: reduce(lambda decorated, option: option(decorated), reversed(options), command)


def parts(help: str) -> Callable[[Command], Command]:
    return click.option("--part", metavar=tr("P[=VOICE]"), multiple=True, help=help)


def replacing(help: str) -> Callable[[Command], Command]:
    return click.option("--replace", is_flag=True, help=help)


pronunciation = _all_of(
    click.option("--accent", metavar="A", help=tr("sao-paulo, rio, minas, bahia, nordeste, norte or sul.")),
    click.option(
        "--language", metavar="pt|la|es|it", help=tr("The language of the lyrics, in case Patricia guesses it wrongly.")
    ),
)
manner = _all_of(
    click.option("--style", metavar="solo|choir|plain", help=tr("A soloist, a steadier chorister, or an even tone.")),
    click.option("--singers", type=int, metavar="N", help=tr("Singers to a part; 1 by default.")),
    click.option("--room", metavar="none|studio|hall|church", help=tr("Reverberation; none by default.")),
)
words = _all_of(
    click.option("--lyrics", type=FILE, metavar=tr("FILE"), help=tr("Words to sing in place of the song's own.")),
    from_bar,
    pronunciation,
    click.option("--verse", type=int, metavar="N", help=tr("Sing this verse alone.")),
    click.option(
        "--all-syllables/--no-all-syllables",
        default=True,
        help=tr("Divide a held note to sing the syllables that pass under it, which is the default; or keep it whole."),
    ),
)
reading = _all_of(
    words,
    parts(tr("A part to sing, by name or number. Repeat it for more; 3=tenor also says who sings it.")),
)
song = _all_of(click.argument("song", metavar=tr("SONG")), reading)
midi_ports = _all_of(
    click.option("--midi-in", metavar=tr("NAME"), help=tr("Listen only to the ports whose name contains this.")),
    click.option("--midi-backend", metavar=tr("NAME"), help=tr("alsa, jack, coremidi or windows.")),
)
midi = _all_of(
    midi_ports,
    click.option(
        "--move-ccs",
        default="102,103,104,105,106,107",
        show_default=True,
        metavar="N,N,N,…",
        help=tr("The controllers for line back, line forward, start again; syllable back, syllable forward, repeat."),
    ),
)
consonants = click.option(
    "--consonants", type=number, metavar="MS", help=tr("The most time from a key to its vowel; usually 120.")
)
touch = _all_of(
    click.option("--split", metavar=tr("KEY"), help=tr("Keys under this one, such as C4, are played and not sung.")),
    consonants,
)
lookahead = click.option(
    "--lookahead", type=number, metavar="MS", help=tr("For a DAW: sound this much later, with each vowel on its note.")
)
gate = click.option(
    "--gate", type=number, metavar="DB", help=tr("Input under this level counts as silence; -66 by default.")
)
audio_in = click.option("--audio-in", is_flag=True, help=tr("Take the notes from the pitch of the audio input."))
tracking = _all_of(
    gate,
    click.option("--scale", metavar=tr("SCALE"), help=tr("Snap to a scale, such as 'D minor' or 'C Eb F G Bb'.")),
    click.option(
        "--air",
        type=click.IntRange(1, 2),
        metavar="1|2",
        help=tr("Spread this many octaves evenly over the distance from a theremin's antenna."),
    ),
    click.option("--no-bend", is_flag=True, help=tr("Send notes alone, with no pitch bend.")),
    click.option(
        "--trigger",
        metavar=tr("CONTROL"),
        help=tr("Sound only while this control is down: pedal, key, pressure or a CC number."),
    ),
    click.option(
        "--velocity",
        metavar=tr("FROM"),
        help=tr("Where the velocity comes from: level (the default), swell, or a control as for --trigger."),
    ),
    click.option(
        "--sensor-curve", is_flag=True, help=tr("Give the velocity's control the response curve of a force sensor.")
    ),
)
TRACKING = ("gate", "scale", "air", "no_bend", "trigger", "velocity", "sensor_curve")
arrangement = _all_of(
    voice,
    manner,
    transpose,
    tempo,
    click.option(
        "--no-instruments", "instruments", flag_value=False, default=True, help=tr("Leave out what is not sung.")
    ),
)
server = _all_of(
    click.option("--server", metavar=tr("HOST:PORT"), help=tr("Attach to a scsynth that is already running.")),
    click.option("--supernova", is_flag=True, help=tr("Use the multi-core server.")),
    click.option(
        "--period",
        type=int,
        metavar=tr("FRAMES"),
        help=tr("The audio buffer's size. A smaller one answers sooner, but may crackle."),
    ),
    click.option("--device", metavar=tr("NAME"), help=tr("The sound device, from `patricia devices`.")),
)


def take_server_options(given: dict[str, Any]) -> "ServerOptions":
    from patricia.server.options import ServerOptions

    return ServerOptions(**{name: given.pop(name) for name in ("server", "supernova", "period", "device")})


def take_track_options(given: dict[str, Any]) -> "TrackOptions":
    from patricia.tracking.options import DEFAULT_GATE, TrackOptions, parse_controller, parse_scale

    gate, scale, air, no_bend, trigger, velocity, sensor_curve = (given.pop(name, None) for name in TRACKING)
    velocity = "level" if velocity is None else velocity.lower()
    return TrackOptions(
        gate=DEFAULT_GATE if gate is None else gate,
        scale=None if scale is None else parse_scale(scale),
        air=air,
        bend=not no_bend,
        trigger=None if trigger is None else parse_controller(trigger),
        velocity=None if velocity in ("level", "swell") else parse_controller(velocity),
        swell=velocity == "swell",
        sensor_curve=bool(sensor_curve),
    )


def refuse_given(names: Collection[str], why: str) -> None:
    """Raise an error if any of these options was given, so that none is ignored in silence."""
    context = click.get_current_context()
    for option in context.command.params:
        if option.name in names and context.get_parameter_source(option.name) == click.core.ParameterSource.COMMANDLINE:
            raise InputError(f"{option.opts[-1]} {why}")


def take_casting(given: dict[str, Any]) -> "Casting":
    from patricia.score.casting.choices import Casting

    return Casting(*(given.pop(name) for name in ("voice", "style", "singers", "room")))


def read_given(given: dict[str, Any]) -> "Song":
    """Read the song that the `song` options name."""
    from patricia.lyrics.read import read_lyric_file
    from patricia.score.formats.table import ReadOptions
    from patricia.score.reading import read_song

    lyric = read_lyric_file(given["lyrics"], given["accent"], given["language"]) if given["lyrics"] else None
    names = ("accent", "verse", "part", "all_syllables", "language", "from_bar")
    return read_song(given["song"], ReadOptions(lyric, **{name: given[name] for name in names}))


def open_arranged(given: dict[str, Any]) -> "Song":
    """Read the song, show its warnings, and arrange it."""
    song = read_given(given)
    warn(*song.warnings)
    return as_arranged(song, given)


def as_arranged(song: "Song", given: dict[str, Any]) -> "Song":
    from patricia.rendering import arranged

    return arranged(song, take_casting(given), given["transpose"], given["tempo"], given["instruments"])
