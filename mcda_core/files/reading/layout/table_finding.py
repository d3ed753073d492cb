"""Find the table in a sheet."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Sheet, column_letter, key_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table, WeightRow
from mcda_core.files.reading.cells.grid import Grid, count_filled, merged_down
from mcda_core.files.reading.cells.headings import (
    Heading,
    is_unmistakable,
    parse_heading,
)
from mcda_core.files.reading.layout.blocks import with_table_bounds
from mcda_core.files.reading.layout.criteria_rows import directions_stated
from mcda_core.files.reading.layout.direction_lists import heading_key, lift_direction_list
from mcda_core.files.reading.layout.extras import ABOUT_THE_CRITERIA, APART, BELOW_THE_LAST, WEIGHTED, Extras
from mcda_core.files.reading.layout.footers import find_extras
from mcda_core.files.reading.layout.group_headings import groups_over
from mcda_core.files.reading.layout.row_roles import GivenRows, report_rows, uses_of_rows
from mcda_core.files.reading.layout.top_rows import Header, headings_of
from mcda_core.files.reading.layout.weight_rows import weight_row
from mcda_core.files.reading.layout.weighted_pairs import find_weighted_pairs
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes, RowRole, RowUse
from mcda_core.problem import Direction
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import words

_ALL_LEFT_OUT = "Every alternative is left out, so there is nothing to sort. Keep some."

_MOST_ASIDES_READ = 200


def table_as_written(sheet: Sheet, options: ReadOptions, notes: Notes) -> Table:
    """Headings in the first row, and an alternative in every other."""
    grid, header = Grid(sheet.rows, list(range(len(sheet.rows)))), Header(1, 0)
    below = range(max(options.last_row or len(sheet.rows), 2), len(sheet.rows))
    extras = GivenRows.of(grid, replace(options, header_row=1)).applied_to(Extras(dict.fromkeys(below, BELOW_THE_LAST)))
    if not (places := [place for place in grid.places[1:] if place not in extras.left_out]):
        raise InputError(_ALL_LEFT_OUT)
    cells = [list(column) for column in zip(*(sheet.rows[place] for place in places), strict=True)]
    columns = _name_columns([*map(parse_heading, sheet.rows[0])], range(len(cells)), cells, notes)
    report_rows(grid, header, extras, set(), True, notes)
    return Table(sheet, columns, places, 1, False, row_uses=uses_of_rows(grid, header, extras, {}))


def find_table(sheet: Sheet, options: ReadOptions, notes: Notes) -> Table:
    listed_directions: dict[str, Direction] = {}
    lifted: list[int] = []
    if sheet.declared_levels:
        first = next(place for place, row in enumerate(sheet.rows) if count_filled(row))
        options = replace(
            options, criteria_in_rows=False, header_row=first + 1, last_row=options.last_row or len(sheet.rows)
        )
    else:
        named = {number - 1 for number in (*options.ignore_rows, *options.use_rows, options.weights_row or 0)}
        whole, (sheet, listed_directions, place) = sheet, lift_direction_list(sheet, named)
        if listed_directions:
            lifted = [at for at, row in enumerate(sheet.rows) if count_filled(whole.rows[at]) > count_filled(row) == 0]
            notes.assume(f"{place} begins a list of the criteria's directions, which was used.", "directions")
    if not (grid := Grid.of(sheet)).rows:
        raise InputError(f"{sheet.title} is empty. It needs a row of headings and a row for each alternative.")
    grid, indexes, header, extras, given = _find_rows(grid, sheet, options, notes)
    turned = grid.noun == "column"
    body = [position for position in range(header.body, len(grid.rows)) if position not in extras.left_out]
    if not body and given.ignored:
        raise InputError(_ALL_LEFT_OUT)
    if not body:
        raise InputError(f"{sheet.title} has headings but no alternatives. Add a row for each below the headings.")
    places = [grid.places[position] for position in body]
    cells = [list(column) for column in zip(*(grid.rows[position] for position in body), strict=True)]
    if not turned:
        _fill_merged(sheet, places, cells)
    asides = [at for at in range(header.body) if at not in header.used and at not in extras.left_out]
    asides += [at for at, kind in extras.left_out.items() if kind in (ABOUT_THE_CRITERIA, BELOW_THE_LAST)]
    signs = {at: its for at in asides[:_MOST_ASIDES_READ] if any(its := directions_stated(grid, grid.rows[at]))}
    headings = _with_directions(headings_of(grid, header), signs.values(), listed_directions)
    if WEIGHTED in extras.left_out.values():
        # Weighted scores are added up, so more is better even on a criterion that is called a cost.
        headings = [
            replace(each, direction=each.direction or "max") if at in grid.numeric else each
            for at, each in enumerate(headings)
        ]
    groups = groups_over(grid, header, None if turned else sheet)
    headings = [replace(each, group=group) for each, group in zip(headings, groups, strict=True)]
    on_columns = Notes()
    if header.names is not None and not turned:
        headings = _over_their_columns(headings, sheet.uneven.get(grid.places[header.names], 0), cells, on_columns)
    header_row = 0 if header.names is None else grid.places[header.names] + 1
    columns = _name_columns(headings, indexes, cells, on_columns)
    if sheet.declared_levels:
        columns = tuple(replace(each, declared=sheet.declared_levels[each.index]) for each in columns)
    asides += [at for at in (header.groups, header.units) if at is not None]
    asides += [at for at, kind in extras.left_out.items() if kind == APART][:1]
    weights = _weight_rows(grid, asides, given.weights, indexes, columns, options)
    report_rows(grid, header, extras, set(weights), options.header_row is not None, notes)
    notes.extend(on_columns)
    taken: dict[int, RowRole] = dict.fromkeys(signs, "directions")
    taken |= {at: "weights" for at in weights if at not in header.used}
    uses = uses_of_rows(grid, header, extras, taken)
    uses += tuple(RowUse(place + 1, "directions") for place in lifted if not turned)
    return Table(sheet, columns, places, header_row, turned, tuple(weights.values()), uses)


def _find_rows(
    grid: Grid, sheet: Sheet, options: ReadOptions, notes: Notes
) -> tuple[Grid, Sequence[int], Header, Extras, GivenRows]:
    """The grid with a row for each alternative, the sheet's index for each of its columns, and what its rows are."""
    is_open = options.last_row is None and not options.header_row
    grid = with_table_bounds(grid) if is_open else grid
    if is_open and options.criteria_in_rows is not False and (pairs := find_weighted_pairs(grid)):
        rows = listed((str(index + 1) for index in pairs.indexes[1:]), most=30)
        notes.assume(
            f"Criteria are in rows {rows}, and each alternative has a column of scores and one of weighted scores. "
            "Other rows were left out.",
            "criteria_in_rows",
        )
        given = GivenRows.of(pairs.grid, options)
        return pairs.grid, pairs.indexes, pairs.header, given.applied_to(pairs.extras), given
    turned = grid.has_criteria_in_rows() if options.criteria_in_rows is None else options.criteria_in_rows
    indexes: Sequence[int] = range(len(grid.rows[0]))
    if turned and any(count_filled(row) > 1 for row in grid.rows):
        grid, indexes = _with_names_over_their_columns(grid, sheet, notes).turned()
        if options.criteria_in_rows is None:
            notes.assume("Criteria are in rows, and alternatives in columns.", "criteria_in_rows")
    given = GivenRows.of(grid, options)
    header = given.header_in(grid, options.header_row)
    if options.last_row is None:
        extras = find_extras(grid, header, sheet.merged if grid.noun == "row" else ())
    else:
        extras = Extras({at: BELOW_THE_LAST for at, place in enumerate(grid.places) if place >= options.last_row})
    return grid, indexes, header, given.applied_to(extras), given


