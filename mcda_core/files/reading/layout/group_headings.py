"""Which group heading stands over each column."""

import re

from mcda_core.files.reading.cells.cells import Sheet, text_of
from mcda_core.files.reading.cells.grid import Grid, is_text
from mcda_core.files.reading.cells.heading_marks import without_weight
from mcda_core.files.reading.cells.headings import is_unit
from mcda_core.files.reading.layout.top_rows import Header

_TITLE = re.compile(r":|\d{4}|(\S+ ){4}")


def groups_over(grid: Grid, header: Header, sheet: Sheet | None) -> list[str]:
    """For each column of the grid. A heading reaches to the next one or, if the row has merged cells, over its own.

    `sheet` is None where the grid is turned.
    """
    groups = [""] * len(grid.rows[0])
    if header.groups is None or header.names is None:
        return groups
    place, names = grid.places[header.groups], grid.rows[header.names]
    merged = sheet.merged if sheet else ()
    reach = {left: right for (top, left), (_, right) in merged if top == place and left < right}
    has_names = grid.label_column not in grid.numeric and grid.label_column not in grid.repeated
    group, end = "", 0
    for index, cell in enumerate(grid.rows[header.groups]):
        if cell != "":
            is_group = is_text(cell) and not is_unit(text_of(cell)) and not (has_names and index == grid.label_column)
            group, end = " ".join(text_of(cell).split()) if is_group else "", reach.get(index, index)
        if names[index] == "" or (reach and index > end):
            group = ""
        groups[index] = group
    found = set(groups) - {""}
    if len(found) != 1:
        return groups
    # A title is centred by typing it somewhere in the middle. A group's name is short, or else merged over its columns.
    text = without_weight(found.pop())
    is_title = _TITLE.search(text) or (not reach and len(text.partition("(")[0].split()) > 2)
    return [""] * len(groups) if is_title else groups
