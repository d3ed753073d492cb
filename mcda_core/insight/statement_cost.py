"""What the decision maker's statements cost in fit."""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import sample_rows
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.procedure import one_thread
from mcda_core.engine.validation import Quality, validation_rounds
from mcda_core.fit import Fit
from mcda_core.statements import Statement
from mcda_core.support.arrays import Floats

_MOST_ROWS = 10_000
_LEAST_EFFECT = 1e-3


@dataclass(frozen=True, eq=False)
class Trial:
    """The fit's settings under some of its statements, measured on its examples."""

    weights: Floats
    accuracy: float
    objective: float
    """Loss plus penalty. Unlike accuracy, it can only rise when a statement is added."""
    values: Floats


@dataclass(frozen=True, eq=False)
class StatementCost:
    statement: Statement
    without: Trial
    """The trial under all the other statements."""
    binds: bool
    """Whether taking the statement away would change the model."""


@dataclass(frozen=True, eq=False)
class StatementCosts:
    with_all: Trial
    with_none: Trial
    each: tuple[StatementCost, ...]
    held_out: tuple[float, float] | None
    """Cross-validated accuracy with all statements and with none, on the same folds. None with too few examples."""


def statement_costs(fit: Fit) -> StatementCosts:
    """Refit without each statement and without any. All else stays as the fit chose it, before priorities.

    Parameters
    ----------
    fit : a model learned under statements

    Returns
    -------
    Weights and accuracy with all statements, with none, and without each.
    """
    settings, examples = fit.choices, fit.problem.examples
    examples = examples.take(sample_rows(examples, _MOST_ROWS, settings.random_state))

    def trial(statements: tuple[Statement, ...]) -> Trial:
        under = replace(settings, statements=statements)
        model = Fitter(examples, under, fit.learned.basis).fit(under)
        values = model.value(examples.raw_scores)
        accuracy = metrics.accuracy(
            examples.credibilities, model.rule.credibilities(values), examples.alternatives.row_weights
        )
        return Trial(model.weights, accuracy, model.objective, values)

    with one_thread():
        with_all, each = trial(settings.statements), []
        for statement in dict.fromkeys(settings.statements):
            without = trial(tuple(other for other in settings.statements if other != statement))
            effect = max(
                np.abs(without.values - with_all.values).max(), np.abs(without.weights - with_all.weights).max()
            )
            each.append(StatementCost(statement, without, bool(effect > _LEAST_EFFECT)))
        bound, free = (
            Quality.over(validation_rounds(examples, replace(fit.settings, statements=under)))
            for under in (settings.statements, ())
        )
        return StatementCosts(
            with_all, trial(()), tuple(each), (bound.accuracy, free.accuracy) if bound and free else None
        )
