"""A table that was read anew takes over all that was said about the old one's alternatives.

Rows that stay keep their order, so that the same examples still make the same model. New rows come at the end.
"""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from mcda_core.problem.columns import TableColumn, empty_column
from mcda_core.problem.combining import has_own_votes, with_reviews, with_set_aside
from mcda_core.problem.identities import ids_for
from mcda_core.problem.pooling import tally
from mcda_core.problem.problem import Problem
from mcda_core.problem.reviews import Reviews
from mcda_core.support.arrays import Integers, Mask, agree
from mcda_core.support.texts import text_key


def carried_over(old: Problem, new: Problem, old_rows: Integers, absent: Collection[str] = ()) -> Problem:
    """The rows and cells of `new`, with the ids, votes, examples, overrides and rules of `old`.

    Parameters
    ----------
    old : the table as it stands. The examples of its earlier rounds stay as they are
    new : the same criteria and classes, but for any levels that a category has gained
    old_rows : for each row of `new`, its row in `old`, or -1
    absent : the columns that `new` says nothing about, whose cells stay
    """
    before, rows = aligned(replace(old, criteria=new.criteria), new, old_rows, old.earlier)
    scores, given = before.scores.copy(), [at for at, name in enumerate(new.criterion_names) if name not in absent]
    scores[rows[:, None], given] = new.scores[:, given]
    names = np.array(before.names, dtype=object)
    names[rows] = new.names
    columns = {column.name: column for column in before.others}
    for column in (each for each in new.others if each.name not in absent):
        columns[column.name] = overlaid(
            columns.get(column.name) or empty_column(column.name, len(before)), column, rows
        )
    after = with_opinions_of(
        replace(before, names=tuple(names), scores=scores, others=tuple(columns.values())), new, rows
    )
    changed = np.asarray(~agree(before.scores, after.scores).all(axis=1))
    return flagged(after, new, rows, changed & np.isin(after.ids, old.ids), old)


def aligned(old: Problem, new: Problem, old_rows: Integers, also_kept: Mask) -> tuple[Problem, Integers]:
    """The old table without the rows that leave and with blank ones for those that come, and where each of `new` is."""
    is_new, stays = old_rows < 0, also_kept.copy()
    stays[old_rows[~is_new]] = True
    names = [new.names[row] for row in np.flatnonzero(is_new).tolist()]
    gaps, ids = np.full((len(names), len(old.criteria)), np.nan), ids_for(names, new.scores[is_new], old.ids)
    rows = np.where(is_new, stays.sum() + np.cumsum(is_new) - 1, np.cumsum(stays)[old_rows] - 1)
    return (old if stays.all() else old.take(stays)).with_rows(names, gaps, ids), rows


def overlaid(own: TableColumn, cells: TableColumn, rows: Integers) -> TableColumn:
    """The column with these cells in these rows."""
    sources = np.arange(len(own.texts))
    sources[rows] = len(own.texts) + np.arange(len(rows))
    return own.followed_by(cells).take(sources)


def with_opinions_of(problem: Problem, new: Problem, rows: Integers) -> Problem:
    """The problem with the reviews, classes and overrides in the file, wherever the panel has not spoken itself."""
    problem = _with_reviews_of(problem, new, rows) if new.reviews else _with_classes_of(problem, new, rows)
    own = {each.row for each in problem.overrides}
    brought = [replace(each, row=int(rows[each.row])) for each in new.overrides if rows[each.row] not in own]
    return replace(problem, overrides=(*problem.overrides, *brought)) if brought else problem


def flagged(problem: Problem, new: Problem, rows: Integers, changed: Mask, old: Problem) -> Problem:
    """With a flag on each opinion that is older than its row's scores. One that came with the new scores is not."""
    is_from_the_file = np.zeros(len(problem), dtype=bool)
    is_from_the_file[rows] = new.is_example
    was_overridden = np.isin(problem.ids, old.ids[[each.row for each in old.overrides]])
    is_older = has_own_votes(problem) | problem.assigned_here | ~is_from_the_file
    return problem.with_rescored(changed & was_overridden, changed & is_older)


def _with_reviews_of(problem: Problem, new: Problem, rows: Integers) -> Problem:
    """The file's reviews replace those of its rows. One that was set aside is so still, even if it was sent again."""
    assert new.reviews is not None
    old, reviews = problem.reviews, replace(new.reviews, about=problem.ids[rows[new.rows_with_ids(new.reviews.about)]])
    if old and (kept := old.of(np.delete(problem.ids, rows))):
        reviews = kept.followed_by(reviews)
    problem = with_reviews(problem, reviews)
    reasons = _set_aside_again(old, reviews) if old else {}
    if reasons == reviews.set_aside:
        return problem
    return replace(with_set_aside(problem, reasons), rescored=problem.rescored, overrides=problem.overrides)


def _set_aside_again(old: Reviews, new: Reviews) -> dict[int, str]:
    reasons = {(int(old.about[at]), text_key(old.reviewer_of(at))): reason for at, reason in old.set_aside.items()}
    candidates = np.flatnonzero(np.isin(new.about, [about for about, _ in reasons]) & ~new.superseded).tolist()
    keys = {at: (int(new.about[at]), text_key(new.reviewer_of(at))) for at in candidates}
    return {at: reasons[key] for at, key in keys.items() if key in reasons}


def _with_classes_of(problem: Problem, new: Problem, rows: Integers) -> Problem:
    is_open = (~problem.assigned_here & (tally(problem)[1] == 0))[rows] & new.is_example
    credibilities, weights, excluded = problem.credibilities.copy(), problem.weights.copy(), problem.excluded.copy()
    credibilities[rows[is_open]], weights[rows[is_open]] = new.credibilities[is_open], new.weights[is_open]
    excluded[rows] |= new.excluded
    ends, by_amount = problem.open_ends, problem.by_amount.copy()
    ends[rows[is_open]], by_amount[rows[is_open]] = new.open_ends[is_open], new.by_amount[is_open]
    return replace(
        problem,
        credibilities=credibilities,
        weights=weights,
        excluded=excluded,
        or_better=ends > 0,
        or_worse=ends < 0,
        by_amount=by_amount,
    )


def with_batch(old: Problem, new: Problem) -> Problem:
    """The table with the rows of `new` at its end, and unlike `with_alternatives`, with their classes and verdicts."""
    joined = old.with_alternatives(replace(new, reviews=None))
    return with_opinions_of(joined, new, np.arange(len(old), len(joined)))
