"""A problem's numbers as people write them in cells."""

from collections.abc import Iterable, Sequence

import numpy as np

from mcda_core.files.reading.cells.headings import OVERRIDE_HEADINGS
from mcda_core.problem import Problem
from mcda_core.problem.columns import TableColumn
from mcda_core.support.arrays import Floats
from mcda_core.support.texts import text_key

Content = str | float | None
"""What is written into a cell. None leaves it empty."""
Cells = Sequence[Content] | Floats
"""A column. In an array, which takes a quarter of the memory, NaN leaves a cell empty."""


def score_columns(problem: Problem) -> list[Cells]:
    """Each criterion's scores: its numbers, or the labels of its levels with None for a gap."""
    return [
        np.array([*criterion.levels, None], dtype=object)[np.nan_to_num(scores, nan=-1).astype(int)].tolist()
        if criterion.levels
        else scores
        for criterion, scores in zip(problem.criteria, problem.scores.T, strict=True)
    ]


def contents_of(cells: Cells) -> Sequence[Content]:
    """For a short table."""
    return (
        [None if np.isnan(number) else number for number in cells.tolist()] if isinstance(cells, np.ndarray) else cells
    )


def score_headers(wanted: Iterable[str], taken: Iterable[str]) -> list[str]:
    """A criterion called "value" must not be mistaken for the column of that name, so it is "value (score)"."""
    return _apart_from(taken, wanted, " (score)")


def other_headers(columns: Iterable[TableColumn], taken: Iterable[str]) -> list[str]:
    """The same for the columns that are no criteria."""
    return _apart_from((*taken, *OVERRIDE_HEADINGS), (column.name for column in columns), " (yours)")


def _apart_from(taken: Iterable[str], wanted: Iterable[str], mark: str) -> list[str]:
    used, headers = set(map(text_key, taken)), []
    for header in wanted:
        while text_key(header) in used:
            header += mark
        used.add(text_key(header))
        headers.append(header)
    return headers


def other_cells(column: TableColumn, dates_as_text: bool = False) -> Sequence[Content]:
    """Its numbers as numbers. A date is one in a workbook, which has a format for it, but not in a CSV."""
    return [text or None for text in column.texts] if dates_as_text and column.holds == "dates" else column.values()


def override_columns(problem: Problem) -> dict[str, list[Content]]:
    """By heading; none if there are no overrides."""
    columns: dict[str, list[Content]] = {}
    if problem.overrides:
        cells: list[list[Content]] = [[None] * len(problem) for _ in OVERRIDE_HEADINGS]
        for each in problem.overrides:
            was = None if each.replaced is None else problem.classes[each.replaced]
            for column_cells, cell in zip(
                cells, (problem.classes[each.decision], each.reason, each.date.isoformat(), was), strict=True
            ):
                column_cells[each.row] = cell
        columns |= dict(zip(OVERRIDE_HEADINGS, cells, strict=True))
    return columns
