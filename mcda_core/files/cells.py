"""A problem's numbers as people write them in cells."""

import numpy as np

from mcda_core.problem import Problem

Cell = str | float | None


def score_columns(problem: Problem) -> list[list[Cell]]:
    """Each criterion's scores: a number or a level's label, and None for a gap."""
    columns = []
    for criterion, scores in zip(problem.criteria, problem.scores.T, strict=True):
        gaps, levels = np.isnan(scores), np.array(criterion.levels, dtype=object)
        cells = levels[np.where(gaps, 0, scores).astype(int)] if criterion.levels else scores.astype(object)
        cells[gaps] = None
        columns.append(cells.tolist())
    return columns
