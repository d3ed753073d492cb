"""What every rival method produces: an additive value function with sharp cut-offs."""

from dataclasses import dataclass

import numpy as np

from mcda_core.arrays import Floats, Integers, freeze
from mcda_core.marginals import Basis
from mcda_core.problem.credibilities import crisp


@dataclass(frozen=True, eq=False)
class ThresholdModel:
    """Immutable, and read like a `ValueModel`: scores are m × n, and classes are positions, 0 the worst."""

    basis: Basis
    coefficients: Floats
    thresholds: Floats
    """q − 1 values: entry s is the least value that earns class s + 1 or better; ±inf beside an empty end class."""
    notes: tuple[str, ...] = ()
    """Whatever cut the fit short, in plain sentences."""

    def __post_init__(self) -> None:
        freeze(self, "coefficients")
        freeze(self, "thresholds")

    @property
    def weights(self) -> Floats:
        return self.basis.membership @ self.coefficients

    def marginal_value(self, criterion: int, scores: Floats) -> Floats:
        return self.basis.marginals[criterion].value(scores, self.coefficients[self.basis.slices[criterion]])

    def value(self, scores: Floats) -> Floats:
        return np.clip(self.basis.contributions(scores, self.coefficients).sum(axis=1), 0, 1)

    def assign(self, scores: Floats) -> Integers:
        return np.searchsorted(self.thresholds, self.value(scores), side="right")

    def credibilities(self, scores: Floats) -> Floats:
        """All on the assigned class: these methods express no doubt."""
        return crisp(self.assign(scores), len(self.thresholds) + 1)
