"""`patricia render`."""

import sys
from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress, tell, warn
from patricia.translation import tr


@click.command(help=tr("Sing a song into an audio file.\n\nSONG is a file, or a bundled song such as o-cravo."))
@options.song
@options.arrangement
@click.option("--as-played", is_flag=True, help=tr("Sing it as if its notes were played live."))
@options.consonants
@options.bars
@click.option("--mono", is_flag=True, help=tr("One channel, in place of two."))
@click.option("--rate", default="48000", metavar="44100|48000", help=tr("The sample rate; 48000 by default."))
@click.option("--stems", type=options.FILE, metavar=tr("DIR"), help=tr("A folder for a WAV file of each part."))
@click.option("-o", "--output", type=options.FILE, metavar=tr("OUT"), help=tr("A .wav, .flac, .ogg or .mp3."))
def render(
    as_played: bool,
    consonants: float | None,
    bars: str | None,
    mono: bool,
    rate: str,
    stems: Path | None,
    output: Path | None,
    **given: Any,
) -> None:
    from patricia.io.audio import audio_format_for
    from patricia.rendering import performance_of, render_file
    from patricia.server.lazy_import import defer_supriya

    defer_supriya()
    if not (output or stems):
        raise click.UsageError(
            tr("Say where the sound goes: -o OUT for one file, or --stems DIR for one of each part.")
        )
    if not as_played:
        options.refuse_given(["consonants"], tr("is for singing as played. Add --as-played."))
    audio_format = audio_format_for(mono, rate)
    music = options.open_arranged(given)
    performance = performance_of(music, as_played, consonants, bars)
    notices: list[str] = []
    with progress(tr("Singing {title}", title=music.title)) as report:
        if stems:
            from patricia.stems import write_stems

            notices = write_stems(performance, stems, output, audio_format, report)
        elif output:
            render_file(performance.cue_list(), output, report, audio_format)
    warn(*notices)
    if sys.stderr.isatty():  # there the bar has vanished, and left nothing
        for written in filter(None, (stems, output)):
            tell(tr("Wrote {output}.", output=written))
