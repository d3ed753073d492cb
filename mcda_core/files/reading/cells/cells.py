"""Cells and sheets, before any meaning is given to them."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

from mcda_core.support import texts
from mcda_core.support.marks import is_gap_mark
from mcda_core.support.number_styles import NumberStyle
from mcda_core.support.phrases import quoted

Cell = str | float
"""Text without outer spaces, or a workbook's number. An empty cell is an empty text."""
Merged = tuple[tuple[int, int], tuple[int, int]]
"""The first and the last (row, column) of a merged range, counted from 0."""


class Percentage(float):
    """A number that its workbook shows as a percentage: 0.25, shown as 25%."""


@dataclass(frozen=True)
class Sheet:
    """A rectangle of cells from A1 on. A text file is one sheet with no name."""

    name: str
    rows: list[list[Cell]]
    hidden: bool = False
    merged: tuple[Merged, ...] = ()
    uncalculated: tuple[tuple[int, int], ...] = ()
    """Formulas that were saved without their results."""
    zeroed: tuple[tuple[int, int], ...] = ()
    """Formulas whose result of 0 may be a program's stand-in for one that was never calculated."""
    uneven: Mapping[int, int] = field(default_factory=dict)
    """In a text file, how many more fields than usual a row has (fewer, if negative)."""
    encoding: str = ""
    delimiter: str = ""
    declared_levels: tuple[tuple[str, ...], ...] = ()
    """In a format that declares its columns, the levels of each; none for one of numbers or free text."""
    styles: Mapping[int, NumberStyle] = field(default_factory=dict)
    """In a workbook, how each column's numbers are formatted."""
    currencies: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """The currency in each cell's format, if the sheet has more than one."""

    @property
    def title(self) -> str:
        """As a message begins with it."""
        return f"Sheet {quoted(self.name)}" if self.name else "The file"

    def place(self, row: int, column: int) -> str:
        """A cell, counted from 0, as messages name it."""
        address = f"{column_letter(column)}{row + 1}"
        return f'Sheet "{self.name}", cell {address}' if self.name else f"Cell {address}"


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def line_name(place: int, is_column: bool) -> str:
    """Such as "row 3" or "column C", for a place that is counted from 0."""
    return f"column {column_letter(place)}" if is_column else f"row {place + 1}"


def tidy(text: str) -> str:
    """Remove differences that nobody can see: how accents are composed, and no-break spaces."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\u00a0", " ")


def text_of(cell: Cell) -> str:
    """A cell as it was typed: a whole number has no decimal point, however long it is."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Percentage):
        return f"{cell * 100:.12g}%"
    return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e21 else f"{cell:.15g}"


def key_of(cell: Cell) -> str:
    return texts.text_key(text_of(cell))


def label_key(cell: Cell) -> str:
    return texts.label_key(text_of(cell))


def words_of(cell: Cell) -> str:
    return texts.words_key(text_of(cell))


def is_gap(cell: Cell) -> bool:
    return isinstance(cell, str) and is_gap_mark(cell)
