"""The one way to put words on a score: its own, or a lyric, sung as many times as the lyric's stanzas need."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.errors import InputError
from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.lyrics.languages.detection import main_language
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.preferences import Preferences, pronouncing
from patricia.lyrics.pronouncing import Speaker, name_of, unknown_language_doubt
from patricia.score.editing import as_later_pass, between, one_after_another
from patricia.score.model import EXACTLY, Score, ScorePart
from patricia.score.underlay.backing import lead_among
from patricia.score.underlay.ditto import with_dittos_written_out
from patricia.score.underlay.laying import WORDLESS, LyricPass
from patricia.score.underlay.passes import passes_of
from patricia.score.underlay.setting import WordSetter
from patricia.score.underlay.slots import slots_of
from patricia.score.underlay.word_line import WordLine
from patricia.score.underlay.written_words import pronounced, text_of
from patricia.score.words import TimedWord
from patricia.translation import tr, tr_plural

_WORDS_TO_TELL_LANGUAGE = 800
_STRAY_SHARE = 1 / 3


def with_lyric(score: Score, lyric: Lyric | None, from_bar: int | None = None) -> Score:
    """Give every part a lyric in place of its own, or a bar for it to start in. `with_words` then sets it."""
    if lyric:
        score = score.with_parts(replace(part, lyric=lyric, words=(), own_words=frozenset()) for part in score.parts)
    return score if from_bar is None else score.with_parts(replace(part, from_bar=from_bar) for part in score.parts)


def with_words(
    score: Score, verse: int | None = None, all_syllables: bool = True, preferences: Preferences | None = None
) -> Score:
    """Put a syllable on every sung note, with a doubt wherever the words and the notes do not fit.

    Args:
        score: One that is cast.
        verse: The one time through the tune that is wanted, from 1.
        all_syllables: Divide a note that is held through other sections' syllables, so that it sings them too.
        preferences: How to pronounce the words that are written in the score.
    """
    score, written = _pronounced(score, preferences)
    passes = _passes_for_each_part(score)
    lead = lead_among(score, sorted(passes)) if passes else None
    count = 1 if lead is None else len(passes[lead])
    if verse and verse > count:
        raise InputError(
            "{source}: there is no verse {verse}, since its words fill the tune {fills}.",
            source=tr("The song") if lead is None else passes[lead][0].lyric.source,
            verse=verse,
            fills=tr_plural("once", "{count} times", count),
        )
    scores = []
    for time in [verse - 1] if verse else range(count):
        setter = WordSetter(as_later_pass(score, time), all_syllables)
        worded = setter.worded({i: own[time] for i, own in passes.items()}, written)
        scores.append(worded if lead is None else _trimmed(worded, worded.parts[lead], passes[lead][time]))
    score = scores[0] if len(scores) == 1 else one_after_another(scores)
    # What has been set is not set again, should the score come back for more words.
    score = score.with_parts(
        replace(p, lyric=None, from_bar=None, words=(), own_words=frozenset()) for p in score.parts
    )
    lyrics = [own[0].lyric for own in passes.values()]
    if not lyrics:
        return score
    return replace(
        score,
        languages=tuple(dict.fromkeys(code for lyric in lyrics for code in lyric.languages)),
        left_out=tuple(dict.fromkeys(each for lyric in lyrics for each in lyric.left_out)),
    )


def _pronounced(score: Score, preferences: Preferences | None) -> tuple[Score, dict[int, WordLine]]:
    """Pronounce the words that are written on each part's staff. The score gains their languages and doubts."""
    longest = max((part.words for part in score.parts), key=len, default=())
    if not longest:
        return score, {}
    score = score.with_parts(map(with_dittos_written_out, score.parts))
    preferences, doubts = preferences or pronouncing(), list[Doubt]()
    sample = (word.written for word in longest[:_WORDS_TO_TELL_LANGUAGE])
    usual = preferences.language.code if preferences.language else main_language(text_of(sample))
    speakers: dict[str, tuple[Speaker, Place]] = {}
    counts = Counter[str]()
    by_text: dict[tuple[TimedWord, ...], WordLine] = {}
    for part in score.parts:
        if not part.words or part.words in by_text:  # the sections of a staff mostly have one text
            continue
        places = [score.place(part, word.beat) for word in part.words]
        said = pronounced([word.written for word in part.words], places, preferences, usual, doubts)
        for each, place in zip(said, places, strict=True):
            if each.speaker and not each.syllable.is_hold:
                speakers.setdefault(each.speaker.language_code, (each.speaker, place))
                counts[each.speaker.language_code] += 1
        by_text[part.words] = WordLine(part.name, part.words, said, slots_of(score, part))
    strange = [unknown_language_doubt(place, speaker) for speaker, place in speakers.values() if speaker.is_guessing]
    strange += _stray_language_doubts(speakers, counts)
    lines = {i: by_text[part.words] for i, part in enumerate(score.parts) if part.words}
    return replace(score, languages=tuple(speakers), doubts=(*score.doubts, *doubts, *strange[:1])), lines


