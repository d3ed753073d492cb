"""Cross-entropy against the credibilities under a cumulative-logit model."""

import numpy as np

from mcda_core.engine.marginals import Design
from mcda_core.support.arrays import Floats, Integers

_SHARPENING_POWER = 32
_NEGLIGIBLE_CREDIBILITY = 1e-3


class LikelihoodLoss:
    """The weighted mean of −Σ_s S_is log P_is, where P(class ≤ s) = σ(b_s − η) and η = Vβ.

    Since P_s = σ(b_s − η) · σ(η − b_{s−1}) · (1 − exp(b_{s−1} − b_s)), the loss is a sum of two-class logistic terms,
    one for each side of each credible class, plus a barrier on the gaps between intercepts. That form cannot
    underflow, and costs nothing for zero credibilities.

    The parameters are x = (β, the first intercept, the q − 2 gaps). Every class must hold some credibility.
    """

    def __init__(self, design: Design, credibilities: Floats, weights: Floats) -> None:
        self._design = design
        self._n_rows = len(weights)
        self.n_cuts = credibilities.shape[1] - 1
        mass = credibilities * (weights / weights.sum())[:, None]
        self._totals = mass.sum(axis=0)
        sides = np.hstack([mass[:, :-1], mass[:, 1:]])
        self._rows, columns = np.nonzero(sides)
        self._mass = sides[self._rows, columns]
        self._cuts = columns % self.n_cuts
        self._signs = np.where(columns < self.n_cuts, 1.0, -1.0)
        self._to_intercepts = np.tri(self.n_cuts)

    def flat_intercepts(self) -> Floats:
        """The best intercepts for β = 0."""
        return np.log(np.cumsum(self._totals)[:-1]) - np.log(np.cumsum(self._totals[::-1])[-2::-1])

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

        gradient, hessian = np.empty(p + k), np.empty((p + k, p + k))
        gradient[:p] = self._design.pull_back(_sums(self._rows, slopes, m))
        gradient[p:] = -_sums(self._cuts, slopes, k) @ self._to_intercepts
        hessian[:p, :p] = self._design.gram(curvature @ np.ones(k))
        hessian[:p, p:] = -self._design.pull_back(curvature) @ self._to_intercepts
        hessian[p:, :p] = hessian[:p, p:].T
        hessian[p:, p:] = self._to_intercepts.T * (np.ones(m) @ curvature) @ self._to_intercepts

        odds = np.exp(-self._gaps(x)) / -np.expm1(-self._gaps(x))
        gaps = np.arange(p + 1, p + k)
        gradient[gaps] -= self._totals[1:-1] * odds
        hessian[gaps, gaps] += self._totals[1:-1] * odds * (1 + odds)
        return gradient, hessian

    def _gaps(self, x: Floats) -> Floats:
        return x[len(x) - self.n_cuts + 1 :]

    def _margins(self, x: Floats) -> Floats:
        intercepts = np.cumsum(x[-self.n_cuts :])
        return self._signs * (self._design.values(x[: -self.n_cuts])[self._rows] - intercepts[self._cuts])


def _sums(groups: Integers, terms: Floats, n_groups: int) -> Floats:
    return np.asarray(np.bincount(groups, terms, n_groups), dtype=float)


def sharpened(credibilities: Floats) -> Floats:
    """Credibilities with habitual spreading taken out: each row's clear favourite gets it all, near-ties share."""
    relative = (credibilities / credibilities.max(axis=1, keepdims=True)) ** _SHARPENING_POWER
    relative[relative < _NEGLIGIBLE_CREDIBILITY] = 0
    return np.asarray(relative / relative.sum(axis=1, keepdims=True))
