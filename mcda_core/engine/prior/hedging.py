"""The doubt that a fit from equal weights cannot see in itself. None of it changes the class that is assigned."""

from dataclasses import replace

import numpy as np

from mcda_core.engine.assignment import CalibratedRule
from mcda_core.engine.prior.centres import unfaded_share
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats

_SPREAD_EVENLY = 0.07
"""Of the credibility, before the centre fades. The centre expects skill, which would otherwise pass for evidence."""
_TOO_LITTLE_TO_SPREAD = 0.001


def hedged(rule: CalibratedRule, examples: Examples) -> CalibratedRule:
    spread = rule.spread
    if len(rule.classes) < rule.n_classes:
        spread = _spread_to_untaught(spread, rule.classes, examples)
    if (share := _SPREAD_EVENLY * unfaded_share(examples)) > _TOO_LITTLE_TO_SPREAD:
        spread = (1 - share) * spread + share / rule.n_classes
    return replace(rule, spread=spread)


def _spread_to_untaught(spread: Floats, classes: tuple[int, ...], examples: Examples) -> Floats:
    """Each class hands some credibility to neighbours that have no example, which a few examples do not rule out.

    Such a class counts as one example beside the nearest class on each side, and as less further off.
    """
    taught = np.array(classes)
    sizes = examples.alternatives.shares @ examples.credibilities[:, taught]
    imagined = np.zeros(spread.shape)
    for empty in np.flatnonzero(~examples.taught_classes):
        above = int(np.searchsorted(taught, empty))
        for side in {max(above - 1, 0), min(above, len(taught) - 1)}:
            imagined[side, empty] = 1 / (taught[side] - empty) ** 2
    mixed = spread * (sizes[:, None] + 1) + imagined
    return np.asarray(mixed / mixed.sum(axis=1, keepdims=True))
