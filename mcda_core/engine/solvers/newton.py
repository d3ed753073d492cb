"""Sequential quadratic programming for the likelihood."""

import numpy as np

from mcda_core.engine.objectives.likelihood import LikelihoodLoss
from mcda_core.engine.solvers.qp import solve_qp
from mcda_core.engine.solvers.region import Region
from mcda_core.engine.solvers.solution import Solution
from mcda_core.support.arrays import Floats

MAX_ITERATIONS = 200


def solve_likelihood(
    loss: LikelihoodLoss,
    penalty: Floats,
    region: Region,
    start: Floats,
    tolerance: float = 1e-10,
    centre: Floats | float = 0.0,
) -> Solution:
    """Minimise loss(x) + (x − centre)ᵀP(x − centre) with β in the region, where x = (β, first intercept, gaps).

    Each iteration minimises the second-order model under the constraints, then backtracks until the true objective
    falls. It stops when the model promises less than `tolerance`.

    penalty, centre: over the p coefficients alone, or over all of x. start: p + q − 1, feasible.
    """
    p, covered, twice = len(start) - loss.n_cuts, len(penalty), 2 * penalty
    rows = np.hstack([region.rows, np.zeros((len(region.rows), loss.n_cuts))])

    def objective(x: Floats) -> float:
        offset = x[:covered] - centre
        return loss(x) + float(offset @ penalty @ offset)

    x, current = start, objective(start)
    for iteration in range(1, MAX_ITERATIONS + 1):
        gradient, hessian = loss.derivatives(x)
        gradient[:covered] += twice @ (x[:covered] - centre)
        hessian[:covered, :covered] += twice
        # Duplicate criteria and separable data leave flat directions, along which the step must stay finite.
        hessian.flat[:: len(x) + 1] += 1e-12 + 1e-14 * hessian.diagonal()
        # A gap may lose most of its width in one step, but never all: the loss is infinite at zero.
        lower = np.concatenate([region.lower - x[:p], [-np.inf], -0.9 * x[p + 1 :]])
        step = solve_qp(hessian, gradient, lower, rows, -rows @ x)
        promise = -float(gradient @ step)
        if promise < tolerance:
            return Solution(x, current, iteration, curvature=hessian)
        length = 1.0
        while not (reached := objective(x + length * step)) <= current - 1e-4 * length * promise:
            length /= 2
            if length * promise < tolerance:
                return Solution(x, current, iteration, curvature=hessian)
        x, current = x + length * step, reached
    failure = f"The likelihood was still improving after {MAX_ITERATIONS} Newton steps. Raise c1."
    return Solution(x, current, MAX_ITERATIONS, failure, hessian)
