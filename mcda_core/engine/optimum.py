"""The model that minimises the objective, once every setting has been chosen."""

import warnings
from functools import cached_property

import numpy as np

from mcda_core.engine.assignment import BandRule, GammaRule, Rule
from mcda_core.engine.constraints import region_for
from mcda_core.engine.logit import EXACT, ROUGH, Logit, Target, calibrate, judgments
from mcda_core.engine.marginals import Basis, Design, design_for, place_basis
from mcda_core.engine.marginals.design import dense_matrix
from mcda_core.engine.model import ValueModel
from mcda_core.engine.objectives.consistency import ConsistencyLoss
from mcda_core.engine.objectives.penalty import Prior, complexity_matrix, likelihood_penalty
from mcda_core.engine.prior import has_cut_offs, hedged, keeps_its_bands, prior_for
from mcda_core.engine.solvers.cutting_planes import solve_by_cutting_planes
from mcda_core.engine.solvers.qp import solve_normalised
from mcda_core.engine.solvers.region import Region
from mcda_core.engine.solvers.solution import Solution
from mcda_core.errors import ConvergenceWarning
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats

NO_SIGNAL = (
    "The examples give no sign that better scores lead to better classes, so the weights mean nothing. "
    "Check the direction of each criterion and the order of the classes."
)

_FLAT_SCALE = 1e-3
_PULL_UPDATES = 4
_USUAL_LEVELS = 4.0
_PILOT_ROWS = 20_000
_PILOT_PENALTY = 0.04
"""c1 and c2, before division by the amount of evidence, of the fit that only shows which scores are best and worst."""


