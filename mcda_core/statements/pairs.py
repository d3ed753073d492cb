"""A statement about two alternatives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Self

from mcda_core.errors import InputError
from mcda_core.statements.statement import Alternative, NewNames, Score, Statement, Subject, Terms
from mcda_core.support.arrays import Floats

LEAST_LEAD = 0.01
"""The lead in value that makes one better, as a share of how far the two lie apart on the average criterion.

A fixed lead would force nearly all the weight onto one criterion wherever two alternatives differ only a little.
"""


@dataclass(frozen=True)
class Better(Statement):
    """The first alternative gets a higher value than the second. Each goes by its name."""

    kind = "better"
    label = "better than"

    better: Alternative
    worse: Alternative

    def __init__(self, better: Alternative | str | int, worse: Alternative | str | int) -> None:
        for place, named in (("better", better), ("worse", worse)):
            if not isinstance(named, Alternative | str | Integral):
                raise InputError(f"An alternative goes by its name; found {named!r}.")
            object.__setattr__(self, place, named if isinstance(named, Alternative) else Alternative(str(named)))
        if self.better == self.worse:
            raise InputError(f'"{self.better.name}" is compared with itself. Choose two different alternatives.')

    def __str__(self) -> str:
        return f"{self.better.name} is better than {self.worse.name}"

    @property
    def alternatives(self) -> tuple[Alternative, ...]:
        return self.better, self.worse

    def about(self, subject: Subject) -> Self:
        return type(self)(*map(subject.alternative, self.alternatives))

    def renamed(self, names: NewNames) -> Self:
        return type(self)(
            *(
                each if each.id is None else replace(each, name=names.alternatives.get(each.id, each.name))
                for each in self.alternatives
            )
        )

    def rows(self, terms: Terms) -> Sequence[Floats]:
        lead, distance = terms.lead(self.better, self.worse)
        # Two with the same scores can have no lead, and must not pass for meeting the statement.
        return [lead - LEAST_LEAD * (distance or 1) * terms.total]

    def cells(self) -> tuple[Score, ...]:
        return self.better.name, self.worse.name
