"""What stands between an alternative and a better decision: the model, rules, examples, overrides and limits."""

from dataclasses import dataclass

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.steps import Line
from mcda_core.errors import InputError
from mcda_core.insight.improvement import Improvements, plans_for
from mcda_core.insight.value_scale import ValueScale
from mcda_core.problem.rows import row_of
from mcda_core.support.phrases import listed, quoted

_CLEARLY_AHEAD = 1e-8
"""On the value scale: more than a tie."""


@dataclass(frozen=True)
class Obstacles:
    sentences: tuple[str, ...]
    """What must happen besides any change of scores."""
    improvements: Improvements | None
    """None if scores cannot change the decision, or need not."""


def what_it_takes(decisions: Decisions, alternative: int | str, target: str) -> Obstacles:
    """Find what would lift an alternative's decision.

    Parameters
    ----------
    decisions : the present ones
    alternative : its row, counted from 0, or its name
    target : the class to reach or pass

    Returns
    -------
    Sentences on the rules and limits in its way, and the smallest changes of score that clear them and the model.
    """
    problem, steps, row = decisions.problem, decisions.steps, row_of(decisions.problem, alternative)
    if target not in (better := problem.classes[decisions.decided[row] + 1 :]):
        raise InputError(
            f"The target must be a better class than its decision ({listed(better) or 'none'}); found {target!r}."
        )
    wanted = problem.classes.index(target)
    if steps.tiers[row] == 0:
        return Obstacles(("The panel has overridden it, so only a new override can change its decision.",), None)
    pairs = zip(problem.knock_outs, problem.knocked_out, strict=True)
    in_the_way = [rule for rule, (hit, _) in pairs if hit[row] and rule.at_best < wanted]
    said = [f"It must get past the rule {quoted(problem.words(rule))}, or be overridden." for rule in in_the_way]
    is_left_open = problem.is_range[row] and problem.credibilities[row, wanted] > 0
    if steps.tiers[row] == 1 and steps.start[row] < wanted and not is_left_open:
        said.append(
            "The group placed it itself, so other scores would not move it. That takes a new vote, or an override."
        )
        return Obstacles(tuple(said), None)
    least_value = 0.0
    for line in (each for each in steps.lines if each.limit.on <= wanted):
        title = f'"{problem.words(line.limit)}"'
        if np.isnan(line.amounts[row]):
            said.append(
                f"Its amount is unknown, so the limit {title} has no place for it. Fill it in on the Data page."
            )
            return Obstacles(tuple(said), None)
        rival = _rival(line, row)
        if rival is None:
            continue
        if rival == row or steps.tiers[rival] < steps.tiers[row]:
            said.append(
                f"The limit {title} has no room for it, whatever its scores. That takes a higher limit, or an override."
            )
            return Obstacles(tuple(said), None)
        if steps.tiers[rival] == steps.tiers[row]:
            value = float(decisions.results.values[rival])
            least_value = max(least_value, value + _CLEARLY_AHEAD)
            scale = ValueScale.of(decisions.results.fit)
            standing = f"which has {scale.show(value)} points" if scale.points else f"whose value is {value:.3f}"
            said.append(f"To fit the limit {title}, it must pass {problem.labels[rival]}, {standing}.")
    is_enough = decisions.results.assigned[row] >= wanted and decisions.results.values[row] >= least_value
    on_criteria = any(rule.column in problem.criterion_names for rule in in_the_way)
    return Obstacles(
        tuple(said), None if is_enough and not on_criteria else plans_for(decisions.results, row, wanted, least_value)
    )


def _rival(line: Line, row: int) -> int | None:
    """The first row in the queue behind which `row` would not fit the limit.

    It is `row` itself if that would never fit, and None if it always does.
    """
    queue, own = line.queue[line.queue != row], float(np.nan_to_num(line.amounts[row]))
    too_late = ~line.fits(own + np.cumsum(np.nan_to_num(line.amounts[queue])))
    if not line.fits(own):
        return row
    return int(queue[too_late.argmax()]) if too_late.any() else None
