"""`patricia rehearse`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import complain, progress, tell, warn
from patricia.errors import InputError, OutputError, PatriciaError, ServerError
from patricia.translation import tr, tr_plural


@click.command(
    help=tr(
        "Make practice tracks for a choir, and a page to send to its singers.\n\n"
        "Given several songs, or a folder of them, it makes a folder for each and a page that lists them."
    )
)
@click.argument("song", nargs=-1, required=True, metavar=tr("SONG") + "...")
@options.reading
@options.arrangement
@options.bars
@click.option("--count-in", is_flag=True, help=tr("Give the starting note, and count a bar."))
@click.option("--format", "kind", type=click.Choice(["ogg", "mp3", "flac", "wav"]), default="ogg", show_default=True)
@click.option(
    "-o", "--output", type=options.FILE, required=True, metavar=tr("DIR"), help=tr("The folder for the tracks.")
)
def rehearse(song: tuple[str, ...], bars: str | None, count_in: bool, kind: str, output: Path, **given: Any) -> None:
    from patricia.io.writing.files import locked
    from patricia.rehearsal.collection import PAGE_NAME, SongFingerprint, has_a_list, is_a_folder
    from patricia.rehearsal.excerpt import only_bars
    from patricia.rehearsal.writing import write_rehearsal
    from patricia.score.report import summary_of
    from patricia.server.lazy_import import defer_supriya

    defer_supriya()

    def make(name: str, folder: Path) -> None:
        own = {**given, "song": name}
        music = options.as_arranged(options.read_given(own), own)
        music = only_bars(music, bars) if bars else music
        for line in (music.title, *summary_of(music)):
            tell(line)
        warn(*music.warnings)
        with progress(tr("Rehearsing {title}", title=music.title)) as report:
            warnings = write_rehearsal(
                music, SongFingerprint.of(name, given["lyrics"]), folder, f".{kind}", count_in, report
            )
        warn(*warnings)
        click.echo(folder / PAGE_NAME)

    is_one_song = len(song) == 1 and not is_a_folder(song[0])
    if given["lyrics"] and not is_one_song:
        raise InputError("--lyrics gives the words of one song. Rehearse that song alone.")
    with locked(output):  # so that two programs never give one folder to two songs
        if is_one_song and not has_a_list(output):
            make(song[0], output)
        else:
            _make_each(song, given["lyrics"], output, make)


def _make_each(names: tuple[str, ...], lyrics: Path | None, output: Path, make: Callable[[str, Path], None]) -> None:
    from patricia.rehearsal.collection import PAGE_NAME, SongFingerprint, folder_for, songs_among, write_list

    songs, failed = songs_among(names), []
    for number, name in enumerate(songs, 1):
        tell(f"[{number}/{len(songs)}] {name}")
        try:
            make(name, folder_for(SongFingerprint.of(name, lyrics), output))
        except (OutputError, ServerError):
            raise  # the next song would meet the same
        except PatriciaError as error:
            complain(str(error) if name in str(error) else f"{name}: {error}")
            failed.append(name)
        else:
            write_list(output, warn)  # after each, so that the list is true wherever this is stopped
    if len(failed) < len(songs):
        click.echo(output / PAGE_NAME)
    if failed:
        complain(
            tr_plural(
                "{failed} of {count} song got no page: {names}. See why above.",
                "{failed} of {count} songs got no page: {names}. See why above.",
                len(songs),
                failed=len(failed),
                names=", ".join(failed),
            )
        )
        sys.exit(1)
