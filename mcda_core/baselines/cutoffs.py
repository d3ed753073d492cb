"""Cut-offs for a value function that was found without them."""

import numpy as np

from mcda_core.baselines.crisp_examples import CrispExamples
from mcda_core.support.arrays import Floats

_TIE_BREAK = 1e-7


def fewest_error_cuts(examples: CrispExamples, coefficients: Floats) -> Floats:
    """The ordered cut-offs that misclassify the least weight, each midway between two examples' values.

    Of equally good ones, those whose errors are fewest classes off. Dynamic programming over the sorted values.
    """
    levels, level_of = np.unique((examples.matrix @ coefficients).round(12), return_inverse=True)
    totals = []
    for rank in range(examples.n_cuts + 1):
        off = np.abs(examples.ranks - rank)
        costs = np.bincount(level_of, examples.weights * ((off > 0) + _TIE_BREAK * off))
        totals.append(np.append(0, np.cumsum(costs)))

    # cheapest[i] is the least cost of sharing the i lowest levels among the classes so far.
    cheapest, handovers = totals[0], []
    for total in totals[1:]:
        handovers.append(cheapest - total)
        cheapest = np.minimum.accumulate(handovers[-1]) + total

    ends = [len(levels)]
    for handover in reversed(handovers):
        costs = handover[: ends[-1] + 1]
        best = np.flatnonzero(costs <= costs.min() + 1e-10)
        ends.append(int(best[len(best) // 2]))
    midpoints = np.concatenate([[-np.inf], (levels[:-1] + levels[1:]) / 2, [np.inf]])
    # The ends were found from the best class down, and the first is the top of the scale, which is no cut-off.
    return midpoints[list(reversed(ends[1:]))]
