"""A column in which a cell is either ticked or left empty. An empty cell there says no, and is no gap."""

from mcda_core.files.reading.cells.cells import Cell, label_key
from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.cells.heading_marks import scale_in
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.support.words import words

TICK_LEVELS = ("not ticked", "ticked")

_MARKS = words("yes") | {"1", "x", "×", "v", "√", "✓", "✔", "✔️", "☑", "☒", "✅", "*", "•", "●", "○", "ü"}
""""ü" is the tick of the font Wingdings."""
_UNTICKED = frozenset({"", "-", "–", "—", "☐"})
_FEWEST_MARKS, _FEWEST_REPEATS = 2, 4
"""Any other text or number must recur more often than a usual mark, to be more than a column half filled in."""
_LONGEST_WORD = 12


def holds_ticks(column: Column) -> bool:
    """It has one mark, word or number, and otherwise empty cells."""
    if column.declared is not None or not 0 < column.filled < len(column.cells) or len(column.counts) > len(_MARKS):
        return False
    keys = set(map(label_key, column.counts)) - _UNTICKED
    if not keys or _UNTICKED.isdisjoint(column.cells) or scale_in(column.heading.text) or column.heading.unit:
        return False
    if keys <= _MARKS:
        return column.filled >= _FEWEST_MARKS or keys != {"1"}
    word = min(keys)
    is_plain = len(keys) == 1 and len(word) <= _LONGEST_WORD and not _says_no(word)
    return is_plain and column.filled >= _FEWEST_REPEATS and not column.holds_dates


def tick_levels_in(column: Column) -> dict[Cell, str]:
    """The level of each cell that plainly has one. A second file may tick every row, or none, or spell out a no."""
    keys = {cell: label_key(cell) for cell in set(column.cells)}
    unticked = {cell for cell, key in keys.items() if key in _UNTICKED or _says_no(key)}
    others = {keys[cell] for cell in column.counts if cell not in unticked}
    marks = others if len(others) == 1 else _MARKS
    ticked = {cell for cell, key in keys.items() if key in marks}
    return dict.fromkeys(unticked, TICK_LEVELS[0]) | dict.fromkeys(ticked, TICK_LEVELS[1])


def _says_no(key: str) -> bool:
    scale = find_scale([key, "maybe"])
    return key in ("0", TICK_LEVELS[0]) or (scale is not None and scale.labels[0] == key)
