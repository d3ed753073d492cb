"""A problem's numbers as people write them in cells."""

from collections.abc import Iterable, Sequence

import numpy as np

from mcda_core.files.reading.cells.headings import OVERRIDE_HEADINGS
from mcda_core.problem import Problem
from mcda_core.problem.columns import plain_number
from mcda_core.support.arrays import Floats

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
    used = {name.casefold() for name in taken}
    headers = []
    for header in wanted:
        while header.casefold() in used:
            header += " (score)"
        used.add(header.casefold())
        headers.append(header)
    return headers


def side_columns(problem: Problem, taken: Iterable[str], mark: str = "") -> dict[str, list[Content]]:
    """By heading: the user's other columns, each heading followed by `mark`, and then any overrides."""
    used = {name.casefold() for name in (*taken, *OVERRIDE_HEADINGS)}
    columns: dict[str, list[Content]] = {}
    for column in problem.others:
        name = column.name
        while name.casefold() in used:
            name += " (yours)"
        used.add(name.casefold())
        # A cell is written as a number only if that is all that was typed: 007 and a long id stay text.
        pairs = zip(column.texts, column.numbers.tolist(), strict=True)
        columns[name + mark] = [
            number if len(text) < 16 and text == plain_number(number) != "" else text or None for text, number in pairs
        ]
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
