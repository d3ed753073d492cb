"""The paper's P1′, in CVXPY: the reference that the other solvers of P1 are checked against.

It shares no code with `ConsistencyLoss`, on purpose.
"""

import warnings

import numpy as np

from mcda_core.engine.solvers.pair_limits import check_pair_limit
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.engine.solvers.region import Region
from mcda_core.engine.solvers.solution import Solution
from mcda_core.support.arrays import Floats


def solve_pair_by_pair(
    matrix: Floats, credibilities: Floats, weights: Floats, penalty: Floats, region: Region
) -> Solution:
    """Minimise the mean of ξ over pairs, plus θᵀPθ, over the region, with totals · θ = 1.

    The pair (i, j) weighs w_i · w_j. Each pair that may share a class gets a variable τ ≥ |U_i − U_j|. The values U are
    variables too, tied to θ by U = Vθ, so that a pair's constraints have three entries instead of p + 1.

    matrix: V, m × p. credibilities: m × q. weights: m. penalty: p × p.
    """
    check_pair_limit("cvxpy", len(matrix))
    import cvxpy as cp

    first, second = np.triu_indices(len(matrix), k=1)
    better, same, worse = (degree[first, second] for degree in _pair_degrees(credibilities))
    pair_weights = weights[first] * weights[second]
    pair_weights = pair_weights / pair_weights.mean()
    pull = pair_weights * (worse - better)
    slopes = np.bincount(first, pull, len(matrix)) - np.bincount(second, pull, len(matrix))

    theta, values = cp.Variable(matrix.shape[1], bounds=[region.lower, None]), cp.Variable(len(matrix))
    # The sum over pairs keeps each τ's cost near 1, where the solver's absolute tolerances are meant to work.
    total = slopes @ values + len(first) * cp.quad_form(theta, cp.psd_wrap(penalty))
    rules = [values == matrix @ theta, region.totals @ theta == 1]
    if len(region.rows):
        rules.append(region.rows @ theta >= 0)
    if (shared := same > 0).any():
        tau, differences = cp.Variable(int(shared.sum())), values[first[shared]] - values[second[shared]]
        total += (pair_weights * same)[shared] @ tau
        rules += [differences <= tau, -differences <= tau]

    problem = cp.Problem(cp.Minimize(total), rules)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Solution may be inaccurate")  # Reported below, with its cure.
        try:
            problem.solve(solver=cp.CLARABEL)
        except cp.SolverError as error:
            raise Unsolvable from error
    if theta.value is None:
        raise Unsolvable
    failure = "" if problem.status == cp.OPTIMAL else 'CVXPY stopped short of its tolerance. Choose the solver "auto".'
    iterations = problem.solver_stats.num_iters or 0
    return Solution(region.normalised(theta.value), float(problem.value) / len(first), iterations, failure)


def _pair_degrees(credibilities: Floats) -> tuple[Floats, Floats, Floats]:
    """Definition 2: D≻, D= and D≺, each m × m."""
    better = credibilities @ np.tri(credibilities.shape[1], k=-1) @ credibilities.T
    return better, credibilities @ credibilities.T, better.T
