"""The stated scorecard as a model: a weighted sum with cut-offs, which only statements may bend."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from mcda_core import metrics
from mcda_core.engine.assignment.bands import ROUNDING, BandRule
from mcda_core.engine.conflicts import fewest_in_conflict
from mcda_core.engine.constraints import region_for
from mcda_core.engine.folds import can_be_fitted
from mcda_core.engine.marginals import Basis, place_basis
from mcda_core.engine.model import AdditiveValue, ValueModel
from mcda_core.engine.solvers.qp import Unsolvable, solve_normalised
from mcda_core.engine.solvers.region import Region
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.settings import MarginalType, Settings
from mcda_core.statements import ConflictingStatements, Statement
from mcda_core.support.arrays import Floats

_SEGMENTS = 6
_SHARPNESSES = np.geomspace(0.5, 200, 120)
_USUAL_SHARPNESS, _DOUBT_IN_SHARPNESS = 20.0, 1.0
"""Log-odds from one end of the value scale to the other, and the standard deviation of their logarithm."""
_RANGE_COUNTS_AS = 15
_NORMAL_QUANTILES = np.array([NormalDist().inv_cdf((place + 0.5) / 120) for place in range(120)])
_STIFFNESS = 10.0
"""How much more readily a statement moves weight from one criterion to another than it bends a straight line."""


def stands_as_stated(examples: Examples, settings: Settings) -> bool:
    """Whether the model is the scorecard itself. P1 and Γ cannot start from one, so they wait for two classes."""
    if examples.scorecard is None:
        return False
    is_from_examples_alone = (
        settings.objective == "consistency" or settings.rule == "gamma" or settings.prior in ("equal", "none")
    )
    return settings.keep_weights or not len(examples) or (is_from_examples_alone and not can_be_fitted(examples))


def check_scorecard(examples: Examples, settings: Settings) -> None:
    """Raise an `InputError` unless the weights make a weighted sum that can meet the statements."""
    assert examples.scorecard is not None
    for name, direction, weight in zip(examples.criteria, examples.directions, examples.scorecard.weights, strict=True):
        if weight and direction == "category":
            raise InputError(
                f'"{name}" has a weight, but its levels have no order, so a scorecard cannot tell what each is worth. '
                "Put them in order from worst to best, or give it a weight of 0."
            )
        if weight and direction == "peak":
            raise InputError(f'"{name}" is best in the middle, and a scorecard must know where. State its best score.')
    _value_function(examples, replace(settings, statements=()))
    if not _can_hold(settings.statements, examples, settings):
        conflict = fewest_in_conflict(settings.statements, lambda some: _can_hold(some, examples, settings))
        aside = " The stated weights are kept, so the model cannot give way." if settings.keep_weights else ""
        raise ConflictingStatements(conflict, aside)


def scorecard_model(examples: Examples, settings: Settings) -> ValueModel:
    """Examples say only how sure a class is, and where those classes begin that have no stated cut-off."""
    assert examples.scorecard is not None
    value, marginal = _value_function(examples, settings)
    rule = BandRule(_cut_offs(examples, value))
    if len(examples):
        rule = _fitted_to_examples(rule, value.value(examples.raw_scores), examples)
    chosen = replace(
        settings,
        marginal=marginal,
        segments=_SEGMENTS if marginal == "piecewise" else None,
        knots="equal",
        prior="stated" if settings.prior == "auto" else settings.prior,
    )
    return ValueModel(value.basis, value.coefficients, rule, chosen, objective=0.0)


def equal_cut_offs(examples: Examples, settings: Settings) -> Floats:
    """q − 1 values at which the scorecard's classes begin, before any example has a say."""
    assert examples.scorecard is not None
    if len(examples.scorecard.cut_offs) == examples.credibilities.shape[1] - 1:
        return np.array([each.value for each in examples.scorecard.cut_offs])
    return _cut_offs(examples, _value_function(examples, settings)[0])


def _cut_offs(examples: Examples, value: AdditiveValue) -> Floats:
    """The known cut-offs, and between each two of them those that part the table into classes of equal size."""
    assert examples.scorecard is not None
    q, table = examples.credibilities.shape[1], examples.scorecard.table
    values = _likely_values(examples, value) if table is None else value.value(table)
    known = {0: 0.0, **{each.on: each.value for each in examples.scorecard.cut_offs}, q: 1.0}
    starts = np.interp(np.arange(q + 1), list(known), list(known.values()))
    for first, last in zip(known, list(known)[1:], strict=False):
        within = values[(values + ROUNDING > starts[first]) & ((values + ROUNDING <= starts[last]) | (last == q))]
        levels, counts = np.unique(within.round(9), return_counts=True)
        if len(levels) > 1:
            # A cut-off lies half-way between two values, so that alternatives that tie stay together.
            below, between = np.cumsum(counts)[:-1], levels[:-1] / 2 + levels[1:] / 2
            for place in range(first + 1, last):
                starts[place] = between[np.abs(below - len(within) * (place - first) / (last - first)).argmin()]
    return np.asarray(starts[1:-1])


def _likely_values(examples: Examples, value: AdditiveValue) -> Floats:
    """Of a table that is known only by its examples. While they are few, their range says much of it."""
    if not len(examples):
        return np.empty(0)
    parts = value.contributions(examples.raw_scores)
    values, widths = parts.sum(axis=1), np.ptp(parts, axis=0)
    from_range = _RANGE_COUNTS_AS / (_RANGE_COUNTS_AS + len(examples))
    middle = (1 - from_range) * values.mean() + from_range * (parts.min(axis=0) + widths / 2).sum()
    variance = (1 - from_range) * values.var() + from_range * widths @ widths / 9
    return np.clip(middle + np.sqrt(variance) * _NORMAL_QUANTILES, 0, 1)


