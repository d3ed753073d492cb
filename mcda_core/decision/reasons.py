"""Why each alternative got its decision, in one sentence."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcda_core.decision.advantages import NO_CRITERION, decisive_criteria
from mcda_core.decision.limits import LimitUse
from mcda_core.decision.overruled import Overruled
from mcda_core.decision.steps import EXAMPLE, RULE, Steps
from mcda_core.metrics import most_credible
from mcda_core.problem import Override, Problem
from mcda_core.problem.credibilities import descriptions
from mcda_core.problem.pooling import follows_votes, tally
from mcda_core.results import Results
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import quoted

_WHO = {1: "the group had placed it in", 2: "the model would say"}
"""By `Steps.tiers`."""


def reasons_for(
    results: Results, steps: Steps, limits: Sequence[LimitUse], overruled: Mapping[int, Overruled]
) -> tuple[str, ...]:
    problem = results.problem
    reasons = _by_the_model(results)
    given = np.flatnonzero(steps.sources == EXAMPLE)
    for row, reason in zip(given.tolist(), _by_the_group(results, steps, given), strict=True):
        reasons[row] = reason
    _by_rules(problem, steps, reasons)
    _by_limits(problem, steps, reasons)
    for override in problem.overrides:
        reasons[override.row] = _by_override(problem, override, overruled[override.row])
    _add_doubts(problem, limits, reasons)
    return tuple(reason if reason.endswith((".", "!", "?")) else f"{reason}." for reason in reasons)


def overruled_votes(problem: Problem) -> dict[int, str]:
    """The votes in words, for each row whose class was later set, or cleared, by hand."""
    if not problem.ballots:
        return {}
    pooled, votes = tally(problem)
    rows = np.flatnonzero((votes > 0) & ~follows_votes(problem))
    return dict(zip(rows.tolist(), descriptions(pooled[rows], problem.classes), strict=True))


def _by_the_model(results: Results) -> list[str]:
    problem = results.problem
    helped, held = decisive_criteria(results.fit, results.scores)
    names = list(enumerate(problem.criterion_names))
    helps = {NO_CRITERION: ""} | {index: f", helped most by {name}" for index, name in names}
    holds = {NO_CRITERION: ""} | {index: f", held back most by {name}" for index, name in names}
    percents = np.rint(100 * results.credibilities.max(axis=1)).astype(int)
    rows = zip(results.assigned.tolist(), percents.tolist(), helped.tolist(), held.tolist(), strict=True)
    judge = "scorecard" if results.fit.is_scorecard else "model"
    sureness = " ({}% credible)" if results.fit.has_examples else ""
    return [
        f"The {judge} puts it in {problem.classes[at]}{sureness.format(sure)}{helps[up]}{holds[down]}"
        for at, sure, up, down in rows
    ]


def _by_the_group(results: Results, steps: Steps, rows: Integers) -> list[str]:
    problem, reasons, overruled = results.problem, [], overruled_votes(results.problem)
    given = problem.credibilities[rows]
    are_tied = most_credible(given).sum(axis=1) > 1
    words = problem.given(rows)
    is_range = problem.is_range
    for row, shares, is_tied, own, model in zip(
        rows.tolist(),
        words,
        are_tied.tolist(),
        steps.start[rows].tolist(),
        results.assigned[rows].tolist(),
        strict=True,
    ):
        name = problem.classes[own]
        if is_range[row]:
            choice = f"chooses {name}" if model == own else f"would say {problem.classes[model]}, so it is {name}"
            reason = f"The group said {shares}, and the model {choice}"
        elif is_tied:
            reason = f"The group was split ({shares}), and the model leans to {name}"
        else:
            reason = f"The group placed it in {name}"
            if shares != name:
                reason += f" ({shares})"
            if model != own:
                reason += f", where the model would say {problem.classes[model]}"
        if row in overruled:
            reason += f"; that was set by hand, overruling the votes ({overruled[row]})"
        reasons.append(reason)
    return reasons


def _by_rules(problem: Problem, steps: Steps, reasons: list[str]) -> None:
    is_range = problem.is_range & ~problem.excluded
    for rule, (hit, _) in reversed(list(zip(problem.knock_outs, problem.knocked_out, strict=True))):
        rows = np.flatnonzero(hit & (steps.sources == RULE) & (steps.decided == rule.at_best))
        opening = f"Knocked out by the rule “{problem.words(rule)}”"
        for row, start, tier in zip(rows.tolist(), steps.start[rows].tolist(), steps.tiers[rows].tolist(), strict=True):
            before = f"the group had said {problem.given([row])[0]}" if is_range[row] else ""
            reasons[row] = f"{opening}, where {before or f'{_WHO[tier]} {problem.classes[start]}'}"


def _by_limits(problem: Problem, steps: Steps, reasons: list[str]) -> None:
    def would_be(row: int) -> str:
        return f"It would be {problem.classes[steps.unlimited[row]]}"

    for line in steps.lines:
        title = problem.words(line.limit)
        if line.binds:
            for place, row in enumerate(line.queue[line.n_in :].tolist()):
                standing = "the first one out" if place == 0 else f"number {place + 1:,} of those left out"
                reasons[row] = f"{would_be(row)}, but is {standing} by the limit “{title}”"
        for row in line.unknown.tolist():
            column = problem.column_outline(line.limit.column)
            # A criterion's outline has no cells, and its gaps have no text to quote either.
            is_unread = bool(column.texts) and column.is_filled[row]
            why = f"as {quoted(column.texts[row])} could not be counted" if is_unread else "so it could not be counted"
            reasons[row] = f"{would_be(row)}, but gets no place under the limit “{title}”: its amount is unknown, {why}"


def _by_override(problem: Problem, override: Override, overruled: Overruled) -> str:
    classes = problem.classes
    was = "" if override.replaced in (None, override.decision) else f" from {classes[override.replaced or 0]}"
    if against := overruled.words(problem):
        standing = f", overruling {against}"
        if overruled.otherwise not in (override.replaced, override.decision):
            standing += f" (without it, it would now be {classes[overruled.otherwise]})"
    elif overruled.is_judges_class and was and not (problem.limits or problem.knock_outs):
        # With a rule or a limit, it may be that which has given way, and the model may always have agreed.
        standing = f" (the {overruled.judge} now agrees)"
    else:
        standing = f" (it would {'now ' if was else ''}be {classes[overruled.otherwise]} without the override too)"
    return f"Overridden{was} on {override.date.isoformat()}{standing}: {' '.join(override.reason.split())}"


def _add_doubts(problem: Problem, limits: Sequence[LimitUse], reasons: list[str]) -> None:
    doubts: list[tuple[Integers, str]] = [
        (
            np.flatnonzero(unknown),
            f"the rule “{rule.condition_on(problem.column_outline(rule.column))}” could not be checked",
        )
        for rule, (_, unknown) in zip(problem.knock_outs, problem.knocked_out, strict=True)
    ]
    doubts += [
        (np.flatnonzero(problem.rescored), "its scores have changed since its class was given"),
        (problem.rescored_overrides, "its scores have changed since the override"),
    ]
    for use in limits:
        doubts += [
            (use.tied, "it ties at the line, where the order of the table decided"),
            (use.uncounted, f"its {use.limit.column} is missing, so the limit could not count it"),
        ]
    for rows, doubt in doubts:
        for row in rows.tolist():
            if doubt not in reasons[row]:
                reasons[row] = f"{reasons[row].rstrip('.')}; {doubt}"
