"""The paper's alternating direction method of multipliers for P1."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mcda_core.engine.objectives.consistency import ConsistencyLoss
from mcda_core.engine.solvers.pair_limits import check_pair_limit
from mcda_core.engine.solvers.qp import solve_normalised
from mcda_core.engine.solvers.region import Region
from mcda_core.engine.solvers.solution import Solution
from mcda_core.support.arrays import Floats

MAX_ITERATIONS = 3000

_BLOCK_PAIRS = 65_536
_FIRST_RHO = 10.0
_RELAXATION = 1.6
_IMBALANCE = 3.0
_REBALANCE_EVERY = 5
# Convergence is only proved for a ρ that comes to rest.
_LAST_REBALANCE = 500
# Yᵀθ is at most 1 and may be 0 at the optimum, where a purely relative test could never be met.
_LEAST_SCALE = 1e-2


def solve_by_admm(
    matrix: Floats, loss: ConsistencyLoss, penalty: Floats, region: Region, tolerance: float = 1e-4
) -> Solution:
    """Minimise f(θ) + ‖z‖₁ subject to Yᵀθ = z, which is P1″.

    f holds the D≻ and D≺ terms, θᵀPθ and the constraints of the region. Y has a column
    D=(i, j) · (V_i − V_j) for each pair that may share a class. Norms over pairs count each by its share of all pairs.

    1. θ minimises f(θ) + ρ/2 ‖Yᵀθ − z + u‖², a quadratic program in p variables.
    2. z is the soft threshold of Yᵀθ + u at 1/ρ, with Yᵀθ over-relaxed.
    3. u grows by Yᵀθ − z.

    Y is never stored: Yᵀθ needs only the values Vθ, and YYᵀ is VᵀLV, with L the Laplacian of the squared D=. Steps 2
    and 3 go through the pairs block by block. ρ follows the ratio of the primal and the dual residual, and the run
    stops when both, relative to their scales, are below `tolerance`.

    matrix: V, m × p. penalty: p × p.
    """
    check_pair_limit("admm", len(matrix))
    blocks = _pair_blocks(loss)
    gram = matrix.T @ sum((block.laplacian_times(matrix) for block in blocks), np.zeros(matrix.shape))
    linear = matrix.T @ loss.linear
    rho, y_z, y_u = _FIRST_RHO, np.zeros(len(penalty)), np.zeros(len(penalty))
    failure = ""
    for iteration in range(1, MAX_ITERATIONS + 1):
        theta = solve_normalised(2 * penalty + rho * gram, linear - rho * (y_z - y_u), region)
        values, earlier_y_z = matrix @ theta, y_z
        squared_residual, by_example = 0.0, np.zeros((2, len(matrix)))
        for block in blocks:
            squared_residual += block.step(values, rho)
            by_example += block.pull_back()
        y_z, y_u = by_example @ matrix
        primal = (squared_residual / max(float(theta @ gram @ theta), _LEAST_SCALE**2)) ** 0.5
        dual = rho * _norm(y_z - earlier_y_z) / max(rho * _norm(y_u), _LEAST_SCALE)
        if max(primal, dual) <= tolerance:
            break
        if iteration % _REBALANCE_EVERY == 0 and iteration <= _LAST_REBALANCE:
            factor = _rho_factor(primal, dual)
            rho, y_u = rho * factor, y_u / factor
            for block in blocks:
                block.u /= factor
    else:
        failure = (
            f"ADMM stopped after {MAX_ITERATIONS} iterations with a residual of {max(primal, dual):.1e}, "
            f'above its tolerance of {tolerance:.0e}. Raise c1 or c2, or choose the solver "auto".'
        )
    return Solution(theta, loss(values) + float(theta @ penalty @ theta), iteration, failure)


def _norm(vector: Floats) -> float:
    return float(np.linalg.norm(vector))


def _rho_factor(primal: float, dual: float) -> float:
    if primal > _IMBALANCE * dual:
        return 2.0
    return 0.5 if dual > _IMBALANCE * primal else 1.0


@dataclass(eq=False)
class _PairBlock:
    """Some of the pairs, with their entries of z and u."""

    differences: sparse.csr_array
    """pairs × m: takes the values U to D=(i, j) · (U_i − U_j)."""
    shares: Floats
    z: Floats
    u: Floats

    def step(self, values: Floats, rho: float) -> float:
        """Steps 2 and 3. Returns the block's part of the squared primal residual."""
        projected = self.differences @ values
        target = _RELAXATION * projected + (1 - _RELAXATION) * self.z + self.u
        # What the soft threshold cuts off is exactly the new u.
        self.u = np.clip(target, -1 / rho, 1 / rho)
        self.z = target - self.u
        return float(self.shares @ (projected - self.z) ** 2)

    def pull_back(self) -> Floats:
        """2 × m: times V, its rows are the block's parts of Yz and Yu."""
        transposed = self.differences.T
        return np.array([transposed @ (self.shares * self.z), transposed @ (self.shares * self.u)])

    def laplacian_times(self, matrix: Floats) -> Floats:
        return np.asarray((self.differences.T @ (self.differences * self.shares[:, None])) @ matrix)


def _pair_blocks(loss: ConsistencyLoss) -> list[_PairBlock]:
    m = len(loss.mass)
    row_shares = loss.mass.sum(axis=1)
    credibilities = loss.mass / row_shares[:, None]
    height = max(1, _BLOCK_PAIRS // m)
    blocks = []
    for top in range(0, m, height):
        same = np.triu(credibilities[top : top + height] @ credibilities.T, k=top + 1)
        rows, second = np.nonzero(same)
        first, count = rows + top, len(rows)
        entries = np.outer(same[rows, second], [1, -1]).ravel()
        columns = np.column_stack([first, second]).ravel().astype(np.int32)
        differences = sparse.csr_array((entries, columns, 2 * np.arange(count + 1, dtype=np.int32)), shape=(count, m))
        shares = row_shares[first] * row_shares[second] / loss.pair_total
        blocks.append(_PairBlock(differences, shares, np.zeros(count), np.zeros(count)))
    return blocks
