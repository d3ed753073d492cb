"""The examples that a model of all the others finds least plausible."""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import sample_rows
from mcda_core.engine.marginals import place_basis
from mcda_core.engine.procedure import check_learnable, one_thread
from mcda_core.fit import Fit
from mcda_core.insight.contradictions import favourites
from mcda_core.insight.refitting import quick_settings, refit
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
    """Judge the problem's present examples with the fit's settings, the least plausible first.

    Each is left out in turn, or a tenth of them at a time when there are over 60. Plausibility is always calibrated,
    since the Γ rule is all but certain of everything, and priorities are left out, since they lean on purpose.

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
    examples, settings = problem.examples, replace(quick_settings(fit), assignment="calibrated")
    check_learnable(examples, problem.classes, settings)
    basis = place_basis(examples, settings)
    given = favourites(examples.credibilities)
    n_groups = len(examples) if len(examples) <= _MOST_LEFT_OUT_SINGLY else _N_GROUPS
    in_class_order = np.argsort(given.argmax(axis=1), kind="stable")
    predicted: Floats = np.zeros(given.shape)
    with one_thread():
        for group in range(n_groups):
            progress(group / n_groups, "Leaving out each example")
            left_out = in_class_order[group::n_groups]
            others = examples.take(np.setdiff1d(in_class_order, left_out))
            sample = others.take(sample_rows(others, _MOST_TRAINING_ROWS, settings.random_state))
            if model := refit(sample, settings, basis):
                # The only example of a class cannot be judged: without it, the model does not know that class.
                left_out = left_out[given[left_out][:, list(model.rule.classes)].any(axis=1)]
                predicted[left_out] = model.credibilities(examples.scores[left_out])
    plausibility, proposed = (predicted * given).sum(axis=1), metrics.assigned_classes(predicted)
    listed = predicted.any(axis=1) & (plausibility < IMPLAUSIBLE) & ~given[np.arange(len(given)), proposed]
    rows = np.flatnonzero(problem.is_learned_from)
    return tuple(
        Surprise(int(rows[index]), float(plausibility[index]), int(proposed[index]), float(predicted[index].max()))
        for index in np.argsort(plausibility, kind="stable")
        if listed[index]
    )
