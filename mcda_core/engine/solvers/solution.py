"""What a solver hands back."""

from dataclasses import dataclass

from mcda_core.support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Solution:
    parameters: Floats
    objective: float
    """Loss plus penalty."""
    iterations: int
    failure: str = ""
    """Empty if the solver converged; otherwise what happened, and which setting to change."""
    curvature: Floats | None = None
    """The objective's Hessian at the end, from the solver that forms one."""
