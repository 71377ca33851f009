"""`patricia follow`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from patricia.cli import options
from patricia.cli.output import progress, warn
from patricia.errors import InputError, counted_notes
from patricia.translation import tr

if TYPE_CHECKING:
    from patricia.following.recorded import Replay


@click.command(help=tr("Follow a soloist, and accompany with the other parts."))
@click.argument("song", metavar=tr("SONG"))
@options.words
@options.parts(tr("The soloist's part, by name or number. If you name more parts, only those sing with the soloist."))
@options.method
@options.voice
@options.manner
@options.transpose
@options.tempo
@click.option(
    "--performance", type=options.FILE, metavar=tr("PLAYED.mid"), help=tr("Follow a recording, not live playing.")
)
@click.option("--json", "as_json", is_flag=True, help=tr("Print the decision on each note of the recording."))
@click.option(
    "-o", "--output", type=options.FILE, metavar=tr("OUT"), help=tr("Write the accompanied recording as audio.")
)
@options.touch
@options.audio_in
@options.gate
@options.midi
@options.record
@options.server
def follow(
    part: tuple[str, ...], method: str, performance: Path | None, as_json: bool, output: Path | None, **given: Any
) -> None:
    from patricia.following.ensemble import Ensemble, FollowOptions
    from patricia.singing.touch import touch_of

    if not performance and (as_json or output):
        raise InputError(
            "--json and -o are for a recording. Give it with --performance, or keep live play with --record."
        )
    if performance:
        options.refuse_given(["record"], tr("is for live play. Write an accompanied recording with -o."))
        options.refuse_given(
            ["audio_in", "gate"], tr("is for live play. Make MIDI of a recording with `patricia track`.")
        )
    touch = touch_of(given.pop("consonants"), given.pop("split"))
    song = options.open_arranged({**given, "part": part if len(part) > 1 else None, "instruments": True})
    following = FollowOptions(part, method)
    if performance:
        from patricia.following.recorded import Replay

        _replay(Replay(song, performance, following, touch), as_json, output)
    else:
        from patricia.cli.session import SessionOptions, perform, surroundings
        from patricia.live.session import SingingOptions
        from patricia.score.casting.choices import Casting

        session = SessionOptions(given)
        ensemble = Ensemble(song, following, surroundings().terminal.notify)
        casting = Casting(ensemble.solo.voice, ensemble.solo.style, ensemble.solo.singers, song.room)
        perform(ensemble.lyric, SingingOptions(casting, touch=touch), session, ensemble=ensemble)


def _replay(replay: "Replay", as_json: bool, output: Path | None) -> None:
    cue_list = replay.cue_list() if output else None
    followed = replay.followed()
    warn(*followed.warnings)
    if output and cue_list:
        from patricia.rendering import render_file

        with progress(tr("Accompanying")) as report:
            render_file(cue_list, output, report)
    if as_json:
        click.echo(json.dumps([asdict(decision) for decision in followed.decisions]))
    elif not output:
        placed = sum(decision.index is not None for decision in followed.decisions)
        notes = counted_notes(len(followed.decisions) - replay.accompaniment_keys)
        click.echo(tr("{placed:,} of {notes} placed. See them with --json.", placed=placed, notes=notes))
        if replay.accompaniment_keys:
            click.echo(
                tr("Accompaniment, played on the piano: {notes}.", notes=counted_notes(replay.accompaniment_keys))
            )
