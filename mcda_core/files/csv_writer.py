"""The results as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from mcda_core.files.cells import Cell, score_columns
from mcda_core.problem import Problem
from mcda_core.results import Results

_FORMULA_STARTS = ("=", "+", "-", "@")


def results_csv(results: Results) -> bytes:
    """A row for each alternative: the columns of `Results.to_frame`, then its scores."""
    frame, problem = results.to_frame(), results.problem
    headers = [*frame.columns, *_score_headers(problem, frame.columns)]
    columns = [*(frame[name].tolist() for name in frame.columns), *score_columns(problem)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_field, headers))
    writer.writerows(zip(*(map(_field, column) for column in columns), strict=True))
    # Without the byte order mark, Excel reads the file in the local code page.
    return text.getvalue().encode("utf-8-sig")


def _score_headers(problem: Problem, taken: Iterable[str]) -> Sequence[str]:
    """A criterion called "value" must not be mistaken for the column of that name."""
    used = {name.casefold() for name in taken}
    headers = []
    for criterion in problem.criteria:
        header = criterion.title
        while header.casefold() in used:
            header += " (score)"
        used.add(header.casefold())
        headers.append(header)
    return headers


def _field(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        is_formula = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r", "\n"))
        return f"'{cell}" if is_formula else cell
    return repr(cell).removesuffix(".0")
