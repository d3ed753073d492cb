"""The bases of all criteria, side by side."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from mcda_core.engine.marginals.marginal import Marginal
from mcda_core.support.arrays import Floats, Integers, Mask, block_diagonal


@dataclass(frozen=True, eq=False)
class Basis:
    marginals: tuple[Marginal, ...]

    @cached_property
    def slices(self) -> tuple[slice, ...]:
        """Where each criterion's coefficients lie in θ."""
        ends = accumulate((marginal.size for marginal in self.marginals), initial=0)
        return tuple(slice(start, stop) for start, stop in pairwise(ends))

    @property
    def size(self) -> int:
        return int(self.slices[-1].stop)

    @cached_property
    def owners(self) -> Integers:
        """For each coefficient, its criterion."""
        return np.repeat(np.arange(len(self.marginals)), [marginal.size for marginal in self.marginals])

    @cached_property
    def pull(self) -> Floats:
        """n × size: the rows whose products with θ the penalty treats as the weights.

        They are exact for monotone criteria, approximate for peaked ones, and zero for categories and gaps.
        """
        return self._side_by_side([marginal.curve_pull[None] for marginal in self.marginals])

    @cached_property
    def is_signed(self) -> Mask:
        """The coefficients that may be negative: those of a category's levels, and of gaps."""
        return np.asarray(~self.pull.any(axis=0))

    @cached_property
    def lower(self) -> Floats:
        """The least that each coefficient may be."""
        return np.where(self.is_signed, -np.inf, 0.0)

    @cached_property
    def is_monotone(self) -> bool:
        """Whether every criterion's weight is the sum of its coefficients."""
        return bool((self.pull.sum(axis=0) == 1).all()) and not self.floor(np.ones(self.size))

    @cached_property
    def roughness(self) -> Floats:
        blocks = []
        for each in self.marginals:
            blocks.append(each.curve_roughness)
            if each.own_gap:
                blocks.append(np.zeros((1, 1)))
        return block_diagonal(blocks)

    def bends(self, criterion: int) -> Floats:
        """Rows that take θ to numbers that are all ≥ 0 if this criterion's curve is convex."""
        rows: list[Floats] = [np.zeros((0, each.curve_size)) for each in self.marginals]
        rows[criterion] = self.marginals[criterion].curve_bends
        return self._side_by_side(rows)

    def weights(self, coefficients: Floats) -> Floats:
        """For each criterion, the value of its best score less that of its worst."""
        return np.array([np.ptp(values) for values in self._corner_values(coefficients)])

    def floor(self, coefficients: Floats) -> float:
        """Vθ for the worst score on every criterion. The value is Vθ less this."""
        return float(sum(values.min() for values in self._corner_values(coefficients)))

    def smoothest(self, weights: Floats) -> Floats:
        """The coefficients with no roughness and these weights, as far as the kinds say which scores are best."""
        curves = [weight * each.curve_smoothest[None] for weight, each in zip(weights, self.marginals, strict=True)]
        return np.asarray(self._side_by_side(curves).sum(axis=0))

    def straight(self, weights: Floats) -> Floats:
        """The coefficients of a scorecard with these weights."""
        curves = [weight * each.curve_straight[None] for weight, each in zip(weights, self.marginals, strict=True)]
        return np.asarray(self._side_by_side(curves).sum(axis=0))

    def extreme_rows(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The rows of V for the worst score on every criterion, and for the best."""
        parts = zip(self.marginals, self.slices, strict=True)
        worst, best = np.hstack([each.corners[list(each.ranking(coefficients[own]))] for each, own in parts])
        return worst, best

    def height_rows(self, coefficients: Floats) -> Floats:
        """n × size: the rows that take θ to the weights, for as long as the same scores are the best and the worst."""
        worst, best = self.extreme_rows(coefficients)
        return np.where(self.owners == np.arange(len(self.marginals))[:, None], best - worst, 0)

    def equal_weights(self) -> Floats:
        """The θ of straight lines that all count the same, with categories and gaps left neutral if there is a line."""
        theta = self.smoothest(np.ones(len(self.marginals)))
        if not theta.any():
            theta = np.concatenate([np.linspace(1, -1, each.size) for each in self.marginals])
        return np.asarray(theta / self.weights(theta).sum())

    def contributions(self, scores: Floats, coefficients: Floats) -> Floats:
        """Each criterion's marginal value: m × n."""
        parts = zip(self.marginals, scores.T, self.slices, strict=True)
        return np.array([marginal.value(column, coefficients[own]) for marginal, column, own in parts]).T

    def outside(self, scores: Floats) -> Mask:
        """m × n: the scores that lie beyond the learned range, and so are clipped."""
        return np.column_stack([each.outside(column) for each, column in zip(self.marginals, scores.T, strict=True)])

    def _corner_values(self, coefficients: Floats) -> list[Floats]:
        return [each.corners @ coefficients[own] for each, own in zip(self.marginals, self.slices, strict=True)]

    def _side_by_side(self, curve_rows: list[Floats]) -> Floats:
        """Each criterion's rows over its curve's coefficients, as rows over all of θ."""
        gaps = [np.zeros((0, int(each.own_gap))) for each in self.marginals]
        return block_diagonal([block for pair in zip(curve_rows, gaps, strict=True) for block in pair])
