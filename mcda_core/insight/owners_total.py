"""The scorecard behind a table's own total: weights, scales and, if the classes are bands of it, cut-offs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from mcda_core.problem import Criterion, Problem, TableColumn
from mcda_core.problem.criterion import Scale
from mcda_core.problem.scorecard_edits import with_cut_offs, without_scorecard
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import amount, listed, quoted
from mcda_core.support.total_headings import PLAIN, total_sign
from mcda_core.support.weighted_sums import WeightedSum, sampled_rows, slips_in, sums_among

_WHOLES = (*range(2, 21), 25, 40, 50, 100, 200, 1000)
"""People give weights as so many parts of one of these."""
_USUAL_SCALES = ((1, 3), (0, 3), (1, 4), (0, 4), (1, 5), (0, 5), (1, 7), (0, 1), (1, 10), (0, 10), (0, 20), (0, 100))
_SAME_SHARE = 0.002
_FEWEST_A_CLASS = 2
_CLEAR_LINK = 0.5
"""A correlation with the classes that settles whether a high total is good."""


@dataclass(frozen=True)
class OwnersTotal:
    column: str
    weights: Mapping[str, float]
    """By criterion, in percent: what going from the worst end of its scale to the best adds to the total."""
    scales: Mapping[str, tuple[float, float]]
    """By criterion, for those with numbers."""
    directions: Mapping[str, Literal["max", "min"]]
    cut_offs: Mapping[str, float]
    """By class, from 0 to 1. Empty unless the examples' classes are bands of the total."""
    sentences: tuple[str, ...]

    def adopted(self, problem: Problem) -> Problem:
        """The problem with this scorecard in place of any other. A criterion that is not in the total counts 0."""
        problem = without_scorecard(problem)
        for name, direction in self.directions.items():
            index = problem.criterion_names.index(name)
            problem = problem.with_direction(index, direction, suggested=False, guessed=False)
        return with_cut_offs(replace(problem, criteria=tuple(map(self._weighted, problem.criteria))), self.cut_offs)

    def _weighted(self, criterion: Criterion) -> Criterion:
        ends = self.scales.get(criterion.name)
        scale = criterion.scale if ends in (None, criterion.ends) or not ends else Scale(*ends, assumed=True)
        return replace(criterion, weight=self.weights.get(criterion.name, 0.0), scale=scale)


def find_total(problem: Problem) -> OwnersTotal | None:
    """Look among the other columns for a weighted sum or mean of the criteria.

    Parameters
    ----------
    problem : the table

    Returns
    -------
    The scorecard that puts the alternatives in that column's order. None if there is no such column, or if the stated
    weights are those already.
    """
    columns, ordered = _candidates(problem)
    if not columns:
        return None
    scores, totals = _sample(problem, ordered, columns)
    for at in (at for at, each in enumerate(columns) if total_sign(each.name) == PLAIN):
        totals[slips_in(totals[:, at], scores), at] = np.nan
    sums = sums_among(totals, scores, [total_sign(each.name) for each in columns])
    if not sums:
        return None
    # Beside its subtotals, the total is the one with the most parts.
    best = max(sums, key=lambda at: (len(sums[at].parts), total_sign(columns[at].name), -at))
    parts = [ordered[at] for at in sums[best].parts.tolist()]
    return _scorecard(
        problem, columns[best].name, parts, *_formula(problem, parts, sums[best], scores, totals[:, best])
    )


def mistyped_totals(problem: Problem) -> dict[str, list[int]]:
    """By the name of a total, the rows in which it is not what its formula gives. A long table is only sampled."""
    (columns, ordered), rows, found = _candidates(problem), sampled_rows(len(problem)), {}
    for column in (each for each in columns if total_sign(each.name) == PLAIN and problem.reviews is None):
        total, scores = column.numbers[rows], problem.scores[rows][:, ordered]
        total[slips := slips_in(total, scores)] = np.nan
        if len(slips) and sums_among(total[:, None], scores, [PLAIN]):
            found[column.name] = rows[slips].tolist()
    return found


def _candidates(problem: Problem) -> tuple[list[TableColumn], list[int]]:
    """The columns that could be totals, and the criteria that could be their parts."""
    columns = [each for each in problem.others if each.holds == "numbers" and not each.marks_periods]
    ordered = [at for at, each in enumerate(problem.criteria) if each.kind.is_ordered]
    return columns if len(ordered) > 1 else [], ordered


