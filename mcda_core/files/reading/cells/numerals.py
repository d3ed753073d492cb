"""The number in a cell, whether a workbook stored it as one or somebody typed it as text."""

import math
from collections.abc import Iterable

from mcda_core.files.reading.cells.cells import Cell, Percentage
from mcda_core.support.numerals import Numeral, bound_in, numeral_in, scaled


def parse_bound(cell: Cell) -> Numeral | None:
    """The number that stands in for "<0.01" or ">200".

    Below a limit it is half of that, as laboratories have it, which keeps it under a measurement at the limit.
    """
    if not isinstance(cell, str) or (bound := bound_in(cell)) is None:
        return None
    is_below, limit = bound
    if not is_below or limit.value <= 0:
        return limit
    with_point, with_comma = (None if each is None else each / 2 for each in limit[:2])
    return Numeral(with_point, with_comma, limit.unit)


def parse_numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, str):
        return numeral_in(cell)
    if isinstance(cell, Percentage):
        percent = scaled(cell, 100)
        return Numeral(percent, percent, "%")
    return Numeral(cell, cell)


def number_in(cell: Cell, mark: str = ".") -> float:
    """Good enough to weigh a guess by, since no unit or decimal mark is questioned. NaN for what is no number."""
    numeral = parse_numeral(cell)
    return math.nan if numeral is None else numeral.with_mark(mark)


def numbers_among(cells: Iterable[Cell]) -> list[float]:
    return [numeral.value for numeral in map(parse_numeral, cells) if numeral]
