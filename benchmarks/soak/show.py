"""The show: phrase after phrase, with a mishap now and then, and a check in each rest."""

import random
import time
from bisect import bisect_right
from collections import Counter
from itertools import cycle

import numpy as np

from benchmarks.soak.hearing import SILENT, SOUNDING, Played, take_misses, track_misses
from benchmarks.soak.memory import growth_of, holding_of, memory_misses, table_of
from benchmarks.soak.playing import phrase_of
from benchmarks.soak.stage import Stage, Stopped
from benchmarks.soak.words import Words

STICKING, WORDS, TAKE, MEMORY = "no note sticks", "the words keep their place", "the take is whole", "memory is level"
GOES_ON = "the show goes on"
SCSYNTH, EDIT, UNPLUG, JACKD = "scsynth killed", "lyric edited", "keyboard unplugged", "jackd killed"

_QUIET_SECONDS = 0.7
_RINGING_SECONDS = 4
_READING_SECONDS = 10
_SERVERS_SPARED_FROM = 3 / 4
"""A share of the show. In the rest of it, one scsynth lives long enough to show a leak."""


class Show:
    def __init__(self, server, folder, seed, is_players_jack):
        self._folder, self._seed, self._dice = folder, seed, random.Random(seed)
        self._words = Words(folder / "words.txt", random.Random(seed))
        self._stage = Stage(server, folder, is_players_jack)
        self._misses, self._phrases, self._holdings, self._counts = [], [], [], Counter()
        self._heard = []
        """The meter's periods since a server last came back."""
        self._began = time.monotonic()

    def run(self, seconds, calm):
        """Print what happens, and return the misses."""
        try:
            self._stage.open(self._words.path, self._seed)
            self._perform(seconds, calm)
            status, left = self._stage.end()
            if status != 0 or left:
                self._miss(GOES_ON, f"Patricia closed with status {status}, and left {left} running")
        except (Stopped, OSError, EOFError) as reason:
            self._miss(GOES_ON, f"{reason!r}. Its last words:\n{self._stage.notices.read_text()[-2000:]}")
            return self._misses
        print(f"{len(self._stage.notices.read_text().splitlines())} lines of notices")
        for claim in (STICKING, WORDS, TAKE, MEMORY, GOES_ON):
            print(f"{claim}: {f'MISSED {count} times' if (count := self._misses.count(claim)) else 'yes'}")
        return self._misses

    def close(self):
        self._stage.close()

    @property
    def _now(self):
        return time.monotonic() - self._began

    def _perform(self, seconds, calm):
        stage, mishaps, calm_until = self._stage, cycle([SCSYNTH, EDIT, UNPLUG, JACKD]), calm
        stage.wait_for(lambda: stage.page.order(record=True), "page")
        take = self._folder / stage.wait_for(lambda: stage.page.fields.get("take"), "take")
        self._began = time.monotonic()
        self._listen().clear()
        baseline = holding_of(0, stage.python, stage.scsynth)
        while self._now < seconds:
            mishap = next(mishaps) if self._now >= calm_until else None
            if mishap in (SCSYNTH, JACKD) and self._now > _SERVERS_SPARED_FROM * seconds:
                continue
            self._play(mishap)
            self._holdings.append(holding_of(self._now, stage.python, stage.scsynth))
            calm_until = self._now + calm if mishap else calm_until
        self._judge_tracks()
        print(", ".join(f"{what}: {count:,}" for what, count in self._counts.items()))
        print(f"the page was cut off {stage.page.visits - 1} times")
        print(table_of(baseline, self._holdings))
        print("growth:", ", ".join(f"{name} {more:+.1f}" for name, more in growth_of(self._holdings).items()))
        for miss in memory_misses(self._holdings):
            self._miss(MEMORY, miss)
        self._save(take)

    def _play(self, mishap):
        stage, phrase = self._stage, phrase_of(self._dice, is_cut_off=mishap in (UNPLUG, JACKD))
        times = [at for at, _ in phrase.messages]
        stage.rig.play(phrase.messages)
        if mishap in (SCSYNTH, EDIT):
            moment = self._dice.choice(phrase.pedalled_at)
            stage.wait_for(lambda: len(stage.rig.sent()) >= bisect_right(times, moment), "key")
            self._tell(mishap)
            if mishap == EDIT:
                self._words.edit()
            else:
                self._judge_tracks()
                stage.kill_scsynth()
        else:
            time.sleep(times[-1])
        stage.wait_for(lambda: len(stage.rig.sent()) == len(times), "end to the phrase")
        sent = np.array(stage.rig.sent()) - self._began
        last_note = tuple(np.interp(phrase.last_note, times, sent))
        self._words.sing(phrase.syllables)
        self._counts.update(phrases=1, keys=phrase.keys, syllables=phrase.syllables)
        if mishap == SCSYNTH:
            self._await_servers()
        elif not any(left > SOUNDING for at, left, _ in self._listen() if last_note[0] < at < last_note[1]):
            self._miss(GOES_ON, "the phrase's last note was not heard")
        if mishap in (UNPLUG, JACKD):
            self._check_words()  # and so the last keys have arrived
            self._tell(mishap)
        rest_from = self._now
        if mishap == UNPLUG:
            stage.rig.unplug()
        elif mishap == JACKD:
            self._judge_tracks()
            stage.kill_jackd()
            self._await_servers()
        self._check_silence()
        if mishap == UNPLUG:
            stage.rig.plug_in()
            stage.await_ready()
        self._check_words()
        self._phrases.append(Played(sent[0], phrase.last_key, last_note, (rest_from, self._now)))

    def _await_servers(self):
        self._stage.await_ready()
        self._listen().clear()

    def _listen(self):
        self._heard += [(at - self._began, left, right) for at, left, right in self._stage.rig.peaks()]
        return self._heard

    def _check_silence(self):
        since = self._now

        def is_quiet():
            recent = [(at, left) for at, left, _ in self._listen()[-500:] if at > since]
            return (
                recent and recent[-1][0] - max([since, *(at for at, left in recent if left > SILENT)]) > _QUIET_SECONDS
            )

        if not self._stage.within(_RINGING_SECONDS, is_quiet):
            self._miss(STICKING, f"the hands still sound {_RINGING_SECONDS} s into a rest")
        if not self._stage.within(_READING_SECONDS, lambda: self._stage.page.fields.get("keys") == []):
            self._miss(STICKING, f"the page shows {self._stage.page.fields.get('keys')} down in a rest")

    def _check_words(self):
        page, words = self._stage.page, self._words
        expected = words.syllables, words.place
        if self._stage.within(_READING_SECONDS, lambda: (page.syllables, page.fields.get("index")) == expected):
            return
        if page.syllables == words.syllables:
            self._miss(WORDS, f"syllable {page.fields['index']} is next, and {words.place} should be")
            words.place = page.fields["index"]  # so that one slip is one miss
        else:
            self._miss(WORDS, "the words are not those of the file")

    def _judge_tracks(self):
        if heard := self._listen():
            times, _, right = np.transpose(heard)
            for miss in track_misses(times, right):
                self._miss(STICKING if "stuck" in miss else GOES_ON, miss)

    def _save(self, take):
        stage, seconds = self._stage, self._now
        journal = sum(path.stat().st_size for path in (self._folder / "home").rglob("*"))
        stage.wait_for(lambda: stage.page.order(record=False), "page")
        stage.wait_for(take.exists, "saved take", 60 + seconds)
        sizes = f"a journal of {journal / 1e6:,.0f} MB and a file of {take.stat().st_size / 1e6:,.0f} MB"
        print(f"the take of {seconds:.0f} s had {sizes}, and was saved in {self._now - seconds:.0f} s")
        for miss in take_misses(take, seconds, self._phrases):
            self._miss(TAKE, miss)

    def _tell(self, mishap):
        self._counts[mishap] += 1
        print(f"{self._now:6.0f} s  {mishap}")

    def _miss(self, claim, what):
        self._misses.append(claim)
        print(f"{self._now:6.0f} s  MISS, {claim}: {what}")
