"""Where the knots go for each marginal type."""

from dataclasses import replace

import numpy as np

from mcda_core.engine.marginals.basis import Basis
from mcda_core.engine.marginals.monotone import MonotoneMarginal
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats

GENERAL_SEGMENTS = 60
"""The most ramps that `general` gives one criterion; with more observed values, its knots are quantiles."""
GENERAL_COEFFICIENTS = 600
"""With many criteria they share this many ramps, though each keeps at least 10."""

# Roughness divides by the squared width of a ramp, so closer knots would cost the solvers their precision.
_NARROWEST_RAMP = 1e-4
_NARROWEST_RANKED_RAMP = 1e-12


def place_basis(examples: Examples, settings: Settings) -> Basis:
    """The basis for settings whose type, segments and knot placement have been chosen."""
    n_criteria = len(examples.directions)
    marginals = []
    for column, kind in zip(examples.scores.T, examples.kinds, strict=True):
        low, high = float(column.min()), float(column.max())
        worst, best = (low, high)[:: kind.sign]
        scale = MonotoneMarginal(worst, best, knots=np.empty(0))
        marginals.append(scale if low == high else _with_knots(scale, column, settings, n_criteria))
    basis = Basis(tuple(marginals))
    if not basis.size:
        raise InputError("All examples have the same scores, so there is nothing to learn. Add examples that differ.")
    return basis


def general_segments(n_criteria: int) -> int:
    return min(GENERAL_SEGMENTS, max(10, GENERAL_COEFFICIENTS // n_criteria))


def _with_knots(scale: MonotoneMarginal, column: Floats, settings: Settings, n_criteria: int) -> MonotoneMarginal:
    if settings.marginal == "linear":
        return replace(scale, knots=np.array([0.0, 1.0]))
    by_rank = settings.knots == "quantile"
    segments = general_segments(n_criteria) if settings.marginal == "general" else settings.segments
    assert segments is not None
    if by_rank or settings.marginal == "general":
        knots = _observed_knots(scale.positions(column), segments)
        knots = _thinned(knots, _NARROWEST_RANKED_RAMP if by_rank else _NARROWEST_RAMP)
    else:
        knots = np.arange(segments + 1) / segments
    return replace(scale, knots=knots, degree=3 if settings.marginal == "spline" else 1, by_rank=by_rank)


def _observed_knots(positions: Floats, segments: int) -> Floats:
    """Every observed position if there are few enough; otherwise evenly spaced quantiles."""
    ordered = np.sort(positions)
    distinct = ordered[np.concatenate([[True], ordered[1:] > ordered[:-1]])]
    if len(distinct) <= segments + 1:
        return distinct
    return np.unique(ordered[np.linspace(0, len(ordered) - 1, segments + 1).round().astype(int)])


def _thinned(knots: Floats, narrowest: float) -> Floats:
    kept = [0.0]
    for knot in knots:
        if knot - kept[-1] >= narrowest and 1 - knot >= narrowest:
            kept.append(knot)
    return np.array([*kept, 1.0])
