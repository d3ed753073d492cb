"""The likelihood's Gaussian prior on x = (β, first intercept, gaps).

| Centre | The model that it expects |
|---|---|
| "none" | β = 0. This is the plain penalty Ω |
| "equal" | Straight lines of equal weight. It fades into "none" as examples come in |
| "stated" | The scorecard: straight lines with the stated weights, and its cut-offs |

Sharpness is counted in log-odds to one standard deviation of value.
"""

import numpy as np

from mcda_core.engine.logit import ROUGH, Target, judgments
from mcda_core.engine.marginals import Basis
from mcda_core.engine.marginals.design import DenseDesign
from mcda_core.engine.objectives.penalty import USUAL_C1, Prior, complexity_matrix, likelihood_penalty
from mcda_core.engine.prior.class_sizes import expected_cut_offs, usual_spread
from mcda_core.engine.solvers.region import Region
from mcda_core.problem import Examples
from mcda_core.settings import PriorCentre, Settings
from mcda_core.support.arrays import Floats

_SHARPNESS_A_CLASS = 0.7
"""Of equal weights. People who use more classes tell alternatives apart more sharply."""
_HALF_FADED_AT = 22
"""Examples. On real tables, equal weights cost accuracy from about thirty on."""
_TIGHTER_WEIGHTS, _LOOSER_CURVES = 0.25, 0.3
"""By how much of itself the penalty on uneven weights rises, and that on bends falls, before the centre fades."""

_USUAL_SHARPNESS, _DOUBT_IN_SHARPNESS, _LEAST_SHARPNESS = 5.0, 3.0, 1.5
_SHARPER_ONCE_MENDED = 1.4
"""Weights that the examples have corrected sort this much more sharply than the stated ones."""
_DOUBT_IN_ALL_WEIGHTS, _DOUBT_IN_A_WEIGHT = 0.6, 0.35
"""Standard deviations, as shares of the weights themselves."""
_FULLY_HEARD_AT = 10
"""Examples. Of fewer, each counts for less: nothing can show yet whether one is a slip or an exception."""
_DOUBT_IN_NO_WEIGHT = 0.15
"""As a share of the mean weight. It lets the examples raise a weight that was stated as 0."""


def centre_in_force(examples: Examples, settings: Settings) -> PriorCentre:
    """The centre to start from. Given constants keep their meaning, and P1 has no prior."""
    if settings.objective == "consistency":
        return "none"
    if examples.scorecard and settings.prior in ("auto", "stated"):
        return "stated"
    return neutral_centre(settings)


def neutral_centre(settings: Settings) -> PriorCentre:
    """The centre that takes no side among the criteria."""
    if settings.prior in ("equal", "none"):
        return settings.prior
    return "equal" if settings.c1 is None and settings.c2 is None else "none"


def prior_for(basis: Basis, examples: Examples, settings: Settings, with_cut_offs: bool = True) -> Prior:
    """For settings whose constants and centre have been chosen."""
    c1, c2 = settings.c1 or 0, settings.c2 or 0
    if settings.prior == "equal":
        return _on_equal_weights(basis, examples, c1, c2)
    if settings.prior != "stated" or examples.scorecard is None:
        return Prior.around_zero(likelihood_penalty(basis, c1, c2))
    firmness = max(_FULLY_HEARD_AT / examples.n_alternatives, 1)
    c1, c2 = firmness * c1, firmness * c2
    prior = _on_stated_weights(basis, examples, examples.scorecard.weights, c1, c2)
    if with_cut_offs and has_cut_offs(examples, settings):
        return _with_cut_offs(prior, basis, *expected_cut_offs(examples, settings), c1)
    return prior


def has_cut_offs(examples: Examples, settings: Settings) -> bool:
    """Whether the prior places cut-offs. A class then needs no example to have its band."""
    if settings.prior != "stated" or examples.scorecard is None:
        return False
    return not examples.can_place_cut_offs or bool(examples.scorecard.stated_cut_offs)


