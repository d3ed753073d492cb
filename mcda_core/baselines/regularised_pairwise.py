"""The regularised pairwise method: smooth curves that put each example above those of the worse classes."""

import numpy as np

from mcda_core.baselines.crisp_examples import CrispExamples
from mcda_core.baselines.cutoffs import fewest_error_cuts
from mcda_core.baselines.threshold_model import ThresholdModel
from mcda_core.engine.marginals.design import DenseDesign
from mcda_core.engine.objectives.penalty import complexity_matrix
from mcda_core.engine.solvers.cutting_planes import solve_by_cutting_planes
from mcda_core.engine.solvers.region import Region
from mcda_core.support.arrays import Floats

# Picks the most even weights among models that fit equally well, and keeps the master problem strictly convex.
WEIGHT_PENALTY = 1e-3
_TOLERANCE = 1e-4


def fit_regularised_pairwise(examples: CrispExamples, margin: float, smoothing: float) -> ThresholdModel:
    """Minimise the mean inconsistency plus `smoothing` times the squared slope changes, over θ ≥ 0 with Σθ = 1.

    A pair with a in a better class than b has the inconsistency max(0, 1 − (U_a − U_b) / δ), where δ is `margin` over
    the number of classes. The cut-offs are then those that misclassify the fewest examples.
    """
    basis = examples.basis
    design = DenseDesign(np.vstack([examples.matrix, np.ones(basis.size)]))
    loss = _Inconsistency(examples, margin / (examples.n_cuts + 1))
    start = basis.equal_weights()
    penalty = complexity_matrix(basis, WEIGHT_PENALTY, smoothing)
    solution = solve_by_cutting_planes(design, loss, penalty, Region.simplex(basis.size), start, _TOLERANCE)
    notes = ("The solver stopped at its iteration limit, so the best model found by then is used.",)
    cuts = fewest_error_cuts(examples, solution.parameters)
    return examples.model(solution.parameters, cuts, notes if solution.failure else ())


class _Inconsistency:
    """The mean over pairs, found by sorting.

    The last value is that of an ideal alternative. It is always 1, and standing in for that constant it makes the loss
    homogeneous, as the cutting planes require.
    """

    def __init__(self, examples: CrispExamples, delta: float) -> None:
        self._delta = delta
        self._ranks, self._weights = examples.ranks, examples.weights
        member = examples.ranks[:, None] == np.arange(examples.n_cuts + 1)
        self._mass = member * examples.weights[:, None]
        totals = self._mass.sum(axis=0)
        self._pair_total = (totals.sum() ** 2 - totals @ totals) / 2

    def subgradient(self, values: Floats) -> Floats:
        own = values[:-1]
        raised = own + self._delta * values[-1]
        order = np.argsort(own)
        # lowest[i, s] is the weight of class s among the i lowest values.
        lowest = np.vstack([np.zeros(self._mass.shape[1]), np.cumsum(self._mass[order], axis=0)])
        classes = np.arange(self._mass.shape[1])
        better_too_low = lowest[np.searchsorted(own[order], raised, side="left")] * (classes > self._ranks[:, None])
        too_high = lowest[-1] - lowest[np.searchsorted(raised[order], own, side="right")]
        worse_too_high = too_high * (classes < self._ranks[:, None])
        down, up = self._weights * better_too_low.sum(axis=1), self._weights * worse_too_high.sum(axis=1)
        return np.asarray(np.append((down - up) / self._delta, down.sum()) / self._pair_total)