def _stray_language_doubts(speakers: Mapping[str, tuple[Speaker, Place]], counts: Counter[str]) -> Iterator[Doubt]:
    """A few words in another language than the rest may be a quotation, and are as often a wrong guess."""
    for code, count in counts.items():
        ((main, _),) = counts.most_common(1)
        if count < _STRAY_SHARE * counts.total() and main in LANGUAGES:
            yield doubt(
                "stray-language",
                "{place}: some words from here are read as {language}, and the rest as {main}.",
                place=speakers[code][1],
                correction=correction_line("language", main),
                language=name_of(code),
                main=name_of(main),
            )


def _passes_for_each_part(score: Score) -> dict[int, list[LyricPass]]:
    """Share out each lyric among times through the tune, by the first part that sings it."""
    groups: dict[tuple[int, int | None], tuple[Lyric, list[int]]] = {}
    for i, part in enumerate(score.parts):
        if part.is_sung and part.lyric:  # a lyric that is typed under each of two parts is fitted to each
            _, indexes = groups.setdefault((id(part.lyric), part.from_bar), (part.lyric, []))
            indexes.append(i)
    shares = []
    for lyric, indexes in groups.values():
        first = score.parts[lead_among(score, indexes)]
        shares.append(passes_of(score, slots_of(score, first), lyric, _start_of(score, first)))
    can_go_round_together = len({len(own) for own in shares}) == 1
    passes: dict[int, list[LyricPass]] = {}
    for (lyric, indexes), own in zip(groups.values(), shares, strict=True):
        is_kept = can_go_round_together or len(own) == 1
        passes |= dict.fromkeys(indexes, own if is_kept else [LyricPass(lyric, own[0].start)])
    return passes


def _trimmed(score: Score, lead: ScorePart, words: LyricPass) -> Score:
    """Leave out the wordless notes that a time through skips."""
    notes = lead.notes
    worded = [i for i, note in enumerate(notes) if note.syllable.line != WORDLESS.line]
    if not worded:
        return score
    start = notes[worded[0]].beat if words.skips_opening and worded[0] else 0
    end = notes[worded[-1] + 1].beat if words.skips_ending and worded[-1] + 1 < len(notes) else math.inf
    return score if (start, end) == (0, math.inf) else between(score, start, end)


def _start_of(score: Score, part: ScorePart) -> float | None:
    """Find the beat on which a part's lyric is said to start."""
    if part.from_bar is None:
        return None
    bars = [bar for bar in score.bars if bar.beat <= part.notes[-1].beat + EXACTLY]
    start = next((bar.beat for bar in bars if bar.number == part.from_bar), None)
    if start is None:
        raise InputError(
            "The words cannot start in bar {bar}: the tune has notes in bars {first} to {last}.",
            bar=part.from_bar,
            first=bars[0].number if bars else 0,
            last=max((bar.number for bar in bars), default=0),
        )
    return start
