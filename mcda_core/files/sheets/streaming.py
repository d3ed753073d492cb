"""The rows of long tables, written straight into a finished workbook.

XlsxWriter keeps an object for every cell, and in its constant-memory mode it still takes several times as long as a CSV
file. So it lays out each sheet with a single row in a table's place, and that row is swapped for the table here.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name

from mcda_core.files.score_columns import Cells, Content
from mcda_core.files.sheets.excel_limits import fits_a_cell, refuse_text

_CELLS_AT_ONCE = 20_000
_NEEDS_CARE = re.compile(r"[&<>\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


@dataclass(frozen=True)
class LongTable:
    sheet: str
    first_row: int
    columns: Sequence[Cells]
    formats: Sequence[Format]
    by_content: Mapping[int, Mapping[Content, Format]] = field(default_factory=dict)
    """For some columns, the format that each text has instead."""
    heights: Sequence[float] = ()
    """Of the first rows. A spreadsheet sizes the others."""

    def __len__(self) -> int:
        return len(self.columns[0])


def with_tables(workbook: bytes, tables: Mapping[int, LongTable]) -> bytes:
    """`tables` go by the sheet's place, from 0. Each stands in for the last row of its sheet."""
    by_path, whole = {f"xl/worksheets/sheet{place + 1}.xml": table for place, table in tables.items()}, io.BytesIO()
    # The lightest compression is four times as fast as the usual one, for a file that is a quarter larger.
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for path in source.namelist():
            with target.open(path, "w") as part:
                xml = source.read(path)
                part.writelines(_sheet(xml, by_path[path]) if path in by_path else [xml])
    return whole.getvalue()


def _sheet(xml: bytes, table: LongTable) -> Iterator[bytes]:
    head = xml[: xml.rindex(b"<row ")]
    yield head
    step = _CELLS_AT_ONCE // len(table.columns) + 1
    for start in range(0, len(table), step):
        numbers = [str(table.first_row + row + 1) for row in range(start, min(start + step, len(table)))]
        sizes = [f' ht="{height:g}" customHeight="1"' for height in table.heights[start : start + step]]
        openings = [f'<row r="{number}"{size}>' for number, size in zip(numbers, [*sizes, *[""] * step], strict=False)]
        cells = [_cells(table, index, slice(start, start + step), numbers) for index in range(len(table.columns))]
        yield ("</row>".join(map("".join, zip(openings, *cells, strict=True))) + "</row>").encode()
    yield xml[xml.rindex(b"</sheetData>") :]


def _cells(table: LongTable, index: int, rows: slice, numbers: list[str]) -> list[str]:
    contents, letter, usual = table.columns[index][rows], xl_col_to_name(index), table.formats[index]
    if isinstance(contents, np.ndarray):
        style = f'" s="{usual.xf_index}"'
        return [
            f'<c r="{letter}{number}{style}><v>{value!r}</v></c>'
            if value == value
            else f'<c r="{letter}{number}{style}/>'
            for number, value in zip(numbers, contents.tolist(), strict=True)
        ]
    special, distinct = table.by_content.get(index, {}), dict.fromkeys(contents)
    for cell in distinct:
        if isinstance(cell, str) and not fits_a_cell(cell):
            refuse_text(cell, table.sheet, table.first_row + rows.start + contents.index(cell), index)
    endings = {cell: f'" s="{special.get(cell, usual).xf_index}"{_ending(cell)}' for cell in distinct}
    return [f'<c r="{letter}{number}{endings[cell]}' for number, cell in zip(numbers, contents, strict=True)]


def _ending(cell: Content) -> str:
    if cell is None or cell == "":
        return "/>"
    if not isinstance(cell, str) and math.isfinite(cell):
        return f"><v>{float(cell)!r}</v></c>"
    text = cell if isinstance(cell, str) else "n/a"
    text = _NEEDS_CARE.sub(lambda found: _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_", text)
    spacing = ' xml:space="preserve"' if text != text.strip() else ""
    return f' t="inlineStr"><is><t{spacing}>{text}</t></is></c>'
