"""Credibilities as they are being typed. A row reaches the problem only once it adds up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from mcda_core.problem.ballot import Answer, abstention_words
from mcda_core.problem.credibilities import between, crisp, describe
from mcda_core.problem.open_ranges import range_words
from mcda_core.problem.problem import Problem
from mcda_core.support.arrays import Floats, Integers

# Three times 33.3 is a whole.
_TOLERANCE = 0.25
_MOST_CHOICES = 300


@dataclass(frozen=True, eq=False)
class Assignment:
    credibilities: Floats
    open_end: int = 0
    """1 for "or better", and -1 for "or worse"."""


@dataclass(frozen=True, eq=False)
class _Entry:
    percentages: Floats
    """As typed; NaN for an empty cell."""
    saved: Floats
    """The problem's row at that moment. Once it differs, the row was assigned some other way, and the entry is void."""
    saved_open_end: int

    @classmethod
    def on(cls, problem: Problem, row: int, percentages: Floats) -> Self:
        return cls(percentages, problem.credibilities[row].copy(), int(problem.open_ends[row]))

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
        """m × q: what to show in the cells. Those of an open range are empty, since it is no split."""
        is_shown = (problem.credibilities > 0) & ~problem.is_range[:, None]
        cells = np.where(is_shown, 100 * problem.credibilities, np.nan)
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
        entry = _Entry.on(problem, row, typed)
        # An open range has empty cells all along, so emptying them does not take it away.
        if entry.is_finished and (entry.total or not problem.is_range[row]):
            problem = problem.with_assignment(row, np.nan_to_num(typed) / (entry.total or 1))
        self._entries[row] = _Entry.on(problem, row, typed)
        return problem

    def assign(self, problem: Problem, rows: int | Integers, credibilities: Floats, open_end: int = 0) -> Problem:
        """Assign whole rows, in place of anything typed into them."""
        for row in np.atleast_1d(rows).tolist():
            self._entries.pop(row, None)
        return problem.with_assignment(rows, credibilities, open_end=open_end)

    def scale_unfinished(self, problem: Problem) -> Problem:
        """Keep the proportions of the unfinished rows, as when votes were typed."""
        rows = np.array(list(self.unfinished(problem)), dtype=int)
        typed = np.nan_to_num(self.percentages(problem)[rows])
        return self.assign(problem, rows, typed / typed.sum(axis=1, keepdims=True))

    def _live(self, problem: Problem) -> dict[int, _Entry]:
        open_ends = problem.open_ends
        self._entries = {
            row: entry
            for row, entry in self._entries.items()
            if np.array_equal(entry.saved, problem.credibilities[row]) and entry.saved_open_end == open_ends[row]
        }
        return self._entries


def short_cuts(classes: Sequence[str]) -> dict[str, Floats]:
    """Each class, then each pair of neighbours, best first, under the words that `describe` has for them."""
    count = len(classes)
    vectors = [crisp(index, count) for index in reversed(range(count))]
    vectors += [between(index, index + 1, count) for index in reversed(range(count - 1))]
    return {describe(vector, classes): vector for vector in vectors}


def ballot_choices(classes: Sequence[str]) -> dict[str, Answer]:
    """What can be picked for one person: the short cuts, an abstention, or a conflict of interest."""
    return {**short_cuts(classes), **{words: reason for reason, words in abstention_words(classes).items()}}


def usual_assignments(classes: Sequence[str]) -> dict[str, Assignment]:
    """The short cuts, then the open ranges. A range from the worst or the best class would say nothing of its own."""
    found = {words: Assignment(vector) for words, vector in short_cuts(classes).items()}
    for open_end in (1, -1):
        for index in range(len(classes) - 2, 0, -1):
            words = range_words(classes[index], upwards=open_end > 0)
            found.setdefault(words, Assignment(crisp(index, len(classes)), open_end))
    return found


def other_words_for_ranges(classes: Sequence[str]) -> list[str]:
    """A drop-down takes nothing but its options, so whatever may be typed or pasted into one must be among them."""
    inner = classes[-2:0:-1]
    return [f"{opening} {name}" for opening in ("at least", "at most", ">=", "<=") for name in inner]


def choices(problem: Problem) -> dict[str, Assignment]:
    """The usual assignments, then the commonest others in the table, so that one can be given again."""
    rows, open_ends = np.flatnonzero(problem.is_example), problem.open_ends
    given = np.column_stack([problem.credibilities[rows], open_ends[rows]])
    _, firsts, counts = np.unique(given, axis=0, return_index=True, return_counts=True)
    commonest = rows[firsts[np.argsort(-counts, kind="stable")[:_MOST_CHOICES]]]
    found = usual_assignments(problem.classes)
    for row, words in zip(commonest.tolist(), problem.given(commonest), strict=True):
        found.setdefault(words, Assignment(problem.credibilities[row], int(open_ends[row])))
    return found
