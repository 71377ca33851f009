"""A user's own voice: the phrases and guides to record from, and the voice built from the takes."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from patricia.errors import InputError, OutputError, PatriciaError, excerpt
from patricia.io.audio import Audio, in_blocks, write_audio
from patricia.io.folders import bundled, user_data, voice_files
from patricia.io.progress import Progress
from patricia.io.writing.files import Revision, keep_aside, locked, make_folder, revising
from patricia.io.writing.folders import filling
from patricia.pitch import hertz_to_key, key_to_name, name_to_key
from patricia.score.model import DEFAULT_VOICE, KEYBOARD, Score, ScoreNote, ScorePart
from patricia.score.perform import perform
from patricia.score.song import Song
from patricia.score.styles import PLAIN
from patricia.score.timing import TempoMap
from patricia.translation import tr, tr_later
from patricia.voice.building.prompts import Prompt, prompts
from patricia.voice.building.recorded import Built, build_inventory
from patricia.voice.catalogue import settings_of
from patricia.voice.inventory import load_inventory

_PROMPTS, _SETTINGS, _INVENTORY = "prompts.txt", "voice.yaml", "inventory.npz"
_NAME = re.compile(r"\w[\w-]{0,39}")
_SYLLABLE_SECONDS = 0.5
_INSTRUCTIONS = tr_later(
    "Listen to each guide in guides/, then sing the same phrase: on one easy, low note, joined, at about that "
    "speed.\nLeave half a second of silence at each end. Save each take in this folder under its number, as in "
    "01.wav.\nThen run: patricia voices build THIS-FOLDER --name YOUR-VOICE"
)


def write_prompts(
    folder: Path, pitch: str, sing: Callable[[Song], Audio], progress: Progress, notify: Callable[[str], None]
) -> Path:
    """Write the list of phrases, and a guide for each that `sing` makes. Returns the list's path."""
    key = name_to_key(pitch)
    if key is None or not 36 <= key <= 72:
        raise InputError(
            "{pitch} is not a note from C2 to C5. Give one that is easy to sing, as in A3.", pitch=excerpt(pitch)
        )
    rows = (f"{p.name}\t{p.text}\t{' '.join('-'.join(s.phonemes) for s in p.syllables)}\n" for p in prompts())
    with filling(folder, "prompts", {}, notify) as drafts:
        (drafts / "guides").mkdir()
        for prompt in prompts():
            audio = sing(_guide_for(prompt, key))
            write_audio(drafts / "guides" / f"{prompt.name}.wav", in_blocks(audio.samples), audio.sample_rate)
            progress(prompt.number / len(prompts()))
        (drafts / _PROMPTS).write_text(f"{tr(_INSTRUCTIONS)}\n\n" + "".join(rows), "utf-8")
    return folder / _PROMPTS


def build_voice(
    takes: Path, name: str, replace: bool, progress: Progress, notify: Callable[[str], None]
) -> tuple[Path, Built]:
    """Make a voice in the user's folder. With `replace`, an earlier one of that name goes once this one is finished."""
    is_taken = (bundled("voices") / name.lower()).exists() if _NAME.fullmatch(name) else True
    if is_taken or name.lower() == KEYBOARD:
        raise InputError(
            "{name} cannot name a new voice. Use letters, digits and hyphens, and no bundled voice's name.",
            name=excerpt(name),
        )
    earlier = voice_files().get(name.lower())
    folder = earlier.parent if earlier else user_data() / "voices" / name.lower()
    revision = Revision.REPLACE if replace else Revision.NONE
    _check_name_is_free(folder, replace)
    built = build_inventory(takes, load_inventory(bundled("voices") / DEFAULT_VOICE / _INVENTORY), progress)
    make_folder(folder)
    with locked(folder):
        _check_name_is_free(folder, replace)
        with revising(folder / _INVENTORY, revision) as draft:
            built.inventory.save(draft)
        if not _sings_own_inventory(folder):  # one that does is left, since it may have been edited
            if (folder / _SETTINGS).exists():
                keep_aside(folder / _SETTINGS, notify)
            with revising(folder / _SETTINGS, revision) as draft:
                draft.write_text(_settings_for(built), "utf-8")
    return folder, built


def _guide_for(prompt: Prompt, key: int) -> Song:
    notes = (ScoreNote(i + 1, i + 2, key, 120, syllable) for i, syllable in enumerate(prompt.syllables))
    guide = ScorePart("Guide", tuple(notes), "baixo" if key < 53 else DEFAULT_VOICE, PLAIN.name)
    return perform(Score(prompt.name, (guide,), tempo=TempoMap([(0, 60 / _SYLLABLE_SECONDS)])))


def _check_name_is_free(folder: Path, replace: bool) -> None:
    if not replace and any((folder / name).exists() for name in (_SETTINGS, _INVENTORY)):
        raise OutputError(
            "There is a voice {name} already, in {folder}. Choose another name, or add --replace.",
            name=excerpt(folder.name),
            folder=folder,
        )


def _sings_own_inventory(folder: Path) -> bool:
    with suppress(PatriciaError):
        return settings_of(str(folder)).inventory == folder / _INVENTORY
    return False


def _settings_for(built: Built) -> str:
    key = round(hertz_to_key(built.hertz))
    return (
        f"format: 1\ndescription: A recorded voice\ninventory: {_INVENTORY}\n"
        f"range: {key_to_name(key - 5)} {key_to_name(key + 17)}\nsource: Your recordings\n"
        "licence: Yours; CC BY-SA 4.0 for any sounds that the built-in voice stands in for\n"
    )
