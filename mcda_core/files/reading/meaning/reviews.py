"""From a row for each review to a row for each alternative, with every review kept."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import text_of
from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import Problem, TableColumn
from mcda_core.problem.combining import Selection, combined_column, combined_scores, with_reviews
from mcda_core.problem.groups import Alternatives
from mcda_core.problem.reviews import SECOND_REVIEWS, Reviews
from mcda_core.support.arrays import Integers, Mask
from mcda_core.support.phrases import counted, listed, quoted
from mcda_core.support.texts import text_key

_MOST_NAMES_COMPARED = 500
_MOST_WORDS_OF_A_LEVEL = 3


def combined(rows: Problem, raters: Column, notes: Notes) -> tuple[Problem, Integers]:
    """The alternatives, and each one's first row among the reviews."""
    about = Alternatives.named(rows.names).of_row
    if period := rows.period_column:
        about = Alternatives.of(about * len(rows) + _codes(period.texts), len(rows)).of_row
    firsts = np.unique(about, return_index=True)[1]
    people = _reviewers(raters, about, notes)
    by = _codes(people)
    reviewers = tuple(people[row] for row in np.unique(by, return_index=True)[1].tolist())
    rows = replace(rows, others=tuple(map(_as_comments, rows.others)))
    own = [column for column in rows.others if _is_about_the_review(column, about, by)]
    stamp = next((column for column in reversed(own) if column.holds == "dates"), None)
    cells = tuple(_cells_of(rows, index) for index in range(len(rows.criteria)))
    reviews = Reviews(
        reviewers,
        by,
        about,
        (*cells, *rows.others),
        rows.credibilities,
        _superseded(about, by, stamp),
        heading=raters.name,
    )

    if stamp and reviews.superseded.any():
        notes.ask_now(stamp.name)
    m, chosen = len(firsts), Selection(np.flatnonzero(reviews.counts), about[reviews.counts])
    overrides = {int(about[each.row]): replace(each, row=int(about[each.row])) for each in rows.overrides}
    problem = Problem(
        tuple(rows.names[row] for row in firsts.tolist()),
        rows.criteria,
        np.column_stack([combined_scores(*pair, chosen, m) for pair in zip(cells, rows.criteria, strict=True)]),
        rows.classes,
        excluded=np.bincount(about, rows.excluded) > 0,
        missing=rows.missing,
        order_guessed=rows.order_guessed,
        others=tuple(combined_column(each, each, chosen, m) for each in rows.others if each not in own),
        overrides=tuple(overrides.values()),
    )
    problem = with_reviews(problem, reviews)
    _report(problem, reviews, stamp, notes)
    if (rows.weights != 1).any():
        notes.warn("Each review counts as one vote, so the weights of the rows were not used.")
    if count := int(rows.is_range.sum()):
        notes.warn(
            f"{counted(count, 'verdict is an open range', 'verdicts are open ranges')}, such as "
            f"{quoted(rows.given(np.flatnonzero(rows.is_range)[:1])[0])}. A vote cannot be one, so each was split "
            "equally among its classes."
        )
    return problem, firsts


def with_medians_settled(problem: Problem) -> Problem:
    """Which of two middle levels is the worse is known only once the directions are."""
    if problem.reviews is None:
        return problem
    scores, chosen = problem.scores.copy(), Selection.counted_in(problem, problem.reviews)
    for index, criterion in enumerate(problem.criteria):
        if criterion.levels and (cells := problem.reviews.column(criterion.name)):
            scores[:, index] = combined_scores(cells, criterion, chosen, len(problem))
    return replace(problem, scores=scores)


def _cells_of(rows: Problem, index: int) -> TableColumn:
    criterion, scores = rows.criteria[index], rows.scores[:, index]
    if criterion.levels:
        return replace(TableColumn.of_criterion(criterion, scores), name=criterion.name)
    # Scores are shown from their numbers, and their texts would double the memory that a long table takes.
    return replace(rows.column_outline(criterion.name), name=criterion.name, texts=("",) * len(rows), numbers=scores)


def _codes(texts: Sequence[str]) -> Integers:
    """A number for each text, shared by those that are the same, from 0 in order of first appearance."""
    by_key: dict[str, int] = {}
    code_of = {text: by_key.setdefault(text_key(text), len(by_key)) for text in dict.fromkeys(texts)}
    return np.fromiter(map(code_of.__getitem__, texts), dtype=np.int64, count=len(texts))


def _reviewers(raters: Column, about: Integers, notes: Notes) -> list[str]:
    """Reviews with no name on them may be by different people, so none of them replaces another."""
    people, unnamed = list(map(text_of, raters.as_typed or raters.cells)), Counter[int]()
    for row in [row for row, name in enumerate(people) if not name]:
        unnamed[int(about[row])] += 1
        people[row] = f"Unnamed reviewer {unnamed[int(about[row])]}"
    if unnamed:
        notes.warn(f"{counted(unnamed.total(), 'review names', 'reviews name')} no reviewer. Each of them counts.")
    return people


