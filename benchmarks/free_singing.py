"""The share of letters that Whisper-small mishears in free singing, beside the same words played from lyrics.

It needs the same packages as intelligibility.py.
"""

import argparse
import tempfile
from pathlib import Path

from benchmarks.intelligibility import DEFAULT_PERIOD, SILENCE_BEFORE, Judge, report
from benchmarks.live import WAITING, plugged_in, studio_at
from patricia.lyrics.read import parse_lyric
from tests.listening import RATE
from tests.pianist import spelling
from tests.studio import key, live_process

STEP, HELD, SPELLED_AHEAD = 0.4, 0.35, 0.045
"""Seconds. The other hand spells each syllable between the last key's release and the next key."""
TUNE = (60, 62, 64, 62, 59, 57)


def starts_of(text):
    return [(SILENCE_BEFORE + STEP * i, syllable) for i, syllable in enumerate(parse_lyric(text).syllables)]


def keys(text):
    return [message for i, (at, _) in enumerate(starts_of(text)) for message in key(at, HELD, TUNE[i % len(TUNE)])]


def one_key(text):
    return key(SILENCE_BEFORE, starts_of(text)[-1][0] + HELD - SILENCE_BEFORE, TUNE[0])


def gestures(text):
    """Free singing has no weak "a", so a player uses the open one."""
    spelled = ((at - SPELLED_AHEAD, "-".join(each.phonemes).replace("@", "a")) for at, each in starts_of(text))
    return [message for at, phonemes in spelled for message in spelling(at, phonemes)]


def takes_of(performances, *arguments):
    with studio_at(DEFAULT_PERIOD, WAITING) as studio, live_process("--midi-backend", "jack", *arguments):
        plugged_in(studio)
        return [(studio.perform(*messages).mean(axis=1), RATE) for messages in performances]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set", choices=["words", "everyday"], default="words", help="single words, or sentences")
    texts = (Path(__file__).parent / "sentences" / f"{parser.parse_args().set}.txt").read_text("utf-8").splitlines()
    with tempfile.TemporaryDirectory() as scratch:
        (lyrics := Path(scratch, "lyrics.txt")).write_text("\n".join(["# Words", *texts]), "utf-8")
        sounds = {
            "baseline, from lyrics": takes_of(map(keys, texts), "--lyrics", lyrics),
            "a new note for each syllable": takes_of((gestures(text) + keys(text) for text in texts), "--free"),
            "on one held note": takes_of((gestures(text) + one_key(text) for text in texts), "--free"),
        }
    judge = Judge("pt")
    for way, takes in sounds.items():
        report(way, texts, takes, judge)


if __name__ == "__main__":
    main()