def _sample(problem: Problem, ordered: list[int], columns: list[TableColumn]) -> tuple[Floats, Floats]:
    """Scores and totals. Single reviews are taken where there are any, since their means hide how they were rounded."""
    criteria, reviews = [problem.criteria[at] for at in ordered], problem.reviews
    names = [each.name for each in criteria] + [each.name for each in columns]
    cells = [found for name in names if reviews and (found := reviews.column(name))]
    if reviews is None or len(cells) < len(names):
        rows = sampled_rows(len(problem))
        return problem.scores[rows][:, ordered], np.column_stack([each.numbers[rows] for each in columns])
    rows = sampled_rows(len(reviews))
    scores = [
        its.take(rows).positions_in(each.levels) if each.levels else its.numbers[rows]
        for each, its in zip(criteria, cells, strict=False)
    ]
    return np.column_stack(scores), np.column_stack([each.numbers[rows] for each in cells[len(criteria) :]])


def _formula(
    problem: Problem, parts: list[int], found: WeightedSum, scores: Floats, totals: Floats
) -> tuple[Floats, float, bool]:
    """The roundest coefficients and constant that fit as well as any, and whether they scale each part to its range."""
    known = ~np.isnan(totals + scores[:, found.parts].sum(axis=1))
    scores, totals = scores[known][:, found.parts], totals[known]
    least = np.var(totals - scores @ found.coefficients)
    allowed = least * (1 + (3 * len(parts) + 9) / (len(totals) - len(parts) - 1)) + 1e-18 * totals.var()
    low, high = np.nanmin(problem.scores[:, parts], axis=0), np.nanmax(problem.scores[:, parts], axis=0)
    widths = high - low

    def candidates() -> Iterator[tuple[Floats, bool]]:
        for whole in _WHOLES:
            for units in (np.ones(len(parts)), widths):
                counts = (whole * found.coefficients * units / np.abs(found.coefficients * units).sum()).round()
                if counts.all():
                    yield counts / np.abs(counts).sum() / units, units is widths

    for shares, is_scaled in candidates():
        sums = scores @ shares
        for factor in _roundings(float(np.cov(sums, totals)[0, 1] / sums.var(ddof=1))):
            if np.var(misses := totals - factor * sums) <= allowed:
                start = -factor * shares @ np.where(shares > 0, low, high) if is_scaled else 0
                constants = (start + each for each in (0, *_roundings(float(misses.mean() - start))))
                constant = next((each for each in constants if np.mean((misses - each) ** 2) <= allowed), misses.mean())
                return factor * shares, float(constant), is_scaled
    return found.coefficients, float(np.mean(totals - scores @ found.coefficients)), False


def _roundings(number: float) -> list[float]:
    return [float(f"{number:.{digits}g}") for digits in (1, 2, 3, 12)]


def _scorecard(
    problem: Problem, column: str, parts: list[int], coefficients: Floats, constant: float, is_scaled: bool
) -> OwnersTotal | None:
    criteria, scores = [problem.criteria[at] for at in parts], problem.scores[:, parts]
    ends = _ends(criteria, scores, may_share=not is_scaled)
    swings = coefficients * (ends[:, 1] - ends[:, 0])
    totals = scores @ coefficients + constant
    sign = _better_end(problem, criteria, swings, totals)
    if _is_stated_already(problem, parts, sign * coefficients):
        return None
    weights = {each.name: float(f"{share:.12g}") for each, share in zip(criteria, _percent(swings), strict=True)}
    is_rising = sign * swings > 0
    worst = sign * (constant + coefficients @ np.where(is_rising, ends[:, 0], ends[:, 1]))
    starts = _band_starts(problem, sign * totals)

    def described(at: int) -> str:
        criterion, (first, last) = criteria[at], ends[at] if is_rising[at] else ends[at, ::-1]
        return (
            f"{criterion.name} {weights[criterion.name]:.3g}% (from {criterion.show(first)} to {criterion.show(last)})"
        )

    sentences = [
        f"{quoted(column)} is a weighted sum of other columns: {listed(map(described, range(len(parts))), 50)}."
    ]
    if sign < 0:
        sentences.append(f"A lower {quoted(column)} seems to be better.")
    if rest := [name for name in problem.criterion_names if name not in weights]:
        sentences.append(f"It gives no weight to {listed(rest)}.")
    if starts:
        word = "from" if sign > 0 else "up to"
        bands = listed((f"{name} {word} {amount(sign * start)}" for name, start in starts.items()), 30)
        sentences.append(f"The examples' classes are simply bands of {quoted(column)}: {bands}.")
    return OwnersTotal(
        column,
        weights,
        {each.name: (low, high) for each, (low, high) in zip(criteria, ends.tolist(), strict=True) if not each.levels},
        {each.name: "max" if rises else "min" for each, rises in zip(criteria, is_rising, strict=True)},
        {
            name: round(float(np.clip((start - worst) / np.abs(swings).sum(), 0, 1)), 12)
            for name, start in starts.items()
        },
        tuple(sentences),
    )


