"""Rare labels that do not belong with the others in their column: slips, remarks and stray numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches

from mcda_core.files.reading.cells.cells import key_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.vocabulary import find_scale, is_known_word
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import without_accents

_MOST_SLIPS = 2
"""A spelling that occurs more often than this is meant."""
_MOST_STRAY = 0.2
"""As a share of the filled cells. More numbers than this among words are part of the scale."""
_NEARLY_THE_SAME = 0.74
"""As `difflib` measures likeness: one wrong letter in four."""
_ENDING = re.compile(r"(?<=\w)[aeo]$")
"""Of the masculine or the feminine."""
_ABBREVIATION = re.compile(r"(?=.+[A-Z])[A-Za-z]{3,5}")
_REMARK = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\]|[?*!]+)$")


def odd_labels(column: Column, labels: list[str], options: ReadOptions) -> dict[str, str]:
    """Each with the common label that may be meant, or with nothing."""
    if find_scale(labels):
        return {}
    counts: Counter[str] = Counter()
    for cell, count in column.counts.items():
        counts[column.label_of[cell]] += count
    confirmed = {key_of(text) for text in options.replacements.values()}
    odd = _other_forms(labels, counts) or dict(_odd(labels, counts))
    return {label: meant for label, meant in odd.items() if key_of(label) not in confirmed}


def _other_forms(labels: list[str], counts: Counter[str]) -> dict[str, str]:
    """ "Media" and "Medio" beside "Médio" cost a scale its order, however often they occur."""
    commonest: dict[str, str] = {}
    forms = {}
    for label in sorted(labels, key=lambda label: -counts[label]):
        stem = without_accents(key_of(label))
        meant = commonest.setdefault(_ENDING.sub("", stem) if len(stem) > 3 else stem, label)
        if meant != label and not find_scale([meant, label]):
            forms[label] = meant
    return forms if find_scale([label for label in labels if label not in forms]) else {}


def _odd(labels: list[str], counts: Counter[str]) -> Iterator[tuple[str, str]]:
    numbers = [label for label in labels if label.lstrip("-").replace(".", "", 1).isdecimal()]
    words = [label for label in labels if label not in numbers]
    if sum(counts[label] for label in numbers) <= _MOST_STRAY * counts.total() and find_scale(words):
        yield from ((label, "") for label in numbers)
    for label in (label for label in words if 0 < counts[label] <= _MOST_SLIPS):
        common = {key_of(other): other for other in labels if counts[other] > 2 * counts[label]}
        plain = _REMARK.sub("", key_of(label))
        near = [] if is_known_word(label) or len(label) < 3 else get_close_matches(plain, common, 1, _NEARLY_THE_SAME)
        within = [key for key in common if set(words_of(key).split()) < set(words_of(label).split())]
        if plain in common or (near and _differ_by_a_slip(label, common[near[0]])):
            yield label, common[plain if plain in common else near[0]]
        elif within and find_scale(rest := list(common.values())) and not find_scale([*rest, label]):
            yield label, common[max(within, key=len)]
        elif len(words) == 1 and len(labels) > 2 and not is_known_word(label):
            yield label, ""


def question_odd_labels(table: Table, column: Column, odd: dict[str, str]) -> None:
    """Ask about each slip, and about all the strays together."""
    strays = {label: "" for label, meant in odd.items() if not meant}
    groups = [{label: meant} for label, meant in odd.items() if meant] + ([strays] if strays else [])
    if groups:
        raise AmbiguityError.of(_question(table, column, asked) for asked in groups)


def _question(table: Table, column: Column, asked: dict[str, str]) -> AmbiguityError:
    label, meant = next(iter(asked.items()))
    cells = [next(cell for cell, its in column.label_of.items() if its == each) for each in asked]
    others = listed(
        f"{quoted(each)} ({table.place_of(column, cell).rpartition(' (')[0]})"
        for each, cell in list(zip(asked, cells, strict=True))[1:]
    )
    fault = f"is nearly {quoted(meant)}" if meant else "is unlike the rest of its column"
    if others:
        fault += f"; so is {others}"
    return AmbiguityError(
        f"{table.place_of(column, cells[0])}: {quoted(label)} {fault}. Correct the cell, or say how to read it.",
        [
            Choice.replacing(f"Read it as {quoted(meant) if meant else 'empty'}", column.name, asked),
            Choice.replacing("Keep it as it is", column.name, {each: each for each in asked}),
        ],
    )


def _differ_by_a_slip(rare: str, common: str) -> bool:
    """ "Group A" and "Group B" differ on purpose, as do "safe" and "unsafe", or "IaaS" and "SaaS"."""
    first, second = _REMARK.sub("", key_of(rare)), key_of(common)
    differing = set(first.split()) ^ set(second.split())
    if abs(len(first) - len(second)) > 1 or not all(len(word) > 2 and word.isalpha() for word in differing):
        return False
    if is_known_word(common) or sorted(first) == sorted(second) or without_accents(first) == without_accents(second):
        return True
    # Each letter of an abbreviation stands for a word, and few slips change the first letter.
    are_abbreviations = all(_ABBREVIATION.fullmatch(each) for each in (rare, common))
    begins_alike = len({word[0] for word in differing}) == 1 or second[1:] == first or first[1:] == second
    return begins_alike and not are_abbreviations