class Fitter:
    """Fits one basis to one set of examples, again and again: each fit starts where the last one ended.

    The examples must differ in some score, and give credibility to two classes or more.
    """

    def __init__(self, examples: Examples, settings: Settings, basis: Basis | None = None, rough: bool = False) -> None:
        """`rough` is for trials: a looser tolerance, and no warning at the iteration limit."""
        self.examples = examples
        self.basis = basis or place_basis(examples, settings)
        self._statements, self._rough = settings.statements, rough
        self._tolerance = ROUGH / examples.n_alternatives if rough else EXACT
        self._logits: dict[bool, Logit] = {}
        self._last_theta: Floats | None = None

    @cached_property
    def design(self) -> Design:
        return design_for(self.basis, self.examples.raw_scores)

    @cached_property
    def region(self) -> Region:
        """The region in which the statements hold, and the weights are linear in θ."""
        pilot = None
        if not self.basis.is_monotone:
            constant = _PILOT_PENALTY / judgments(self.examples)
            prior = Prior.around_zero(likelihood_penalty(self.basis, constant, constant))
            # A pair may say which level of a category is the better, so the pilot obeys those.
            pairs = [each for each in self._statements if each.alternatives]
            region = region_for(self.basis, pairs, self.examples.criteria, None)
            if self.examples.taught_classes.sum() < 2:
                pilot = self.basis.equal_weights()
            else:
                pilot = Target(self.examples, False).fit(self.design, prior, region, None, self._tolerance).coefficients
        region = region_for(self.basis, self._statements, self.examples.criteria, pilot)
        if any(each.alternatives or each.marks for each in self._statements):
            # These may need bends that this basis lacks. β = 0 meets every row, and would hide that.
            solve_normalised(np.eye(self.basis.size), np.zeros(self.basis.size), region)
        return region

    def fit(self, settings: Settings) -> ValueModel:
        rule: Rule | None = None
        if settings.objective == "likelihood":
            logit = self._with_own_pulls(self.fit_logit(settings), settings)
            solution, scale = logit.solution, float(self.basis.weights(logit.coefficients).sum())
            flat = scale < _FLAT_SCALE
            theta = self._neutral() if flat else logit.coefficients / scale
            rule = logit.cautious_rule(scale, self.basis.floor(logit.coefficients))
            if settings.prior == "equal":
                rule = hedged(rule, self.examples)
            if not flat and keeps_its_bands(self.examples, settings):
                rule = BandRule.like(rule)
            flat = flat or (settings.prior == "equal" and self._nothing_rises())
        else:
            solution = self._fit_consistency(settings)
            theta, flat = solution.parameters, self._nothing_rises()
        if solution.failure and not self._rough:
            warnings.warn(solution.failure, ConvergenceWarning, stacklevel=2)
        if rule is None or settings.rule == "gamma":
            rule = rule_for(self.design.values(theta) - self.basis.floor(theta), self.examples, settings)
        notes = tuple(filter(None, [solution.failure, NO_SIGNAL if flat else ""]))
        return ValueModel(self.basis, theta, rule, settings, solution.objective, notes)

    def fit_logit(self, settings: Settings, like: Logit | None = None) -> Logit:
        """Fit the likelihood. `like` is a fit to the same examples on another basis, to start from."""
        sharpen, prior = bool(settings.sharpen), prior_for(self.basis, self.examples, settings)
        all_classes = has_cut_offs(self.examples, settings)
        region, start = self.region if self._statements else self.region_without_statements, None
        if last := self._logits.get(sharpen):
            target, start = last.target, last.solution.parameters
        elif like and like.target.sharpened == sharpen:
            target, start = like.target, like.carried_to(self.design, prior, region)
        else:
            target = Target(self.examples, sharpen, all_classes)
        if start is None and len(self.examples) > 2 * _PILOT_ROWS:
            # A fit to a sample brings the costly full fit within a few Newton steps of its end.
            sample = self.examples.take(np.arange(0, len(self.examples), len(self.examples) // _PILOT_ROWS))
            design, pilot = design_for(self.basis, sample.raw_scores), Target(sample, sharpen, all_classes)
            start = pilot.fit(design, prior, region, None, ROUGH / len(sample)).solution.parameters
        self._logits[sharpen] = target.fit(self.design, prior, region, start, self._tolerance)
        return self._logits[sharpen]

    def _with_own_pulls(self, logit: Logit, settings: Settings) -> Logit:
        """Fit again, with each category's levels drawn to the middle only as hard as their spread suggests.

        One category may decide nearly everything, and another nothing. This is MacKay's update for a prior's variance,
        with the usual pull counted as `_USUAL_LEVELS` levels' worth of evidence.
        """
        groups = [own.start + np.flatnonzero(self.basis.is_signed[own]) for own in self.basis.slices]
        groups = [each for each in groups if len(each) > 1]
        if not groups:
            return logit
        # Stated cut-offs bear on the levels too. Without their part of the diagonal, the penalty would not be convex.
        plain = logit.prior
        if has_cut_offs(self.examples, settings):
            plain = prior_for(self.basis, self.examples, settings, with_cut_offs=False)
        usual = plain.matrix.diagonal()
        of_cut_offs, evidence = logit.prior.matrix.diagonal()[: self.basis.size] - usual, judgments(self.examples)
        if not usual.all():
            return logit
        for _ in range(_PULL_UPDATES):
            penalty = logit.prior.matrix.copy()
            for levels in groups:
                spread = 2 * evidence * float(logit.coefficients[levels] @ logit.coefficients[levels])
                penalty[levels, levels] = of_cut_offs[levels] + (logit.freedoms[levels].sum() + _USUAL_LEVELS) / (
                    spread + _USUAL_LEVELS / usual[levels]
                )
            prior = Prior(penalty, logit.prior.centre)
            logit = logit.target.fit(self.design, prior, logit.region, logit.solution.parameters, self._tolerance)
        return logit

    def _fit_consistency(self, settings: Settings) -> Solution:
        examples, penalty = self.examples, complexity_matrix(self.basis, settings.c1 or 0, settings.c2 or 0)
        if settings.solver == "admm":
            from mcda_core.engine.solvers.admm import solve_by_admm

            return solve_by_admm(self._dense(), self._consistency, penalty, self.region)
        if settings.solver == "cvxpy":
            from mcda_core.engine.solvers.pairwise import solve_pair_by_pair

            return solve_pair_by_pair(
                self._dense(), examples.credibilities, examples.shared_weights, penalty, self.region
            )
        start = self.basis.equal_weights() if self._last_theta is None else self._last_theta
        tolerance = 1e-5 if self._rough else 1e-7
        solution = solve_by_cutting_planes(self.design, self._consistency, penalty, self.region, start, tolerance)
        self._last_theta = solution.parameters
        return solution

    @cached_property
    def region_without_statements(self) -> Region:
        return Region(self.basis.lower, np.zeros((0, self.basis.size)), self.basis.pull.sum(axis=0))

    @cached_property
    def _consistency(self) -> ConsistencyLoss:
        return ConsistencyLoss(self.examples.credibilities, self.examples.shared_weights)

    def _nothing_rises(self) -> bool:
        """No basis function is higher, on average, in the better classes; none of either sign differs at all."""
        slopes = self.design.pull_back(self._consistency.linear)
        return bool((np.where(self.basis.is_signed, -np.abs(slopes), slopes) > -1e-12).all())

    def _dense(self) -> Floats:
        return dense_matrix(self.basis, self.examples.raw_scores)

    def _neutral(self) -> Floats:
        """The feasible θ nearest to straight lines of equal weight."""
        return solve_normalised(np.eye(self.basis.size), -self.basis.equal_weights(), self.region)


def rule_for(values: Floats, examples: Examples, settings: Settings) -> Rule:
    """The assignment rule for a value function that was found without one."""
    if settings.rule == "gamma":
        return GammaRule(values, examples.credibilities * examples.shared_weights[:, None])
    return calibrate(values, examples, bool(settings.sharpen))
