"""What a hyphen means: it splits syllables in "co-ra-ção", and joins words in "beija-flor" and "guia-me"."""

import re
from collections.abc import Sequence

from patricia.lyrics.languages.base import Word
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.vocabulary import ranks

_STARTS_NO_WORD = re.compile("ç|rr|ss|nh|lh(?![eoa]s?$)|.$(?<![oae])")
_ENDS_NO_WORD = re.compile("(?<!^)[bcdfgjnpqtv]$")
_SHORT_WORDS = frozenset("o a e de do da em me te se ao ex pé pó só má sã vê dá dê pô fê há".split())
_VERB_BEFORE = {
    **dict.fromkeys(("me", "nos", "vos", "lhe", "lhes"), "[aeoiumrszãáéêó]$"),
    **dict.fromkeys(("te", "se"), "(?:[aeoiumrzãáéêó]|^(?:pôs|pus|quis|és|dás|vês))$"),
    **dict.fromkeys(("lo", "la", "los", "las"), "[áêôíi]$"),
    **dict.fromkeys(("o", "a", "os", "as"), "(?:[^aeiou][ae]|[aeo]i|[eio]u)$"),
}
"""Each pronoun that may follow a verb, and how the verb then ends."""
_SURELY_A_VERB = re.compile("(?:[^l]ou|[eoi]i|[ei]u|ai|[áêô]s?|[aeiu]z|[aei]r|[ae]m)$")


def words_among(parts: Sequence[str], are_syllables: bool) -> list[Word]:
    """The words in a run of hyphenated parts, each as its own parts."""
    lower = [part.lower() for part in parts]
    are_short = all(vowel_runs(part.rpartition("'")[2]) <= 1 for part in lower)
    is_split = are_syllables or are_short or "".join(lower) in ranks("pt")
    words: list[list[str]] = [[parts[0]]]
    for i in range(1, len(parts)):
        before, after = lower[i - 1], lower[i]
        if is_split:
            starts_word = i + 1 == len(parts) and _is_pronoun("".join(words[-1]).lower(), after)
        else:
            is_fragment = len(before) <= 2 and before not in _SHORT_WORDS
            starts_word = not (is_fragment or _STARTS_NO_WORD.match(after) or _ENDS_NO_WORD.search(before))
            starts_word = starts_word or _is_pronoun(before, after)
        if starts_word or is_echo(words[-1], after):
            words.append([])
        words[-1].append(parts[i])
    return [tuple(word) for word in words]


def is_echo(word: Sequence[str], part: str) -> bool:
    """The repeated last syllable of children's songs: "gato-to". But "ba-na-na" and "co-co" are only words."""
    whole, part = "".join(word[-8:]).lower(), part.lower()
    repeats = whole.endswith(part) and len(part) > 1 and vowel_runs(part) == 1 and vowel_runs(whole) > 1
    return repeats and (len(word) == 1 or part[-1] in "eou")


def _is_pronoun(head: str, part: str) -> bool:
    """Whether the two are a verb and its pronoun, as "ver-te" is, and not one word, as "par-te" is."""
    known = ranks("pt")
    if part not in _VERB_BEFORE or head + part in known or not re.search(_VERB_BEFORE[part], head):
        return False
    if part in ("o", "a", "os", "as"):  # "chei-a" and "rode-o" are likelier than a verb that we do not know
        return head in known and vowel_runs(head) > 1 and not re.search("[eo]i$", head) and head + part[0] not in known
    if part[0] == "l" and part[1] != "h" and head[-1] == "i":
        return head + "r" in known and len(head) > 3
    is_like_a_verb = head in known or head + "r" in known
    return (is_like_a_verb and len(head) > 2) or bool(_SURELY_A_VERB.search(head) and (is_like_a_verb or head[3:]))
