"""Assignments that say only where a range of classes begins: "Fair or better", "at most Fair", ">= Fair"."""

from collections.abc import Sequence

from mcda_core.files.reading.cells.cells import label_key
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.problem.open_ranges import ranges_in


def parse_range(text: str, classes: Sequence[str]) -> tuple[int, int] | None:
    """The class that is named, and 1 for "or better" or -1 for "or worse". None for any other assignment."""
    if not (readings := list(ranges_in(text))):
        return None
    index_of = {label_key(name): index for index, name in enumerate(classes)}
    for label, end, is_of_merit in readings if label_key(text) not in index_of else ():
        if label_key(label) in index_of:
            scale = None if is_of_merit else find_scale(classes)
            falls = scale and scale.kind in ("amount", "number") and scale.labels == tuple(classes[::-1])
            return classes.index(label) if label in classes else index_of[label_key(label)], -end if falls else end
    return None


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
