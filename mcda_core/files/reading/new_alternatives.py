"""Read a second table on the criteria of a first."""

from dataclasses import replace

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import label_key
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.headings import parse_heading
from mcda_core.files.reading.formats.loading import Source
from mcda_core.files.reading.meaning import checks
from mcda_core.files.reading.meaning.number_columns import NumberReader, unit_key
from mcda_core.files.reading.meaning.preparation import layout_of, names_of, open_table, without_unscored
from mcda_core.files.reading.meaning.scores import level_positions
from mcda_core.files.reading.meaning.side_columns import with_side_columns
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes, Reading
from mcda_core.files.reading.roles.name_finding import guess_names_column
from mcda_core.files.reading.roles.roles import Roles, given_roles, results_columns, take_side_columns
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.keys import keys_by_name
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted

_FAR_OFF = 3
"""In widths of the model's range. A whole column this far from it is more likely in another unit than extreme."""
_ANOTHER_MAGNITUDE = 10


def read_new_alternatives(
    source: Source, like: Problem, filename: str = "", options: ReadOptions | None = None, first_number: int = 1
) -> Reading:
    """Read alternatives to be sorted, on the criteria of an earlier table.

    Columns are matched to criteria by name, in any order. Every other column is kept, but not used.

    Parameters
    ----------
    source : a path, or a file's bytes
    like : the table whose criteria, levels, classes and policy for gaps apply
    filename : the file's name in messages, if `source` is bytes
    options : answers to the reader's questions, and corrections of its guesses
    first_number : the name of the first row, if the rows have none

    Returns
    -------
    A reading whose problem has no examples. Add its rows to a table with `like.with_alternatives(reading.problem)`.
    """
    options, notes = options or ReadOptions(), Notes()
    sheets, table = open_table(source, filename, options, notes)
    roles = given_roles(table, options)
    columns = _match_columns(table, roles, like, notes)
    places = [table.columns.index(column) for column in columns]
    table = without_unscored(
        table, {column: each.levels for column, each in zip(columns, like.criteria, strict=True)}, notes
    )
    roles, columns = given_roles(table, options), [table.columns[place] for place in places]
    roles.of |= dict.fromkeys(columns, "criterion")
    take_side_columns(table, roles)
    free = [column for column in table.columns if column not in roles.of]
    if options.names_column is None and (found := guess_names_column(table, free)):
        roles.of[found] = "names"
        notes.assume(f"{quoted(found.name)} holds the names.", "names_column")
    if unused := [quoted(column.name) for column in free if column not in roles.of and column.filled]:
        notes.assume(f"Every row is sorted afresh, on the model's criteria alone. Not used: {listed(unused)}.")
    numbers = NumberReader(table, options, notes)
    criteria = tuple(_with_new_levels(*pair, notes) for pair in zip(like.criteria, columns, strict=True))
    scores = [
        level_positions(table, column, criterion.levels)
        if criterion.levels
        else _numbers_like(criterion, known, column, numbers, notes)
        for criterion, known, column in zip(criteria, like.scores.T, columns, strict=True)
    ]
    names = names_of(table, roles, options, notes, first_number)
    problem = Problem(names, criteria, np.column_stack(scores), like.classes, missing=like.missing)
    problem.size.check(like.size)
    problem = with_side_columns(problem, table, roles, options, notes)
    checks.warn_of_gaps(table, columns, problem, notes)
    checks.warn_of_names(problem, notes)
    return Reading(problem, layout_of(sheets, table, roles), tuple(notes.assumptions), tuple(notes.warnings))


def _with_new_levels(criterion: Criterion, column: Column, notes: Notes) -> Criterion:
    """A category takes any level. On a scale that has an order, nobody knows where a new one belongs."""
    if criterion.kind.is_ordered:
        return criterion
    known = set(map(label_key, criterion.levels))
    if not (new := [label for label in column.labels if label_key(label) not in known]):
        return criterion
    notes.warn(
        f"No example has {listed(map(quoted, new))} for {quoted(criterion.name)}, so that earns the neutral value."
    )
    levels = (*criterion.levels, *new)
    return replace(criterion, levels=levels, level_keys=keys_by_name(levels, criterion.levels, criterion.level_keys))


def _match_columns(table: Table, roles: Roles, like: Problem, notes: Notes) -> list[Column]:
    free = [column for column in table.columns if roles.of.get(column, "criterion") == "criterion"]
    exported = results_columns(table)
    free = [column for column in free if column not in exported]
    if not table.header_row:
        names = guess_names_column(table, free)
        unnamed = [column for column in free if column is not names]
        if len(unnamed) == len(like.criteria):
            notes.warn(f"With no headings, the columns were read as {listed(map(quoted, like.criterion_names), 50)}.")
            return unnamed
    matched: dict[str, Column] = {}
    # Whole names go first, so that "Weight (kg)" cannot take the column of "Weight (lb)".
    for attempt in range(4):
        for criterion in like.criteria:
            title = criterion.title
            heading = (title, criterion.name, parse_heading(criterion.name).name, f"{title} (score)")[attempt]
            rest = replace(table, columns=tuple(column for column in free if column not in matched.values()))
            if criterion.name not in matched and (column := rest.match(heading)):
                matched[criterion.name] = column
    if missing := [quoted(name) for name in like.criterion_names if name not in matched]:
        where = f"Sheet {quoted(table.sheet.name)}" if table.sheet.name else "The file"
        raise InputError(
            f"{where} has no column for {listed(missing, most=12)}. Its headings are "
            f"{listed((quoted(column.name) for column in table.columns), most=12)}. "
            "Give it a column for every criterion, headed as in the first table."
        )
    return [matched[name] for name in like.criterion_names]


def _numbers_like(criterion: Criterion, known: Floats, column: Column, numbers: NumberReader, notes: Notes) -> Floats:
    values, unit = numbers.read(column)
    name, unit = quoted(criterion.name), unit or column.heading.unit
    known, new = known[~np.isnan(known)], values[~np.isnan(values)]
    if unit and criterion.unit and unit_key(unit) != unit_key(criterion.unit):
        notes.warn(
            f"{name} is in {quoted(unit)} here but {quoted(criterion.unit)} in the model. Nothing was converted."
        )
    if len(known) == 0 or len(new) == 0:
        return values
    if unit == "%" and not criterion.unit and np.abs(known).max() <= 1:
        notes.assume(f"The model has {name} as a share, so 50% was read as 0.5.")
        return values / 100
    if criterion.unit == "%" and not unit and np.abs(new).max() <= 1 < np.abs(known).min():
        notes.warn(f"The model has {name} in percent, so 0.5 was read as 50%.")
        return values * 100
    low, high, middle = known.min(), known.max(), np.median(new)
    if low < high and (
        abs(middle - (low + high) / 2) > _FAR_OFF * (high - low) or 0 < new.max() < low / _ANOTHER_MAGNITUDE
    ):
        notes.warn(f"{name} is about {middle:g} here but {low:g} to {high:g} in the model. Check its unit.")
    return values
