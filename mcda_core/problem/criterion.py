"""One criterion: its name, its unit and which end is best."""

import math
from dataclasses import dataclass, field

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.keys import keys_for, new_key
from mcda_core.problem.kinds import Direction, Kind, kind_of


@dataclass(frozen=True)
class Criterion:
    """A qualitative criterion lists its `levels` from worst to best, and its scores are positions in that list."""

    name: str
    direction: Direction = "max"
    unit: str = ""
    levels: tuple[str, ...] = ()
    suggested: bool = False
    """The direction or the order of levels was read off the data, and nobody has confirmed it."""
    changeable: bool = True
    """An alternative could do something about this score."""
    key: int = field(default_factory=new_key, compare=False, repr=False, kw_only=True)
    level_keys: tuple[int, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "level_keys", keys_for(self.levels, self.level_keys))
        if self.direction not in ("max", "min"):
            raise InputError(f'The direction of "{self.name}" must be "max" or "min", not {self.direction!r}.')
        if self.levels and self.direction != "max":
            raise InputError(f'"{self.name}" has levels, so list them from worst to best instead of using "min".')
        if len(set(self.levels)) != len(self.levels):
            raise InputError(f'"{self.name}" lists a level twice. Give each level once.')

    @property
    def kind(self) -> Kind:
        return kind_of(self.direction)

    @property
    def scale_words(self) -> str:
        """Which scores are best: "less is better", or "low < medium < high"."""
        return " < ".join(self.levels) or self.kind.words

    @property
    def title(self) -> str:
        """The name with its unit, as on an axis."""
        return f"{self.name} ({self.unit})" if self.unit and self.unit not in self.name.split() else self.name

    def show(self, score: float) -> str:
        """A score as people say it: the level's label, or the number with its unit."""
        if math.isnan(score):
            return "missing"
        if self.levels:
            return self.levels[round(score)]
        number = np.format_float_positional(score, precision=6, fractional=False, trim="-")
        if abs(score) >= 1e5:
            number = f"{score:,.0f}"
        return f"{number}%" if self.unit == "%" else f"{number} {self.unit}".strip()
