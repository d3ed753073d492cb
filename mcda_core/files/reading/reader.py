"""Read a table as a sorting problem."""

import pickle
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.formats.loading import Source
from mcda_core.files.reading.layout.declarations import (
    Declared,
    declared_classes,
    declared_columns,
    declared_criteria,
)
from mcda_core.files.reading.layout.own_sheets import is_as_written, is_results_workbook
from mcda_core.files.reading.meaning import checks
from mcda_core.files.reading.meaning.classes import find_classes
from mcda_core.files.reading.meaning.cut_offs import with_cut_offs_in
from mcda_core.files.reading.meaning.directions import stated_criteria, with_guesses
from mcda_core.files.reading.meaning.example_columns import AssignmentReader
from mcda_core.files.reading.meaning.number_columns import NumberReader
from mcda_core.files.reading.meaning.overrides import overrides_in
from mcda_core.files.reading.meaning.own_results import own_settings, with_own_layout, with_own_results
from mcda_core.files.reading.meaning.plain_columns import PlainColumnReader
from mcda_core.files.reading.meaning.preparation import (
    layout_of,
    names_of,
    table_in,
    without_unscored,
)
from mcda_core.files.reading.meaning.reviews import combined, with_medians_settled
from mcda_core.files.reading.meaning.rules_sheet import with_rules_in
from mcda_core.files.reading.meaning.scorecards import with_scorecard, with_signs
from mcda_core.files.reading.meaning.scores import draft_criterion
from mcda_core.files.reading.meaning.stated_card import StatedCard, columns_in_options, stated_in_file, with_options
from mcda_core.files.reading.meaning.totals import checked_against_its_total, without_computed
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes, Reading
from mcda_core.files.reading.questions import for_each, read_asking_at_once
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.files.reading.roles.roles import assign_roles, given_roles, results_columns
from mcda_core.problem import Problem
from mcda_core.problem.size import MAX_CLASSES, MAX_CRITERIA
from mcda_core.support.phrases import listed, quoted

_ROWS_WORTH_REPACKING = 50_000


def read_table(source: Source, filename: str = "", options: ReadOptions | None = None) -> Reading:
    """Read a path, or a file's bytes, stating every guess.

    Raises `AmbiguityError`, with all its `questions`, where the file can be read in more than one way, and
    `InputError` where it cannot be read at all.

    Parameters
    ----------
    source : a path, or a file's bytes
    filename : the file's name in messages, if `source` is bytes
    options : answers to the reader's questions, and corrections of its guesses

    Returns
    -------
    The problem, the layout that was understood, and every assumption and warning.
    """
    reading = read_asking_at_once(source, filename, options or ReadOptions(), _read)
    if len(reading.problem) < _ROWS_WORTH_REPACKING:
        return reading
    # The names lie scattered among the cells that have been freed, and would keep Python from returning that memory.
    packed = pickle.dumps(reading, protocol=5)
    del reading
    return cast(Reading, pickle.loads(packed))


