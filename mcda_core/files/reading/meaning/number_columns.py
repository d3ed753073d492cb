"""A column of numbers: one decimal mark, one unit, and a question about any cell that fits neither."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, Percentage, key_of, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.arrays import Floats
from mcda_core.support.numerals import LAP_TIME, MULTIPLES, SHORT_CLOCK, Numeral
from mcda_core.support.phrases import quoted

_SAME_UNIT = {"€": "eur", "$": "usd", "£": "gbp", "hr": "h", "hour": "h", "yr": "year", "d": "day", "percent": "%"}
_SECONDS_IN = {"": 1.0, "s": 1.0, LAP_TIME: 60.0, SHORT_CLOCK: 60.0, "h": 3600.0}
"""Beside a time such as 1:02.5, a bare 58.7 is seconds, and 1:30 is minutes and seconds."""
_LARGEST = 1e100


def unit_key(unit: str) -> str:
    """What spellings of one unit share: "day" and "Days", "€" and "EUR"."""
    key = key_of(unit)
    key = key.removesuffix("s") if len(key) > 2 else key
    return _SAME_UNIT.get(key, key)


class NumberReader:
    """Reads the numeric columns of one table, which tell each other what the decimal mark is."""

    def __init__(self, table: Table, options: ReadOptions, notes: Notes) -> None:
        self._table, self._options, self._notes = table, options, notes

    def read(self, column: Column) -> tuple[Floats, str]:
        """The numbers, with NaN for gaps, and the unit that the cells carry."""
        values, unit = column.plain_numbers, ""
        if values is None or self._may_group_with_points(column):
            numerals = self._numerals(column)
            comma = self._decimal_mark(column, numerals) == ","
            factors, unit = self._units(column, numerals)
            known = {
                cell: (numeral.with_comma if comma and numeral.with_comma is not None else numeral.value)
                * factors[numeral.unit]
                for cell, numeral in numerals.items()
            }
            values = np.array([known.get(cell, np.nan) for cell in column.cells])
            if factors is _SECONDS_IN:
                values = values.round(6)
            if unit == "%":
                values = self._in_percent(column, values)
        if (huge := np.abs(values) > _LARGEST).any():
            raise self._stray(column, column.cells[int(huge.argmax())], "is too large to be a score")
        return values, unit

    def _may_group_with_points(self, column: Column) -> bool:
        """Whether Python's reading of 1.234 needs a second look. One cell such as 1.5 settles it."""
        pointed = (parse_numeral(cell) for cell in column.cells if isinstance(cell, str) and "." in cell)
        seen = False
        for numeral in pointed:
            if numeral and numeral.mark == "." and self._options.decimal != ",":
                return False
            seen = True
        return seen

    def _numerals(self, column: Column) -> dict[Cell, Numeral]:
        for cell, numeral in column.numerals.items():
            if numeral is None:
                raise self._stray(column, cell, "is not a number")
        return {cell: numeral for cell, numeral in column.numerals.items() if numeral}

    def _stray(self, column: Column, cell: Cell, fault: str) -> AmbiguityError:
        text = text_of(cell)
        choices = [Choice(f"Treat {quoted(text)} as missing", "replacements", {text: ""})]
        inner = [word for word in text.strip("<>~≈*=").split() if parse_numeral(word)]
        if len(inner) == 1 and inner[0] != text:
            choices.insert(0, Choice(f"Read it as {inner[0]}", "replacements", {text: inner[0]}))
        if column is self._table.columns[0]:
            choices.append(Choice(f"{quoted(column.name)} holds the names", "names_column", column.name))
        choices.append(Choice(f"Leave out the column {quoted(column.name)}", "ignore", (column.name,)))
        place = self._table.place_of(column, cell)
        return AmbiguityError(f"{place}: {quoted(text)} {fault}. Correct the cell, or say how to read it.", choices)

    @cached_property
    def _marks_in_table(self) -> set[str]:
        def marks() -> Iterator[str]:
            for column in self._table.columns:
                if column.is_numeric and not column.holds_dates:
                    yield from (numeral.mark for numeral in map(parse_numeral, column.sample) if numeral)

        return set(marks()) - {""}

    def _decimal_mark(self, column: Column, numerals: dict[Cell, Numeral]) -> str:
        doubtful = next((cell for cell, numeral in numerals.items() if numeral.is_ambiguous), None)
        if doubtful is None or self._options.decimal:
            return self._options.decimal or "."
        own = {numeral.mark for numeral in numerals.values()} - {""}
        if len(own) == 1:
            return own.pop()
        numeral, delimiter = numerals[doubtful], self._table.sheet.delimiter
        pointed = "." in text_of(doubtful)
        # 950 beside 1.200 suggests thousands; in a column of nothing but 1.200 and 3.450 either reading sorts alike.
        mixed = any(not each.is_ambiguous and abs(each.value) >= 100 for each in numerals.values())
        if not own and len(self._marks_in_table) == 1:
            mark = next(iter(self._marks_in_table))
        elif not own and (delimiter == "," or (pointed and delimiter != ";" and not mixed)):
            mark = "."
        else:
            raise AmbiguityError(
                f"{self._table.place_of(column, doubtful)}: {quoted(text_of(doubtful))} could be "
                f"{numeral.with_point:.12g} or {numeral.with_comma:.12g}. Say which mark is the decimal one.",
                [
                    Choice(f"It is {numeral.with_point:.12g} (decimal point)", "decimal", "."),
                    Choice(f"It is {numeral.with_comma:.12g} (decimal comma)", "decimal", ","),
                ],
            )
        if mark == "," or not pointed or mixed:
            value = numeral.with_comma if mark == "," else numeral.with_point
            self._notes.assume(f"In {quoted(column.name)}, {quoted(text_of(doubtful))} is {value:.12g}.", "decimal")
        return mark

    def _units(self, column: Column, numerals: dict[Cell, Numeral]) -> tuple[dict[str, float], str]:
        """The factor for each unit as written, and the column's unit."""
        written = Counter(numeral.unit for numeral in numerals.values())
        if LAP_TIME in written and set(written) <= set(_SECONDS_IN):
            return _SECONDS_IN, "s"
        if SHORT_CLOCK in written and (
            bare := [cell for cell, each in numerals.items() if not each.unit and each.value]
        ):
            raise self._stray(column, bare[0], "has no colon, unlike the times in its column")
        factors, bases = dict.fromkeys(written, 1.0), {unit: unit for unit in written}
        if len(written) > 1:
            # $900 beside $1.2k. A lone "m" is left to mean metres.
            for unit in written:
                base, _, multiple = unit.rpartition(" ")
                if multiple in MULTIPLES and (base or multiple != "m" or "k" in written):
                    factors[unit], bases[unit] = MULTIPLES[multiple], base
            if any(factor > 1 for factor in factors.values()):
                self._notes.assume(f"In {quoted(column.name)}, k means thousands, M millions and bn billions.")
        usual = next((bases[unit] for unit, _ in written.most_common() if bases[unit]), "")
        for cell, numeral in numerals.items():
            if bases[numeral.unit] and unit_key(bases[numeral.unit]) != unit_key(usual):
                raise self._stray(column, cell, f"is not in {quoted(usual)}, like others in its column")
        marked = sum(column.counts[cell] for cell, numeral in numerals.items() if bases[numeral.unit])
        if usual not in ("", "%", column.heading.unit) and marked < column.filled / 2:
            cell = next(cell for cell, numeral in numerals.items() if bases[numeral.unit])
            value = numerals[cell].value * factors[numerals[cell].unit]
            place = self._table.place_of(column, cell)
            self._notes.warn(f"{place}: {quoted(text_of(cell))} was read as {value:g}, in the unit of the others.")
            return factors, ""
        return factors, usual

    def _in_percent(self, column: Column, values: Floats) -> Floats:
        """Beside 25%, a bare 0.3 is 30%, and a bare 30 is too."""
        values = values.copy()
        marked = np.array([isinstance(cell, Percentage) or "%" in key_of(cell) for cell in column.cells])
        for row, cell in enumerate(column.cells):
            # As dictionary keys 0.25 and 0.25 shown as 25% are one, so each number is taken afresh.
            if not isinstance(cell, str):
                values[row] = float(f"{cell * 100:.15g}") if marked[row] else cell
        bare = ~marked & (np.abs(values) > 0)
        if bare.any() and np.abs(values[bare]).max() <= 1 < np.nanmedian(np.abs(values[marked])):
            row = int(bare.argmax())
            values[bare] *= 100
            place = self._table.place(column, row)
            self._notes.warn(
                f"{place}: {text_of(column.cells[row])} stands among percentages, so it is {values[row]:g}%."
            )
        return values
