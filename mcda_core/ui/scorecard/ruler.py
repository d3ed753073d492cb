"""The unit in which people read a scorecard's values: their own points where there is one scale, and else percent."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from mcda_core.problem import Problem

_FEWEST_STOPS = 80


@dataclass(frozen=True)
class Ruler:
    """A value from 0 to 1 reads as a mark from `low` to `high`."""

    low: float = 0.0
    high: float = 100.0
    unit: str = "%"

    @classmethod
    def of(cls, problem: Problem) -> Self:
        return cls(*problem.shared_scale, "") if problem.shared_scale else cls()

    @property
    def is_points(self) -> bool:
        return not self.unit

    @property
    def step(self) -> float:
        """The round distance between two places where a dragged cut-off can rest."""
        widest = (self.high - self.low) / _FEWEST_STOPS
        power = 10.0 ** math.floor(math.log10(widest))
        return next(each * power for each in (5, 2, 1) if each * power <= widest * (1 + 1e-9))

    @property
    def stops(self) -> list[float]:
        """Those places, and both ends."""
        counts = range(math.ceil(self.low / self.step), math.floor(self.high / self.step) + 1)
        return sorted({self.low, self.high, *(self._tidy(count * self.step) for count in counts)})

    def mark(self, value: float) -> float:
        return self._tidy(self.low + value * (self.high - self.low))

    def value(self, mark: float) -> float:
        return (mark - self.low) / (self.high - self.low)

    def show(self, mark: float) -> str:
        """Such as "3.4" or "62.5%"."""
        return np.format_float_positional(mark, precision=self.digits, trim="-") + self.unit

    @property
    def digits(self) -> int:
        """The decimals that tell a mark near a cut-off from the cut-off."""
        return max(3 - math.floor(math.log10(self.high - self.low)), 0)

    def _tidy(self, mark: float) -> float:
        """Without the binary noise that would show a typed 3.4 as 3.4000000000000004."""
        return round(float(mark), self.digits + 7)
