"""The kinds of criteria: what makes one score better than another, before any model is learned.

Code that scores, sorts or draws asks a kind, and may branch on its answers. What depends on a model, such as the weight
or the changes that would help, is answered by the kind's counterpart in `engine.marginals`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Literal

import numpy as np

from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats


@dataclass(frozen=True)
class Best:
    """The best score of a criterion that is best in the middle: `Best(7)`, or the range `Best(6.5, 7.5)`."""

    low: float
    high: float

    def __init__(self, low: float, high: float | None = None) -> None:
        high = low if high is None else high
        if not all(isinstance(end, Real) and math.isfinite(end) for end in (low, high)) or low > high:
            raise InputError(f"A best score is a number, or two with the lower first; found {low!r} and {high!r}.")
        object.__setattr__(self, "low", float(low))
        object.__setattr__(self, "high", float(high))

    def __str__(self) -> str:
        """As in a heading: "best 7" or "best 6.5 to 7.5"."""
        return "best " + " to ".join(np.format_float_positional(end, trim="-") for end in sorted({self.low, self.high}))


Direction = Literal["max", "min", "peak", "category"] | Best
""""peak" is best in the middle, at a score that the examples are to show. A "category" has levels with no order."""
Hunch = Literal["max", "min", "category"]
"""What a criterion that is left to the examples is taken for, where they say nothing."""
GapPolicy = Literal["auto", "median", "worst", "own"]


class Kind(ABC):
    @property
    @abstractmethod
    def words(self) -> str:
        """Which scores are best, as in "more is better"."""

    @property
    @abstractmethod
    def sign(self) -> int:
        """1 if more is always better, -1 if less is, and 0 if neither."""

    @property
    def is_ordered(self) -> bool:
        """Its scores lie along a scale, so that one can be between two others."""
        return True

    @abstractmethod
    def merits(self, scores: Floats) -> Floats:
        """m × k: one score is at least as good as another exactly when none of its k merits is lower."""

    def worst(self, scores: Floats, standing: Floats) -> float:
        """The worst of these scores, which have no gaps. `standing` is the mean class of the example behind each."""
        return float(scores[self.merits(scores).sum(axis=1).argmin()])

    def typical(self, scores: Floats) -> float:
        """The median. Of two middle scores it is the worse, so that it is always a score or a level that occurs."""
        worst_first = np.sort(scores)[::-1] if self.sign < 0 else np.sort(scores)
        return float(worst_first[(len(scores) - 1) // 2])


@dataclass(frozen=True)
class Monotone(Kind):
    direction: Literal["max", "min"]

    @property
    def words(self) -> str:
        return "more is better" if self.sign > 0 else "less is better"

    @property
    def sign(self) -> int:
        return 1 if self.direction == "max" else -1

    def merits(self, scores: Floats) -> Floats:
        return self.sign * scores[:, None]


@dataclass(frozen=True)
class Peaked(Kind):
    """Scores on opposite sides of the best cannot be compared, and while that is unknown, none can."""

    best: Best | None

    @property
    def words(self) -> str:
        return (
            str(self.best).replace("best", "best at" if self.best.low == self.best.high else "best from")
            if self.best
            else "best in the middle"
        )

    @property
    def sign(self) -> int:
        return 0

    def merits(self, scores: Floats) -> Floats:
        low, high = (self.best.low, self.best.high) if self.best else (np.inf, -np.inf)
        return np.column_stack([np.minimum(scores, low), -np.maximum(scores, high)])

    def worst(self, scores: Floats, standing: Floats) -> float:
        ends = scores.min(), scores.max()
        return (
            super().worst(scores, standing)
            if self.best
            else float(min(ends, key=lambda end: standing[scores == end].mean()))
        )


@dataclass(frozen=True)
class Category(Kind):
    """Scores are positions in a list of levels that has no order."""

    @property
    def words(self) -> str:
        return "categories with no order"

    @property
    def sign(self) -> int:
        return 0

    @property
    def is_ordered(self) -> bool:
        return False

    def merits(self, scores: Floats) -> Floats:
        return np.column_stack([scores, -scores])

    def typical(self, scores: Floats) -> float:
        """The commonest level."""
        return float(np.bincount(scores.astype(int)).argmax())

    def worst(self, scores: Floats, standing: Floats) -> float:
        """The level whose examples are in the worst classes."""
        levels, held = np.unique(scores, return_inverse=True)
        return float(levels[(np.bincount(held, standing - standing.mean()) / (np.bincount(held) + 1)).argmin()])


def kind_of(direction: Direction) -> Kind:
    if isinstance(direction, Best):
        return Peaked(direction)
    return Peaked(None) if direction == "peak" else Category() if direction == "category" else Monotone(direction)


def check_direction(name: str, direction: object) -> None:
    if not isinstance(direction, Best) and direction not in ("max", "min", "peak", "category"):
        raise InputError(
            f'The direction of "{name}" must be "max" or "min", "peak", a Best or "category"; found {direction!r}.'
        )


def merit_table(kinds: Sequence[Kind], scores: Floats) -> Floats:
    """The merits of m × n scores, side by side: one row dominates another when none of its merits is lower."""
    return np.hstack([kind.merits(column) for kind, column in zip(kinds, scores.T, strict=True)])


def gaps_in_words(policy: "MissingPolicy", in_a_scorecard: bool) -> str:
    """What a gap counts as. In a scorecard, no example has a say in that."""
    if in_a_scorecard:
        return f"the scorecard counts a gap as the {'worst end' if policy == 'worst' else 'middle'} of its scale"
    return MISSING_POLICIES[policy]


MissingPolicy = Literal["auto", "median", "worst", "own", "skip"]
MISSING_POLICIES: dict[MissingPolicy, str] = {
    "auto": "a gap counts as the examples' median score, unless they clearly show that it has a value of its own",
    "median": "a gap counts as the examples' median score",
    "worst": "a gap counts as the examples' worst score",
    "own": "a gap earns a value of its own, learned from the examples that have one",
    "skip": "examples with gaps are not learned from; in sorting, a gap counts as the examples' median score",
}
