"""The model as a table of whole points, for scoring by hand.

Each scale is cut into bands at round scores, one cut at a time, wherever that brings the points closest to the curves.
The simplest table that gives the model's class often enough is kept. On a short scale of whole numbers each score is a
band of its own, and if all scales are such, a scorecard's points are exact wherever its weights allow.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from mcda_core.engine.model import ValueModel
from mcda_core.problem import Criterion
from mcda_core.results import Results
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.phrases import amount

AIM = 0.97
MOST_BANDS = 100
"""The limit for all numeric criteria together: what a page holds in three columns."""
_MOST_BANDS_A_CRITERION = 30
_TOTALS = (20, 50, 100, 200)
"""About how many points the best alternative gets. Small numbers are easier to add."""
_MOST_EXACT_TOTAL = 5000
_MOST_WHOLE_STEPS = 10
_MOST_ROWS = 5000
_PLACES_TO_CUT = 60
_PREFERENCE = 1.25
"""A cut at a rounder score wins unless another is this much better, for each degree of roundness."""


@dataclass(frozen=True, eq=False)
class Bands:
    """One criterion's part of the table."""

    criterion: Criterion
    edges: Floats
    """Rising. A band runs from one edge up to, but not including, the next. Each level is a band of its own."""
    points: Integers
    gap: int
    """The points for a missing score."""
    labels: tuple[str, ...] = ()
    """Of the bands, if each is one level or one whole score."""

    @property
    def most(self) -> int:
        return max(int(self.points.max()), self.gap)

    def earned(self, scores: Floats) -> Integers:
        return np.where(
            np.isnan(scores), self.gap, self.points[np.searchsorted(self.edges, np.nan_to_num(scores), "right")]
        )

    def rows(self) -> list[tuple[str, int]]:
        """Each band in words, with its points."""
        edges = [amount(edge) for edge in self.edges.tolist()]
        between = [f"{low} to under {high}" for low, high in pairwise(edges)]
        labels = list(self.labels or self.criterion.levels) or (
            [f"under {edges[0]}", *between, f"{edges[-1]} or more"] if edges else ["any score"]
        )
        return list(zip(labels, self.points.tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class PointsTable:
    bands: tuple[Bands, ...]
    least_totals: tuple[int | None, ...]
    """For each class, the least total that earns it; None for one that no total does."""
    agreement: float
    """The share of the table's rows that get the model's class."""
    is_exact: bool = False
    """Nothing is rounded, so any alternative with listed scores gets the model's class."""

    def assign(self, scores: Floats) -> Integers:
        totals = sum(each.earned(column) for each, column in zip(self.bands, scores.T, strict=True))
        earned = [(index, least) for index, least in enumerate(self.least_totals) if least is not None]
        return np.array([index for index, _ in earned])[
            np.searchsorted([least for _, least in earned], totals, "right") - 1
        ]


def points_table(results: Results) -> PointsTable:
    """Turn the model in force into whole points for round bands of each criterion.

    Parameters
    ----------
    results : the table on whose rows the points should give the model's class

    Returns
    -------
    An exact table if there is one. Otherwise the simplest found that agrees on 97% of those rows, or else the one that
    agrees most.
    """
    model, problem = results.fit.model, results.problem
    rows = np.linspace(0, len(problem) - 1, min(len(problem), _MOST_ROWS)).astype(int)
    scores, assigned, best = problem.scores[rows], results.assigned[rows], None
    scales = [
        _Scale(model, at, criterion, scores[:, at], _listed_scores(results, at))
        for at, criterion in enumerate(problem.criteria)
    ]
    if exact := _exact_table(scales, model.thresholds):
        return replace(exact, agreement=float(np.mean(exact.assign(problem.scores) == results.assigned)))
    for total in (total for _ in _cut_ever_finer(scales) for total in _TOTALS):
        table = _with_totals(tuple(scale.bands(total) for scale in scales), scores, assigned, total * model.thresholds)
        best = table if best is None or table.agreement > best.agreement else best
        if best.agreement >= AIM:
            break
    assert best is not None
    return replace(best, agreement=float(np.mean(best.assign(problem.scores) == results.assigned)))


def _listed_scores(results: Results, index: int) -> Floats:
    """Every score of a criterion that has few: its levels, or the whole numbers of a short scale. Otherwise none."""
    criterion, column = results.problem.criteria[index], results.problem.scores[:, index]
    if criterion.levels:
        return np.arange(len(criterion.levels), dtype=float)
    low, high = results.fit.model.basis.marginals[index].span
    known = np.append(column[~np.isnan(column)], (low, high))
    is_short = criterion.scale is not None and 0 < high - low <= _MOST_WHOLE_STEPS and (known == known.round()).all()
    return np.arange(low, high + 1) if is_short else np.empty(0)


class _Scale:
    """One criterion while its bands are being cut."""

    def __init__(self, model: ValueModel, index: int, criterion: Criterion, scores: Floats, listed: Floats) -> None:
        self._criterion, marginal = criterion, model.basis.marginals[index]
        self._gap = float(model.marginal_value(index, np.array([np.nan]))[0])
        self._labels = _labels(criterion, listed, scores)
        self.edges: Floats = listed[1:]
        self.earnings = np.append(model.marginal_value(index, listed), self._gap)
        self.is_listed = bool(len(listed)) or bool(model.weights[index] < 1e-12)
        # Each listed score is a band already, so the span is taken as empty, which leaves nowhere to cut.
        low, high = (0.0, 0.0) if len(listed) else marginal.span
        self._places, self._roundness = _round_scores(low, high)
        # Evenly spread scores join the table's own, so that a stretch with no rows still gets fair points.
        even = listed if len(listed) else marginal.outline(_PLACES_TO_CUT)
        own = scores[~np.isnan(scores)]
        order = np.argsort(every := np.append(own, even))
        self._scores = every[order]
        weights = np.append(np.ones(len(own)), np.full(len(even), 0.1 * max(len(own), 1) / len(even)))[order]
        self._mass = np.append(0, np.cumsum(weights))
        self._sums = np.append(0, np.cumsum(weights * model.marginal_value(index, self._scores)))

    def best_cut(self) -> tuple[float, float]:
        """How much the best further cut lowers the squared error, and where it is."""
        if len(self.edges) + 1 >= _MOST_BANDS_A_CRITERION or not len(self._places):
            return 0.0, 0.0
        ends = self._ends()
        at, band = np.searchsorted(self._scores, self._places), np.searchsorted(self.edges, self._places)
        first, last = ends[band], ends[band + 1]
        left, right = self._mass[at] - self._mass[first], self._mass[last] - self._mass[at]
        with np.errstate(all="ignore"):
            step = (self._sums[at] - self._sums[first]) / left - (self._sums[last] - self._sums[at]) / right
            gains = np.nan_to_num(step**2 * left * right / (left + right)) * (left * right > 0)
        best = int((gains * _PREFERENCE**self._roundness).argmax())
        return float(gains[best]), float(self._places[best])

    def bands(self, total: int) -> Bands:
        ends = self._ends()
        points = np.rint(total * np.diff(self._sums[ends]) / np.diff(self._mass[ends])).astype(int)
        differ = np.ones(len(self.edges), dtype=bool) if self._labels else np.diff(points) != 0
        points, gap = points[np.append(True, differ)], round(total * self._gap)
        return Bands(self._criterion, self.edges[differ], points, gap, self._labels)

    def _ends(self) -> Integers:
        return np.concatenate([[0], np.searchsorted(self._scores, self.edges), [len(self._scores)]])


def _labels(criterion: Criterion, listed: Floats, scores: Floats) -> tuple[str, ...]:
    if criterion.levels or not len(listed):
        return criterion.levels
    labels = [amount(score) for score in listed.tolist()]
    # Nobody has said that an assumed scale ends where it does.
    is_open = criterion.scale is not None and criterion.scale.assumed
    if is_open or (scores < listed[0]).any():
        labels[0] += " or less"
    if is_open or (scores > listed[-1]).any():
        labels[-1] += " or more"
    return tuple(labels)


def _exact_table(scales: list[_Scale], thresholds: Floats) -> PointsTable | None:
    """The table with the smallest total at which every score earns whole points, if that is small enough to add."""
    if not all(scale.is_listed for scale in scales):
        return None
    earnings = np.concatenate([scale.earnings for scale in scales])
    total = math.lcm(*(Fraction(each).limit_denominator(_MOST_EXACT_TOTAL).denominator for each in earnings.tolist()))
    if total > _MOST_EXACT_TOTAL or np.abs(earnings - np.rint(total * earnings) / total).max() > 1e-12:
        return None
    starts = [0, *np.ceil(np.minimum(total * thresholds, total + 1)).astype(int).tolist()]
    return PointsTable(tuple(scale.bands(total) for scale in scales), _least_totals(starts, total), 0.0, is_exact=True)


def _least_totals(starts: list[int], most: int) -> tuple[int | None, ...]:
    pairs = zip(starts, [*starts[1:], most + 1], strict=True)
    return tuple(start if start < following else None for start, following in pairs)


def _cut_ever_finer(scales: list[_Scale]) -> Iterator[None]:
    """Add one cut after another to the scales, in place, and yield whenever they make a table worth trying.

    Every criterion that counts gets a few bands before the first yield.
    """
    cuts, least = [scale.best_cut() for scale in scales], 3 * len(scales)
    for count in range(len(scales), MOST_BANDS):
        if count >= least and count % 2:
            yield
        index = max(range(len(scales)), key=lambda at: cuts[at][0])
        if cuts[index][0] < 1e-12:
            break
        scales[index].edges = np.sort(np.append(scales[index].edges, cuts[index][1]))
        cuts[index] = scales[index].best_cut()
    yield


def _round_scores(low: float, high: float) -> tuple[Floats, Floats]:
    """Scores at which a band may begin, and how round each is."""
    if low == high:
        return np.empty(0), np.empty(0)
    finest = (high / 2 - low / 2) / (_PLACES_TO_CUT / 2)
    power = 10.0 ** math.floor(math.log10(finest))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= finest)
    places = np.array(
        [float(f"{count * step:.12g}") for count in range(math.floor(low / step) + 1, math.floor(high / step) + 1)]
    )
    multiples = places[:, None] / (power * np.array([5, 10, 50, 100]))
    return places, np.isclose(multiples, multiples.round(), rtol=0, atol=1e-6).sum(axis=1).astype(float)


def _with_totals(bands: tuple[Bands, ...], scores: Floats, assigned: Integers, ideal: Floats) -> PointsTable:
    """The table with its cut-offs: each is the whole total that parts the rows best, and of equals nearest `ideal`."""
    totals = sum(each.earned(column) for each, column in zip(bands, scores.T, strict=True))
    most = sum(each.most for each in bands)
    tried, starts = np.arange(most + 2), [0]
    for cut, own in enumerate(ideal.tolist(), 1):
        above, below = (
            np.bincount(np.asarray(totals)[side], minlength=most + 1) for side in (assigned >= cut, assigned < cut)
        )
        wrong = np.append(0, np.cumsum(above - below))
        starts.append(max(int(np.lexsort((np.abs(tried - min(own, most + 1)), wrong))[0]), starts[-1]))
    table = PointsTable(bands, _least_totals(starts, most), 0.0)
    return replace(table, agreement=float(np.mean(table.assign(scores) == assigned)))
