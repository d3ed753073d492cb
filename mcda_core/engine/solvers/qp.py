"""The small dense quadratic programs inside every solver."""

import daqp
import numpy as np

from mcda_core.engine.solvers.cholesky import solve_definite
from mcda_core.engine.solvers.region import Region
from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats, Mask

_INFINITY = 1e30
_DAQP_EQUALITY = 5
_MOST_PIVOTS = 12


class Unsolvable(InputError):
    """A quadratic program with no solution, or none that double precision can find."""

    def __init__(self) -> None:
        super().__init__(
            "The solver could not find a model with these settings. Use less extreme values of c1 and c2, "
            "fewer segments, or looser statements."
        )


def solve_qp(
    hessian: Floats,
    linear: Floats,
    lower: Floats,
    rows: Floats | None = None,
    floors: Floats | None = None,
    n_equalities: int = 0,
) -> Floats:
    """Minimise ½ xᵀHx + linear · x subject to x ≥ lower and rows @ x ≥ floors (by default 0).

    The first `n_equalities` rows hold with equality. H is positive semidefinite; `lower` may hold −inf.
    Bounds alone go to block pivoting, which needs a few Cholesky factorisations. Otherwise DAQP, a dual active-set
    method, takes over, and Clarabel's interior-point method stands behind both for ill-conditioned cases.
    """
    rows = np.zeros((0, len(linear))) if rows is None else rows
    floors = np.zeros(len(rows)) if floors is None else floors
    solution = None if n_equalities else _by_pivoting(hessian, linear, lower)
    if solution is None or (rows @ solution < floors).any():
        solution = _by_active_set(hessian, linear, lower, rows, floors, n_equalities)
    if solution is None:
        solution = _by_interior_point(hessian, linear, lower, rows, floors, n_equalities)
    return np.maximum(solution, lower)


def solve_normalised(hessian: Floats, linear: Floats, region: Region) -> Floats:
    """Minimise ½ θᵀHθ + linear · θ over a region, with totals · θ = 1."""
    rows = np.vstack([region.totals, region.rows])
    return region.normalised(solve_qp(hessian, linear, region.lower, rows, np.eye(1, len(rows))[0], 1))


def _by_pivoting(hessian: Floats, linear: Floats, lower: Floats) -> Floats | None:
    # Callers solve for a step, so a bound of 0 is one that holds now: the best guess at the active set.
    bound: Mask = (lower == 0) & (linear > 0)
    for _ in range(_MOST_PIVOTS):
        free = (~bound).nonzero()[0]
        x = np.where(bound, lower, 0.0)
        if len(free):
            solved = solve_definite(hessian.take(free, 0).take(free, 1), -(linear + hessian @ x)[free])
            if solved is None:
                return None
            x[free] = solved
        next_bound = np.where(bound, linear + hessian @ x > 0, x < lower)
        if (next_bound == bound).all():
            return x
        bound = next_bound
    return None


def _by_active_set(
    hessian: Floats, linear: Floats, lower: Floats, rows: Floats, floors: Floats, n_equalities: int
) -> Floats | None:
    size = len(linear)
    least = np.maximum(np.concatenate([lower, floors]), -_INFINITY)
    most = np.full(len(least), _INFINITY)
    sense = np.zeros(len(least), dtype=np.intc)
    equalities = slice(size, size + n_equalities)
    most[equalities], sense[equalities] = least[equalities], _DAQP_EQUALITY
    x, _, status, _ = daqp.solve(
        np.array(hessian, order="C"), np.array(linear), np.array(rows, order="C"), most, least, sense, primal_tol=1e-10
    )
    slack = np.concatenate([x, rows @ x]) - least
    feasible = (slack > -1e-7).all() and (slack[equalities] < 1e-7).all()
    return np.asarray(x) if status > 0 and feasible else None


def _by_interior_point(
    hessian: Floats, linear: Floats, lower: Floats, rows: Floats, floors: Floats, n_equalities: int
) -> Floats:
    import clarabel
    from scipy import sparse

    bounded = np.isfinite(lower)
    all_rows = np.vstack([rows, np.eye(len(linear))[bounded]])
    cones = [clarabel.ZeroConeT(n_equalities), clarabel.NonnegativeConeT(len(all_rows) - n_equalities)]
    options = clarabel.DefaultSettings()
    options.verbose = False
    result = clarabel.DefaultSolver(
        sparse.csc_matrix(np.triu(hessian)),
        linear,
        sparse.csc_matrix(-all_rows),
        -np.concatenate([floors, lower[bounded]]),
        cones,
        options,
    ).solve()
    if result.status not in (clarabel.SolverStatus.Solved, clarabel.SolverStatus.AlmostSolved):
        raise Unsolvable
    return np.array(result.x)
