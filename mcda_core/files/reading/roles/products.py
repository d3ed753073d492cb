"""Columns that multiply their neighbours, as a risk's score does its likelihood and its impact."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mcda_core.support.arrays import Floats

_NEIGHBOURS = 6
"""A product stands soon after its factors, so the search stays linear in the columns."""
_FEWEST_TELLING_ROWS, _FEWEST_PRODUCTS = 4, 3
_MOSTLY = 0.8
"""A product that is typed by hand is wrong here and there."""
_HIGHEST_MARK = 10
_LEEWAY = 0.002
"""For rounding, as a share of the product."""


class Product(NamedTuple):
    factors: tuple[int, ...]
    is_of_marks: bool
    """Then it may be a total. A product of amounts, such as a yearly cost, may be the very thing that matters."""
    is_exact: bool


def products_in(columns: Sequence[Floats]) -> dict[int, Product]:
    """By position, each column that is the product of two or three of those before it."""
    found: dict[int, Product] = {}
    are_marks = [*map(_are_marks, columns)]
    for at, values in enumerate(columns):
        before = [each for each in range(max(at - _NEIGHBOURS, 0), at) if each not in found]
        for factors in (*combinations(before, 2), *combinations(before, 3)):
            parts = np.column_stack([columns[each] for each in factors])
            marks = [are_marks[each] for each in factors]
            share = _share_that_fits(values, parts)
            if share < _MOSTLY and marks.count(False) == 1 and np.nanmax(parts, initial=0) <= 100:
                # A probability may be in percent.
                share, marks = _share_that_fits(100 * values, parts), [True]
            if share >= _MOSTLY:
                found[at] = Product(factors, all(marks), share == 1)
                break
    return found


def _share_that_fits(values: Floats, parts: Floats) -> float:
    """Of the rows that can show it. With a factor of 0, or all but one of 1, a copy would fit as well."""
    product = parts.prod(axis=1)
    known = np.isfinite(values) & np.isfinite(product)
    fits = known & (np.abs(values - product) <= _LEEWAY * np.abs(product))
    telling = known & (product != 0) & ((parts != 1).sum(axis=1) > 1)
    if (fits & telling).sum() < _FEWEST_TELLING_ROWS or len(np.unique(product[fits])) < _FEWEST_PRODUCTS:
        return 0
    return float(fits[known].mean()) if fits[telling].mean() > 1 / 2 else 0


def _are_marks(values: Floats) -> bool:
    """Whole marks out of ten at most, or probabilities."""
    known = values[~np.isnan(values)]
    return bool(((known >= 0) & (known <= 1)).all() or np.isin(known, range(_HIGHEST_MARK + 1)).all())
