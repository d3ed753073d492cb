"""UTADIS and its variants I, II and III.

All four look for coefficients θ ≥ 0 with Σθ = 1, and cut-offs at least 2δ apart. An example has one side for each
cut-off that borders its class, and should clear it by δ: clearance + error − distance = δ, with error, distance ≥ 0.
`margin` is δ times the number of classes, so that it means the same however many there are.
"""

import numpy as np
from scipy import sparse

from mcda_core.baselines.crisp_examples import CrispExamples
from mcda_core.baselines.linear_program import LinearProgram
from mcda_core.baselines.threshold_model import ThresholdModel
from mcda_core.support.arrays import Floats

NEAR_OPTIMAL = 0.01
"""The share by which the summed error may exceed its least value in the post-optimality analysis."""
_ROUNDING = 1e-6


def fit_utadis(examples: CrispExamples, margin: float) -> ThresholdModel:
    """Minimise the summed error, then average the near-optimal models in which a weight is least or greatest.

    For that average, the cut-offs lie midway between the lowest and the highest near-optimal ones.
    """
    sides = _Sides(examples, margin)
    program = sides.program
    least = sides.weights @ program.minimise((sides.errors, sides.weights))[sides.errors]
    program.add_rows([(sides.errors, sides.weights[None])], upper=(1 + NEAR_OPTIMAL) * least + _ROUNDING)
    targets = [sides.theta[own] for own in examples.basis.slices if own.stop > own.start]
    theta = np.mean([program.minimise((target, sign)) for target in targets for sign in (1, -1)], axis=0)[sides.theta]
    program.add_rows([(sides.theta, np.eye(len(theta)))], theta - _ROUNDING, theta + _ROUNDING)
    return sides.model(np.mean([program.minimise((sides.cuts, sign)) for sign in (1, -1)], axis=0))


def fit_utadis_1(examples: CrispExamples, margin: float, reward: float) -> ThresholdModel:
    """Minimise the summed error less `reward` (below 1) times the summed distance."""
    sides = _Sides(examples, margin)
    return sides.model(sides.least_error(reward))


def fit_utadis_2(examples: CrispExamples, margin: float, seconds: float) -> ThresholdModel:
    """Minimise the number of sides that have an error."""
    return _fit_by_count(examples, margin, seconds, rewarded=False)


def fit_utadis_3(examples: CrispExamples, margin: float, seconds: float) -> ThresholdModel:
    """Minimise the number of sides that have an error and, second to that, maximise the summed distance."""
    return _fit_by_count(examples, margin, seconds, rewarded=True)


def _fit_by_count(examples: CrispExamples, margin: float, seconds: float, rewarded: bool) -> ThresholdModel:
    sides = _Sides(examples, margin)
    # Starting from the least summed error, a run that is cut short still ends with no more misses than that has.
    start = _Sides(examples, margin).least_error(reward=0)
    start = np.concatenate([start, start[sides.errors] > 1e-9])

    program, each = sides.program, sparse.eye_array(len(sides.weights))
    missed = program.add_variables(len(sides.weights), upper=1, integer=True)
    program.add_rows([(sides.errors, each), (missed, -each)], upper=0)
    costs = [(missed, sides.weights)]
    if rewarded:
        # Without these rows, a missed side could raise its error and its distance together.
        program.add_rows([(sides.distances, each), (missed, each)], upper=1)
        # No distance exceeds 1, so all of them together are worth less than the lightest miss.
        costs.append((sides.distances, -sides.weights * sides.weights.min() / sides.weights.sum()))
    solution = program.minimise(*costs, start=start, seconds=seconds)
    note = f"The integer program hit its time limit of {seconds:g} s, so the best model found by then is used."
    return sides.model(solution, (note,) if program.timed_out else ())


class _Sides:
    """The variables and constraints that the four methods share."""

    def __init__(self, examples: CrispExamples, margin: float) -> None:
        k, p = examples.n_cuts, examples.basis.size
        delta = margin / (k + 1)
        above, below = np.flatnonzero(examples.ranks > 0), np.flatnonzero(examples.ranks < k)
        rows = np.concatenate([above, below])
        signs = np.repeat([1.0, -1.0], [len(above), len(below)])[:, None]
        own_cuts = np.eye(k)[np.concatenate([examples.ranks[above] - 1, examples.ranks[below]])]

        self._examples = examples
        self.weights = examples.weights[rows]
        self.program = program = LinearProgram()
        self.theta, self.cuts = program.add_variables(p), program.add_variables(k)
        self.errors, self.distances = program.add_variables(len(rows)), program.add_variables(len(rows))
        each = sparse.eye_array(len(rows))
        clearance = [(self.theta, signs * examples.matrix[rows]), (self.cuts, -signs * own_cuts)]
        program.add_rows([*clearance, (self.errors, each), (self.distances, -each)], delta, delta)
        program.add_rows([(self.theta, np.ones((1, p)))], 1, 1)
        program.add_rows([(self.cuts, np.eye(k))], delta, 1 - delta)
        if k > 1:
            program.add_rows([(self.cuts, np.diff(np.eye(k), axis=0))], lower=2 * delta)

    def least_error(self, reward: float) -> Floats:
        return self.program.minimise((self.errors, self.weights), (self.distances, -reward * self.weights))

    def model(self, solution: Floats, notes: tuple[str, ...] = ()) -> ThresholdModel:
        return self._examples.model(solution[self.theta], solution[self.cuts], notes)
