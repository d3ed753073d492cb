"""Cross-entropy against the credibilities under a cumulative-logit model."""

from copy import copy
from typing import Self

import numpy as np

from mcda_core.engine.marginals import Design
from mcda_core.problem.open_ranges import ends_of
from mcda_core.support.arrays import Floats, Integers, Mask

_SHARPENING_POWER = 32
_NEGLIGIBLE_CREDIBILITY = 1e-3


class LikelihoodLoss:
    """The weighted mean of −Σ_s S_is log P_is, where P(class ≤ s) = σ(b_s − η) and η = Vβ.

    Since P_s = σ(b_s − η) · σ(η − b_{s−1}) · (1 − exp(b_{s−1} − b_s)), the loss is a sum of two-class logistic terms,
    one for each side of each credible class, plus a barrier on the gaps between intercepts. That form cannot
    underflow, and costs nothing for zero credibilities.

    An open range such as "Fair or better" has the probability σ(η − b_{s−1}), which is one such term and no barrier.

    The parameters are x = (β, the first intercept, the q − 2 gaps). Unless a prior places the cut-offs, every class
    must hold some credibility.
    """

    def __init__(self, design: Design, credibilities: Floats, weights: Floats, is_range: Mask | None = None) -> None:
        self.design = design
        self._weights, self._n_rows = weights, len(weights)
        self.n_cuts = credibilities.shape[1] - 1
        mass = credibilities * (weights / weights.sum())[:, None]
        self._totals = self._sizes = mass.sum(axis=0)
        sides = np.hstack([mass[:, :-1], mass[:, 1:]])
        if is_range is not None and is_range.any():
            worst, best = (np.eye(self.n_cuts + 1)[each] for each in ends_of(credibilities[is_range]))
            sides[is_range] = np.hstack([best[:, :-1], worst[:, 1:]]) * (weights / weights.sum())[is_range, None]
            self._totals = mass[~is_range].sum(axis=0)
        self._rows, columns = np.nonzero(sides)
        self._mass = sides[self._rows, columns]
        self._cuts = columns % self.n_cuts
        self._signs = np.where(columns < self.n_cuts, 1.0, -1.0)
        self._to_intercepts = np.tri(self.n_cuts)

    def flat_intercepts(self) -> Floats:
        """The best intercepts for β = 0."""
        return np.log(np.cumsum(self._sizes)[:-1]) - np.log(np.cumsum(self._sizes[::-1])[-2::-1])

    def on(self, design: Design) -> Self:
        """The same examples' loss on another basis."""
        other = copy(self)
        other.design = design
        return other

    def by_row(self, x: Floats) -> tuple[Floats, Floats]:
        """The first and the second derivative by each example's η."""
        wrong_side = 0.5 + 0.5 * np.tanh(self._margins(x) / 2)
        terms = self._mass * self._signs * wrong_side, self._mass * wrong_side * (1 - wrong_side)
        return _sums(self._rows, terms[0], self._n_rows), _sums(self._rows, terms[1], self._n_rows)

    def margin_variance(self, x: Floats, covariance: Floats) -> float:
        """The mean variance of the margins b_s − η, given that of x. Those near a cut-off count, by σ(1 − σ)."""
        p = len(x) - self.n_cuts
        margins = np.cumsum(x[p:]) - self.design.values(x[:p])[:, None]
        closeness = self._weights[:, None] * (1 - np.tanh(margins / 2) ** 2 + 1e-200)
        return float(np.sum(self._second_moments(closeness) * covariance) / closeness.sum())

    def __call__(self, x: Floats) -> float:
        margins = self._margins(x)
        softplus = np.maximum(margins, 0) + np.log1p(np.exp(-np.abs(margins)))
        return float(self._mass @ softplus - self._totals[1:-1] @ np.log(-np.expm1(-self._gaps(x))))

    def derivatives(self, x: Floats) -> tuple[Floats, Floats]:
        """The gradient and the Hessian."""
        m, k, p = self._n_rows, self.n_cuts, len(x) - self.n_cuts
        wrong_side = 0.5 + 0.5 * np.tanh(self._margins(x) / 2)
        slopes = self._mass * self._signs * wrong_side
        curvature = _sums(self._rows * k + self._cuts, self._mass * wrong_side * (1 - wrong_side), m * k).reshape(m, k)

        gradient, hessian = np.empty(p + k), self._second_moments(curvature)
        gradient[:p] = self.design.pull_back(_sums(self._rows, slopes, m))
        gradient[p:] = -_sums(self._cuts, slopes, k) @ self._to_intercepts

        odds = np.exp(-self._gaps(x)) / -np.expm1(-self._gaps(x))
        gaps = np.arange(p + 1, p + k)
        gradient[gaps] -= self._totals[1:-1] * odds
        hessian[gaps, gaps] += self._totals[1:-1] * odds * (1 + odds)
        return gradient, hessian

    def _second_moments(self, by_margin: Floats) -> Floats:
        """Σ by_margin[i, s] · a aᵀ, where a takes x to example i's margin at cut-off s."""
        across = -self.design.pull_back(by_margin) @ self._to_intercepts
        p, k = across.shape
        moments = np.empty((p + k, p + k))
        moments[:p, :p] = self.design.gram(by_margin @ np.ones(k))
        moments[:p, p:], moments[p:, :p] = across, across.T
        moments[p:, p:] = self._to_intercepts.T * (np.ones(len(by_margin)) @ by_margin) @ self._to_intercepts
        return moments

    def _gaps(self, x: Floats) -> Floats:
        return x[len(x) - self.n_cuts + 1 :]

    def _margins(self, x: Floats) -> Floats:
        intercepts = x[-self.n_cuts :].cumsum()
        return self._signs * (self.design.values(x[: -self.n_cuts])[self._rows] - intercepts[self._cuts])


def _sums(groups: Integers, terms: Floats, n_groups: int) -> Floats:
    return np.asarray(np.bincount(groups, terms, n_groups), dtype=float)


def sharpened(credibilities: Floats) -> Floats:
    """Credibilities with habitual spreading taken out: each row's clear favourite gets it all, near-ties share."""
    relative = (credibilities / credibilities.max(axis=1, keepdims=True)) ** _SHARPENING_POWER
    relative[relative < _NEGLIGIBLE_CREDIBILITY] = 0
    return np.asarray(relative / relative.sum(axis=1, keepdims=True))
