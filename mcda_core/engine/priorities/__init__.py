"""Algorithm 1: adjusting a model to an order of priority among the classes."""

from mcda_core.engine.priorities.loop import adjust, lean_like
from mcda_core.engine.priorities.outcome import DEFAULT_BUDGET, GOALS, Adjustment, Goal, Performance, Priorities, Step

__all__ = ["DEFAULT_BUDGET", "GOALS", "Adjustment", "Goal", "Performance", "Priorities", "Step", "adjust", "lean_like"]
