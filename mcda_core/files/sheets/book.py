"""The house style of the workbooks. All cells are written here or in `streaming`, where no text becomes a formula."""

import io
import math
import re
import textwrap
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from mcda_core.charts.palette import class_colours, text_colour
from mcda_core.files.reading.formats.file_size import MAX_UNPACKED_BYTES
from mcda_core.files.score_columns import Cells, Content
from mcda_core.files.sheets import excel_limits
from mcda_core.files.sheets.streaming import LongTable, with_tables
from mcda_core.files.summaries import Display, Indent, Summary

Style = dict[str, Any]

INK, FAINT_INK, RULE = "#1f2a44", "#5b6577", "#d9dee7"
TITLE: Style = {"bold": True, "font_size": 16, "font_color": INK}
HEADING: Style = {"bold": True, "font_size": 12, "font_color": INK}
NOTE: Style = {"font_color": FAINT_INK}
WARNING: Style = {"bold": True, "font_color": "#9a3b00"}
WRAPPED: Style = {"text_wrap": True}
HEADER: Style = {"bold": True, "font_color": "#ffffff", "bg_color": INK, "text_wrap": True}
BODY: Style = {"bottom": 1, "bottom_color": RULE}
INPUT: Style = {"bg_color": "#fff9db", "border": 1, "border_color": RULE, "locked": False}
AS_TYPED: Style = {"num_format": "@"}
"""For cells that people type text in, where a spreadsheet would turn 007 into 7 and 1-2 into a date."""
LEFT: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right"}
DISPLAYS: dict[Display, Style] = {
    "text": LEFT,
    "class": LEFT,
    "count": RIGHT | {"num_format": "#,##0"},
    "number": RIGHT,
    "decimal": RIGHT | {"num_format": "0.000"},
    "percent": RIGHT | {"num_format": "0.0%"},
}
SUBTOTAL: Style = {"bold": True, "bg_color": "#e8eefa"}

MOST_ROWS_SIZED = 2000
"""Beyond these, a spreadsheet is left to size the rows, which it does when one is edited."""

_LINE_HEIGHT = 15
_WIDEST_TEXT = 150
_CELLS_MEASURED = 5000
_BYTES_A_CELL = 80
_TALLEST_ROW = 409
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Book:
    def __init__(self, classes: Sequence[str] = ()) -> None:
        self._bytes = io.BytesIO()
        self.workbook = Workbook(self._bytes, {"in_memory": True})
        self._formats: dict[tuple[tuple[str, Any], ...], Format] = {}
        self.tables: dict[int, LongTable] = {}
        self.class_styles: dict[Content, Style] = {
            name: {"bg_color": colour, "font_color": text_colour(colour)}
            for name, colour in zip(classes, class_colours(len(classes)), strict=True)
        }

    def format(self, style: Style) -> Format:
        # XlsxWriter gives no number to a format that only spells out a default, and `streaming` needs one.
        style = {name: value for name, value in style.items() if (name, value) != ("num_format", "General")}
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            excel_limits.check_number_format(style.get("num_format", ""))
            self._formats[key] = self.workbook.add_format({"valign": "vcenter"} | style)
        return self._formats[key]

    @property
    def can_be_uploaded(self) -> bool:
        """By a cautious estimate of its size."""
        return sum(len(each) * len(each.columns) for each in self.tables.values()) * _BYTES_A_CELL <= MAX_UNPACKED_BYTES

    def finish(self) -> bytes:
        self.workbook.close()
        return with_tables(self._bytes.getvalue(), self.tables)


