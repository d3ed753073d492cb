"""The basis of one criterion's marginal value function.

Ramps and I-splines are the same construction at degrees 1 and 3: a B-spline whose control points are the running sums
of the coefficients. Coefficients ≥ 0 therefore make it monotone everywhere, and their sum is its value at the best end.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from mcda_core.support.arrays import Floats, freeze

if TYPE_CHECKING:
    from scipy.interpolate import BSpline
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Marginal:
    worst: float
    best: float
    knots: Floats
    """Increasing positions from 0 (worst) to 1 (best). Empty for a constant criterion, which gets no coefficient."""
    degree: int = 1
    by_rank: bool = False
    """The knots are quantiles. Roughness then treats them as evenly spaced, so a squeezed stretch is free to rise."""

    def __post_init__(self) -> None:
        freeze(self, "knots")

    @property
    def size(self) -> int:
        return len(self.knots) + self.degree - 2 if len(self.knots) else 0

    def positions(self, scores: Floats) -> Floats:
        """Scores on the scale from 0 (worst) to 1 (best), clipped to it."""
        if self.best == self.worst:
            return np.zeros(np.shape(scores))
        clipped = np.clip(scores, min(self.worst, self.best), max(self.worst, self.best))
        # Halving is exact, and keeps the widest ranges from overflowing.
        return (clipped / 2 - self.worst / 2) / (self.best / 2 - self.worst / 2)

    def scores(self, positions: Floats) -> Floats:
        """Positions back in the criterion's own units."""
        return self.worst * (1 - positions) + self.best * positions

    def value(self, scores: Floats, coefficients: Floats) -> Floats:
        if not self.size:
            return np.zeros(np.shape(scores))
        control_points = np.concatenate([[0.0], np.cumsum(coefficients)])
        if self.degree == 1:
            return np.interp(self.positions(scores), self.knots, control_points)
        return np.asarray(self._spline(control_points)(self.positions(scores)))

    def columns(self, scores: Floats) -> Floats:
        """Each basis function at each score: m × size."""
        if not self.size:
            return np.zeros((len(scores), 0))
        positions = self.positions(scores)
        if self.degree == 1:
            return np.clip((positions[:, None] - self.knots[:-1]) / np.diff(self.knots), 0, 1)
        return np.asarray(self._spline(self.running_sums)(positions))

    def sparse_columns(self, scores: Floats) -> "csr_array":
        """B, with degree + 1 entries a row, such that `columns` is B @ `running_sums`."""
        from scipy.interpolate import BSpline

        return BSpline.design_matrix(self.positions(scores), self._clamped_knots, self.degree, extrapolate=True)

    @property
    def running_sums(self) -> Floats:
        """Takes coefficients to control points."""
        return np.tri(self.size + 1, self.size, k=-1)

    @cached_property
    def bends(self) -> Floats:
        """Takes coefficients to the changes of slope (ramps) or the second derivatives (splines) at the knots."""
        if not self.size:
            return np.zeros((0, 0))
        if self.degree == 1:
            return np.diff(np.diag(1 / np.diff(self.knots)), axis=0)
        return np.asarray(self._spline(self.running_sums)(self.knots, nu=2))

    @cached_property
    def roughness(self) -> Floats:
        """R, such that θᵀRθ is the sum of squared slope changes, or the integral of the squared second derivative."""
        if self.by_rank:
            return self._evenly_spaced.roughness
        if self.degree == 1 or not self.size:
            return self.bends.T @ self.bends
        # The second derivative is linear between knots: from a to b over a width h, it gives h (a² + ab + b²) / 3.
        left, right, widths = self.bends[:-1], self.bends[1:], np.diff(self.knots)[:, None]
        return (
            (left + right).T @ (widths * (left + right)) + left.T @ (widths * left) + right.T @ (widths * right)
        ) / 6

    @cached_property
    def smoothest(self) -> Floats:
        """The coefficients of weight 1 that have no roughness."""
        if self.by_rank:
            return self._evenly_spaced.smoothest
        if not self.size:
            return np.zeros(0)
        knots = self._clamped_knots
        return (knots[self.degree + 1 : -1] - knots[1 : -self.degree - 1]) / self.degree

    @cached_property
    def _evenly_spaced(self) -> "Marginal":
        return replace(self, knots=np.linspace(0, 1, len(self.knots)), by_rank=False)

    @property
    def _clamped_knots(self) -> Floats:
        return np.concatenate([np.zeros(self.degree), self.knots, np.ones(self.degree)])

    def _spline(self, control_points: Floats) -> "BSpline":
        from scipy.interpolate import BSpline

        return BSpline.construct_fast(self._clamped_knots, control_points, self.degree)
