"""Assignments that say only where a range of classes begins: "Fair or better", "at most Fair", ">= Fair"."""

import re
from collections.abc import Sequence

from mcda_core.files.reading.cells.cells import label_key
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.problem.open_ranges import ranges_in

_BEYOND = re.compile(r"(?:[<>] ?|(?:better|worse) than |(?:above|below) )(.+)", re.IGNORECASE)
_BOUND = re.compile(r"(?:at (?:least|most) |[<>]= ?|[≥≤] ?)\D+", re.IGNORECASE)


def parse_range(text: str, classes: Sequence[str]) -> tuple[int, int] | None:
    """The class that is named, and 1 for "or better" or -1 for "or worse". None for any other assignment."""
    if not (readings := list(ranges_in(text))):
        return None
    index_of = {label_key(name): index for index, name in enumerate(classes)}
    for label, end, is_of_merit in readings if label_key(text) not in index_of else ():
        if label_key(label) in index_of:
            falls = not is_of_merit and _by_rising_amount(classes) == tuple(classes[::-1])
            return classes.index(label) if label in classes else index_of[label_key(label)], -end if falls else end
    return None


def is_by_amount(text: str, classes: Sequence[str]) -> bool:
    """A range such as "at least Medium" among Low, Medium and High, where either end might be the better."""
    if not parse_range(text, classes) or any(each.is_of_merit for each in ranges_in(text)):
        return False
    return _by_rising_amount(classes) is not None


def _by_rising_amount(classes: Sequence[str]) -> tuple[str, ...] | None:
    """The classes from the lowest to the highest. None unless they are amounts or numbers."""
    scale = find_scale(classes)
    return scale.labels if scale and scale.kind in ("amount", "number") else None


def look_like_ranges(classes: Sequence[str]) -> list[str]:
    """Classes that may have been meant as ranges: "at least Fiar", or "> Poor" beside "Poor"."""
    keys = set(map(label_key, classes))
    return [
        name
        for name in classes
        if _BOUND.fullmatch(name)
        or ((found := _BEYOND.fullmatch(name)) and label_key(found[1]) in keys and not find_scale(classes))
    ]


def named_in_range(text: str, others: Sequence[str]) -> str | None:
    """The class at the end of a range, or None if the text is a class of its own beside the `others`, as ">=65" is."""
    keys = set(map(label_key, others))
    for label, _, is_of_merit in ranges_in(text):
        if is_of_merit or label_key(label) in keys:
            return label
        if any(map(str.isdigit, label)):
            continue
        # "Master or higher" is the top one among degrees. A verdict, or a step between two others, is a class itself.
        scale = find_scale([*others, label] if others else [label, "worst"])
        if scale and (scale.kind in ("merit", "grade") or label in scale.labels[1:-1]):
            return label
    return None
