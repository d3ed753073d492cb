"""The coefficients that a fit may choose: a cone θ ≥ lower, A θ ≥ 0, on which every weight is linear in θ.

No row has a constant term, so the same rows bind the normalised coefficients of P1 and the unnormalised ones of the
likelihood.

A weight is the value of the best score less that of the worst. Which scores those are is open for a category, a peak
or a gap with its own value, and a least weight on them would not be convex. So they are taken from a pilot model, and
further rows keep them the best and the worst.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mcda_core.engine.conflicts import fewest_in_conflict
from mcda_core.engine.marginals import Basis, place_basis
from mcda_core.engine.marginals.design import dense_matrix
from mcda_core.engine.marginals.knots import NothingToLearn, place_marginal
from mcda_core.engine.solvers.region import Region
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.problem.kinds import merit_table
from mcda_core.settings import Settings
from mcda_core.statements import Alternative, ConflictingStatements, Statement
from mcda_core.support.arrays import Floats, block_diagonal


@dataclass(frozen=True, eq=False)
class _Terms:
    """What statements build their rows from. θ may end with further coefficients, which only `heights` knows of."""

    basis: Basis
    criteria: Sequence[str]
    heights: Floats
    """Takes θ to the weights."""
    statements: Sequence[Statement]

    @cached_property
    def total(self) -> Floats:
        return np.asarray(self.heights.sum(axis=0))

    def weight(self, criteria: Sequence[str]) -> Floats:
        return np.asarray(self.heights[list(map(self.criteria.index, criteria))].sum(axis=0))

    def bends(self, criterion: str) -> Floats:
        return self._padded(self.basis.bends(self.criteria.index(criterion)))

    def earned(self, criterion: str, score: float) -> Floats | None:
        index = self.criteria.index(criterion)
        marginal, row = self.basis.marginals[index], np.zeros(len(self.total))
        if not marginal.span[0] < score < marginal.span[1]:
            return None
        row[self.basis.slices[index]] = marginal.columns(np.array([score]))[0]
        return row

    def lead(self, first: Alternative, second: Alternative) -> tuple[Floats, float]:
        places, columns, positions = self._named
        one, other = places[first], places[second]
        return columns[one] - columns[other], float(np.abs(positions[one] - positions[other]).mean())

    @cached_property
    def _named(self) -> tuple[dict[Alternative, int], Floats, Floats]:
        """All the alternatives that statements name are placed at once, which is many times quicker."""
        named = dict.fromkeys(each for statement in self.statements for each in statement.alternatives)
        scores = np.array([each.scores for each in named], dtype=float)
        positions = [each.positions(column) for each, column in zip(self.basis.marginals, scores.T, strict=True)]
        columns = self._padded(dense_matrix(self.basis, scores))
        return {each: place for place, each in enumerate(named)}, columns, np.column_stack(positions)

    def _padded(self, rows: Floats) -> Floats:
        return np.hstack([rows, np.zeros((len(rows), len(self.total) - self.basis.size))])

    def rows(self) -> list[Floats]:
        return [row for statement in self.statements for row in statement.rows(self)]


def region_for(basis: Basis, statements: Sequence[Statement], criteria: Sequence[str], pilot: Floats | None) -> Region:
    """The coefficients that obey the statements.

    `pilot` is any θ that has the right scores best and worst. A monotone basis needs none.
    """
    heights, blocks = basis.pull, []
    if pilot is not None and not basis.is_monotone:
        anchors = []
        for marginal, own in zip(basis.marginals, basis.slices, strict=True):
            worst, best = marginal.corners[list(marginal.ranking(pilot[own]))]

            anchors.append(np.vstack([best - marginal.corners, marginal.corners - worst]))
        heights, blocks = basis.height_rows(pilot), [np.unique(block_diagonal(anchors).round(12), axis=0)]
    rows = np.vstack([np.zeros((0, basis.size)), *blocks, *_Terms(basis, criteria, heights, statements).rows()])
    lengths = np.linalg.norm(rows, axis=1)
    return Region(basis.lower, rows[lengths > 1e-12] / lengths[lengths > 1e-12, None], heights.sum(axis=0))


def check_statements(examples: Examples, settings: Settings) -> None:
    """Raise an `InputError` unless some model meets all statements. The settings' type of curve has been chosen."""

    def can_hold(statements: Sequence[Statement]) -> bool:
        return can_be_met(examples, replace(settings, statements=tuple(statements)))

    if not settings.statements or can_hold(settings.statements):
        return
    conflict, basis = (
        fewest_in_conflict(settings.statements, can_hold),
        place_basis(examples, replace(settings, statements=())),
    )
    constant = [name for name, marginal in zip(examples.criteria, basis.marginals, strict=True) if not marginal.size]
    aside = "".join(f' "{name}" is the same in every example, so its weight is 0.' for name in constant)
    if any(each.alternatives for each in conflict):
        lines = "straight lines" if settings.marginal == "linear" else "curves"
        aside = f" No weights and {lines} on these criteria give that order."
    raise ConflictingStatements(conflict, aside)


