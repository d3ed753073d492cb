"""What a decision maker may say about the model itself. Criteria go by name."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from mcda_core.errors import InputError


@dataclass(frozen=True)
class WeightBound:
    """A criterion's weight lies between two shares of 1."""

    criterion: str
    at_least: float = 0.0
    at_most: float = 1.0

    def __post_init__(self) -> None:
        if not 0 <= self.at_least <= self.at_most <= 1:
            raise InputError(
                f'The bounds on "{self.criterion}" must lie between 0 and 1, the lower one first; '
                f"found {self.at_least} and {self.at_most}."
            )

    def __str__(self) -> str:
        low, high = f"{100 * self.at_least:g}%", f"{100 * self.at_most:g}%"
        if self.at_most == 1:
            return f"{self.criterion} counts for at least {low}"
        if self.at_least == 0:
            return f"{self.criterion} counts for at most {high}"
        return f"{self.criterion} counts for {low} to {high}"


@dataclass(frozen=True)
class AtLeastAsImportant:
    """One criterion's weight is no less than another's."""

    criterion: str
    other: str

    def __post_init__(self) -> None:
        if self.criterion == self.other:
            raise InputError(f'"{self.criterion}" is compared with itself. Choose two different criteria.')

    def __str__(self) -> str:
        return f"{self.criterion} counts at least as much as {self.other}"


@dataclass(frozen=True)
class Shape:
    """Each further improvement on a criterion is worth less (concave) or more (convex) than the last."""

    criterion: str
    shape: Literal["concave", "convex"]

    def __post_init__(self) -> None:
        if self.shape not in ("concave", "convex"):
            raise InputError(f'The shape of "{self.criterion}" must be "concave" or "convex"; found {self.shape!r}.')

    def __str__(self) -> str:
        worth = "less" if self.shape == "concave" else "more"
        return f"{self.criterion}: each further improvement is worth {worth} ({self.shape})"


Statement = WeightBound | AtLeastAsImportant | Shape


def criteria_in(statement: Statement) -> tuple[str, ...]:
    if isinstance(statement, AtLeastAsImportant):
        return (statement.criterion, statement.other)
    return (statement.criterion,)


def with_criteria_renamed(statement: Statement, names: Mapping[str, str]) -> Statement:
    """`names` go from old to new; a criterion that is not among them keeps its name."""
    first, *others = (names.get(name, name) for name in criteria_in(statement))
    return AtLeastAsImportant(first, *others) if others else replace(statement, criterion=first)


class ConflictingStatements(InputError):
    """Statements that cannot hold together, although they could with any one of them taken away."""

    def __init__(self, statements: tuple[Statement, ...], aside: str = "") -> None:
        self.statements = statements
        listed = "; ".join(f'"{statement}"' for statement in statements)
        opening = "This statement cannot hold" if len(statements) == 1 else "These statements cannot all hold"
        super().__init__(f"{opening}, as the weights add up to 100%: {listed}.{aside} Loosen or remove one.")
