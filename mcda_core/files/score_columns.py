"""A problem's numbers as people write them in cells."""

from collections.abc import Iterable

import numpy as np

from mcda_core.problem import Problem

Content = str | float | None
"""What is written into a cell. None leaves it empty."""


def score_columns(problem: Problem) -> list[list[Content]]:
    """Each criterion's scores: a number or a level's label, and None for a gap."""
    columns = []
    for criterion, scores in zip(problem.criteria, problem.scores.T, strict=True):
        gaps, levels = np.isnan(scores), np.array(criterion.levels, dtype=object)
        cells = levels[np.where(gaps, 0, scores).astype(int)] if criterion.levels else scores.astype(object)
        cells[gaps] = None
        columns.append(cells.tolist())
    return columns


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
