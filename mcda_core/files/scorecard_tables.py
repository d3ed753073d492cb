"""Tables on stated weights and on groups, for the workbook and the report."""

import numpy as np

from mcda_core.decision.points import PointsTable
from mcda_core.files.score_columns import Content
from mcda_core.files.summaries import Display, Finding, Summary, indents
from mcda_core.insight import scorecard_sentences
from mcda_core.insight.stated_weights import contradicted_examples, weigh_up
from mcda_core.insight.subtotals import Subtotal, outline, sections, table_outline
from mcda_core.insight.value_scale import ValueScale
from mcda_core.problem import Problem
from mcda_core.results import Results
from mcda_core.support.arrays import Floats

_MOST_CONTRADICTED = 200
_MOST_SENTENCES = 5


def weights_against_examples(results: Results) -> list[Finding]:
    """What the examples make of the stated weights. Empty without either."""
    return [each for each in (_said_and_suggested(results), _contradicted(results)) if each]


def _said_and_suggested(results: Results) -> Finding | None:
    problem, title = results.fit.problem, "What was said, and what the examples suggest"
    if problem.stated_weights is None or not results.fit.has_examples:
        return None
    if (check := weigh_up(results.fit)) is None:
        return Finding(title, "There are too few examples yet to suggest weights of their own.", Summary([], []))
    lines, each = check.in_outline(problem.groups)
    entries = zip(each.criteria, each.said, each.suggested, each.low, each.high, each.differs, strict=True)
    rows: list[list[Content]] = [
        [name, said, suggested, f"{low:.0%} to {high:.0%}", "differs" if differs else ""]
        for name, said, suggested, low, high, differs in entries
    ]
    columns: list[tuple[str, Display]] = [("Criterion", "text"), ("Stated", "percent"), ("Suggested", "percent")]
    table = Summary([*columns, ("Likely range", "number"), ("Finding", "text")], rows, indents(lines))
    finding = " ".join(check.clear_differences[:_MOST_SENTENCES])
    finding = finding or "No stated weight clearly differs from what the examples suggest."
    return Finding(title, f"{scorecard_sentences.SAID_MEANING} {finding}", table)


def _contradicted(results: Results) -> Finding | None:
    fit, problem = results.fit, results.problem
    if not fit.is_scorecard or not problem.is_learned_from.any():
        return None
    found, scale = np.asarray(contradicted_examples(results), dtype=int), ValueScale.of(fit)
    shown, totals = found[:_MOST_CONTRADICTED], scale.for_showing(results.values, 3)
    rows = [
        [problem.labels[row], given, problem.classes[results.assigned[row]], totals[row]]
        for row, given in zip(shown.tolist(), problem.given(shown), strict=True)
    ]
    table = Summary([("Example", "text"), ("Given", "text"), ("Scorecard", "class"), (scale.title, "decimal")], rows)
    sentence = scorecard_sentences.contradicted(len(found), int(problem.is_learned_from.sum()))
    cut = f" The first {len(shown):,} are listed." if len(shown) < len(found) else ""
    return Finding("Examples that the kept weights contradict", sentence + cut, table)


def earned_by_group(results: Results) -> list[tuple[Subtotal, Floats]]:
    """Each group with its weight, heaviest first, and the value that every row earns in it. Empty without groups."""
    problem, model = results.problem, results.fit.model
    if not problem.groups:
        return []
    earned = model.contributions(results.scores)
    groups = sections(outline(problem.criterion_names, problem.groups, model.weights))
    return [(group, earned[:, list(group.members)].sum(axis=1)) for group in groups]


def points_grid(table: PointsTable, problem: Problem) -> Summary | None:
    """A row for each criterion and a column for each score. None unless all criteria are marked alike."""
    labels = {bands.labels for bands in table.bands}
    if len(labels) > 1 or not (scores := labels.pop()) or problem.stated_weights is None:
        return None
    lines = table_outline(problem)
    points = np.array([[*bands.points, bands.gap, bands.most] for bands in table.bands])
    rows: list[list[Content]] = [
        [line.name, *[None] * (len(scores) + 1), int(points[list(line.members), -1].sum())]
        if line.is_group
        else [table.bands[line.members[0]].criterion.title, *points[line.members[0]].tolist()]
        for line in lines
    ]
    columns: list[tuple[str, Display]] = [(score, "count") for score in (*scores, "missing", "At most")]
    return Summary([("Points for a score of", "text"), *columns], rows, indents(lines))
