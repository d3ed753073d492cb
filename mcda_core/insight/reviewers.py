"""Where reviewers differ most, and who marks high or low. Nobody's scores are corrected."""

import math
from dataclasses import dataclass

import numpy as np

from mcda_core.problem import Criterion, Problem
from mcda_core.problem.combining import Selection
from mcda_core.problem.credibilities import descriptions
from mcda_core.problem.reviews import Reviews
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import counted, listed

_FALSE_ALARMS = 0.05
"""The share of panels, in which all mark alike, where somebody would be said to mark high or low."""
_FEWEST_COMPARED = 3


@dataclass(frozen=True)
class Difference:
    row: int
    spread: float
    """From the lowest review to the highest, as a share of the criterion's range, on average over the criteria."""
    widest: str
    """Such as "Impact (2 to 5)"."""
    verdicts: str
    """Such as "Poor to Good"; empty if they agree or there are none."""


@dataclass(frozen=True)
class Marking:
    reviewer: str
    n_reviews: int
    lean: float
    """Above the others who reviewed the same alternatives, as a share of the range. NaN if there are no others."""
    margin: float
    """Half the width of the lean's 95% interval; NaN with too few reviews."""
    is_clear: bool

    @property
    def words(self) -> str:
        if self.is_clear:
            return "marks high" if self.lean > 0 else "marks low"
        return "too few to tell" if math.isnan(self.margin) else "no clear lean"


def differences(problem: Problem, most: int = 10) -> list[Difference]:
    """The alternatives on which the reviews lie furthest apart, the widest first."""
    if (reviews := problem.reviews) is None:
        return []
    chosen, m = Selection.counted_in(problem, reviews), len(problem)
    scales = [(each, scores) for each, scores in _scores(problem, reviews, chosen) if each.kind.is_ordered]
    if not scales:
        return []
    ends = [_ends(scores, chosen, m) for _, scores in scales]
    spreads = np.column_stack(
        [(high - low) / _range(scores) for (low, high), (_, scores) in zip(ends, scales, strict=True)]
    )
    verdicts = reviews.verdicts[chosen.reviews]
    worst, best = _ends(
        np.where(verdicts.any(axis=1), verdicts.argmax(axis=1), np.nan)
        if verdicts.size
        else np.full(len(verdicts), np.nan),
        chosen,
        m,
    )
    found, spreads = [], np.nan_to_num(spreads)
    for row in np.argsort(-spreads.mean(axis=1), kind="stable")[:most].tolist():
        at = int(spreads[row].argmax())
        criterion, (low, high) = scales[at][0], ends[at]
        span = (
            f"{problem.classes[int(worst[row])]} to {problem.classes[int(best[row])]}" if worst[row] < best[row] else ""
        )
        if spreads[row].any():
            widest = f"{criterion.name} ({criterion.show(low[row])} to {criterion.show(high[row])})"
            found.append(Difference(row, float(spreads[row].mean()), widest, span))
    return found


def markings(problem: Problem) -> list[Marking]:
    """Each reviewer against the others on the same alternatives, the most generous first.

    High means towards the better end, so criteria that are best in the middle, and categories, play no part.
    """
    from scipy.special import stdtrit

    if (reviews := problem.reviews) is None:
        return []
    chosen = Selection.counted_in(problem, reviews)
    leans = [
        each.kind.sign * _above_the_others(scores, chosen) / _range(scores)
        for each, scores in _scores(problem, reviews, chosen)
        if each.kind.sign
    ]
    table = np.reshape(leans, (len(leans), len(chosen.reviews)))
    is_compared = ~np.isnan(table).all(axis=0)
    by, lean = reviews.by[chosen.reviews], np.nanmean(table[:, is_compared], axis=0)
    n_people = len(reviews.reviewers)
    sizes = np.bincount(by[is_compared], minlength=n_people)
    means = np.bincount(by[is_compared], lean, n_people) / np.maximum(sizes, 1)
    squares = np.bincount(by[is_compared], (lean - means[by[is_compared]]) ** 2, n_people)
    found, n_tested = [], max(int((sizes >= _FEWEST_COMPARED).sum()), 1)
    for person, count in enumerate(np.bincount(by, minlength=n_people).tolist()):
        n, mean = int(sizes[person]), float(means[person])
        error = math.sqrt(squares[person] / (n - 1) / n) if n >= _FEWEST_COMPARED else math.nan
        # Whole marks make a few reviews agree exactly by chance, so the whole panel's scatter sets a floor.
        error = max(error, math.sqrt(squares.sum() / max(sizes.sum() - np.count_nonzero(sizes), 1) / max(n, 1)) / 2)
        reach, strict = (float(stdtrit(max(n - 1, 1), 1 - chance / 2)) for chance in (0.05, _FALSE_ALARMS / n_tested))
        if count:
            found.append(
                Marking(
                    reviews.reviewers[person], count, mean if n else math.nan, reach * error, abs(mean) > strict * error
                )
            )
    return sorted(found, key=lambda each: math.inf if math.isnan(each.lean) else -each.lean)


