"""Which rows of a matrix sum up others, and how likely an alternative would be to do so by chance.

Each number that equals the sum or the mean of its column has some chance of doing so anyway: about one step of the
column over its spread. A row's chance is the product of these, so three prices that add up to the cent leave no doubt,
while 3, 3, 3 under marks from 1 to 5 prove nothing.
"""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from mcda_core.support.arrays import Floats, Mask

TOTALS, AVERAGES, SUMMARY = "totals", "averages", "a summary"

FOOT_ROWS = 12
_MOST_DECIMALS = 6
_HALF_A_DIGIT = 0.51
"""What rounding for display can cost, with a little for binary fractions."""
_MOST_ROUNDING = 0.011
"""As a share of a sum: three times 33 is 100, but 2 and 3 are not 6."""
_ORDINARY = 0.03
"""The least chance for any number of ordinary scores. They go together: whoever gets one 3 often gets all."""
_EXTREMES = 0.002
"""The same for a row of the highest or the lowest scores, which the best or the worst alternative may well have."""
_WORTH_FOLLOWING, _ALONE = 0.05, 1e-6
_FEW_STEPS, _EASILY_HIT = 6, 0.08
_NEAR, _FAR = 0.1, 6
"""In standard deviations from the mean."""
_NEIGHBOURS = 2
_FIRST_WINDOW, _MOST_STARTS, _MOST_PASSES = 64, 50, 3


@dataclass(frozen=True)
class Summary:
    kind: str
    chance: float
    figure: str = ""
    """Which statistic it matches."""


_Comparison = Callable[[np.ndarray, np.ndarray], dict[int, Summary]]