def check_each(examples: Examples, statements: Sequence[Statement]) -> None:
    """Raise an `InputError` for a pair or a curve that makes no sense, whatever the weights are."""
    for statement in statements:
        if len(pair := statement.alternatives) == 2:
            scores = np.array([each.scores for each in pair], dtype=float)
            better, worse = merit_table(examples.kinds, scores)
            if ((worse >= better) | (np.isnan(better) & np.isnan(worse))).all():
                raise ConflictingStatements(
                    (statement,),
                    f" {pair[1].name} equals or beats {pair[0].name} on every criterion. If {pair[0].name} is better "
                    "all the same, a criterion must be missing from the table, and adding it would let this hold.",
                )
    for criterion in dict.fromkeys(mark.criterion for statement in statements for mark in statement.marks):
        _check_curve(examples, criterion, statements)


def _check_curve(examples: Examples, criterion: str, statements: Sequence[Statement]) -> None:
    """A weight of 0 would meet any statements about a curve, but that is not what they mean."""
    index, pairs = examples.criteria.index(criterion), tuple(each for each in statements if each.alternatives)
    own = [each for each in statements if each.curve == criterion]
    low, high = place_marginal(examples, index, Settings("linear", statements=pairs)).span
    for statement, mark in ((each, mark) for each in own for mark in each.marks):
        towards_the_flat = examples.kinds[index].sign * mark.flat_beyond
        is_all_flat = towards_the_flat and (mark.score <= low if towards_the_flat > 0 else mark.score >= high)
        # Without a scale, the next example may well lie on the other side of the mark.
        if (is_all_flat and examples.scales[index]) or not (mark.flat_beyond or low < mark.score < high):
            span = "its scale" if examples.scales[index] else "the scores of the examples"
            raise InputError(
                f'The statement "{statement}" needs a score between the two ends of the curve, which covers {span}. '
                f'Choose another score, or state a wider scale for "{criterion}".'
            )

    def can_rise(some: Sequence[Statement]) -> bool:
        basis = Basis((place_marginal(examples, index, Settings("linear", statements=(*pairs, *some))),))
        return _has_room(some, examples) and (not basis.size or _can_be_met_on(basis, [criterion], some))

    if not can_rise(own):
        aside = f' They would leave "{criterion}" with no weight at all.'
        raise ConflictingStatements(fewest_in_conflict(own, can_rise), aside)


def _has_room(statements: Sequence[Statement], examples: Examples) -> bool:
    """No criterion stops gaining at or before the score at which it stops losing."""
    marks = [mark for statement in statements for mark in statement.marks]
    return not any(
        examples.kinds[examples.criteria.index(top.criterion)].sign * (top.score - foot.score) <= 0
        for top in marks
        for foot in marks
        if (top.flat_beyond, foot.flat_beyond, top.criterion) == (1, -1, foot.criterion)
    )


def can_be_met(examples: Examples, settings: Settings) -> bool:
    try:
        return _can_be_met_on(place_basis(examples, settings), examples.criteria, settings.statements)
    except NothingToLearn:
        return False


def _can_be_met_on(basis: Basis, criteria: Sequence[str], statements: Sequence[Statement]) -> bool:
    from scipy.optimize import linprog

    # Any weight can be had on a peak or a category, so one more coefficient stands in for the weight of each.
    is_open = np.array([each.size > 0 and not Basis((each,)).is_monotone for each in basis.marginals])
    heights = np.hstack([basis.pull * ~is_open[:, None], np.eye(len(is_open))[:, is_open]])
    terms = _Terms(basis, criteria, heights, statements)
    rows, size = np.vstack([np.zeros(len(terms.total)), *terms.rows()]), len(terms.total)
    bounds = [(lower, None) for lower in np.pad(basis.lower, (0, size - basis.size))]
    found = linprog(np.zeros(size), -rows, np.zeros(len(rows)), terms.total[None], [1.0], bounds)
    return bool(found.success)
