"""The results as CSV."""

import csv
import io

from mcda_core.decision import Decisions
from mcda_core.files.reading.headings import DECISION_HEADINGS, OVERRIDE_HEADINGS
from mcda_core.files.score_columns import Content, score_columns, score_headers, side_columns
from mcda_core.results import Results

_FORMULA_STARTS = ("=", "+", "-", "@")


def results_csv(results: Results) -> bytes:
    """A row for each alternative: the columns of `Results.to_frame`, its scores, its decision, and the rest.

    Parameters
    ----------
    results : the sorted table

    Returns
    -------
    A CSV file: ASCII, or UTF-8 with a byte order mark.
    """
    frame, problem = Decisions(results).to_frame(), results.problem
    ours, first = [frame[name].tolist() for name in frame.columns], len(frame.columns) - len(DECISION_HEADINGS)
    scores = score_headers([each.title for each in problem.criteria], [*frame.columns, *OVERRIDE_HEADINGS])
    others = side_columns(problem, [*frame.columns, *scores])
    headers = [*frame.columns[:first], *scores, *frame.columns[first:], *others]
    columns = [*ours[:first], *score_columns(problem), *ours[first:], *others.values()]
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
