"""A look inside a zipped workbook before it is opened.

The workbook library lays out a whole rectangle from A1 to the farthest cell, so a tiny file can ask for gigabytes.
It also passes over number formats, and over formulas that were saved without results.

The XML is read here and not with openpyxl, whose import alone takes eight times as long as reading a small workbook,
and which builds every cell as an object before a limit could be applied.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import column_index
from mcda_core.files.reading.formats.cell_formats import CellFormats, format_codes, formats_in
from mcda_core.files.reading.formats.file_size import MAX_UNPACKED_BYTES, check_extent

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
_UNCALCULATED = re.compile(rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
_ZEROED = re.compile(rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="[bes])[^>]*><f[^<]*(?:</f>)?<v>0(?:\.0)?</v></c>')
_ODS_PART = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^>]*)?>")
_ODS_REPEATS = re.compile(rb'number-(?:rows|columns)-repeated="(\d+)"')


@dataclass
class SheetExtras:
    formats: CellFormats = field(default_factory=CellFormats)
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    zeroed: list[tuple[int, int]] = field(default_factory=list)


def inspect_archive(data: bytes) -> dict[str, SheetExtras]:
    """Apply the size limits, and return what the library would miss, by sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to {unpacked / 1e6:,.0f} MB; the limit is {MAX_UNPACKED_BYTES / 1e6:,.0f} MB. "
                "Save the table alone, or as CSV."
            )
        if "content.xml" in archive.namelist():
            _check_ods(archive.read("content.xml"))
            return {}
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                "This is a zip archive or a document, not an xlsx or ods workbook. Save the table as xlsx."
            )
        formats = format_codes(archive.read("xl/styles.xml")) if "xl/styles.xml" in archive.namelist() else {}
        extras, cells = {}, 0
        awaits_calculation = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")) is not None
        for name, path in _worksheets(archive):
            xml = archive.read(path)
            rows, columns = _xlsx_extent(xml)
            check_extent(f'Sheet "{name}"', rows, columns, cells)
            cells += rows * columns
            extras[name] = _extras(xml, formats, awaits_calculation)
        return extras


def _worksheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next((targets.get(value) for key, value in sheet.items() if key.endswith("}id")), None)
        if target:
            yield sheet.get("name", ""), posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    rows, step = 0, 4_000_000
    letters: set[bytes] = set()
    for start in range(0, len(xml), step):
        # The overlap catches a tag that a step cuts in two.
        if cells := _FILLED_CELL.findall(xml, start, start + step + 1000):
            found_letters, numbers = zip(*cells, strict=True)
            rows = max(rows, *map(int, set(numbers)))
            letters.update(found_letters)
    return rows, max((column_index(each.decode().upper()) + 1 for each in letters), default=0)


def _extras(xml: bytes, formats: dict[bytes, str], awaits_calculation: bool) -> SheetExtras:
    def position(letters: bytes, number: bytes) -> tuple[int, int]:
        return int(number) - 1, column_index(letters.decode())

    extras = SheetExtras(formats_in(xml, formats))
    if b"<f" in xml:
        extras.uncalculated = [position(cell[1], cell[2]) for cell in _UNCALCULATED.finditer(xml)]
        # A program that writes formulas gives each the result 0, and asks the spreadsheet to calculate on opening.
        zeroed = [position(cell[1], cell[2]) for cell in _ZEROED.finditer(xml)]
        are_all = len(zeroed) == xml.count(b"<f>") + xml.count(b"<f ")
        if are_all and awaits_calculation:
            extras.uncalculated += zeroed
        elif are_all or awaits_calculation:
            extras.zeroed = zeroed
    return extras


def _check_ods(xml: bytes) -> None:
    """Rows and cells carry repeat counts, and empty ones run to the sheet's edge, so only filled ones count."""
    cells = row = column = last_row = last_column = 0
    for part in _ODS_PART.finditer(xml):
        kind, attributes = part[1], part[2] or b""
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
        if kind == b"table":
            cells += last_row * last_column
            row = last_row = last_column = 0
        elif kind == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if (row > last_row or column > last_column) and (b"value" in attributes or not attributes.endswith(b"/")):
                last_row, last_column = row, max(column, last_column)
                check_extent("A sheet", last_row, last_column, cells)
