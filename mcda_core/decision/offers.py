"""Knock-outs that the examples plainly show.

A steep curve also sends the worst scores to the worst class, but gradually. A knock-out is a cliff: every example on
one side is in the worst class, while many of those right beside them are not. Every count here is of
alternatives, however many rows each has.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mcda_core.problem import KnockOut, Problem
from mcda_core.problem.columns import TableColumn
from mcda_core.problem.groups import Alternatives
from mcda_core.support.arrays import Floats, Mask

_FEWEST_HIT = 8
_FEWEST_OTHERS = 3
"""In the worst class. Where a column explains them all, it is the model's main criterion rather than an exception."""
_CLIFF = 0.4
"""The least share of the examples beside the rule that are above the worst class, less one standard error."""
_CHANCE = 1e-7
"""That so many are all in the worst class, at the rate of those beside them. Many thresholds are tried."""
_FEWEST_BESIDE, _SHARE_BESIDE = 10, 0.05


@dataclass(frozen=True)
class Offer:
    rule: KnockOut
    n_examples: int
    """How many examples it hits. All of them are in the worst class."""


def offer_knock_outs(problem: Problem) -> tuple[Offer, ...]:
    """Find rules that the examples follow without exception.

    Parameters
    ----------
    problem : the table; examples that its knock-outs explain already are passed over

    Returns
    -------
    The rules, the one that hits the most examples first.
    """
    rows = np.flatnonzero(problem.is_learned_from)
    if len(problem.classes) < 2:
        return ()
    is_worst, alternatives = problem.credibilities[rows, 0] > 0.5, problem.examples.alternatives
    offers: list[Offer] = []
    for index, criterion in enumerate(problem.criteria):
        scores = problem.scores[rows, index]
        if criterion.levels:
            column = TableColumn.of_criterion(criterion, scores)
            offers += _on_levels(
                criterion.name, column, is_worst, alternatives, scores if criterion.kind.is_ordered else None
            )
        else:
            offers += _on_numbers(criterion.name, scores, is_worst, alternatives)
    for column in (each.take(rows) for each in problem.others):
        # A numeric column that is no criterion is more often an id or an amount than a condition.
        if column.holds == "levels":
            offers += _on_levels(column.name, column, is_worst, alternatives, None)
    return tuple(sorted(offers, key=lambda offer: -offer.n_examples))


def _is_cliff(hit: Mask, is_beside: Mask, is_worst: Mask, alternatives: Alternatives) -> bool:
    n_hit = alternatives.count_among(hit)
    if n_hit < _FEWEST_HIT or alternatives.count_among(is_worst & ~hit) < _FEWEST_OTHERS:
        return False
    beside = alternatives.take(is_beside).means(is_worst[is_beside])
    if len(beside) < _FEWEST_BESIDE:
        return False
    above = 1 - beside.mean()
    surely_above = above - np.sqrt(above * (1 - above) / len(beside))
    return bool(surely_above >= _CLIFF and ((beside.sum() + 1) / (len(beside) + 2)) ** n_hit < _CHANCE)


def _on_levels(
    name: str, column: TableColumn, is_worst: Mask, alternatives: Alternatives, positions: Floats | None
) -> Iterator[Offer]:
    for level in column.labels:
        if not (hit := column.rows_with(level)).any():
            continue
        beside = ~hit & ~column.gaps if positions is None else np.abs(positions - positions[hit][0]) == 1
        if is_worst[hit].all() and _is_cliff(hit, beside, is_worst, alternatives):
            yield Offer(KnockOut(name, "=", level, 0), int(hit.sum()))


def _on_numbers(name: str, scores: Floats, is_worst: Mask, alternatives: Alternatives) -> Iterator[Offer]:
    known = ~np.isnan(scores)
    if not (known & ~is_worst).any():
        return
    n_beside = max(_FEWEST_BESIDE, int(_SHARE_BESIDE * alternatives.count_among(known)))
    for sign in (1, -1):
        along = sign * scores
        at_edge = np.where(known & ~is_worst, along, np.inf).argmin()
        edge = along[at_edge]
        hit, rest = along < edge, along >= edge
        nearest = np.full(len(alternatives), np.inf)
        np.minimum.at(nearest, alternatives.of_row[rest], along[rest])
        reach = np.sort(nearest)[min(n_beside, len(nearest) - 1)]
        # One example at the edge is above the worst class by construction, so it does not count.
        beside = rest & (along <= reach) & (alternatives.of_row != alternatives.of_row[at_edge])
        if _is_cliff(hit, beside, is_worst, alternatives):
            threshold = sign * _roundest(float(along[hit].max()), float(edge))
            yield Offer(KnockOut(name, "<" if sign > 0 else ">", threshold + 0.0, 0), int(hit.sum()))


def _roundest(above: float, up_to: float) -> float:
    """The number with the fewest digits that is greater than `above`, and at most `up_to`."""
    for exponent in range(int(np.log10(max(abs(above), abs(up_to)))) + 1, -13, -1):
        for step in (10.0**exponent, 10.0**exponent / 2):
            if above < (candidate := float(f"{np.floor(up_to / step + 1e-9) * step:.12g}")) <= up_to:
                return candidate
    return up_to
