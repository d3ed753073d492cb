"""The ways in which Algorithm 1 may move a model: its curves, its cut-offs and the sharpness of its credibilities."""

from dataclasses import replace

import numpy as np

from mcda_core.engine.assignment import CalibratedRule, Rule
from mcda_core.engine.constraints import region_for
from mcda_core.engine.marginals import Basis, design_for
from mcda_core.engine.model import ValueModel
from mcda_core.engine.objectives.penalty import complexity_matrix
from mcda_core.engine.optimum import rule_for
from mcda_core.engine.priorities.outcome import Goal
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats, block_diagonal

_MOST_CURVE_MOVES = 100
_MOST_SHARPENING = 2.0
_LOGISTIC_SLOPE = 0.25
_LEAST_CLASS_WIDTH = 0.2
"""The narrowest that a class may become on the value scale, as a share of its width at the start."""
_CURVE_STIFFNESS = 10.0
"""Curves have more ways than cut-offs to fit noise, and sharpness has fewer. Moves are priced by this factor."""


class Moves:
    """A point x = (curve moves, cut-off shifts, log sharpening) stands for a model; x = 0 is the starting one."""

    def __init__(self, model: ValueModel, examples: Examples, goal: Goal) -> None:
        self.start, self._examples, self._goal = model, examples, goal
        self._design = design_for(model.basis, examples.raw_scores)
        self._region = region_for(model.basis, model.settings.statements, examples.criteria, model.coefficients)
        self._bends = _curve_moves(model.basis, self._region.totals)
        self._worst = model.basis.extreme_rows(model.coefficients)[0]
        """The row of V for the worst score on every criterion, which the region keeps the worst."""
        c1, c2 = model.settings.c1 or 1e-12, model.settings.c2 or 0
        # Ω is measured against its start, which for straight curves and a vanishing c1 would be rounding noise.
        self._penalty = complexity_matrix(model.basis, max(c1, 1e-8 * c2), c2)
        self._penalty /= model.coefficients @ self._penalty @ model.coefficients
        n_bends, n_cuts = self._bends.shape[1], len(model.rule.classes) - 1
        self.curves, self.cutoffs = slice(0, n_bends), slice(n_bends, n_bends + n_cuts)
        self.size = n_bends + n_cuts + 1
        self.yardstick = self._yardstick()
        """The distance on the value scale by which steps are measured."""
        self.metric = self._metric()
        self._rows, self._floors = self._limits()

    def values(self, x: Floats) -> Floats:
        theta = self._coefficients(x)
        return np.clip(self._design.values(theta) - self._worst @ theta, 0, 1)

    def rule(self, x: Floats) -> Rule:
        if self._goal != "consistency":
            return self.start.rule.moved(x[self.cutoffs], float(np.exp(x[-1])))
        # O_s knows nothing of cut-offs, so they are derived afresh from the moved curves, as in the paper.
        return rule_for(self.values(x), self._examples, self.start.settings)

    def model(self, x: Floats) -> ValueModel:
        return replace(self.start, coefficients=self._coefficients(x), rule=self.rule(x)) if x.any() else self.start

    def complexity(self, x: Floats) -> float:
        """Ω as a multiple of the starting model's."""
        theta = self._coefficients(x)
        return float(theta @ self._penalty @ theta)

    def through_curves(self, by_value: Floats) -> Floats:
        """The chain rule: from derivatives by each example's value (m × q) to those by the curve moves."""
        return self._bends.T @ (self._design.pull_back(by_value) - np.outer(self._worst, by_value.sum(axis=0)))

    def free(self, with_curves: bool) -> Floats:
        """The columns of the identity for the parts of x that may move."""
        allowed = np.zeros(self.size, dtype=bool)
        allowed[self.curves] = with_curves
        allowed[self.cutoffs] = self._goal != "consistency"
        allowed[-1] = self._goal == "credibility"
        return np.eye(self.size)[:, allowed]

    def limits(self, x: Floats) -> tuple[Floats, Floats]:
        """rows @ d ≥ floors keeps x + d a valid model that meets the statements."""
        return self._rows, np.minimum(self._floors - self._rows @ x, 0)

    def _coefficients(self, x: Floats) -> Floats:
        return self._region.normalised(self.start.coefficients + self._bends @ x[self.curves])

    def _yardstick(self) -> float:
        """The spread of the examples' values. CardPf turns on the zone of doubt around a cut-off, which may be less."""
        spread = max(float(self._design.values(self.start.coefficients).std()), 0.01)
        if self._goal != "credibility":
            return spread
        cutoffs, rule = self.start.thresholds[np.isfinite(self.start.thresholds)], self.start.rule
        slopes = np.abs(rule.credibilities(cutoffs + 1e-6) - rule.credibilities(cutoffs)) / 1e-6
        return min(spread, max(_LOGISTIC_SLOPE / slopes.max(initial=1.0), 1e-5))

    def _metric(self) -> Floats:
        """The length of a step: how far it moves the examples past each other and past the cut-offs."""
        shares = self._examples.alternatives.shares / self._examples.n_alternatives
        means = self._design.pull_back(shares)
        scatter = (self._design.gram(shares) - np.outer(means, means)) / self.yardstick**2
        on_curves = self._bends.T @ (scatter + self._penalty + np.eye(len(means))) @ self._bends
        metric = np.eye(self.size) / self.yardstick**2
        metric[self.curves, self.curves] = _CURVE_STIFFNESS * on_curves
        metric[-1, -1] = 1 / _CURVE_STIFFNESS
        return metric

    def _limits(self) -> tuple[Floats, Floats]:
        model, parts = self.start, np.eye(self.size)
        on_theta = np.vstack([np.eye(model.basis.size)[~model.basis.is_signed], self._region.rows])
        shifts, most_log = parts[self.cutoffs], np.log(_MOST_SHARPENING)
        limits = [
            (on_theta @ self._bends @ parts[self.curves], -on_theta @ model.coefficients),
            (np.vstack([shifts, -shifts]), np.full(2 * len(shifts), -1.0)),
            (np.array([parts[-1], -parts[-1]]), np.full(2, -most_log)),
        ]
        if isinstance(model.rule, CalibratedRule):
            widths = np.diff(model.rule.intercepts) / max(model.rule.scale, 1.0)
            limits.append((np.diff(shifts, axis=0), -(1 - _LEAST_CLASS_WIDTH) * widths))
        return np.vstack([rows for rows, _ in limits]), np.concatenate([floors for _, floors in limits])


def _curve_moves(basis: Basis, totals: Floats) -> Floats:
    """Orthonormal changes to θ that keep the weights' sum. With very many knots, only those that are smooth."""
    from scipy.linalg import null_space

    most = max(2, _MOST_CURVE_MOVES // len(basis.marginals))
    blocks = []
    for marginal in basis.marginals:
        if marginal.curve_size <= most or not marginal.curve_smoothest.any():
            blocks.append(np.eye(marginal.size))
        else:
            centres, along = np.arange(most), np.linspace(0, most - 1, marginal.curve_size)
            hats = np.maximum(1 - np.abs(along[:, None] - centres), 0)
            blocks += [np.linalg.qr(hats * marginal.curve_smoothest[:, None])[0], np.eye(int(marginal.own_gap))]
    moves = block_diagonal(blocks)
    return np.asarray(moves @ null_space(totals[None] @ moves))
