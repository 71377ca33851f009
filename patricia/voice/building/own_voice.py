"""A user's own voice: the phrases and guides to record from, and the voice built from the takes."""

import re
from collections.abc import Callable
from pathlib import Path

from patricia.errors import InputError, excerpt
from patricia.io.audio import Audio
from patricia.io.files import make_folder, replacing
from patricia.io.folders import bundled, user_data
from patricia.io.progress import Progress
from patricia.pitch import hertz_to_key, key_to_name, name_to_key
from patricia.score.part import DEFAULT_VOICE, Note, Part
from patricia.score.song import Song
from patricia.score.styles import PLAIN
from patricia.translation import tr, tr_later
from patricia.voice.building.recorded.build import Built, build_inventory
from patricia.voice.building.recorded.prompts import prompts
from patricia.voice.inventory import load_inventory

_SYLLABLE_SECONDS = 0.5
_INSTRUCTIONS = tr_later(
    "Listen to each guide in guides/, then sing the same phrase: on one easy, low note, joined, at about that "
    "speed.\nLeave half a second of silence at each end. Save each take in this folder under its number, as in "
    "01.wav.\nThen run: patricia voices build THIS-FOLDER --name YOUR-VOICE"
)


def write_prompts(folder: Path, pitch: str, sing: Callable[[Song], Audio], progress: Progress) -> Path:
    """Write the list of phrases, and a guide for each that `sing` makes. Returns the list's path."""
    key = name_to_key(pitch)
    if key is None or not 36 <= key <= 72:
        raise InputError(
            tr("{pitch} is not a note from C2 to C5. Give one that is easy to sing, as in A3.", pitch=excerpt(pitch))
        )
    make_folder(folder / "guides")
    for prompt in prompts():
        notes = (
            Note(_SYLLABLE_SECONDS * (i + 1), _SYLLABLE_SECONDS, key, 120, s) for i, s in enumerate(prompt.syllables)
        )
        part = Part("Guide", tuple(notes), "baixo" if key < 53 else DEFAULT_VOICE, style=PLAIN.name)
        guide = Song(prompt.name, (part,))
        sing(guide).save(folder / "guides" / f"{prompt.name}.wav")
        progress(prompt.number / len(prompts()))
    rows = (f"{p.name}\t{p.text}\t{' '.join('-'.join(s.phonemes) for s in p.syllables)}\n" for p in prompts())
    with replacing(folder / "prompts.txt") as draft:
        draft.write_text(f"{tr(_INSTRUCTIONS)}\n\n" + "".join(rows), "utf-8")
    return folder / "prompts.txt"


def build_voice(takes: Path, name: str, progress: Progress) -> tuple[Path, Built]:
    """Make a voice in the user's folder. An earlier one of that name stays whole unless this one is finished."""
    if not re.fullmatch(r"\w[\w-]{0,39}", name) or (bundled("voices") / name.lower()).exists() or name == "keyboard":
        raise InputError(
            tr(
                "{name} cannot name a new voice. Use letters, digits and hyphens, and no bundled voice's name.",
                name=excerpt(name),
            )
        )
    built = build_inventory(takes, load_inventory(bundled("voices") / DEFAULT_VOICE / "inventory.npz"), progress)
    folder = user_data() / "voices" / name.lower()
    make_folder(folder)
    built.inventory.save(folder / "inventory.npz")
    key = round(hertz_to_key(built.hertz))
    if not (folder / "voice.yaml").exists():  # one that is there may have been edited
        with replacing(folder / "voice.yaml") as draft:
            draft.write_text(
                f"format: 1\ndescription: A recorded voice\ninventory: inventory.npz\n"
                f"range: {key_to_name(key - 5)} {key_to_name(key + 17)}\nsource: Your recordings\n"
                "licence: Yours; CC BY-SA 4.0 for any sounds that the built-in voice stands in for\n",
                "utf-8",
            )
    return folder, built
