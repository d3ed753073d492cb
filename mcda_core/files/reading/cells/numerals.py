"""The number in a cell, whether a workbook stored it as one or somebody typed it as text."""

from mcda_core.files.reading.cells.cells import Cell, Percentage
from mcda_core.support.numerals import Numeral, numeral_in, scaled


def parse_numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, str):
        return numeral_in(cell)
    if isinstance(cell, Percentage):
        percent = scaled(cell, 100)
        return Numeral(percent, percent, "%")
    return Numeral(cell, cell)
