"""The share of letters that Whisper-small mishears in everyday sentences: spoken by espeak-ng, sung, and played live.

Each sentence is given in ordinary spelling, and sung on a seeded tune of its own with one note for each syllable.
This needs espeak-ng and the packages in intelligibility-requirements.txt. docs/figures.md gives the commands.
"""

import argparse
import random
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from itertools import accumulate
from pathlib import Path

import ctranslate2
import numpy as np
import platformdirs
import soundfile
from rapidfuzz.distance import Levenshtein
from scipy.signal import resample_poly
from transformers import WhisperProcessor

import patricia
from benchmarks.live import plugged_in, studio_at
from patricia.lyrics.read import parse_lyric
from patricia.pitch import name_to_key
from tests.listening import RATE
from tests.making import note_messages, write_midi
from tests.studio import key, live_process

LANGUAGES = {"everyday": "pt", "vowels": "pt", "spanish": "es", "italian": "it"}
"""The language of each set in sentences/."""
WHISPER, WHISPER_RATE = "openai/whisper-small", 16000
MAJOR_SCALE = (0, 2, 4, 5, 7, 9, 11, 12)
SILENCE_BEFORE = 0.5
DEFAULT_PERIOD = 256


class Judge:
    """Whisper-small in 8-bit integers. It is told the language, and nothing about the words."""

    def __init__(self, language):
        self._prompt = ["<|startoftranscript|>", f"<|{language}|>", "<|transcribe|>", "<|notimestamps|>"]
        converted = platformdirs.user_cache_path("patricia-benchmarks") / "whisper-small-int8"
        if not (converted / "model.bin").exists():
            ctranslate2.converters.TransformersConverter(WHISPER).convert(converted, quantization="int8", force=True)
        self._model = ctranslate2.models.Whisper(str(converted), compute_type="int8", intra_threads=1)
        self._processor = WhisperProcessor.from_pretrained(WHISPER)

    def transcribe(self, sound, rate):
        sound = resample_poly(sound, WHISPER_RATE, rate)
        features = self._processor(0.5 * sound / abs(sound).max(), sampling_rate=WHISPER_RATE, return_tensors="np")
        spectrum = ctranslate2.StorageView.from_array(np.ascontiguousarray(features.input_features))
        (result,) = self._model.generate(spectrum, [self._prompt], beam_size=1, max_length=120)
        (tokens,) = result.sequences_ids
        return self._processor.decode(tokens, skip_special_tokens=True, clean_up_tokenization_spaces=False).strip()


def letters_of(text):
    """Capitals, spaces and punctuation do not count. Accents do."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", text.lower())))


def letters_wrong(sentence, heard):
    """The edit distance, up to the sentence's length: Whisper sometimes repeats a word without end."""
    return min(Levenshtein.distance(letters_of(sentence), letters_of(heard)), len(letters_of(sentence)))


def tune_for(sentence, options):
    """A note every 0.3 to 0.6 s, as (start, length, pitch), by steps and thirds over an octave of a major scale."""
    dice = random.Random(f"{options.seed} {sentence}")
    syllables = parse_lyric(sentence, language=options.language).syllables
    lengths = [dice.uniform(0.3, 0.6) / options.speed for _ in syllables]
    degree, notes = dice.randrange(len(MAJOR_SCALE)), []
    for start, length in zip(accumulate(lengths, initial=SILENCE_BEFORE), lengths, strict=False):
        notes.append((start, length - options.gap / 1000, options.lowest + MAJOR_SCALE[degree]))
        degree = dice.choice([near for near in range(len(MAJOR_SCALE)) if abs(near - degree) <= 2])
    return notes


def spoken(options, scratch):
    """The baseline. It is speech at espeak-ng's usual pace, so no option changes it."""
    voice = "pt-br" if options.language == "pt" else options.language
    for sentence in options.sentences:
        subprocess.run(["espeak-ng", "-v", voice, "-w", scratch / "spoken.wav", sentence], check=True)
        yield soundfile.read(scratch / "spoken.wav")


