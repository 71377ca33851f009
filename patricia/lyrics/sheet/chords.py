"""Chords, as Brazilian and other chord sheets write them."""

import re

_SIGN = "[#b♯♭]?"
_DETAIL = r"(?:maj|Maj|min|dim|aug|sus|add|alt|omit|no(?=[0-9])|[mM0-9+°ºøΔ#b♯♭*-]|/(?=[#b+-]?[0-9]))"
_QUALITY = rf"(?:{_DETAIL}|\((?:{_DETAIL}|[,/ ]){{1,16}}\)){{0,12}}"
CHORD = re.compile(rf"[A-G]{_SIGN}{_QUALITY}(?:/[A-G]{_SIGN}{_QUALITY})?|N\.?C\.?")
_NOTE_NAME = "(?:D[OoóÓ]|R[EeéÉ]|M[Ii]|F[AaáÁ]|S(?:OL|ol)|L[AaáÁ]|S[Ii])"
_BY_NAME = re.compile(rf"{_NOTE_NAME}{_SIGN}(?:m|M|maj|dim|sus|[0-9+°º]){{0,5}}(?:/{_NOTE_NAME}{_SIGN})?")
_CHORD_LIKE = re.compile(rf"(?:[A-GN]|{_NOTE_NAME})(?:[bm]{{0,2}}(?![a-zà-ü])|b?(?:maj|min|dim|aug|sus|add|alt|omit))")
_ALSO_A_WORD = re.compile(rf"[AE]-?|E[mM]|A[mM]|{_NOTE_NAME}[mM]?")
_BETWEEN_CHORDS = re.compile(
    r"[|%/:.,*~^>_↓↑–—-]*|[0-9]{1,2} ?[xX]|[xX][0-9]{1,2}|(?i:bis|riff|pausa|break|solo|base|frase|intro)[0-9]?|[0-9]"
)


def chord_tokens(text: str) -> list[str]:
    """The text's words, without the brackets and bar lines that are put round chords."""
    tokens = re.split(r"[\s|\[\]]+|(?<=[^\s(])-+(?=[A-G])|(?<=\))(?=\(?[A-G])", text)
    return [token if CHORD.fullmatch(token) else _unwrapped(token) for token in tokens if token]


def is_surely_chords(text: str) -> bool:
    """Whether a line is chords in any sheet. A few remarks may stand among them."""
    if not _CHORD_LIKE.search(text):
        return False
    tokens = chord_tokens(re.sub(r"\((?:[a-zà-ü]{3,}[ 0-9]*)+\)", " ", text, flags=re.I))
    others = [token for token in tokens if not (_is_a_chord(token) or _BETWEEN_CHORDS.fullmatch(token))]
    sure = sum(map(_is_surely_a_chord, tokens))
    is_spaced_out = re.search(r"\S {3,}\S", text) and not others and any(map(CHORD.fullmatch, tokens))
    is_spelling = all(len(token) == 1 for token in tokens) and bool(others)  # "B com A", "A B C D E F G H"
    return bool(is_spaced_out) or (3 * len(others) < sure and not is_spelling)


def has_note_names(chords: str) -> bool:
    """Whether a line of chords names them as "LAm" and "SOL7" do, and not by letters."""
    return any(map(_BY_NAME.fullmatch, chord_tokens(chords)))


def may_be_chords(text: str, by_name: bool = False) -> bool:
    """Whether a line such as "Em" is chords, in a sheet that has others. With `by_name`, "DO SOL" may be too."""
    tokens = [token for token in chord_tokens(text) if not _BETWEEN_CHORDS.fullmatch(token)]
    are_names = (
        by_name and all(map(_BY_NAME.fullmatch, tokens)) and (text.isupper() or "  " in text or len(tokens) == 1)
    )
    is_sentence = re.search(r"[,.!?]", text)
    return bool(tokens) and not is_sentence and (are_names or all(map(CHORD.fullmatch, tokens)))


def without_chords(text: str, has_chords: bool) -> tuple[str, bool]:
    """A line of words without the chords that are set into it, and whether it had any."""

    def in_brackets(match: re.Match[str]) -> str:
        tokens = chord_tokens(match[0][1:-1].lstrip("*"))
        is_square = match[0][0] == "["
        is_chord = tokens and all(map(_is_a_chord, tokens))
        is_sure = is_square or has_chords or any(map(_is_surely_a_chord, tokens))
        # In ChordPro any short word in brackets is a chord, however oddly it is spelled.
        is_odd_chord = is_square and re.fullmatch(r"\[(?:\*[^\]]*|[A-G][^\s\]]*[0-9#/][^\s\]]*|[|/%.x -]*)\]", match[0])
        return "" if (is_chord and is_sure) or is_odd_chord else match[0]

    kept = re.sub(r"\[[^\[\]]{0,40}\]|(?<!\w)\((?:[^()]|\([^()]{0,16}\)){1,40}\)", in_brackets, text)
    if has_chords:
        kept = re.sub(r"(?<!\S)[A-G]\S*", lambda token: "" if _stands_out(token[0]) else token[0], kept)
    return kept, kept != text


def without_underscores(text: str) -> str:
    """In a chord sheet these only draw a word out under its chords. "que_o" and "amor _" are still our marks."""
    return re.sub(r"(?<=[^\W_])_+(?![\w-])", "", re.sub(r"(?<=[^\W_])_(?=[b-df-gj-np-tvxzç])", "__", text))


def _is_a_chord(token: str) -> bool:
    return bool(CHORD.fullmatch(token) or _BY_NAME.fullmatch(token))


def _is_surely_a_chord(token: str) -> bool:
    return _is_a_chord(token) and not _ALSO_A_WORD.fullmatch(token)


def _stands_out(token: str) -> bool:
    return bool(CHORD.fullmatch(token) and re.search("[0-9#/]|^[BCDFG]m?$", token))


def _unwrapped(token: str) -> str:
    token = token.strip(",.:;").lstrip("(")
    return token if CHORD.fullmatch(token) else re.sub(r"\)+$", ")" * ("(" in token), token)
