"""Which sheet of a workbook holds the table."""

from collections.abc import Sequence
from dataclasses import replace

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet, key_of, words_of
from mcda_core.files.reading.cells.columns import Table
from mcda_core.files.reading.cells.grid import count_filled
from mcda_core.files.reading.cells.headings import (
    CLASS_HEADINGS,
)
from mcda_core.files.reading.layout.own_sheets import is_as_written
from mcda_core.files.reading.layout.table_finding import find_table, table_as_written
from mcda_core.files.reading.layout.weighted_pairs import has_weighted_scores
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import listed, quoted

_DECLARING_SHEETS = ("criteria", "classes")
_SIDE_TABLE = 1 / 4
"""A table with less than this share of the largest one's cells is a legend or a look-up, and no rival to it."""


def choose_table(sheets: Sequence[Sheet], options: ReadOptions, notes: Notes) -> Table:
    if options.sheet is not None and any(sheet.name for sheet in sheets):
        named = [sheet for sheet in sheets if key_of(sheet.name) == key_of(options.sheet)]
        if not named:
            names = listed((quoted(sheet.name) for sheet in sheets), most=20)
            raise InputError(f"There is no sheet {quoted(options.sheet)}. The workbook has {names}.")
        return find_table(named[0], options, notes)
    filled = [sheet for sheet in sheets if any(map(count_filled, sheet.rows))]
    shown = [sheet for sheet in filled if not sheet.hidden and key_of(sheet.name) not in _DECLARING_SHEETS] or filled
    if not shown:
        raise InputError("The file has no filled cells. It needs a row of headings and a row for each alternative.")
    # Beside the sheets that describe it, an empty "Data" is an unfilled template, and no other sheet will do.
    described = any(key_of(sheet.name) in _DECLARING_SHEETS for sheet in sheets)
    is_rearranged = options.header_row is not None or options.criteria_in_rows or options.weights_row
    for sheet in shown:
        if is_as_written(sheet, sheets) and not is_rearranged:
            return table_as_written(sheet, options, notes)
        if len(shown) == 1 or (key_of(sheet.name) == "data" and (described or _holds_table(sheet))):
            return find_table(sheet, options, notes)
    return _best_of(shown, options, notes)


def _holds_table(sheet: Sheet) -> bool:
    return sum(count_filled(row) > 1 for row in sheet.rows[:200]) > 1


def _best_of(sheets: list[Sheet], options: ReadOptions, notes: Notes) -> Table:
    found: list[tuple[Table, Notes]] = []
    failures: list[tuple[int, InputError]] = []
    # The numbers of rows are meant for the sheet that is chosen, so they have no say in which that is.
    plain = replace(options, ignore_rows=(), use_rows=(), weights_row=None)
    for sheet in [sheet for sheet in sheets if _holds_table(sheet)] or sheets:
        try:
            found.append((find_table(sheet, plain, its_notes := Notes()), its_notes))
        except InputError as error:
            failures.append((sum(map(count_filled, sheet.rows)), error))
    largest = max((_size(table) for table, _ in found), default=0)
    if failures and (worst := max(failures, key=lambda failure: failure[0]))[0] > largest:
        raise worst[1]
    serious = [each for each in found if _has_classes(each[0]) or has_weighted_scores(each[0])] or [
        each for each in found if _size(each[0]) > _SIDE_TABLE * largest
    ]
    if len(serious) > 1:
        names = [table.sheet.name for table, _ in serious]
        raise AmbiguityError(
            f"More than one sheet holds a table: {listed(map(quoted, names))}. Say which to read.",
            [Choice(f"Read sheet {quoted(name)}", "sheet", name) for name in names],
        )
    table, its_notes = serious[0]
    others = listed(quoted(sheet.name) for sheet in sheets if sheet.name != table.sheet.name)
    notes.assume(f"The table is on sheet {quoted(table.sheet.name)}. Not read: {others}.", "sheet")
    if plain != options:
        return find_table(next(each for each in sheets if each.name == table.sheet.name), options, notes)
    notes.extend(its_notes)
    return table


def _size(table: Table) -> int:
    return len(table.rows) * len(table.columns)


def _has_classes(table: Table) -> bool:
    marked = (each for each in table.columns if each.heading.credibility_of or words_of(each.name) in CLASS_HEADINGS)
    return len(table.columns) > 2 and any(column.filled for column in marked)
