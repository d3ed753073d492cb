"""From CSV, TSV or pasted text to a sheet of cells."""

import csv
import io
import re
from collections import Counter
from functools import cache
from itertools import islice

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Sheet, tidy
from mcda_core.files.reading.formats.file_size import MAX_COLUMNS, check_extent

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
"""Where two fit equally well the earlier wins: commas also occur inside numbers and names."""

_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_MARKDOWN_RULE = re.compile(r"^(?:```.*|\|[ :|]*-[-:| ]*|[ :]*---[-: ]*\|[-:| ]*)$", re.MULTILINE)
_CONTROL = re.compile(r"\x1b\[[0-9;]*m|[\x00\x1a\ufeff]")
FORMULA_START = re.compile(r"""(^|[;\t\r\n])(?=['"\s]*[=+\-@])""")
"""Wherever a cell could begin, under any separator that a spreadsheet may assume, and then reads as a formula."""
_PROTECTED = re.compile(r"""(^|[;\t\r\n])'(?=['"\s]*[=+\-@])|^'(?=[\t\n])""")

_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 100_000, 300
_MOST_TEXTS_SHARED = 50_000
_AS_GOOD = 0.75
"""A delimiter that splits this share as many rows as the best one does is as good, and the earlier wins."""
_NEARLY_EVERY_ROW = 1.4
"""Of the 1.5 that a row can earn. Any sentence has spaces, so they separate cells only if nearly all rows agree."""


def split_text(text: str, delimiter: str | None, encoding: str) -> Sheet:
    text = _CONTROL.sub("", tidy(text)).replace("\r\n", "\n").replace("\r", "\n")
    if declared := _SEP_LINE.match(text):
        # Spreadsheets hide this line, so rows are counted without it.
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    if "```" in text or "|" in text:
        text = _MARKDOWN_RULE.sub("", text)
    delimiter = delimiter or _guess_delimiter(text)
    if len(delimiter) != 1 or delimiter in '"\n\r':
        raise InputError(f"The delimiter must be one character, such as a comma or a semicolon; found {delimiter!r}.")
    _check_size(text, delimiter)
    rows = _parse(text, delimiter)
    if "'" in text or '="' in text:
        rows = [[_unprotect(str(cell)) for cell in row] for row in rows]
    usual = _usual_length(rows[:1000])[0]
    uneven = {index: len(row) - usual for index, row in enumerate(rows) if row and len(row) != usual}
    width = max(map(len, rows), default=0)
    check_extent("The file", len(rows), width)
    for row in rows:
        row += [""] * (width - len(row))
    return Sheet("", rows, uneven=uneven, encoding=encoding, delimiter=delimiter)


def _check_size(text: str, delimiter: str) -> None:
    lines = text.count("\n") + (not text.endswith("\n"))
    check_extent("The file", lines, text.count(delimiter) // lines + 1 if lines else 0)
    if len(text) > MAX_COLUMNS:
        widest = max(line.count(delimiter) for line in io.StringIO(text)) + 1
        check_extent("The file", 1, widest)


def _parse(text: str, delimiter: str, strict: bool = True) -> list[list[Cell]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows: list[list[Cell]] = []
    lines_read, seen = 0, dict[str, str]()
    try:
        for row in reader:
            # Read leniently, a quote that is never closed would swallow the rows up to the next one.
            if not strict and reader.line_num > lines_read + 1 and _swallows_rows(row, delimiter):
                raise csv.Error
            # Scores repeat, and keeping each text once takes a fraction of the memory.
            seen = seen if len(seen) < _MOST_TEXTS_SHARED else {}
            cells = list(map(str.strip, row))
            rows.append(list(map(seen.setdefault, cells, cells)))
            lines_read = reader.line_num
    except csv.Error as error:
        if strict and "expected after" in str(error):
            return _parse(text, delimiter, strict=False)
        raise InputError(
            f'Line {lines_read + 1} opens a quotation mark (") that is not closed, or has a cell too long to read. '
            "Close the quotation or remove the mark."
        ) from None
    return rows


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    return any("\n" in cell and cell.count(delimiter) > 1 for cell in row)


def _unprotect(cell: str) -> str:
    """Undo the two ways in which writers keep a spreadsheet from evaluating text: '=A1 and ="007"."""
    if "'" in cell and (plain := _PROTECTED.sub(r"\1", cell)) != cell:
        return plain.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2 else cell


def _usual_length(rows: list[list[Cell]]) -> tuple[int, int]:
    """The commonest number of fields in a row that has several, and how many rows have it."""
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    return max(lengths.items(), key=lambda item: (item[1], item[0]), default=(1, 0))


def _guess_delimiter(text: str) -> str:
    @cache
    def sample(delimiter: str) -> list[list[Cell]]:
        reader = csv.reader(io.StringIO(text[:_SAMPLE_CHARACTERS]), delimiter=delimiter, skipinitialspace=True)
        return [list(row) for row in islice(reader, _SAMPLE_ROWS)]

    def fits_every_row(delimiter: str) -> bool:
        # The sample may cut its last row short.
        lengths = {len(row) for row in sample(delimiter)[:-1] if row}
        return len(lengths) == 1 and lengths.pop() > 2

    def rows_that_agree(delimiter: str) -> float:
        rows = sample(delimiter)
        # Pasted and hand-typed rows often stop early, so a row that is split at all counts for most.
        return sum(len(row) > 1 for row in rows) + _usual_length(rows)[1] / 2

    agreement = {delimiter: rows_that_agree(delimiter) for delimiter in DELIMITERS if delimiter != " "}
    most = max(agreement.values())
    if most == 0:
        return (
            " "
            if rows_that_agree(" ")
            >= _NEARLY_EVERY_ROW * len(text[:_SAMPLE_CHARACTERS].strip().split("\n")[:_SAMPLE_ROWS])
            > 3
            else ","
        )
    rivals = [delimiter for delimiter, rows in agreement.items() if rows >= _AS_GOOD * most]
    # Semicolons may fill a column of sentences, but then they are missing from the headings.
    return rivals[0] if len(sample(rivals[0])[0]) > 1 else next(filter(fits_every_row, rivals), rivals[0])
