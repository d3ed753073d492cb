"""What a decision maker asks of Algorithm 1, and what comes of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from mcda_core import metrics
from mcda_core.engine.model import ValueModel
from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats

Goal = Literal["misses", "credibility", "consistency"]
GOALS: dict[Goal, str] = {
    "misses": "Miss fewer of these",
    "credibility": "Match my credibilities more closely",
    "consistency": "As published",
}
DEFAULT_BUDGET = 0.05

Stop = Literal["no_direction", "no_gain", "budget", "complexity", "validation", "step_limit"]
STOPS: dict[Stop, str] = {
    "no_direction": "No change to the model helps the first class any further.",
    "no_gain": "Further steps would gain next to nothing.",
    "budget": "A further step would cost more overall accuracy than the budget allows.",
    "complexity": "A further step would make the curves too much more complex than at the start.",
    "validation": "Further steps no longer helped the examples that were held back as a check.",
    "step_limit": "The limit of 100 steps was reached.",
}


@dataclass(frozen=True)
class Priorities:
    order: tuple[int, ...]
    """Classes by position, most important first. Any that are left out share the last rank."""
    goal: Goal = "misses"
    budget: float = DEFAULT_BUDGET
    """How much accuracy may be given up, on examples that the model has not seen."""

    def __post_init__(self) -> None:
        if self.goal not in GOALS:
            raise InputError(f"The goal must be one of {', '.join(GOALS)}; found {self.goal!r}.")
        if not 0 <= self.budget <= 1:
            raise InputError(f"The budget is a share of accuracy, from 0 to 1; found {self.budget}.")

    def among(self, classes: Sequence[int]) -> Self:
        """The same priorities for a model that lists the classes in this order."""
        return replace(self, order=tuple(map(classes.index, self.order)))

    def ranking(self, n_classes: int) -> list[int]:
        """Every class: those in `order`, then those left out."""
        return [*self.order, *(index for index in range(n_classes) if index not in self.order)]


@dataclass(frozen=True)
class Performance:
    """How a model does on some examples, each counted once. Each tuple has an entry for each class; lower is better.

    Where an alternative has several rows, `misses` and `confusion` count rows, and the rest count it once.
    """

    accuracy: float
    misses: tuple[float, ...]
    """The share of a class's examples that are assigned elsewhere."""
    card_pf: tuple[float, ...]
    ord_pf: tuple[float, ...]
    confusion: tuple[tuple[int, ...], ...] = ()
    """Given class by assigned class: the counts behind `accuracy` and `misses`. Not kept for a step of the trace."""

    @classmethod
    def of(cls, given: Floats, predicted: Floats, shares: Floats | None = None) -> Self:
        """`shares` holds each row's share of its alternative."""
        confusion = metrics.confusion(given, predicted).astype(int)
        sizes = confusion.sum(axis=1)
        misses = (sizes - confusion.diagonal()) / np.maximum(sizes, 1)
        by_class = (misses, metrics.card_pf(given, predicted, shares), metrics.ord_pf(given, predicted, shares))
        missed, card_pf, ord_pf = (tuple(each.tolist()) for each in by_class)
        accuracy = metrics.accuracy(given, predicted, shares)
        return cls(accuracy, missed, card_pf, ord_pf, tuple(map(tuple, confusion.tolist())))

    @property
    def n_examples(self) -> int:
        return sum(map(sum, self.confusion))

    @property
    def n_right(self) -> int:
        return sum(row[index] for index, row in enumerate(self.confusion))

    def missed_words(self, index: int) -> str:
        """Such as "2 of 9", or a share where the counts were not kept."""
        return "{:,} of {:,}".format(*self.missed(index)) if self.confusion else f"{self.misses[index]:.0%}"

    def missed(self, index: int) -> tuple[int, int]:
        """How many examples of this class are assigned elsewhere, and how many there are."""
        return sum(self.confusion[index]) - self.confusion[index][index], sum(self.confusion[index])


@dataclass(frozen=True)
class Step:
    performance: Performance
    measure: tuple[float, ...]
    """The goal's own measure for each class: misses or CardPf (lower is better), or O_s (higher is better)."""
    complexity: float
    """Ω as a multiple of the starting model's."""


@dataclass(frozen=True, eq=False)
class Adjustment:
    priorities: Priorities
    model: ValueModel
    trace: tuple[Step, ...]
    """The starting model, then each step up to the one that gave `model`, measured on the examples learned from."""
    stop: Stop
    measured: tuple[Performance, Performance] | None = None
    """Before and after. None in a model saved by release 1.0, which has only the ends of its trace."""
    held_out: bool = False
    """Whether `measured` is on examples that were held back. With too few for that, it is on those learned from."""
    extent: float = 1.0
    """The share of the possible steps that was taken, so that the budget holds on the examples that were held back."""

    @property
    def before(self) -> Performance:
        return self.measured[0] if self.measured else self.trace[0].performance

    @property
    def after(self) -> Performance:
        return self.measured[1] if self.measured else self.trace[-1].performance

    @property
    def changed(self) -> bool:
        return len(self.trace) > 1

    @property
    def reason(self) -> str:
        """Why it stopped, in plain words."""
        return STOPS[self.stop] if self.changed else f"No step helped, so the model is unchanged. {STOPS[self.stop]}"


def class_positions(order: Sequence[object], classes: Sequence[object]) -> tuple[int, ...]:
    """An order of priority, from labels to positions."""
    known = ", ".join(map(repr, classes))
    if isinstance(order, str) or not len(order):
        raise InputError(f"List the classes in order of priority, the most important first. They are {known}.")
    for place, label in enumerate(order):
        if label not in classes:
            raise InputError(f"The priorities name {label!r}, which is not a class. The classes are {known}.")
        if label in list(order)[:place]:
            raise InputError(f"The priorities name {label!r} twice. Name each class once.")
    return tuple(classes.index(label) for label in order)
