"""One way in for every kind of song file."""

import os
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from patricia.errors import InputError, did_you_mean
from patricia.io.files import StrPath, read_bytes
from patricia.io.folders import bundled
from patricia.lyrics.accent import parse_accent
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.lyric import Lyric
from patricia.midi.smf import is_midi, parse_midi
from patricia.score.choosing import Wanted, choices_among, with_only
from patricia.score.gathering import gathered
from patricia.score.part import Part
from patricia.score.readers.finishing import finish
from patricia.score.readers.options import ReadOptions
from patricia.score.readers.typed_notes import parse_notes
from patricia.score.readers.yaml_song import FASTEST_TEMPO, SLOWEST_TEMPO, read_yaml_song
from patricia.score.song import Notation, Song, check_polyphony
from patricia.score.timing import Meter, OpeningTempo, TempoMap, regular_bars
from patricia.score.underlay.stanzas import with_lyrics
from patricia.translation import tr

MOST_FILE_BYTES = 100_000_000
_MIDI_SUFFIXES, _YAML_SUFFIXES = (".mid", ".midi", ".kar"), (".yaml", ".yml")
_XML_SUFFIXES = (".musicxml", ".xml", ".mxl")
MUSESCORE_SUFFIXES = (".mscz", ".mscx")
SONG_SUFFIXES = (*_MIDI_SUFFIXES, *_XML_SUFFIXES, *_YAML_SUFFIXES, *MUSESCORE_SUFFIXES)
_OTHER_PROGRAMS: dict[str, tuple[tuple[str, ...], tuple[bytes, ...]]] = {
    "Encore": ((".enc",), (b"SCOW", b"SCO5", b"ZBOT")),
    "Sibelius": ((".sib",), (b"\x0fSIBELIUS",)),
    "Finale": ((".mus", ".musx"), (b"ENIGMA ",)),
    "Dorico": ((".dorico",), ()),
}
"""Each one's suffixes, and how its files start."""


def bundled_songs() -> dict[str, Path]:
    """In the order of their Program Change numbers, which a new kind of file must not move."""
    return {path.stem: path for kind in ("*.yaml", "*.musicxml") for path in sorted(bundled("songs").glob(kind))}


def names_a_song(text: str) -> bool:
    return text.lower() in bundled_songs() or has_song_suffix(text)


def has_song_suffix(name: str) -> bool:
    """Whether a file is meant as a song, though it be one that only its own program opens."""
    return name.lower().endswith((*SONG_SUFFIXES, *(each for own, _ in _OTHER_PROGRAMS.values() for each in own)))


def read_song(
    name: StrPath,
    lyric: Lyric | None = None,
    accent: str | None = None,
    verse: int | None = None,
    part: Wanted = None,
    all_syllables: bool = True,
    language: str | None = None,
    from_bar: int | None = None,
) -> Song:
    """The song in a file, or the bundled one of that name.

    The arguments are those of `ReadOptions`.
    """
    path = song_path(name)
    data = read_bytes(path, MOST_FILE_BYTES)
    if not data:
        raise InputError(tr("{path}: the file is empty. Save or export the song again.", path=path))
    if accent:
        parse_accent(accent)
    if language:
        parse_language(language)
    _refuse_other_programs(data, path)
    suffix = path.suffix.lower()
    starts_as_xml = data.lstrip()[:2] in (b"<?", b"PK")
    is_score = not is_midi(data) and (suffix in (*_XML_SUFFIXES, *MUSESCORE_SUFFIXES) or starts_as_xml)
    is_yaml = not is_score and not is_midi(data) and suffix not in _MIDI_SUFFIXES
    if from_bar is not None and not (lyric or is_yaml):
        raise InputError(tr("{path}: --from-bar says where the words of --lyrics start. Give --lyrics too.", path=path))
    if verse is not None and (verse < 1 or (verse > 1 and not (is_score or lyric or is_yaml))):
        raise InputError(
            tr(
                "{path}: there is no verse {verse}. Verses count from 1, and a MIDI file has several only with "
                "--lyrics.",
                path=path,
                verse=verse,
            )
        )
    options = ReadOptions(lyric, accent, verse, part, all_syllables, language, from_bar)
    if is_score:
        song = _read_score(data, path, options)
    elif not is_yaml:
        song = _read_midi(data, path, options)
    elif suffix in _YAML_SUFFIXES or b"parts:" in data:
        song = _read_yaml(path, options)
    else:
        raise InputError(
            tr(
                "{path}: not a song file. Give MusicXML (.musicxml, .mxl), MuseScore (.mscz), MIDI (.mid) or YAML "
                "(.yaml). Words alone need a tune: name its file first, and give the words with --lyrics.",
                path=path,
            )
        )
    return replace(song, warnings=gathered(map(str, song.warnings), (each.name for each in song.parts)))


