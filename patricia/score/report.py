"""A song's notes and syllables as text: a table for people, and JSON for programs."""

import json
from collections.abc import Iterator

from patricia.pitch import key_to_name
from patricia.score.song import Song, bar_at
from patricia.score.summary import summary_of
from patricia.translation import tr


def json_of(song: Song) -> str:
    parts = [
        {
            "name": part.name,
            "voice": part.voice,
            "notes": [
                {
                    "start": round(note.start, 6),
                    "duration": round(note.duration, 6),
                    "pitch": note.pitch,
                    "velocity": note.velocity,
                    "text": note.text,
                    "phonemes": note.phonemes,
                }
                for note in part.notes
            ],
        }
        for part in song.parts
    ]
    summary = list(summary_of(song))
    return json.dumps({"title": song.title, "summary": summary, "warnings": song.warnings, "parts": parts})


def table_of(song: Song) -> Iterator[str]:
    yield song.title
    yield from summary_of(song)
    for part in song.parts:
        width = max([8, *(len(note.text) for note in part.notes)])
        yield ""
        yield f"{part.name} ({part.voice})"
        numbers = f"{tr('bar'):>4} {tr('start'):>8} {tr('length'):>7}"
        yield f"{numbers}  {tr('note'):4}  {tr('syllable'):{width}}  {tr('phonemes')}"
        last_bar = None
        for note in part.notes:
            bar = bar_at(song, note.start)
            number, last_bar = str(bar.number) if bar and bar is not last_bar else "", bar
            yield (
                f"{number:>4} {note.start:8.2f} {note.duration:7.2f}  {key_to_name(round(note.pitch)):4}  "
                f"{note.text or '_':{width}}  {'-'.join(note.phonemes):14}  "
                f"{'? ' + str(note.syllable.rival) if note.syllable.rival else ''}"
            ).rstrip()