def _as_comments(column: TableColumn) -> TableColumn:
    """Remarks may repeat as levels do, but no remark should be outvoted."""
    if column.holds != "levels" or column.levels:
        return column
    is_prose = any(len(label.split()) > _MOST_WORDS_OF_A_LEVEL for label in column.labels)
    return replace(column, holds="text") if is_prose or headings.is_comment_heading(column.name) else column


def _is_about_the_review(column: TableColumn, about: Integers, by: Integers) -> bool:
    """Such as its time, its id or its reviewer's address. Those stay with the reviews, and out of the table."""
    if column.marks_periods or not _varies(column, about):
        return False
    is_marked = headings.is_id_heading(column.name) or headings.is_reviewer_heading(column.name)
    is_comment = headings.is_comment_heading(column.name)
    return column.holds == "dates" or (not is_comment and (is_marked or not _varies(column, by)))


def _varies(column: TableColumn, groups: Integers) -> bool:
    """Some group has two different values."""
    return len(_varying_groups(column, groups)) > 0


def _varying_groups(column: TableColumn, groups: Integers) -> Integers:
    is_number = column.holds == "numbers"
    known = ~column.gaps if is_number else column.is_filled
    values = (column.numbers if is_number else _codes(column.texts))[known]
    one_each = np.zeros(groups.max() + 1)
    one_each[groups[known]] = values
    return np.unique(groups[known][one_each[groups[known]] != values])


def _superseded(about: Integers, by: Integers, stamp: TableColumn | None) -> Mask:
    """By the timestamp. Where one of a person's reviews has none, or they have the same, by the order of the rows."""
    pairs = np.unique(about * (by.max() + 1) + by, return_inverse=True)[1]
    times = np.zeros(len(by)) if stamp is None else stamp.numbers
    times = np.where(np.bincount(pairs, np.isnan(times))[pairs] > 0, 0, times)
    order, superseded = np.lexsort((times, pairs)), np.zeros(len(by), dtype=bool)
    superseded[order[:-1]] = pairs[order[:-1]] == pairs[order[1:]]
    return superseded


def _report(problem: Problem, reviews: Reviews, stamp: TableColumn | None, notes: Notes) -> None:
    verdicts = ""
    if reviews.verdicts.any():
        verdicts = (
            " Verdicts became ballots." if problem.ballots else " Verdicts were pooled, being too many for ballots."
        )
    verb = "was" if len(reviews) == 1 else "were"
    notes.assume(
        f"{counted(len(reviews), 'review')} by {counted(len(reviews.reviewers), 'reviewer')} {verb} combined into "
        f"{counted(len(problem), 'alternative')}. Scores were averaged, and levels took their median.{verdicts}",
        "raters",
    )
    if len(twice := np.flatnonzero(reviews.superseded)):
        pairs = dict.fromkeys(
            f"{reviews.reviewer_of(at)} on {problem.labels[reviews.about[at]]}" for at in twice.tolist()
        )
        is_timed = stamp is not None and not stamp.gaps[twice].any()
        order = quoted(stamp.name) if stamp and is_timed else "the order of the rows"
        notes.warn(f"{SECOND_REVIEWS}, going by {order}: {listed(pairs, 5)}.")
    for column in problem.others:
        cells = reviews.column(column.name)
        if cells and column.holds == "numbers" and len(rows := _varying_groups(cells, reviews.about)):
            names = listed([problem.labels[row] for row in rows], 5)
            notes.warn(f"The reviews of {names} differ on {quoted(column.name)}, so the table has their mean.")
        elif cells and column.holds == "levels" and _varies(cells, reviews.about):
            notes.assume(f"Where reviews differ on {quoted(column.name)}, the commonest counts, and a tie is a gap.")
    _warn_of_slips(problem, np.bincount(reviews.about), notes)


def _warn_of_slips(problem: Problem, n_reviews: Integers, notes: Notes) -> None:
    """A name that one reviewer mistyped becomes an alternative of its own, with that one review."""
    if len(problem) > _MOST_NAMES_COMPARED:
        return
    for name in (problem.names[row] for row in np.flatnonzero(n_reviews == 1)):
        digits = [*filter(str.isdigit, name)]
        alike = [each for each in problem.names if each != name and [*filter(str.isdigit, each)] == digits]
        for other in get_close_matches(name, alike, n=1, cutoff=0.85):
            notes.warn(f"{quoted(name)} has one review, and is nearly {quoted(other)}. Correct it if they are one.")
