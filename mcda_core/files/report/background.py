"""What the model was made from: the data and the examples."""

from dataclasses import dataclass

import numpy as np

from mcda_core.files.score_columns import Content
from mcda_core.files.summaries import Display, Summary, indents, scale_words
from mcda_core.insight.contradictions import find_contradictions
from mcda_core.insight.subtotals import table_outline
from mcda_core.problem import Problem
from mcda_core.support.phrases import counted, listed

_MOST_LISTED = 5
_MOST_SCORE_ROWS, _MOST_SCORE_COLUMNS = 100, 7


@dataclass(frozen=True)
class DataPart:
    sentence: str
    criteria: Summary
    scores: Summary | None
    """None if the table is too large to print."""


@dataclass(frozen=True)
class ExamplesPart:
    sentence: str
    consistency: str
    contradictions: list[str]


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


def describe_examples(problem: Problem) -> ExamplesPart | None:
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
    sentence = f"Examples are alternatives that were given a class. The project has {len(given):,}{use}"
    amounts = (f"{amount:,.1f}".removesuffix(".0") for amount in given.sum(axis=0))
    shares = [f'{amount} in "{name}"' for amount, name in zip(amounts, problem.classes, strict=True)]
    sentence += f": {listed(shares[::-1], len(shares))}."
    if n_shared:
        sentence += f" For {n_shared:,} of them, credibility is shared between classes."
    if len(ranges):
        sentence += (
            f' For {len(ranges):,}, only an open range was given, such as "{problem.given(ranges[:1])[0]}"; those '
            "counts spread each over its classes."
        )
    if n_unused:
        sentence += (
            f" Another {n_unused:,} had a class too, but went unused: excluded, knocked out, or with missing scores."
        )
    return ExamplesPart(sentence, *_contradictions(problem))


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
