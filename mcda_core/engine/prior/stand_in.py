"""The prior of the small model that picks the next question. It must exist before the first example."""

from dataclasses import replace

import numpy as np

from mcda_core.engine.assignment import CalibratedRule
from mcda_core.engine.marginals import Basis
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats

_IMAGINED_ROWS = 40
_IMAGINED_WEIGHT = 0.5
"""All the imagined examples together count as this many real ones."""
_PRIOR_SHARPNESS = 4.0
"""Log-odds to one standard deviation of value."""
_WEIGHT_DOUBT = 0.7
_SHAPE_DOUBT = 0.7
_LEVEL_DOUBT = 1.0


def imagined_examples(table: Examples, basis: Basis) -> Examples:
    """The prior's centre: the scorecard, and as far as there is none, equal weights and classes of equal size."""
    weights = np.ones(len(basis.marginals)) if table.scorecard is None else table.scorecard.weights
    values = basis.contributions(table.scores, basis.straight(weights)).sum(axis=1)
    rows = np.argsort(values, kind="stable")[np.linspace(0, len(values) - 1, _IMAGINED_ROWS).round().astype(int)]
    q, scale = table.credibilities.shape[1], _PRIOR_SHARPNESS / max(values.std(), 0.01)
    starts = np.quantile(values, np.arange(1, q) / q)
    for on, stated in table.scorecard.stated_cut_offs.items() if table.scorecard else ():
        starts[on - 1] = stated
    # The small steps keep the cut-offs apart where many alternatives have the same value.
    intercepts = scale * np.sort(starts) + 0.1 * np.arange(q - 1)
    credibilities = CalibratedRule(scale, intercepts, np.eye(q), tuple(range(q))).credibilities(values[rows])
    votes = np.full(_IMAGINED_ROWS, _IMAGINED_WEIGHT / _IMAGINED_ROWS)
    return replace(
        table, raw_scores=table.scores[rows], credibilities=credibilities, weights=votes, groups=None, ids=None
    )


def prior_precision(basis: Basis, scale: float, size: int) -> Floats:
    """A criterion's weight may be off by about its own size, and each stretch of its curve likewise."""
    typical = scale / basis.size
    covariance = np.eye(size) * scale**2
    covariance[: basis.size, : basis.size] = typical**2 * (
        _WEIGHT_DOUBT**2 * basis.pull.T @ basis.pull
        + _SHAPE_DOUBT**2 * np.eye(basis.size)
        + np.diag(_LEVEL_DOUBT**2 * basis.is_signed)
    )
    return np.linalg.inv(covariance)
