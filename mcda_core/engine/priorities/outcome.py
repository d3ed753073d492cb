"""What a decision maker asks of Algorithm 1, and what comes of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

from mcda_core import metrics
from mcda_core.engine.model import ValueModel
from mcda_core.errors import InputError
from mcda_core.problem import Examples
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
    """How much accuracy on the examples may be given up."""

    def __post_init__(self) -> None:
        if self.goal not in GOALS:
            raise InputError(f"The goal must be one of {', '.join(GOALS)}; found {self.goal!r}.")
        if not 0 <= self.budget <= 1:
            raise InputError(f"The budget is a share of accuracy, from 0 to 1; found {self.budget}.")

    def ranking(self, n_classes: int) -> list[int]:
        """Every class: those in `order`, then those left out."""
        return [*self.order, *(index for index in range(n_classes) if index not in self.order)]


@dataclass(frozen=True)
class Performance:
    """How a model does on the examples. Each tuple has an entry for each class; lower is better."""

    accuracy: float
    misses: tuple[float, ...]
    card_pf: tuple[float, ...]
    ord_pf: tuple[float, ...]

    @classmethod
    def of(cls, examples: Examples, predicted: Floats) -> Self:
        arguments = (examples.credibilities, predicted, examples.weights)
        by_class = (
            tuple(measure(*arguments).tolist()) for measure in (metrics.misses, metrics.card_pf, metrics.ord_pf)
        )
        return cls(metrics.accuracy(*arguments), *by_class)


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
    """The starting model, then each step up to the one that gave `model`."""
    stop: Stop

    @property
    def before(self) -> Performance:
        return self.trace[0].performance

    @property
    def after(self) -> Performance:
        return self.trace[-1].performance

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
