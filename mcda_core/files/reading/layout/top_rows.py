"""Where a table's alternatives begin, and the headings that the rows above them give."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from mcda_core.files.reading.cells.cells import Cell, key_of, text_of, words_of
from mcda_core.files.reading.cells.grid import Grid, count_filled, first_filled, is_number, is_text
from mcda_core.files.reading.cells.headings import (
    NAME_HEADINGS,
    Heading,
    directions_in,
    is_direction_row,
    is_id_heading,
    is_unit,
    is_unmistakable,
    parse_heading,
)
from mcda_core.files.reading.layout.criteria_rows import holds_only_weights, is_about_criteria
from mcda_core.files.reading.outcome import RowRole
from mcda_core.support.words import words

_SEARCHED_ROWS = 100
_MOST_HEAD_ROWS = 5
_VOTE_OF_A_RECURRING_LABEL, _VOTE_OF_A_LONE_LABEL = 0.5, -0.4
"""For a row being data, where a number has 1. A lone label may be a rare level, so it weighs a little less."""
_YEARS = range(1900, 2101)


@dataclass(frozen=True)
class Header:
    """Positions are those of the grid's rows."""

    body: int
    names: int | None = None
    groups: int | None = None
    units: int | None = None
    directions: int | None = None

    @property
    def parts(self) -> dict[RowRole, int]:
        rows: dict[RowRole, int | None] = {
            "headings": self.names,
            "groups": self.groups,
            "units": self.units,
            "directions": self.directions,
        }
        return {role: row for role, row in rows.items() if row is not None}

    @property
    def used(self) -> set[int]:
        return set(self.parts.values())


def header_above(header: Header, body: int) -> Header:
    """What is left of it if the alternatives begin here. What passed for groups may then be the headings."""
    names, groups, units, directions = (
        at if at is not None and at < body else None
        for at in (header.names, header.groups, header.units, header.directions)
    )
    return Header(body, groups) if names is None else Header(body, names, groups, units, directions)


def find_header(grid: Grid, header_row: int | None) -> Header:
    if header_row:
        return _given_header(grid, header_row)
    # Titles and export details are narrower than the table, so its first full row is a heading or an alternative.
    coverage = [sum(row[index] != "" for index in grid.dense[1:]) for row in grid.rows[:_SEARCHED_ROWS]]
    body = coverage.index(max(coverage))
    if header_row is None and not grid.numeric and holds_only_weights(grid.rows[body]) and body + 2 < len(grid.rows):
        body += 1  # Over a table of words, only weights are numbers.
    elif header_row is None and _is_data(grid, grid.rows[body]):
        # Weights or signs may stand above the headings.
        below = range(body + 1, min(body + _MOST_HEAD_ROWS, len(grid.rows) - 1))
        body = next((position for position in below if _heads_the_numbers(grid, grid.rows[position])), body)
    if header_row == 0 or _is_data(grid, grid.rows[body]):
        while body > 0 and _continues_upwards(grid, body):
            body -= 1
    else:
        body = _end_of_head(grid, body)
    if header_row == 0:
        return Header(body)
    head: list[int] = []
    for position in range(body - 1, max(body - _MOST_HEAD_ROWS, 0) - 1, -1):
        row = grid.rows[position]
        is_title = count_filled(row) == 1 and any(row[: grid.dense[0] + 1]) and len(grid.dense) > 1
        has_names = not all(_states_numbers(grid, grid.rows[each]) for each in head)
        if has_names and (is_title or grid.follows_gap(position + 1)):
            break
        if not is_title:
            head.insert(0, position)
    return _sort_head(grid, head, body)


def _states_numbers(grid: Grid, row: list[Cell]) -> bool:
    """A row of weights or targets. It names no column, so the headings lie above it, even beyond an empty row."""
    return is_about_criteria(row[grid.dense[0]]) and sum(map(is_number, row)) > count_filled(row) / 2


def _heads_the_numbers(grid: Grid, row: list[Cell]) -> bool:
    texts = {row[index] for index in grid.numeric if is_text(row[index])}
    return len(texts) == len(grid.numeric) > 1 and not _is_direction_row(grid, row)


def _given_header(grid: Grid, header_row: int) -> Header:
    names = grid.places.index(header_row - 1)
    body = _end_of_head(grid, names)
    below = _sort_head(grid, list(range(names, body)), body)
    return below if names in (below.names, below.groups) else Header(body, names)


def _continues_upwards(grid: Grid, position: int) -> bool:
    above = grid.rows[position - 1]
    if count_filled(above) == 1 or not _is_data(grid, above):
        return False
    return grid.is_wide(above) or not grid.follows_gap(position)


def _is_data(grid: Grid, row: list[Cell]) -> bool:
    first = first_filled(row)
    if any(is_unmistakable(cell) for cell in row) or is_about_criteria(first):
        return False
    numbers = [row[index] for index in grid.numeric if is_number(row[index])]
    if words_of(first) in NAME_HEADINGS or words_of(first) == "id" or _are_years(numbers):
        return False
    votes: float = len(numbers) - sum(is_text(row[index]) for index in grid.numeric)
    for index, counts in grid.repeated.items():
        if row[index] != "":
            votes += _VOTE_OF_A_RECURRING_LABEL if counts[key_of(row[index])] > 1 else _VOTE_OF_A_LONE_LABEL
    return votes > 0 or (votes == 0 and bool(grid.numeric) and not any(is_text(row[i]) for i in grid.numeric))


