"""The value function of a criterion on which more is always better, or always worse.

Ramps and I-splines are the same construction at degrees 1 and 3: a B-spline whose control points are the running sums
of the coefficients. Coefficients ≥ 0 therefore make it monotone everywhere, and their sum is its value at the best end.
"""

from dataclasses import dataclass, field, replace
from functools import cache, cached_property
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

    window: tuple[float, float] = field(default=(0.0, 1.0), kw_only=True)
    """The positions between which the curve rises, and over which the knots run from 0 to 1. Beyond, it is flat."""

    def __post_init__(self) -> None:
        freeze(self, "knots")

    @property
    def curve_size(self) -> int:
        return len(self.knots) + self.degree - 2 if len(self.knots) else 0

    @property
    def breaks(self) -> Floats:
        first, last = self.window
        return np.union1d(first * (1 - self.knots) + last * self.knots, [0.0, 1.0])

    def within_window(self, positions: Floats) -> Floats:
        """Positions as the knots count them."""
        first, last = self.window
        return positions if self.window == (0, 1) else np.clip((positions - first) / (last - first), 0, 1)

    @property
    def is_curved(self) -> bool:
        return self.degree > 1

    @property
    def curve_landmarks(self) -> Floats:
        return np.array([self.start, self.end])

    def curve_at(self, positions: Floats, coefficients: Floats) -> Floats:
        if not self.curve_size:
            return np.zeros(np.shape(positions))
        positions, control_points = self.within_window(positions), np.concatenate([[0.0], np.cumsum(coefficients)])
        if self.degree == 1:
            return np.interp(positions, self.knots, control_points)
        return np.asarray(self._spline(control_points)(positions))

    @property
    def curve_pull(self) -> Floats:
        return np.ones(self.curve_size)

    def curve_columns(self, positions: Floats) -> Floats:
        if not self.curve_size:
            return np.zeros((len(positions), 0))
        positions = self.within_window(positions)
        if self.degree == 1:
            return np.minimum(
                np.maximum((positions[:, None] - self.knots[:-1]) / (self.knots[1:] - self.knots[:-1]), 0), 1
            )
        return np.asarray(self._spline(self.running_sums)(positions))

    def curve_factors(self, positions: Floats) -> tuple["csr_array", Floats]:
        """The B-splines, with degree + 1 entries a row, and the running sums."""
        from scipy.interpolate import BSpline

        splines = BSpline.design_matrix(
            self.within_window(positions), self._clamped_knots, self.degree, extrapolate=True
        )
        return splines, self.running_sums

    @property
    def running_sums(self) -> Floats:
        """Takes coefficients to control points."""
        return np.tri(self.curve_size + 1, self.curve_size, k=-1)

    @cached_property
    def curve_bends(self) -> Floats:
        """Takes coefficients to the changes of slope (ramps) or the second derivatives (splines) at the knots."""
        if not self.curve_size:
            return np.zeros((0, 0))
        if self.degree == 1:
            return np.diff(np.diag(1 / np.diff(self.knots)), axis=0)
        return np.asarray(self._spline(self.running_sums)(self.knots, nu=2))

    @cached_property
    def curve_roughness(self) -> Floats:
        """R, such that θᵀRθ is the sum of squared slope changes, or the integral of the squared second derivative."""
        if (
            self.curve_size
            and (even := self._evenly_spaced) is not self
            and (self.by_rank or (self.knots == even.knots).all())
        ):
            return even.curve_roughness
        if self.degree == 1 or not self.curve_size:
            return self.curve_bends.T @ self.curve_bends
        # The second derivative is linear between knots: from a to b over a width h, it gives h (a² + ab + b²) / 3.
        left, right, widths = self.curve_bends[:-1], self.curve_bends[1:], np.diff(self.knots)[:, None]
        return (
            (left + right).T @ (widths * (left + right)) + left.T @ (widths * left) + right.T @ (widths * right)
        ) / 6

    @cached_property
    def curve_smoothest(self) -> Floats:
        if self.by_rank:
            return self._evenly_spaced.curve_smoothest
        if not self.curve_size:
            return np.zeros(0)
        knots = self._clamped_knots
        return (knots[self.degree + 1 : -1] - knots[1 : -self.degree - 1]) / self.degree

    @property
    def curve_straight(self) -> Floats:
        return replace(self, by_rank=False).curve_smoothest if self.by_rank else self.curve_smoothest

    @cached_property
    def _evenly_spaced(self) -> "MonotoneMarginal":
        return even_curve(len(self.knots) - 1, self.degree)

    @property
    def _clamped_knots(self) -> Floats:
        return np.concatenate([np.zeros(self.degree), self.knots, np.ones(self.degree)])

    def _spline(self, control_points: Floats) -> "BSpline":
        from scipy.interpolate import BSpline

        return BSpline.construct_fast(self._clamped_knots, control_points, self.degree)


@cache
def even_curve(segments: int, degree: int) -> MonotoneMarginal:
    """A curve with evenly spaced knots. All criteria and fits share it, so that its roughness is computed once."""
    return MonotoneMarginal(0, 1, np.arange(segments + 1) / segments, degree)
