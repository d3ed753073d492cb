"""Statements about how much a criterion, or a group of criteria, counts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from mcda_core.errors import InputError
from mcda_core.statements.statement import NewNames, Score, Statement, Subject, Terms
from mcda_core.support.arrays import Floats


@dataclass(frozen=True)
class WeightBound(Statement):
    """The weight of a criterion or a group lies between two shares of 1."""

    kind = "weight_bound"
    label = "weight of"

    criterion: str
    at_least: float = 0.0
    at_most: float = 1.0
    members: tuple[str, ...] = field(default=(), kw_only=True)
    """The criteria of a group."""

    def __post_init__(self) -> None:
        if not 0 <= self.at_least <= self.at_most <= 1:
            raise InputError(
                f'The bounds on "{self.criterion}" must lie between 0 and 1, the lower one first; '
                f"found {self.at_least} and {self.at_most}."
            )
        object.__setattr__(self, "at_least", float(self.at_least))
        object.__setattr__(self, "at_most", float(self.at_most))

    def __str__(self) -> str:
        low, high = f"{100 * self.at_least:g}%", f"{100 * self.at_most:g}%"
        opening = f"{_in_words(self.criterion, self.members, 'The')} counts for"
        if self.at_most == 1:
            return f"{opening} at least {low}"
        if self.at_least == 0:
            return f"{opening} at most {high}"
        return f"{opening} {low}" if low == high else f"{opening} {low} to {high}"

    @property
    def criteria(self) -> tuple[str, ...]:
        return self.members or (self.criterion,)

    def about(self, subject: Subject) -> Self:
        return replace(self, members=subject.members(self.criterion))

    def renamed(self, names: NewNames) -> Self:
        return replace(self, criterion=names.of(self.criterion), members=tuple(map(names.of, self.members)))

    def rows(self, terms: Terms) -> Sequence[Floats]:
        weight = terms.weight(self.criteria)
        return weight - self.at_least * terms.total, self.at_most * terms.total - weight

    def cells(self) -> tuple[Score, ...]:
        return self.criterion, self.at_least, self.at_most


@dataclass(frozen=True)
class AtLeastAsImportant(Statement):
    """The weight of one criterion or group is no less than another's."""

    kind = "at_least_as_important"
    label = "at least as important"

    criterion: str
    other: str
    members: tuple[str, ...] = field(default=(), kw_only=True)
    other_members: tuple[str, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if self.criterion == self.other:
            raise InputError(f'"{self.criterion}" is compared with itself. Choose two different criteria.')

    def __str__(self) -> str:
        first, second = _in_words(self.criterion, self.members, "The"), _in_words(self.other, self.other_members, "the")
        return f"{first} counts at least as much as {second}"

    @property
    def criteria(self) -> tuple[str, ...]:
        return (*(self.members or [self.criterion]), *(self.other_members or [self.other]))

    def about(self, subject: Subject) -> Self:
        return replace(self, members=subject.members(self.criterion), other_members=subject.members(self.other))

    def renamed(self, names: NewNames) -> Self:
        return replace(
            self,
            criterion=names.of(self.criterion),
            other=names.of(self.other),
            members=tuple(map(names.of, self.members)),
            other_members=tuple(map(names.of, self.other_members)),
        )

    def rows(self, terms: Terms) -> Sequence[Floats]:
        return [terms.weight(self.members or [self.criterion]) - terms.weight(self.other_members or [self.other])]

    def cells(self) -> tuple[Score, ...]:
        return self.criterion, self.other


def _in_words(name: str, members: Sequence[str], article: str) -> str:
    return f"{article} group {name}" if members else name
