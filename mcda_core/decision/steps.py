"""The four steps from a model's classes to the decisions, on arrays."""

from dataclasses import dataclass

import numpy as np

from mcda_core import metrics
from mcda_core.engine.model import Sorting
from mcda_core.problem import Limit, Problem
from mcda_core.support.arrays import Floats, Integers, Mask

SOURCES = ("model", "example", "rule", "override", "limit")
MODEL, EXAMPLE, RULE, OVERRIDE, LIMIT = range(len(SOURCES))

_VALUE_DECIMALS = 9
"""Values that agree so far are a tie: they differ only by the order in which their parts were added."""
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Line:
    """Where one limit cuts the queue of the alternatives that want its places."""

    limit: Limit
    room: float
    amounts: Floats
    """m: what each row takes up, with NaN where the table does not say. Such a row takes up nothing."""
    queue: Integers
    """The rows in the limit's class or above before any limit: overrides, then examples, then the rest by value."""
    n_in: int
    """How many of the queue this limit admits. It stops at the first that does not fit, and admits every override."""
    tied: Integers
    """The rows on both sides of the line that nothing but their order in the table tells apart."""

    def fits(self, total: Floats | float) -> Mask:
        return np.asarray(total <= self.room * (1 + _ROUNDING))


@dataclass(frozen=True, eq=False)
class Steps:
    """Each array has a class, or an index into `SOURCES`, for each row."""

    start: Integers
    """The group's own class for an example, and else the model's."""
    unlimited: Integers
    """After knock-outs and overrides."""
    decided: Integers
    sources: Integers
    tiers: Integers
    """0 for an override, 1 for an example, and 2 for the rest."""
    lines: tuple[Line, ...]


def decide(problem: Problem, sorting: Sorting) -> Steps:
    is_example = problem.is_example & ~problem.excluded
    start, sources, tiers = sorting.assigned.copy(), np.where(is_example, EXAMPLE, MODEL), np.where(is_example, 1, 2)
    start[is_example] = metrics.meant_classes(problem.credibilities[is_example], sorting.credibilities[is_example])

    unlimited = np.minimum(start, problem.ceilings)
    sources[unlimited < start] = RULE

    rows = [each.row for each in problem.overrides]
    unlimited[rows], sources[rows], tiers[rows] = [each.decision for each in problem.overrides], OVERRIDE, 0

    values = sorting.values.round(_VALUE_DECIMALS)
    order = np.lexsort((-values, tiers)) if problem.limits else np.arange(0)
    lines = tuple(_line(problem, each, order[unlimited[order] >= each.on], tiers, values) for each in problem.limits)
    decided = unlimited.copy()
    for line in lines:
        out = line.queue[line.n_in :]
        decided[out], sources[out] = np.minimum(decided[out], line.limit.on - 1), LIMIT
    return Steps(start, unlimited, decided, sources, tiers, lines)


def _line(problem: Problem, limit: Limit, queue: Integers, tiers: Integers, values: Floats) -> Line:
    """A limit on a better class moves rows only within this one's reach, so each line can be drawn on its own."""
    amounts, room = (
        problem.numbers(limit.column) if limit.of == "sum" else np.ones(len(problem)),
        limit.room(len(problem)),
    )
    too_much = np.cumsum(np.nan_to_num(amounts[queue])) > room * (1 + _ROUNDING)
    n_in = max(int(np.append(too_much, True).argmax()), int((tiers[queue] == 0).sum()))
    tied = queue[:0]
    if n_in < len(queue):
        is_level = (tiers[queue] == tiers[queue[n_in]]) & (values[queue] == values[queue[n_in]])
        # With none of them in, the order still matters if one of them would have fitted in first place.
        left = room * (1 + _ROUNDING) - np.nansum(amounts[queue[:n_in]])
        if is_level[:n_in].any() or (is_level.sum() > 1 and (np.nan_to_num(amounts[queue[is_level]]) <= left).any()):
            tied = queue[is_level]
    return Line(limit, room, amounts, queue, n_in, tied)
