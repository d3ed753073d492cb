"""What somebody types for a column, such as "£400,000" or "2026-03-14", as one of that column's values."""

import math
from datetime import date

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.columns import TableColumn, as_number
from mcda_core.support.dates import date_in, day_number, day_of
from mcda_core.support.marks import is_gap_mark
from mcda_core.support.numerals import SHORT_CLOCK, Numeral, numeral_in, scaled
from mcda_core.support.phrases import quoted
from mcda_core.support.units import conversion


def typed_number(typed: str | float, column: TableColumn) -> float:
    """The number in the column's own unit. Commas group thousands, as in 300,000, unless only 1.372,50 makes sense."""
    name = quoted(column.name)
    numeral = numeral_in(typed.strip()) if isinstance(typed, str) else Numeral(float(typed), float(typed))
    # A bare 1,5 may be a slip for 1,500.
    if numeral is None or not math.isfinite(numeral.value) or _is_bare_with_comma(str(typed), numeral):
        raise InputError(f"{name} holds numbers, so give one, such as 6.5 or 300,000; found {typed!r}.")
    if numeral.is_ambiguous and "." in str(typed) and (".000" in str(typed) or (np.abs(column.numbers) >= 1000).any()):
        raise InputError(
            f"{quoted(str(typed))} could be {numeral.with_point:.12g} or {numeral.with_comma:.12g}. "
            "Type it as one of those, with no mark between the thousands."
        )
    if (number := in_unit(numeral, column.full_unit)) is None:
        own = f"is in {quoted(column.full_unit)}" if column.full_unit else "has no unit"
        raise InputError(
            f"{name} {own}, and {quoted(str(typed))} is not in the same. Nothing is converted: type it so."
        )
    return number


def in_unit(numeral: Numeral, unit: str) -> float | None:
    """None if the numeral is in another unit."""
    if unit == SHORT_CLOCK and not numeral.unit and numeral.value:
        return None
    factor = conversion(numeral.unit, unit)
    if factor is None:
        return None
    return scaled(numeral.value, factor)


def _is_bare_with_comma(typed: str, numeral: Numeral) -> bool:
    return numeral.mark == "," and not numeral.unit and not any(mark in typed.strip() for mark in ". '")


def typed_date(typed: str, column: TableColumn) -> date:
    """A date that could be read in two ways is understood if a cell of the column is written just so."""
    text = typed.strip()
    if text in column.texts and not column.gaps[row := column.texts.index(text)]:
        return day_of(column.numbers[row])
    if (day := date_in(text)) is None:
        raise InputError(f"{quoted(column.name)} holds dates, so give one, as in 2026-03-14; found {typed!r}.")
    return day


def with_typed_cell(column: TableColumn, row: int, typed: str) -> TableColumn:
    """The column with one cell typed anew. In a column of numbers or dates it must be one, or a gap."""
    text = typed.strip()
    if is_gap_mark(text) or column.holds == "levels":
        return column.with_cells({row: (text, as_number(text))})
    if column.is_empty:
        # The first cell settles what the column holds.
        numeral = numeral_in(text)
        if numeral is None:
            return TableColumn(column.name, column.with_cells({row: (text, np.nan)}).texts, column.numbers)
        column = TableColumn(column.name, column.texts, column.numbers, holds="numbers", unit=column.unit)
    if column.holds == "dates":
        return column.with_cells({row: (text, day_number(typed_date(text, column)))})
    return column.with_cells({row: (text, typed_number(text, column) if column.holds == "numbers" else np.nan)})
