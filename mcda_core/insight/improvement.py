"""What it would take to lift an alternative into a better class."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.errors import InputError
from mcda_core.insight.knapsack import cheapest_choice
from mcda_core.insight.round_scores import step_exponent
from mcda_core.problem.columns import TableColumn, as_number
from mcda_core.problem.rows import row_of
from mcda_core.results import Results
from mcda_core.support.arrays import Floats, Mask

# Gains are summed in another order than the model sums them, which must not decide the class.
_ROUNDING_MARGIN = 1e-12


@dataclass(frozen=True)
class Change:
    criterion: int
    before: float
    """For a gap, the score that stands in for it, or NaN if it has a value of its own."""
    after: float
    effort: float
    """The change as a share of this criterion's scale, or of the examples' range. Another category counts as 1."""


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
    return plans_for(results, row, _target_index(results, row, target))


def plans_for(results: Results, row: int, wanted: int, least_value: float = 0.0) -> Improvements:
    """Plans that reach the class `wanted` and this value, and pass every knock-out on a criterion that would cap it."""
    model = results.fit.model
    options, efforts, gains = zip(
        *(_options(results, row, at, wanted) for at in range(len(results.problem.criteria))), strict=True
    )
    scores = results.scores[row]
    needed = max(float(model.thresholds[wanted - 1]), least_value) - float(results.values[row]) + _ROUNDING_MARGIN
    # A score that is knocked out must change in any plan, by its least option or more.
    forced = [
        at for at in range(len(scores)) if _is_knocked_out(results, at, results.problem.scores[[row], at], wanted)[0]
    ]

    def plan_over(criteria: Sequence[int]) -> Plan | None:
        if not all(index in criteria and len(options[index]) for index in forced):
            return None
        least = {index: (efforts[index][0], gains[index][0]) if index in forced else (0, 0) for index in criteria}
        short, choice = needed - sum(gain for _, gain in least.values()), dict.fromkeys(forced, 0)
        if short > 0:
            skip = {index: int(index in forced) for index in criteria}
            more = cheapest_choice(
                [efforts[at][skip[at] :] - least[at][0] for at in criteria],
                [gains[at][skip[at] :] - least[at][1] for at in criteria],
                short,
            )
            if more is None:
                return None
            choice |= {criteria[place]: option + skip[criteria[place]] for place, option in more.items()}
        changes = [
            Change(j, float(scores[j]), float(options[j][k]), float(efforts[j][k])) for j, k in sorted(choice.items())
        ]
        plan = _rescored(results, row, changes)
        return plan if changes and plan.assigned >= wanted else None

    single = filter(None, (plan_over([index]) for index in range(len(scores))))
    changeable = [index for index, criterion in enumerate(results.problem.criteria) if criterion.changeable]
    return Improvements(row, wanted, tuple(sorted(single, key=lambda plan: plan.effort)), plan_over(changeable))


def _is_knocked_out(results: Results, index: int, scores: Floats, wanted: int) -> Mask:
    criterion = results.problem.criteria[index]
    rules = [rule for rule in results.problem.knock_outs if rule.column == criterion.name and rule.at_best < wanted]
    column = TableColumn.of_criterion(criterion, scores if rules else scores[:0])
    return np.any([np.zeros(len(scores), dtype=bool), *(rule.on(column)[0] for rule in rules)], axis=0)


def _options(results: Results, row: int, index: int, wanted: int) -> tuple[Floats, Floats, Floats]:
    """The scores on one criterion that gain more than every smaller change, with the effort and the gain of each."""
    model, score = results.fit.model, results.scores[row, index]
    marginal = model.basis.marginals[index]
    exponent = step_exponent(results.problem.criteria[index], known_scores(results, index))
    options = marginal.steps(exponent)
    is_forced = _is_knocked_out(results, index, results.problem.scores[[row], index], wanted)[0]
    if is_forced:  # The way out may lie beyond the examples' range, where the model has no steps.
        options = np.union1d(options, _beside_thresholds(results, index, exponent))
    options = options[~_is_knocked_out(results, index, options, wanted)]
    efforts = marginal.effort(score, options)
    gains = model.marginal_value(index, options) - model.marginal_value(index, np.array([score]))
    order = np.lexsort((gains, efforts))
    order = order[np.diff(np.maximum.accumulate(np.append(-np.inf if is_forced else 0, gains[order]))) > 0]
    return options[order], efforts[order], gains[order]


def known_scores(results: Results, index: int) -> Floats:
    """Those that show how finely the criterion is marked. A scorecard may have no example, but has its scale."""
    if results.fit.problem.stated_weights is None:
        return results.fit.problem.examples.scores[:, index]
    marginal, column = results.fit.model.basis.marginals[index], results.problem.scores[:, index]
    return np.append(column[~np.isnan(column) & ~marginal.outside(column)], marginal.span)


def _beside_thresholds(results: Results, index: int, exponent: int) -> Floats:
    criterion = results.problem.criteria[index]
    if criterion.levels:
        return np.arange(len(criterion.levels), dtype=float)
    values = [as_number(str(rule.value)) for rule in results.problem.knock_outs if rule.column == criterion.name]
    return np.add.outer(values, 10.0**exponent * np.array([-1, 0, 1])).ravel().round(12)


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
