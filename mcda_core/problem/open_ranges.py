"""Examples such as "Good or better", which say only that the class lies in a range.

Such a row is marked, and its credibility is spread equally over the range. That makes all its classes tie for first
place, which is right wherever classes are compared. Only the likelihood and the test must know that it is no split.
"""

import re

import numpy as np

from mcda_core.support.arrays import Floats, Integers, Mask

_PHRASES = [
    (re.compile(rf"(?:{before}) ?(.+)|(.+?),? (?:or|and) (?:{after})", re.IGNORECASE), open_end)
    for before, after, open_end in (
        ("at least |>=|≥", "better|higher|above", 1),
        ("at most |at best |<=|≤", "worse|lower|below", -1),
    )
]


def ends_of(credibilities: Floats) -> tuple[Integers, Integers]:
    """The worst and the best class that each row gives any credibility to."""
    held = credibilities > 0
    return held.argmax(axis=1), held.shape[1] - 1 - held[:, ::-1].argmax(axis=1)


def spread_over_ranges(credibilities: Floats, or_better: Mask, or_worse: Mask) -> Floats:
    """Each marked row runs from the class that it names to the end of the classes."""
    return _rewritten(credibilities, or_better, or_worse, to_the_end=True)


def named_classes(credibilities: Floats, or_better: Mask, or_worse: Mask) -> Floats:
    """Each marked row has only the class that it names, which is what it follows when classes change."""
    return _rewritten(credibilities, or_better, or_worse, to_the_end=False)


def _rewritten(credibilities: Floats, or_better: Mask, or_worse: Mask, to_the_end: bool) -> Floats:
    if not len(rows := np.flatnonzero(or_better | or_worse)):
        return credibilities
    upwards, classes = or_better[rows, None], np.arange(credibilities.shape[1])
    named = np.where(upwards, *(each[:, None] for each in ends_of(credibilities[rows])))
    held = np.where(upwards, classes >= named, classes <= named) if to_the_end else classes == named
    rewritten = credibilities.copy()
    rewritten[rows] = held / held.sum(axis=1, keepdims=True)
    return rewritten


def range_words(name: str, upwards: bool) -> str:
    return f"{name} or {'better' if upwards else 'worse'}"


def open_range_in(text: str) -> tuple[str, int] | None:
    """What stands in the place of the class in such as "Good or better", with 1 if it is open upwards and else -1."""
    for pattern, open_end in _PHRASES:
        if found := pattern.fullmatch(text.strip()):
            return found[1] or found[2], open_end
    return None
