"""`patricia live`."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.errors import InputError
from patricia.translation import tr


@click.command(help=tr("Sing what is played on a MIDI keyboard or the computer's keys (the default)."))
@click.option(
    "--lyrics", type=options.FILE, metavar=tr("FILE"), help=tr("A lyric file. Edits are picked up as you play.")
)
@click.option("--song", metavar=tr("SONG"), help=tr("Sing the words of a song."))
@click.option("--songs", type=options.FILE, metavar=tr("DIR"), help=tr("Lyrics for Program Change to choose from."))
@options.parts(
    tr("The song's part to sing, by name or number. If you name several, the keys sing the first in the score.")
)
@click.option(
    "--follow",
    is_flag=True,
    help=tr("Follow the song's melody, so that the words keep their place when you make a mistake."),
)
@options.method
@click.option("--voice", metavar="V", help=tr("The voice for every channel."))
@click.option("--channels", default="", metavar="V,V,…", help=tr("The voices for channels 1, 2 and so on."))
@options.manner
@options.pronunciation
@options.from_bar
@options.transpose
@options.touch
@options.lookahead
@click.option("--mpe", is_flag=True, help=tr("Treat the channels as one MPE zone."))
@click.option("--free", is_flag=True, help=tr("No lyric: choose the vowel and consonants as you play."))
@click.option("--web", is_flag=True, help=tr("Serve the stage page on this computer, and open it."))
@click.option(
    "--osc",
    type=click.IntRange(1, 65535),
    metavar=tr("PORT"),
    help=tr("Take OSC on this port, from this computer only."),
)
@options.audio_in
@options.tracking
@options.midi
@options.record
@options.server
def live(lyrics: Path | None, song: str | None, songs: Path | None, channels: str, follow: bool, **given: Any) -> None:
    from patricia.cli.session import SessionOptions, perform
    from patricia.following.ensemble import FollowOptions
    from patricia.live.repertoire import Sheet, programs_in
    from patricia.live.session import SingingOptions
    from patricia.score.reading import song_path
    from patricia.singing.channels import DRUMS
    from patricia.singing.touch import touch_of

    if given["free"] and not given["web"]:
        options.refuse_given(
            ["lyrics", "song", "songs", "part", "follow"], tr("is for words, and --free has none. Leave one out.")
        )
    if lyrics and not song and (follow or given["part"]):
        raise InputError("--follow and --part need a melody. Give it with --song.")
    if given["from_bar"] is not None and not song:
        raise InputError("--from-bar needs a melody. Give it with --song.")
    voices = [name.strip() for name in channels.split(",")] if channels else []
    touch = touch_of(given["consonants"], given["split"], given["mpe"], len(voices) > DRUMS, given["lookahead"])
    session = SessionOptions(given)
    casting, accent, language = options.take_casting(given), given["accent"], given["language"]
    singing = SingingOptions(casting, voices, accent, language, touch, given["transpose"] or 0, given["free"])

    chosen = song_path(song) if song else lyrics
    set_list = partial(programs_in, songs) if songs or not chosen else dict
    path = chosen or next(iter(set_list().values()))
    sheet = Sheet(path, accent, lyrics if song else None, given["part"], language, given["from_bar"])
    following = FollowOptions(method=given["method"], accompany=False) if follow else None
    perform(sheet, singing, session, set_list=set_list, following=following, has_page=given["web"], osc=given["osc"])
