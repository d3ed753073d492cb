"""The value function of a criterion whose levels have no order.

Each level that an example has gets a coefficient of either sign. The penalty draws them all towards 0, which is then
their mean, so a rare level says little. Any other level stays at 0: the neutral value.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from mcda_core.engine.marginals.marginal import Marginal
from mcda_core.support.arrays import Floats, Mask, freeze


@dataclass(frozen=True, eq=False)
class CategoryMarginal(Marginal):
    """`start` is 0. `end` is one more than the last level seen, so that any later level is clipped to an unseen one."""

    seen: Floats
    """The levels that the examples have, as rising positions in the criterion's list."""

    def __post_init__(self) -> None:
        freeze(self, "seen")

    @classmethod
    def of(cls, scores: Floats) -> Self:
        seen = np.unique(scores)
        return cls(0.0, float(seen[-1]) + 1, seen)

    @property
    def curve_size(self) -> int:
        return len(self.seen) if len(self.seen) > 1 else 0

    @cached_property
    def breaks(self) -> Floats:
        return np.arange(self.end + 1) / self.end

    @property
    def curve_landmarks(self) -> Floats:
        return self.seen

    @property
    def curve_smoothest(self) -> Floats:
        return np.zeros(self.curve_size)

    @property
    def curve_pull(self) -> Floats:
        return np.zeros(self.curve_size)

    def curve_columns(self, positions: Floats) -> Floats:
        return (np.rint(positions * self.end)[:, None] == self.seen[: self.curve_size]).astype(float)

    def curve_at(self, positions: Floats, coefficients: Floats) -> Floats:
        # Their mean is 0 only at the optimum, and priorities or statements may move it.
        by_level = np.full(len(self.breaks), coefficients.mean() if self.curve_size else 0.0)
        by_level[self.seen[: self.curve_size].astype(int)] = coefficients
        return np.interp(positions, self.breaks, by_level)

    def outside(self, scores: Floats) -> Mask:
        return ~np.isin(scores, self.seen) & ~np.isnan(scores)

    def steps(self, exponent: int) -> Floats:
        return self.seen

    def effort(self, before: float, after: Floats) -> Floats:
        """No level is nearer than another, so every change counts as a whole."""
        return (after != before).astype(float)
