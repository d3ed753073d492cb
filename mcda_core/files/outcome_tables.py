"""The outcome by a column, as a table for the app, the report and the workbook."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.files.summaries import Display, Finding, Summary
from mcda_core.insight.outcome_by import OutcomeBy, Share, outcome_by
from mcda_core.insight.sentences import subject
from mcda_core.problem import Problem
from mcda_core.results import Results
from mcda_core.support.phrases import quoted

MEANING = (
    "Beside each share stands its 95% interval: where those overlap widely, chance could explain the difference. "
    "A split example counts in part. There is no share for fewer than five. "
    "A difference is a question to look into, and neither it nor its absence "
    "is a verdict on fairness."
)
_MOST_CLASSES_IN_TURN = 4


def outcome_tables(whole: Problem, results: Results, columns: str | Sequence[str]) -> list[Finding]:
    """A table for each column and each class above the worst; of many classes, the best and any under a limit."""
    if not columns:
        return []
    # The rows of the whole table that are not among the results are there only for their examples.
    problem = replace(whole, earlier=~np.isin(whole.ids, results.problem.ids))
    decisions, columns = Decisions(Results(results.fit, problem)), [columns] if isinstance(columns, str) else columns
    ons = list(range(len(problem.classes) - 1, 0, -1))
    if len(problem.classes) > _MOST_CLASSES_IN_TURN:
        ons = sorted({ons[0], *(limit.on for limit in problem.limits)}, reverse=True)
    return [
        outcome_table(decisions, outcome_by(decisions, column, problem.classes[on]))
        for column in dict.fromkeys(map(problem.find_column, columns))
        for on in ons
    ]


def outcome_table(decisions: Decisions, found: OutcomeBy) -> Finding:
    problem, judge = decisions.problem, subject(decisions.results.fit)
    titles = {"examples": "Among the examples", "model": f"By the {judge} alone", "decisions": "In the decisions"}
    if not found.overall.examples.size:
        del titles["examples"]
    columns: list[tuple[str, Display]] = [(title, "text") for title in (found.column, *titles.values())]
    rows = [
        [each.label, *(_words(getattr(each, name)) for name in titles)] for each in (*found.outcomes, found.overall)
    ]
    name = quoted(found.column)
    said = f"{name} is a criterion, so the {judge} takes it into account."
    if found.column not in problem.criterion_names:
        said = f"{name} is no criterion, but the scores and the examples may still go with it."
    if problem.period_column and problem.period_column.name != found.column:
        said += " Each alternative counts once, at its latest period."
    if problem.earlier.any():
        said += " The examples include earlier ones, which are not decided again."
    reach = problem.classes[found.on] + (" or better" if found.on < len(problem.classes) - 1 else "")
    table = Summary(columns, rows, ["subtotal" if row is rows[-1] else "" for row in rows])
    return Finding(f"The share in {reach}, by {found.column}", said, table)


def _words(share: Share) -> str:
    if share.count is None or share.interval is None:
        return f"only {share.size}, too few for a share" if share.size else "none"
    count = f"{share.count:,.1f}".removesuffix(".0")
    low, high = share.interval
    return f"{share.share:.0%} ({low:.0%} to {high:.0%}), {count} of {share.size:,}"
