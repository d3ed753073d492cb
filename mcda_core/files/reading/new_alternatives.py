"""Read a second table on the criteria of a first."""

from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from mcda_core.files.reading.cells.cells import Sheet, key_of, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.headings import EARLIER_HEADING
from mcda_core.files.reading.formats.loading import Source
from mcda_core.files.reading.layout.declarations import Declared, declared_columns, declared_criteria
from mcda_core.files.reading.layout.own_sheets import is_as_written
from mcda_core.files.reading.meaning import checks
from mcda_core.files.reading.meaning.continuing import Continuation
from mcda_core.files.reading.meaning.example_columns import AssignmentReader
from mcda_core.files.reading.meaning.number_columns import NumberReader
from mcda_core.files.reading.meaning.overrides import overrides_in
from mcda_core.files.reading.meaning.plain_columns import PlainColumnReader
from mcda_core.files.reading.meaning.preparation import (
    layout_of,
    names_of,
    table_in,
    without_unscored,
)
from mcda_core.files.reading.meaning.reviews import combined
from mcda_core.files.reading.meaning.scorecards import compare_with_own
from mcda_core.files.reading.meaning.stated_card import stated_in_file
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes, Reading
from mcda_core.files.reading.questions import for_each, read_asking_at_once
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.files.reading.roles.known_classes import take_class_columns
from mcda_core.files.reading.roles.matching import match_columns
from mcda_core.files.reading.roles.name_finding import guess_names_column
from mcda_core.files.reading.roles.repeats import RepeatFinder
from mcda_core.files.reading.roles.roles import given_roles, take_side_columns
from mcda_core.problem import Problem
from mcda_core.support.phrases import counted, listed, quoted

Purpose = Literal["new alternatives", "batch", "correction"]
"""A batch brings its own examples. So does a correction, which may also lack columns that the table keeps."""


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
    return read_continuation(source, like, filename, options or ReadOptions(), "new alternatives", first_number)


def read_continuation(
    source: Source, like: Problem, filename: str, options: ReadOptions, purpose: Purpose, first_number: int = 1
) -> Reading:
    """Any second file, on the columns and classes of `like`. A column that it lacks has gaps, or is left out."""
    read = partial(continuation_in, like=like, purpose=purpose, first_number=first_number)
    return read_asking_at_once(source, filename, options, read)


