"""What the player sees: a panel in a terminal, and plain lines anywhere else."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from rich.console import Group, RenderableType
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from patricia.cli.ui.letters import PIANO, PianoState
from patricia.errors import plain
from patricia.following.ensemble import SoloistStatus
from patricia.live.display import Status
from patricia.midi.events import NoteOn
from patricia.pitch import key_to_name
from patricia.singing.keys import Key
from patricia.singing.mouth import VOWELS, Gesture
from patricia.tracking.tracker import TunerState
from patricia.translation import is_translating, tr, tr_later

_KEYS_HELP = tr("↑ ↓ line   , . syllable   Tab repeat line   Home start again   q quit")

_MARKED = "not bold black on yellow"

_WHITE_WIDTH = 4
_WHITE, _BLACK, _SOUNDING = "black on white", "white on grey23", "black on green"
_SPELLINGS = {"e": "ê", "ee": "é", "oo": "ó", "o": "ô"}

_RING_COLOURS = {
    "C": (1, 0, 0),
    "D": (1, 1, 0),
    "E": (1, 1, 1),
    "F": (0, 1, 0),
    "G": (0.15, 0.3, 1),  # pure blue is too dark to see on a screen
    "A": (1, 0, 1),
    "B": (0, 1, 1),
}
_LIGHTS = ((0, 7), (0, 11), (1, 13), (2, 14), (3, 13), (4, 11), (4, 7), (4, 3), (3, 1), (2, 0), (1, 1), (0, 3))
"""Row and column, clockwise from the top."""
_ROWS, _COLUMNS = 5, 15
_DIMMEST = 0.25


@dataclass(frozen=True)
class Scene:
    """All that the instrument's panel shows."""

    status: Status
    piano: PianoState | None
    """None where the computer's keys cannot be read."""
    page: str | None


def panel_of(scene: Scene, notices: Sequence[Text]) -> RenderableType:
    status, starts = scene.status, scene.status.lyric.line_starts
    lines = [
        _line(status, number) if 0 <= number < len(starts) else Text()
        for number in range(status.line - 1, status.line + 3)
    ]
    # The ring takes the piano's room, so that the panel fits 24 rows.
    played = ring_of(status.tuner) if status.tuner else scene.piano and piano_of(scene.piano, status.keys)
    facts = Table.grid(padding=(0, 2))
    facts.add_column(style="dim")
    facts.add_column(overflow="ellipsis", no_wrap=True)
    notes = " ".join(key_to_name(round(pitch)) for pitch in status.pitches)
    sung = plain(status.latest.syllable.text) if notes and status.latest else ""
    facts.add_row(tr("Note"), Text.assemble((notes or "–", "bold green"), "  ", sung))
    if status.place:
        facts.add_row(tr("Place"), Text(_place_text(status.place), "bold red" if status.place.state == "lost" else ""))
    if status.program is not None:
        facts.add_row(tr("Lyrics"), Text(tr("number {program} of the set list", program=status.program)))
    muted = "  " + tr("muted by CC {muted_by}: raise that control", muted_by=status.muted_by) if status.muted_by else ""
    facts.add_row(tr("Voice"), Text.assemble(plain(status.voice), (muted, "bold red")))
    facts.add_row("MIDI", Text(plain(_midi_text(status))))
    if status.output is not None:
        facts.add_row(
            tr("Output"), Text(plain(status.output)) if status.output else Text(tr("none: plug one in"), "bold red")
        )
    facts.add_row("CPU", Text(load_text(status), "bold red" if not status.load or status.load.peak > 80 else ""))
    page = [Text.assemble((f"{tr('Page'):8}", "dim"), (scene.page, f"link {scene.page}"))] if scene.page else []
    advice = [Text(plain(status.advice), "yellow")] if status.advice and not page else []
    wording = tr_later("repeating line {line} of {count}") if status.repeats else tr_later("line {line} of {count}")
    line = tr(wording, line=status.line + 1, count=len(starts))
    top = mouth_of(status.gesture) if status.gesture else lines
    return Panel(
        Group(*top, Text(), *([played, Text()] if played else []), facts, *page, *advice, *notices),
        title=Text(tr("Free singing") if status.gesture else f"{plain(status.lyric.title) or 'Patricia'} · {line}"),
        subtitle=tr("q quit") if status.gesture else _KEYS_HELP,
        padding=(1, 2),
    )


def converter_panel_of(port: str, tuner: TunerState, notices: Sequence[Text]) -> RenderableType:
    title = Text(plain(tr("Audio input → {port}", port=port)))
    return Panel(Group(ring_of(tuner), *notices), title=title, subtitle=tr("q quit"), padding=(1, 2))


def converter_ready_line(port: str) -> str:
    return tr("Ready: the audio input goes to {port}. Ctrl-C stops.", port=port)


def tracked_line(note: NoteOn) -> str:
    return f"{key_to_name(round(note.key)):4} velocity {note.velocity}"


def load_text(status: Status) -> str:
    load = status.load
    if not load:
        return tr("{server}: not running", server=status.server)
    said = tr_later("{server}: {average:.1f} % average, {peak:.1f} % peak")
    return tr(said, server=status.server, average=load.average, peak=load.peak)


def ready_line(status: Status, page: str | None) -> str:
    title = tr("free singing") if status.gesture else status.lyric.title or status.lyric.source
    said = tr_later("Ready: {title}, in the voice {voice}. MIDI: {ports}. Ctrl-C stops.")
    advice = tr("The page is at {page}", page=page) if page else status.advice
    return f"{tr(said, title=title, voice=status.voice, ports=_midi_text(status))} {advice}".rstrip()