def marking_sentence(found: list[Marking]) -> str:
    parts = [
        f"{listed(names, 5)} {'marks' if len(names) == 1 else 'mark'} {way}"
        for way in ("high", "low")
        if (names := [each.reviewer for each in found if each.words == f"marks {way}"])
    ]
    opening = (
        f"Against the others, {', and '.join(parts)}."
        if parts
        else "Nobody clearly marks higher or lower than the others."
    )
    return f"{opening} Nobody's scores were corrected."


def overview(problem: Problem) -> str:
    """How many reviews there are, and how many of them count."""
    if (reviews := problem.reviews) is None:
        return ""
    per_row = np.bincount(Selection.counted_in(problem, reviews).rows, minlength=len(problem))
    each = f"{per_row.min()} to {per_row.max()}" if np.ptp(per_row) else str(per_row[0])
    people = counted(len(np.unique(reviews.by)), "reviewer")
    said = f"{counted(len(reviews), 'review')} by {people}, with {each} counting for each alternative."
    if reviews.superseded.any():
        said += f" {counted(int(reviews.superseded.sum()), 'was', 'were')} replaced by the same person's later one."
    return said


def set_aside_sentences(problem: Problem) -> dict[int, str]:
    """By the review's position."""
    if (reviews := problem.reviews) is None:
        return {}
    rows = {at: problem.row_with_id(int(reviews.about[at])) for at in sorted(reviews.set_aside)}
    return {
        at: f"The review of {problem.labels[row]} by {reviews.reviewer_of(at)} was set aside: "
        f"{reviews.set_aside[at].rstrip('.')}."
        for at, row in rows.items()
        if row is not None
    }


def review_list(problem: Problem, reviews: Reviews) -> dict[str, list[str]]:
    """By heading: each review's alternative, its reviewer, whether it counts, and any verdict."""
    standing = ["replaced by a later one" if is_old else "counts" for is_old in reviews.superseded.tolist()]
    for at, reason in reviews.set_aside.items():
        standing[at] = f"set aside: {reason}"
    listing = {
        "alternative": [problem.labels[row] for row in problem.rows_with_ids(reviews.about).tolist()],
        "reviewer": [reviews.reviewers[at] for at in reviews.by.tolist()],
        "standing": standing,
    }
    return listing | {"verdict": descriptions(reviews.verdicts, problem.classes)} if reviews.verdicts.any() else listing


def _scores(problem: Problem, reviews: Reviews, chosen: Selection) -> list[tuple[Criterion, Floats]]:
    """The chosen reviews' scores on each criterion on which they vary."""
    found = []
    for criterion in problem.criteria:
        if cells := reviews.column(criterion.name):
            scores = (cells.positions_in(criterion.levels) if criterion.levels else cells.numbers)[chosen.reviews]
            low, high = _ends(scores, chosen, len(problem))
            if (high > low).any():
                found.append((criterion, scores))
    return found


def _range(scores: Floats) -> float:
    return float(np.nanmax(scores) - np.nanmin(scores))


def _ends(scores: Floats, chosen: Selection, n_rows: int) -> tuple[Floats, Floats]:
    low, high = np.full(n_rows, np.nan), np.full(n_rows, np.nan)
    np.fmin.at(low, chosen.rows, scores)
    np.fmax.at(high, chosen.rows, scores)
    return low, high


def _above_the_others(scores: Floats, chosen: Selection) -> Floats:
    known, filled = ~np.isnan(scores), np.nan_to_num(scores)
    n_others = np.bincount(chosen.rows, known)[chosen.rows] - 1
    others = (np.bincount(chosen.rows, filled)[chosen.rows] - filled) / np.maximum(n_others, 1)
    return np.where(n_others > 0, scores - others, np.nan)
