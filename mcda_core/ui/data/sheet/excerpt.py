"""The part of a sheet that is drawn: its first and last rows, and any that were set apart or are in doubt.

With criteria in rows, a "row" here is a column of the sheet and the other way round, as in `Layout`.
"""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice

from mcda_core.files.reading import ReadOptions
from mcda_core.files.reading.cells.cells import Sheet, column_letter, text_of
from mcda_core.files.reading.outcome import Layout

_ALL_UP_TO, _FIRST, _LAST, _BESIDE_THE_TABLE, _SET_APART = 14, 4, 3, 8, 40
_MOST_COLUMNS, _LONGEST_TEXT = 250, 120


@dataclass(frozen=True)
class Row:
    number: int
    label: str
    role: str
    """Empty if the file could not be read, and the user has said nothing of this row."""
    why: str
    is_doubtful: bool
    cells: list[str]
    skipped_before: int
    """How many rows lie between it and the last one that is drawn."""


@dataclass(frozen=True)
class Column:
    name: str
    """Its heading or its letter, by which an option names it."""
    label: str
    role: str


@dataclass(frozen=True)
class Excerpt:
    columns: list[Column]
    rows: list[Row]
    is_turned: bool
    n_rows: int
    n_columns_not_drawn: int


def excerpt_of(sheet: Sheet, layout: Layout | None, options: ReadOptions, wanted: Collection[int] = ()) -> Excerpt:
    """`layout` is None if the file could not be read. `wanted` are further rows to draw, counted from 1."""
    is_turned = layout.criteria_in_rows if layout else bool(options.criteria_in_rows)
    grid = [list(each) for each in zip(*sheet.rows, strict=True)] if is_turned else sheet.rows
    filled = [number for number, row in enumerate(grid, 1) if any(cell != "" for cell in row)]
    said = {*options.ignore_rows, *options.use_rows, *wanted}
    numbers = sorted((_telling_rows(filled, layout) | said) & set(filled))
    in_table = {each.place: each for each in layout.columns} if layout else {}
    places = sorted({*in_table, *(at for number in numbers for at, cell in enumerate(grid[number - 1]) if cell != "")})
    drawn = places[:_MOST_COLUMNS]

    def column(place: int) -> Column:
        label = str(place + 1) if is_turned else column_letter(place)
        if use := in_table.get(place):
            return Column(use.name, label, use.role)
        return Column(column_letter(place), label, "left out" if layout else _said_of(column_letter(place), options))

    uses = {each.number: each for each in layout.rows} if layout else {}
    order = {number: place for place, number in enumerate(filled)}

    def row(number: int, above: int) -> Row:
        use, cells = uses.get(number), grid[number - 1]
        return Row(
            number,
            column_letter(number - 1) if is_turned else str(number),
            role_of_row(number, layout, options),
            use.why if use else "",
            bool(use and use.is_doubtful),
            [text_of(cells[place])[:_LONGEST_TEXT] if place < len(cells) else "" for place in drawn],
            order[number] - order.get(above, -1) - 1,
        )

    rows = [row(number, above) for number, above in zip(numbers, [0, *numbers], strict=False)]
    return Excerpt([*map(column, drawn)], rows, is_turned, len(grid), len(places) - len(drawn))


def _telling_rows(filled: list[int], layout: Layout | None) -> set[int]:
    if len(filled) <= _ALL_UP_TO:
        return set(filled)
    if layout is None:
        return {*filled[: _ALL_UP_TO - _LAST], *filled[-_LAST:]}
    set_apart = sorted((each for each in layout.rows if each.why != "empty"), key=lambda each: not each.is_doubtful)
    no_alternatives = {each.number for each in layout.rows if each.role != "alternative"}
    inside = [each for each in filled if layout.first_row <= each <= layout.last_row and each not in no_alternatives]
    above = [each for each in filled if each < layout.first_row]
    below = islice((each for each in filled if each > layout.last_row), _BESIDE_THE_TABLE)
    ends = (filled[0], filled[-1], layout.header_row, *inside[:_FIRST], *inside[-_LAST:])
    return {*ends, *above[-_BESIDE_THE_TABLE:], *below, *(each.number for each in set_apart[:_SET_APART])}


def _said_of(letter: str, options: ReadOptions) -> str:
    singles = {"names": options.names_column, "class": options.class_column, "raters": options.raters}
    roles = {name: role for role, name in (singles | {"periods": options.periods}).items()}
    return (roles | dict.fromkeys(options.use, "criterion") | dict.fromkeys(options.ignore, "ignored")).get(letter, "")


def role_of_row(number: int, layout: Layout | None, options: ReadOptions) -> str:
    if layout is None:
        said = {**dict.fromkeys(options.use_rows, "alternative"), **dict.fromkeys(options.ignore_rows, "left out")}
        return (said | {options.header_row or 0: "headings", options.weights_row or 0: "weights"}).get(number, "")
    at = bisect_left(layout.rows, number, key=lambda each: each.number)
    if at < len(layout.rows) and layout.rows[at].number == number:
        return layout.rows[at].role
    if number == layout.header_row:
        return "headings"
    return "alternative" if layout.first_row <= number <= layout.last_row else "left out"