class Summaries:
    """`numbers` has a row for each row of the table, with NaN where a cell holds none."""

    def __init__(self, numbers: Floats) -> None:
        self._numbers = numbers = np.where(np.abs(numbers) < 1e100, numbers, np.nan)
        self._known = ~np.isnan(numbers)
        self._last_digit = _last_digits(numbers)
        self._usual_digit = np.ones(numbers.shape[1])
        self._step, self._density = np.ones((2, *numbers.shape))
        self._is_ordinary = np.zeros(numbers.shape, dtype=bool)
        for column in np.flatnonzero(self._known.any(axis=0)).tolist():
            self._describe(column)

    def _describe(self, column: int) -> None:
        rows = self._known[:, column]
        values, digits = self._numbers[rows, column], self._last_digit[rows, column]
        distinct, inverse, counts = np.unique(values, return_inverse=True, return_counts=True)
        low, middle, high = np.quantile(values, [0.25, 0.5, 0.75])
        self._usual_digit[column] = usual = np.quantile(digits, 0.25, method="higher")
        # Prices of 100, 200 and 300 move in steps of 100. An average has finer digits than that, and sets no step.
        steps = np.diff(np.unique(values[digits >= usual])) / usual
        step = usual * max(np.gcd.reduce(steps[steps < 1e15].round().astype(np.int64)), 1)
        distance = np.abs(values - middle)
        as_far_out = 1 - np.searchsorted(np.sort(distance), distance) / len(values)
        self._density[rows, column] = np.minimum(1, 2 * as_far_out) / (np.maximum(2 * (high - low), distance) + step)
        self._step[rows, column] = np.where(digits >= usual, step, digits / len(values))
        recurs = (counts[inverse] - 1) / max(len(values) - 1, 1)
        is_inside = (values > distinct[0]) & (values < distinct[-1]) | (counts[inverse] > 1)
        is_coarse = high - low <= _FEW_STEPS * step
        is_ordinary = (counts[inverse] > 2) | (
            is_coarse & is_inside & (digits >= usual) & (distance <= _FEW_STEPS * step)
        )
        self._is_ordinary[rows, column] = is_ordinary
        by_count = np.maximum(self._density[rows, column], recurs / step)
        self._density[rows, column] = np.where(is_ordinary, by_count, self._density[rows, column])

    def find(self, starts: list[int]) -> dict[int, Summary]:
        """By row. A group may begin at any of `starts`, and its sum may stand below it or above it."""
        found: dict[int, Summary] = {}
        rows = np.flatnonzero(self._known.any(axis=1))
        for _ in range(_MOST_PASSES):
            # A sum of groups shows once their own sums are set aside.
            more = self._subtotals(rows, np.searchsorted(rows, starts[:_MOST_STARTS]).tolist())
            more = more or self._subtotals(rows[::-1], [])
            found |= more
            rows = rows[~np.isin(rows, list(more))]
            if not more:
                break
        foot = self._at_the_edge(rows, FOOT_ROWS, self._any_figures)
        rows = rows[~np.isin(rows, list(foot))]
        if any(each.chance < _ALONE for each in foot.values()):
            # A formula that runs down the whole column counts an earlier total once more.
            foot |= self._at_the_edge(rows, 1, self._sums_and_means)
        return found | self._at_the_edge(rows[::-1], 2, self._sums_and_means) | foot

    def _subtotals(self, rows: np.ndarray, starts: list[int]) -> dict[int, Summary]:
        """Runs of groups that each end in their sum. The first may be of one row, whose sum is a copy of it."""
        foot = rows[-FOOT_ROWS:].tolist()
        for start in dict.fromkeys([0, 2, *starts]):
            chain = dict(self._chain(rows, start))
            # Groups fill their table. At the small end of a sorted one, rows sum up their neighbours by chance.
            if chain.keys().isdisjoint(rows[len(rows) // 2 :].tolist()) and not any(map(self._stands_out, chain)):
                continue
            # A lone sum could have stood anywhere, and a lone sum of two rows is what 10, 20 and 30 are.
            together = math.prod(each.chance for each in chain.values()) * (len(rows) if len(chain) == 1 else 1)
            is_clear = together < _ALONE and chain.keys().isdisjoint([*rows[start : start + 3].tolist(), *foot])
            is_telling = len(chain) > 1 or is_clear
            if is_telling and together < _WORTH_FOLLOWING**3:
                if start == 2 and self._is_copy(rows[1], rows[0]):
                    chain[int(rows[1])] = Summary(TOTALS, together)
                return {row: Summary(each.kind, together) for row, each in chain.items()}
        return {}

    def _stands_out(self, row: int) -> bool:
        """Most of its numbers are larger than any in the rows around it."""
        around = np.r_[max(row - _NEIGHBOURS, 0) : row, row + 1 : min(row + 1 + _NEIGHBOURS, len(self._numbers))]
        sizes = np.abs(self._numbers[[row, *around]])
        return bool(2 * (sizes[0] > np.fmax.reduce(sizes[1:], initial=0)).sum() > self._known[row].sum())

    def _is_copy(self, row: int, of: int) -> bool:
        return bool((self._numbers[row] == self._numbers[of])[self._known[row]].all())

    def _chain(self, rows: np.ndarray, start: int) -> Iterator[tuple[int, Summary]]:
        """The window doubles until it holds the next sum, which keeps the search linear."""
        size, first = _FIRST_WINDOW, start
        while start + 1 < len(rows):
            window = rows[start : start + size]
            above = np.arange(1, len(window))
            totals = np.cumsum(np.nan_to_num(self._numbers[window[:-1]]), axis=0)
            chances, are_totals = self._chances(window[1:], totals, np.cumsum(self._known[window[:-1]], axis=0))
            # The longer the group, the more rows had the chance to end it.
            chances *= above
            if start > first and self._is_copy(window[1], window[0]) and chances[1:].min(initial=1) > _WORTH_FOLLOWING:
                yield int(window[1]), Summary(TOTALS, 1)
                start += 2
            elif len(hits := np.flatnonzero(chances < _WORTH_FOLLOWING)):
                at = int(hits[0])
                yield int(window[at + 1]), Summary(TOTALS if are_totals[at] else AVERAGES, float(chances[at]))
                start, size = start + at + 2, _FIRST_WINDOW
            elif start + size < len(rows):
                size *= 2
            else:
                return

    def _at_the_edge(self, rows: np.ndarray, most: int, compare: _Comparison) -> dict[int, Summary]:
        """The last rows, against all before them. Of the places to cut them off, the best borne out is taken."""
        best: dict[int, Summary] = {}
        later: dict[int, Summary] = {}
        best_chance = 1.0
        for cut in range(max(len(rows) - most, 2), len(rows)):
            found = compare(rows[cut:], rows[:cut])
            run = {row: found[row] for row in takewhile(found.__contains__, rows[cut:].tolist())}
            # Two rows that match the same figures are no more telling than one.
            least = {each.figure: each.chance for each in sorted(run.values(), key=lambda each: -each.chance)}
            # Each row that follows and sums up nothing was one more place at which to be lucky.
            chance = math.prod(least.values()) * (1 + len(rows) - cut - len(run)) ** 2
            if len(run) > 1 and not any(each.kind != SUMMARY and each.chance < _EXTREMES for each in run.values()):
                chance = max(chance, min(_EXTREMES, *least.values()))  # The best and the worst may both come last.
            if run and (chance < best_chance or not best):
                best, later, best_chance = run, found, chance
        # Among summaries, a row of the highest scores is one too, but an ordinary row gains nothing from their company.
        return {row: replace(each, chance=each.chance * most) for row, each in later.items()} | {
            row: replace(each, chance=best_chance if each.chance < _ORDINARY else max(each.chance, best_chance))
            for row, each in best.items()
        }

    def _sums_and_means(self, rows: np.ndarray, above: np.ndarray) -> dict[int, Summary]:
        totals, counts = np.nansum(self._numbers[above], axis=0), self._known[above].sum(axis=0)
        chances, are_totals = self._chances(rows, totals, counts)
        return {
            int(row): Summary(TOTALS if is_total else AVERAGES, float(chance), "sum" if is_total else "mean")
            for row, chance, is_total in zip(rows, chances, are_totals, strict=True)
            if chance < 1
        }

    def _any_figures(self, rows: np.ndarray, above: np.ndarray) -> dict[int, Summary]:
        found, values, counts = self._sums_and_means(rows, above), self._numbers[above], self._known[above].sum(axis=0)
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # A column may have no number.
            figures = [("deviation", np.nanstd(values, axis=0, ddof=ddof)) for ddof in (0, 1)]
            figures += [("min", np.nanmin(values, axis=0)), ("max", np.nanmax(values, axis=0))]
            figures += [("mean", np.nanmedian(values, axis=0)), ("count", counts)]
        for figure, target in figures:
            digit = self._last_digit[rows]
            tolerance = np.where((digit < 1) | (figure == "deviation"), _HALF_A_DIGIT, 1e-3) * digit
            matches = np.abs(self._numbers[rows] - target) <= tolerance
            for at in np.flatnonzero((matches == self._known[rows]).all(axis=1)).tolist():
                is_exact = figure == "deviation" and (digit[at] < 1).any()
                least = 0 if is_exact else _ORDINARY if figure in ("deviation", "count") else _EXTREMES
                chance = max(float(self._chance_of(rows, matches, tolerance)[at]), least)
                if chance < found.get(int(rows[at]), Summary("", 1)).chance:
                    found[int(rows[at])] = Summary(SUMMARY, chance, figure)
        return found

    def _chances(self, rows: np.ndarray, totals: Floats, counts: np.ndarray) -> tuple[Floats, Mask]:
        """For each row to match these totals or their means; and whether it is the totals that it matches."""
        own, digit = self._numbers[rows], self._last_digit[rows]
        # The numbers that were added may have had more digits than they show.
        hidden = _HALF_A_DIGIT * self._usual_digit * np.sqrt(counts)
        for_sums = np.minimum(np.maximum(_HALF_A_DIGIT * digit, hidden), _MOST_ROUNDING * np.abs(totals))
        for_means = _HALF_A_DIGIT * digit + np.where(self._usual_digit < 1, hidden / np.maximum(counts, 1), 0)
        sums = (np.abs(own - totals) <= for_sums) & (counts > 1)
        means = (np.abs(own - totals / np.maximum(counts, 1)) <= for_means) & (counts > 1)
        are_totals = (sums & ~self._is_ordinary[rows]).any(axis=1) | (sums.sum(axis=1) > means.sum(axis=1))
        # A row of totals often has the mean where a sum would make no sense.
        matches = np.where(are_totals[:, None], sums | means, means)
        return self._chance_of(rows, matches, np.where(sums, for_sums, for_means)), are_totals

    def _chance_of(self, rows: np.ndarray, matches: Mask, tolerance: Floats) -> Floats:
        step = self._step[rows]
        width = np.where(self._last_digit[rows] < self._usual_digit, step, np.maximum(step, 2 * tolerance))
        cells = np.where(matches, np.minimum(1, width * self._density[rows]), 1)
        is_ordinary = self._is_ordinary[rows] | (cells > _EASILY_HIT)
        ordinary = np.where(is_ordinary, cells, 1).prod(axis=1)
        chances = np.maximum(ordinary, _ORDINARY) * np.where(is_ordinary, 1, cells).prod(axis=1)
        known, matched = self._known[rows].sum(axis=1), matches.sum(axis=1)
        # A cell that does not match could have been any of them, and counts against the row.
        chances *= (4.0 * known) ** np.minimum(known - matched, 20)
        return np.where(2 * matched >= known, np.minimum(chances, 1), 1)


def may_sum_up(edges: Floats, sample: Floats) -> bool:
    """A quick look at a long table: one of these rows lies far beyond a sample of it, or very near its mean."""
    edges, sample = (np.where(np.abs(each) < 1e100, each, np.nan) for each in (edges, sample))
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # A column may have no number.
        distance = np.abs(edges - np.nanmean(sample, axis=0)) / np.nanstd(sample, axis=0)
    telling = ((distance < _NEAR) | (distance > _FAR)).sum(axis=1)
    return bool(((telling > 0) & (2 * telling >= (~np.isnan(distance)).sum(axis=1))).any())


def _last_digits(numbers: Floats) -> Floats:
    """The worth of each number's last decimal: 0.01 for 3.25, and 1 for 300."""
    digits = np.full(numbers.shape, 10.0**-_MOST_DECIMALS)
    for decimals in range(_MOST_DECIMALS - 1, -1, -1):
        digits[np.abs(numbers - numbers.round(decimals)) <= 1e-12 * np.abs(numbers)] = 10.0**-decimals
    return digits
