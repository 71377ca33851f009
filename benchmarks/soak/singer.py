"""The product, in a process of its own: a Singer with three tracks, a keyboard and a page, until its input closes."""

import logging
import random
import sys

import patricia
from benchmarks.soak.playing import LOOP_BEATS, PAN, PERIOD, SPLIT, SUNG_BEATS, TEMPO


def wandering(dice):
    while True:
        for _ in range(SUNG_BEATS):
            yield dice.randrange(64, 77), 1, dice.randrange(50, 100)
        yield None, LOOP_BEATS - SUNG_BEATS


def main(lyrics, seed):
    logging.basicConfig(format="%(asctime)s %(message)s")
    rest = LOOP_BEATS - SUNG_BEATS
    with patricia.Singer(lyrics=lyrics, split=SPLIT, device="dummy", period=PERIOD) as singer:
        singer.listen(backend="jack")
        singer.control(PAN, 127)
        singer.tempo = TEMPO
        singer.play(f"C3:4 G2:4 C3:4 r:{rest}", track="bass", voice="baixo", lyrics="dum dum", loop=True)
        singer.play([([55, 60], 3)] * 4 + [(None, rest)], track="chords", voice="tenor", loop=True)
        singer.play(wandering(random.Random(seed)), track="endless", voice="soprano")
        print(singer.page().url, flush=True)
        sys.stdin.read()


if __name__ == "__main__":
    main(*sys.argv[1:])
