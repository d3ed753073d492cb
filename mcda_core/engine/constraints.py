"""The coefficients that a fit may choose: a cone θ ≥ lower, A θ ≥ 0, on which every weight is linear in θ.

No row has a constant term, so the same rows bind the normalised coefficients of P1 and the unnormalised ones of the
likelihood.

A weight is the value of the best score less that of the worst. Which scores those are is open for a category, a peak
or a gap with its own value, and a least weight on them would not be convex. So they are taken from a pilot model, and
further rows keep them the best and the worst.
"""

from collections.abc import Sequence

import numpy as np

from mcda_core.engine.marginals import Basis, MonotoneMarginal
from mcda_core.engine.solvers.region import Region
from mcda_core.errors import InputError
from mcda_core.statements import (
    AtLeastAsImportant,
    ConflictingStatements,
    Shape,
    Statement,
    WeightBound,
    criteria_in,
)
from mcda_core.support.arrays import Floats, block_diagonal


def region_for(basis: Basis, statements: Sequence[Statement], criteria: Sequence[str], pilot: Floats | None) -> Region:
    """The coefficients that obey the statements.

    `pilot` is any θ that has the right scores best and worst. A monotone basis needs none.
    """
    heights, blocks = basis.pull, []
    if pilot is not None and not basis.is_monotone:
        tops, anchors = [], []
        for marginal, own in zip(basis.marginals, basis.slices, strict=True):
            worst, best = marginal.corners[list(marginal.ranking(pilot[own]))]
            tops.append((best - worst)[None])
            anchors.append(np.vstack([best - marginal.corners, marginal.corners - worst]))
        heights, blocks = block_diagonal(tops), [np.unique(block_diagonal(anchors).round(12), axis=0)]
    blocks += [_rows(statement, criteria, basis, heights) for statement in statements]
    rows = np.vstack([np.zeros((0, basis.size)), *blocks])
    lengths = np.linalg.norm(rows, axis=1)
    return Region(basis.lower, rows[lengths > 1e-12] / lengths[lengths > 1e-12, None], heights.sum(axis=0))


def check_statements(statements: Sequence[Statement], criteria: Sequence[str], basis: Basis) -> None:
    """Raise `ConflictingStatements`, with a minimal conflicting set, unless some model meets them all."""
    if not statements or _can_hold(statements, criteria, basis):
        return
    conflict = list(dict.fromkeys(statements))
    for statement in tuple(conflict):
        others = [other for other in conflict if other != statement]
        if not _can_hold(others, criteria, basis):
            conflict = others
    constant = [name for name, marginal in zip(criteria, basis.marginals, strict=True) if not marginal.size]
    aside = "".join(f' "{name}" is the same in every example, so its weight is 0.' for name in constant)
    raise ConflictingStatements(tuple(conflict), aside)


def _can_hold(statements: Sequence[Statement], criteria: Sequence[str], basis: Basis) -> bool:
    from scipy.optimize import linprog

    # Any weights can be had on any kind, so a straight line stands in for each criterion that varies.
    line, constant = MonotoneMarginal(0, 1, np.array([0.0, 1.0])), MonotoneMarginal(0, 0, np.empty(0))
    lines = Basis(tuple(line if each.size else constant for each in basis.marginals))
    rows = region_for(lines, statements, criteria, None).rows
    return bool(linprog(np.zeros(lines.size), -rows, np.zeros(len(rows)), np.ones((1, lines.size)), [1.0]).success)


def _rows(statement: Statement, criteria: Sequence[str], basis: Basis, heights: Floats) -> Floats:
    for name in criteria_in(statement):
        if name not in criteria:
            raise InputError(
                f'The statement "{statement}" names "{name}", but the criteria are {", ".join(criteria)}. '
                "Correct or remove it."
            )
    index = criteria.index(statement.criterion)
    weight, total = heights[index], heights.sum(axis=0)
    match statement:
        case WeightBound():
            return np.array([weight - statement.at_least * total, statement.at_most * total - weight])
        case AtLeastAsImportant():
            return np.array([weight - heights[criteria.index(statement.other)]])
        case Shape():
            return basis.bends(index) * (1 if statement.shape == "convex" else -1)
