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

_MOST_SLIPS = 2
"""A spelling that occurs more often than this is meant."""
_MOST_STRAY = 0.2
"""As a share of the filled cells. More numbers than this among words are part of the scale."""
_NEARLY_THE_SAME = 0.74
"""As `difflib` measures likeness: one wrong letter in four."""
_REMARK = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\]|[?*!]+)$")


def odd_labels(column: Column, labels: list[str], options: ReadOptions) -> dict[str, str]:
    """Each with the common label that may be meant, or with nothing."""
    if find_scale(labels):
        return {}
    counts: Counter[str] = Counter()
    for cell, count in column.counts.items():
        counts[column.label_of[cell]] += count
    confirmed = {key_of(text) for text in options.replacements.values()}
    return {label: meant for label, meant in _odd(labels, counts) if key_of(label) not in confirmed}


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
        if plain in common or (near and _differ_by_a_slip(plain, near[0])):
            yield label, common[plain if plain in common else near[0]]
        elif within and find_scale(rest := list(common.values())) and not find_scale([*rest, label]):
            yield label, common[max(within, key=len)]
        elif len(words) == 1 and len(labels) > 2 and not is_known_word(label):
            yield label, ""


def question_odd_labels(table: Table, column: Column, odd: dict[str, str]) -> None:
    """Ask about the first, or about all the strays at once."""
    for label, meant in odd.items():
        asked = {label: meant} if meant else {each: "" for each in odd if not odd[each]}
        cells = [next(cell for cell, its in column.label_of.items() if its == each) for each in asked]
        others = listed(
            f"{quoted(each)} ({table.place_of(column, cell).rpartition(' (')[0]})"
            for each, cell in list(zip(asked, cells, strict=True))[1:]
        )
        fault = f"is nearly {quoted(meant)}" if meant else "is unlike the rest of its column"
        if others:
            fault += f"; so is {others}"
        raise AmbiguityError(
            f"{table.place_of(column, cells[0])}: {quoted(label)} {fault}. Correct the cell, or say how to read it.",
            [
                Choice(f"Read it as {quoted(meant) if meant else 'empty'}", "replacements", asked),
                Choice("Keep it as it is", "replacements", {each: each for each in asked}),
            ],
        )


def _differ_by_a_slip(first: str, second: str) -> bool:
    """ "Group A" and "Group B" differ on purpose, as do "safe" and "unsafe"."""
    differing = set(first.split()) ^ set(second.split())
    return abs(len(first) - len(second)) <= 1 and all(len(word) > 2 and word.isalpha() for word in differing)
