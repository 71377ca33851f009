"""The public functions."""

import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from patricia.errors import InputError
from patricia.io.audio import RENDER_RATE, Audio, audio_format_for
from patricia.io.files import StrPath
from patricia.lyrics.read import lyric_from, parse_lyric
from patricia.score.casting.choices import Casting
from patricia.score.formats.table import ReadOptions
from patricia.score.formats.typed_notes import typed_score
from patricia.score.reading import read_song, song_with
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO

if TYPE_CHECKING:
    from patricia.following.recorded import FollowResult


def load(
    song: StrPath,
    *,
    lyrics: StrPath | None = None,
    accent: str | None = None,
    verse: int | None = None,
    part: str | Sequence[str] | None = None,
    all_syllables: bool = True,
    language: str | None = None,
    from_bar: int | None = None,
) -> Song:
    """Read a song from a MusicXML, MuseScore, MIDI or YAML file, or a bundled song by its name.

    Args:
        song: The file's path, or a name such as "o-cravo".
        lyrics: Words to sing in place of the song's own, or the path of a file that holds them.
        accent: A preset such as "rio", or settings such as "ti=plain". Without it, the one in your settings.
        verse: The one verse to sing, of a score or of `lyrics`, counted from 1. Without it, all are sung.
        part: The name or number of the only part to sing, or a list of them. "3=tenor" also says who sings it.
            The others are played on the keyboard.
        all_syllables: Divide a note that a section holds while the words go on, so that it sings them all, unless they
            are an echo. False keeps the note whole.
        language: "pt", "la" for Church Latin, "es" or "it". Without it, the words show which.
        from_bar: The bar where the words of `lyrics` start, after an introduction.

    Returns:
        The `Song`. Whatever does not fit is in its `warnings`, and is also given as a Python warning.

    Raises:
        InputError: The file is missing or damaged, or has no such verse, part, language or bar.
        SetupError: It is a MuseScore file, and no MuseScore that can open it is installed.

    >>> patricia.load("o-cravo").title
    'O cravo brigou com a rosa'
    """
    lyric = None if lyrics is None else lyric_from(lyrics, accent, language)
    options = ReadOptions(lyric, accent, verse, part, all_syllables, language, from_bar)
    return _with_warnings_given(read_song(song, options))


def render(
    song: Song | StrPath,
    *,
    voice: str | None = None,
    as_played: bool = False,
    transpose: int | None = None,
    tempo: float = 100,
    instruments: bool = True,
    consonants: float | None = None,
    style: str | None = None,
    singers: int | None = None,
    room: str | None = None,
    bars: str | int | None = None,
    mono: bool = False,
    rate: int = RENDER_RATE,
    stems: bool = False,
) -> Audio:
    """Sing a song to audio in memory. It needs scsynth, but no sound card.

    Args:
        song: A `Song`, or anything that `load` takes.
        voice: The voice for every sung part, in place of the song's own choice.
        as_played: Start each consonant on the beat, as live play does, and not ahead of it.
        transpose: Semitones up, or down if negative, in place of any that the song's corrections give.
        tempo: A percentage of the song's own tempo, from 10 to 1000.
        instruments: Whether to play the parts that are not sung.
        consonants: With `as_played`, the most milliseconds from a note's start to its vowel.
        style: "solo", "choir" or "plain". Without it, the song's or the voice's own, or else by the number of parts.
        singers: How many sing each part, from 1 to 16.
        room: "none", "studio", "hall" or "church". Without it, the song's own, or none.
        bars: A passage, by the printed numbers: "5-12", "5-" or 5. Second 0 is then the start of its first bar.
        mono: Give one channel, in place of two.
        rate: The sample rate, 44100 or 48000.
        stems: Also give each part alone, in the result's `stems`. They are as long as the result, and add up to it.

    Returns:
        The `Audio`.

    Raises:
        InputError: The song cannot be read, there is no such voice, or a value is out of range.
        SetupError: The voice needs MBROLA, which is missing.
        ServerError: scsynth is missing, or failed.

    >>> audio = patricia.render("o-cravo", voice="tenor", transpose=-12, tempo=150)
    >>> audio.save("cravo.flac").name
    'cravo.flac'

    A stem's name is fit for a file:

    >>> mix = patricia.render("hino-da-manha", bars="1-2", mono=True, rate=44100, stems=True)
    >>> [stem.save(f"{name}.wav").name for name, stem in mix.stems.items()]
    ['1-soprano.wav', '2-contralto.wav', '3-tenor.wav', '4-baixo.wav']
    """
    from patricia.rendering import arranged, performance_of, render_audio
    from patricia.stems import render_with_stems

    if stems not in (True, False):  # the command's --stems takes a folder, so one may well be given here
        raise InputError("stems is True or False. To write the stems, save each one in the result's stems.")
    audio_format = audio_format_for(mono, rate)
    music = arranged(_as_song(song), Casting(voice, style, singers, room), transpose, tempo, instruments)
    performance = performance_of(music, as_played, consonants, None if bars is None else str(bars))
    if stems:
        return render_with_stems(performance, audio_format)
    return render_audio(performance.cue_list(), audio_format)


