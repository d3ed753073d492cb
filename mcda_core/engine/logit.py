"""One fit of the cumulative logit, with what its curvature says: how many parameters it used, and how sure it is."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mcda_core.engine.assignment import CalibratedRule
from mcda_core.engine.marginals.design import DenseDesign, Design
from mcda_core.engine.objectives.likelihood import LikelihoodLoss, sharpened
from mcda_core.engine.objectives.penalty import Prior
from mcda_core.engine.solvers.cholesky import solve_definite
from mcda_core.engine.solvers.newton import solve_likelihood
from mcda_core.engine.solvers.qp import Unsolvable, solve_qp
from mcda_core.engine.solvers.region import Region
from mcda_core.engine.solvers.solution import Solution
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats

EXACT = 1e-10
"""The tolerance on the objective, for a user's model."""
ROUGH = 0.02
"""The tolerance for a trial, on the objective summed over the examples: a hundredth of the least lead that counts."""
_MOST_VOTES_EACH = 10
UNSEEN_DOUBT = 1.25
"""The factor by which the variance that the curvature implies is raised.

The curvature knows nothing of coefficients held at 0, of the search, or of classes that no example shows yet.
"""
_CALIBRATION_PENALTY = 1e-4


def judgments(examples: Examples) -> float:
    """The number of votes, within reason: weights that are amounts of money, say, are not that much evidence.

    An alternative with several rows has the mean of their votes.
    """
    count = examples.n_alternatives
    return min(max(float(examples.shared_weights.sum()), count), _MOST_VOTES_EACH * count)


class Target:
    """The credibilities that the logit is fitted to, on any basis."""

    def __init__(self, examples: Examples, sharpen: bool, all_classes: bool = False) -> None:
        """`all_classes` keeps those that no example has, for a prior that places their cut-offs."""
        self.examples, is_range = examples, examples.is_range
        target = sharpened(examples.credibilities) if sharpen else examples.credibilities
        self.sharpened = sharpen and np.count_nonzero(target.any(axis=0)) >= 2 and not (all_classes or is_range.any())
        target = target if self.sharpened else examples.credibilities
        held = np.flatnonzero(all_classes | (target.any(axis=0) if self.sharpened else examples.taught_classes))
        self.classes = tuple(held.tolist())
        self.spread = np.eye(target.shape[1])[held]
        if self.sharpened:
            habit = (target[:, held].T * examples.shared_weights) @ examples.credibilities
            self.spread = habit / habit.sum(axis=1, keepdims=True)
        no_design = DenseDesign(np.zeros((len(examples), 0)))
        self._loss = LikelihoodLoss(no_design, target[:, held], examples.shared_weights, is_range)

    def fit(self, design: Design, prior: Prior, region: Region, start: Floats | None, tolerance: float) -> "Logit":
        """Fit the logit from `start`, a feasible x = (β, the first intercept, the gaps), or from β = 0 if None."""
        loss, p = self._loss.on(design), len(region.lower)
        if start is None or len(start) != p + loss.n_cuts:
            intercepts = np.arange(loss.n_cuts, dtype=float) if len(prior.centre) > p else loss.flat_intercepts()
            start = np.concatenate([np.zeros(p), intercepts[:1], np.maximum(np.diff(intercepts), 1e-12)])
        return Logit(
            self, loss, prior, region, solve_likelihood(loss, prior.matrix, region, start, tolerance, prior.centre)
        )


