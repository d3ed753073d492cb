"""The exact, sort-based solver for P1."""

from typing import Protocol

import numpy as np

from mcda_core.engine.marginals import Design
from mcda_core.engine.solvers.qp import solve_qp
from mcda_core.engine.solvers.region import Region
from mcda_core.engine.solvers.solution import Solution
from mcda_core.support.arrays import Floats

MAX_ITERATIONS = 1000


class SortedLoss(Protocol):
    """Convex, piecewise linear and positively homogeneous in the values."""

    def subgradient(self, values: Floats) -> Floats: ...


def solve_by_cutting_planes(
    design: Design, loss: SortedLoss, penalty: Floats, region: Region, start: Floats, tolerance: float = 1e-7
) -> Solution:
    """Minimise loss(Vθ) + θᵀPθ over the region, with totals · θ = 1.

    The loss is the maximum of finitely many linear functions a · θ, and one sort finds the one that is tight at any θ.
    Each iteration adds that cut to the master problem, min t + θᵀPθ with t ≥ a · θ for all cuts so far. The master's
    optimum is a lower bound, and the best θ seen is an upper one; it stops when they are within `tolerance`
    (relatively, if the objective exceeds 1).

    penalty: p × p. start: p, where the first cut is taken; it need not be feasible.
    """
    p = len(penalty)
    hessian = np.zeros((p + 1, p + 1))
    hessian[:p, :p] = 2 * penalty
    linear = np.eye(1, p + 1, p)[0]
    lower = np.append(region.lower, -np.inf)
    fixed_rows = np.zeros((1 + len(region.rows), p + 1))
    fixed_rows[0, :p], fixed_rows[1:, :p] = region.totals, region.rows

    def cut_at(theta: Floats) -> Floats:
        return design.pull_back(loss.subgradient(design.values(theta)))

    cuts = cut_at(start)[None]
    best, upper_bound, gap = start, np.inf, np.inf
    for iteration in range(1, MAX_ITERATIONS + 1):
        rows = np.vstack([fixed_rows, np.hstack([-cuts, np.ones((len(cuts), 1))])])
        theta = solve_qp(hessian, linear, lower, rows, np.eye(1, len(rows))[0], n_equalities=1)[:p]
        theta = region.normalised(theta)
        complexity = float(theta @ penalty @ theta)
        cut = cut_at(theta)
        if (objective := float(cut @ theta) + complexity) < upper_bound:
            best, upper_bound = theta, objective
        gap = upper_bound - float((cuts @ theta).max()) - complexity
        if gap <= tolerance * max(1, upper_bound):
            return Solution(best, upper_bound, iteration)
        cuts = np.vstack([cuts, cut])
    failure = f"P1 stopped after {MAX_ITERATIONS} cuts, within {gap:.1e} of its optimum. Raise c1 or c2."
    return Solution(best, upper_bound, MAX_ITERATIONS, failure)
