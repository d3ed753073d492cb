"""What the engine, the charts and the scorecard may ask of one criterion's value function, whatever its kind."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from mcda_core.support.arrays import Floats, Mask

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Marginal(ABC):
    """A basis for one criterion. Scores are first mapped to positions from 0 to 1, so units never change a result.

    A kind supplies the curve. This class adds gaps, and shifts the value so that the worst score earns 0; the weight is
    then the value of the best one.
    """

    start: float
    """The score at position 0."""
    end: float
    """The score at position 1."""
    filler: float = field(default=0.0, kw_only=True)
    """The score that stands in for a gap."""
    own_gap: bool = field(default=False, kw_only=True)
    """A last coefficient, of either sign, is what a gap earns beyond its filler."""

    @property
    @abstractmethod
    def curve_size(self) -> int:
        """The number of the curve's coefficients: 0 for a criterion that is the same in every example."""

    @property
    @abstractmethod
    def breaks(self) -> Floats:
        """Rising positions from 0 to 1, between which the curve is a polynomial of degree 3 or less."""

    @property
    def is_curved(self) -> bool:
        """The curve is not a straight line between the breaks."""
        return False

    @property
    @abstractmethod
    def curve_landmarks(self) -> Floats:
        """The scores among which the worst and the best must be. The likeliest to be best comes last."""

    @property
    @abstractmethod
    def curve_smoothest(self) -> Floats:
        """The coefficients of the simplest curve, of height 1 if the kind says which scores are best, and else flat."""

    @property
    def curve_straight(self) -> Floats:
        """As `curve_smoothest`, but straight in the scores even where the knots go by their ranks."""
        return self.curve_smoothest

    @property
    @abstractmethod
    def curve_pull(self) -> Floats:
        """Takes the coefficients to about the curve's height. It is 0 for those that may have either sign."""

    @property
    def curve_roughness(self) -> Floats:
        """R, such that θᵀRθ is how much the curve bends."""
        return np.zeros((self.curve_size, self.curve_size))

    @property
    def curve_bends(self) -> Floats:
        """Rows that take the coefficients to numbers that are all ≥ 0 for a convex curve, and ≤ 0 for a concave one."""
        return np.zeros((0, self.curve_size))

    @abstractmethod
    def curve_columns(self, positions: Floats) -> Floats:
        """Each basis function at each position: m × `curve_size`."""

    @abstractmethod
    def curve_at(self, positions: Floats, coefficients: Floats) -> Floats:
        """The columns times the curve's coefficients, for positions of any shape and without forming the columns."""

    def curve_factors(self, positions: Floats) -> tuple["csr_array", Floats]:
        """A sparse B and a small T, such that the columns are B @ T."""
        from scipy.sparse import csr_array

        return csr_array(self.curve_columns(positions)), np.eye(self.curve_size)

    @property
    def size(self) -> int:
        return self.curve_size + 1 if self.own_gap else self.curve_size

    @property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest score of the curve: those of its scale, or of the examples."""
        return min(self.start, self.end), max(self.start, self.end)

    @property
    def top(self) -> float:
        """The score at which the curve is highest, on a scale that has an order."""
        return float(self.curve_landmarks[-1])

    def positions(self, scores: Floats) -> Floats:
        """Scores on the scale from 0 to 1, clipped to it. A gap takes the position of its filler."""
        if self.start == self.end:
            return np.zeros(np.shape(scores))
        low, high = self.span
        clipped = np.minimum(np.maximum(np.where(np.isnan(scores), self.filler, scores), low), high)
        # Halving is exact, and keeps the widest ranges from overflowing.
        return (clipped / 2 - self.start / 2) / (self.end / 2 - self.start / 2)

    def scores(self, positions: Floats) -> Floats:
        """Positions back in the criterion's own units."""
        return self.start * (1 - positions) + self.end * positions

    def outside(self, scores: Floats) -> Mask:
        """The scores that the examples say nothing about."""
        return (scores < self.span[0]) | (scores > self.span[1])

    def columns(self, scores: Floats) -> Floats:
        """Each basis function at each score: m × size."""
        columns = self.curve_columns(self.positions(scores))
        return np.column_stack([columns, np.isnan(scores)]) if self.own_gap else columns

    def factors(self, scores: Floats) -> list[tuple["csr_array", Floats]]:
        """Pairs of a sparse B and a small T, whose products side by side are the columns."""
        from scipy.sparse import csr_array

        pairs = [self.curve_factors(self.positions(scores))] if self.curve_size else []
        if self.own_gap:
            pairs.append((csr_array(np.isnan(scores)[:, None].astype(float)), np.eye(1)))
        return pairs

    @cached_property
    def landmarks(self) -> Floats:
        """The scores among which the worst and the best must be, with NaN for a gap that has a value of its own."""
        return np.insert(self.curve_landmarks, 1, np.nan) if self.own_gap else self.curve_landmarks

    @cached_property
    def corners(self) -> Floats:
        """Takes the coefficients to the values at the landmarks, before the shift that makes the least of them 0."""
        return self.columns(self.landmarks)

    def ranking(self, coefficients: Floats) -> tuple[int, int]:
        """Which landmark is the worst, and which the best. Of equals, the first is worst and the last is best."""
        order = np.argsort((self.corners @ coefficients).round(9), kind="stable")
        return int(order[0]), int(order[-1])

    def extremes(self, coefficients: Floats) -> tuple[float, float]:
        """The worst score and the best. Either may be a gap."""
        worst, best = self.landmarks[list(self.ranking(coefficients))]
        return float(worst), float(best)

    def value_at(self, positions: Floats, coefficients: Floats) -> Floats:
        return self.curve_at(positions, coefficients[: self.curve_size]) - (self.corners @ coefficients).min()

    def value(self, scores: Floats, coefficients: Floats) -> Floats:
        values = self.value_at(self.positions(scores), coefficients)
        return values + coefficients[-1] * np.isnan(scores) if self.own_gap else values

    def steps(self, exponent: int) -> Floats:
        """The scores to propose as changes: the multiples of 10 ** exponent that cover the examples' range."""
        step, (low, high) = 10.0**exponent, self.span
        first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
        multiples = first + np.arange(last - first + 1 if low < high else 0, dtype=float)
        # Dividing gives 0.3 where multiplying by 0.1 would give 0.30000000000000004; adding 0 turns −0 into 0.
        return np.asarray((multiples / 10.0**-exponent if exponent < 0 else multiples * step) + 0.0)

    def effort(self, before: float, after: Floats) -> Floats:
        """How large these changes of score are, as shares of the examples' range. Filling a gap counts as a whole."""
        return np.nan_to_num(np.abs(after - before) / (abs(self.end - self.start) or 1), nan=1)

    def outline(self, n_points: int) -> Floats:
        """Rising scores through which to draw the curve: every break, and so many evenly spaced ones."""
        positions = np.union1d(self.breaks, np.linspace(0, 1, n_points))
        return np.unique(self.scores(positions) if self.curve_size else self.end)

    def pieces(self, coefficients: Floats) -> Floats:
        """The scorecard's rows (position, width, a, b, c, d): the value is a + bt + ct² + dt³, with t from 0 to 1."""
        starts, widths, degree = self.breaks[:-1], np.diff(self.breaks), 3 if self.is_curved else 1
        along = np.linspace(0, 1, degree + 1)
        values = self.value_at(starts + widths * along[:, None], coefficients)
        # A polynomial is fixed by degree + 1 of its points, so this is exact and not an approximation.
        powers = np.linalg.solve(np.vander(along, increasing=True), values)
        return np.column_stack([starts, widths, *powers, *np.zeros((3 - degree, len(starts)))])
