"""The value function of a criterion on which more is always better, or always worse.

Ramps and I-splines are the same construction at degrees 1 and 3: a B-spline whose control points are the running sums
of the coefficients. Coefficients ≥ 0 therefore make it monotone everywhere, and their sum is its value at the best end.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from mcda_core.engine.marginals.marginal import Marginal
from mcda_core.support.arrays import Floats, freeze

if TYPE_CHECKING:
    from scipy.interpolate import BSpline
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class MonotoneMarginal(Marginal):
    """`start` is the worst score, and `end` the best."""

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

    @property
    def breaks(self) -> Floats:
        return self.knots if len(self.knots) else np.array([0.0, 1.0])

    @property
    def is_curved(self) -> bool:
        return self.degree > 1

    @property
    def landmarks(self) -> Floats:
        return np.array([self.start, self.end])

    def value_at(self, positions: Floats, coefficients: Floats) -> Floats:
        if not self.size:
            return np.zeros(np.shape(positions))
        control_points = np.concatenate([[0.0], np.cumsum(coefficients)])
        if self.degree == 1:
            return np.interp(positions, self.knots, control_points)
        return np.asarray(self._spline(control_points)(positions))

    def better_scores(self, score: float, exponent: int, coefficients: Floats) -> Floats:
        """Up to the first step that reaches the best end."""
        sign, step = math.copysign(1, self.end - self.start), 10.0**exponent
        start = max(sign * score, sign * self.start)
        if not self.size or start >= sign * self.end:
            return np.empty(0)
        first, last = math.floor(start / step + 1e-6) + 1, math.ceil(sign * self.end / step - 1e-6)
        multiples = sign * (first + np.arange(last - first + 1, dtype=float))
        # Dividing gives 0.3 where multiplying by 0.1 would give 0.30000000000000004; adding 0 turns −0 into 0.
        return np.asarray((multiples / 10.0**-exponent if exponent < 0 else multiples * step) + 0.0)

    def columns(self, scores: Floats) -> Floats:
        if not self.size:
            return np.zeros((len(scores), 0))
        positions = self.positions(scores)
        if self.degree == 1:
            return np.clip((positions[:, None] - self.knots[:-1]) / np.diff(self.knots), 0, 1)
        return np.asarray(self._spline(self.running_sums)(positions))

    def factors(self, scores: Floats) -> tuple["csr_array", Floats]:
        """The B-splines, with degree + 1 entries a row, and the running sums."""
        from scipy.interpolate import BSpline

        splines = BSpline.design_matrix(self.positions(scores), self._clamped_knots, self.degree, extrapolate=True)
        return splines, self.running_sums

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
        if self.by_rank:
            return self._evenly_spaced.smoothest
        if not self.size:
            return np.zeros(0)
        knots = self._clamped_knots
        return (knots[self.degree + 1 : -1] - knots[1 : -self.degree - 1]) / self.degree

    @cached_property
    def _evenly_spaced(self) -> "MonotoneMarginal":
        return replace(self, knots=np.linspace(0, 1, len(self.knots)), by_rank=False)

    @property
    def _clamped_knots(self) -> Floats:
        return np.concatenate([np.zeros(self.degree), self.knots, np.ones(self.degree)])

    def _spline(self, control_points: Floats) -> "BSpline":
        from scipy.interpolate import BSpline

        return BSpline.construct_fast(self._clamped_knots, control_points, self.degree)
