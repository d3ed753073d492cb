"""The assignment examples as bare arrays: all that the mathematics sees."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mcda_core.problem.kinds import Direction, Kind, kind_of
from mcda_core.support.arrays import Floats, Integers, Mask, freeze


@dataclass(frozen=True, eq=False)
class Examples:
    """m examples on n criteria in q classes. Whoever builds one has checked it."""

    scores: Floats
    """m × n, finite, in the criteria's own units."""
    credibilities: Floats
    """m × q, classes from worst to best; each row sums to 1."""
    weights: Floats
    """m, positive: how many votes each row stands for."""
    directions: tuple[Direction, ...]
    criteria: tuple[str, ...]
    """Names, for statements and messages."""

    def __post_init__(self) -> None:
        freeze(self, "scores")
        freeze(self, "weights")
        # Rounding dust must not pass for evidence: it would give an empty class a band too thin to compute with.
        freeze(self, "credibilities", np.where(np.greater(self.credibilities, 1e-9), self.credibilities, 0))

    def __len__(self) -> int:
        return len(self.scores)

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(map(kind_of, self.directions))

    @property
    def class_totals(self) -> Floats:
        """The weighted credibility that each class holds."""
        return self.weights @ self.credibilities

    @property
    def are_crisp(self) -> bool:
        return bool(np.count_nonzero(self.credibilities) == len(self))

    def take(self, rows: Integers | Mask) -> Self:
        return replace(
            self, scores=self.scores[rows], credibilities=self.credibilities[rows], weights=self.weights[rows]
        )