class SheetWriter:
    """Written from the top down: `row` is the next free one, from 0."""

    def __init__(self, book: Book, name: str, widths: Sequence[float] = (), landscape: bool = False) -> None:
        self.book, self.row = book, 0
        self.cells = book.workbook.add_worksheet(name)
        self.set_widths(widths)
        self.cells.hide_gridlines(2)
        self.cells.set_paper(9)
        self.cells.set_margins(0.5, 0.5, 0.6, 0.7)
        self.cells.set_footer("&L&A&RPage &P of &N")
        self.cells.fit_to_pages(1, 0)
        # Labels such as 007 are text on purpose.
        self.cells.ignore_errors({"number_stored_as_text": f"A1:XFD{excel_limits.MOST_ROWS}"})
        if landscape:
            self.cells.set_landscape()

    def set_widths(self, widths: Sequence[float], styles: Sequence[Style] = ()) -> None:
        """`styles` are those of each column's empty cells."""
        self.widths = list(widths)
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width, self.book.format(styles[column]) if styles else None)

    def put(self, row: int, column: int, cell: Content, style: Style) -> None:
        self._write(row, column, cell, self.book.format(style))

    def formula(self, row: int, column: int, formula: str, style: Style, result: Content = "") -> None:
        """`result` shows wherever formulas are not calculated, as in a preview or Excel's protected view."""
        # XlsxWriter escapes these characters in a cell's text, but not in a formula's result.
        result = _NOT_IN_XML.sub(" ", result) if isinstance(result, str) else result
        self._check(row, column, result)
        excel_limits.check_formula(f"={formula}", self.cells.name, row, column)
        self.cells.write_formula(row, column, f"={formula}", self.book.format(style), result)

    def address(self, row: int, column: int, rows: int = 1, columns: int = 1) -> str:
        """An absolute reference that holds on any sheet."""
        return f"{quote_sheetname(self.cells.name)}!{xl_range_abs(row, column, row + rows - 1, column + columns - 1)}"

    def title(self, text: str) -> None:
        self.paragraph(text, TITLE)

    def heading(self, text: str) -> None:
        self.row += 1
        self.paragraph(text, HEADING)

    def paragraph(self, text: str, style: Style | None = None) -> None:
        """Across the columns. Spreadsheets never fit a merged row to its text, so its height is worked out here."""
        style = WRAPPED | (style or {})
        size = style.get("font_size", 11) / 11
        widths = self.widths[: max(sum(reach <= _WIDEST_TEXT for reach in accumulate(self.widths)), 1)]
        if len(widths) > 1:
            self.cells.merge_range(self.row, 0, self.row, len(widths) - 1, "", self.book.format(style))
        self.put(self.row, 0, text, style)
        self.end_row(size * lines_needed(text, sum(widths) / size))

    def header(self, headers: Sequence[Content], styles: Sequence[Style]) -> None:
        self.line(headers, [style | HEADER for style in styles])

    def line(self, cells: Sequence[Content], styles: Sequence[Style]) -> None:
        """One row, as tall as its longest text needs."""
        for column, (cell, style) in enumerate(zip(cells, styles, strict=True)):
            self.put(self.row, column, cell, style | WRAPPED)
        self.end_row(max(lines_needed(cell, width - 2) for cell, width in zip(cells, self.widths, strict=False)))

    def end_row(self, lines: float = 1) -> None:
        self.cells.set_row(self.row, _height(lines))
        self.row += 1

    def table(self, table: Summary) -> int:
        """Returns the row of its first entry."""
        kinds = [kind for _, kind in table.columns]
        self.header([name for name, _ in table.columns], [DISPLAYS[kind] for kind in kinds])
        first = self.row
        for place, cells in enumerate(table.rows):
            styles = [self._style(cell, kind) for cell, kind in zip(cells, kinds, strict=False)]
            self.line(cells, indented(styles, table.indent(place)))
        return first

    def listing(
        self,
        headers: Sequence[str],
        columns: Sequence[Cells],
        styles: Sequence[Style],
        of_classes: int | None = None,
        lines: Sequence[float] = (),
    ) -> None:
        """A table of any length that ends the sheet, under a header that stays in view and repeats in print.

        The column `of_classes` is coloured by class, and the first rows are as tall as so many `lines`.
        """
        length = len(columns[0])
        excel_limits.check_extent(self.cells.name, self.row + 1 + length, len(columns))
        self.cells.repeat_rows(self.row)
        self.header(headers, styles)
        self.cells.freeze_panes(self.row, 1)
        if not length:
            return
        formats = [self.book.format(BODY | style) for style in styles]
        colours = (
            {}
            if of_classes is None
            else {
                of_classes: {
                    name: self.book.format(BODY | styles[of_classes] | own)
                    for name, own in self.book.class_styles.items()
                }
            }
        )
        self.book.tables[self.cells.index] = LongTable(
            self.cells.name, self.row, columns, formats, colours, [*map(_height, lines)]
        )
        self.row += length
        # The stand-in row gives the sheet its size. XlsxWriter numbers only the formats that it has seen in use.
        for column, own in enumerate(formats):
            self.cells.write_blank(self.row - 1, column, None, own)
        for own in (each for by_name in colours.values() for each in by_name.values()):
            own._get_xf_index()

    def bars(self, row: int, column: int, rows: int, colour: str, longest: float = 1) -> None:
        bar = {"type": "data_bar", "bar_solid": True, "bar_color": colour, "bar_no_border": True}
        scale = {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": longest}
        if rows:
            self.cells.conditional_format(row, column, row + rows - 1, column, bar | scale)

    def drop_down(self, row: int, column: int, rows: int, choices: str | list[str], hint: str = "") -> None:
        """`choices` is an address or a list of fixed words. With a `hint`, other entries are allowed too."""
        source = f"={choices}" if isinstance(choices, str) else choices
        rule = {"input_message": hint, "show_error": False} if hint else {"error_message": "Choose from the list."}
        if rows:
            self.cells.data_validation(
                row, column, row + rows - 1, column, {"validate": "list", "source": source} | rule
            )

    def _style(self, cell: Content, kind: Display) -> Style:
        return BODY | DISPLAYS[kind] | (self.book.class_styles.get(cell, {}) if kind == "class" else {})

    def _check(self, row: int, column: int, cell: Content) -> None:
        excel_limits.check_extent(self.cells.name, row + 1, column + 1)
        if isinstance(cell, str) and not excel_limits.fits_a_cell(cell):
            excel_limits.refuse_text(cell, self.cells.name, row, column)

    def _write(self, row: int, column: int, cell: Content, shared: Format) -> None:
        self._check(row, column, cell)
        if isinstance(cell, str) and cell:
            self.cells.write_string(row, column, cell, shared)
        elif isinstance(cell, str) or cell is None:
            self.cells.write_blank(row, column, None, shared)
        elif math.isfinite(cell):
            self.cells.write_number(row, column, cell, shared)
        else:
            self.cells.write_string(row, column, "n/a", shared)


def indented(styles: Sequence[Style], indent: Indent) -> list[Style]:
    """A row's styles in an outline."""
    if indent == "subtotal":
        return [style | SUBTOTAL for style in styles]
    return [styles[0] | {"indent": 2}, *styles[1:]] if indent == "member" else list(styles)


def _height(lines: float) -> float:
    return min(_LINE_HEIGHT * lines + 5, _TALLEST_ROW)


def lines_needed(cell: Content, width: float) -> int:
    if not isinstance(cell, str) or (len(cell) <= width and "\n" not in cell):
        return 1
    return sum(max(len(textwrap.wrap(line, max(int(width), 1))), 1) for line in cell.split("\n"))


def width_for(cells: Cells, least: float = 12, most: float = 44) -> float:
    return min(max(least, *(len(cell) + 4 for cell in cells[:_CELLS_MEASURED] if isinstance(cell, str)), 0), most)
