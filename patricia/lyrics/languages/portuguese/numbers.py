"""Numbers, written out."""

import re

_SMALL = (
    "zero um dois três quatro cinco seis sete oito nove dez onze doze treze catorze quinze dezesseis dezessete "
    "dezoito dezenove"
).split()
_TENS = "vinte trinta quarenta cinquenta sessenta setenta oitenta noventa".split()
_HUNDREDS = "cento duzentos trezentos quatrocentos quinhentos seiscentos setecentos oitocentos novecentos".split()
_SCALES = ((10**9, "um bilhão", "bilhões"), (10**6, "um milhão", "milhões"), (1000, "mil", "mil"))
_ORDINALS = "primeir segund terceir quart quint sext sétim oitav non décim".split()


def number_in_words(text: str) -> str:
    """A numeral, an ordinal or a percentage, as it is said."""
    whole, _, decimals = re.sub("[^0-9,]", "", text).partition(",")
    if text[-1] in "ºª°" and len(whole) < 3 and 1 <= int(whole) <= 10:
        return _ORDINALS[int(whole) - 1] + ("a" if text[-1] == "ª" else "o")
    words = _digits(whole) + (f" vírgula {_digits(decimals)}" if decimals else "")
    return words + (" por cento" if text[-1] == "%" else "")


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
