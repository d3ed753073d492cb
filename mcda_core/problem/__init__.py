"""What is to be sorted: alternatives, criteria, classes and assignment examples."""

from mcda_core.problem.ballot import Ballot
from mcda_core.problem.columns import TableColumn
from mcda_core.problem.criterion import Criterion, Scale
from mcda_core.problem.examples import Examples
from mcda_core.problem.kinds import MISSING_POLICIES, Best, Direction, MissingPolicy
from mcda_core.problem.problem import Problem
from mcda_core.problem.rules import KnockOut, Limit, Override
from mcda_core.problem.scorecard import CutOff
from mcda_core.problem.scorecard_edits import with_cut_offs, with_group, with_scale, with_weights

__all__ = [
    "MISSING_POLICIES",
    "Ballot",
    "Best",
    "Criterion",
    "CutOff",
    "Direction",
    "Examples",
    "KnockOut",
    "Limit",
    "MissingPolicy",
    "Override",
    "Problem",
    "Scale",
    "TableColumn",
    "with_cut_offs",
    "with_group",
    "with_scale",
    "with_weights",
]
