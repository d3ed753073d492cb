"""A column of numbers: one decimal mark, one unit, and a question about any cell that fits neither."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, Percentage, key_of, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.numerals import parse_bound, parse_numeral
from mcda_core.files.reading.meaning.cell_units import SECONDS_IN, CellUnits, units_of
from mcda_core.files.reading.meaning.replacements import ask_about_cells
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.arrays import Floats
from mcda_core.support.number_styles import MOST_DECIMALS, NumberStyle
from mcda_core.support.numerals import Numeral, scaled
from mcda_core.support.phrases import amount, counted, listed, quoted
from mcda_core.support.words import words

_LARGEST = 1e100
_CELLS_FOR_A_STYLE = 200


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats
    """NaN for a gap, and for a cell that could not be read."""
    unit: str
    """As the cells carry it."""
    style: NumberStyle
    faults: dict[Cell, str] = field(default_factory=dict)
    """What is wrong with each cell that could not be read, such as "is not a number"."""
    question: AmbiguityError | None = None
    """On the decimal mark, if some cells wait for the answer."""
    doubt: AmbiguityError | None = None
    """The same question, where either answer sorts alike. The sum under a budget would still differ."""


class NumberReader:
    """Reads the numeric columns of one table, whatever their role. They tell each other what the decimal mark is."""

    def __init__(self, table: Table, options: ReadOptions, notes: Notes) -> None:
        self._table, self._options, self._notes = table, options, notes

    def read(self, column: Column, stated_unit: str = "", name: str = "") -> Numbers:
        """Every cell, or else questions about those that are not plainly numbers in the column's unit.

        `name` is the criterion's, under which a doubt is kept until a rule or a limit looks at it. Only a criterion
        takes a number for a bound such as "<0.01".
        """
        numbers = self.read_what_is_plain(column, stated_unit, with_bounds=bool(name))
        faults = {} if column.unreadable_are_gaps else numbers.faults
        questions = ask_about_cells(self._table, column, faults, _numbers_within, self._other_roles(column))
        if questions := [*questions, *filter(None, [numbers.question])]:
            raise AmbiguityError.of(questions)
        if numbers.doubt and name:
            self._notes.ask_if_needed(name, numbers.doubt)
        return numbers

    def read_what_is_plain(self, column: Column, stated_unit: str = "", with_bounds: bool = False) -> Numbers:
        """`stated_unit` is one that the heading does not give, such as that on the sheet "Criteria"."""
        if column.plain_numbers is None or self._may_group_with_points(column):
            numbers = self._from_numerals(
                column, stated_unit or column.heading.unit or column.style.currency, with_bounds
            )
        else:
            numbers = Numbers(column.plain_numbers, "", _style(column, "."))
        if not (huge := np.abs(numbers.values) > _LARGEST).any():
            return numbers
        faults = {column.cells[row]: "is too large to be a score" for row in np.flatnonzero(huge).tolist()}
        return replace(numbers, values=np.where(huge, np.nan, numbers.values), faults=numbers.faults | faults)

    def _from_numerals(self, column: Column, stated_unit: str, with_bounds: bool) -> Numbers:
        texts = [cell for cell, numeral in column.numerals.items() if numeral is None]
        bounds = {cell: bound for cell in texts if with_bounds and (bound := parse_bound(cell))}
        faults = {cell: "is not a number" for cell in texts if cell not in bounds}
        numerals = {cell: numeral for cell, numeral in column.numerals.items() if numeral} | bounds
        units = units_of(column, numerals, stated_unit)
        numerals = {cell: numeral for cell, numeral in numerals.items() if cell not in units.faults}
        mark, question = self._decimal_mark(column, numerals)
        if not mark:
            numerals = {cell: numeral for cell, numeral in numerals.items() if not numeral.is_ambiguous}
        known = {
            cell: scaled(numeral.with_mark(mark), units.factors[numeral.unit]) for cell, numeral in numerals.items()
        }
        values = np.array([known.get(cell, np.nan) for cell in column.cells])
        if units.factors is SECONDS_IN:
            values = values.round(6)
        if units.unit == "%":
            values = self._in_percent(column, values)
        self._report(column, units, known)
        if limits := {cell: known[cell] for cell in bounds if cell in known}:
            self._report_bounds(column, limits)
        proven = Counter(numeral.mark for numeral in numerals.values() if numeral.mark).most_common(1)
        style = _style(column, proven[0][0] if proven else mark) if mark else NumberStyle()
        numbers = Numbers(values, units.unit, style, faults | units.faults)
        return replace(numbers, doubt=question) if mark else replace(numbers, question=question)

    def _report(self, column: Column, units: CellUnits, known: dict[Cell, float]) -> None:
        if units.has_multiples:
            self._notes.assume(f"In {quoted(column.name)}, k means thousands, M millions and bn billions.")
        if (cell := units.alone_with_a_unit) in known:
            place = self._table.place_of(column, cell)
            self._notes.warn(
                f"{place}: {quoted(text_of(cell))} was read as {known[cell]:g}, in the unit of the others."
            )

    def _may_group_with_points(self, column: Column) -> bool:
        """Whether Python's reading of 1.234 needs a second look. One cell such as 1.5 settles it."""
        pointed = (parse_numeral(cell) for cell in column.cells if isinstance(cell, str) and "." in cell)
        seen = False
        for numeral in pointed:
            if numeral and numeral.mark == "." and self._options.decimal != ",":
                return False
            seen = True
        return seen

    def _other_roles(self, column: Column) -> list[Choice]:
        leave_out = Choice(f"Leave out the column {quoted(column.name)}", "ignore", (column.name,))
        names = Choice(f"{quoted(column.name)} holds the names", "names_column", column.name)
        return [names, leave_out] if column is self._table.columns[0] else [leave_out]

    def _report_bounds(self, column: Column, values: dict[Cell, float]) -> None:
        count = counted(sum(column.counts[cell] for cell in values), "cell gives", "cells give")
        readings = listed((f"{quoted(text_of(cell))} as {amount(value)}" for cell, value in values.items()), most=3)
        self._notes.assume(
            f"In {quoted(column.name)}, {count} only a limit. Below a limit is read as half of it, and above one as "
            f"the limit: {readings}.",
            "replacements",
        )

    @cached_property
    def _marks_in_table(self) -> set[str]:
        def marks() -> Iterator[str]:
            for column in self._table.columns:
                if column.is_numeric and not column.holds_dates:
                    yield from (numeral.mark for numeral in map(parse_numeral, column.sample) if numeral)

        return set(marks()) - {""}

    def _decimal_mark(self, column: Column, numerals: dict[Cell, Numeral]) -> tuple[str, AmbiguityError | None]:
        """The mark, or "" if it cannot be told; and the question to ask, unless the file gives evidence."""
        doubtful = next((cell for cell, numeral in numerals.items() if numeral.is_ambiguous), None)
        if doubtful is None or self._options.decimal:
            return self._options.decimal or ".", None
        if column.declared is not None and "." in text_of(doubtful):  # ARFF has only decimal points.
            return ".", None
        own = {numeral.mark for numeral in numerals.values()} - {""}
        if len(own) == 1:
            return own.pop(), None
        numeral, delimiter = numerals[doubtful], self._table.sheet.delimiter
        pointed = "." in text_of(doubtful)
        # 950 beside 1.200 suggests thousands; in a column of nothing but 1.200 and 3.450 either reading sorts alike.
        mixed = any(not each.is_ambiguous and abs(each.value) >= 100 for each in numerals.values())
        if not own and len(self._marks_in_table) == 1:
            mark = next(iter(self._marks_in_table))
        elif not own and delimiter == ",":
            mark = "."
        else:
            question = AmbiguityError(
                f"{self._table.place_of(column, doubtful)}: {quoted(text_of(doubtful))} could be "
                f"{numeral.with_point:.12g} or {numeral.with_comma:.12g}. Say which mark is the decimal one.",
                [
                    Choice(f"It is {numeral.with_point:.12g} (decimal point)", "decimal", "."),
                    Choice(f"It is {numeral.with_comma:.12g} (decimal comma)", "decimal", ","),
                ],
            )
            return "." if not own and pointed and delimiter != ";" and not mixed else "", question
        if mark == "," or not pointed or mixed:
            value = numeral.with_mark(mark)
            self._notes.assume(f"In {quoted(column.name)}, {quoted(text_of(doubtful))} is {value:.12g}.", "decimal")
        return mark, None

    def _in_percent(self, column: Column, values: Floats) -> Floats:
        """Beside 25%, a bare 0.3 is 30%, and a bare 30 is too."""
        values = values.copy()
        marked = np.array([isinstance(cell, Percentage) or "%" in key_of(cell) for cell in column.cells])
        for row, cell in enumerate(column.cells):
            # As dictionary keys 0.25 and 0.25 shown as 25% are one, so each number is taken afresh.
            if not isinstance(cell, str):
                values[row] = scaled(cell, 100) if marked[row] else cell
        bare = ~marked & (np.abs(values) > 0)
        if bare.any() and np.abs(values[bare]).max() <= 1 < np.nanmedian(np.abs(values[marked])):
            row = int(bare.argmax())
            values[bare] *= 100
            place = self._table.place(column, row)
            self._notes.warn(
                f"{place}: {text_of(column.cells[row])} stands among percentages, so it is {values[row]:g}%."
            )
        elif (small := bare & (np.abs(values) < 1)).any() and np.nanmedian(np.abs(values[marked])) >= 10:
            row = int(small.argmax())
            self._notes.warn(
                f"{self._table.place(column, row)}: {text_of(column.cells[row])} was read as {values[row]:g}%, like "
                f"the other numbers with no sign. Correct it if it means {100 * values[row]:g}%."
            )
        return values


def _numbers_within(cell: Cell) -> dict[str, str]:
    """What a cell that is no number may mean: the 12 in "about 12", or 0 for "<LOD"."""
    text = text_of(cell)
    inner = [word for word in text.strip("<>~≈*=").split() if parse_numeral(word)]
    if len(inner) == 1 and inner[0] != text:
        return {inner[0]: inner[0]}
    return {"0": "0"} if text.startswith("<") or words_of(text) in words("next_to_nothing") else {}


def _style(column: Column, mark: str) -> NumberStyle:
    """The workbook's own, or else the decimals and the grouping of the cells as they were typed."""
    written = (re.search(r"\d[\d.,' ]*", cell) for cell in column.cells[:_CELLS_FOR_A_STYLE] if isinstance(cell, str))
    parts = [digits[0].strip().partition(mark) for digits in written if digits and ":" not in digits.string]
    if column.style != NumberStyle() or not parts or not column.is_all_text:
        return column.style
    decimals = min(len(after) for _, _, after in parts)
    return NumberStyle(
        min(decimals, MOST_DECIMALS), grouped=any(whole and not whole.isdecimal() for whole, _, _ in parts)
    )
