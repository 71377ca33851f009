"""What is written short and sung in full: numbers, Roman numerals and abbreviations."""

import re

from patricia.lyrics.languages.portuguese.lexicon import tables
from patricia.lyrics.languages.portuguese.numbers import CARDINAL, NUMBER, counting, money_in_words, number_in_words

_WORD = r"[^\W\d_]+"
_NAME_OR_NOUN = rf"{_WORD}(?:-{_WORD})*"
"""It may be typed in syllables."""
_FEMININE = re.compile(
    "(?:[^m]a|[^aeo]ma|[cçs]ão|[çs]õe|dade|gen|gem|tude|ã)s?$|^(?:vez|luz|cruz|voz|flor|dor|cor|mulher|paz)(?:es)?$"
    "|^(?:noite|mão|mãe|ave|tarde|fonte|ponte|chave|morte|parte|torre|tribo|lei|fé|árvore|nuve[mn]|cama|chama|dama)s?$"
)
_MASCULINE = re.compile(
    "(?:dia|mapa|planeta|profeta|poeta|cometa|papa|samba|coraç(?:ão|õe)|para|pra|da|na|a|uma|era|cada|contra)s?$"
)
_WOMEN = ("isabel", "inês", "beatriz", "edwiges", "edviges", "elizabeth", "irene", "matilde", "dulce", "ivone")
_ROMAN = re.compile(rf"(?<![\w'-])({_NAME_OR_NOUN}) +(X{{0,3}}(?:IX|IV|V?I{{0,3}}))(?<=[IVX])(?![\w'-])")
_NUMBERED = frozenset(
    "século capítulo canto ato pedro joão paulo pio bento leão luís luiz carlos henrique afonso maria vaticano".split()
)
_TITLE = re.compile(rf"(?<![\w'.-])(N\. ?S(?:ra|r)?\.?|[DS]\.|Pe\.|Fr\.|Ir\.|Pr\.) *(?=({_NAME_OR_NOUN})|$)")
_SIGNS = {"&": "e", "p/": "para", "c/": "com", "s/": "sem", "nº": "número", "n°": "número"}
_SIGN = re.compile(r"&|(?<![\w/])(?:[pcs]/(?!/)|n\.?[º°])", re.IGNORECASE)
_UNITS = {"h": "hora", "hs": "hora", "km": "quilômetro", "kg": "quilo", "min": "minuto"}
_AMOUNT = re.compile(rf"({NUMBER})(?: ?({'|'.join(_UNITS)})(?![^\W\d]))?(?=(?: +(?:mil +)?({_NAME_OR_NOUN}))?)")
_CURRENCIES = {"r$": ("real", "reais"), "us$": ("dólar", "dólares"), "$": ("dólar", "dólares"), "€": ("euro", "euros")}
_CURRENCY = r"(?<![^\W\d])(?:R|US)?\$|€"
_MONEY = re.compile(
    rf"(?P<sign>{_CURRENCY}) ?(?:(?P<dotted>[0-9]+\.[0-9]{{2}})(?![0-9])|(?P<amount>{CARDINAL}))"
    r"(?: (?P<scale>mil|[mb]ilh(?:ão|ões))(?![\w-]))?(?: (?:de )?(?:reais|real|dólar(?:es)?|euros?)\b)?",
    re.IGNORECASE,
)
_SIGN_AFTER_MONEY = re.compile(rf"(?<![0-9.,])({CARDINAL}) ?({_CURRENCY})(?! ?[0-9])", re.IGNORECASE)


def spelled_out(text: str) -> str:
    if "." in text:
        text = _TITLE.sub(_title, text)
    if "$" in text or "€" in text:
        text = _MONEY.sub(_money, _SIGN_AFTER_MONEY.sub(r"\2 \1", text))
    text = _SIGN.sub(lambda sign: f" {_SIGNS[sign[0].lower().replace('.', '')]} ", _ROMAN.sub(_roman, text))
    return re.sub(rf"(?<![\w'-])({_WORD})(?![\w'\[-])(\.(?= *\w))?", _abbreviation, _AMOUNT.sub(_amount, text))


def _is_feminine(noun: str) -> bool:
    return bool(_FEMININE.search(noun.lower())) and not _MASCULINE.match(noun.lower())


def _is_a_woman(name: str) -> bool:
    return name.lower().endswith("a") or name.lower() in _WOMEN


def _title(match: re.Match[str]) -> str:
    short, name = match[1], (match[2] or "").replace("-", "")
    if short[0] == "N":
        return "Nosso Senhor " if short.rstrip(".").endswith("Sr") or name.lower() == "jesus" else "Nossa Senhora "
    if not name[:1].isupper():
        return match[0]
    his, hers = {
        "D.": ("Dom", "Dona"),
        "S.": ("Santo" if name[0] in "AEIOUÁÉÍÓÚÂH" else "São", "Santa"),
        "Pe.": ("Padre", "Padre"),
        "Fr.": ("Frei", "Frei"),
        "Ir.": ("Irmão", "Irmã"),
        "Pr.": ("Pastor", "Pastora"),
    }[short]
    return f"{hers if _is_a_woman(name) else his} "


def _roman(match: re.Match[str]) -> str:
    """Kings and popes are counted by ordinals up to the tenth. "VI" may only be a word in capitals."""
    name, numeral = match[1].replace("-", ""), match[2]
    is_also_a_word = numeral in ("I", "V", "X", "VI", "XI") or (
        numeral in ("XII", "III", "IX") and not name[0].isupper()
    )
    if is_also_a_word and (name.lower() not in _NUMBERED or (name.isupper() and numeral == "VI")):
        return match[0]
    values = [{"I": 1, "V": 5, "X": 10}[letter] for letter in numeral]
    number = sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))
    ending = "" if number > 10 else "ª" if _is_a_woman(name) else "º"
    return f"{match[1]} {number_in_words(f'{number}{ending}')}"


def _money(match: re.Match[str]) -> str:
    amount = match["amount"] or match["dotted"].replace(".", ",")
    return f" {money_in_words(amount, match['scale'] or '', *_CURRENCIES[match['sign'].casefold()])} "


def _amount(match: re.Match[str]) -> str:
    number, short_unit, noun = match.groups()
    unit = _UNITS[short_unit] + "s" * (number != "1") if short_unit else ""
    words = number_in_words(number, _is_feminine(unit or (noun or "").replace("-", "")))
    return f" {counting(words, unit) if unit else words} "


def _abbreviation(match: re.Match[str]) -> str:
    """Its full stop is no pause."""
    full = tables()["short"].get(match[1].lower())
    if not full:
        return match[0]
    return (full.capitalize() if match[1][0].isupper() else full).replace("+", " ")
