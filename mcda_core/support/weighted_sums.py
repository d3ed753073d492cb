"""Find the columns of a table that are weighted sums of others, to within the rounding of their digits.

A column that merely correlates with others misses their sum by more than its last digit. One that fits by chance has
too few different rows for the number of ways in which its parts could have been chosen.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.total_headings import NO_SIGN, PLAIN

_MOST_ROWS = 500
_SPARE_ROWS = 3
_ROWS_BESIDE_A_SLIP, _MOST_SLIPS_A_ROW, _MOST_SLIPS = 6, 0.05, 10
_FEWEST_TOTALS = 4
"""A column with fewer different values is a code."""
_FINE = 30
"""A part that spans this many units of its last digit may have been rounded after the sum was made."""
_DUST = 1e-5
"""In standard deviations: a miss so small is none."""
_TELLING = 4
"""In standard errors: a smaller coefficient is no part."""
_SHARPNESS, _SHARPNESS_IF_HEADED = 8, 4
"""How many times its rounding error a total must spread, unless it is exact."""
_EVIDENCE, _EVIDENCE_IF_HEADED = 10, 3
"""The log of the odds against chance."""


@dataclass(frozen=True, eq=False)
class WeightedSum:
    total: int
    parts: Integers
    """With only one, the column is that part in another unit."""
    coefficients: Floats


def sampled_rows(n_rows: int) -> Integers:
    """Enough rows to settle the question, from all along the table."""
    return np.unique(np.linspace(0, n_rows - 1, min(n_rows, _MOST_ROWS)).astype(int))


def find_weighted_sums(table: Floats, signs: Sequence[int], may_be_total: Sequence[bool]) -> list[WeightedSum]:
    """`table` has NaN for gaps, and `signs` has the `total_sign` of each column's heading.

    Columns are taken one by one. Each either adds something new, or closes a relation with those before it.
    """
    order, rows = _usable(table, sorted(range(table.shape[1]), key=signs.__getitem__))
    if len(order) < 2:
        return []
    columns, found, first = _Columns(table[rows], signs), [], 1
    while closing := columns.next_relation(order, first):
        first, relation = closing
        members, is_exact = order[: first + 1], columns.is_spanned(first)
        tried = (
            columns.as_sum(total, [each for each in members if each != total])
            for total in _likely_totals(relation, signs)
            if may_be_total[total] and (is_exact or columns.is_sharp(total, 0))
        )
        if sum_ := next((each for each in tried if each and _adds_up(each)), None):
            found.append(sum_)
            columns.slack = max(columns.slack, last_digit(table[rows, sum_.total]) * (len(sum_.parts) > 1))
            order.remove(sum_.total)
        elif is_exact:
            order.pop(first)
        else:
            first += 1
    return found


def sums_among(totals: Floats, parts: Floats, signs: Sequence[int]) -> dict[int, WeightedSum]:
    """By position, the columns of `totals` that are sums of two or more columns of `parts`."""
    found, slack = {}, 0.0
    for at in sorted(range(len(signs)), key=signs.__getitem__):
        if sum_ := _as_sum_of(totals[:, at], parts, signs[at], slack):
            found[at], slack = sum_, max(slack, last_digit(totals[~np.isnan(totals[:, at]), at]))
    return found


def slips_in(total: Floats, parts: Floats) -> Integers:
    """The few rows without which a total is a weighted sum of these parts, as where a formula was typed over."""
    rows, none = np.flatnonzero(~np.isnan(total + parts.sum(axis=1))), np.arange(0)
    if len(rows) < 2 * parts.shape[1] + _ROWS_BESIDE_A_SLIP or not parts.shape[1]:
        return none
    design = np.column_stack([parts, np.ones(len(total))])
    allowed = max(last_digit(total[rows]), _DUST * total[rows].std())
    kept = rows
    for _ in range(min(int(_MOST_SLIPS_A_ROW * len(rows)), _MOST_SLIPS) + 2):
        misses = np.abs(total - design @ np.linalg.lstsq(design[kept], total[kept])[0])
        if misses[kept].max() <= allowed:
            return np.asarray(rows[misses[rows] > 2 * allowed])
        kept = np.delete(kept, misses[kept].argmax())
    return none


def _as_sum_of(total: Floats, parts: Floats, sign: int, slack: float) -> WeightedSum | None:
    table, last = np.column_stack([parts, total]), parts.shape[1]
    known = ~np.isnan(total)
    order, rows = _usable(table[known], list(range(last + 1)))
    if last not in order or len(order) < 3:
        return None
    columns, free, first = _Columns(table[known][rows], [NO_SIGN] * last + [sign]), order[:-1], 1
    while closing := columns.next_relation(free, first):
        first = closing[0]
        if columns.is_spanned(first):
            free.pop(first)
        else:
            first += 1
    columns.slack = slack
    found = columns.as_sum(last, free)
    return found if found and len(found.parts) > 1 else None


def _adds_up(found: WeightedSum) -> bool:
    """Columns that add up to a constant are each the others' sum taken away from it, and none of them is a total."""
    return len(found.parts) == 1 or bool((found.coefficients > 0).any())


