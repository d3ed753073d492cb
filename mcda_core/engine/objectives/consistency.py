"""The paper's loss, the mean of ξ over all pairs, without forming a pair."""

import numpy as np

from mcda_core.support.arrays import Floats, row_blocks


class ConsistencyLoss:
    """A convex, piecewise-linear, positively homogeneous function of the examples' values U.

    The pair (i, j) counts w_i · w_j times. The D≻ and D≺ terms are linear in U. The D= term is, for each class,
    Σ S_is S_js |U_i − U_j|, in which U_i is added once for each example below it and subtracted once for each above.
    """

    def __init__(self, credibilities: Floats, weights: Floats) -> None:
        shares = weights / weights.sum()
        self.pair_total = (1 - shares @ shares) / 2
        """Σ over i < j of the pairs' weights, in the units of `mass`."""
        self.mass = credibilities * shares[:, None]
        """m × q: D=(i, j), times the pair's weight, is mass[i] · mass[j]."""
        self._totals = self.mass.sum(axis=0)
        below = np.cumsum(self._totals) - self._totals
        self.linear = self.mass @ (1 - self._totals - 2 * below) / self.pair_total
        """m: the mean of the D≻ and D≺ terms is linear · U."""

    def subgradient(self, values: Floats) -> Floats:
        """g, such that the loss is g · U here and at least g · U′ everywhere. O(m log m + mq)."""
        order = np.argsort(values)
        slopes, so_far = np.empty(len(values)), -self._totals / 2
        for block in row_blocks(len(values)):
            mass = self.mass.take(order[block], axis=0)
            running = np.cumsum(mass, axis=0) + so_far
            so_far = running[-1]
            # For each class, twice the running mass less the example's own is the mass below it less that above.
            slopes[order[block]] = np.einsum("is,is->i", mass, 2 * running - mass)
        return np.asarray(self.linear + slopes / self.pair_total)

    def __call__(self, values: Floats) -> float:
        return float(self.subgradient(values) @ values)