def continuation_in(
    sheets: list[Sheet], options: ReadOptions, notes: Notes, like: Problem, purpose: Purpose, first_number: int = 1
) -> Reading:
    table = _without_earlier_rounds(table_in(sheets, options, notes), options, notes)
    if options.raters is None and like.reviews and (raters := table.match(like.reviews.heading)):
        options = replace(options, raters=raters.name)
    matched = match_columns(table, given_roles(table, options), like, options, notes, purpose == "correction")
    places = {name: table.columns.index(column) for name, column in matched.items()}
    if not is_as_written(table.sheet, sheets):
        levels = {matched[each.name]: each.levels for each in like.criteria if each.name in matched}
        table = without_unscored(table, levels, options, notes)
    matched = {name: table.columns[place] for name, place in places.items()}
    roles = _roles(table, like, matched, options, purpose, notes)
    declared = declared_criteria(sheets, table, ReadOptions(), Notes()) | declared_columns(sheets, table)

    def source_of(name: str) -> tuple[Column, Declared]:
        return matched[name], declared.get(matched[name], Declared())

    more, gaps = Continuation(table, like, options, notes), np.full(len(table.rows), np.nan)
    read = for_each(
        like.criteria,
        lambda each: more.of_criterion(each, *source_of(each.name)) if each.name in matched else (each, gaps),
    )
    criteria, scores = zip(*read, strict=True)
    present = [each for each in like.others if each.name in matched]
    others = tuple(for_each(present, lambda each: more.of_plain_column(each, *source_of(each.name))))
    used = [*matched.values(), *roles.used]
    others += PlainColumnReader(table, options, notes).read_the_rest(
        used, like.column_names, declared, roles.one("periods")
    )
    assignments = AssignmentReader(table, roles, NumberReader(table, options, notes), options, notes)
    names = names_of(table, roles, options, notes, first_number)
    credibilities, weights, open_ends = assignments.read(like.classes)
    problem = Problem(
        names,
        criteria,
        np.column_stack(scores),
        like.classes,
        credibilities,
        weights,
        assignments.marks("excluded"),
        missing=like.missing,
        others=others,
        overrides=overrides_in(table, roles, like.classes, notes),
        or_better=open_ends > 0,
        or_worse=open_ends < 0,
        by_amount=assignments.ranges_by_amount(like.classes),
        group_weights=like.group_weights,
    )
    compare_with_own(like, matched, stated_in_file(sheets, table, options, Notes()), notes)
    problem.size.check(like.size)
    raters = roles.one("raters")
    given = [at for at, name in enumerate(like.criterion_names) if name in matched]
    checks.warn_of_gaps(
        table,
        [matched[like.criterion_names[at]] for at in given],
        problem.scores[:, given],
        like,
        raters is not None,
        notes,
    )
    if raters:
        people = like.former_names.people
        problem, _ = combined(
            problem,
            replace(raters, cells=[people.get(text_of(cell), cell) for cell in raters.cells], as_typed=()),
            notes,
        )
    checks.warn_of_names(problem, notes)
    reading = Reading.of(problem, layout_of(sheets, table, roles), notes)
    reading.check_columns(like.ruled_columns)
    return replace(reading, absent=tuple(name for name in like.column_names if name not in matched))


def _without_earlier_rounds(table: Table, options: ReadOptions, notes: Notes) -> Table:
    """A later round's own workbook also lists the earlier examples, which are not to be decided again."""
    column = next((each for each in table.columns if words_of(each.name) == EARLIER_HEADING), None)
    rows = {row for row, cell in enumerate(column.cells) if key_of(cell) == "yes"} if column else set()
    rows = {row for row in rows if table.rows[row] + 1 not in options.use_rows}
    if not 0 < len(rows) < len(table.rows):
        return table
    kind = "an example" if len(rows) == 1 else "examples"
    notes.assume(f"Left out as {kind} of an earlier round: {counted(len(rows), 'row')}.")
    table = table.without(rows, "an example of an earlier round")
    return replace(table, columns=tuple(each for each in table.columns if words_of(each.name) != EARLIER_HEADING))


def _roles(
    table: Table, like: Problem, matched: dict[str, Column], options: ReadOptions, purpose: Purpose, notes: Notes
) -> Roles:
    roles = given_roles(table, options)
    if purpose == "new alternatives" and (classes := roles.one("class")):
        roles.of[classes] = "ignored"
    roles.of |= {column: "criterion" if name in like.criterion_names else "ignored" for name, column in matched.items()}
    if like.period_column and like.period_column.name in matched:
        roles.of[matched[like.period_column.name]] = "periods"
    take_side_columns(table, roles)
    if purpose != "new alternatives":
        take_class_columns(table, roles, like, options, notes)
    if like.reviews or options.raters or options.periods:
        RepeatFinder(table, roles, options, notes, may_ask=False).find()
    free = roles.free
    if options.names_column is None and not roles.one("names"):
        # New rows that have only an id go by that. A corrected one keeps the name that it had.
        plain = [] if purpose == "correction" else [matched[each.name] for each in like.others if each.name in matched]
        if found := guess_names_column(table, free) or guess_names_column(table, plain):
            roles.take_names(found, notes)
    unused = [quoted(column.name) for column in roles.free if column.filled]
    if unused and purpose == "correction":
        notes.assume(f"Kept, but not used as a criterion until you make it one: {listed(unused)}.")
    elif unused:
        notes.assume(f"Every row is sorted afresh, on the model's criteria alone. Not used: {listed(unused)}.")
    return roles
