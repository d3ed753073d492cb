"""The steps that a first table and a file of new alternatives share."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from mcda_core.files.reading.cells.cells import Sheet, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.ticks import holds_ticks
from mcda_core.files.reading.formats.delimited import DELIMITERS
from mcda_core.files.reading.formats.loading import Source, load
from mcda_core.files.reading.layout.sheet_choice import choose_table
from mcda_core.files.reading.meaning.checks import check_cells
from mcda_core.files.reading.meaning.replacements import with_replacements
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import ColumnUse, Layout, Notes, RowUse
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.support.number_styles import NumberStyle
from mcda_core.support.phrases import counted, listed, quoted


def open_table(source: Source, filename: str, options: ReadOptions, notes: Notes) -> tuple[list[Sheet], Table]:
    sheets = load(source, filename, options, notes)
    return sheets, table_in(sheets, options, notes)


def table_in(sheets: Sequence[Sheet], options: ReadOptions, notes: Notes) -> Table:
    table = choose_table(sheets, options, notes)
    if options.delimiter is None and table.sheet.delimiter not in ("", ","):
        separators = DELIMITERS.get(table.sheet.delimiter, f'"{table.sheet.delimiter}"')
        notes.assume(f"Cells are separated by {separators}.", "delimiter")
    check_cells(table, options.ignore, notes)
    table = replace(table, columns=tuple(_as_formatted(table, column) for column in table.columns))
    return with_replacements(table, options.replacements, notes) if options.replacements else table


def _as_formatted(table: Table, column: Column) -> Column:
    """With its workbook's style. A cell that is formatted in another currency than the rest is spelled out."""
    style = NumberStyle() if table.criteria_in_rows else table.sheet.styles.get(column.index, NumberStyle())
    if not table.sheet.currencies:
        return replace(column, style=style)
    places = ((column.index, row) if table.criteria_in_rows else (row, column.index) for row in table.rows)
    currencies = [table.sheet.currencies.get(place, "") for place in places]
    usual = next((currency for currency, _ in Counter(filter(None, currencies)).most_common(1)), "")
    cells = [
        cell if isinstance(cell, str) or currency in ("", usual) else NumberStyle(2).show(cell, currency)
        for cell, currency in zip(column.cells, currencies, strict=True)
    ]
    return replace(column, cells=cells, style=replace(style, currency=usual))


def without_unscored(table: Table, levels: Mapping[Column, Sequence[str]], options: ReadOptions, notes: Notes) -> Table:
    """A row with no score at all is a caption, a note or a legend's overhang, and is never sorted.

    `levels` has every criterion, with any levels that were declared for it. A table that has no scores yet stays whole.
    """
    rows: Sequence[int] = range(len(table.rows))
    for column, own in levels.items():
        if column.filled == len(column.cells):
            return table
        rows = [row for row in rows if column.is_gap(column.cells[row]) and column.cells[row] not in own]
    if len(rows) == len(table.rows) or all(map(holds_ticks, levels)):
        return table
    used = set(options.use_rows)
    if not (rows := [row for row in rows if table.rows[row] + 1 not in used]):
        return table

    def described(row: int) -> str:
        first = next((text_of(column.cells[row]) for column in table.columns if column.cells[row] != ""), "")
        place = table.line(table.rows[row])
        return f"{place} ({quoted(first)})" if first else place

    notes.warn(
        f"Left out for having no score at all: {listed(map(described, rows))}. Fill in a score to have it sorted.",
        "use_rows",
    )
    return table.without(set(rows), "no score at all")


def names_of(table: Table, roles: Roles, options: ReadOptions, notes: Notes, first: int = 1) -> tuple[str, ...]:
    """As typed. A row with no name is called by its number among the alternatives, counted from `first`."""
    column = roles.one("names")
    if column is None:
        if options.names_column is None:
            notes.assume("No column holds names, so the alternatives are numbered.", "names_column")
        return tuple(str(number) for number in range(first, first + len(table.rows)))
    cells = column.as_typed or column.cells
    if unnamed := cells.count(""):
        place = table.place(column, cells.index(""))
        notes.warn(f"{counted(unnamed, 'alternative has', 'alternatives have')} no name; the first: {place}.")
    return tuple(text_of(cell) or f"Unnamed {number}" for number, cell in enumerate(cells, first))


def layout_of(sheets: Sequence[Sheet], table: Table, roles: Roles) -> Layout:
    uses = tuple(
        ColumnUse(column.name, roles.of.get(column, "ignored"), tuple(map(text_of, column.cells[:4])), column.index)
        for column in table.columns
    )
    rows = {
        place + 1: RowUse(place + 1, "left out", "empty")
        for above, below in pairwise(table.rows)
        for place in range(above + 1, below)
    }
    rows |= {each.number: each for each in table.row_uses}
    return Layout(
        sheet=table.sheet.name,
        sheets=tuple(sheet.name for sheet in sheets if sheet.name),
        encoding=table.sheet.encoding,
        delimiter=table.sheet.delimiter,
        criteria_in_rows=table.criteria_in_rows,
        header_row=table.header_row,
        first_row=table.rows[0] + 1,
        last_row=table.rows[-1] + 1,
        columns=uses,
        rows=tuple(rows[number] for number in sorted(rows)),
    )
