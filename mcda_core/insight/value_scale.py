"""How a model's values are told: from 0 to 1, or in the points that all criteria of a scorecard are marked in."""

import math
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from mcda_core.engine.assignment import BandRule
from mcda_core.engine.assignment.bands import ROUNDING
from mcda_core.engine.model import ValueModel
from mcda_core.fit import Fit
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import amount


@dataclass(frozen=True)
class ValueScale:
    """Two are equal if they tell values in the same unit, whatever the curves and cut-offs behind them."""

    points: tuple[float, float] | None = None
    """What the values 0 and 1 are in the user's own points, if there are such."""
    is_bent: bool = field(default=False, compare=False)
    """Statements have corrected a curve, so a score no longer counts as so many points."""
    cut_offs: tuple[float, ...] = field(default=(), compare=False)
    """Of a scorecard, as values."""

    @classmethod
    def of(cls, fit: Fit) -> Self:
        """Once examples have moved the weights and bent the curves, a value is no longer the user's own total."""
        points = fit.problem.shared_scale if fit.is_scorecard else None
        has_marks = any(each.marks for each in fit.settings.statements)
        is_bent = bool(points) and (has_marks or fit.learned.settings.marginal != "linear")
        return cls(points, is_bent, tuple(class_starts(fit.model)[1:].tolist()) if fit.is_scorecard else ())

    @property
    def meaning(self) -> str:
        """Of points."""
        return f"the weighted mean score{' on the corrected curves' if self.is_bent else ''}, from {self.reach}"

    def show_part(self, earned: float, weight: float) -> str:
        """What criteria with this weight add to the total. In points, even the worst score adds some."""
        return self._rounded(self.ends[0] * weight + self.width * earned) if self.points else f"{earned:.2f}"

    @property
    def ends(self) -> tuple[float, float]:
        return self.points or (0.0, 1.0)

    @property
    def width(self) -> float:
        return self.ends[1] - self.ends[0]

    @property
    def title(self) -> str:
        return "Points" if self.points else "Value"

    @property
    def reach(self) -> str:
        """Such as "1 (worst) to 5 (best)"."""
        return "{} (worst) to {} (best)".format(*map(amount, self.ends))

    def numbers(self, values: Floats) -> Floats:
        return np.asarray(self.ends[0] + self.width * values)

    def show(self, value: float) -> str:
        """The bare number, such as "3.65" in points or "0.66" as a value."""
        number = float(self.for_showing(np.array([value]), self._decimals if self.points else 2)[0])
        return self._rounded(number) if self.points else f"{number:.2f}"

    def for_showing(self, values: Floats, decimals: int) -> Floats:
        """As `numbers`, but one that falls short of a cut-off is rounded down if it would seem to reach it."""
        numbers, step = self.numbers(values), 10.0**-decimals
        for start in self.cut_offs:
            seems_in = numbers.round(decimals) >= self.numbers(np.array(start)) - step / 1e6
            is_short = values < start - 10 * ROUNDING
            numbers = np.where(is_short & seems_in, numbers.round(decimals) - step, numbers)
        return numbers

    def shown_values(self, values: Floats) -> Floats:
        """The same on the scale from 0 to 1, for three decimals."""
        return ValueScale(cut_offs=self.cut_offs).for_showing(values, 3)

    def show_distance(self, distance: float) -> str:
        return self._rounded(self.width * distance) if self.points else f"{distance:.2f}"

    @property
    def _decimals(self) -> int:
        return 3 - math.floor(math.log10(self.width))

    def _rounded(self, points: float) -> str:
        return amount(round(points, self._decimals))


def gives_credibilities(model: ValueModel) -> bool:
    """Without examples a scorecard has only 0 and 1 to give, which must not pass for certainty."""
    return not (isinstance(model.rule, BandRule) and model.rule.sharpness is None)


def class_starts(model: ValueModel) -> Floats:
    """q: where each class begins, as it was stated if it was. The thresholds lie a rounding error lower."""
    return np.append(0, model.rule.starts if isinstance(model.rule, BandRule) else model.thresholds)
