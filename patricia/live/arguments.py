"""Checking what a program hands to a `Singer`, so that a mistake is told at once, with what was wanted."""

import os
from typing import cast

from patricia.errors import InputError, described, did_you_mean, excerpt
from patricia.score.timing import FASTEST_TEMPO, SLOWEST_TEMPO
from patricia.sequencing.items import is_number
from patricia.translation import tr


class NoSuchSetting(InputError, AttributeError):
    """An attribute was set that a singer does not have."""


def check_setting(kind: type, name: str) -> None:
    settings = [each for each, how in vars(kind).items() if isinstance(how, property) and how.fset]
    if name not in settings:
        hint = (
            " " + tr("Call it, as in singer.{name}(…).", name=name)
            if callable(vars(kind).get(name))
            else did_you_mean(name, settings)
        )
        raise NoSuchSetting(
            tr(
                "A singer has no setting {name}.{hint} You can set: {choices}.",
                name=excerpt(name),
                hint=hint,
                choices=", ".join(settings),
            )
        )


def check_text(**values: object) -> None:
    """Each may also be None."""
    for name, value in values.items():
        if not (value is None or isinstance(value, str)):
            raise InputError("`{name}` is a name, as text, not {value}.", name=name, value=described(value))


def check_words(lyrics: object) -> None:
    if not isinstance(lyrics, str | os.PathLike):
        raise InputError(
            '`lyrics` is one text, such as "lá lá", or the path of a file, not {lyrics}.', lyrics=described(lyrics)
        )


def checked_number(name: str, value: object, least: float, most: float) -> float:
    if not is_number(value, least, most):
        raise InputError(
            "The {name} must be a number from {least} to {most}, not {value}.",
            name=name,
            least=least,
            most=most,
            value=f"{value!r:.60}",
        )
    return float(cast(float, value))


def check_midi_range(**values: object) -> None:
    for name, value in values.items():
        checked_number(name, value, 0, 127)


def checked_tempo(tempo: object) -> float:
    return checked_number(tr("tempo, in beats a minute,"), tempo, SLOWEST_TEMPO, FASTEST_TEMPO)