def _weight_rows(
    grid: Grid,
    asides: list[int],
    given: int | None,
    indexes: Sequence[int],
    columns: Sequence[Column],
    options: ReadOptions,
) -> dict[int, WeightRow]:
    """By their positions in the grid."""

    def read(position: int) -> WeightRow | None:
        cells = dict(zip(indexes, grid.rows[position], strict=True))
        return weight_row(cells, columns, grid.name(position), options.decimal, is_stated=position == given)

    if given is not None and not options.file_weights:
        raise InputError(f"The weights are said to be in {grid.name(given)}, yet not to be used. Choose one.")
    if given is not None:
        if (row := read(given)) is None or not row.numbers:
            raise InputError(
                f"There are no numbers in {grid.name(given)}, so it cannot hold the weights. Give another."
            )
        return {given: row}
    if options.weights_row == 0 or not options.file_weights:
        return {}
    return {at: row for at in sorted(asides[:_MOST_ASIDES_READ]) if (row := read(at))}


def _fill_merged(sheet: Sheet, places: list[int], columns: list[list[Cell]]) -> None:
    """A class or a score that is merged down over several alternatives belongs to each of them."""
    position_of = {place: position for position, place in enumerate(places)} if sheet.merged else {}
    for column, top, below in merged_down(sheet.merged, position_of, len(columns)):
        for position in below:
            columns[column][position] = columns[column][top]


