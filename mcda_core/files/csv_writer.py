"""The results as CSV."""

import csv
import io

from mcda_core.files.score_columns import Content, score_columns, score_headers
from mcda_core.results import Results

_FORMULA_STARTS = ("=", "+", "-", "@")


def results_csv(results: Results) -> bytes:
    """A row for each alternative: the columns of `Results.to_frame`, then its scores.

    Parameters
    ----------
    results : the sorted table

    Returns
    -------
    A CSV file: ASCII, or UTF-8 with a byte order mark.
    """
    frame, problem = results.to_frame(), results.problem
    headers = [*frame.columns, *score_headers([each.title for each in problem.criteria], frame.columns)]
    columns = [*(frame[name].tolist() for name in frame.columns), *score_columns(problem)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_field, headers))
    writer.writerows(zip(*(map(_field, column) for column in columns), strict=True))
    # Without a byte order mark, Excel reads the file in the local code page; with one, many programs misread the first
    # heading. Plain ASCII needs none.
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _field(cell: Content) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        is_formula = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r", "\n"))
        return f"'{cell}" if is_formula else cell
    return repr(cell).removesuffix(".0")
