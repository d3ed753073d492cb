"""What the engine, the charts and the scorecard may ask of one criterion's value function, whatever its kind."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from mcda_core.support.arrays import Floats, Mask

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Marginal(ABC):
    """A basis for one criterion. Scores are first mapped to positions from 0 to 1, so units never change a result."""

    start: float
    """The score at position 0."""
    end: float
    """The score at position 1."""

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of coefficients: 0 for a criterion that is the same in every example."""

    @property
    @abstractmethod
    def breaks(self) -> Floats:
        """Rising positions from 0 to 1, between which the value is a polynomial of degree 3 or less."""

    @property
    @abstractmethod
    def is_curved(self) -> bool:
        """The value is not a straight line between the breaks."""

    @property
    @abstractmethod
    def landmarks(self) -> Floats:
        """The scores among which the worst and the best must be, whatever the coefficients."""

    @property
    @abstractmethod
    def roughness(self) -> Floats:
        """R, such that θᵀRθ is how far the curve is from the simplest of its kind."""

    @property
    @abstractmethod
    def smoothest(self) -> Floats:
        """The coefficients of weight 1 that have no roughness."""

    @property
    @abstractmethod
    def bends(self) -> Floats:
        """Rows that take the coefficients to numbers that are all ≥ 0 for a convex curve, and ≤ 0 for a concave one."""

    @abstractmethod
    def columns(self, scores: Floats) -> Floats:
        """Each basis function at each score: m × size."""

    @abstractmethod
    def factors(self, scores: Floats) -> tuple["csr_array", Floats]:
        """A sparse B and a small T, such that `columns` is B @ T."""

    @abstractmethod
    def value_at(self, positions: Floats, coefficients: Floats) -> Floats:
        """The value at positions from 0 to 1."""

    @abstractmethod
    def better_scores(self, score: float, exponent: int, coefficients: Floats) -> Floats:
        """The scores, in steps of 10 ** exponent, that could be worth more than this one; the least change first."""

    def positions(self, scores: Floats) -> Floats:
        """Scores on the scale from 0 to 1, clipped to it."""
        if self.start == self.end:
            return np.zeros(np.shape(scores))
        clipped = np.clip(scores, *self.span)
        # Halving is exact, and keeps the widest ranges from overflowing.
        return (clipped / 2 - self.start / 2) / (self.end / 2 - self.start / 2)

    def scores(self, positions: Floats) -> Floats:
        """Positions back in the criterion's own units."""
        return self.start * (1 - positions) + self.end * positions

    @property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest score among the examples."""
        return min(self.start, self.end), max(self.start, self.end)

    def outside(self, scores: Floats) -> Mask:
        """The scores that the examples say nothing about."""
        return (scores < self.span[0]) | (scores > self.span[1])

    def value(self, scores: Floats, coefficients: Floats) -> Floats:
        return self.value_at(self.positions(scores), coefficients)

    def extremes(self, coefficients: Floats) -> tuple[float, float]:
        """The worst score and the best. Of equally good ones, the first landmark is worst and the last is best."""
        order = np.argsort(self.value(self.landmarks, coefficients), kind="stable")
        return float(self.landmarks[order[0]]), float(self.landmarks[order[-1]])

    def effort(self, before: float, after: Floats) -> Floats:
        """How large these changes of score are, as shares of the examples' range."""
        return np.abs(after - before) / (abs(self.end - self.start) or 1)

    def outline(self, n_points: int) -> Floats:
        """Rising scores through which to draw the curve: every break, and so many evenly spaced ones."""
        return np.unique(self.scores(np.union1d(self.breaks, np.linspace(0, 1, n_points))) if self.size else self.end)

    def pieces(self, coefficients: Floats) -> Floats:
        """The scorecard's rows (position, width, a, b, c, d): the value is a + bt + ct² + dt³, with t from 0 to 1."""
        starts, widths, degree = self.breaks[:-1], np.diff(self.breaks), 3 if self.is_curved else 1
        along = np.linspace(0, 1, degree + 1)
        values = self.value_at(starts + widths * along[:, None], coefficients)
        # A polynomial is fixed by degree + 1 of its points, so this is exact and not an approximation.
        powers = np.linalg.solve(np.vander(along, increasing=True), values)
        return np.column_stack([starts, widths, *powers, *np.zeros((3 - degree, len(starts)))])
