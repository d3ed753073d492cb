"""What the model was made from: the data, the examples and the group."""

from dataclasses import dataclass

import numpy as np

from mcda_core.charts.distribution import distribution_chart
from mcda_core.charts.weights import weights_chart
from mcda_core.files.report.figures import Chart, Figures
from mcda_core.files.score_columns import Content
from mcda_core.files.summaries import Display, Summary, indents, scale_words
from mcda_core.fit import Fit
from mcda_core.insight.contradictions import find_contradictions
from mcda_core.insight.group import GroupView, group_view, implied_weights
from mcda_core.insight.subtotals import table_outline
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import describe
from mcda_core.support.phrases import counted, listed

_MOST_LISTED = 5
_MOST_SCORE_ROWS, _MOST_SCORE_COLUMNS = 100, 7
_MOST_CHARTED_PEOPLE, _MOST_BARS = 8, 40


@dataclass(frozen=True)
class DataPart:
    sentence: str
    criteria: Summary
    scores: Summary | None
    """None if the table is too large to print."""


@dataclass(frozen=True)
class ExamplesPart:
    sentence: str
    chart: Chart
    consistency: str
    contradictions: list[str]


@dataclass(frozen=True)
class GroupPart:
    sentence: str
    participants: Summary
    splits: Summary
    chart: Chart | None


def describe_data(problem: Problem) -> DataPart:
    rows: list[list[Content]] = []
    lines = table_outline(problem)
    for line in lines:
        if line.is_group:
            rows.append([line.name, None, None, None])
            continue
        criterion, column = problem.criteria[line.members[0]], problem.scores[:, line.members[0]]
        known = column[~np.isnan(column)]
        reach = f"{criterion.show(known.min())} to {criterion.show(known.max())}" if len(known) else ""
        if not criterion.kind.is_ordered:
            reach = listed(criterion.levels, most=_MOST_LISTED)
        rows.append([criterion.name, scale_words(criterion), reach, len(column) - len(known)])
    criteria = Summary(
        [("Criterion", "text"), ("Scale", "text"), ("Scores", "text"), ("Missing", "count")], rows, indents(lines)
    )
    grouped = f", with {counted(len(problem.groups), 'group')}" if problem.groups else ""
    sentence = (
        f"The table has {counted(len(problem), 'alternative')}, scored on "
        f"{counted(len(problem.criteria), 'criterion', 'criteria')}{grouped}. "
        f"From worst to best, the classes are {listed(problem.classes, most=len(problem.classes))}."
    )
    fits_a_page = len(problem) <= _MOST_SCORE_ROWS and len(problem.criteria) <= _MOST_SCORE_COLUMNS
    return DataPart(sentence, criteria, _scores(problem) if fits_a_page else None)


def _scores(problem: Problem) -> Summary:
    columns: list[tuple[str, Display]] = [(name, "number") for name in problem.criterion_names]
    rows = [
        [label, *(criterion.show(score) for criterion, score in zip(problem.criteria, scores, strict=True))]
        for label, scores in zip(problem.labels, problem.scores, strict=True)
    ]
    return Summary([("Alternative", "text"), *columns], rows)


def describe_examples(problem: Problem, figures: Figures) -> ExamplesPart | None:
    """None for a table of new alternatives alone."""
    given = problem.credibilities[problem.is_learned_from]
    if not len(given):
        return None
    ranges = np.flatnonzero(problem.is_range & problem.is_learned_from)
    n_shared = int(((given.max(axis=1) < 1) & ~problem.is_range[problem.is_learned_from]).sum())
    n_unused, use = (
        int(problem.is_example.sum()) - len(given),
        " to learn from" if problem.stated_weights is None else "",
    )
    sentence = f"Examples are alternatives that were given a class. The project has {len(given):,}{use}."
    if n_shared:
        sentence += f" For {n_shared:,} of them, credibility is shared between classes."
    if len(ranges):
        sentence += (
            f' For {len(ranges):,}, only an open range was given, such as "{problem.given(ranges[:1])[0]}"; the chart '
            "spreads each over its classes."
        )
    if n_unused:
        sentence += (
            f" Another {n_unused:,} had a class too, but went unused: excluded, knocked out, or with missing scores."
        )
    chart = figures.add(distribution_chart(problem.classes, given.sum(axis=0), "Examples"), "Examples in each class")
    return ExamplesPart(sentence, chart, *_contradictions(problem))


