"""The basis for each kind of criterion, and where its knots go for each marginal type."""

import math
from dataclasses import replace

import numpy as np

from mcda_core.engine.marginals.basis import Basis
from mcda_core.engine.marginals.category import CategoryMarginal
from mcda_core.engine.marginals.marginal import Marginal
from mcda_core.engine.marginals.monotone import MonotoneMarginal
from mcda_core.engine.marginals.peaked import PeakedMarginal
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.problem.kinds import Best, Peaked
from mcda_core.settings import Settings
from mcda_core.statements.statement import Mark
from mcda_core.support.arrays import Floats

GENERAL_SEGMENTS = 60
"""The most ramps that `general` gives one criterion; with more observed values, its knots are quantiles."""
GENERAL_COEFFICIENTS = 600
"""With many criteria they share this many ramps, though each keeps at least 10."""

# Roughness divides by the squared width of a ramp, so closer knots would cost the solvers their precision.
_NARROWEST_RAMP = 1e-4
_NARROWEST_RANKED_RAMP = 1e-12


class NothingToLearn(InputError):
    def __init__(self) -> None:
        super().__init__("All examples have the same scores, so there is nothing to learn. Add examples that differ.")


def place_basis(examples: Examples, settings: Settings) -> Basis:
    """The basis for settings whose type, segments and knot placement have been chosen.

    A peak that is still to be found lies at the median, and a gap has its own value only under the policy "own".
    """
    basis = Basis(tuple(place_marginal(examples, index, settings) for index in range(len(examples.kinds))))
    if not basis.size:
        raise NothingToLearn
    return basis


def place_marginal(examples: Examples, index: int, settings: Settings) -> Marginal:
    """The one place where a kind of criterion meets its kind of marginal."""
    kind, column = examples.kinds[index], examples.scores[:, index]
    named = [each.scores[index] for statement in settings.statements for each in statement.alternatives]
    seen = np.append(column, [score for score in named if score is not None]) if named else column
    low, high = _span(examples, index, seen)
    segments = general_segments(len(examples.kinds)) if settings.marginal == "general" else settings.segments or 1
    marginal: Marginal
    if not kind.is_ordered:
        marginal = CategoryMarginal.of(seen if len(seen) else np.zeros(1))
    elif isinstance(kind, Peaked):
        top = kind.best or Best(kind.typical(column) if len(column) else low)
        marginal = _peaked(top, low, high, column, settings, segments)
    else:
        worst, best = (low, high) if kind.sign > 0 else (high, low)
        name = examples.criteria[index]
        marks = [mark for statement in settings.statements for mark in statement.marks if mark.criterion == name]
        marginal = (_marked if marks else _monotone)(worst, best, column, settings, segments, *marks)
    own_gap = examples.gap_policies[index] == "own" and 0 < examples.gaps[:, index].sum() < len(examples)
    return replace(marginal, filler=float(examples.fillers[index]), own_gap=bool(own_gap))


def _span(examples: Examples, index: int, seen: Floats) -> tuple[float, float]:
    """A stated weight belongs to its scale. Otherwise a curve covers both that and the scores seen."""
    scale = examples.scales[index]
    if scale and examples.scorecard:
        return scale
    ends = seen if examples.reach is None else np.append(seen, examples.reach[:, index])
    low, high = (float(ends.min()), float(ends.max())) if len(ends) else (0.0, 0.0)
    return (min(low, scale[0]), max(high, scale[1])) if scale and low < high else (low, high)


def _marked(
    worst: float, best: float, column: Floats, settings: Settings, segments: int, *marks: Mark
) -> MonotoneMarginal:
    """A curve that rises only between its flat stretches, with a knot wherever a score has a stated share."""
    places = MonotoneMarginal(worst, best, np.empty(0)).positions(np.array([mark.score for mark in marks]))
    sides = np.array([mark.flat_beyond for mark in marks])
    first, last = float(places[sides < 0].max(initial=0)), float(places[sides > 0].min(initial=1))
    if worst == best or first >= last:
        return MonotoneMarginal(worst, worst, np.empty(0))
    frame = MonotoneMarginal(worst, best, np.empty(0), window=(first, last))
    foot, top = frame.scores(np.array([first, last])).tolist()
    curve = _monotone(foot, top, column, settings, segments)
    bends = _thinned(np.unique(frame.within_window(places[sides == 0])), _NARROWEST_RAMP)
    # A usual knot that lies close to a stated one would only leave a sliver between them.
    is_apart = np.abs(curve.knots[:, None] - bends[1:-1]).min(axis=1, initial=1) > np.diff(curve.knots).min() / 3
    return replace(curve, start=worst, end=best, knots=np.union1d(curve.knots[is_apart], bends), window=(first, last))


def general_segments(n_criteria: int) -> int:
    return min(GENERAL_SEGMENTS, max(10, GENERAL_COEFFICIENTS // n_criteria))


def _monotone(worst: float, best: float, column: Floats, settings: Settings, segments: int) -> MonotoneMarginal:
    if worst == best:
        return MonotoneMarginal(worst, best, np.empty(0))
    if settings.marginal == "linear":
        return MonotoneMarginal(worst, best, np.array([0.0, 1.0]))
    by_rank = settings.knots == "quantile"
    if by_rank or settings.marginal == "general":
        knots = _observed_knots(MonotoneMarginal(worst, best, np.empty(0)).positions(column), segments)
        knots = _thinned(knots, _NARROWEST_RANKED_RAMP if by_rank else _NARROWEST_RAMP)
    else:
        knots = np.arange(segments + 1) / segments
    return MonotoneMarginal(worst, best, knots, 3 if settings.marginal == "spline" else 1, by_rank)


def _peaked(best: Best, low: float, high: float, column: Floats, settings: Settings, segments: int) -> PeakedMarginal:
    """Each side gets half of the segments. A best score beyond the examples' range leaves one side."""
    scale = MonotoneMarginal(low, high, np.empty(0))
    positions, (first, last) = scale.positions(column), scale.positions(np.array([best.low, best.high])).tolist()
    last = last if low < high else 1.0
    side_segments = math.ceil(segments / 2)
    rising = _monotone(0.0, first, np.append(positions[positions < first], first), settings, side_segments)
    falling = _monotone(1.0, last, np.append(positions[positions > last], last), settings, side_segments)
    return PeakedMarginal(low, high, rising, falling)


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
