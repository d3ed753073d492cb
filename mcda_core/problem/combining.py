"""From several reviews of an alternative to its one row.

Numbers are averaged. Levels take their median, and of two middle ones the worse. Categories take the commonest.
Verdicts become ballots. Nobody's scores are corrected for being strict or lenient.
"""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.ballot import Ballot
from mcda_core.problem.columns import TableColumn, plain_number
from mcda_core.problem.criterion import Criterion
from mcda_core.problem.pooling import follows_votes, pool_ballots, tally
from mcda_core.problem.problem import Problem
from mcda_core.problem.reviews import Reviews
from mcda_core.support.arrays import Floats, Integers, agree
from mcda_core.support.texts import text_key

MOST_BALLOT_CELLS = 20_000_000
"""A ballot has a cell for every alternative and class. Beyond this many in all, verdicts are pooled without ballots."""


@dataclass(frozen=True)
class Selection:
    """Some reviews, each with the row that it goes into."""

    reviews: Integers
    rows: Integers

    @classmethod
    def counted_in(cls, problem: Problem, reviews: Reviews) -> "Selection":
        rows = problem.rows_with_ids(reviews.about)
        positions = np.flatnonzero(reviews.counts & (rows >= 0))
        return cls(positions, rows[positions])


def combined_scores(cells: TableColumn, criterion: Criterion, chosen: Selection, n_rows: int) -> Floats:
    if not criterion.levels:
        return _mean(cells.numbers, chosen, n_rows)
    counts = _level_counts(cells.positions_in(criterion.levels), len(criterion.levels), chosen, n_rows)
    totals = counts.sum(axis=1)
    median = (counts.cumsum(axis=1) >= (totals[:, None] + 1) // 2).argmax(axis=1)
    return np.where(totals > 0, median if criterion.kind.is_ordered else counts.argmax(axis=1), np.nan)


def combined_column(cells: TableColumn, like: TableColumn, chosen: Selection, n_rows: int) -> TableColumn:
    """For a column that is no criterion. Dates take the latest, and different comments stand side by side."""
    if like.holds == "numbers":
        return _with_numbers(cells, like, _mean(cells.numbers, chosen, n_rows), chosen)
    if like.holds == "dates":
        latest = np.full(n_rows, np.nan)
        np.fmax.at(latest, chosen.rows, cells.numbers[chosen.reviews])
        return _with_numbers(cells, like, latest, chosen)
    if like.former_role and like.former_role.criterion.levels:
        criterion = like.former_role.criterion
        labels = TableColumn.of_criterion(criterion, combined_scores(cells, criterion, chosen, n_rows))
        return replace(like, texts=labels.texts, numbers=labels.numbers)
    said: list[dict[str, None]] = [{} for _ in range(n_rows)]
    for review, row in zip(chosen.reviews.tolist(), chosen.rows.tolist(), strict=True):
        if label := cells.label_of(cells.texts[review]):
            said[row][label] = None
    texts = tuple(map(" | ".join, said))
    if like.holds == "levels":
        # A rule can only test one level, so the reviews' commonest stands for them. A tie is a gap.
        texts = _commonest(cells, chosen, texts, np.array([len(each) > 1 for each in said]))
    return replace(
        like,
        texts=texts,
        numbers=TableColumn.of_levels(like.name, texts, ()).numbers if like.is_numeric else np.full(n_rows, np.nan),
    )


def _commonest(cells: TableColumn, chosen: Selection, texts: tuple[str, ...], differ: np.ndarray) -> tuple[str, ...]:
    if not differ.any():
        return texts
    counts = _level_counts(cells.positions_in(cells.labels), len(cells.labels), chosen, len(texts))
    is_clear = (counts == counts.max(axis=1, keepdims=True)).sum(axis=1) == 1
    return tuple(cells.labels[at] if clear else "" for at, clear in zip(counts.argmax(axis=1), is_clear, strict=True))


def _with_numbers(cells: TableColumn, like: TableColumn, numbers: Floats, chosen: Selection) -> TableColumn:
    """A row takes the text of a review that says the same, so that 007 and "tbc" stay as they were typed."""
    own, result = cells.numbers[chosen.reviews], numbers[chosen.rows]
    agrees = (own == result) | (np.isnan(own) & np.isnan(result))
    source = np.full(len(numbers), -1)
    source[chosen.rows[agrees]] = chosen.reviews[agrees]
    pairs = zip(source.tolist(), numbers.tolist(), strict=True)
    texts = tuple((at >= 0 and cells.texts[at]) or plain_number(number) for at, number in pairs)
    return replace(like, texts=texts, numbers=numbers)


def _mean(numbers: Floats, chosen: Selection, n_rows: int) -> Floats:
    values = numbers[chosen.reviews]
    rows, values = chosen.rows[~np.isnan(values)], values[~np.isnan(values)]
    # Counted from one of them, reviews that agree give exactly their number.
    base = np.full(n_rows, np.nan)
    base[rows[::-1]] = values[::-1]
    counts = np.bincount(rows, minlength=n_rows)
    mean = base + np.bincount(rows, values - base[rows], n_rows) / np.maximum(counts, 1)
    # A mean that is 2.1 but for rounding dust must meet a rule on 2.1.
    rounded = mean.round(9)
    return np.where((mean != base) & np.isclose(mean, rounded, rtol=1e-13, atol=0), rounded, mean)


def _level_counts(positions: Floats, n_levels: int, chosen: Selection, n_rows: int) -> Integers:
    levels = positions[chosen.reviews]
    known = ~np.isnan(levels)
    cells = chosen.rows[known] * n_levels + levels[known].astype(int)
    return np.bincount(cells, minlength=n_rows * n_levels).reshape(n_rows, n_levels)


def with_selection_changed(problem: Problem, reviews: Reviews, before: Selection, after: Selection) -> Problem:
    """The table's cells once other reviews count. A cell that was changed by hand since stays as it is."""
    m, scores = len(problem), problem.scores.copy()
    for index, criterion in enumerate(problem.criteria):
        if cells := reviews.column(criterion.name):
            old, new = (combined_scores(cells, criterion, chosen, m) for chosen in (before, after))
            follows = agree(old, scores[:, index])
            if criterion.levels:
                # Which of two middle levels is the worse depends on a direction that may have been turned since.
                turned = replace(criterion, levels=criterion.levels[::-1])
                follows |= len(turned.levels) - 1 - combined_scores(cells, turned, before, m) == scores[:, index]
            is_touched = np.bincount(before.rows, minlength=m) != np.bincount(after.rows, minlength=m)
            scores[:, index] = np.where(follows & is_touched, new, scores[:, index])
    others = []
    for column in problem.others:
        if cells := reviews.column(column.name):
            was, now = (combined_column(cells, column, chosen, m) for chosen in (before, after))
            follows = ~column.differs_from(was)
            rows = np.flatnonzero(follows & was.differs_from(now)).tolist()
            column = column.with_cells({row: (now.texts[row], now.numbers[row]) for row in rows})
        others.append(column)
    return replace(problem, scores=scores, others=tuple(others))


def with_reviews(problem: Problem, reviews: Reviews | None) -> Problem:
    """The problem with these reviews in place of its own, and with their verdicts in place of those reviews' verdicts.

    A vote that was cast or changed apart from the reviews stands. The table's scores are the caller's to set.
    """
    old, changed = problem.reviews, replace(problem, reviews=reviews)
    given = [each for each in (old, reviews) if each and each.verdicts.any()]
    if not given:
        return changed
    if max(len(each.reviewers) for each in given) * problem.credibilities.size > MOST_BALLOT_CELLS:
        (was, _), (now, votes) = (pooled_verdicts(problem, each) for each in (old, reviews))
        rows = np.flatnonzero(agree(was, problem.credibilities).all(axis=1) & (was != now).any(axis=1))
        pooled = changed.with_assignment(rows, now[rows], np.maximum(votes[rows], 1))
    else:
        pooled = pool_ballots(changed, _ballots(problem, _votes_in(problem, old), _votes_in(problem, reviews)))
        # A class that the panel set itself is not the reviewers' to change.
        rows = np.flatnonzero(problem.assigned_here & ~follows_votes(problem))
        pooled = pooled.with_assignment(
            rows, problem.credibilities[rows], problem.weights[rows], problem.open_ends[rows]
        )
    return replace(pooled, assigned_here=problem.assigned_here, rescored=problem.rescored)


def has_own_votes(problem: Problem) -> np.ndarray:
    """The rows with a vote that did not come with a review, and so was cast on the scores of its day."""
    reviewed = pooled_verdicts(problem, problem.reviews)[1] > 0
    return np.asarray((tally(problem)[1] > 0) & (~reviewed | problem.assigned_here))


def pooled_verdicts(problem: Problem, reviews: Reviews | None) -> tuple[Floats, Floats]:
    """The mean verdict on each row, and how many there are."""
    mass = np.zeros(problem.credibilities.shape)
    if reviews:
        chosen = Selection.counted_in(problem, reviews)
        np.add.at(mass, chosen.rows, reviews.verdicts[chosen.reviews])
    votes = mass.sum(axis=1)
    return mass / np.where(votes > 0, votes, 1)[:, None], votes


def _votes_in(problem: Problem, reviews: Reviews | None) -> dict[str, tuple[str, Floats]]:
    """Each reviewer's name and verdicts, row for row with the table, by the key of the name."""
    if reviews is None or not reviews.verdicts.any():
        return {}
    chosen = Selection.counted_in(problem, reviews)
    votes = np.zeros((len(reviews.reviewers), *problem.credibilities.shape))
    votes[reviews.by[chosen.reviews], chosen.rows] = reviews.verdicts[chosen.reviews]
    return {text_key(name): (name, its) for name, its in zip(reviews.reviewers, votes, strict=True)}


def _ballots(problem: Problem, old: dict[str, tuple[str, Floats]], new: dict[str, tuple[str, Floats]]) -> list[Ballot]:
    nothing = ("", np.zeros(problem.credibilities.shape))
    ballots = []
    for ballot in problem.ballots:
        key = text_key(ballot.participant)
        if key in old or key in new:
            is_verdict = agree(ballot.credibilities, old.get(key, nothing)[1]).all(axis=1, keepdims=True)
            is_verdict &= ~(ballot.abstained | ballot.conflicts)[:, None]
            ballot = replace(ballot, credibilities=np.where(is_verdict, new.get(key, nothing)[1], ballot.credibilities))
        ballots.append(ballot)
    # A reviewer who had verdicts but has no ballot was removed from the participants on purpose.
    present = {text_key(each.participant) for each in ballots} | {key for key, (_, its) in old.items() if its.any()}
    return ballots + [Ballot(name, votes) for key, (name, votes) in new.items() if key not in present and votes.any()]


def with_review_set_aside(problem: Problem, review: int, reason: str | None) -> Problem:
    """The problem without one review's scores and verdict, or with no `reason`, with them again."""
    if (old := problem.reviews) is None or not 0 <= review < len(old):
        raise InputError("There is no such review. Choose one from the list.")
    if reason is not None and not reason.strip():
        raise InputError("Setting a review aside needs a reason, which goes into the report. Type one.")
    reasons = {at: its for at, its in old.set_aside.items() if at != review}
    return with_set_aside(problem, reasons if reason is None else {**reasons, review: reason.strip()})


def with_set_aside(problem: Problem, reasons: dict[int, str]) -> Problem:
    """The problem with just these of its reviews set aside."""
    assert problem.reviews is not None
    old, new = problem.reviews, replace(problem.reviews, set_aside=reasons)
    rescored = with_selection_changed(problem, old, *(Selection.counted_in(problem, each) for each in (old, new)))
    changed = np.asarray(~agree(problem.scores, rescored.scores).all(axis=1))
    return with_reviews(rescored, new).with_rescored(changed, problem.assigned_here & changed)
