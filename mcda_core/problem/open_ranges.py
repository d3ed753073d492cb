"""Examples such as "Good or better", which say only that the class lies in a range.

Such a row is marked, and its credibility is spread equally over the range. That makes all its classes tie for first
place, which is right wherever classes are compared. Only the likelihood and the test must know that it is no split.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mcda_core.support.arrays import Floats, Integers, Mask

_LONGEST = 200
_FORMS = (
    (r"(.+?),? (?:(?:or|and|&) better|at worst)|no worse than (.+)", 1, True),
    (r"(.+?),? (?:(?:or|and|&) worse|at best)|(?:no better than|at best) (.+)", -1, True),
    (r"(.+?),? (?:(?:or|and|&) (?:higher|above|more|up)|at least)|(?:at least |(?:>=|=>|≥|⩾) ?)(.+)", 1, False),
    (r"(.+?),? (?:(?:or|and|&) (?:lower|below|less)|at most)|(?:at most |(?:<=|=<|≤|⩽) ?)(.+)", -1, False),
)
_PATTERNS = [(re.compile(form, re.IGNORECASE), end, is_of_merit) for form, end, is_of_merit in _FORMS]


class OpenRange(NamedTuple):
    label: str
    end: int
    """1 for upwards, -1 for downwards."""
    is_of_merit: bool
    """It says "better" or "worse". "Higher" follows the labels, so among risks it means worse."""


def ranges_in(text: str) -> Iterator[OpenRange]:
    """Each way to read the text as an open range."""
    text = " ".join(text.split()).rstrip(".")
    for pattern, end, is_of_merit in _PATTERNS if len(text) <= _LONGEST else ():
        if found := pattern.fullmatch(text):
            yield OpenRange(found[1] or found[2], end, is_of_merit)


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
