"""The kinds of criteria: what makes one score better than another, before any model is learned.

Other code asks a kind, and never tests which one it is. What depends on a model, such as the weight or the changes that
would help, is answered by the kind's counterpart in `engine.marginals`.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mcda_core.support.arrays import Floats

Direction = Literal["max", "min"]


class Kind(ABC):
    @property
    @abstractmethod
    def words(self) -> str:
        """Which scores are best, as in "more is better"."""

    @property
    @abstractmethod
    def sign(self) -> int:
        """1 if more is always better, -1 if less is, and 0 if neither."""

    @abstractmethod
    def merits(self, scores: Floats) -> Floats:
        """m × k: one score is at least as good as another exactly when none of its k merits is lower."""

    @abstractmethod
    def worst_first(self, scores: Floats) -> Floats:
        """These scores, which have no gaps, from the worst to the best."""

    def typical(self, scores: Floats) -> float:
        """The median. Of two middle scores it is the worse, so that it is always a score or a level that occurs."""
        return float(self.worst_first(scores)[(len(scores) - 1) // 2])


@dataclass(frozen=True)
class Monotone(Kind):
    direction: Direction

    @property
    def words(self) -> str:
        return "more is better" if self.sign > 0 else "less is better"

    @property
    def sign(self) -> int:
        return 1 if self.direction == "max" else -1

    def merits(self, scores: Floats) -> Floats:
        return self.sign * scores[:, None]

    def worst_first(self, scores: Floats) -> Floats:
        return np.sort(scores)[:: self.sign]


def kind_of(direction: Direction) -> Kind:
    return Monotone(direction)


def merit_table(kinds: Sequence[Kind], scores: Floats) -> Floats:
    """The merits of m × n scores, side by side: one row dominates another when none of its merits is lower."""
    return np.hstack([kind.merits(column) for kind, column in zip(kinds, scores.T, strict=True)])