def _fitted_to_examples(rule: BandRule, values: Floats, examples: Examples) -> BandRule:
    assert examples.scorecard is not None
    stated = examples.scorecard.stated_cut_offs
    starts, given, weights = rule.starts.copy(), examples.credibilities, examples.shared_weights
    for on in set(range(1, rule.n_classes)) - set(stated):
        above, below = given[:, on:].sum(axis=1), given[:, :on].sum(axis=1)
        says = weights * ~(examples.is_range & (above > 0) & (below > 0))
        least = max((value for place, value in stated.items() if place < on), default=0.0)
        most = min((value for place, value in stated.items() if place > on), default=1.0)
        start = _parting_value(values, says * below, says * above, starts[on - 1])
        starts[on - 1] = np.clip(start, least, most)
    starts = np.maximum.accumulate(starts)

    def surprise(sharpness: float) -> float:
        predicted = BandRule(starts, sharpness).credibilities(values)
        in_range = -np.log(np.maximum((predicted * (given > 0)).sum(axis=1), 1e-6))
        each = np.where(examples.is_range, in_range, metrics.surprise(given, predicted))
        oddness = np.log(sharpness / _USUAL_SHARPNESS) ** 2 / (2 * _DOUBT_IN_SHARPNESS**2)
        return float(examples.n_alternatives * np.average(each, weights=weights) + oddness)

    return BandRule(starts, float(min(_SHARPNESSES, key=surprise)))


def _parting_value(values: Floats, below: Floats, above: Floats, usual: float) -> float:
    """The cut-off that leaves the least weight on the wrong side. Of equals, the one nearest to `usual`."""
    levels, which = np.unique(values.round(9), return_inverse=True)
    wrong = np.append(0, np.cumsum(np.bincount(which, above - below)))
    best = np.flatnonzero(wrong <= wrong.min() + 1e-9)
    lows, highs = np.append(0.0, levels)[best], np.append(levels, 1.0)[best]
    if ((lows < usual) & (usual <= highs)).any():
        return usual
    middles = lows / 2 + highs / 2
    return float(middles[np.abs(middles - usual).argmin()])


def _can_hold(statements: Sequence[Statement], examples: Examples, settings: Settings) -> bool:
    try:
        _value_function(examples, replace(settings, statements=tuple(statements)))
    except InputError:
        return False
    return True


def _value_function(examples: Examples, settings: Settings) -> tuple[AdditiveValue, MarginalType]:
    """The stated weights if they meet the statements; else the nearest that do, with bends only as a last resort."""
    ways: list[tuple[MarginalType, bool]] = [("linear", True)]
    if not settings.keep_weights:
        ways += [("linear", False), ("piecewise", False)]
    for marginal, keeps_weights in ways:
        shaped = Settings(marginal, segments=_SEGMENTS, knots="equal", statements=settings.statements)
        with suppress(Unsolvable):
            return _nearest(examples, shaped, keeps_weights), marginal
    raise Unsolvable


def _nearest(examples: Examples, settings: Settings, keeps_weights: bool) -> AdditiveValue:
    assert examples.scorecard is not None
    basis = place_basis(examples.as_a_scorecard_sees_them(), settings)
    stated, lines = basis.straight(examples.scorecard.weights), basis.straight(np.ones(len(basis.marginals)))
    if not stated.any():
        raise InputError("No criterion with a weight tells the alternatives apart. State its scale, or weigh another.")
    stated = stated / basis.weights(stated).sum()
    # Curves are corrected first. Were their bends charged with the rest, a weight would shrink to make them cheaper.
    on_curves = region_for(basis, [each for each in settings.statements if each.curve], examples.criteria, lines)
    shapes = _nearest_in(on_curves, basis, lines / basis.weights(lines).sum(), lines, keeps_weights=True)
    weights, heights = basis.weights(stated), basis.weights(shapes).clip(min=1e-12)
    region = region_for(basis, settings.statements, examples.criteria, lines)
    corrected = shapes * (weights / heights)[basis.owners] if on_curves.rows.size else stated
    return AdditiveValue(basis, _nearest_in(region, basis, corrected, shapes, keeps_weights))


def _nearest_in(region: Region, basis: Basis, wanted: Floats, shapes: Floats, keeps_weights: bool) -> Floats:
    """Weights give way in proportion to their size, and a curve that keeps its shape costs nothing more."""
    if (region.rows @ wanted > -1e-12).all():
        return wanted
    weights, lines = basis.weights(wanted), basis.straight(np.ones(len(basis.marginals)))
    if keeps_weights:
        excess = basis.height_rows(lines) - np.outer(weights, region.totals)
        region = replace(region, rows=np.vstack([region.rows, excess, -excess]))
    moved = basis.pull.T @ (basis.pull / (weights[:, None] + 0.01))
    same_curve = basis.owners[:, None] == basis.owners
    off_shape = np.eye(basis.size) - same_curve * (shapes / (same_curve @ shapes).clip(min=1e-9))[:, None]
    bent = off_shape.T @ (off_shape / lines.clip(min=1e-6)[:, None])
    metric = moved + _STIFFNESS * bent + 1e-9 * np.eye(basis.size)
    return solve_normalised(metric, -metric @ wanted, region)
