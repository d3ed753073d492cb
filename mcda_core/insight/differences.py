"""Two models side by side, such as a snapshot and the present one."""

from dataclasses import dataclass

import numpy as np

from mcda_core.fit import Fit
from mcda_core.insight.value_scale import ValueScale, class_starts
from mcda_core.problem import Criterion, Problem
from mcda_core.support.arrays import Floats


@dataclass(frozen=True)
class Move:
    row: int
    before: str
    after: str


@dataclass(frozen=True, eq=False)
class Differences:
    criteria: tuple[str, ...]
    """Those of either model."""
    weights_before: Floats
    """0 for a criterion that the model does not have."""
    weights_after: Floats
    moves: tuple[Move, ...] | None
    """The alternatives that change class. None if one of the models cannot sort the problem."""
    notes: tuple[str, ...]
    """What limits the comparison, in plain sentences."""


def compare_fits(before: Fit, after: Fit, problem: Problem) -> Differences:
    """Let two models sort a table's present scores. Criteria, levels and classes are matched by name.

    Parameters
    ----------
    before, after : such as a snapshot's fit and the present one
    problem : the table to sort

    Returns
    -------
    Both sets of weights, the alternatives that change class, and notes on what limits the comparison.
    """
    criteria = tuple(dict.fromkeys((*after.problem.criterion_names, *before.problem.criterion_names)))
    obstacles = dict.fromkeys(name for fit in (before, after) for name in _unmatched_criteria(fit, problem))
    notes = [
        f'"{name}" has left the table or has other levels now, so classes cannot be compared.' for name in obstacles
    ]
    if before.problem.classes != after.problem.classes:
        notes.append("The two models have different classes, so a change of class may be a change of name only.")
    if rescaled := _rescaled_criteria(before, after):
        by_examples = before.problem.stated_weights is None and after.problem.stated_weights is None
        opening = "The examples span another range" if by_examples else "The two models have different scales"
        notes.append(f"{opening} on {', '.join(rescaled)}, and a weight grows with its range.")
    notes += _moved_cut_offs(before, after)
    moves = None
    if not obstacles:
        pairs = enumerate(zip(_classes(before, problem), _classes(after, problem), strict=True))
        moves = tuple(Move(row, old, new) for row, (old, new) in pairs if old != new)
    return Differences(criteria, _weights(before, criteria), _weights(after, criteria), moves, tuple(notes))


def _moved_cut_offs(before: Fit, after: Fit) -> list[str]:
    """Two scorecards can have the same weights and still sort differently."""
    if not (before.is_scorecard and after.is_scorecard) or before.problem.classes != after.problem.classes:
        return []
    scale = ValueScale.of(after) if ValueScale.of(before) == ValueScale.of(after) else ValueScale()
    old, new = ([scale.show(start) for start in class_starts(fit.model).tolist()] for fit in (before, after))
    return [
        f'The cut-off of "{name}" has moved from {was} to {now}.'
        for name, was, now in zip(after.problem.classes, old, new, strict=True)
        if was != now
    ]


def _weights(fit: Fit, criteria: tuple[str, ...]) -> Floats:
    by_name = dict(zip(fit.problem.criterion_names, fit.model.weights, strict=True))
    return np.array([by_name.get(name, 0.0) for name in criteria])


def _unmatched_criteria(fit: Fit, problem: Problem) -> list[str]:
    """A category can sort any levels; a scale needs the very ones that it was learned on."""
    present = {criterion.name: set(criterion.levels) for criterion in problem.criteria}

    def is_matched(criterion: Criterion) -> bool:
        levels = present.get(criterion.name)
        return levels == set(criterion.levels) if criterion.kind.is_ordered else bool(levels)

    return [criterion.name for criterion in fit.problem.criteria if not is_matched(criterion)]


def _rescaled_criteria(before: Fit, after: Fit) -> list[str]:
    def ranges(fit: Fit) -> dict[str, float]:
        pairs = zip(fit.problem.criteria, fit.model.basis.marginals, strict=True)
        return {each.name: abs(marginal.end - marginal.start) for each, marginal in pairs if each.kind.is_ordered}

    old, new = ranges(before), ranges(after)
    return [name for name in new if name in old and not np.isclose(old[name], new[name], rtol=0.1, atol=0)]


def _classes(fit: Fit, problem: Problem) -> list[str]:
    scores = problem.scores[:, [problem.criterion_names.index(name) for name in fit.problem.criterion_names]]
    for column, criterion in zip(scores.T, fit.problem.criteria, strict=True):
        if criterion.levels:
            present = problem.criteria[problem.criterion_names.index(criterion.name)].levels
            known = ~np.isnan(column)
            # A level that the model has never seen gets the position after its last one.
            unseen = len(criterion.levels)
            positions = [criterion.levels.index(level) if level in criterion.levels else unseen for level in present]
            column[known] = np.array(positions)[column[known].astype(int)]
    return [fit.problem.classes[index] for index in fit.model.assign(scores)]
