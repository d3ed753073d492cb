"""Statements as linear constraints A θ ≥ 0.

No row has a constant term, so the same rows bind the normalised coefficients of P1 and the unnormalised ones of the
likelihood.
"""

from collections.abc import Sequence

import numpy as np

from mcda_core.engine.marginals import Basis
from mcda_core.errors import InputError
from mcda_core.statements import (
    AtLeastAsImportant,
    ConflictingStatements,
    Shape,
    Statement,
    WeightBound,
    criteria_in,
)
from mcda_core.support.arrays import Floats


def constraint_rows(statements: Sequence[Statement], criteria: Sequence[str], basis: Basis) -> Floats:
    """A, with a column for each coefficient. Rows that bind nothing are left out."""
    blocks = [_rows(statement, criteria, basis) for statement in statements]
    rows = np.vstack([np.zeros((0, basis.size)), *blocks])
    lengths = np.linalg.norm(rows, axis=1)
    return rows[lengths > 1e-12] / lengths[lengths > 1e-12, None]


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

    rows = constraint_rows(statements, criteria, basis)
    return bool(linprog(np.zeros(basis.size), -rows, np.zeros(len(rows)), np.ones((1, basis.size)), [1.0]).success)


def _rows(statement: Statement, criteria: Sequence[str], basis: Basis) -> Floats:
    for name in criteria_in(statement):
        if name not in criteria:
            raise InputError(
                f'The statement "{statement}" names "{name}", but the criteria are {", ".join(criteria)}. '
                "Correct or remove it."
            )
    index = criteria.index(statement.criterion)
    weight = basis.membership[index]
    match statement:
        case WeightBound():
            return np.array([weight - statement.at_least, statement.at_most - weight])
        case AtLeastAsImportant():
            return np.array([weight - basis.membership[criteria.index(statement.other)]])
        case Shape():
            bends = basis.marginals[index].bends
            rows = np.zeros((len(bends), basis.size))
            rows[:, basis.slices[index]] = bends if statement.shape == "convex" else -bends
            return rows
