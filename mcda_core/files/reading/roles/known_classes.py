"""The classes in a second file, which must be those of the first table."""

from collections.abc import Sequence
from difflib import get_close_matches

from mcda_core.errors import InputError
from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import Cell, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.assignment_text import parse_votes
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.files.reading.roles.roles import results_columns, take_own_columns
from mcda_core.problem import Problem
from mcda_core.problem.size import MAX_CLASSES
from mcda_core.support.phrases import listed, quoted

_MOST_CHOICES, _MOST_QUESTIONS = 8, 10


def take_class_columns(table: Table, roles: Roles, like: Problem, options: ReadOptions, notes: Notes) -> None:
    """Under its usual heading, or else the column whose cells are the table's classes."""
    if options.class_column == "" or not like.classes:
        return
    if exported := results_columns(table):
        roles.of |= {column: "class" for column in exported if words_of(column.name) == "given"}
        return
    take_own_columns(table, roles, options, notes)
    if not roles.one("class") and not roles.class_of:
        free = [each for each in roles.free if each.filled and each.has_at_most(10 * MAX_CLASSES)]
        if found := next((column for column in reversed(free) if _holds_classes(column, like)), None):
            roles.of[found] = "class"
            notes.assume(f"The assignments are in {quoted(found.name)}.", "class_column")
    if (column := roles.one("class")) and (unknown := _unknown(column, like.classes)):
        raise AmbiguityError.of(_question(table, column, cell, like.classes) for cell in unknown[:_MOST_QUESTIONS])


def _question(table: Table, column: Column, cell: Cell, classes: Sequence[str]) -> AmbiguityError:
    text = text_of(cell)
    likely = dict.fromkeys([*get_close_matches(text, classes, 1), *classes])
    return AmbiguityError(
        f"{table.place_of(column, cell)}: {quoted(text)} is none of the classes "
        f"{listed(map(quoted, classes))}. Correct the cell, or say how to read it.",
        [
            *(
                Choice.replacing(f"Read it as {quoted(name)}", column.name, {text: name})
                for name in list(likely)[:_MOST_CHOICES]
            ),
            Choice("Leave this file's classes out", "class_column", ""),
        ],
    )


def _holds_classes(column: Column, like: Problem) -> bool:
    is_hinted, n_unknown = headings.has_word(column.name, headings.CLASS_HINTS), len(_unknown(column, like.classes))
    if is_hinted and not column.is_numeric and like.reviews and like.reviews.verdicts.any():
        return True  # The classes may have been renamed since the reviewers chose among them.
    if is_hinted:
        return n_unknown <= len(column.counts) / 2
    return not n_unknown and not column.is_numeric


def _unknown(column: Column, classes: Sequence[str]) -> list[Cell]:
    unknown = []
    for cell in column.counts:
        try:
            parse_votes(text_of(cell), classes)
        except InputError:
            unknown.append(cell)
    return unknown
