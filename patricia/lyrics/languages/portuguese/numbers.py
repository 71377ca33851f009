"""Numbers, written out."""

import re

CARDINAL = r"[0-9]+(?:\.[0-9]{3})*(?:,[0-9]+)?"
NUMBER = rf"{CARDINAL}(?:\.?[ºª°](?:s\b)?|[oa]\b|\ ?%)?"

_SMALL = (
    "zero um dois três quatro cinco seis sete oito nove dez onze doze treze catorze quinze dezesseis dezessete "
    "dezoito dezenove"
).split()
_TENS = "vinte trinta quarenta cinquenta sessenta setenta oitenta noventa".split()
_HUNDREDS = "cento duzentos trezentos quatrocentos quinhentos seiscentos setecentos oitocentos novecentos".split()
_SCALES = ((10**9, "um bilhão", "bilhões"), (10**6, "um milhão", "milhões"), (1000, "mil", "mil"))
_ORDINALS = "primeir segund terceir quart quint sext sétim oitav non".split()
_ORDINAL_TENS = "décim vigésim trigésim quadragésim quinquagésim sexagésim septuagésim octogésim nonagésim".split()
_ORDINAL_HUNDREDS = (
    "centésim ducentésim trecentésim quadringentésim quingentésim sexcentésim septingentésim octingentésim nongentésim"
).split()
_ORDINAL_PLACES = (_ORDINALS, _ORDINAL_TENS, _ORDINAL_HUNDREDS, ["milésim"])


def number_in_words(text: str, is_feminine: bool = False) -> str:
    """A numeral, an ordinal or a percentage, as it is said before a noun of that gender."""
    whole, _, decimals = re.sub("[^0-9,]", "", text).partition(",")
    ordinal = re.search("([ºª°oa])(s?)$", text)
    if ordinal and not decimals and len(whole) <= len(_ORDINAL_PLACES) and 0 < int(whole) < 2000:
        ending = ("a" if ordinal[1] in "ªa" else "o") + ordinal[2]
        places = zip(_ORDINAL_PLACES, map(int, reversed(whole)), strict=False)
        return " ".join(reversed([stems[digit - 1] + ending for stems, digit in places if digit]))
    words = _digits(whole) + (f" vírgula {_digits(decimals)}" if decimals else "")
    if text[-1] == "%":
        return f"{words} por cento"
    return _feminine(words) if is_feminine and not decimals else words


def money_in_words(amount: str, scale: str, one: str, many: str) -> str:
    """An amount of the currency that has those two names. `scale` is a word such as "mil" after its figures, or ""."""
    whole, _, decimals = amount.replace(".", "").partition(",")
    whole = whole.lstrip("0") or "0"
    if scale or len(decimals) > 2:
        number = "" if (amount, scale.lower()) == ("1", "mil") else number_in_words(amount)
        return counting(f"{number} {scale}".strip(), many)
    cents = int(decimals.ljust(2, "0"))
    units = [counting(_digits(whole), one if whole == "1" else many)] if whole != "0" or not cents else []
    change = [counting(_cardinal(cents), "centavo" if cents == 1 else "centavos")] if cents else []
    return " e ".join(units + change)


def counting(number: str, noun: str) -> str:
    """A number in words before its noun. Round millions take "de"."""
    return f"{number} de {noun}" if number.lower().endswith(("lhão", "lhões")) else f"{number} {noun}"


def _feminine(words: str) -> str:
    """Millions are nouns themselves, and stay masculine."""
    millions, rest = re.findall("^(.*lh(?:ão|ões))?(.*)", words)[0]
    return str(millions) + re.sub(r"\bum\b", "uma", rest).replace("dois", "duas").replace("entos", "entas")


def _digits(digits: str) -> str:
    if len(digits) > 12 or digits.startswith("0"):
        return " ".join(_SMALL[int(digit)] for digit in digits)
    return _cardinal(int(digits))


def _cardinal(number: int) -> str:
    if number < 20:
        return _SMALL[number]
    if number < 100:
        head, rest = _TENS[number // 10 - 2], number % 10
    elif number < 1000:
        head, rest = "cem" if number == 100 else _HUNDREDS[number // 100 - 1], number % 100
    else:
        size, one, many = next(scale for scale in _SCALES if number >= scale[0])
        count, rest = divmod(number, size)
        head = one if count == 1 else f"{_cardinal(count)} {many}"
        if rest > 100 and rest % 100:
            return f"{head} {_cardinal(rest)}"
    return f"{head} e {_cardinal(rest)}" if rest else head
