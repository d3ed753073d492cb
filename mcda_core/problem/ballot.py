"""One participant's votes."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats, freeze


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

    def mapped(self, change: Callable[[Floats], Floats]) -> Self:
        """The ballot with every round changed alike, as when rows or classes move."""
        return replace(self, credibilities=change(self.credibilities), earlier=tuple(map(change, self.earlier)))
