"""From an xlsx, xls or ods workbook to sheets of cells."""

import datetime
import io
from dataclasses import replace

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Percentage, Sheet, text_of, tidy
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.formats.archives import SheetExtras, inspect_archive
from mcda_core.files.reading.formats.file_size import check_extent

ZIP_MARK = b"PK\x03\x04"
XLS_MARK = b"\xd0\xcf\x11\xe0"


def open_workbook(data: bytes) -> list[Sheet]:
    from python_calamine import PasswordError

    try:
        return _read_sheets(data)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("The workbook is protected by a password. Save a copy without one.") from None
    except BaseException as error:
        # Damage surfaces as zip, XML or library errors, and as Rust panics, which are not an Exception.
        raise InputError(
            "The workbook is damaged or incomplete. Open it in a spreadsheet program and save it again as xlsx."
        ) from error


def _read_sheets(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    extras = inspect_archive(data) if data.startswith(ZIP_MARK) else {}
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets, cells = [], 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(about.name)
        last_row, last_column = source.end or (-1, -1)
        check_extent(f'Sheet "{about.name}"', last_row + 1, last_column + 1, cells)
        cells += (last_row + 1) * (last_column + 1)
        rows = (
            [[_cell(value) for value in row] for row in source.to_python(skip_empty_area=False)] if source.end else []
        )
        extra = extras.get(about.name, SheetExtras())
        _apply_formats(rows, extra)
        hidden = about.visible != SheetVisibleEnum.Visible
        merged = tuple(source.merged_cell_ranges or ())
        sheet = Sheet(about.name, rows, hidden, merged, tuple(extra.uncalculated), tuple(extra.zeroed))
        sheets.append(replace(sheet, styles=extra.formats.styles, currencies=extra.formats.currencies))
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        return value if value - value == 0 else str(value)
    if isinstance(value, str):
        return tidy(value).strip()
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int):
        return float(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds(), 3)), 60)
        clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".rstrip("0").rstrip(".")
        return f"-{clock}" if value.total_seconds() < 0 else clock
    return str(value)


def _apply_formats(rows: list[list[Cell]], extras: SheetExtras) -> None:
    for (row, column), days in extras.formats.negative_times.items():
        rows[row][column] = _cell(datetime.timedelta(days))
    for (row, column), code in extras.formats.telling.items():
        value = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
        if isinstance(value, float) and code == "%":
            rows[row][column] = Percentage(value)
        elif code == "mm:ss":
            if isinstance(value, str) and value.count(":") == 2 and (hours := parse_numeral(value)):
                minutes, seconds = divmod(round(3600 * abs(hours.value), 3), 60)
                sign = "-" if hours.value < 0 else ""
                rows[row][column] = f"{sign}{minutes:.0f}:{seconds:06.3f}"
        elif isinstance(value, float) and value.is_integer():
            rows[row][column] = text_of(value).zfill(len(code))
