"""One participant's votes."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats, Mask, freeze


def unsound_rows(credibilities: Floats) -> Mask:
    totals = credibilities @ np.ones(credibilities.shape[1])
    unsound = ~((totals == 0) | (np.abs(totals - 1) < 1e-6))
    return unsound if credibilities.min(initial=0) >= 0 else unsound | ~(credibilities >= 0).all(axis=1)


@dataclass(frozen=True, eq=False)
class Ballot:
    """One participant's assignments, row for row with the problem. A row of zeros is no vote."""

    participant: str
    credibilities: Floats
    weight: float = 1.0
    earlier: tuple[Floats, ...] = field(default=(), kw_only=True)
    """Their votes in the rounds before the one that counts, the first round first. Each is laid out the same way."""

    def __post_init__(self) -> None:
        freeze(self, "credibilities")
        if not 0 <= self.weight < np.inf:
            raise InputError(f'The weight of "{self.participant}" must be a number, 0 or more; found {self.weight}.')

    @property
    def rounds(self) -> tuple[Floats, ...]:
        return (*self.earlier, self.credibilities)

    @cached_property
    def unsound_rows(self) -> Mask:
        """Remembered, since a problem checks every ballot each time that anything in it changes."""
        return np.any([unsound_rows(votes) for votes in self.rounds], axis=0)

    def mapped(self, change: Callable[[Floats], Floats]) -> Self:
        """The ballot with every round changed alike, as when rows or classes move."""
        return replace(self, credibilities=change(self.credibilities), earlier=tuple(map(change, self.earlier)))
