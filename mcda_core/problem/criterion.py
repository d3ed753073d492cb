"""One criterion: its name, its unit and which end is best."""

import math
from dataclasses import dataclass, field
from numbers import Real
from typing import get_args

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.keys import keys_for, new_key
from mcda_core.problem.kinds import Best, Direction, GapPolicy, Hunch, Kind, check_direction, kind_of
from mcda_core.support.headings import Spellings
from mcda_core.support.number_styles import NumberStyle
from mcda_core.support.units import money_in

_LARGEST_WEIGHT = 1e100
"""So that the sum of all weights is still a number."""


@dataclass(frozen=True)
class Scale:
    """The ends of a numeric criterion, between which its weight is the gain in value."""

    low: float
    high: float
    assumed: bool = False
    """Nobody stated it. It is the range that the table had at one moment."""

    def __post_init__(self) -> None:
        if not (all(isinstance(end, Real) and math.isfinite(end) for end in self.ends) and self.low < self.high):
            raise InputError(f"A scale needs two numbers, the lower one first; found {self.low!r} and {self.high!r}.")
        object.__setattr__(self, "low", float(self.low))
        object.__setattr__(self, "high", float(self.high))

    @property
    def ends(self) -> tuple[float, float]:
        return self.low, self.high


def checked_weight(name: str, weight: object) -> float:
    if not isinstance(weight, Real) or not 0 <= float(weight) <= _LARGEST_WEIGHT:
        raise InputError(
            f'The weight of "{name}" must be a number, 0 or more; found {weight!r}. Where less is better, say that '
            "with its direction."
        )
    return float(weight)


@dataclass(frozen=True)
class Criterion:
    """A qualitative criterion has `levels`, and its scores are positions in that list.

    Under "max" the levels run from worst to best, under "peak" along their scale, and for a "category" in any order.
    """

    name: str
    direction: Direction = "max"
    unit: str = ""
    levels: tuple[str, ...] = ()
    suggested: bool = False
    """The direction or the order of levels was read off the data, and nobody has confirmed it."""
    changeable: bool = True
    """An alternative could do something about this score."""
    guessed: bool | None = field(default=None, kw_only=True)
    """The direction came from the examples, so a test must guess it again without those that it holds back.

    Confirming a guess leaves this true. By default it is whatever `suggested` is when the criterion is made.
    """
    hunch: Hunch = field(default="max", kw_only=True)
    """The guess where the examples say nothing. For levels, "min" means the reverse of their list."""
    missing: GapPolicy | None = field(default=None, kw_only=True)
    """What a gap counts as on this criterion, in place of the table's policy."""
    weight: float | None = field(default=None, kw_only=True)
    """As stated, in any unit. In a group that has a weight of its own, this is its part of that."""
    scale: Scale | None = field(default=None, kw_only=True)
    """For numbers alone. The scale of levels is their list."""
    group: str = field(default="", kw_only=True)
    style: NumberStyle = field(default=NumberStyle(), compare=False, repr=False, kw_only=True)
    key: int = field(default_factory=new_key, compare=False, repr=False, kw_only=True)
    level_keys: tuple[int, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "level_keys", keys_for(self.levels, self.level_keys))
        object.__setattr__(self, "guessed", self.suggested if self.guessed is None else self.guessed)
        object.__setattr__(self, "scale", None if self.levels else self.scale)
        if self.weight is not None:
            object.__setattr__(self, "weight", checked_weight(self.name, self.weight))
        check_direction(self.name, self.direction)
        if self.missing not in (None, *get_args(GapPolicy)):
            raise InputError(
                f'A gap on "{self.name}" must count as one of {get_args(GapPolicy)}; found {self.missing!r}.'
            )
        if self.direction == "category" and not self.levels:
            raise InputError(f'"{self.name}" is a category, so it needs levels. List them.')
        if self.levels and self.direction == "min":
            raise InputError(f'"{self.name}" has levels, so list them from worst to best instead of using "min".')
        if len(set(self.levels)) != len(self.levels):
            raise InputError(f'"{self.name}" lists a level twice. Give each level once.')

    @property
    def kind(self) -> Kind:
        return kind_of(self.direction)

    @property
    def ends(self) -> tuple[float, float] | None:
        """The lowest and the highest score of its scale, if it has one."""
        if self.levels:
            return (0.0, len(self.levels) - 1.0) if self.kind.is_ordered else None
        return self.scale.ends if self.scale else None

    @property
    def scale_words(self) -> str:
        """Which scores are best: "less is better", or "low < medium < high"."""
        if self.levels and isinstance(self.direction, Best):
            return f"best at {' to '.join(dict.fromkeys(map(self.show, (self.direction.low, self.direction.high))))}"
        return " < ".join(self.levels) if self.levels and self.kind.sign else self.kind.words

    def continues(self, earlier: "Criterion") -> bool:
        """A model of the `earlier` criterion can read this one's scores. Only a category may have gained levels."""
        gained = self.levels[: len(earlier.levels)] == earlier.levels and not earlier.kind.is_ordered
        return self.name == earlier.name and (self.levels == earlier.levels or gained)

    @property
    def title(self) -> str:
        """The name with its unit, as on an axis."""
        return f"{self.name} ({self.unit})" if self.unit and self.unit not in self.name.split() else self.name

    @property
    def spellings(self) -> Spellings:
        return Spellings((self.title,), (self.name,))

    def show(self, score: float) -> str:
        """A score as people say it: the level's label, or the number with its unit."""
        if math.isnan(score):
            return "missing"
        if self.levels:
            return self.levels[round(score)]
        if money_in(self.unit or self.style.currency):
            return self.style.show(round(score, 2) if abs(score) >= 100 else float(f"{score:.5g}"), self.unit)
        number = np.format_float_positional(score, precision=6, fractional=False, trim="-")
        if abs(score) >= 1e5:
            number = f"{score:,.0f}"
        return f"{number}%" if self.unit == "%" else f"{number} {self.unit}".strip()
