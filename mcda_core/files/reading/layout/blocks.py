"""Which rows of a sheet belong to its table, where other tables or a template's unfilled rows follow."""

from dataclasses import replace
from itertools import pairwise

from mcda_core.files.reading.cells.cells import Cell, key_of
from mcda_core.files.reading.cells.grid import Grid, count_filled, is_number, is_text
from mcda_core.files.reading.cells.numerals import numbers_among

_SEARCHED_ROWS = 1000
_HEAD_ROWS = 4
"""A caption and group headings may stand between a gap and the first numbers."""
_FOOT_ROWS = 3


def with_table_bounds(grid: Grid) -> Grid:
    """The other rows then have no say in what the table's columns hold."""
    starts = [at for at in range(min(len(grid.rows), _SEARCHED_ROWS)) if at == 0 or grid.follows_gap(at)]
    pairs = pairwise([*starts, len(grid.rows)])
    heads = {start: head for start, stop in pairs if (head := _headings(grid, start, stop)) is not None}
    stops = dict(pairwise([*heads, len(grid.rows)]))
    sizes = {start: sum(map(_count_numbers, grid.rows[start : min(stops[start], _SEARCHED_ROWS)])) for start in heads}
    if len(heads) > 1:
        # The scores come first, and the workings after them. Only a list of weights or a legend is much smaller.
        main = next(start for start, size in sizes.items() if 2 * size >= max(sizes.values()))
        others = (start for start in heads if start > main and not _continues(grid, heads[main], heads[start]))
        grid = replace(grid, start=main, stop=next(others, None))
    return replace(grid, spare=spare) if (spare := _spare_rows(grid)) else grid


def _count_numbers(row: list[Cell]) -> int:
    return sum(map(is_number, row))


def _headings(grid: Grid, start: int, stop: int) -> int | None:
    """The row of words that stands over this block's first numbers."""
    for position in range(start, min(start + _HEAD_ROWS, stop - 1)):
        row, below = grid.rows[position : position + 2]
        if _count_numbers(row) > 1:
            return None
        if sum(is_text(cell) and is_number(under) for cell, under in zip(row, below, strict=True)) > 1:
            return position
    return None


def _continues(grid: Grid, first: int, second: int) -> bool:
    """Under the same headings come more rows, unless they are the same ones again, scaled to at most 1."""
    if any(
        key_of(cell) not in ("", key_of(own)) for own, cell in zip(grid.rows[first], grid.rows[second], strict=True)
    ):
        return False
    before, after = (grid.rows[position + 1] for position in (first, second))
    largest = [max(map(abs, numbers_among(row[1:])), default=0) for row in (before, after)]
    return not (largest[1] <= 1 < largest[0] and after[0] in (before[0], ""))


def _spare_rows(grid: Grid) -> range:
    """A template's last rows, which have their running numbers and the results of its formulas, but nothing typed."""
    if grid.end - grid.start < 4:
        return range(0)
    upper = grid.rows[grid.start : min(grid.end, grid.start + _SEARCHED_ROWS)]
    # A legend beside the table, beyond an empty column, has nothing to do with them.
    filled = [any(cell != "" for cell in column) for column in zip(*upper, strict=True)] + [False]
    first = filled.index(True)
    edge = filled.index(False, min(first + 3, len(filled) - 1))
    width = max(count_filled(row[:edge]) for row in upper)
    for stop in range(grid.end, max(grid.end - _FOOT_ROWS, grid.start + 2), -1):
        rest = grid.rows[stop - 1][first + 1 : edge]
        if 2 * count_filled(rest) >= width or any(map(is_text, rest)) or 0 not in numbers_among(rest):
            continue
        start = stop - 1
        while start > grid.start + 2 and grid.rows[start - 1][first + 1 : edge] == rest:
            start -= 1
        if stop - start > 1:
            return range(start, stop)
    return range(0)
