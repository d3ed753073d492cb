"""Where a prior expects a scorecard's classes to begin: as stated, or else so that they are of about equal size."""

from math import lgamma
from statistics import NormalDist

import numpy as np

from mcda_core.engine.scorecard import equal_cut_offs
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats

_SPREAD_OF_A_SCALE = 0.25
_DOUBT_IN_A_STATED_CUT_OFF = 0.04
"""A standard deviation on the value scale."""
_DOUBT_IN_EQUAL_SIZES = 0.24
"""In standard deviations of value. It doubles as the examples show that the sizes are not equal."""
_IMAGINED_EXAMPLES = 3
"""Spread over all classes, if their sizes differ."""
_ODDS_OF_UNEQUAL_SIZES = 0.3
"""For up to three classes. With more, the outer ones tend to be rare."""


def usual_spread(shares: Floats) -> float:
    """The standard deviation of value that these weights give if scores spread over their scales as is usual."""
    return _SPREAD_OF_A_SCALE * max(float(np.linalg.norm(shares)), 1e-9)


def expected_cut_offs(examples: Examples, settings: Settings) -> tuple[Floats, Floats]:
    """q − 1 cut-offs on the value scale, and the standard deviation of each: infinite where examples alone decide."""
    assert examples.scorecard is not None
    stated, spread = examples.scorecard.stated_cut_offs, usual_spread(examples.scorecard.weights)
    starts = equal_cut_offs(examples, Settings(statements=tuple(each for each in settings.statements if each.marks)))
    sizes = examples.alternatives.shares @ examples.credibilities
    unequal = _chance_of_unequal_sizes(sizes)
    doubts = np.full(
        len(starts), np.inf if examples.can_place_cut_offs else _DOUBT_IN_EQUAL_SIZES * spread * (1 + unequal)
    )
    if stated:
        doubts[[on - 1 for on in stated]] = _DOUBT_IN_A_STATED_CUT_OFF
        return starts, doubts
    equal, found = _places_in_a_bell(np.ones(len(sizes))), _places_in_a_bell(sizes + _IMAGINED_EXAMPLES / len(sizes))
    spread = float(np.ptp(starts) / np.ptp(equal)) if len(starts) > 1 else spread
    return np.maximum.accumulate(starts + unequal * spread * (found - equal)), doubts


def _chance_of_unequal_sizes(sizes: Floats) -> float:
    """By Bayes' rule, between classes of equal size and shares that come from a Dirichlet distribution."""
    q, total = len(sizes), float(sizes.sum())
    each = _IMAGINED_EXAMPLES / q
    if_unequal = sum(lgamma(each + size) - lgamma(each) for size in sizes)
    if_unequal += lgamma(_IMAGINED_EXAMPLES) - lgamma(_IMAGINED_EXAMPLES + total)
    log_odds = if_unequal + total * np.log(q) + np.log(_ODDS_OF_UNEQUAL_SIZES * max(q - 2, 1) ** 2)
    return float(0.5 + 0.5 * np.tanh(log_odds / 2))


def _places_in_a_bell(sizes: Floats) -> Floats:
    """The cut-offs, in standard deviations, that part a normal distribution into classes of these sizes."""
    return np.array([NormalDist().inv_cdf(share) for share in np.cumsum(sizes)[:-1] / sizes.sum()])