def _percent(swings: Floats) -> Floats:
    return np.asarray(100 * np.abs(swings) / np.abs(swings).sum())


def _ends(criteria: list[Criterion], scores: Floats, may_share: bool) -> Floats:
    """A row for each part. Ratings get one usual scale, on which the weights are the owner's own numbers."""
    ends = np.column_stack([np.nanmin(scores, axis=0), np.nanmax(scores, axis=0)])
    for low, high in _USUAL_SCALES if may_share else ():
        if low <= ends.min() and ends.max() <= high and np.ptp(ends, axis=1).min() >= (high - low) / 4:
            ends[:] = low, high
            break
    for at, criterion in enumerate(criteria):
        if criterion.ends and not (criterion.scale and criterion.scale.assumed):
            # A score beyond its scale earns no more than the end does, and in the total it does.
            ends[at] = (
                min(criterion.ends[0], np.nanmin(scores[:, at])),
                max(criterion.ends[1], np.nanmax(scores[:, at])),
            )
    return ends


def _better_end(problem: Problem, criteria: list[Criterion], swings: Floats, totals: Floats) -> int:
    """1 if a high total is good. The examples say so, or else the stated directions, or else all suggested ones."""
    rows = problem.is_example & ~np.isnan(totals)
    standing = problem.credibilities[rows] @ np.arange(len(problem.classes))
    if rows.sum() > 4 and np.ptp(standing) and np.ptp(totals[rows]):
        link = np.corrcoef(standing, totals[rows])[0, 1]
        if abs(link) > _CLEAR_LINK:
            return 1 if link > 0 else -1
    agreement = swings * [each.kind.sign for each in criteria]
    stated = agreement[[not each.guessed for each in criteria]].sum()
    return -1 if stated < 0 or (agreement < 0).all() else 1


def _is_stated_already(problem: Problem, parts: list[int], coefficients: Floats) -> bool:
    criteria = [problem.criteria[at] for at in parts]
    if problem.stated_weights is None or [each.kind.sign for each in criteria] != np.sign(coefficients).tolist():
        return False
    widths = [each.ends[1] - each.ends[0] if each.ends else 0 for each in criteria]
    shares = _percent(coefficients * widths) / 100
    return bool(np.allclose(problem.stated_weights[parts], shares, rtol=0, atol=_SAME_SHARE))


def _band_starts(problem: Problem, totals: Floats) -> dict[str, float]:
    """Where each class above the worst begins, if no example lies outside its band."""
    rows = problem.is_learned_from & ~problem.is_range & ~np.isnan(totals)
    held = problem.credibilities[rows] == 1
    if len(problem.classes) < 2 or not held.any(axis=0).all() or held.sum() < _FEWEST_A_CLASS * held.shape[1]:
        return {}
    bands = [totals[rows][mask] for mask in held.T]
    gaps = [(float(worse.max()), float(better.min())) for worse, better in pairwise(bands)]
    dust = 1e-10 * float(np.ptp(totals[rows]))
    if any(below + 100 * dust >= above for below, above in gaps):
        return {}
    starts = (_roundest(below + 50 * dust, above + dust) for below, above in gaps)
    return dict(zip(problem.classes[1:], starts, strict=True))


def _roundest(low: float, high: float) -> float:
    """The number with the fewest digits between two others, and of several the nearest to the middle."""
    power = int(np.ceil(np.log10(max(abs(low), abs(high)))))
    steps = (first * 10.0**exponent for exponent in range(power, power - 16, -1) for first in (5, 1))
    nearest = (float(f"{round((low + high) / 2 / step) * step:.15g}") for step in steps)
    return next((each for each in nearest if low <= each <= high), high)
