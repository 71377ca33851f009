"""Lines that belong to the page and not to the song: credits, tablature, and how to tune and play."""

import re

from patricia.io.files import unaccented
from patricia.lyrics.sheet.chords import CHORD, is_surely_chords, may_be_chords
from patricia.lyrics.sheet.items import CHORDS, CREDIT, PAGE, PLAYING, REMARK, TABLATURE, TITLE

_ROLE = (
    r"composicao|composto|compositor(?:es|a)?|autor(?:es|a|ia)?|letra|musica|melodia|texto|poesia|arranjo|arr|traducao"
    r"|trad|versao|adaptacao|adapt|harmonizacao|harm|metrificacao|words|music|lyrics|composer|autore|testo"
)
_ROLES = rf"(?:{_ROLE})\.?(?: ?[e&/,y] ?(?:{_ROLE})\.?){{0,3}}"
_FIELDS = {
    TITLE: "titulo|title|nome da musica|ti|t",
    CREDIT: rf"{_ROLES}|l\.? ?[e/&] ?m\.?|artista|artist|interprete|banda|album|cd|disco|fonte|gravadora|editora|ar|al"
    r"|au|by|subtitulo|subtitle|st|(?:enviad|cifrad|corrigid|transcrit)[oa] por|colaboracao(?: e revisao)?|ano|year"
    r"|copyright|creditos|estilo|genero|categoria|lyricist|arranger",
    PLAYING: r"tom(?: original| da musica)?|tonalidade|tono|key|capo(?:traste)?|afinacao|tuning|ritmo|batida|levada"
    r"|dedilhado|andamento|bpm|compasso|acordes(?: utilizados| usados)?|dificuldade|instrumento|metrica|define|time",
    REMARK: r"obs\.?|observac(?:ao|oes)|nota|dica|offset|length|duracao|re|ve|la|tool",
}
_ALSO_SUNG = re.compile("(?:musica|poesia|melodia|letra|ritmo|nota|ano|fonte|la|re|ve|ti|t|ar|al|au|by|st|time|key) ?:")
"""Fields that a line of verse may also start with."""
_NAME = re.compile(r"(?:(?:[A-ZÀ-Ý][\w'.:-]*|d[aeo]s?|e|[&/,;-]|\(?[0-9–-]{4,9}\)?)[,;]? *)+")
_LINES = {
    CREDIT: r"©.*|\(c\) ?[0-9]{4}.*|copyright\b.*|todos os direitos reservados.*|dominio publico\.?"
    r"|autor(?:ia)? desconhecid[oa]|(?:melodia|cancao) (?:tradicional|folclorica)|folclore(?: \w+)?"
    r"|.{0,60}\b1[0-9]{3} ?- ?[12][0-9]{3}\)?",
    PLAYING: r"(?:com |sem )?capo(?:traste)?(?: [^,]{0,12}[0-9].{0,20}| na \w+ casa)|(?:sem )?capotraste"
    r"|afinacao (?:padrao|normal|meio tom.*|[^,]{0,8}(?:[a-g][#b]? ?){3,}|drop.*)|[0-9]{2,3} ?bpm|[0-9]{1,2}/[248]"
    r"|[0-9]a casa|tempo ?: ?[0-9].*",
    PAGE: r".*(?:https?://|www\.)\S.*|\S+@\S+\.\w+|\S+\.com(?:\.br)?\S*|cifra ?club.*|vagalume|letras\.mus\S*"
    r"|(?:pagina|pag\.?) [0-9]+.*|[0-9.]+ (?:exibicoes|visualizacoes).*|essa informacao esta errada.*|encaminhada"
    r"|viu algum erro.*|sabe de quem e a composicao.*|mensagem apagada|imprimir|auto ?rolagem|simplificar cifra"
    r"|\(?(?:cf\. )?(?:[1-3] ?)?(?:sl|salmos?|mt|mc|lc|jo|is|gn|ex|rm|cor|ap|at|ef|fl)\.? [0-9]+[0-9(),.:;a -]*\)?",
    TABLATURE: r"parte [0-9]+ (?:de|/) [0-9]+"
    r"|(?:[a-g][#b]?)? ?[|:\[]?(?=(?:[^-]*-){4})(?=.*[0-9|])[-0-9hpbrstvx/\\~|()<>^*.=+: ]+"
    r"(?:\(?[0-9]x\)?)?|(?:[a-g]\S{0,10} ?[=:]? )?\[?(?:[0-9x] ?){6}\]?",
}
_DIRECTIONS = frozenset(
    "falado falando fala declamado recitado pausa solo instrumental riff break passagem virada dedilhado modulacao "
    "modula palmas capela capella unissono backing vocal vocais voz vozes segunda violao guitarra teclado piano baixo "
    "bateria metais tab tablatura intro introducao ritmo batida rall rit fade ministracao espontaneo tom".split()
)
_ALSO_SUNG_ALONE = frozenset("fala falando voz vozes segunda baixo ritmo tom violao palmas piano".split())
_LITTLE_WORDS = frozenset("a o de do da em com e so sem sobe subir meio um 1a 2a 3a out todo mundo entra".split())


def non_lyric_kind(text: str) -> str | None:
    """What a whole line is, if it is no part of the song."""
    plain = unaccented(text.replace("–", "-").replace("©", "copyright ")).strip()
    inside = plain.strip("()[]{}*- ") if plain[:1] in "([{*-" else plain
    head, has_colon, value = text.partition(":")
    value = value.strip(" )]}")
    if ":" in inside and (not _ALSO_SUNG.match(inside) or text[0] in "([{" or _is_a_value(value)):
        for kind, names in _FIELDS.items():
            if re.match(f"(?:{names}) ?:", inside):
                return kind
    for kind, pattern in _LINES.items():
        if re.fullmatch(pattern, plain) or re.fullmatch(pattern, inside):
            return kind
    author = re.split(" (?:de|por|by) ", text, maxsplit=1)[-1]
    if _is_a_name(author) and re.match(rf"(?:{_ROLES}) (?:de|por|by) ", inside):
        return CREDIT
    if re.match(r"[LM]\.?:", text) and _is_a_name(value):
        return CREDIT
    if re.fullmatch(rf"(?i:tom)(?: de)? (?:{CHORD.pattern})(?: .*)?", text) and len(plain.split()) < 4:
        return PLAYING
    if has_colon and len(head.split()) <= 3 and (is_surely_chords(value) or (may_be_chords(value) and " " in value)):
        return CHORDS
    return REMARK if text[0] in "([" and text[-1] in ")]" and is_a_direction(text) else None


def is_a_direction(text: str) -> bool:
    """Whether words in brackets say how to perform, as "(solo de violão)" does, and are not a backing vocal."""
    words = set(re.findall(r"[a-z0-9]+", unaccented(text))) - _LITTLE_WORDS
    words = {word for word in words if not re.fullmatch("[0-9]+x?|refrao", word)}
    return bool(words) and words <= _DIRECTIONS and bool(words - _ALSO_SUNG_ALONE or re.search("[0-9]|(?i:sob)", text))


def _is_a_value(text: str) -> bool:
    return len(text.split()) <= 1 or _is_a_name(text)


def _is_a_name(text: str) -> bool:
    return len(text) < 200 and bool(re.match("[A-ZÀ-Ý]", text)) and not _NAME.sub("", text).strip("() ")
