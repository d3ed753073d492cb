"""What Excel can hold. Beyond this, XlsxWriter silently cuts or skips a cell, or Excel calls the file damaged."""

import re
from typing import NoReturn

from xlsxwriter.utility import xl_rowcol_to_cell

from mcda_core.errors import InputError

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
LONGEST_TEXT, LONGEST_FORMULA, LONGEST_NUMBER_FORMAT = 32_767, 8_192, 255

_HALF_CHARACTER = re.compile(r"[\ud800-\udfff]")
_CHARACTERS_QUOTED = 30


def excel_length(text: str) -> int:
    """Excel counts UTF-16 units, so an emoji counts twice."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def fits_a_cell(text: str) -> bool:
    return excel_length(text) <= LONGEST_TEXT and (text.isascii() or not _HALF_CHARACTER.search(text))


def refuse_text(text: str, sheet: str, row: int, column: int) -> NoReturn:
    """For one that does not fit a cell. Nothing is cut, since the workbook must upload again as it was."""
    start = _HALF_CHARACTER.sub("\ufffd", text[:_CHARACTERS_QUOTED])
    if _HALF_CHARACTER.search(text):
        raise InputError(
            f'{_place(sheet, row, column)}: the text that begins "{start}" holds a broken character, which a workbook '
            "cannot store. Type it again."
        )
    raise InputError(
        f'{_place(sheet, row, column)}: the text "{start}…" is too long for a worksheet cell. Excel counts '
        f"{excel_length(text):,} characters in it, and allows {LONGEST_TEXT:,}. Shorten it."
    )


def check_formula(formula: str, sheet: str, row: int, column: int) -> None:
    """Formulas refer to ranges and never list things one by one, so no project can make one too long."""
    if excel_length(formula) > LONGEST_FORMULA:
        raise ValueError(f"{_place(sheet, row, column)}: a formula may have {LONGEST_FORMULA:,} characters at most.")


def check_extent(sheet: str, rows: int, columns: int) -> None:
    for count, most, noun in ((rows, MOST_ROWS, "rows"), (columns, MOST_COLUMNS, "columns")):
        if count > most:
            raise InputError(
                f'A worksheet cannot hold {count:,} {noun}, as "{sheet}" would need. '
                "Download the results as CSV instead."
            )


def check_number_format(code: str) -> None:
    """Only a unit can make one long."""
    if excel_length(code) > LONGEST_NUMBER_FORMAT:
        raise InputError(
            f"The unit in the number format {code[:_CHARACTERS_QUOTED]}… is too long for Excel, which allows "
            f"{LONGEST_NUMBER_FORMAT} characters there. Shorten the unit."
        )


def _place(sheet: str, row: int, column: int) -> str:
    return f'Sheet "{sheet}", cell {xl_rowcol_to_cell(row, column)}'
