"""The examples that a model of all the others finds least plausible."""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import Fold, can_be_fitted, sample_rows
from mcda_core.engine.procedure import check_learnable, one_thread, relearn
from mcda_core.engine.validation import hold_back
from mcda_core.fit import Fit
from mcda_core.insight.contradictions import favourites
from mcda_core.problem import Problem
from mcda_core.support.arrays import Floats
from mcda_core.support.progress import Progress, silent

IMPLAUSIBLE = 0.25
"""An example is listed if the class given gets less credibility than this, and is not the most credible."""
_MOST_LEFT_OUT_SINGLY = 60
_N_GROUPS = 10
_MOST_TRAINING_ROWS = 5000


@dataclass(frozen=True)
class Surprise:
    row: int
    plausibility: float
    """The credibility that the model of the other examples gives to the class given."""
    proposed: int
    """The class that that model chooses."""
    credibility: float
    """The credibility that it gives to its own choice."""


def find_surprises(fit: Fit, problem: Problem, progress: Progress = silent) -> tuple[Surprise, ...]:
    """Judge the problem's present examples by learning everything again without them, the least plausible first.

    Each alternative is left out in turn with all its rows, or a tenth at a time if there are over 60 or under P1.
    Plausibility is always calibrated, since the Γ rule is all but certain of everything. Priorities are left out,
    since they lean on purpose.

    Parameters
    ----------
    fit : gives the settings
    problem : the table, whose examples may have changed since
    progress : called with the share done and the present stage

    Returns
    -------
    The implausible examples, each with the class that the others point to.
    """
    fit.check_applies_to(problem)
    examples, settings = problem.examples, replace(fit.settings, assignment="calibrated")
    check_learnable(examples, problem.classes, settings)
    examples = replace(examples.spanning_these(), ceilings=None, explained=None)
    given = favourites(examples.credibilities)
    singly = _MOST_LEFT_OUT_SINGLY if settings.objective == "likelihood" else _N_GROUPS
    alternatives = examples.alternatives
    n_groups = len(alternatives) if len(alternatives) <= singly else _N_GROUPS
    in_class_order = np.argsort(alternatives.sums(given).argmax(axis=1), kind="stable")
    predicted: Floats = np.zeros(given.shape)
    groups = [alternatives.rows_of(in_class_order[group::n_groups]) for group in range(n_groups)]
    training = sample_rows(examples, _MOST_TRAINING_ROWS, settings.random_state)
    folds = [Fold(np.setdiff1d(training, rows), rows) for rows in groups]
    with one_thread():
        rounds = hold_back(
            examples,
            [fold for fold in folds if can_be_fitted(examples.take(fold.train))],
            lambda others, _: relearn(others, settings),
            lambda share, _: progress(share, "Leaving out each example"),
        )
    for each in rounds:
        # The only example of a class cannot be judged: without it, the model does not know that class.
        known = given[each.rows][:, each.order[list(each.model.rule.classes)]].any(axis=1)
        predicted[each.rows[known]] = each.predictions()[known]
    plausibility, proposed = (predicted * given).sum(axis=1), metrics.assigned_classes(predicted)
    listed = predicted.any(axis=1) & (plausibility < IMPLAUSIBLE) & ~given[np.arange(len(given)), proposed]
    rows = np.flatnonzero(problem.is_learned_from)
    return tuple(
        Surprise(int(rows[index]), float(plausibility[index]), int(proposed[index]), float(predicted[index].max()))
        for index in np.argsort(plausibility, kind="stable")
        if listed[index]
    )
