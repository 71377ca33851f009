"""Older, foreign and drawn-out spellings, rewritten as the rules expect them."""

import re

from patricia.lyrics.languages.letters import bare, in_alphabet
from patricia.lyrics.languages.portuguese.lexicon import tables
from patricia.lyrics.languages.portuguese.syllables import VOWEL_LETTERS
from patricia.lyrics.languages.vocabulary import ranks

_ALPHABET = frozenset("abcdefghijklmnopqrstuvwxyzç" + VOWEL_LETTERS)
_ODD_LETTERS = {"è": "é", "ò": "ó", "ñ": "nh", "ß": "ss", "æ": "e", "œ": "e", "ø": "o", "ï": "í"}

_REWRITES = {
    "ph": "f",
    "(?<=[tr])h": "",
    "ch(?=[rlnt])": "c",
    "c?k(?=[eiéêíy])": "qu",
    "c?k|cq(?!u)": "c",
    "cq": "q",
    "y": "i",
    "^w(?=[aeáé].*[lgrn])": "v",  # Walter and Wagner, but not "watt"
    "w": "u",
    r"([bdfglmnptvz])\1": r"\1",
    "cc(?![eiéêí])": "c",
    "(?<=n)c(?=[tç])|(?<=m)p(?=[tç])": "",  # sancto, redempção
    "m(?=[tç])": "n",
    "(?<=[aeou])hi(?=s?$|[dlmnrzva])": "í",  # sahir, ahi: the h stood for an accent
    "(?<=[aeou])hu(?=s?$|[dlmnrzva])": "ú",
    "(?<![aeiouã])ae(?=s?$)": "ai",  # pae, taes
    "é(?=as?$)": "éi",  # idéa
    "éo(?=s?$)": "éu",
    "óe(?=s?$)": "ói",
}
_MAY_BE_OLD = re.compile(r"([^rs])\1|rrr|sss|[^ln]h|[kwy]|[cpm][tçq]|ae|é[ao]|óe")
_CLIPPED = re.compile("(?i)([qg])u'(?=[aáâãoóôõuú])")
"""The apostrophe of "segu'aqui" stands for an e, before which the u was silent."""
_RUN = re.compile(r"[aáàâã]{2,}|[eéê]{2,}|[ií]{2,}|[oóôõ]{2,}|[uú]{2,}|(.)\1{2,}")
_RIGHTLY_DOUBLED = re.compile("aã$|eem$|^(?:re|pre|compre|apre|empre|surpre|repre)e|^co?oo?[pr][de]|^(?:ba|sa|is?a)a")


def modernised(written: str) -> str:
    """Lower case, with only letters that Portuguese has. Empty if the word has others that cannot be read."""
    written = _CLIPPED.sub(lambda match: "g" if match[1] in "gG" else "c", written)
    word, spellings = in_alphabet(written, _ALPHABET, _ODD_LETTERS), tables()["spelling"]
    word = spellings.get(word) or tables()["short"].get(word, "").replace("+", "") or _not_drawn_out(word)
    if word in spellings:
        return spellings[word]
    for pattern, replacement in _REWRITES.items() if _MAY_BE_OLD.search(word) else ():
        word = re.sub(pattern, replacement, word)
    return spellings.get(word, word)


def _not_drawn_out(word: str) -> str:
    """The word without the letters that were typed again to make it long: "vocêee", "amoor", "nossso"."""
    if not _RUN.search(word):
        return word
    if re.fullmatch("h*u*m+h*", word):
        return "hum"

    def shortened(run: re.Match[str]) -> str:
        around = word[max(0, run.start() - 1) : run.end() + 1]
        if run[0][0] in "rs" and re.fullmatch(f"[{VOWEL_LETTERS}]{run[0]}[{VOWEL_LETTERS}]", around):
            return run[0][:2]
        return max(run[0], key=lambda letter: letter != bare(letter))

    short, known = _RUN.sub(shortened, word), ranks("pt")
    if any(len(run[0]) > 2 for run in _RUN.finditer(word)):
        return short
    is_a_verb = word.endswith("oo") and word[:-1] + "ar" in known  # "coroo"
    is_drawn_out = known.get(short, len(known)) < known.get(word, len(known)) / 20 or (
        short in known and word not in known
    )
    return short if is_drawn_out and len(short) > 2 and not (is_a_verb or _RIGHTLY_DOUBLED.search(word)) else word
