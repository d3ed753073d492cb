"""What each override stands against: a knock-out, a limit, the group or the model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mcda_core.decision.limits import LimitUse
from mcda_core.decision.steps import Steps, amounts_taken, under_limits
from mcda_core.problem import KnockOut, Limit, Override, Problem
from mcda_core.results import Results
from mcda_core.support.phrases import listed

_MOST_WORK = 5_000_000
"""Overrides times rows. Beyond this, the queue is drawn once without any override, and not once without each."""


@dataclass(frozen=True)
class Overruled:
    """As things stand now, which need not be as they stood when the override was made."""

    otherwise: int
    """The decision without the override."""
    judge: str
    """Whose class the steps began from: the model's, the scorecard's or the group's."""
    is_judges_class: bool
    against_judge: bool
    rules: tuple[KnockOut, ...]
    limits: tuple[Limit, ...]

    def words(self, problem: Problem) -> str:
        """Such as "the model and the rule “Safety below 15: at best Reject”". Empty if nothing stands against it."""
        return listed(
            [
                *([f"the {self.judge}"] if self.against_judge else []),
                *(f"the rule “{problem.words(rule)}”" for rule in self.rules),
                *(f"the limit “{problem.words(limit)}”" for limit in self.limits),
            ]
        )

    @property
    def in_short(self) -> str:
        kinds = {f"the {self.judge}": self.against_judge, "a rule": self.rules, "a limit": self.limits}
        return listed(kind for kind, applies in kinds.items() if applies)


def what_is_overruled(results: Results, steps: Steps, uses: Sequence[LimitUse]) -> dict[int, Overruled]:
    """For each row that has an override."""
    problem = results.problem
    found: dict[int, Overruled] = {}
    amounts = amounts_taken(problem) if problem.overrides else {}
    one_by_one = bool(problem.limits) and len(problem.overrides) * len(problem) <= _MOST_WORK
    for batch in [(each,) for each in problem.overrides] if one_by_one else [problem.overrides]:
        lifted = _lifted(steps, [each.row for each in batch])
        without = under_limits(problem, lifted, results.values, amounts) if batch else lifted
        found |= {each.row: _overruled(results, each, without, uses) for each in batch}
    return found


def _lifted(steps: Steps, rows: list[int]) -> Steps:
    """The steps before any limit, with these rows' overrides taken away."""
    assert steps.before_overrides is not None
    arrays = {name: getattr(steps, name).copy() for name in ("unlimited", "sources", "tiers")}
    for name, array in arrays.items():
        array[rows] = getattr(steps.before_overrides, name)[rows]
    return replace(steps, decided=arrays["unlimited"], **arrays)


def _overruled(results: Results, override: Override, without: Steps, uses: Sequence[LimitUse]) -> Overruled:
    problem, row, decision = results.problem, override.row, override.decision
    start, unlimited, otherwise = int(without.start[row]), int(without.unlimited[row]), int(without.decided[row])
    is_example = problem.is_example[row] and not problem.excluded[row]
    # An override upwards passes all that is below it. One downwards goes against the class that the steps began from.
    rules = [rule for rule, (hit, _) in zip(problem.knock_outs, problem.knocked_out, strict=True) if hit[row]]
    keeping_out = {
        line.limit
        for line in without.lines
        if otherwise < line.limit.on <= unlimited
        and (np.isin(row, line.unknown) or (line.binds and np.isin(row, line.queue[line.n_in :])))
    }
    overspent = {use.limit for use in uses if use.is_exceeded}
    return Overruled(
        otherwise,
        "group" if is_example else "scorecard" if results.fit.is_scorecard else "model",
        start == decision,
        start < decision or decision < otherwise,
        tuple(rule for rule in rules if rule.at_best < decision),
        tuple(limit for limit in problem.limits if limit in keeping_out | overspent and limit.on <= decision),
    )
