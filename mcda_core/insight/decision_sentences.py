"""What the app, the command, the workbook and the report say about the decisions. It is text, never markup."""

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.offers import Offer
from mcda_core.decision.points import AIM, Bands, PointsTable
from mcda_core.decision.steps import SOURCES
from mcda_core.insight.moves import latest_outcome
from mcda_core.insight.sentences import subject
from mcda_core.insight.subtotals import sections, table_outline
from mcda_core.problem import Problem
from mcda_core.support.phrases import counted, listed

_MOST_CLASSES_NAMED = 6
_SOURCES = {
    "example": "by the group's own class",
    "model": "by the model",
    "rule": "by a knock-out",
    "override": "by an override",
    "limit": "by a limit",
}


def outcome(decisions: Decisions) -> str:
    if decisions.periods:
        return latest_outcome(decisions)
    classes = decisions.problem.classes
    counts = np.bincount(decisions.decided, minlength=len(classes))
    shares = [f'{count:,} "{name}"' for count, name in zip(counts, classes, strict=True) if count][::-1]
    return (
        f"Decided on {counted(len(decisions.problem), 'alternative')}: {listed(shares, _MOST_CLASSES_NAMED) or 'none'}."
    )


def sources(decisions: Decisions) -> str:
    counts = dict(zip(SOURCES, np.bincount(decisions.steps.sources, minlength=len(SOURCES)).tolist(), strict=True))
    by = _SOURCES | {"model": "by the scorecard"} if decisions.results.fit.is_scorecard else _SOURCES
    parts = (f"{counts[source]:,} {words}" for source, words in by.items() if counts[source])
    opening = f"The {len(decisions.problem):,} rows of all periods were" if decisions.periods else "That was"
    return f"{opening} settled for {listed(parts) or 'none'}."


def two_counts(decisions: Decisions) -> str:
    """The model's count and the decisions', in each class where they differ. Empty if every row has the same class."""
    if not (n_moved := int((decisions.results.assigned != decisions.decided).sum())):
        return ""
    model, (own, final) = f"By itself, the {subject(decisions.results.fit)} would", _differing_counts(decisions)
    if not own:
        return f"{model} place {n_moved:,} of them otherwise, with as many in each class."
    return f"{model} have {own}; the decisions have {final}."


def csv_columns(decisions: Decisions) -> str:
    """Which of the CSV's two classes is which. Empty if they are the same in every row."""
    if not (n_moved := int((decisions.results.assigned != decisions.decided).sum())):
        return ""
    judge, rows = subject(decisions.results.fit), counted(len(decisions.problem), "row")
    own, final = (f", with {counts}" if counts else "" for counts in _differing_counts(decisions))
    ending = "." if own else f". They differ in {n_moved:,} of those."
    return f'In the CSV\'s {rows}, "class" is the {judge}\'s own{own}; "decision" is the final one{final}{ending}'


def _differing_counts(decisions: Decisions) -> tuple[str, str]:
    """The model's and the decisions', in the classes where they differ. Both are empty if there is no such class."""
    classes = decisions.problem.classes
    counts = [np.bincount(each, minlength=len(classes)) for each in (decisions.results.assigned, decisions.decided)]
    differing = np.flatnonzero(counts[0] != counts[1])[::-1]
    own, final = (listed([f'{each[at]:,} in "{classes[at]}"' for at in differing], 4) for each in counts)
    return own, final


def knock_outs(decisions: Decisions) -> list[str]:
    problem = decisions.problem
    pairs = zip(problem.knock_outs, problem.knocked_out, strict=True)
    return [
        f"{problem.words(rule)}. It applies to {counted(int(hit.sum()), 'alternative')}." for rule, (hit, _) in pairs
    ]


def rules_and_limits(decisions: Decisions) -> list[str]:
    return [*knock_outs(decisions), *(use.summary(decisions.problem) for use in decisions.limits)]


def overrides(decisions: Decisions) -> list[str]:
    problem = decisions.problem
    return [
        f"{problem.labels[each.row]}: {problem.classes[each.decision]}. {decisions.reasons[each.row]}"
        for each in problem.overrides
    ]


def offer(found: Offer, problem: Problem) -> str:
    return (
        f"All {found.n_examples:,} examples with “{found.rule.condition}” are {problem.classes[0]}, unlike those "
        "beside them. That looks like a knock-out."
    )


def points_agreement(table: PointsTable, problem: Problem) -> str:
    if table.is_exact:
        return "These points are exact: any alternative with the scores listed gets the same class as from the model."
    short = f", short of the {AIM:.0%} aimed for: finer bands would not fit a page" if table.agreement < AIM else ""
    return (
        f"These points give the model's class for {np.floor(1000 * table.agreement) / 10:g}% of the "
        f"{counted(len(problem), 'alternative')} in the table{short}. The bands were fitted to those, so expect a "
        "little less on new ones."
    )


def points_sections(table: PointsTable, problem: Problem) -> list[tuple[str, list[Bands]]]:
    """Each group's heading, with the most that it can earn, and its criteria. A table without groups has no heading."""
    most = np.array([bands.most for bands in table.bands], dtype=float)
    return [
        (
            f"{each.name}: up to {counted(round(each.amount), 'point')}" if each.name else "",
            [table.bands[index] for index in each.members],
        )
        for each in sections(table_outline(problem, most))
    ]


def points_totals(table: PointsTable, problem: Problem) -> list[tuple[str, str]]:
    """Each class, the best first, with the totals that earn it."""
    rows, next_up = [], None
    for name, least in reversed(list(zip(problem.classes, table.least_totals, strict=True))):
        reach = f"{least} or more" if next_up is None else " to ".join(map(str, dict.fromkeys([least, next_up - 1])))
        rows.append((name, "no total" if least is None else reach))
        next_up = next_up if least is None else least
    return rows
