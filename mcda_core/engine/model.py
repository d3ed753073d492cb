"""A fitted additive value model with its assignment rule."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mcda_core.engine.assignment import Rule
from mcda_core.engine.marginals import Basis
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers, freeze


@dataclass(frozen=True, eq=False)
class AdditiveValue:
    """Immutable. Scores are finite m × n arrays in the criteria's own units."""

    basis: Basis
    coefficients: Floats
    """θ: 0 or more, summing to 1."""

    def __post_init__(self) -> None:
        freeze(self, "coefficients")

    @property
    def weights(self) -> Floats:
        return self.basis.membership @ self.coefficients

    def marginal_value(self, criterion: int, scores: Floats) -> Floats:
        return self.basis.marginals[criterion].value(scores, self.coefficients[self.basis.slices[criterion]])

    def contributions(self, scores: Floats) -> Floats:
        """m × n marginal values."""
        return self.basis.contributions(scores, self.coefficients)

    def value(self, scores: Floats) -> Floats:
        return np.clip(self.contributions(scores).sum(axis=1), 0, 1)


@dataclass(frozen=True, eq=False)
class ValueModel(AdditiveValue):
    """Classes are positions, 0 the worst."""

    rule: Rule
    settings: Settings
    """With every choice made, so that `fit_model(examples, settings)` repeats the fit."""
    objective: float
    """Loss plus penalty at the end of the fit."""
    notes: tuple[str, ...] = ()
    """Whatever the user should know about this fit, in plain sentences."""

    def credibilities(self, scores: Floats) -> Floats:
        return self.rule.credibilities(self.value(scores))

    def assign(self, scores: Floats) -> Integers:
        return self.class_of(self.value(scores))

    def class_of(self, values: Floats) -> Integers:
        """The most credible class at each value; of classes that tie, the worst."""
        return np.asarray(self.rule.credibilities(values).argmax(axis=1))

    @cached_property
    def thresholds(self) -> Floats:
        """q − 1 values: entry s is the least value that earns class s + 1 or better; inf if none up to 1 does.

        A class that is never the most credible has two equal thresholds.
        """
        wanted = np.arange(1, self.rule.n_classes)
        low, high = np.zeros(len(wanted)), np.ones(len(wanted))
        always, never = self.class_of(low) >= wanted, self.class_of(high) < wanted
        for _ in range(53):
            middle = (low + high) / 2
            reached = self.class_of(middle) >= wanted
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return np.select([always, never], [0.0, np.inf], high)

    @property
    def bands(self) -> Floats:
        """q × 2: where each class begins and ends on the value scale."""
        edges = np.concatenate([[0], np.minimum(self.thresholds, 1), [1]])
        return np.column_stack([edges[:-1], edges[1:]])
