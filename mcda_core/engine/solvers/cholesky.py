"""Small positive definite systems, straight through LAPACK."""

from collections.abc import Callable
from functools import cache
from typing import Any

from mcda_core.support.arrays import Floats


def solve_definite(matrix: Floats, right: Floats) -> Floats | None:
    """Solve matrix @ x = right. Returns None if the matrix is not positive definite."""
    _, solution, failed = _routine()(matrix, right)
    return None if failed else solution


@cache
def _routine() -> Callable[..., Any]:
    # Loaded on first use, since the app's first screen solves nothing and would wait a fifth of a second for it.
    from scipy.linalg.lapack import dposv

    return dposv
