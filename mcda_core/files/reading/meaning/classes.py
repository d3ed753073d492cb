"""The classes of a first table: as they are stated, as its credibilities are headed, or as its examples name them."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet, label_key, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.layout.declarations import (
    declared_classes,
    declares_a_guessed_order,
)
from mcda_core.files.reading.meaning.class_order import ClassOrder, suggest_class_order
from mcda_core.files.reading.meaning.example_columns import AssignmentReader, ranges_among
from mcda_core.files.reading.meaning.scores import Draft, level_positions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.class_labels import class_labels
from mcda_core.files.reading.roles.odd_labels import odd_labels, question_odd_labels
from mcda_core.files.reading.roles.open_ranges import look_like_ranges
from mcda_core.problem.size import MAX_CLASSES, Size
from mcda_core.support.phrases import listed, quoted

_MOST_DIFFERENT_ASSIGNMENTS = 20_000
"""Typed shares make many different cells out of few classes, but more than this are names or measurements."""


def find_classes(
    sheets: Sequence[Sheet], assignments: AssignmentReader, drafts: Sequence[Draft], names: Sequence[str]
) -> ClassOrder:
    options, roles = assignments.options, assignments.roles
    if stated := declared_classes(sheets, options):
        return ClassOrder(_checked(stated), not options.classes and declares_a_guessed_order(sheets))
    if roles.class_of:
        return _of_credibility_columns(_checked(list(roles.class_of.values())), assignments.notes)
    column = roles.one("class")
    return _of_class_column(column, assignments, drafts, names) if column and column.filled else ClassOrder(())


def _checked(classes: Sequence[str]) -> tuple[str, ...]:
    Size(classes=len(classes)).check()
    for name, count in Counter(classes).items():
        if count > 1:
            raise InputError(f"The class {quoted(name)} is listed twice. Give each class one column or one row.")
    return tuple(classes)


def _of_credibility_columns(classes: tuple[str, ...], notes: Notes) -> ClassOrder:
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


def _of_class_column(
    column: Column, assignments: AssignmentReader, drafts: Sequence[Draft], names: Sequence[str]
) -> ClassOrder:
    table, notes = assignments.table, assignments.notes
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
