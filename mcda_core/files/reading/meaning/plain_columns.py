"""The columns that are no criteria, read by the same rules as those that are.

Such a column stops no reading. A cell that cannot be read keeps its text, has no value, and is named in a warning.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.headings import is_id_heading
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.layout.declarations import Declared
from mcda_core.files.reading.meaning.date_columns import days_of
from mcda_core.files.reading.meaning.number_columns import NumberReader, Numbers
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.roles import results_columns
from mcda_core.problem import TableColumn
from mcda_core.problem.typed_values import in_unit
from mcda_core.support.phrases import counted, quoted


class PlainColumnReader:
    def __init__(self, table: Table, options: ReadOptions, notes: Notes) -> None:
        self._table, self._options, self._notes = table, options, notes
        self._numbers = NumberReader(table, options, notes)

    def read_the_rest(
        self,
        used: Collection[Column],
        taken_names: Iterable[str],
        declared: Mapping[Column, Declared],
        periods: Column | None,
    ) -> tuple[TableColumn, ...]:
        """Every column that is not `used` already, and was not filled in by a model."""
        made_by_a_model, taken, others = results_columns(self._table), set(taken_names), []
        for column in self._table.columns:
            is_blank = not column.has_heading and not column.filled
            if column not in used and column not in made_by_a_model and not is_blank:
                names = (column.heading.text, column.name, f"{column.name} ({column.index + 1})")
                name = next(each for each in names if each and each not in taken)
                taken.add(name)
                read = self.read(column, name, declared.get(column, Declared()))
                if column is periods:
                    self._notes.ask_now(name)
                others.append(replace(read, marks_periods=True) if column is periods else read)
        return tuple(others)

    def read(self, column: Column, name: str, declared: Declared) -> TableColumn:
        """`declared` is what a workbook, an option or a first table has said about the column."""
        holds = declared.holds or ("levels" if declared.levels or column.declared else None)
        if holds is None and (column.holds_dates or column.is_numeric):
            holds = "dates" if column.holds_dates else "numbers"
        if holds == "numbers":
            return self._as_numbers(column, name, declared)
        texts, unit = tuple(map(text_of, column.cells)), declared.unit or column.heading.unit
        levels = declared.levels or column.declared or ()
        if holds == "levels":
            return replace(TableColumn.of_levels(name, texts, levels), unit=unit)
        days = days_of(self._table, column, name, set(texts), self._options, self._notes) if holds == "dates" else {}
        numbers = np.array([days.get(text, np.nan) for text in texts])
        found = TableColumn(name, texts, numbers, holds=holds, unit=unit, levels=levels)
        # A replacement mends a score or a level. Free text stays as it was typed.
        return (
            replace(found, texts=tuple(map(text_of, column.as_typed)))
            if found.holds == "text" and column.as_typed
            else found
        )

    def _as_numbers(self, column: Column, name: str, declared: Declared) -> TableColumn:
        numbers = (
            _as_declared(column, declared.unit)
            if declared.is_ours
            else self._numbers.read_what_is_plain(column, declared.unit)
        )
        if numbers.doubt:
            self._notes.ask_if_needed(name, numbers.doubt)
            self._notes.assume(f"In {quoted(name)}, a point is the decimal mark, so 1.250 is just over 1.", "decimal")
        if numbers.question:
            self._notes.ask_if_needed(name, numbers.question)
            self._notes.warn(f"{numbers.question} Until then, such cells have no value for a rule or a limit.")
        if numbers.faults and not is_id_heading(column.name) and (column.has_heading or not self._table.header_row):
            cell, fault = next(iter(numbers.faults.items()))
            more = sum(column.counts[each] for each in numbers.faults) - 1
            others = f", nor {'has' if more == 1 else 'have'} {counted(more, 'other cell')} there" if more else ""
            self._notes.warn(
                f"{self._table.place_of(column, cell)}: {quoted(text_of(cell))} {fault}. It is kept as text, and "
                f"has no value for a rule or a limit{others}."
            )
        # An id that a replacement happens to fit is still that id.
        cells = column.as_typed if column.as_typed and is_id_heading(column.name) else column.cells
        unit = declared.unit or column.heading.unit or numbers.unit
        return TableColumn(
            name, tuple(map(text_of, cells)), numbers.values, holds="numbers", unit=unit, style=numbers.style
        )


def _as_declared(column: Column, unit: str) -> Numbers:
    """Credisort wrote every number as one, so a text that is open to doubt had no value then, and has none now."""
    faults: dict[Cell, str] = {}

    def value(cell: Cell) -> float:
        if type(cell) is float:
            return cell
        numeral = parse_numeral(cell)
        number = in_unit(numeral, unit or column.style.currency) if numeral and not numeral.is_ambiguous else None
        if number is None and cell in column.counts:
            faults[cell] = "is not plainly a number in the unit of its column"
        return np.nan if number is None else number

    return Numbers(np.array([value(cell) for cell in column.cells]), unit, column.style, faults)