def _are_years(cells: list[Cell]) -> bool:
    years = [int(text) for text in map(text_of, cells) if text.isdecimal() and int(text) in _YEARS]
    return len(years) == len(cells) > 1 and all(abs(later - year) == 1 for year, later in pairwise(years))


def _end_of_head(grid: Grid, first: int) -> int:
    for position in range(first + 1, min(first + _MOST_HEAD_ROWS, len(grid.rows))):
        row = grid.rows[position]
        scores = [row[index] for index in grid.numeric]
        levels = sum(counts[key_of(row[index])] > 1 for index, counts in grid.repeated.items())
        worded = sum(map(is_text, scores)) > sum(map(is_number, scores)) + levels
        special = _is_direction_row(grid, row) or is_about_criteria(row[grid.dense[0]])
        worded |= "-" in row and set(row) <= {"", "-"} and not grid.holds_usual_levels(row)
        if not (worded or special or sum(map(is_unmistakable, row)) > 1 or "class" in map(words_of, row)):
            return position
    return first + 1


def _label(grid: Grid, row: list[Cell]) -> str:
    return words_of(row[grid.dense[0]])


def _is_direction_row(grid: Grid, row: list[Cell]) -> bool:
    cells = row[grid.dense[0] + 1 :]
    # "min" alone, with no label, is as likely to be minutes.
    alone = row[grid.dense[0]] == "" and set(map(key_of, cells)) - {"", "-"} == {"min"}
    return is_direction_row(cells) and not alone and not grid.holds_usual_levels(row)


def _sort_head(grid: Grid, head: list[int], body: int) -> Header:
    """Tell the row of names from rows of groups above it and rows of units, directions or weights below."""
    rows = {position: grid.rows[position] for position in head}
    # A lone row is the names, even if they are "Cost" and "Benefit".
    below_the_names = (
        at
        for at in head
        if at != head[0] or (len(head) > 1 and not words("min_in_a_row", "max_in_a_row") & {*map(words_of, rows[at])})
    )
    directions = next((position for position in below_the_names if _is_direction_row(grid, rows[position])), None)
    worded = [position for position in head if _heads_the_numbers(grid, rows[position])]
    asides = [
        position
        for position, row in rows.items()
        if (is_about_criteria(row[grid.dense[0]]) and _label(grid, row) not in words("units"))
        or (worded and position < worded[-1] and _is_data(grid, row))
        or (not grid.numeric and holds_only_weights(row))
    ]
    rest = [position for position in head if position != directions and position not in asides] or head[:1]
    units = None
    if len(rest) > 1 and _is_unit_row(grid, grid.rows[rest[-1]], grid.rows[rest[-2]]):
        units = rest.pop()
    if not rest:
        return Header(body)
    return Header(body, rest[-1], rest[-2] if len(rest) > 1 else None, units, directions)


def _is_unit_row(grid: Grid, row: list[Cell], above: list[Cell]) -> bool:
    cells = [text_of(cell) for cell in row if cell != ""]
    if any(is_unmistakable(cell) and not is_unit(cell) for cell in cells):
        return False
    if _label(grid, row) in words("units"):
        return True
    bracketed = [cell for cell in cells if cell == "-" or is_unit(cell) or cell[0] + cell[-1] in ("()", "[]")]
    upper, lower = ({key_of(each[index]) for index in grid.dense[1:]} - {""} for each in (above, row))
    names_above = len(upper) == len(grid.dense) - 1
    return len(bracketed) > len(cells) / 2 or (names_above and (len(lower) < len(upper) or row[grid.dense[0]] == ""))


def headings_of(grid: Grid, header: Header) -> list[Heading]:
    """A heading for every column of the grid; its name is empty where the sheet gives none."""
    width = len(grid.rows[0])
    names, groups, units, directions = (
        [""] * width if position is None else [text_of(cell) for cell in grid.rows[position]]
        for position in (header.names, header.groups, header.units, header.directions)
    )
    stated = directions_in(directions)
    repeats = Counter(map(key_of, names))
    headings, group = [], ""
    for index, name in enumerate(names):
        # A merged group heading is stored in its first cell alone.
        group = groups[index] or (group if name else "")
        heading = parse_heading(name or groups[index])
        if name and words_of(group) in ("credibility", "credibilities", "votes", "credibility %"):
            heading = parse_heading(f"credibility: {name}") if not heading.credibility_of else heading
        elif name and group and (repeats[key_of(name)] > 1 or is_number(name)) and not is_id_heading(name):
            heading = parse_heading(f"{group} {name}")
        unit = "" if key_of(units[index]) in words("units") | {"-"} else units[index].strip("()[] ")
        direction = heading.direction or stated[index] or parse_heading(group).direction
        headings.append(replace(heading, direction=direction, unit=heading.unit or unit))
    return headings