def _read(sheets: list[Sheet], options: ReadOptions, notes: Notes) -> Reading:
    table = table_in(sheets, options, notes)
    if len(table.columns) > 2 * MAX_CRITERIA + MAX_CLASSES:
        raise _too_many_criteria(len(table.columns), "columns")
    options = with_own_layout(sheets, table, options)
    card = with_options(stated_in_file(sheets, table, options, on_card := Notes()), table, options)
    if card.has_weights and declared_classes(sheets, options):
        options = replace(options, needs_classes=False)  # A scorecard needs no examples.
    declared, roles = _roles(sheets, table, card, options, on_roles := Notes())
    # A review may give a verdict and no score.
    judged = roles.all("criterion") + (roles.all("class") if roles.one("raters") else [])
    levels = {each: declared.get(each, Declared()).levels for each in judged}
    scored = table if is_as_written(table.sheet, sheets) else without_unscored(table, levels, options, notes)
    if scored is not table:
        # Such rows may have passed for names or classes.
        table, (declared, roles) = scored, _roles(sheets, scored, card, options, on_roles := Notes())
    notes.extend(on_roles)
    notes.extend(on_card)
    columns = roles.all("criterion")
    _check_criteria(table, columns)
    numbers = NumberReader(table, options, notes)
    told = {each for each, its in declared.items() if its.name} | set(_named_in_options(table, card, options))
    declared = declared_columns(sheets, table) | declared
    drafts = for_each(
        columns, lambda each: draft_criterion(table, each, declared.get(each, Declared()), numbers, options, notes)
    )
    by_column = dict(zip(columns, drafts, strict=True))
    if not results_columns(table):
        by_column = without_computed(by_column, told, card, notes)
    roles.of |= {each: "ignored" for each in columns if each not in by_column}
    columns, drafts = list(by_column), with_signs(by_column, card, notes)

    assignments = AssignmentReader(table, roles, numbers, options, notes)
    names = names_of(table, roles, options, notes)
    order = find_classes(sheets, assignments, drafts, names)
    classes = order.classes
    credibilities, weights, open_ends = assignments.read(classes)
    excluded = assignments.marks("excluded")
    if (earlier := assignments.marks("earlier")).all():
        raise InputError('Every row says "yes" under "earlier round", so none is left to decide on. Empty it.')
    criteria, scores = stated_criteria(drafts, notes)
    problem = Problem(
        names,
        criteria,
        scores,
        classes,
        credibilities,
        weights,
        excluded,
        options.missing or "auto",
        order_guessed=order.guessed,
        earlier=earlier,
        or_better=open_ends > 0,
        or_worse=open_ends < 0,
        by_amount=assignments.ranges_by_amount(classes),
    )
    del scores  # The problem has its own copy, and this is where a large file needs the most memory.
    problem.size.check()
    others = PlainColumnReader(table, options, notes).read_the_rest(
        roles.used, problem.criterion_names, declared, roles.one("periods")
    )
    problem = replace(problem, others=others, overrides=overrides_in(table, roles, classes, notes))
    raters, rows = roles.one("raters"), table.rows
    scores_in_the_file = problem.scores
    if raters:
        problem, firsts = combined(problem, raters, notes)
        rows = [rows[row] for row in firsts.tolist()]
    problem = with_cut_offs_in(sheets, with_scorecard(problem, table, columns, card, options, notes), options, notes)
    checks.warn_of_gaps(table, columns, scores_in_the_file, problem, raters is not None, notes)
    problem = with_own_results(sheets, table, problem, options, notes)
    problem = with_rules_in(sheets, problem, options, notes)
    problem = with_medians_settled(with_guesses(problem, drafts, notes))
    problem = checked_against_its_total(problem, notes, not (options.weights or is_results_workbook(sheets)))
    settings = own_settings(sheets, table, problem, notes)

    checks.warn_of_names(problem, notes)
    checks.warn_of_criteria(columns, problem, notes)
    suggested = len(classes) > 1 and not declared_classes(sheets, options) and not roles.class_of
    reading = Reading.of(problem, layout_of(sheets, table, roles), notes)
    return replace(reading, classes_suggested=suggested, settings=settings, rows=rows)


def _roles(
    sheets: Sequence[Sheet], table: Table, card: StatedCard, options: ReadOptions, notes: Notes
) -> tuple[dict[Column, Declared], Roles]:
    declared = declared_criteria(sheets, table, options, notes)
    criteria = [*declared, *columns_in_options(card, table, options)]
    weighted = [column for column in table.columns if card.weights.get(column.index)]
    given = given_roles(table, options).of
    beside = (each.name for each in table.columns if each.index in card.beside and each not in (*given, *criteria))
    options = replace(options, ignore=(*options.ignore, *beside))
    return declared, assign_roles(table, criteria, options, notes, weighted)


def _named_in_options(table: Table, card: StatedCard, options: ReadOptions) -> list[Column]:
    """The columns that the user has made criteria."""
    names = (*options.use, *options.directions, *options.levels)
    return [*map(table.find, filter(None, names)), *columns_in_options(card, table, options)]


def _too_many_criteria(count: int, noun: str) -> InputError:
    return InputError(
        f"The table has {count:,} {noun}; the limit is {MAX_CRITERIA} criteria. "
        "Leave some out or, if each column is an alternative, say that criteria are in rows."
    )


def _check_criteria(table: Table, columns: list[Column]) -> None:
    if len(columns) > MAX_CRITERIA:
        raise _too_many_criteria(len(columns), "criteria")
    if not columns:
        where = f"sheet {quoted(table.sheet.name)}" if table.sheet.name else "the file"
        raise InputError(
            f"No criteria were found in {where}, among {listed(quoted(column.name) for column in table.columns)}. "
            "A criterion is a column of numbers, or of levels such as low, medium and high."
        )
