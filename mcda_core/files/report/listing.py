"""The list of alternatives that ends the report."""

from dataclasses import dataclass

import numpy as np

from mcda_core.problem.credibilities import describe
from mcda_core.results import Results
from mcda_core.support.arrays import Floats

MOST_LISTED = 20_000
SHOWN_AT_FIRST = 500


@dataclass(frozen=True)
class Entry:
    label: str
    assigned: int
    value: float
    bar: str
    """CSS colour stops, one stretch for each class's credibility."""
    credibilities: str
    given: str
    flags: str


@dataclass(frozen=True)
class AssignmentList:
    entries: list[Entry]
    """Those that had no class first, and then by falling value."""
    shown: int


def assignment_list(results: Results) -> AssignmentList:
    problem = results.problem
    entries = [
        Entry(
            label=problem.labels[row],
            assigned=int(results.assigned[row]),
            value=float(results.values[row]),
            bar=_colour_stops(results.credibilities[row]),
            credibilities=describe(results.credibilities[row], problem.classes),
            given=describe(problem.credibilities[row], problem.classes),
            flags=results.flags[row],
        )
        for row in np.lexsort((-results.values, problem.is_example))[:MOST_LISTED]
    ]
    return AssignmentList(entries, SHOWN_AT_FIRST)


def _colour_stops(credibilities: Floats) -> str:
    ends = np.cumsum(credibilities)
    return ",".join(f"var(--c{index}) 0 {ends[index]:.0%}" for index in np.flatnonzero(credibilities >= 0.005))
