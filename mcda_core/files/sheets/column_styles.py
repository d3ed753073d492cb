"""The format that shows a column's numbers in a spreadsheet as their owner wrote them."""

import numpy as np

from mcda_core.files.sheets.book import LEFT, RIGHT, Style
from mcda_core.problem import Criterion, TableColumn
from mcda_core.support.arrays import Floats
from mcda_core.support.units import money_in


def column_style(column: TableColumn) -> Style:
    if column.holds == "dates":
        has_times = bool((np.nan_to_num(column.numbers) % 1).any())
        return LEFT | {"num_format": "yyyy-mm-dd hh:mm" if has_times else "yyyy-mm-dd"}
    if column.holds == "numbers":
        return RIGHT | {"num_format": column.style.cell_format(column.numbers, column.cell_unit)}
    return LEFT


def criterion_style(criterion: Criterion, scores: Floats) -> Style:
    """For a criterion of numbers. Its unit stands on the sheet Criteria, so only money shows it in each cell."""
    return RIGHT | {
        "num_format": criterion.style.cell_format(scores, criterion.unit if money_in(criterion.unit) else "")
    }
