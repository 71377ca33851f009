"""`patricia phonemes`."""

from pathlib import Path

import click

from patricia.cli import options
from patricia.cli.output import warn
from patricia.errors import InputError, plain
from patricia.translation import tr


@click.command(help=tr("Show how words are pronounced."))
@click.argument("text", nargs=-1, metavar=tr("[TEXT]..."))
@click.option(
    "--words", type=options.FILE, metavar=tr("FILE"), help=tr("Take one word a line, and write word<TAB>syllables.")
)
@options.pronunciation
def phonemes(text: tuple[str, ...], words: Path | None, accent: str | None, language: str | None) -> None:
    from patricia.lyrics.preferences import pronouncing
    from patricia.lyrics.writing import transcribe_text, transcribe_words

    if bool(text) == bool(words):
        raise InputError('Give either some text, as in `patricia phonemes "bom dia"`, or --words FILE.')
    preferences = pronouncing(accent, language)
    rows, warnings = transcribe_words(words, preferences) if words else transcribe_text(" ".join(text), preferences)
    warn(*warnings)
    click.echo("\n".join("\t".join(map(plain, row)) for row in rows))
