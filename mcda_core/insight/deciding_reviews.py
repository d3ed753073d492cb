"""Which decisions would change without any one review. The model is held as it stands."""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.steps import under_limits
from mcda_core.problem import Limit, Problem
from mcda_core.problem.combining import Selection, pooled_verdicts, with_selection_changed
from mcda_core.problem.pooling import follows_votes, tally
from mcda_core.problem.reviews import Reviews
from mcda_core.results import Results
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.texts import text_key

_MOST_PAIRS = 5_000_000
_MOST_ROWS_QUEUED = 10_000_000
"""Under a limit, all rows queue again for each review."""


@dataclass(frozen=True)
class Hinge:
    """Without this review, this row's decision would be another. Under a limit it may be another alternative's."""

    review: int
    row: int
    before: int
    after: int


def hinges(decisions: Decisions) -> list[Hinge] | None:
    """None if there are too many reviews to try. An alternative's only review is not tried."""
    problem, reviews = decisions.problem, decisions.problem.reviews
    if reviews is None:
        return []
    counted = Selection.counted_in(problem, reviews)
    sizes = np.bincount(counted.rows, minlength=len(problem))
    is_tried = (sizes[counted.rows] > 1) & ~problem.earlier[counted.rows]
    tried = Selection(counted.reviews[is_tried], counted.rows[is_tried])
    if (sizes**2).sum() > _MOST_PAIRS or (problem.limits and len(tried.rows) * len(problem) > _MOST_ROWS_QUEUED):
        return None
    if not len(tried.rows):
        return []
    without = Decisions(Results(decisions.results.fit, _each_left_out(problem, reviews, tried)))
    amounts = {limit: without.problem.numbers(limit.column) for limit in problem.limits if limit.column}
    found = []
    for place, (review, row) in enumerate(zip(tried.reviews.tolist(), tried.rows.tolist(), strict=True)):
        if problem.limits:
            decided = _queued_again(decisions, without, amounts, place, row)
            changes = [(at, decided[at]) for at in np.flatnonzero(decided != decisions.decided).tolist()]
        else:
            changes = [(row, without.decided[place])] if without.decided[place] != decisions.decided[row] else []
        found += [Hinge(review, at, int(decisions.decided[at]), int(after)) for at, after in changes]
    return sorted(found, key=lambda each: (-max(each.before, each.after), each.row))


def _each_left_out(problem: Problem, reviews: Reviews, tried: Selection) -> Problem:
    """A row for each review that is tried: its alternative as it would be without it, under no limit."""
    order = np.argsort(tried.rows, kind="stable")
    starts, sizes = np.searchsorted(tried.rows[order], tried.rows), np.bincount(tried.rows)[tried.rows]
    places = np.repeat(np.arange(len(sizes)), sizes)
    fellows = tried.reviews[order[starts[places] + np.arange(len(places)) - (np.cumsum(sizes) - sizes)[places]]]
    is_other = fellows != tried.reviews[places]
    rows = replace(problem, ballots=(), reviews=None, limits=()).take(tried.rows)
    rows = with_selection_changed(
        rows, reviews, Selection(fellows, places), Selection(fellows[is_other], places[is_other])
    )
    return replace(rows, credibilities=_classes_without(problem, reviews, tried))


def _classes_without(problem: Problem, reviews: Reviews, tried: Selection) -> Floats:
    verdicts, by = reviews.verdicts[tried.reviews], reviews.by[tried.reviews]
    if problem.ballots:
        (pooled, votes), follows = tally(problem), follows_votes(problem)
        weights = [ballot.weight for ballot in problem.ballots if ballot.weight > 0] or [1]
        ballots, own = {text_key(each.participant): each for each in problem.ballots}, np.zeros_like(verdicts)
        for person, name in enumerate(reviews.reviewers):
            if ballot := ballots.get(text_key(name)):
                cast = (by == person) & np.isclose(ballot.credibilities[tried.rows], verdicts).all(axis=1)
                own[cast] = ballot.weight / np.mean(weights) * verdicts[cast]
    else:
        (pooled, votes), own = pooled_verdicts(problem, reviews), verdicts
        follows = np.asarray(np.isclose(pooled, problem.credibilities).all(axis=1))
    mass = ((pooled * votes[:, None])[tried.rows] - own).round(12).clip(0)
    rest = mass / np.where(mass.any(axis=1), mass.sum(axis=1), 1)[:, None]
    # As in `with_reviews`: the votes are pooled afresh, unless the panel has set the class apart from them.
    is_pooled = follows[tried.rows] | (own.any(axis=1) & ~problem.assigned_here[tried.rows] & bool(problem.ballots))
    return np.where(is_pooled[:, None], rest, problem.credibilities[tried.rows])


def _queued_again(
    decisions: Decisions, without: Decisions, amounts: dict[Limit, Floats], place: int, row: int
) -> Integers:
    def swapped(own: np.ndarray, other: np.ndarray) -> np.ndarray:
        result = own.copy()
        result[row] = other[place]
        return result

    steps = decisions.steps
    steps = replace(
        steps,
        unlimited=swapped(steps.unlimited, without.steps.unlimited),
        tiers=swapped(steps.tiers, without.steps.tiers),
    )
    taken = {
        line.limit: swapped(line.amounts, amounts[line.limit]) if line.limit.column else line.amounts
        for line in steps.lines
    }
    return under_limits(
        decisions.problem, steps, swapped(decisions.results.values, without.results.values), taken
    ).decided
