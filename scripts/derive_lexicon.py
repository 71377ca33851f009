"""Rebuild the derived lexicon: where espeak-ng and our rules disagree over frequent words.

Needs the espeak-ng program and the wordfreq package; `./run lexicon` installs both.
"""

import re
import textwrap
from collections import Counter, defaultdict

from wordfreq import top_n_list

from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.portuguese import lexicon
from patricia.lyrics.languages.portuguese.modern import modernised
from patricia.lyrics.languages.portuguese.rules import x_by_rule
from patricia.lyrics.languages.portuguese.syllables import syllabified
from scripts.espeak import spoken

WORDS = 60_000
WORDS_FOR_VERBS = 200_000
HEADER = """\
# Made by scripts/derive_lexicon.py; do not edit. Corrections go in labelled.txt.
# Words: the most frequent in Portuguese by wordfreq (Robyn Speer; data under CC BY-SA 4.0).
# Verbs: those whose forms are among them.
# Other values: as espeak-ng 1.51 says each word in Brazilian Portuguese. This file is under CC BY-SA 4.0.
"""


def openness(said):
    """Each word with a stressed e or o whose quality its spelling does not show."""
    for word, sounds in said.items():
        syllables = syllabified(word)
        heard = re.search("ˈ([eɛoɔ])", sounds)
        written = syllables.stressed is not None and re.match("[eo](?![mn])", word[syllables.stressed :])
        if heard and written and (heard[1] in "eɛ") == (written[0] == "e"):
            yield syllables, "open" if heard[1] in "ɛɔ" else "closed"


def verb_stems(words):
    """The stems of verbs in -ar and -er whose last vowel is an e or o that the present tense stresses."""

    def stems(infinitive, others):
        found = (
            word[:-2] for word in words if re.fullmatch(f"[a-zç]*[eo](?![mn])[b-df-hj-np-tvxzç]+{infinitive}", word)
        )
        return [stem for stem in found if sum(stem + ending in words for ending in others) >= 3]

    in_ar = stems("ar", ("ou", "ando", "ado", "ava", "aram"))
    in_er = stems("er", ("eu", "endo", "ido", "ia", "eram"))
    return {
        "verb": {stem: "closed" if re.search("e(?:j|lh|ch)$", stem) else "open" for stem in in_ar},
        "er": dict.fromkeys(in_er, "stem"),
    }


def derive(said, tables):
    heard = list(openness(said))
    votes = defaultdict(Counter)
    for syllables, value in heard:
        votes[syllables.word[syllables.stressed :]][value] += 1
    for rhyme, counts in votes.items():
        ((value, count),) = counts.most_common(1)
        if count >= 3 and (value == "open") != lexicon.is_open_by_rule(rhyme):
            tables["rhyme"][rhyme] = value
    # Shorter words first, since a longer form may follow from one.
    for syllables, value in sorted(heard, key=lambda pair: len(pair[0].word)):
        if lexicon.is_open(syllables) != (value == "open") and not lexicon.sure_vowel(syllables.word):
            tables["vowel"][syllables.word] = value
            lexicon.tables()["vowel"][syllables.word] = value
    for word, sounds in said.items():
        if word.count("x") == 1 and re.search("[aeiouáéíóú]x[aeiouáéíóúãõ]", word) and "ch" not in word:
            value = "ks" if "ks" in sounds else "x" if "ʃ" in sounds.replace("tʃ", "") else None
            if value and value != x_by_rule(word, word.index("x")) and not lexicon.by_stem("x", word, word.index("x")):
                tables["x"][word] = value


def main():
    words = [w for w in top_n_list("pt", WORDS) if w.isalpha() and vowel_runs(w) and modernised(w) == w]
    said = spoken(words, "pt-br")
    path = lexicon.DATA / "derived.txt"
    path.write_text("")
    lexicon.tables.cache_clear()
    tables = {"vowel": {}, "x": {}, "rhyme": {}, **verb_stems(set(top_n_list("pt", WORDS_FOR_VERBS)))}
    rhymes = lexicon.tables()["rhyme"]
    for _ in range(2):  # the exceptions are to the rhymes, so those must be known first
        lexicon.tables.cache_clear()
        lexicon.tables()["rhyme"] = tables["rhyme"] | rhymes
        for name in ("verb", "er"):
            lexicon.tables()[name] = tables[name] | lexicon.tables()[name]
        tables["vowel"].clear()
        derive(said, tables)
    text = HEADER
    for name, table in tables.items():
        for value in sorted(set(table.values())):
            entries = " ".join(sorted(entry for entry in table if table[entry] == value))
            text += f"\n[{name}: {value}]\n{textwrap.fill(entries, 120)}\n"
    path.write_text(text, "utf-8")
    print({name: len(table) for name, table in tables.items()})


if __name__ == "__main__":
    main()