def keeps_its_bands(examples: Examples, settings: Settings) -> bool:
    """Whether classes go by the fitted cut-offs themselves, since those still rest largely on the scorecard.

    The logit's most credible class would not do: with much doubt, a narrow class loses its band to its neighbours.
    """
    if settings.prior != "stated" or examples.scorecard is None or examples.can_place_cut_offs:
        return False
    return not examples.taught_classes.all() or bool(examples.scorecard.stated_cut_offs)


def unfaded_share(examples: Examples) -> float:
    """How much is left of the centre of equal weights, from 1 to 0."""
    return 1 / (1 + (examples.n_alternatives / _HALF_FADED_AT) ** 4)


def _on_equal_weights(basis: Basis, examples: Examples, c1: float, c2: float) -> Prior:
    left = unfaded_share(examples)
    has_curve = basis.pull.any(axis=1)
    shares = has_curve.astype(float) / max(int(has_curve.sum()), 1)
    uneven = basis.pull[has_curve] - shares @ basis.pull
    penalty = likelihood_penalty(basis, c1, c2 * (1 - left * _LOOSER_CURVES))
    total = left * _SHARPNESS_A_CLASS * examples.taught_classes.sum() / usual_spread(shares)
    return Prior(penalty + left * _TIGHTER_WEIGHTS * c1 * uneven.T @ uneven, basis.smoothest(total * shares))


def _on_stated_weights(basis: Basis, examples: Examples, stated: Floats, c1: float, c2: float) -> Prior:
    """The weights are in doubt together, as to how sharply they sort, and each on its own, by a share of its size."""
    has_curve = basis.pull.any(axis=1)
    shares: Floats = stated * has_curve if (stated * has_curve).any() else has_curve.astype(float)
    shares = shares / (shares.sum() or 1)
    values = basis.contributions(examples.raw_scores, basis.straight(shares)).sum(axis=1)
    total = _sharpness(values / usual_spread(shares), examples) / usual_spread(shares)
    centre = basis.straight(total * shares)
    heights = basis.pull @ centre
    doubts = _DOUBT_IN_A_WEIGHT * heights + _DOUBT_IN_NO_WEIGHT * total / len(shares)
    covariance = _DOUBT_IN_ALL_WEIGHTS**2 * np.outer(heights, heights) + np.diag(doubts**2)
    on_weights = basis.pull.T @ np.linalg.inv(covariance) @ basis.pull / (2 * USUAL_C1)
    return Prior(c1 * (on_weights + np.diag(basis.is_signed)) + complexity_matrix(basis, 0, c2), centre)


def _sharpness(values: Floats, examples: Examples) -> float:
    """As the examples have it under the stated weights. Doubt is a share of a weight, so its size matters."""
    if examples.taught_classes.sum() < 2:
        return _USUAL_SHARPNESS
    prior = Prior(np.array([[0.5 / _DOUBT_IN_SHARPNESS**2 / judgments(examples)]]), np.array([_USUAL_SHARPNESS]))
    design, tolerance = DenseDesign(values[:, None]), ROUGH / examples.n_alternatives
    found = Target(examples, sharpen=False).fit(design, prior, Region.simplex(1), None, tolerance).coefficients[0]
    return _SHARPER_ONCE_MENDED * max(float(found), _LEAST_SHARPNESS)


def _with_cut_offs(prior: Prior, basis: Basis, starts: Floats, doubts: Floats, c1: float) -> Prior:
    """Each intercept lies near its cut-off's share of the way from the worst scores to the best, whatever β is."""
    worst, best = basis.extreme_rows(basis.straight(np.ones(len(basis.marginals))))
    at_cut_offs, total = worst + starts[:, None] * (best - worst), float(basis.weights(prior.centre).sum())
    misses = np.hstack([-at_cut_offs, np.tri(len(starts))]) / (doubts[:, None] * max(total, 1))
    matrix = np.pad(prior.matrix, (0, len(starts))) + c1 * misses.T @ misses / (2 * USUAL_C1)
    intercepts = at_cut_offs @ prior.centre
    return Prior(matrix, np.concatenate([prior.centre, intercepts[:1], np.maximum(np.diff(intercepts), 1e-6)]))
