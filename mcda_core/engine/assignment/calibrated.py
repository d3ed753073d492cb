"""Credibilities from a cumulative-logit model."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mcda_core.support.arrays import Floats, freeze


@dataclass(frozen=True, eq=False)
class CalibratedRule:
    """Over k of the q classes, P(class ≤ s) = σ(intercepts[s] − scale · value); `spread` then maps those k to all q.

    Without sharpening, `spread` only leaves the empty classes at zero. With it, row s is how people tend to spread
    their credibility when they mean class s.
    """

    scale: float
    intercepts: Floats
    """k − 1, increasing."""
    spread: Floats
    """k × q; each row sums to 1."""
    classes: tuple[int, ...]
    """Which k of the q classes these are."""

    def __post_init__(self) -> None:
        freeze(self, "intercepts")
        freeze(self, "spread")

    @property
    def n_classes(self) -> int:
        return int(self.spread.shape[1])

    def credibilities(self, values: Floats) -> Floats:
        # The product form keeps far classes in their true order, where a difference of two σ would round to zero.
        margins = np.clip(self.intercepts - self.scale * values[:, None], -300, 300)
        odds = np.exp(margins)
        above = 1 / (1 + odds)
        meant = np.ones((len(values), len(self.classes)))
        meant[:, :-1] = odds * above
        meant[:, 1:] *= above
        meant[:, 1:-1] *= -np.expm1(-np.diff(self.intercepts))
        given = meant @ self.spread
        if np.count_nonzero(self.spread) > len(self.classes):
            self._keep_favourite(given, meant)
        return given

    def moved(self, shifts: Floats, sharpening: float) -> Self:
        """The rule with each cut-off moved along the value scale, and its log-odds multiplied by `sharpening`."""
        intercepts = np.maximum.accumulate(self.intercepts + max(self.scale, 1.0) * shifts)
        return replace(self, scale=self.scale * sharpening, intercepts=intercepts * sharpening)

    def _keep_favourite(self, given: Floats, meant: Floats) -> None:
        """Level any class that spreading lifted above the one meant, so that classes stay in order of value."""
        favourite = np.array(self.classes)[meant.argmax(axis=1)]
        rows = np.flatnonzero(given.argmax(axis=1) != favourite)
        rivals = given[rows] >= given[rows, favourite[rows], None]
        level = (given[rows] * rivals).sum(axis=1) / rivals.sum(axis=1)
        given[rows] = np.where(rivals, level[:, None], given[rows]) * (1 - 1e-9)
        given[rows, favourite[rows]] += 1e-9
