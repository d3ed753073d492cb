"""The bases of all criteria, side by side."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from mcda_core.engine.marginals.marginal import Marginal
from mcda_core.support.arrays import Floats, Mask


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
    def membership(self) -> Floats:
        """n × size: takes θ to the weights."""
        return np.repeat(np.eye(len(self.marginals)), [marginal.size for marginal in self.marginals], axis=1)

    @cached_property
    def roughness(self) -> Floats:
        matrix = np.zeros((self.size, self.size))
        for marginal, own in zip(self.marginals, self.slices, strict=True):
            matrix[own, own] = marginal.roughness
        return matrix

    def smoothest(self, weights: Floats) -> Floats:
        """The coefficients with these weights and no roughness."""
        return np.concatenate([weight * each.smoothest for weight, each in zip(weights, self.marginals, strict=True)])

    def equal_weights(self) -> Floats:
        """The θ of straight lines that all count the same."""
        theta = self.smoothest(np.ones(len(self.marginals)))
        return np.asarray(theta / theta.sum())

    def contributions(self, scores: Floats, coefficients: Floats) -> Floats:
        """Each criterion's marginal value: m × n."""
        parts = zip(self.marginals, scores.T, self.slices, strict=True)
        return np.array([marginal.value(column, coefficients[own]) for marginal, column, own in parts]).T

    def outside(self, scores: Floats) -> Mask:
        """m × n: the scores that lie beyond the learned range, and so are clipped."""
        return np.column_stack([each.outside(column) for each, column in zip(self.marginals, scores.T, strict=True)])
