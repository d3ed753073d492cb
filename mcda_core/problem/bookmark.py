"""The way back to an alternative and its classes, for work in progress that is kept outside the project."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, cast

import numpy as np

from mcda_core.problem.problem import Problem
from mcda_core.support.arrays import Floats


@dataclass(frozen=True)
class Bookmark:
    """It holds when rows move, when classes change their order, and when either gets a new name."""

    row: int
    label: str
    scores: str
    """A digest, by which a bookmark with no `id` tells a renamed alternative from another in its place."""
    classes: tuple[str, ...]
    id: int | None = None
    """None in the files of releases that gave alternatives no ids."""

    @classmethod
    def of(cls, problem: Problem, row: int) -> Self:
        return cls(row, problem.labels[row], _digest(problem, row), problem.classes, int(problem.ids[row]))

    def row_in(self, problem: Problem) -> int | None:
        """None if the alternative has left the table."""
        if self.id is not None:
            return problem.row_with_id(self.id)
        if self.label in problem.labels:
            return problem.labels.index(self.label)
        return self.row if self.row < len(problem) and _digest(problem, self.row) == self.scores else None

    def by_class(self, problem: Problem, amounts: Sequence[float]) -> Floats | None:
        """Amounts for the classes of that time, put in the places of today's. None if a class has gone."""
        if None in (places := self.places_among(problem.classes)):
            return None
        moved = np.zeros(len(problem.classes))
        moved[cast(list[int], places)] = amounts
        return moved

    def places_among(self, classes: Sequence[str]) -> list[int | None]:
        """Where each class of that time is among these, with None for one that has gone."""
        by_name = [classes.index(name) if name in classes else None for name in self.classes]
        is_renamed = len(classes) == len(by_name) and all(place in (at, None) for at, place in enumerate(by_name))
        return list(range(len(classes))) if is_renamed else by_name


def _digest(problem: Problem, row: int) -> str:
    return hashlib.sha256(repr(problem.scores[row].tolist()).encode()).hexdigest()[:16]
