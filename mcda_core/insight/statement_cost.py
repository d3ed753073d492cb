"""What the decision maker's statements cost in fit."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import sample_rows
from mcda_core.engine.model import ValueModel
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.procedure import learn_model, one_thread
from mcda_core.engine.scorecard import scorecard_model
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.engine.validation import measure_quality
from mcda_core.fit import Fit
from mcda_core.statements import Statement
from mcda_core.support.arrays import Floats, Integers

_MOST_ROWS = 10_000
_LEAST_EFFECT = 1e-3


@dataclass(frozen=True, eq=False)
class Trial:
    """The model under some of the fit's statements, measured on its examples."""

    weights: Floats
    accuracy: float | None
    """None without examples."""
    objective: float
    """Loss plus penalty, with all else as the fit chose it. Unlike accuracy, it can only rise with a statement."""
    values: Floats
    """Of the examples; for a scorecard that has none, of its table."""
    model: ValueModel
    assigned: Integers
    """For each row of the fit's own table."""


@dataclass(frozen=True, eq=False)
class StatementCost:
    statement: Statement
    without: Trial
    """The trial under all the other statements."""
    binds: bool
    """Whether taking the statement away would change the model."""
    is_needed: bool = False
    """The others cannot hold without it, as when a pair rests on a corrected curve. `without` is then the fit."""


@dataclass(frozen=True, eq=False)
class StatementCosts:
    with_all: Trial
    with_none: Trial
    each: tuple[StatementCost, ...]
    held_out: tuple[float, float] | None
    """Cross-validated accuracy with all statements and with none, on the same folds. None with too few examples."""


def statement_costs(fit: Fit) -> StatementCosts:
    """Refit without each statement and without any, before priorities.

    Where that changes the model, open settings are chosen afresh, as they would be if the statement were removed.

    Parameters
    ----------
    fit : a model learned under statements

    Returns
    -------
    Weights and accuracy with all statements, with none, and without each.
    """
    settings, examples = fit.choices, fit.problem.examples
    examples = examples.take(sample_rows(examples, _MOST_ROWS, settings.random_state))

    is_bare = not len(examples)
    scores = fit.problem.scores[:_MOST_ROWS] if is_bare else examples.raw_scores
    settled = fit.learned.settled(examples)

    def measured(model: ValueModel) -> Trial:
        values, accuracy = model.value(scores), None
        if len(known := np.flatnonzero(~examples.is_range)):
            given, shares = examples.credibilities[known], examples.alternatives.take(known).row_weights
            accuracy = metrics.accuracy(given, model.rule.credibilities(values[known]), shares)
        return Trial(model.weights, accuracy, model.objective, values, model, model.assign(fit.problem.scores))

    def refitted(statements: tuple[Statement, ...]) -> Trial:
        under = replace(settings, statements=statements)
        return measured(scorecard_model(examples, under) if fit.is_scorecard else Fitter(settled, under).fit(under))

    def relearned(statements: tuple[Statement, ...]) -> Trial:
        return measured(learn_model(examples, replace(fit.settings, statements=statements)))

    @cache  # With one statement, the model without it is also the model with none.
    def with_only(statements: tuple[Statement, ...]) -> tuple[Trial, bool]:
        try:
            trial = refitted(statements)
        except Unsolvable:
            # The curves that the fit chose are not enough for these statements, though others may be.
            return relearned(statements), True
        effect = max(np.abs(trial.values - with_all.values).max(), np.abs(trial.weights - with_all.weights).max())
        if effect <= _LEAST_EFFECT or fit.is_scorecard:
            return trial, bool(effect > _LEAST_EFFECT)
        return replace(relearned(statements), objective=trial.objective), True

    def cost(statement: Statement) -> StatementCost:
        others = tuple(each for each in settings.statements if each != statement)
        try:
            return StatementCost(statement, *with_only(others))
        except Unsolvable:
            return StatementCost(statement, with_all, binds=True, is_needed=True)

    with one_thread():
        with_all = refitted(settings.statements)
        each = [cost(statement) for statement in dict.fromkeys(settings.statements)]
        free = measure_quality(examples, replace(fit.settings, statements=()))
        is_as_tested = (
            fit.quality and free and (fit.quality.n_deals, fit.quality.n_examples) == (free.n_deals, free.n_examples)
        )
        bound = fit.quality if is_as_tested else measure_quality(examples, fit.settings)
        return StatementCosts(
            with_all, with_only(())[0], tuple(each), (bound.accuracy, free.accuracy) if bound and free else None
        )
