"""Provisional."""

from mcda_core.model import ValueModel
from mcda_core.priorities.outcome import Adjustment, Performance, Priorities, Step
from mcda_core.problem import Examples


def adjust(model: ValueModel, examples: Examples, priorities: Priorities) -> Adjustment:
    performance = Performance.of(examples, model.credibilities(examples.scores))
    return Adjustment(priorities, model, (Step(performance, performance.misses, 1.0),), "no_direction")
