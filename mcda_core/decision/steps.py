"""The four steps from a model's classes to the decisions, on arrays."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from mcda_core import metrics
from mcda_core.engine.model import Sorting
from mcda_core.problem import Limit, Problem
from mcda_core.problem.open_ranges import ends_of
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
    """m: what each row takes up, with NaN where the table does not say."""
    queue: Integers
    """The rows that want a place in the limit's class or above: overrides, then examples, then the rest by value."""
    n_in: int
    """How many of the queue get in, under all the limits on that class together. Every override does."""
    binds: bool
    """This limit has no room for the next in the queue."""
    unknown: Integers
    """The rows that wanted a place but could not join the queue, since this limit does not know their amount."""
    tied: Integers
    """The rows on both sides of the line that nothing but their order in the table tells apart."""

    def fits(self, total: Floats | float) -> Mask:
        return _fits(total, self.room)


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
    order: Integers = field(default_factory=lambda: np.arange(0))
    """This round's rows as they would queue. Empty if there are no limits."""
    lines: tuple[Line, ...] = ()
    """One for each of the problem's limits."""
    before_overrides: "Steps | None" = None
    """The first two steps alone."""


def decide(problem: Problem, sorting: Sorting) -> Steps:
    is_example = problem.is_example & ~problem.excluded
    start, sources, tiers = sorting.assigned.copy(), np.where(is_example, EXAMPLE, MODEL), np.where(is_example, 1, 2)
    start[is_example] = metrics.meant_classes(problem.credibilities[is_example], sorting.credibilities[is_example])

    if (is_open := is_example & problem.is_range).any():
        start[is_open] = np.clip(sorting.assigned[is_open], *ends_of(problem.credibilities[is_open]))
        # Only a limit on a class that its range promises takes such a row for the group's choice.
        tiers[is_open] = 2
    unlimited = np.minimum(start, problem.ceilings)
    sources[unlimited < start] = RULE
    ruled = Steps(start, unlimited, unlimited, sources, tiers)

    unlimited, sources, tiers = unlimited.copy(), sources.copy(), tiers.copy()
    rows = [each.row for each in problem.overrides]
    unlimited[rows], sources[rows], tiers[rows] = [each.decision for each in problem.overrides], OVERRIDE, 0

    overridden = Steps(start, unlimited, unlimited, sources, tiers, before_overrides=ruled)
    return under_limits(problem, overridden, sorting.values, amounts_taken(problem))


def amounts_taken(problem: Problem) -> dict[Limit, Floats]:
    """What each row takes up of each limit."""
    return {each: problem.numbers(each.column) if each.column else np.ones(len(problem)) for each in problem.limits}


def under_limits(problem: Problem, before: Steps, values: Floats, amounts: Mapping[Limit, Floats]) -> Steps:
    """The last step alone. `amounts` has what each row takes up of each limit."""
    if not problem.limits:
        return before
    values, tiers = values.round(_VALUE_DECIMALS), before.tiers
    order = np.lexsort((-values, tiers))
    order = order[~problem.earlier[order]]
    decided, sources = before.unlimited.copy(), before.sources.copy()
    lines: dict[Limit, Line] = {}
    # From the worst class up, so that a row which has lost its place below takes up none above.
    for on in sorted({limit.on for limit in problem.limits}):
        wanting, standing = order[decided[order] >= on], tiers
        if problem.or_better.any():
            is_promised = problem.or_better & ~problem.excluded & (ends_of(problem.credibilities)[0] >= on)
            standing = np.where(is_promised, np.minimum(tiers, 1), tiers)
            wanting = wanting[np.lexsort((wanting, -values[wanting], standing[wanting]))]
        on_this_class = {limit: amounts[limit] for limit in problem.limits if limit.on == on}
        drawn = _lines(on_this_class, len(order), wanting, standing, values)
        out = np.setdiff1d(wanting, drawn[0].queue[: drawn[0].n_in], assume_unique=True)
        decided[out], sources[out] = on - 1, LIMIT
        lines |= {line.limit: line for line in drawn}
    in_order = tuple(lines[limit] for limit in problem.limits)
    return replace(before, decided=decided, sources=sources, order=order, lines=in_order)


def _lines(
    limits: Mapping[Limit, Floats], n_alternatives: int, wanting: Integers, tiers: Integers, values: Floats
) -> list[Line]:
    """The limits on one class share one line, which is drawn as far down the queue as all their totals allow."""
    rooms, amounts = [limit.room(n_alternatives) for limit in limits], list(limits.values())
    is_unknown = [np.isnan(each[wanting]) & (tiers[wanting] > 0) for each in amounts]
    queue = wanting[~np.any(is_unknown, axis=0)]
    totals = [np.append(0, np.cumsum(np.nan_to_num(each[queue]))) for each in amounts]
    # A total falls again at a negative amount, so the last length that fits is not always before the first that fails.
    fitting = np.flatnonzero(np.all([_fits(total, room) for total, room in zip(totals, rooms, strict=True)], axis=0))
    n_in = max(int(fitting[-1]), int((tiers[queue] == 0).sum()))
    lines = []
    for limit, room, its_amounts, total, unknown in zip(limits, rooms, amounts, totals, is_unknown, strict=True):
        binds = n_in < len(queue) and not _fits(total[n_in + 1], room)
        tied = queue[:0]
        if binds:
            is_level = (tiers[queue] == tiers[queue[n_in]]) & (values[queue] == values[queue[n_in]])
            # With none of them in, the order still matters if one of them would have fitted in first place.
            if is_level[:n_in].any() or _fits(total[n_in] + its_amounts[queue[is_level]], room).any():
                tied = queue[is_level]
        lines.append(Line(limit, room, its_amounts, queue, n_in, bool(binds), wanting[unknown], tied))
    return lines


def _fits(total: Floats | float, room: float) -> Mask:
    return np.asarray(total <= room + _ROUNDING * max(room, 1))
