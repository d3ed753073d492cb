"""Which criterion helps an alternative most, and which holds it back most, against the typical example."""

import numpy as np

from mcda_core.fit import Fit
from mcda_core.support.arrays import Floats, Integers

NO_CRITERION = -1
_NOTABLE = 0.005
"""On the value scale. Less than this would show as 0.00."""


def typical_contributions(fit: Fit) -> Floats:
    """The mean value that the examples earn on each criterion; with weights and too few examples, that of the table."""
    table = fit.problem
    scores = table.examples.raw_scores if table.stated_weights is None else table.scores
    return fit.model.contributions(scores).mean(axis=0)


def decisive_criteria(fit: Fit, scores: Floats) -> tuple[Integers, Integers]:
    """For each row of scores, the criterion that helps most and the one that holds back most, or `NO_CRITERION`."""
    advantages = fit.model.contributions(scores) - typical_contributions(fit)
    helped = np.where(advantages.max(axis=1) > _NOTABLE, advantages.argmax(axis=1), NO_CRITERION)
    held = np.where(advantages.min(axis=1) < -_NOTABLE, advantages.argmin(axis=1), NO_CRITERION)
    return helped, held
