"""Which classes a column of typed assignments speaks of."""

from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches

from mcda_core.files.reading.assignment_text import split_amounts, split_labels
from mcda_core.files.reading.cells import key_of
from mcda_core.files.reading.columns import Column, Table, label_key
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.vocabulary import find_scale, is_known_word
from mcda_core.support.phrases import quoted

_MOST_SLIPS = 2
"""A spelling that occurs more often than this is meant."""
_NEARLY_THE_SAME = 0.74
"""As `difflib` measures likeness: one wrong letter in four."""


def class_labels(column: Column) -> list[str]:
    """ "Fair-Good" names two classes and "Non-compliant" one: the parts must be classes in their own right."""
    shared = {text: labels for text in column.labels if (labels := _labels_with_amounts(text))}
    found = {label_key(text): text for text in column.labels if text not in shared}
    for labels in shared.values():
        for label in labels:
            found.setdefault(label_key(label), label)
    for text in [text for text in found.values() if any(split_labels(text))]:
        for parts, _ in split_labels(text):
            present = [label_key(part) in found for part in parts]
            scale = find_scale(parts)
            if all(present) or (any(present) and scale and not (scale.kind == "number" and _are_bands(found))):
                del found[label_key(text)]
                found |= {label_key(part): part for part in parts if label_key(part) not in found}
                break
    return list(found.values())


def _are_bands(labels: dict[str, str]) -> bool:
    """Classes such as "0", "1-5" and "6-10", of which most are ranges."""
    return sum(any(split_labels(label)) for label in labels.values()) >= len(labels) / 2


def _labels_with_amounts(text: str) -> list[str]:
    """ "Good 70%, Fair 30%" has them; "Tier 1" and "Top 10%" are plain labels."""
    for amounts, in_percent in split_amounts(text):
        total = sum(amount for _, amount in amounts)
        several = len(amounts) > 1 and len({label for label, _ in amounts}) > 1
        if several or (in_percent and total == 100) or (":" in text and total == 1):
            return [label for label, _ in amounts]
    return []


def likely_slips(column: Column, labels: list[str], options: ReadOptions) -> Iterator[tuple[str, str]]:
    """Each rare label that is nearly a common one, with that one; or the only word among numbers, with nothing."""
    counts: Counter[str] = Counter()
    for cell, count in column.counts.items():
        counts[column.label_of[cell]] += count
    confirmed = {key_of(text) for text in options.replacements.values()}
    words = [label for label in labels if not label.lstrip("-").replace(".", "", 1).isdecimal()]
    for label in words:
        if (
            not 0 < counts[label] <= _MOST_SLIPS
            or key_of(label) in confirmed
            or is_known_word(label)
            or find_scale(labels)
        ):
            continue
        common = {key_of(other): other for other in labels if counts[other] > 2 * counts[label]}
        near = get_close_matches(key_of(label), common, n=1, cutoff=_NEARLY_THE_SAME) if len(label) > 2 else []
        meant = common[near[0]] if near and _differ_by_a_slip(key_of(label), near[0]) else ""
        if meant or (len(words) == 1 and len(labels) > 2):
            yield label, meant


def question_misspellings(table: Table, column: Column, labels: list[str], options: ReadOptions) -> None:
    """Ask about the first likely slip."""
    for label, meant in likely_slips(column, labels, options):
        cell = next(cell for cell, its in column.label_of.items() if its == label)
        fault = f"is nearly {quoted(meant)}" if meant else "is the only text among numbers"
        raise AmbiguityError(
            f"{table.place_of(column, cell)}: {quoted(label)} {fault}. Correct the cell, or say how to read it.",
            [
                Choice(f"Read it as {quoted(meant) if meant else 'empty'}", "replacements", {label: meant}),
                Choice("Keep it as it is", "replacements", {label: label}),
            ],
        )


def _differ_by_a_slip(first: str, second: str) -> bool:
    """ "Group A" and "Group B" differ on purpose, as do "safe" and "unsafe"."""
    differing = set(first.split()) ^ set(second.split())
    return abs(len(first) - len(second)) <= 1 and all(len(word) > 2 and word.isalpha() for word in differing)
