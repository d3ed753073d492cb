"""What it would take to lift an alternative into a better class."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.errors import InputError
from mcda_core.insight.knapsack import cheapest_choice
from mcda_core.insight.round_scores import step_exponent
from mcda_core.insight.rows import row_of
from mcda_core.results import Results
from mcda_core.support.arrays import Floats

# Gains are summed in another order than the model sums them, which must not decide the class.
_ROUNDING_MARGIN = 1e-12


@dataclass(frozen=True)
class Change:
    criterion: int
    before: float
    """For a gap, the score that stands in for it, or NaN if it has a value of its own."""
    after: float
    effort: float
    """The change as a share of the examples' range on this criterion. Another category counts as 1."""


@dataclass(frozen=True)
class Plan:
    """Changes, with the value and the class that the model gave when it scored them."""

    changes: tuple[Change, ...]
    value: float
    assigned: int

    @property
    def effort(self) -> float:
        return sum(change.effort for change in self.changes)


@dataclass(frozen=True)
class Improvements:
    row: int
    target: int
    single: tuple[Plan, ...]
    """The smallest change on each criterion that suffices alone, changeable or not; the least effort first."""
    combined: Plan | None
    """The least total effort over the changeable criteria; None if even their best scores fall short."""


def find_improvements(results: Results, alternative: int | str, target: str | None = None) -> Improvements:
    """Find the smallest changes that would lift an alternative.

    Parameters
    ----------
    results : the sorted table
    alternative : its row, counted from 0, or its name
    target : the class to reach or pass; by default the next one up

    Returns
    -------
    A plan for each criterion that suffices alone, and the least total change.
    """
    row = row_of(results.problem, alternative)
    wanted, model, scores = _target_index(results, row, target), results.fit.model, results.scores[row]
    options, efforts, gains = zip(*(_options(results, row, index) for index in range(len(scores))), strict=True)
    needed = float(model.thresholds[wanted - 1] - results.values[row]) + _ROUNDING_MARGIN

    def plan_over(criteria: Sequence[int]) -> Plan | None:
        choice = cheapest_choice([efforts[index] for index in criteria], [gains[index] for index in criteria], needed)
        if choice is None:
            return None
        chosen = sorted((criteria[place], option) for place, option in choice.items())
        changes = [Change(j, float(scores[j]), float(options[j][k]), float(efforts[j][k])) for j, k in chosen]
        plan = _rescored(results, row, changes)
        return plan if plan.assigned >= wanted else None

    single = filter(None, (plan_over([index]) for index in range(len(scores))))
    changeable = [index for index, criterion in enumerate(results.problem.criteria) if criterion.changeable]
    return Improvements(row, wanted, tuple(sorted(single, key=lambda plan: plan.effort)), plan_over(changeable))


def _options(results: Results, row: int, index: int) -> tuple[Floats, Floats, Floats]:
    """The scores on one criterion that gain more than every smaller change, with the effort and the gain of each."""
    model, score = results.fit.model, results.scores[row, index]
    marginal = model.basis.marginals[index]
    options = marginal.steps(
        step_exponent(results.problem.criteria[index], results.fit.problem.examples.scores[:, index])
    )
    efforts = marginal.effort(score, options)
    gains = model.marginal_value(index, options) - model.marginal_value(index, np.array([score]))
    order = np.lexsort((gains, efforts))
    order = order[np.diff(np.maximum.accumulate(np.append(0, gains[order]))) > 0]
    return options[order], efforts[order], gains[order]


def _rescored(results: Results, row: int, changes: Sequence[Change]) -> Plan:
    scores, model = results.scores[[row]], results.fit.model
    for change in changes:
        scores[0, change.criterion] = change.after
    sorting = model.sort(scores)
    return Plan(tuple(changes), float(sorting.values[0]), int(sorting.assigned[0]))


def _target_index(results: Results, row: int, target: str | None) -> int:
    classes, assigned = results.problem.classes, int(results.assigned[row])
    better = classes[assigned + 1 :]
    standing = f'"{results.problem.labels[row]}" is "{classes[assigned]}"'
    if not better:
        raise InputError(f"{standing}, the best class already. Choose another alternative.")
    if target is not None and target not in better:
        raise InputError(f"{standing}, so the target must be one of {', '.join(better)}; found {target!r}.")
    return assigned + 1 if target is None else classes.index(target)
