"""Each kind of marginal, to its record and back."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from mcda_core.engine.marginals import Basis, Marginal, MonotoneMarginal
from mcda_core.engine.marginals.category import CategoryMarginal
from mcda_core.engine.marginals.peaked import PeakedMarginal
from mcda_core.files.project_file import schema
from mcda_core.files.project_file.checks import require
from mcda_core.problem import Criterion
from mcda_core.support.arrays import Floats


def encode_marginal(marginal: Marginal, coefficients: Floats) -> dict[str, Any]:
    return _encode_curve(marginal) | {
        "coefficients": coefficients,
        "sides": [*map(_encode_curve, (marginal.rising, marginal.falling))]
        if isinstance(marginal, PeakedMarginal)
        else None,
        "seen": marginal.seen.astype(int) if isinstance(marginal, CategoryMarginal) else None,
        "filler": float(marginal.filler),
        "own_gap": marginal.own_gap,
    }


def decode_marginal(record: schema.MarginalRecord, criterion: Criterion, filler: float, place: str) -> Marginal:
    """`filler` is the table's, for a record that has none."""
    marginal: Marginal
    if not criterion.kind.is_ordered:
        seen = record.seen or []
        sound = seen and seen == sorted(set(seen)) and seen[-1] < len(criterion.levels)
        require(sound, f"{place}.seen", "some of the criterion's levels, in rising order")
        marginal = CategoryMarginal.of(np.array(seen, dtype=float))
    elif criterion.kind.sign:
        marginal = _decode_curve(record, place)
        agrees = (record.best / 2 - record.worst / 2) * criterion.kind.sign >= 0
        require(agrees, place, "worst and best in the direction of the criterion")
    else:
        sides = [_decode_curve(side, f"{place}.sides.{at}") for at, side in enumerate(record.sides or ())]
        meet = sides and 0 == sides[0].start <= sides[0].end <= sides[1].end <= sides[1].start == 1
        require(meet and record.worst <= record.best, f"{place}.sides", "one from 0 and one from 1, which do not cross")
        marginal = PeakedMarginal(record.worst, record.best, *sides)
    if criterion.levels and criterion.kind.is_ordered:
        require({record.worst, record.best} <= set(range(len(criterion.levels))), place, "levels as worst and best")
    marginal = replace(marginal, filler=filler if record.filler is None else record.filler, own_gap=record.own_gap)
    require(len(record.coefficients) == marginal.size, f"{place}.coefficients", f"{marginal.size} numbers")
    within = np.array(record.coefficients) >= Basis((marginal,)).lower - schema.ROUNDING
    require(within.all(), f"{place}.coefficients", "0 or more for a curve")
    return marginal


def _encode_curve(marginal: Marginal) -> dict[str, Any]:
    shape = marginal if isinstance(marginal, MonotoneMarginal) else MonotoneMarginal(0, 0, np.empty(0))
    ends = {"worst": float(marginal.start), "best": float(marginal.end)}
    return ends | {"knots": shape.knots, "degree": shape.degree, "by_rank": shape.by_rank, "window": shape.window}


def _decode_curve(record: schema.CurveRecord, place: str) -> MonotoneMarginal:
    knots = record.knots
    if record.worst == record.best:
        require(not knots, f"{place}.knots", "none, as the criterion is constant")
    else:
        rising = len(knots) >= 2 and (knots[0], knots[-1]) == (0, 1) and all(a < b for a, b in pairwise(knots))
        require(rising, f"{place}.knots", "numbers that rise from 0 to 1")
    require(0 <= record.window[0] < record.window[1] <= 1, f"{place}.window", "two rising numbers from 0 to 1")
    return MonotoneMarginal(
        record.worst, record.best, np.array(knots), record.degree, record.by_rank, window=record.window
    )
