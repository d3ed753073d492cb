"""Rows with one name are one alternative at different times. Which is its latest, and which came before each?"""

import re
from dataclasses import dataclass

import numpy as np

from mcda_core.problem.columns import TableColumn
from mcda_core.problem.groups import Alternatives
from mcda_core.problem.table import Table
from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.texts import text_key

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SEASONS = ("spring", "summer", "autumn|fall", "winter")
_WITHIN_A_YEAR = re.compile(r"(?<![a-z])[qhts] ?(\d)(?!\d)|(?<!\d)(\d) ?[qh](?![a-z])")


@dataclass(frozen=True, eq=False)
class Periods:
    column: TableColumn
    times: Floats
    """m: numbers that rise with the period, and minus infinity for a row that has none."""
    previous: Integers
    """m: the same alternative's row of the period before, or -1."""
    is_latest: Mask

    @classmethod
    def of(cls, table: Table) -> "Periods | None":
        if (column := table.period_column) is None:
            return None
        times, codes = np.nan_to_num(times_of(column), nan=-np.inf), Alternatives.named(table.names).of_row
        order = np.lexsort((times, codes))
        continues = codes[order[1:]] == codes[order[:-1]]
        previous, is_latest = np.full(len(table), -1), np.ones(len(table), dtype=bool)
        previous[order[1:][continues]], is_latest[order[:-1][continues]] = order[:-1][continues], False
        return cls(column, times, previous, is_latest)


def times_of(column: TableColumn) -> Floats:
    if column.holds in ("numbers", "dates"):
        return column.numbers
    return column.positions_in(in_order_of_time(column.labels))


def in_order_of_time(labels: tuple[str, ...]) -> tuple[str, ...]:
    """Such as "Q4 2025" before "Q1 2026". Labels that do not all say when they are keep their order."""
    moments = [_moment(text_key(label)) for label in labels]
    if not all(moments) or len(set(moments)) < len(labels):
        return labels
    return tuple(label for _, label in sorted(zip(moments, labels, strict=True)))


def _moment(key: str) -> tuple[int, ...]:
    """The year, if there is one, and then whatever counts the parts of it."""
    parts = [int(found[1] or found[2]) for found in _WITHIN_A_YEAR.finditer(key)]
    for names in (_MONTHS, _SEASONS):
        parts += [place for place, name in enumerate(names) if re.search(rf"\b({name})", key)]
    numbers = [int(digits[:18]) for digits in re.findall(r"\d+", _WITHIN_A_YEAR.sub(" ", key))]
    years = [number for number in numbers if number >= 1000][:1] or (numbers[-1:] if parts else [])
    return (*years, *parts, *(number for number in numbers if number not in years))