def _read_score(data: bytes, path: Path, options: ReadOptions) -> Song:
    from patricia.score.readers.musescore import is_musescore, musicxml_from
    from patricia.score.readers.musicxml.read import read_musicxml

    warnings: list[str] = []
    if is_musescore(data) or (path.suffix.lower() in MUSESCORE_SUFFIXES and b"<score-partwise" not in data[:2000]):
        data = musicxml_from(data, path, warnings)
    # Where the lyric has stanzas, they say how often the tune is sung, and the score's own verses do not.
    has_stanzas = bool(options.lyric and options.lyric.has_stanzas)
    draft = read_musicxml(data, path, 1 if has_stanzas else options.verse, has_other_words=bool(options.lyric))
    draft.warnings[:0] = warnings
    song = finish(draft, options if has_stanzas else replace(options, verse=None))
    return replace(song, notation=Notation(data, has_other_words=bool(options.lyric)))


def _read_midi(data: bytes, path: Path, options: ReadOptions) -> Song:
    from patricia.score.readers.midi.read import read_midi
    from patricia.score.readers.midi.take import read_take

    midi, warnings = parse_midi(data, path), list[str]()
    song = read_take(midi, path, warnings)
    if not song:
        draft = read_midi(midi, path)
        draft.warnings[:0] = warnings
        return finish(draft, options)
    check_polyphony(song)
    if choices := choices_among(song.parts, options.part):
        song = with_only(song, choices)
    if options.lyric:
        return with_lyrics(song, [options.lyric] * len(song.parts), options.verse, [options.from_bar] * len(song.parts))
    if options.accent or options.language:
        warnings.append(
            tr("{path}: a take keeps the sounds that were sung. For others, give the words with --lyrics.", path=path)
        )
    return replace(song, warnings=tuple(warnings))


def _read_yaml(path: Path, options: ReadOptions) -> Song:
    song, own, from_bars = read_yaml_song(path, options.accent, options.language)
    check_polyphony(song)
    if choices := choices_among(song.parts, options.part):
        song = with_only(song, choices)
    from_bars = from_bars if options.from_bar is None else [options.from_bar] * len(own)
    return with_lyrics(song, [options.lyric or lyric for lyric in own], options.verse, from_bars)


def _refuse_other_programs(data: bytes, path: Path) -> None:
    for program, (suffixes, openings) in _OTHER_PROGRAMS.items():
        is_readable = is_midi(data) or b"<score-partwise" in data[:2000]
        if data.startswith(openings) or (path.suffix.lower() in suffixes and not is_readable):
            raise InputError(
                tr(
                    "{path}: only {program} opens this kind of file. There, choose File > Export > MusicXML, and "
                    "give that file.",
                    path=path,
                    program=program,
                )
            )


def typed_song(notes: str, tempo: float) -> Song:
    """Typed notes as a song with no words yet. Its last bar ends where the notes do."""
    if not SLOWEST_TEMPO <= tempo <= FASTEST_TEMPO:
        raise InputError(
            tr(
                "The tempo must be from {least} to {most} beats a minute, not {tempo}.",
                least=SLOWEST_TEMPO,
                most=FASTEST_TEMPO,
                tempo=tempo,
            )
        )
    tempo_map = TempoMap([(Fraction(0), tempo)])
    typed = parse_notes(notes, tempo_map, tr("the notes"))
    bars = tuple(regular_bars({typed.beats: Meter()}, tempo_map, typed.beats))
    song = Song("", (Part("Voice", typed.notes),), bars, opening_tempo=OpeningTempo(tempo))
    check_polyphony(song)
    return song


def song_path(name: StrPath) -> Path:
    path, songs = Path(name), bundled_songs()
    if str(path).lower() in songs and not path.is_file():
        return songs[str(path).lower()]
    if not path.suffix and not os.path.lexists(path):
        raise InputError(
            tr(
                "{path}: no such file or bundled song.{hint} The bundled songs are: {choices}.",
                path=path,
                hint=did_you_mean(str(path), songs),
                choices=", ".join(sorted(songs)),
            )
        )
    return path
