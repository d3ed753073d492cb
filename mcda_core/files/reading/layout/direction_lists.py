"""A block that lists the criteria with their directions: above, below or beside the table, or on another sheet."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from mcda_core.files.reading.cells.cells import Cell, Sheet, key_of, words_of
from mcda_core.files.reading.cells.grid import count_filled, is_number, is_text, near_the_ends
from mcda_core.files.reading.cells.headings import parse_direction, parse_heading
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.problem import Direction
from mcda_core.support.words import words

ROWS_SEARCHED = 250
"""At either end of a sheet: room for a line on each of the most criteria allowed."""
_ROWS_SEARCHED_ACROSS = 20
_REACH = 4
"""A weight, a unit or a description may stand between a criterion and its direction."""
_MORE_DIRECTIONS: dict[str, Direction] = {
    **dict.fromkeys(words("max_in_a_list"), "max"),
    **dict.fromkeys(words("min_in_a_list"), "min"),
}
_SIGNS: dict[float, Direction] = {1: "max", -1: "min"}


@dataclass(frozen=True)
class _Line:
    row: int
    left: int
    right: int
    name: str
    direction: Direction


def heading_key(cell: Cell) -> str:
    return words_of(parse_heading(cell).name) if isinstance(cell, str) and cell else ""


def lift_direction_list(sheet: Sheet, kept: Collection[int] = ()) -> tuple[Sheet, dict[str, Direction], str]:
    """The sheet without such a block, the directions by `heading_key`, and the block's place.

    The user has given the rows `kept` another role, so those that hold nothing but the list stay, and state nothing.
    """
    headings: list[dict[str, int]] = []
    for lines in _blocks(sheet):
        headings = headings or [
            {heading_key(cell): at for at, cell in enumerate(row)} for row in sheet.rows[:ROWS_SEARCHED]
        ]
        for header, columns in enumerate(headings):
            matched = [line for line in lines if line.name in columns and _is_headed(headings, header, line)]
            if len({line.name for line in matched}) > max(1, len(lines) / 2):
                cleared = _without(sheet, matched, header, [columns[line.name] for line in matched])
                back = {at for at in kept if 0 <= at < len(sheet.rows) and not count_filled(cleared.rows[at])}
                rows = [sheet.rows[at] if at in back else row for at, row in enumerate(cleared.rows)]
                directions = {line.name: line.direction for line in matched if line.row not in back}
                return replace(sheet, rows=rows), directions, sheet.place(matched[0].row, matched[0].left)
    return _list_across(sheet, kept)


def _is_headed(rows: list[dict[str, int]], header: int, line: _Line) -> bool:
    """Its name heads a column, and stands nowhere else in it: levels such as "low" and "high" would."""
    column = rows[header][line.name]
    places = {at for at, row in enumerate(rows) if row.get(line.name) in (column, line.left)}
    return (line.row, line.left) != (header, column) and places <= {header, line.row}


def directions_on(sheets: Sequence[Sheet], names: set[str]) -> Iterator[tuple[Sheet, dict[str, Direction]]]:
    """The blocks on these sheets that are about the criteria with these `heading_key`s."""
    for sheet in sheets:
        for lines in _blocks(sheet):
            found = {line.name: line.direction for line in lines if line.name in names}
            if len(found) > max(1, len(lines) / 2):
                yield sheet, found


def _blocks(sheet: Sheet) -> Iterator[list[_Line]]:
    """Runs of rows that each have a text, and a direction to its right, in the same two columns."""
    lines = []
    meanings: dict[Cell, Direction | None] = {}
    for place in near_the_ends(len(sheet.rows), ROWS_SEARCHED):
        row = sheet.rows[place]
        for right, cell in enumerate(row):
            if cell not in meanings:
                meanings[cell] = _direction(cell)
            if direction := meanings[cell]:
                lefts = range(max(right - _REACH, 0), right)
                lines += [
                    _Line(place, left, right, heading_key(row[left]), direction) for left in lefts if is_text(row[left])
                ]
    lines.sort(key=lambda line: (line.left, line.right, line.row))
    for _, run in groupby(enumerate(lines), lambda each: (each[1].left, each[1].right, each[1].row - each[0])):
        block = [line for _, line in run]
        marks = {key_of(sheet.rows[line.row][line.right]) for line in block}
        heading = words_of(sheet.rows[block[0].row - 1][block[0].right]) if block[0].row else ""
        # A dash alone means nothing, ones alone may be weights, and a name that recurs is a level.
        says_nothing = ("-" in marks and "+" not in marks) or (marks == {"1"} and heading not in words("direction"))
        if 1 < len(block) == len({line.name for line in block}) and not (says_nothing or heading in words("weight")):
            yield block


def sign_in(cell: Cell) -> Direction | None:
    numeral = parse_numeral(cell)
    return _SIGNS.get(numeral.value) if numeral and not numeral.unit else None


def _direction(cell: Cell) -> Direction | None:
    return sign_in(cell) if is_number(cell) else parse_direction(cell) or _MORE_DIRECTIONS.get(words_of(cell))


def _list_across(sheet: Sheet, kept: Collection[int]) -> tuple[Sheet, dict[str, Direction], str]:
    """The same for a row of names over a row of directions, which stand by themselves."""
    rows = sheet.rows
    for top in near_the_ends(len(rows) - 1, _ROWS_SEARCHED_ACROSS):
        names, marks = rows[top : top + 2]
        around = [*rows[max(top - 1, 0) : top], *rows[top + 2 : top + 3]]
        # Ones alone may be weights.
        if (
            any(count_filled(row) > 1 for row in around)
            or {top, top + 1} & set(kept)
            or set(map(key_of, marks)) <= {"", "1"}
        ):
            continue
        pairs = ((name, _direction(mark)) for name, mark in zip(names, marks, strict=True) if is_text(name))
        stated = {heading_key(name): direction for name, direction in pairs if direction}
        wider = (row for row in rows[:_ROWS_SEARCHED_ACROSS] if count_filled(row) > count_filled(names))
        if len(stated) > max(1, count_filled(marks) - 2) and any(
            stated.keys() <= {*map(heading_key, row)} for row in wider
        ):
            blank: list[Cell] = [""] * len(names)
            left = next(at for at, cell in enumerate(names) if cell != "")
            return replace(sheet, rows=[*rows[:top], blank, blank, *rows[top + 2 :]]), stated, sheet.place(top, left)
    return sheet, {}, ""


def _without(sheet: Sheet, lines: list[_Line], header: int, headed: list[int]) -> Sheet:
    first, rows, width = lines[0], list(sheet.rows), len(sheet.rows[0])
    if first.left > max(headed):
        start, stop = first.left, width
    elif first.right < min(headed) and all(rows[first.row][at] != "" for at in headed):
        start, stop = first.left, first.right + 1
    else:
        start, stop = 0, width
    places = [line.row for line in lines]
    # Words over its names and its directions, with no number beside them, are its own headings.
    above: list[Cell] = rows[first.row - 1] if first.row else [""] * width
    is_headed = is_text(above[first.right]) and not any(map(is_number, above[start:stop]))
    if (
        is_headed
        and count_filled(above[start:stop]) <= count_filled(rows[first.row][start:stop]) + 2
        and (first.row - 1 != header or (start, stop) != (0, width))
    ):
        places.append(first.row - 1)
    for place in places:
        rows[place] = [*rows[place][:start], *[""] * (stop - start), *rows[place][stop:]]
    return replace(sheet, rows=rows)
