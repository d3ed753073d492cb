"""Credibilities as they are being typed. A row reaches the problem only once it adds up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.problem.credibilities import between, crisp, describe
from mcda_core.problem.problem import Problem
from mcda_core.support.arrays import Floats, Integers

# Three times 33.3 is a whole.
_TOLERANCE = 0.25
_MOST_CHOICES = 300


@dataclass(frozen=True, eq=False)
class _Entry:
    percentages: Floats
    """As typed; NaN for an empty cell."""
    saved: Floats
    """The problem's row at that moment. Once it differs, the row was assigned some other way, and the entry is void."""

    @property
    def total(self) -> float:
        return float(np.nansum(self.percentages))

    @property
    def is_finished(self) -> bool:
        return self.total == 0 or abs(self.total - 100) <= _TOLERANCE


class Worksheet:
    """The rows being typed, by position. Start a new one when the alternatives or the classes change."""

    def __init__(self) -> None:
        self._entries: dict[int, _Entry] = {}

    def percentages(self, problem: Problem) -> Floats:
        """m × q: what to show in the cells."""
        cells = np.where(problem.credibilities > 0, 100 * problem.credibilities, np.nan)
        for row, entry in self._live(problem).items():
            cells[row] = entry.percentages
        return cells

    def unfinished(self, problem: Problem) -> dict[int, float]:
        """The rows that do not add up to 100, with their totals."""
        return {row: entry.total for row, entry in self._live(problem).items() if not entry.is_finished}

    def typed(self, problem: Problem) -> dict[int, Floats]:
        """The cells of those rows, with 0 for an empty one."""
        return {row: np.nan_to_num(self._entries[row].percentages) for row in self.unfinished(problem)}

    def enter(self, problem: Problem, row: int, cells: Mapping[int, float | None]) -> Problem:
        """Type percentages, 0 or more, into some classes of a row. The same problem comes back if it is unfinished."""
        typed = self.percentages(problem)[row].copy()
        typed[list(cells)] = np.array(list(cells.values()), dtype=float)
        entry = _Entry(typed, problem.credibilities[row])
        if entry.is_finished:
            problem = problem.with_assignment(row, np.nan_to_num(typed) / (entry.total or 1))
        self._entries[row] = _Entry(typed, problem.credibilities[row].copy())
        return problem

    def assign(self, problem: Problem, rows: int | Integers, credibilities: Floats) -> Problem:
        """Assign whole rows, in place of anything typed into them."""
        for row in np.atleast_1d(rows).tolist():
            self._entries.pop(row, None)
        return problem.with_assignment(rows, credibilities)

    def scale_unfinished(self, problem: Problem) -> Problem:
        """Keep the proportions of the unfinished rows, as when votes were typed."""
        rows = np.array(list(self.unfinished(problem)), dtype=int)
        typed = np.nan_to_num(self.percentages(problem)[rows])
        return self.assign(problem, rows, typed / typed.sum(axis=1, keepdims=True))

    def _live(self, problem: Problem) -> dict[int, _Entry]:
        self._entries = {
            row: entry
            for row, entry in self._entries.items()
            if np.array_equal(entry.saved, problem.credibilities[row])
        }
        return self._entries


def short_cuts(classes: Sequence[str]) -> dict[str, Floats]:
    """Each class, then each pair of neighbours, best first, under the words that `describe` has for them."""
    count = len(classes)
    vectors = [crisp(index, count) for index in reversed(range(count))]
    vectors += [between(index, index + 1, count) for index in reversed(range(count - 1))]
    return {describe(vector, classes): vector for vector in vectors}


def choices(problem: Problem) -> dict[str, Floats]:
    """The short cuts, then the commonest other assignments in the table, so that one can be given again."""
    vectors, counts = np.unique(problem.credibilities[problem.is_example], axis=0, return_counts=True)
    found = short_cuts(problem.classes)
    for vector in vectors[np.argsort(-counts, kind="stable")[:_MOST_CHOICES]]:
        found.setdefault(describe(vector, problem.classes), vector)
    return found