def sing(
    lyrics: str,
    notes: str,
    *,
    voice: str | None = None,
    tempo: float = DEFAULT_TEMPO,
    accent: str | None = None,
    language: str | None = None,
    from_bar: int | None = None,
    style: str | None = None,
    singers: int | None = None,
    room: str | None = None,
) -> Audio:
    """Sing words on typed notes, to audio in memory.

    Args:
        lyrics: The words, in ordinary spelling or as phonemes.
        notes: Names such as "G4 C5:3". A note is one beat long, unless a colon gives its beats. "r" is a rest.
        voice: The voice's name. Without it, "patricia".
        tempo: Beats a minute.
        accent: As in `load`.
        language: As in `load`.
        from_bar: As in `load`. A bar has four beats.
        style: As in `render`.
        singers: As in `render`.
        room: As in `render`.

    Returns:
        The `Audio`. Where words and notes do not fit, a Python warning says so.

    Raises:
        InputError: A note or the words cannot be read, or there is no such voice.
        ServerError: scsynth is missing, or failed.

    >>> round(patricia.sing("Olá", "G4 C5:3").duration)
    2
    """
    lyric = parse_lyric(lyrics, accent=accent, language=language)
    song = _with_warnings_given(song_with(typed_score(notes, tempo), lyric, from_bar))
    return render(song, voice=voice, style=style, singers=singers, room=room)


def follow(
    song: Song | StrPath,
    performance: StrPath,
    *,
    part: str | Sequence[str] | None = None,
    method: str = "beam",
    split: int | str | None = None,
    consonants: float | None = None,
) -> "FollowResult":
    """Follow a soloist, recorded as a MIDI file, through a song. Each key is placed without looking ahead.

    Args:
        song: A `Song`, or anything that `load` takes.
        performance: The path of the MIDI file.
        part: The soloist's part, by name or number. Without it, the first that is sung. Of a list, the first is the
            soloist's, and parts that are not in it are played.
        method: "beam", or "dannenberg" for the classic matcher.
        split: A key, such as 60 or "C4". Keys under it are not the soloist's.
        consonants: The most milliseconds from a key to its vowel.

    Returns:
        A `FollowResult`.

    Raises:
        InputError: A file cannot be read, or there is no such part or method.

    Here solo.mid holds the song's first four notes:

    >>> [decision.index for decision in patricia.follow("o-cravo", "solo.mid").decisions]
    [0, 1, 2, 3]
    """
    from patricia.following.ensemble import FollowOptions
    from patricia.following.recorded import Replay
    from patricia.singing.touch import touch_of

    touch = touch_of(consonants, split)
    return Replay(_as_song(song), Path(performance), FollowOptions(part, method), touch).followed()


def voices_like(recording: StrPath) -> list[tuple[str, float]]:
    """Rank the installed voices by how like a recorded singer they are.

    Args:
        recording: The path of an audio file of one singer, unaccompanied, with at least one held note.

    Returns:
        Each voice's name with a score from 0 to 1, the most alike first.

    Raises:
        InputError: The file is not audio, or has no held note.

    >>> recording = patricia.sing("lá", "C3:4", voice="baixo").save("singer.wav")
    >>> name, score = patricia.voices_like(recording)[0]
    >>> name
    'baixo'
    """
    from patricia.timbre import likeness

    return likeness.voices_like(Path(recording), partial(warnings.warn, stacklevel=3))


def _as_song(song: Song | StrPath) -> Song:
    return song if isinstance(song, Song) else _with_warnings_given(read_song(song), depth=4)


def _with_warnings_given(song: Song, depth: int = 3) -> Song:
    for warning in song.warnings:
        warnings.warn(warning, stacklevel=depth)
    return song