def _usable(table: Floats, order: list[int]) -> tuple[list[int], Mask]:
    """The columns that vary, without those whose gaps would cost too many rows; and the rows with no gap in them."""
    gaps = np.isnan(table)
    order = [at for at in order if len(np.unique(table[~gaps[:, at], at])) > 1]
    enough = min(0.6 * len(table), 2 * len(order) + 10)
    while (rows := np.asarray(~gaps[:, order].any(axis=1))).sum() < enough:
        order.remove(max(order, key=lambda at: gaps[:, at].sum()))
    return [at for at in order if np.ptp(table[rows, at]) > 0], rows


def _likely_totals(relation: dict[int, float], signs: Sequence[int]) -> list[int]:
    """The likeliest two. A total stands alone on its side of the relation, unless something is taken away in it."""

    def likelihood(column: int) -> tuple[bool, bool, int, int]:
        side = sum(each * relation[column] > 0 for each in relation.values())
        return signs[column] == PLAIN, side == 1, signs[column], column

    return sorted(relation, key=likelihood, reverse=True)[:2]


def last_digit(values: Floats) -> float:
    """1 for whole numbers, 0.1 for numbers with one decimal, and 0 for numbers that were never rounded."""
    for decimals in range(8):
        if np.allclose(values, values.round(decimals), rtol=1e-12, atol=1e-12):
            return 10.0**-decimals
    return 0


