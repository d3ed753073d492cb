"""Read a second table on the criteria of a first."""

from dataclasses import replace

import numpy as np

from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.formats.loading import Source
from mcda_core.files.reading.layout.declarations import Declared, declared_columns, declared_criteria
from mcda_core.files.reading.layout.own_sheets import is_as_written
from mcda_core.files.reading.meaning import checks
from mcda_core.files.reading.meaning.continuing import Continuation
from mcda_core.files.reading.meaning.overrides import overrides_in
from mcda_core.files.reading.meaning.plain_columns import PlainColumnReader
from mcda_core.files.reading.meaning.preparation import layout_of, names_of, open_table, without_unscored
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes, Reading
from mcda_core.files.reading.roles.matching import match_columns
from mcda_core.files.reading.roles.name_finding import guess_names_column
from mcda_core.files.reading.roles.roles import Roles, given_roles, take_side_columns
from mcda_core.problem import Problem
from mcda_core.support.phrases import listed, quoted


def read_new_alternatives(
    source: Source, like: Problem, filename: str = "", options: ReadOptions | None = None, first_number: int = 1
) -> Reading:
    """Read alternatives to be sorted, on the criteria of an earlier table.

    Columns are matched to the first table's by name, in any order, letter case and unit. Every other column is kept.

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
    matched = match_columns(table, given_roles(table, options), like, options, notes)
    places = {name: table.columns.index(column) for name, column in matched.items()}
    if not is_as_written(table.sheet, sheets):
        table = without_unscored(table, {matched[each.name]: each.levels for each in like.criteria}, notes)
    matched = {name: table.columns[place] for name, place in places.items()}
    roles = _roles(table, like, matched, options, notes)
    declared = declared_criteria(sheets, table, ReadOptions(), Notes()) | declared_columns(sheets, table)

    def source_of(name: str) -> tuple[Column, Declared]:
        return matched[name], declared.get(matched[name], Declared())

    more = Continuation(table, like, options, notes)
    criteria, scores = zip(*(more.of_criterion(each, *source_of(each.name)) for each in like.criteria), strict=True)
    others = tuple(more.of_plain_column(each, *source_of(each.name)) for each in like.others if each.name in matched)
    names = names_of(table, roles, options, notes, first_number)
    problem = Problem(names, criteria, np.column_stack(scores), like.classes, missing=like.missing, others=others)
    problem.size.check(like.size)
    used = [
        column for column in table.columns if column in matched.values() or roles.of.get(column, "ignored") != "ignored"
    ]
    others += PlainColumnReader(table, options, notes).read_the_rest(used, like.column_names, declared)
    problem = replace(problem, others=others, overrides=overrides_in(table, roles, like.classes, notes))
    checks.warn_of_gaps(table, [matched[name] for name in like.criterion_names], problem, notes)
    checks.warn_of_names(problem, notes)
    reading = Reading.of(problem, layout_of(sheets, table, roles), notes)
    reading.check_columns(like.ruled_columns)
    return reading


def _roles(table: Table, like: Problem, matched: dict[str, Column], options: ReadOptions, notes: Notes) -> Roles:
    roles = given_roles(table, options)
    roles.of |= {matched[name]: "criterion" for name in like.criterion_names}
    take_side_columns(table, roles)
    free = [column for column in table.columns if column not in roles.of]
    unmatched = [column for column in free if column not in matched.values()]
    if options.names_column is None and (
        found := guess_names_column(table, unmatched) or guess_names_column(table, free)
    ):
        roles.of[found] = "names"
        notes.assume(f"{quoted(found.name)} holds the names.", "names_column")
    ruled = [matched.get(name) for name in like.ruled_columns]
    if unused := [quoted(each.name) for each in free if each not in roles.of and each.filled and each not in ruled]:
        notes.assume(f"Every row is sorted afresh, on the model's criteria alone. Not used: {listed(unused)}.")
    return roles
