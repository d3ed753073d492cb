"""Tables on reviews and periods, for the app and the report."""

import math

from mcda_core.decision import Decisions
from mcda_core.files.summaries import Finding, Summary
from mcda_core.insight import reviewers
from mcda_core.insight.deciding_reviews import hinges
from mcda_core.insight.moves import moves_in
from mcda_core.problem import Problem
from mcda_core.support.phrases import counted

_MOST_ROWS = 60


def moves_table(decisions: Decisions, most: int | None = None) -> Summary:
    classes = decisions.problem.classes
    return Summary(
        [
            ("Alternative", "text"),
            ("From", "text"),
            ("Was", "class"),
            ("To", "text"),
            ("Is", "class"),
            ("Move", "text"),
        ],
        [
            [
                each.alternative,
                each.since,
                classes[each.before],
                each.period,
                classes[each.after],
                "up" if each.after > each.before else "down",
            ]
            for each in moves_in(decisions)[:most]
        ],
    )


def review_tables(decisions: Decisions, with_profiles: bool) -> list[Finding]:
    """Without profiles, nothing is said of any one reviewer."""
    if not (problem := decisions.problem).reviews:
        return []
    marks, hinging = who_marks_high(problem, with_profiles), what_hinges(decisions)
    if not with_profiles:
        rows = [list(row) for row in dict.fromkeys(tuple(row[:-1]) for row in hinging.table.rows)]
        hinging = Finding(hinging.title, hinging.sentence, Summary(hinging.table.columns[:-1], rows))
    return [where_they_differ(problem), marks, hinging]


def where_they_differ(problem: Problem) -> Finding:
    found = reviewers.differences(problem)
    table = Summary(
        [("Alternative", "text"), ("Apart by", "percent"), ("Most of all on", "text"), ("Verdicts", "text")],
        [[problem.labels[each.row], each.spread, each.widest, each.verdicts] for each in found],
    )
    meaning = "How far the highest review is from the lowest, as a share of each scale, on average over the criteria."
    return Finding("Where reviewers differ most", meaning if found else "No two reviews differ on a scale.", table)


def who_marks_high(problem: Problem, with_profiles: bool = True) -> Finding:
    def lean(each: reviewers.Marking) -> str:
        margin = "" if math.isnan(each.margin) else f" ± {each.margin:.0%}"
        return "" if math.isnan(each.lean) else f"{round(each.lean, 2) + 0.0:+.0%}{margin}"

    found, title = reviewers.markings(problem), "Who marks high or low"
    if not with_profiles:
        leaning = f"{sum(each.is_clear for each in found):,} of {counted(len(found), 'reviewer')}"
        said = f"Clearly higher or lower than the others: {leaning}. Nobody's scores were corrected."
        return Finding(title, said, Summary([], []))
    ends = found if len(found) <= _MOST_ROWS else found[: _MOST_ROWS // 2] + found[-_MOST_ROWS // 2 :]
    table = Summary(
        [("Reviewer", "text"), ("Reviews", "count"), ("Towards the better end", "text"), ("Finding", "text")],
        [[each.reviewer, each.n_reviews, lean(each), each.words] for each in ends],
    )
    return Finding(title, reviewers.marking_sentence(found), table)


def what_hinges(decisions: Decisions) -> Finding:
    problem, found = decisions.problem, hinges(decisions)
    reviews, rows = problem.reviews, []
    assert reviews is not None
    for each in (found or [])[:_MOST_ROWS]:
        own = problem.row_with_id(int(reviews.about[each.review]))
        of = "" if own in (each.row, None) else f", on {problem.labels[own or 0]}"
        rows.append(
            [
                problem.labels[each.row],
                problem.classes[each.before],
                problem.classes[each.after],
                reviews.reviewer_of(each.review) + of,
            ]
        )
    table = Summary(
        [("Alternative", "text"), ("Is", "class"), ("Would be", "class"), ("Without the review by", "text")], rows
    )
    if found is None:
        sentence = "There are too many reviews to try leaving out each in turn."
    else:
        n_rows = len({each.row for each in found})
        cut = f" The first {_MOST_ROWS} of {len(found):,} cases are listed." if len(found) > _MOST_ROWS else ""
        count = counted(n_rows, "decision") if n_rows else "No decision"
        sentence = f"{count} would change if a single review were left out, with the model as it stands.{cut}"
    return Finding("Which decisions rest on one review", sentence, table)
