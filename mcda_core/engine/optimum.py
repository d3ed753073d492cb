"""The model that minimises the objective, once every setting has been chosen."""

import warnings
from dataclasses import replace
from functools import cached_property

import numpy as np

from mcda_core.engine.assignment import CalibratedRule, GammaRule
from mcda_core.engine.constraints import constraint_rows
from mcda_core.engine.marginals import Basis, Design, design_for, place_basis
from mcda_core.engine.marginals.design import DenseDesign, dense_matrix
from mcda_core.engine.model import ValueModel
from mcda_core.engine.objectives.consistency import ConsistencyLoss
from mcda_core.engine.objectives.likelihood import LikelihoodLoss, sharpened
from mcda_core.engine.objectives.penalty import complexity_matrix, likelihood_penalty
from mcda_core.engine.solvers.cutting_planes import solve_by_cutting_planes
from mcda_core.engine.solvers.newton import solve_likelihood
from mcda_core.engine.solvers.qp import solve_on_simplex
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
_CALIBRATION_PENALTY = 1e-4
_PILOT_ROWS = 20_000


def fit_model(examples: Examples, settings: Settings) -> ValueModel:
    """Fit with settings that leave nothing to choose, such as those of a fitted model.

    The examples must differ in some score, and give credibility to two classes or more.
    """
    return Fitter(examples, settings).fit(settings)


class Fitter:
    """Fits one basis to one set of examples, again and again: each fit starts where the last one ended."""

    def __init__(self, examples: Examples, settings: Settings, basis: Basis | None = None, rough: bool = False) -> None:
        """`rough` is for trials: a looser tolerance, and no warning at the iteration limit."""
        self.examples = examples
        self.basis = basis or place_basis(examples, settings)
        self.constraints = constraint_rows(settings.statements, examples.criteria, self.basis)
        self._rough = rough
        self._starts: dict[bool | None, Floats] = {}

    @cached_property
    def design(self) -> Design:
        return design_for(self.basis, self.examples.scores)

    def fit(self, settings: Settings) -> ValueModel:
        if settings.objective == "likelihood":
            solution, calibrated = self._fit_likelihood(settings)
            flat = calibrated.scale < _FLAT_SCALE
            theta = self._neutral() if flat else solution.parameters[: self.basis.size] / calibrated.scale
        else:
            solution, calibrated = self._fit_consistency(settings), None
            theta, flat = solution.parameters, self._nothing_rises()
        if solution.failure and not self._rough:
            warnings.warn(solution.failure, ConvergenceWarning, stacklevel=2)
        notes = tuple(filter(None, [solution.failure, NO_SIGNAL if flat else ""]))
        if settings.rule == "gamma":
            mass = self.examples.credibilities * self.examples.weights[:, None]
            gamma = GammaRule(self.design.values(theta), mass)
            return ValueModel(self.basis, theta, gamma, settings, solution.objective, notes)
        rule = calibrated or calibrate(self.design.values(theta), self.examples, bool(settings.sharpen))
        return ValueModel(self.basis, theta, rule, settings, solution.objective, notes)

    def _fit_likelihood(self, settings: Settings) -> tuple[Solution, CalibratedRule]:
        penalty = likelihood_penalty(self.basis, settings.c1 or 0, settings.c2 or 0)
        start = self._starts.get(settings.sharpen)
        if start is None and len(self.examples) > 2 * _PILOT_ROWS:
            # A fit to a sample brings the costly full fit within a few Newton steps of its end.
            sample = self.examples.take(np.arange(0, len(self.examples), len(self.examples) // _PILOT_ROWS))
            start = Fitter(sample, settings, self.basis, rough=True)._fit_likelihood(settings)[0].parameters
        solution, rule = _fit_logit(
            self.design, self.examples, bool(settings.sharpen), penalty, self.constraints, start, self._rough
        )
        self._starts[settings.sharpen] = solution.parameters
        return solution, rule

    def _fit_consistency(self, settings: Settings) -> Solution:
        penalty = complexity_matrix(self.basis, settings.c1 or 0, settings.c2 or 0)
        if settings.solver == "admm":
            from mcda_core.engine.solvers.admm import solve_by_admm

            return solve_by_admm(self._dense(), self._consistency, penalty, self.constraints)
        if settings.solver == "cvxpy":
            from mcda_core.engine.solvers.pairwise import solve_pair_by_pair

            examples = self.examples
            return solve_pair_by_pair(
                self._dense(), examples.credibilities, examples.weights, penalty, self.constraints
            )
        start = self._starts.get(None, self.basis.equal_weights())
        tolerance = 1e-5 if self._rough else 1e-7
        solution = solve_by_cutting_planes(self.design, self._consistency, penalty, self.constraints, start, tolerance)
        self._starts[None] = solution.parameters
        return solution

    @cached_property
    def _consistency(self) -> ConsistencyLoss:
        return ConsistencyLoss(self.examples.credibilities, self.examples.weights)

    def _nothing_rises(self) -> bool:
        """No basis function is higher, on average, in the better classes."""
        return bool((self.design.pull_back(self._consistency.linear) > -1e-12).all())

    def _dense(self) -> Floats:
        return dense_matrix(self.basis, self.examples.scores)

    def _neutral(self) -> Floats:
        """The feasible θ nearest to straight lines of equal weight."""
        return solve_on_simplex(np.eye(self.basis.size), -self.basis.equal_weights(), self.constraints)


def calibrate(values: Floats, examples: Examples, sharpen: bool = False) -> CalibratedRule:
    """The scale and cut-offs that best fit the examples, given their values."""
    penalty = np.array([[_CALIBRATION_PENALTY / len(examples)]])
    return _fit_logit(DenseDesign(values[:, None]), examples, sharpen, penalty, np.zeros((0, 1)), None, False)[1]


def _fit_logit(
    design: Design,
    examples: Examples,
    sharpen: bool,
    penalty: Floats,
    constraints: Floats,
    start: Floats | None,
    rough: bool,
) -> tuple[Solution, CalibratedRule]:
    target = sharpened(examples.credibilities) if sharpen else examples.credibilities
    if sharpen and np.count_nonzero(target.any(axis=0)) < 2:
        return _fit_logit(design, examples, False, penalty, constraints, start, rough)
    held = np.flatnonzero(target.any(axis=0))
    loss = LikelihoodLoss(design, target[:, held], examples.weights)
    p = len(penalty)
    if start is None or len(start) != p + loss.n_cuts:
        intercepts = loss.flat_intercepts()
        start = np.concatenate([np.zeros(p), intercepts[:1], np.maximum(np.diff(intercepts), 1e-12)])
    solution = solve_likelihood(loss, penalty, constraints, start, 1e-5 if rough else 1e-10)
    rule = CalibratedRule(
        scale=float(solution.parameters[:p].sum()),
        intercepts=np.cumsum(solution.parameters[p:]),
        spread=np.eye(target.shape[1])[held],
        classes=tuple(held.tolist()),
    )
    if sharpen:
        habit = (target[:, held].T * examples.weights) @ examples.credibilities
        rule = replace(rule, spread=habit / habit.sum(axis=1, keepdims=True))
    return solution, rule