@dataclass(frozen=True, eq=False)
class Logit:
    target: Target
    loss: LikelihoodLoss
    prior: Prior
    region: Region
    solution: Solution

    @property
    def coefficients(self) -> Floats:
        """β, not normalised."""
        return self.solution.parameters[: len(self.region.lower)]

    @property
    def cross_entropy(self) -> float:
        """The objective less the penalty."""
        return self.solution.objective - self.prior.cost(self.solution.parameters)

    @property
    def precision(self) -> Floats:
        """Of x, by Laplace's approximation, as if no constraint held."""
        assert self.solution.curvature is not None
        return judgments(self.target.examples) * self.solution.curvature

    @property
    def log_evidence(self) -> float:
        """How likely the prior makes the examples, by Laplace's approximation and up to a constant of theirs."""
        assert self.solution.curvature is not None
        narrowing = float(np.linalg.slogdet(self.solution.curvature)[1]) - self.prior.log_determinant
        return -judgments(self.target.examples) * self.solution.objective - narrowing / 2

    @cached_property
    def freedom(self) -> float:
        """The effective number of parameters: trace((H + 2P)⁻¹ H), over those that no constraint holds."""
        return self._inverse[1] - float(self._shares_of_the_prior.sum())

    @property
    def freedoms(self) -> Floats:
        """How far the examples, and not the penalty, decide each coefficient that is free: from 0 to 1."""
        return 1 - self._shares_of_the_prior

    @property
    def _shares_of_the_prior(self) -> Floats:
        covered = len(self.prior.centre)
        return np.asarray(2 * np.sum(self._inverse[0][:covered, :covered] * self.prior.matrix, axis=1))

    def rule(self, scale: float = 1.0, floor: float = 0.0) -> CalibratedRule:
        """The rule as fitted, for values that are (Vβ − floor) ÷ scale."""
        intercepts = np.cumsum(self.solution.parameters[len(self.coefficients) :]) - floor
        return CalibratedRule(scale, intercepts, self.target.spread, self.target.classes)

    def cautious_rule(self, scale: float, floor: float) -> CalibratedRule:
        """The fitted rule, with its credibilities widened for all that the examples leave unknown.

        By Laplace's approximation the parameters have the covariance (m (H + 2P))⁻¹. Averaging σ over a margin of
        variance v comes to dividing the margin by √(1 + πv/8). One factor serves all rows, so that a higher value still
        never gets a worse class.
        """
        examples, rule = self.target.examples, self.rule(scale, floor)
        variance = self.loss.margin_variance(self.solution.parameters, self._inverse[0] / judgments(examples))
        factor = (1 + np.pi * UNSEEN_DOUBT * max(variance, 0) / 8) ** -0.5
        return replace(rule, scale=scale * factor, intercepts=rule.intercepts * factor)

    def carried_to(self, design: Design, prior: Prior, region: Region) -> Floats | None:
        """A start on another basis: the coefficients whose η is nearest to this fit's, where that matters."""
        _, stakes = self.loss.by_row(self.solution.parameters)
        stakes = stakes + 0.01 * stakes.mean() + 1e-12
        eta, means = self.loss.design.values(self.coefficients), design.pull_back(stakes / stakes.sum())
        level, p = float(stakes @ eta / stakes.sum()), len(region.lower)
        penalty = prior.matrix[:p, :p]
        hessian = design.gram(stakes) - stakes.sum() * np.outer(means, means) + 2 * penalty
        hessian.flat[:: len(hessian) + 1] += 1e-9 * stakes.sum()
        try:
            linear = -design.pull_back(stakes * (eta - level)) - 2 * penalty @ prior.centre[:p]
            beta = solve_qp(hessian, linear, region.lower, region.rows)
        except Unsolvable:
            return None
        first, *gaps = self.solution.parameters[len(self.coefficients) :]
        return np.concatenate([beta, [first + means @ beta - level], gaps])

    @cached_property
    def _inverse(self) -> tuple[Floats, int]:
        """(H + 2P)⁻¹ within the constraints that bind, and the number of directions that they leave."""
        curvature, beta = self.solution.curvature, self.coefficients
        assert curvature is not None
        free = np.append(beta > self.region.lower, np.ones(self.loss.n_cuts, dtype=bool))
        moves = np.eye(len(free))[:, free]
        binding = self.region.rows[np.abs(self.region.rows @ beta) < 1e-7]
        if binding.size:
            _, strengths, axes = np.linalg.svd(binding @ moves[: len(beta)])
            moves = moves @ axes[np.count_nonzero(strengths > 1e-9) :].T
        within = moves.T @ curvature @ moves
        solved = solve_definite(within, moves.T)
        return moves @ (np.linalg.pinv(within, hermitian=True) @ moves.T if solved is None else solved), moves.shape[1]


def calibrate(values: Floats, examples: Examples, sharpen: bool = False) -> CalibratedRule:
    """The scale and cut-offs that best fit the examples, given their values."""
    prior = Prior.around_zero(np.array([[_CALIBRATION_PENALTY / examples.n_alternatives]]))
    logit = Target(examples, sharpen).fit(DenseDesign(values[:, None]), prior, Region.simplex(1), None, EXACT)
    return logit.cautious_rule(float(logit.coefficients[0]), 0.0)