def _contradictions(problem: Problem) -> tuple[str, list[str]]:
    def named(row: int) -> str:
        return f"{problem.labels[row]} ({problem.given([row])[0]})"

    found = find_contradictions(problem, most=_MOST_LISTED)
    if found.n_compared < 2:
        return "", []
    among = f"Among the {found.n_compared:,} examples compared,"
    if not found.n_pairs:
        return f"{among} none is placed below one that it equals or beats on every criterion.", []
    pairs = []
    for each in found.examples:
        if each.placed_below:
            pairs.append((each.row, each.placed_below[0]))
        if each.placed_above:
            pairs.append((each.placed_above[0], each.row))
    lines = [f"{named(lower)} scores at least as well as {named(higher)}." for lower, higher in dict.fromkeys(pairs)]
    sentence = (
        f"{among} there {'is' if found.n_pairs == 1 else 'are'} {counted(found.n_pairs, 'contradiction')}: one is "
        "placed below another that it equals or beats on every criterion. No model can honour both."
    )
    return sentence + (" For example:" if found.n_pairs > len(lines) else ""), lines


def describe_group(fit: Fit, problem: Problem, figures: Figures) -> GroupPart | None:
    if not any(ballot.credibilities.any() for ballot in problem.ballots):
        return None
    view, implied = group_view(problem), implied_weights(fit, problem)
    weights = dict(zip(implied.participants, implied.weights, strict=True))
    n_voted = int((view.voters > 0).sum())
    sentence = f"{counted(len(problem.ballots), 'participant')} voted on {counted(n_voted, 'alternative')}."
    if (view.voters > 1).any():
        sentence += f" They all agreed on {view.n_unanimous:,}, and differed on {len(view.splits):,}."
    rows: list[list[Content]] = []
    for ballot, leniency in zip(problem.ballots, view.leniency, strict=True):
        own = weights.get(ballot.participant)
        first = "too few votes to tell" if own is None else f"{problem.criterion_names[own.argmax()]} ({own.max():.0%})"
        rows.append(
            [
                ballot.participant,
                ballot.weight,
                int(ballot.credibilities.any(axis=1).sum()),
                _leniency_words(leniency),
                first,
            ]
        )
    columns: list[tuple[str, Display]] = [("Participant", "text"), ("Say", "number"), ("Votes", "count")]
    participants = Summary([*columns, ("Beside the others", "text"), ("Seems to care most about", "text")], rows)
    chart = None
    if 1 < len(weights) <= _MOST_CHARTED_PEOPLE and implied.weights.size <= _MOST_BARS:
        chart = figures.add(
            weights_chart(problem.criterion_names, weights, problem.groups), "The weights that each one's votes imply"
        )
    return GroupPart(sentence, participants, _splits(problem, view), chart)


def _leniency_words(leniency: float) -> str:
    if np.isnan(leniency):
        return "no votes in common"
    if abs(leniency) < 0.2:
        return "about as strict"
    return f"{'more lenient' if leniency > 0 else 'stricter'} by {abs(leniency):.1f} classes"


def _splits(problem: Problem, view: GroupView) -> Summary:
    rows = [
        [problem.labels[row], describe(view.pooled[row], problem.classes), float(view.disagreement[row].round(1))]
        for row in view.splits[:_MOST_LISTED]
    ]
    return Summary([("Alternative", "text"), ("Votes", "text"), ("Classes between two voters", "number")], rows)
