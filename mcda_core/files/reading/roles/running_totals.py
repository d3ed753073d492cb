"""Columns that add up the rows before them, as in an ABC analysis. Such a number says nothing of its own row."""

from collections.abc import Mapping

import numpy as np

from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import quoted
from mcda_core.support.weighted_sums import last_digit

_FEWEST_ROWS = 6
_FEWEST_VALUES = 5
"""Zeros and ones end at a whole too, and their rounding would excuse any step."""
_FINEST_UNIT = 1e-6
_LEEWAY = 0.005
"""As a share of a value, since the column that was added up may be rounded too."""


def running_totals(columns: Mapping[str, Floats]) -> dict[str, str]:
    """By heading, what each such column is. So are the shares of a total that stand beside one."""
    found = {}
    totals = {name: total for name, its in columns.items() if (total := float(np.nansum(its))) > 0}
    # A column's own shares have the same running total, so they come second.
    totals = dict(sorted(totals.items(), key=lambda item: _is_a_whole(item[1], _LEEWAY * item[1])))
    for name, values in columns.items():
        rows = np.flatnonzero(~np.isnan(values))
        if len(rows) < _FEWEST_ROWS or len(np.unique(values[rows].clip(min=0))) < _FEWEST_VALUES:
            continue
        others = {other: its for other, its in columns.items() if other != name}
        if source := _added_up(values, rows, others, totals):
            found[name] = f"is a running total of {quoted(source)}"
        elif _is_a_running_share(name, values, rows, others):
            found[name] = "is a running total down the rows"
    for name in [each for each in columns if each not in found] if found else ():
        if source := _shared_out(name, columns):
            found[name] = f"is each row's share of {quoted(source)}"
    return found


def _added_up(values: Floats, rows: np.ndarray, others: Mapping[str, Floats], totals: Mapping[str, float]) -> str:
    """The column that it sums up, as it is or in shares of its total. The table may have been sorted anew since."""
    last, unit = values[rows].max(), _unit(values[rows])
    is_a_share = _is_a_whole(last, unit)
    sources = [name for name, total in totals.items() if is_a_share or abs(total - last) <= unit + _LEEWAY * last]
    if not (sources := [name for name in sources if name in others]):
        return ""
    rows = rows[np.argsort(values[rows], kind="stable")]
    steps = np.diff(values[rows], prepend=0)
    largest, spread = np.argsort(-steps)[:_FEWEST_ROWS], steps.std()
    for name in sources:
        factor = last / totals[name]
        # The largest steps alone dismiss nearly every pair of columns.
        if (spread <= unit and factor != 1) or not _fits(
            steps[largest], factor * others[name][rows[largest]], unit + steps[largest[0]] / 10
        ):
            continue
        parts = others[name][rows]
        slack = unit + (factor * _unit(parts) / 2 if (parts % 1).any() else 0)
        is_uneven = spread > slack or (spread > 0 and np.array_equal(steps, parts))
        if is_uneven and _fits(steps, factor * parts, slack):
            return name
    return ""


def _is_a_running_share(name: str, values: Floats, rows: np.ndarray, others: Mapping[str, Floats]) -> bool:
    """It climbs down the rows by steps that never grow, since the largest items come first."""
    steps, unit = np.diff(values[rows], prepend=0), _unit(values[rows])
    if steps.min() < 0 or np.count_nonzero(steps) <= len(rows) / 2:
        return False
    if (steps > np.minimum.accumulate(steps) + 2.01 * unit).any():
        return False
    # 10, 20 and so on up to 100 may be anybody's scores.
    is_round = unit == 1 and np.ptp(steps) == 0 and "%" not in name
    is_ranked = any(np.diff(its[rows]).max() <= 0 < np.ptp(its[rows]) for its in others.values())
    return _is_a_whole(values[rows[-1]], unit) and is_ranked and not is_round


def _shared_out(name: str, columns: Mapping[str, Floats]) -> str:
    shares = columns[name]
    whole, unit = next((each for each in (1, 100) if abs(shares.sum() - each) <= 0.05 * each), 0), _unit(shares)
    for other, its in columns.items() if whole > unit else ():
        total = its.sum()
        if total > 0 and not _is_a_whole(total, 0.05 * total) and _fits(shares, whole * its / total, unit):
            return other
    return ""


def _fits(found: Floats, expected: Floats, slack: float) -> bool:
    return bool((np.abs(found - expected) <= slack + _LEEWAY * np.abs(expected)).all())


def _is_a_whole(number: float, slack: float) -> bool:
    return any(abs(number - whole) <= min(slack, 0.05 * whole) for whole in (1, 100))


def _unit(values: Floats) -> float:
    """What they were rounded to."""
    sample = values[:: len(values) // 1000 + 1]
    return max(last_digit(sample), _FINEST_UNIT)