def _over_their_columns(headings: list[Heading], spare: int, cells: list[list[Cell]], notes: Notes) -> list[Heading]:
    """R writes no heading at all for its row names, so every heading stands one column too far left."""
    if spare != -1 or headings[-1].name or cells[-1].count("") == len(cells[-1]):
        return headings
    # A series such as C1, C2, C3 heads columns of one kind, and so cannot begin over the names.
    is_series = len(headings) > 2 and len({re.sub(r"\d+", "0", each.text) for each in headings[:2]}) == 1
    if not (is_series or is_unmistakable(headings[-2].text)):
        raise InputError(
            "The row of headings has one cell fewer than the rows below it, so it is unclear which heading belongs "
            "to which column. Add the missing heading."
        )
    notes.assume("The first column has no heading, so the headings were moved one column to the right.")
    return [headings[-1], *headings[:-1]]


def _with_names_over_their_columns(grid: Grid, sheet: Sheet, notes: Notes) -> Grid:
    """The same where criteria are in rows: the row of names has no cell above the criteria's own."""
    top = next(position for position, row in enumerate(grid.rows) if grid.is_wide(row))
    first, below = grid.rows[top], grid.rows[top + 1 :]
    is_labelled = first[0] == "" or words_of(first[0]) in words("name", "criterion") or is_unmistakable(first[0])
    if (
        sheet.uneven.get(grid.places[top]) != -1
        or first[-1] != ""
        or is_labelled
        or all(row[-1] == "" for row in below)
    ):
        return grid
    notes.assume("The row of names is one cell short, so they were moved one column to the right.")
    return Grid([*grid.rows[:top], ["", *first[:-1]], *below], grid.places, grid.noun)


def _with_directions(
    headings: list[Heading], rows: Iterable[list[Direction | None]], by_name: dict[str, Direction]
) -> list[Heading]:
    """From the rows that are no alternatives, and from a list. A heading's own direction comes first."""
    for row in rows:
        pairs = zip(headings, row, strict=True)
        headings = [replace(each, direction=each.direction or stated) if stated else each for each, stated in pairs]
    return [replace(each, direction=each.direction or by_name.get(heading_key(each.text))) for each in headings]


def _name_columns(
    headings: list[Heading], indexes: Sequence[int], cells: list[list[Cell]], notes: Notes
) -> tuple[Column, ...]:
    columns, taken = [], set()
    names = [key_of(heading.name) for heading in headings]
    for heading, index, its_cells in zip(headings, indexes, cells, strict=True):
        if not heading.name and its_cells.count("") == len(its_cells):
            continue
        name = base = heading.name or f"Column {column_letter(index)}"
        if heading.unit and names.count(key_of(name)) > 1:
            name = base = f"{name} {heading.unit}"
        copy = 1
        while key_of(name) in taken:
            copy += 1
            name = f"{base} ({copy})"
        if copy > 1 and not heading.credibility_of:
            notes.warn(f"More than one column is headed {quoted(base)}; {column_letter(index)} is now {quoted(name)}.")
        taken.add(key_of(name))
        columns.append(Column(replace(heading, name=name), index, its_cells, has_heading=bool(heading.name)))
    return tuple(columns)