def rendered(options, scratch):
    for sentence in options.sentences:
        tune = write_midi(scratch / "tune.mid", note_messages(tune_for(sentence, options)))
        audio = patricia.render(patricia.load(tune, lyrics=sentence, language=options.language), voice=options.voice)
        yield audio.samples.mean(axis=1), audio.sample_rate


def played(options, scratch):
    """`patricia live`, played by JACK MIDI at velocity 100 and recorded from its outputs."""
    lyrics = scratch / "sentences.txt"
    lyrics.write_text("\n".join(["# Sentences", *options.sentences]), "utf-8")
    arguments = ["--lyrics", lyrics, "--midi-backend", "jack", "--voice", options.voice, "--language", options.language]
    arguments += ["--consonants", options.consonants] if options.consonants else []
    tunes = [tune_for(sentence, options) for sentence in options.sentences]
    # With -S, jackd waits for a late client, as the one that Patricia starts does.
    with studio_at(DEFAULT_PERIOD, "-S") as studio, live_process(*arguments) as live:
        plugged_in(studio)
        takes = [studio.perform(*(message for note in tune for message in key(*note))) for tune in tunes]
        sung, written = live.sung(), parse_lyric(lyrics.read_text("utf-8"), language=options.language).syllables
    if len(sung) != len(written):
        sys.exit(f"{len(written)} keys gave {len(sung)} syllables. Run it again on a quieter machine.")
    return [(take.mean(axis=1), RATE) for take in takes]


WAYS = {"spoken": spoken, "file": rendered, "live": played}


def report(way, sentences, sounds, judge):
    heard = [judge.transcribe(*sound) for sound in sounds]
    wrong = np.array([letters_wrong(*pair) for pair in zip(sentences, heard, strict=True)])
    letters = np.array([len(letters_of(sentence)) for sentence in sentences])
    # How much the figure owes to the choice of sentences: draw them again, with replacement.
    draws = np.random.default_rng(1).integers(len(sentences), size=(10000, len(sentences)))
    low, high = np.percentile(100 * wrong[draws].sum(axis=1) / letters[draws].sum(axis=1), [2.5, 97.5])
    print(
        f"{way}: {100 * wrong.sum() / letters.sum():.1f} % of {letters.sum()} letters wrong"
        f" (95 % interval {low:.1f} to {high:.1f}); {sum(wrong == 0)} of {len(sentences)} sentences exact"
    )
    for sentence, text, count in zip(sentences, heard, wrong, strict=True):
        if count:
            print(f"  {count:3}  {sentence} -> {text[:80]}")
    sys.stdout.flush()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=WAYS, action="append", help="measure only this; it can be repeated")
    parser.add_argument("--set", choices=LANGUAGES, default="everyday", help="which sentences; everyday by default")
    parser.add_argument("--voice", default="patricia")
    parser.add_argument("--speed", type=float, default=1, help="2 is twice as fast")
    parser.add_argument("--gap", type=int, default=0, metavar="MS", help="end each note so early; legato by default")
    parser.add_argument("--lowest", type=name_to_key, default="A3", help="the tunes' lowest note; A3 by default")
    parser.add_argument("--consonants", type=int, metavar="MS", help="for live play, as in `patricia live`")
    parser.add_argument("--seed", type=int, default=1, help="another number gives other tunes")
    options = parser.parse_args()
    if options.lowest is None:
        parser.error("--lowest takes a note's name, such as A3.")
    if not 0 <= options.gap < 300 / options.speed:
        parser.error("--gap must be shorter than the shortest note, which is 300 ms at the usual speed.")
    options.language = LANGUAGES[options.set]
    options.sentences = (Path(__file__).parent / "sentences" / f"{options.set}.txt").read_text("utf-8").splitlines()
    ways = options.only or list(WAYS)
    if "spoken" in ways and not shutil.which("espeak-ng"):
        parser.error("the baseline needs espeak-ng. Install it, or give --only file --only live.")
    with tempfile.TemporaryDirectory() as scratch:
        sounds = {way: list(WAYS[way](options, Path(scratch))) for way in ways}
    judge = Judge(options.language)
    for way in ways:
        report(way, options.sentences, sounds[way], judge)


if __name__ == "__main__":
    main()
