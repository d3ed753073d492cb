"""A fitted additive value model with its assignment rule."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mcda_core.engine.assignment import Rule
from mcda_core.engine.marginals import Basis
from mcda_core.metrics import assigned_classes
from mcda_core.problem import Best, Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers, freeze


@dataclass(frozen=True, eq=False)
class AdditiveValue:
    """Immutable. Scores are m × n arrays in the criteria's own units, with NaN for a gap."""

    basis: Basis
    coefficients: Floats
    """θ, scaled so that the weights add up to 1."""

    def __post_init__(self) -> None:
        freeze(self, "coefficients")

    @property
    def weights(self) -> Floats:
        return self.basis.weights(self.coefficients)

    def coefficients_of(self, criterion: int) -> Floats:
        return self.coefficients[self.basis.slices[criterion]]

    def extremes(self, criterion: int) -> tuple[float, float]:
        """The criterion's worst score and its best."""
        return self.basis.marginals[criterion].extremes(self.coefficients_of(criterion))

    def marginal_value(self, criterion: int, scores: Floats) -> Floats:
        return self.basis.marginals[criterion].value(scores, self.coefficients_of(criterion))

    def contributions(self, scores: Floats) -> Floats:
        """m × n marginal values."""
        return self.basis.contributions(scores, self.coefficients)

    def settled(self, examples: Examples) -> Examples:
        """The examples with their peaks and gaps stated as this model has them."""
        parts = list(zip(self.basis.marginals, examples.directions, examples.gap_policies, strict=True))
        return replace(
            examples,
            directions=tuple(Best(each.top) if direction == "peak" else direction for each, direction, _ in parts),
            gap_policies=tuple("own" if each.own_gap else policy for each, _, policy in parts),
        )

    def value(self, scores: Floats) -> Floats:
        return np.clip(self.contributions(scores).sum(axis=1), 0, 1)


@dataclass(frozen=True, eq=False)
class Sorting:
    """Row for row with the scores that were sorted."""

    values: Floats
    credibilities: Floats
    assigned: Integers


@dataclass(frozen=True, eq=False)
class ValueModel(AdditiveValue):
    """Classes are positions, 0 the worst."""

    rule: Rule
    settings: Settings
    """With every choice made, so that learning with them repeats the fit."""
    objective: float
    """Loss plus penalty at the end of the fit."""
    notes: tuple[str, ...] = ()
    """Whatever the user should know about this fit, in plain sentences."""

    def sort(self, scores: Floats) -> Sorting:
        """The one way from scores to a class."""
        values = self.value(scores)
        credibilities = self.rule.credibilities(values)
        return Sorting(values, credibilities, assigned_classes(credibilities))

    def credibilities(self, scores: Floats) -> Floats:
        return self.sort(scores).credibilities

    def assign(self, scores: Floats) -> Integers:
        return self.sort(scores).assigned

    def class_of(self, values: Floats) -> Integers:
        """The class whose band on the value scale holds each value."""
        return assigned_classes(self.rule.credibilities(values))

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
