"""Neighbouring columns in which each row ticks one box. The score is the tick's place, so no column holds it."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import column_letter, key_of, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.options import AmbiguityError, Choice
from mcda_core.support.phrases import listed, quoted

_FEWEST_ROWS = 4
_ANSWERED, _TICKED_TWICE = 0.75, 0.1
"""As shares of the rows. Separate columns of ticks overlap far more often, or leave many rows blank."""
_MOST_DIFFERENT_CELLS = 6
_LONGEST_TICK = 2
"""An emoji may be two characters."""


def refuse_tick_grids(table: Table, free: list[Column]) -> None:
    grids = [grid for grid in _grids(table, free) if _is_one_question(grid)]
    if not grids:
        return
    ends = (each for grid in grids for each in (grid[0], grid[-1]))
    places = [str(each.index + 1) if table.criteria_in_rows else column_letter(each.index) for each in ends]
    spans = listed(f"{first} to {last}" for first, last in zip(places[::2], places[1::2], strict=True))
    first = next(each for each in grids[0] if _ticks(each, table).any())
    row = int(_ticks(first, table).argmax()) + _top(table)
    message = (
        f"{table.place(first, row)}: {quoted(text_of(first.cells[row]))} is a mark in a grid of ticks, "
        f"{'rows' if table.criteria_in_rows else 'columns'} {spans}. The place of a tick cannot be read as a score. "
        "Put one column in place of each grid, and write the ticked level in its cells."
    )
    columns = [column for grid in grids for column in grid]
    if not all(column.has_heading for column in columns):
        raise InputError(message)
    names = tuple(column.name for column in columns)
    choices = [Choice("Read each as a criterion of its own", "use", names)]
    if any(each.is_numeric or each.has_ordered_words for each in free if each not in columns):
        choices.insert(0, Choice("Leave these columns out", "ignore", names))
    raise AmbiguityError(message, choices)


def _grids(table: Table, free: list[Column]) -> Iterator[list[Column]]:
    if len(table.rows) < _top(table) + _FEWEST_ROWS:
        return
    for are_ticks, run in groupby(table.columns, lambda column: column in free and _is_a_box(column, table)):
        columns = list(run) if are_ticks else []
        ticks, start = [_ticks(column, table) for column in columns], 0
        while start < len(columns):
            stop, per_row = start, np.zeros(len(table.rows) - _top(table))
            while stop < len(columns) and (per_row + ticks[stop] > 1).mean() <= _TICKED_TWICE:
                stop, per_row = stop + 1, per_row + ticks[stop]
            if (per_row == 1).mean() >= _ANSWERED and sum(each.any() for each in ticks[start:stop]) > 1:
                yield columns[start:stop]
                start = stop
            else:
                start += 1


def _top(table: Table) -> int:
    """The rows that do not count, since they may name the boxes under a wider heading."""
    return 1 if table.header_row else 2


def _is_a_box(column: Column, table: Table) -> bool:
    """One short mark, or nothing."""
    if column.heading.direction or column.declared is not None or len(set(column.cells)) > _MOST_DIFFERENT_CELLS:
        return False
    counts = Counter(column.cells[_top(table) :])
    marks = {key_of(cell) for cell in counts if cell != ""}
    return "" in counts and len(marks) <= 1 and all(len(mark) <= _LONGEST_TICK for mark in marks)


def _ticks(column: Column, table: Table) -> np.ndarray:
    return np.array([cell != "" for cell in column.cells[_top(table) :]])


def _is_one_question(grid: list[Column]) -> bool:
    """Two columns with unrelated headings may well be separate criteria that happen not to overlap."""
    is_under_one_heading = not all(column.has_heading for column in grid) or (
        bool(grid[0].heading.group) and grid[0].heading.group == grid[-1].heading.group
    )
    is_wide = sum(bool(column.filled) for column in grid) > 2
    return is_wide or is_under_one_heading or find_scale([column.name for column in grid]) is not None
