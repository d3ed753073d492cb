"""The feasible region of the coefficients, as the solvers take it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mcda_core.support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Region:
    """The cone θ ≥ lower, rows @ θ ≥ 0. The solvers of P1 add totals · θ = 1, which makes the weights add up to 1."""

    lower: Floats
    """p: 0, or −inf for a coefficient of either sign."""
    rows: Floats
    """k × p."""
    totals: Floats
    """p: totals · θ is the sum of the weights."""

    @classmethod
    def simplex(cls, size: int, rows: Floats | None = None) -> Self:
        """For coefficients that are all 0 or more, and all count towards a weight."""
        return cls(np.zeros(size), np.zeros((0, size)) if rows is None else rows, np.ones(size))

    def normalised(self, theta: Floats) -> Floats:
        """A solver's answer without its rounding: within the bounds, and with totals · θ = 1."""
        theta = np.maximum(theta, self.lower)
        return np.asarray(theta / (self.totals @ theta))
