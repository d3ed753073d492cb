"""The results as CSV."""

import codecs
import csv
import io
import re

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.files.reading.cells.headings import OVERRIDE_HEADINGS
from mcda_core.files.reading.formats.delimited import FORMULA_START
from mcda_core.files.score_columns import (
    Cells,
    Content,
    other_cells,
    other_headers,
    override_columns,
    score_columns,
    score_headers,
)
from mcda_core.problem.columns import plain_number
from mcda_core.results import Results

_ROWS_AT_ONCE = 5000
_SIGN = re.compile(r"[=+\-@]")
"""Far quicker to look for than the start of a formula."""


def results_csv(results: Results) -> bytes:
    """A row for each alternative: the columns of `Results.to_frame`, its scores, its decision, and the rest.

    Parameters
    ----------
    results : the sorted table

    Returns
    -------
    A CSV file: ASCII, or UTF-8 with a byte order mark.
    """
    results = results.of_this_round
    problem, ours, decided = results.problem, results.columns(), Decisions(results).columns()
    scores = score_headers([each.title for each in problem.criteria], [*ours, *decided, *OVERRIDE_HEADINGS])
    columns = ours | dict(zip(scores, score_columns(problem), strict=True)) | decided
    others = (other_cells(column, dates_as_text=True) for column in problem.others)
    columns |= dict(zip(other_headers(problem.others, columns), others, strict=True)) | override_columns(problem)
    parts = [_lines([[header] for header in columns])]
    for start in range(0, len(problem), _ROWS_AT_ONCE):
        parts.append(_lines([cells[start : start + _ROWS_AT_ONCE] for cells in columns.values()]))
    # Without a byte order mark, Excel reads the file in the local code page; with one, many programs misread the first
    # heading. Plain ASCII needs none.
    return b"".join(parts if all(map(bytes.isascii, parts)) else [codecs.BOM_UTF8, *parts])


def _lines(columns: list[Cells]) -> bytes:
    text = io.StringIO()
    fields = (
        map(plain_number, each.tolist()) if isinstance(each, np.ndarray) else map(_field, each) for each in columns
    )
    csv.writer(text).writerows(zip(*fields, strict=True))
    return text.getvalue().encode()


def _field(cell: Content) -> str:
    if isinstance(cell, str):
        protected = FORMULA_START.sub(r"\1'", cell) if _SIGN.search(cell) else cell
        return f"'{protected}" if cell.startswith(("\t", "\r", "\n")) else protected
    return "" if cell is None else plain_number(cell)
