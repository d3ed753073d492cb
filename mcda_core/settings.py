"""Everything that a user can choose about a fit."""

from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, get_args

from mcda_core.errors import InputError
from mcda_core.statements import KINDS, Statement

MarginalType = Literal["auto", "linear", "piecewise", "spline", "general"]
Objective = Literal["likelihood", "consistency"]
AssignmentRule = Literal["auto", "calibrated", "gamma"]
Solver = Literal["auto", "admm", "cvxpy"]
KnotPlacement = Literal["auto", "equal", "quantile"]
PriorCentre = Literal["auto", "stated", "equal", "none"]

MAX_SEGMENTS = 100


@dataclass(frozen=True)
class Settings:
    """The arguments of `ValueSorter`. "auto" and None leave a choice to the examples.

    A fitted model carries a copy in which every choice has been made.
    """

    marginal: MarginalType = "auto"
    objective: Objective = "likelihood"
    assignment: AssignmentRule = "auto"
    solver: Solver = "auto"
    segments: int | None = None
    c1: float | None = None
    c2: float | None = None
    knots: KnotPlacement = "auto"
    sharpen: bool | None = None
    statements: tuple[Statement, ...] = ()
    random_state: int = 0
    keep_weights: bool = False
    prior: PriorCentre = "auto"

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                raise InputError(f"{name} must be one of {', '.join(choices)}; found {getattr(self, name)!r}.")
        if self.solver != "auto" and self.objective != "consistency":
            raise InputError(
                f'The solver "{self.solver}" is for the objective "consistency". Choose that, or the solver "auto".'
            )
        if self.segments is not None and not (
            isinstance(self.segments, Integral) and 1 <= self.segments <= MAX_SEGMENTS
        ):
            raise InputError(f"segments must be a whole number from 1 to {MAX_SEGMENTS}; found {self.segments!r}.")
        for name, constant in (("c1", self.c1), ("c2", self.c2)):
            if constant is not None and not (isinstance(constant, Real) and 0 <= constant <= 1e12):
                raise InputError(f"{name} must be a number from 0 to 1e12; found {constant!r}.")
        if self.sharpen not in (None, True, False):
            raise InputError(f"sharpen must be True, False or None; found {self.sharpen!r}.")
        if self.keep_weights not in (True, False):
            raise InputError(f"keep_weights must be True or False; found {self.keep_weights!r}.")
        if not isinstance(self.random_state, Integral) or self.random_state < 0:
            raise InputError(f"random_state must be a whole number, 0 or more; found {self.random_state!r}.")
        for statement in self.statements:
            if not isinstance(statement, Statement):
                kinds = ", ".join(kind.__name__ for kind in KINDS)
                raise InputError(f"A statement must be one of {kinds}; found {statement!r}.")

    @property
    def rule(self) -> AssignmentRule:
        """The assignment rule in force."""
        if self.assignment != "auto":
            return self.assignment
        return "gamma" if self.objective == "consistency" else "calibrated"


_CHOICES = {
    "marginal": get_args(MarginalType),
    "objective": get_args(Objective),
    "assignment": get_args(AssignmentRule),
    "solver": get_args(Solver),
    "knots": get_args(KnotPlacement),
    "prior": get_args(PriorCentre),
}