def _midi_text(status: Status) -> str:
    split = [tr("split at {split}", split=key_to_name(status.split))] if status.split else []
    modes = ["MPE"] * status.has_mpe + split
    return (", ".join(status.ports) or tr("none")) + (f" ({', '.join(modes)})" if modes else "")


def sung_line(key: Key, status: Status) -> str:
    upcoming = status.gesture.sung_vowel if status.gesture else status.lyric.syllables[status.index].text or "_"
    sung = f"{key_to_name(round(key.press.pitch)):4} {key.syllable.text or '_':10} next: {upcoming:10}"
    place = f"  {_place_text(status.place)}" if status.place else ""
    return f"{sung} {key.voice.settings.name}{place}  {load_text(status)}"


def _place_text(place: SoloistStatus) -> str:
    bar = "" if place.bar is None else tr("bar {bar}", bar=place.bar) + ", "
    return tr(
        "{state}: {bar}note {done} of {steps}, {tempo} a minute",
        state=tr(place.state),
        bar=bar,
        done=place.steps_done,
        steps=place.steps,
        tempo=place.tempo,
    )


def _line(status: Status, number: int) -> Text:
    """Draw a line of the lyric. Brackets mark the next syllable too, for screens with no colour."""
    starts, syllables = status.lyric.line_starts, status.lyric.syllables
    end = starts[number + 1] if number + 1 < len(starts) else len(syllables)
    text = Text(style="bold" if number == status.line else "dim")
    for index in range(starts[number], end):
        syllable = syllables[index]
        shown = plain(syllable.text) or "_"
        if index == status.index:
            text.append(f"[{shown}]", _MARKED)
        else:
            text.append(shown, "not bold dim" if index < status.index else None)
        text.append(syllable.punctuation + " " if syllable.ends_word else "·", "not bold dim")
    return text


def piano_of(piano: PianoState, sounding: Collection[int]) -> RenderableType:
    """Draw the computer's keys as a piano. Brackets mark a key that sounds too, for screens with no colour."""
    letters = PIANO.replace(";", "ç") if is_translating() else PIANO  # as on a Brazilian keyboard
    blacks, whites = Text(no_wrap=True), Text(no_wrap=True)
    for key, letter in enumerate(letters, piano.first):
        is_black = "#" in key_to_name(key)
        label, style = (f"[{letter}]", _SOUNDING) if key in sounding else (f" {letter} ", None)
        if is_black:
            blacks.pad_right(len(whites) - _WHITE_WIDTH // 2 - len(blacks))
            blacks.append(label, style or _BLACK)
        else:
            whites.append(label, style or _WHITE).append(" ")
    blacks.pad_right(len(whites) - len(blacks))
    blacks.append("  " + tr("z x octave: a is {first}", first=key_to_name(piano.first)), "dim")
    whites.append("" if piano.has_releases else "  " + tr("space ends the note"), "dim")
    return Text("\n", no_wrap=True, overflow="crop").join([blacks, whites])


def mouth_of(gesture: Gesture) -> list[Text]:
    """Draw the vowels of free singing, and the syllable that the next key will sing."""
    vowels = Text()
    for digit, vowel in enumerate(VOWELS, 1):
        letter, is_chosen = _SPELLINGS.get(vowel, vowel), vowel == gesture.vowel
        vowels.append(f"{digit}", "dim")
        vowels.append(f"[{letter}]" if is_chosen else f" {letter} ", _MARKED if is_chosen else "bold")
        vowels.append("  ")
    vowels.append("n", "dim").append(*("[nasal]", _MARKED) if gesture.is_nasal else (" nasal ", ""))
    upcoming = "-".join((*gesture.onset, gesture.sung_vowel, *gesture.coda))
    return [
        vowels,
        Text(tr("Shift and a letter: a consonant   8 9: a final s or r   Or CC 16 to 18"), "dim"),
        Text.assemble((tr("Next") + "  ", "dim"), (upcoming, "bold")),
    ]


def ring_of(tuner: TunerState) -> RenderableType:
    """Draw the ring of twelve lights that shows a tracked note by its colour, after Iarozinski and Barbosa."""
    cells = [[Text(" ") for _ in range(_COLUMNS)] for _ in range(_ROWS)]
    name = "" if tuner.key is None else key_to_name(tuner.key)
    lit = 0 if not name else len(_LIGHTS) // 2 if "#" in name else len(_LIGHTS)
    brightness = 255 * max(_DIMMEST, 1 - (1 - _DIMMEST) * abs(tuner.cents) / 50)
    colour = "rgb({},{},{})".format(*(round(brightness * share) for share in _RING_COLOURS[name[:1] or "E"]))
    for number, (row, column) in enumerate(_LIGHTS):
        cells[row][column] = Text("●", colour) if number < lit else Text("·", "dim")
    cells[2][4:11] = [Text(name.center(7), "bold" if tuner.is_sounding else "dim")]
    beside = Table.grid(padding=(0, 3))
    pitch = f"{tuner.cents:+} cents" if name else tr("no pitch")
    facts = f"\n{pitch}\n\n{tuner.decibels} dB"
    beside.add_row(Text("\n").join(Text().join(row) for row in cells), Text(facts))
    return beside
