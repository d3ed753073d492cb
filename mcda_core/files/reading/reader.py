"""Read a table as a sorting problem."""

import pickle
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet, label_key, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.formats.loading import Source
from mcda_core.files.reading.layout.declarations import (
    Declared,
    declared_classes,
    declared_columns,
    declared_criteria,
    declares_a_guessed_order,
)
from mcda_core.files.reading.layout.own_sheets import is_as_written, is_results_workbook
from mcda_core.files.reading.meaning import checks
from mcda_core.files.reading.meaning.class_order import ClassOrder, suggest_class_order
from mcda_core.files.reading.meaning.cut_offs import with_cut_offs_in
from mcda_core.files.reading.meaning.directions import stated_criteria, with_guesses
from mcda_core.files.reading.meaning.example_columns import AssignmentReader, ranges_among
from mcda_core.files.reading.meaning.number_columns import NumberReader
from mcda_core.files.reading.meaning.overrides import overrides_in
from mcda_core.files.reading.meaning.own_results import own_settings, with_own_layout, with_own_results
from mcda_core.files.reading.meaning.plain_columns import PlainColumnReader
from mcda_core.files.reading.meaning.preparation import (
    layout_of,
    names_of,
    read_asking_at_once,
    table_in,
    without_unscored,
)
from mcda_core.files.reading.meaning.reviews import combined, with_medians_settled
from mcda_core.files.reading.meaning.rules_sheet import with_rules_in
from mcda_core.files.reading.meaning.scorecards import with_scorecard, with_signs
from mcda_core.files.reading.meaning.scores import Draft, draft_criterion, level_positions
from mcda_core.files.reading.meaning.stated_card import StatedCard, columns_in_options, stated_in_file, with_options
from mcda_core.files.reading.meaning.totals import checked_against_its_total, without_computed
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes, Reading
from mcda_core.files.reading.questions import for_each
from mcda_core.files.reading.roles.class_labels import class_labels
from mcda_core.files.reading.roles.odd_labels import odd_labels, question_odd_labels
from mcda_core.files.reading.roles.open_ranges import look_like_ranges
from mcda_core.files.reading.roles.roles import Roles, assign_roles, given_roles, results_columns
from mcda_core.problem import Problem
from mcda_core.problem.size import MAX_CLASSES, MAX_CRITERIA, Size
from mcda_core.support.phrases import listed, quoted

_ROWS_WORTH_REPACKING = 50_000
_MOST_DIFFERENT_ASSIGNMENTS = 20_000
"""Typed shares make many different cells out of few classes, but more than this are names or measurements."""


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
    stated = declared_classes(sheets, options)
    order = (
        ClassOrder(_checked(stated), not options.classes and declares_a_guessed_order(sheets))
        if stated
        else _find_classes(assignments, drafts, names)
    )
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
    problem.size.check()
    used = [column for column, role in roles.of.items() if role not in ("ignored", "periods")]
    others = PlainColumnReader(table, options, notes).read_the_rest(
        used, problem.criterion_names, declared, roles.one("periods")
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
    suggested = len(classes) > 1 and not stated and not roles.class_of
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


def _checked(classes: Sequence[str]) -> tuple[str, ...]:
    Size(classes=len(classes)).check()
    for name, count in Counter(classes).items():
        if count > 1:
            raise InputError(f"The class {quoted(name)} is listed twice. Give each class one column or one row.")
    return tuple(classes)


def _find_classes(assignments: AssignmentReader, drafts: Sequence[Draft], names: Sequence[str]) -> ClassOrder:
    table, roles, notes = assignments.table, assignments.roles, assignments.notes
    if roles.class_of:
        classes = _checked(list(roles.class_of.values()))
        scale = find_scale(classes)
        if scale and scale.kind == "merit" and scale.labels == classes[::-1]:
            notes.warn(f"The credibility columns run from best to worst; they were read as {' < '.join(scale.labels)}.")
            return ClassOrder(scale.labels)
        text = f"From worst to best, the classes are {' < '.join(classes)}, as their columns stand."
        if scale and scale.labels != classes:
            notes.warn(f"{text} Check this, since their labels do not rise in that order.")
        else:
            notes.assume(text, "classes")
        return ClassOrder(classes)
    column = roles.one("class")
    if column is None or not column.filled:
        return ClassOrder(())
    if column.declared:
        _check_declared_classes(table, column, column.declared)
    if not column.has_at_most(_MOST_DIFFERENT_ASSIGNMENTS) or len(labels := class_labels(column)) > MAX_CLASSES:
        raise InputError(
            f"{table.place_of(column, column.sample[0])}: this column has more than {MAX_CLASSES} different values, "
            f"such as {listed(quoted(text_of(cell)) for cell in column.sample[:3])}, so it cannot hold the classes. "
            "Group its values into a few classes, or choose another column."
        )
    question_odd_labels(table, column, odd_labels(column, labels, assignments.options))
    if doubtful := look_like_ranges(labels):
        notes.warn(
            f"Read as a class of its own, not as a range: {listed(map(quoted, doubtful))}. For a range, write the "
            'name of a class and then "or better" or "or worse".'
        )
    ranges = ranges_among(column, labels)
    keys = set(map(label_key, [*labels, *ranges]))
    if shared := [text for text in column.labels if label_key(text) not in keys]:
        notes.assume(f"Shared between classes: {listed(map(quoted, shared), most=3)}.", "classes")
    memberships, _ = assignments.from_class_column(column, labels)
    if ranges:
        # An open range tells nothing until there is an order, but it may be all that is known of its class.
        named = np.array([ranges.get(cell, (-1, 0))[0] for cell in column.cells])
        memberships[named >= 0] = 0
        memberships += (named[:, None] == np.arange(len(labels))) & ~memberships.any(axis=0)
    # A range such as "Poor-Good" depends on the order, so only single classes have a say in it.
    single = memberships * (memberships.max(axis=1, keepdims=True) > 0.5)
    order = suggest_class_order(
        labels, single if single.any(axis=0).all() else memberships, drafts, column.name, notes, names
    )
    return _with_unused_classes(order, column.declared or (), notes)


def _check_declared_classes(table: Table, column: Column, declared: Sequence[str]) -> None:
    """Each cell is one of them, and no two that occur would be merged. ARFF tells "a" from "A", and classes do not."""
    level_positions(table, column, declared)
    first_of: dict[str, str] = {}
    for name in (each for each in declared if each in column.counts):
        if (first := first_of.setdefault(label_key(name), name)) != name:
            raise InputError(
                f"{table.place_of(column, name)}: the classes {quoted(first)} and {quoted(name)} differ only in their "
                "spelling, so they would be read as one. Rename one of them."
            )


def _with_unused_classes(order: ClassOrder, declared: Sequence[str], notes: Notes) -> ClassOrder:
    """A class that the file declares and no row has gets its place, if the labels say where that is."""
    if not (unused := [name for name in declared if label_key(name) not in set(map(label_key, order.classes))]):
        return order
    if scale := find_scale(declared):
        for labels in (scale.labels, scale.labels[::-1]):
            if tuple(name for name in labels if name not in unused) == order.classes:
                return ClassOrder(labels)
    notes.assume(f"Declared, but left out since no row has it: {listed(map(quoted, unused))}.", "classes")
    return order
