"""Analysis of variance for a balanced design, without interactions."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
from scipy import stats


@dataclass(frozen=True)
class Effect:
    degrees_of_freedom: int
    mean_square: float
    f: float | None
    """None where nothing is left unexplained, so that there is no noise to compare with."""
    p: float | None


def main_effects(cells: pd.DataFrame, factors: Sequence[str], outcome: str) -> dict[str, Effect]:
    """`cells` has one row for each combination of the factors' levels, so their sums of squares simply add up."""
    centred = cells[outcome] - cells[outcome].mean()
    fitted = {factor: centred.groupby(cells[factor]).transform("mean") for factor in factors}
    freedom = {factor: cells[factor].nunique() - 1 for factor in factors}
    left_over = len(cells) - 1 - sum(freedom.values())
    noise = float(((centred - sum(fitted.values())) ** 2).sum()) / left_over
    effects = {}
    for factor in factors:
        mean_square = float((fitted[factor] ** 2).sum()) / freedom[factor]
        f = mean_square / noise if noise > 1e-20 else None
        p = None if f is None else float(stats.f.sf(f, freedom[factor], left_over))
        effects[factor] = Effect(freedom[factor], mean_square, f, p)
    return effects
