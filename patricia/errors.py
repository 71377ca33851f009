"""The exceptions that users are meant to see, and help in wording them."""

import errno
from collections.abc import Collection, Iterable
from difflib import get_close_matches

from patricia.translation import Message, plural_message, tr, tr_later

_COMMON_REASONS = {
    errno.EACCES: tr_later("Permission denied"),
    errno.EADDRINUSE: tr_later("Address already in use"),
    errno.EDQUOT: tr_later("Disk quota exceeded"),
    errno.EEXIST: tr_later("File exists"),
    errno.EFBIG: tr_later("File too large"),
    errno.EIO: tr_later("Input/output error"),
    errno.EISDIR: tr_later("Is a directory"),
    errno.ELOOP: tr_later("Too many levels of symbolic links"),
    errno.ENAMETOOLONG: tr_later("File name too long"),
    errno.ENOENT: tr_later("No such file or directory"),
    errno.ENOEXEC: tr_later("Exec format error"),
    errno.ENOSPC: tr_later("No space left on device"),
    errno.ENOTDIR: tr_later("Not a directory"),
    errno.EPERM: tr_later("Operation not permitted"),
    errno.EROFS: tr_later("Read-only file system"),
}


class PatriciaError(Exception):
    """The base of every error that Patricia raises on purpose. Its message gives the place and the fix.

    Catch `InputError`, `OutputError`, `SetupError` or `ServerError` to tell the causes apart.

    >>> try:
    ...     patricia.load("missing.mid")
    ... except patricia.PatriciaError as error:
    ...     print(error)
    missing.mid: no such file. Check the name and the folder.
    """

    def __init__(self, message: str, /, **values: object) -> None:
        super().__init__(tr(message, **values))


class InputError(PatriciaError):
    """A song, lyric, recording, settings file or argument cannot be used as it is.

    >>> try:
    ...     patricia.render("o-cravo", tempo=5)
    ... except patricia.InputError as error:
    ...     print(error)
    The tempo is a percentage of the song's own, from 10 to 1000, not 5.
    """


class OutputError(PatriciaError):
    """A result cannot be written under the name that was given. Whatever had that name is left as it was.

    >>> try:
    ...     patricia.sing("Olá", "G4 C5").save("nowhere/ola.wav")
    ... except patricia.OutputError as error:
    ...     print(error)
    nowhere/ola.wav: the folder nowhere does not exist. Create it first.
    """


class SetupError(PatriciaError):
    """Something that Patricia needs on this computer is missing or has failed, such as MIDI ports or MBROLA.

    The same call may work once that is fixed.

    >>> try:
    ...     audio = patricia.sing("Olá", "G3 C4", voice="br3")
    ... except patricia.SetupError:
    ...     audio = patricia.sing("Olá", "G3 C4")
    """


class ServerError(SetupError):
    """scsynth or the audio server is not installed, cannot start, does not answer or has failed.

    >>> try:
    ...     audio = patricia.sing("Olá", "G4 C5")
    ... except patricia.ServerError:
    ...     print("Run `patricia doctor`.")
    """


def did_you_mean(wrong: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, with a leading space; empty if none is near."""
    nearest = get_close_matches(wrong.lower(), list(choices), n=1)
    return " " + tr("Did you mean '{name}'?", name=nearest[0]) if nearest else ""


def unknown_method(method: str, methods: Collection[str]) -> InputError:
    return InputError(
        "There is no method {method}.{hint} Use {choices}.",
        method=excerpt(method),
        hint=did_you_mean(str(method), methods),
        choices=either(methods),
    )


def excerpt(value: object, most: int = 40) -> str:
    """Users' text for a message: quoted, on one line, short, and with control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= most else text[: most - 1] + "…")


def described(value: object) -> str:
    """A value of the wrong kind, for a message."""
    return "None" if value is None else tr("the {kind} {value}", kind=type(value).__name__, value=excerpt(value))


def plain(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def reason_of(error: OSError) -> str:
    """Why the system refused. Python gives that in English on most systems, so the common reasons are translated."""
    return tr(_COMMON_REASONS.get(error.errno or 0) or error.strerror or str(error))


def at_line(source: object, line: int | None) -> str:
    return tr("{source}, line {line}", source=source, line=line)


def either(choices: Iterable[str]) -> str:
    return f" {tr('or')} ".join(choices)


def counted_notes(count: int) -> Message:
    return plural_message("{count:,} note", "{count:,} notes", count)


def counted_syllables(count: int) -> Message:
    return plural_message("{count:,} syllable", "{count:,} syllables", count)
