"""What the options and a workbook's "Criteria" and "Classes" sheets declare, so that it need not be guessed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast, get_args

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet, key_of, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.headings import parse_direction
from mcda_core.files.reading.layout.criteria_lists import field_of
from mcda_core.files.reading.layout.direction_lists import directions_on, heading_key, sign_in
from mcda_core.files.reading.layout.own_sheets import COLUMNS
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import Direction
from mcda_core.problem.columns import Holds
from mcda_core.problem.kinds import check_direction
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.total_headings import PLAIN, total_sign

GUESSED_ORDER = "order suggested by the examples"
BEGINS_AT = "begins at"


@dataclass(frozen=True)
class Declared:
    name: str = ""
    direction: Direction | None = None
    unit: str = ""
    levels: tuple[str, ...] = ()
    guess: str = ""
    """For a direction that Credisort once guessed and then wrote down: "suggested", "confirmed" or "by its words"."""
    holds: Holds | None = None
    is_ours: bool = False
    """Credisort wrote the column, with every number that it had read as a number."""


def declared_classes(sheets: Sequence[Sheet], options: ReadOptions) -> tuple[str, ...]:
    if options.classes:
        return tuple(options.classes)
    sheet = classes_sheet(sheets)
    return tuple(text_of(row[0]) for row in sheet.rows[1:] if row[0] != "") if sheet else ()


def classes_sheet(sheets: Sequence[Sheet]) -> Sheet | None:
    named = (sheet for sheet in sheets if key_of(sheet.name) == "classes" and sheet.rows)
    return next((sheet for sheet in named if words_of(sheet.rows[0][0]) == "class worst to best"), None)


def declares_a_guessed_order(sheets: Sequence[Sheet]) -> bool:
    """The sheet "Classes" says that their order was once taken from the examples."""
    return any(key_of(sheet.name) == "classes" and GUESSED_ORDER in sheet.rows[0] for sheet in sheets if sheet.rows)


def declared_criteria(
    sheets: Sequence[Sheet], table: Table, options: ReadOptions, notes: Notes
) -> dict[Column, Declared]:
    """By column. An option outranks the sheet, and both outrank a heading."""
    declared: dict[Column, Declared] = {}
    unmatched = []
    for entry in _criteria_sheet(sheets, table):
        if total_sign(entry.name) == PLAIN and entry == Declared(entry.name):
            continue  # The row that adds up the weights.
        if column := table.match(entry.name) or table.match_all([entry.name]).get(entry.name):
            declared[column] = entry
            if entry.direction and column.heading.direction not in (None, entry.direction) and not entry.levels:
                notes.warn(f'The heading {quoted(column.heading.text)} gave way to "{entry.direction}" on "Criteria".')
        else:
            unmatched.append(quoted(entry.name))
    if unmatched:
        notes.warn(f'The sheet "Criteria" lists {listed(unmatched)}, for which the table has no column.')
    by_name = {heading_key(column.heading.text): column for column in table.columns}
    unread = [] if declared else [each for each in sheets if each.name != table.sheet.name]
    for sheet, stated in directions_on(unread, set(by_name)):
        notes.assume(f"The sheet {quoted(sheet.name)} lists the criteria's directions, which were used.", "directions")
        declared |= {
            by_name[name]: Declared(direction=by_name[name].heading.direction or stated[name]) for name in stated
        }
    for name, direction in options.directions.items():
        check_direction(name, direction)
        column = table.find(name)
        declared[column] = replace(declared.get(column, Declared()), direction=direction, guess="")
    for name, levels in options.levels.items():
        column = table.find(name)
        declared[column] = replace(declared.get(column, Declared()), levels=tuple(levels), guess="")
    return declared


def declared_columns(sheets: Sequence[Sheet], table: Table) -> dict[Column, Declared]:
    """What the sheet "Columns" of a results workbook says of the columns that are no criteria."""
    if (sheet := COLUMNS.among(sheets)) is None:
        return {}
    declared = {}
    for name, holds, unit, *levels in (map(text_of, row) for row in sheet.rows[1:]):
        if (column := table.match(name)) and holds in get_args(Holds):
            known = tuple(filter(None, levels))
            declared[column] = Declared(unit=unit, levels=known, holds=cast(Holds, holds), is_ours=True)
    return declared


def _criteria_sheet(sheets: Sequence[Sheet], table: Table) -> list[Declared]:
    for sheet in sheets:
        if key_of(sheet.name) == "criteria" and sheet.name != table.sheet.name:
            for index, row in enumerate(sheet.rows[:20]):
                headings = [words_of(cell) for cell in row]
                if "direction" in headings[1:]:
                    rows = range(index + 1, len(sheet.rows))
                    names = headings.index("criterion") if "criterion" in headings else 0
                    return [_entry(sheet, at, names, headings) for at in rows if sheet.rows[at][names] != ""]
    return []


def _entry(sheet: Sheet, index: int, names: int, headings: list[str]) -> Declared:
    row = [text_of(cell) for cell in sheet.rows[index]]
    stated, guess = row[headings.index("direction")], ""
    if found := re.fullmatch(r"(.*?) *\((suggested|confirmed|by its words)\)", stated, re.IGNORECASE):
        stated, guess = found[1], found[2].lower()
    direction = parse_direction(stated) or sign_in(stated)
    if stated and not direction:
        place = sheet.place(index, headings.index("direction"))
        raise InputError(
            f'{place}: {quoted(stated)} is not a direction. Type "max" or "min", "peak", "best 7" or "category", '
            "or leave it empty."
        )
    first_level = next((at for at, heading in enumerate(headings) if heading.startswith("levels")), len(row))
    unit = row[headings.index("unit")] if "unit" in headings else ""
    levels = tuple(row[at] for at in range(first_level, len(row)) if row[at] and not field_of(headings[at]))
    return Declared(row[names], direction, unit, levels, guess)