class _Columns:
    """Rows with no gaps, in standard deviations from each column's mean."""

    def __init__(self, table: Floats, signs: Sequence[int]) -> None:
        self._table, self._signs = np.nan_to_num(table), signs
        self._spreads = np.where(np.ptp(self._table, axis=0) > 0, self._table.std(axis=0), 1)
        self._scores = (self._table - self._table.mean(axis=0)) / self._spreads
        self._steps = np.array([last_digit(column) for column in self._table.T]) / self._spreads
        self._is_fine = np.ptp(self._scores, axis=0) >= _FINE * self._steps
        self._triangle: tuple[list[int], Floats] = ([], np.empty((0, 0)))
        self.slack = 0.0
        """The last digit of the subtotals found so far, from which a total may have been worked out."""

    def _own_step(self, column: int) -> float:
        return math.hypot(self._steps[column], self.slack / self._spreads[column] * (self._signs[column] == PLAIN))

    def next_relation(self, order: list[int], first: int) -> tuple[int, dict[int, float]] | None:
        """The first place from `first` on whose column those before it might explain, and the relation's terms."""
        if self._triangle[0] != order:
            self._triangle = (list(order), np.asarray(np.linalg.qr(self._scores[:, order], mode="r")))
        triangle, n_rows = self._triangle[1], len(self._scores)
        for place in range(first, min(len(order), n_rows - _SPARE_ROWS)):
            miss = abs(triangle[place, place]) / math.sqrt(n_rows - place - 1)
            if miss > 0.5:
                continue
            inverse = np.linalg.inv(triangle[:place, :place])
            terms = np.append(inverse @ triangle[:place, place], -1)
            if miss <= 2 * _rounding_error(terms * [*self._steps[order[:place]], self._own_step(order[place])]):
                errors = np.append(np.linalg.norm(inverse, axis=1) * max(miss, _DUST), 0)
                return place, {order[at]: terms[at] for at in np.flatnonzero(np.abs(terms) > 3 * errors).tolist()}
        return None

    def is_spanned(self, place: int) -> bool:
        """The column that closed the last relation adds nothing at all to those before it."""
        return bool(abs(self._triangle[1][place, place]) < _DUST * math.sqrt(len(self._scores)))

    def is_sharp(self, total: int, miss: float) -> bool:
        """It spreads far enough beyond its rounding for a sum to be told from a correlation."""
        needed = _SHARPNESS if self._signs[total] == NO_SIGN else _SHARPNESS_IF_HEADED
        return needed * max(miss, _rounding_error(self._steps[[total]])) <= 1

    def as_sum(self, total: int, candidates: list[int]) -> WeightedSum | None:
        parts, n_rows = np.array(candidates), len(self._scores)
        while True:
            if not 0 < len(parts) < n_rows - _SPARE_ROWS:
                return None
            terms, misses, looseness = self._fit(total, parts)
            steps = np.append(terms * self._steps[parts] * self._is_fine[parts], self._own_step(total))
            miss = float(np.linalg.norm(misses)) / math.sqrt(n_rows - len(parts) - 1)
            if miss > _rounding_error(steps) * (1.25 + 1.5 / math.sqrt(n_rows - len(parts) - 1)):
                return None
            strengths = np.abs(terms) / (looseness * max(miss, _DUST))
            if strengths.min() >= _TELLING:
                break
            parts = parts[strengths > max(strengths.min(), 1)]
        if not self._is_beyond_chance(total, parts, len(candidates), miss):
            return None
        return WeightedSum(total, parts, terms * self._spreads[total] / self._spreads[parts])

    def _fit(self, total: int, parts: Integers) -> tuple[Floats, Floats, Floats]:
        """The coefficients, the misses, and each coefficient's standard error for misses of size 1."""
        inverse = np.linalg.pinv(self._scores[:, parts])
        terms = inverse @ self._scores[:, total]
        return terms, self._scores[:, total] - self._scores[:, parts] @ terms, np.linalg.norm(inverse, axis=1)

    def _is_beyond_chance(self, total: int, parts: Integers, n_candidates: int, miss: float) -> bool:
        is_headed = self._signs[total] != NO_SIGN
        if miss > _DUST and not self.is_sharp(total, miss):
            return False
        if len(parts) == 1:
            return True
        if len(np.unique(self._table[:, total])) < _FEWEST_TOTALS:
            return False
        # What one part explains by itself is mere correlation, and no evidence of a sum.
        link = np.abs(self._scores[:, total] @ self._scores[:, parts]).max() / len(self._scores)
        sharpness = math.sqrt(max(1 - link**2, _DUST**2)) / max(miss, _rounding_error(self._steps[[total]]))
        spare = len(np.unique(self._table[:, parts], axis=0)) - len(parts) - 1
        choices = math.log(math.comb(n_candidates, len(parts)) * (1 if is_headed else n_candidates + 1))
        return spare * math.log(sharpness) > choices + len(parts) + (_EVIDENCE_IF_HEADED if is_headed else _EVIDENCE)


def _rounding_error(steps: Floats) -> float:
    """The standard deviation of a sum of errors that are each spread evenly over one of these steps."""
    return max(float(np.linalg.norm(steps)) / math.sqrt(12), _DUST)
