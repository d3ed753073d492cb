"""What is to be sorted: alternatives, criteria, classes and assignment examples."""

from mcda_core.problem.criterion import Criterion
from mcda_core.problem.examples import Examples
from mcda_core.problem.kinds import Best, Direction
from mcda_core.problem.table import MISSING_POLICIES, Ballot, MissingPolicy, Problem

__all__ = ["MISSING_POLICIES", "Ballot", "Best", "Criterion", "Direction", "Examples", "MissingPolicy", "Problem"]
