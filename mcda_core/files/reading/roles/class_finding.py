"""Find the assignments in a table that does not head them "class" or "credibility: ..."."""

import numpy as np

from mcda_core.engine.selection import associations
from mcda_core.engine.selection.orders import class_axis
from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import label_key, words_of
from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.cells.vocabulary import find_scale, merit_of
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.class_labels import class_labels
from mcda_core.files.reading.roles.open_ranges import ranges_in
from mcda_core.problem.size import MAX_CLASSES
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted

# A column earns points for each sign that it holds the classes. No single sign is enough, except the last two.
_POINTS_FOR_A_CLASS_HEADING = 2
_POINTS_FOR_A_HINT_IN_THE_HEADING = 1
_POINTS_FOR_COMING_LAST = 1
_POINTS_FOR_ROWS_LEFT_TO_SORT = 1.5
_POINTS_FOR_ONE_EMPTY_CELL = 1
_POINTS_FOR_WORDS_OF_MERIT = 1
_POINTS_FOR_OTHER_WORDS = 0.5
_POINTS_FOR_SHARED_ASSIGNMENTS = 2
_POINTS_FOR_EXPLAINED_WORDS = 2
_POINTS_FOR_EXPLAINED_NUMBERS = 1
"""Less than for words, since numeric criteria often explain each other."""
_POINTS_FOR_COMING_LAST_WITHOUT_HEADINGS = 3
"""Data sets that have no headings keep their classes in the last column."""
_POINTS_FOR_COMING_LAST_IN_ARFF = 5
"""That is the format's own rule, so it outweighs any hint."""
_POINTS_FOR_THE_CLASSES_STATED = 4

_ENOUGH = 3.0
"""The points that make a column the class column without being asked for one."""
_ENOUGH_WHEN_ASKED = 1.0
_CLOSE_RIVAL = 0.5
"""Less than the weakest sign: a column that trails by so little is as likely, and the user is asked."""
_FULLY_EXPLAINED = 0.4
"""Real judgments are noisy, so this share of the class axis earns all the points for being explained."""
_MOST_NUMBERED_CLASSES = 12
"""More different whole numbers than this are a score."""
_MOST_DISTINCT_SHARE = 0.7
"""Classes recur; a column whose labels are nearly all different holds names."""
_FIRST_EXAMPLES = 4
_MOST_CELLS_A_CLASS = 40
"""Typed shares such as "Good 70%, Fair 30%" make many different cells out of few classes."""
_ROWS_TO_ADD_UP, _ROWS_TO_EXPLAIN = 500, 2000
"""Samples that settle a guess as well as the whole column would."""
_ROUNDED_TOTAL = 0.02
"""Shares that were rounded to whole percents add up to within this."""


def credibility_columns(free: list[Column], notes: Notes) -> dict[Column, str]:
    """The class of each column of credibilities."""
    marked = {column: column.heading.credibility_of for column in free if column.heading.credibility_of}
    if len(marked) > 1 or any(column.name.lower().startswith("credibility:") for column in marked):
        return marked
    loose = {column: name for column in free if (name := headings.loose_credibility(column.name))}
    bare = {column: column.name for column in free if column.is_numeric and merit_of(column.name) is not None}
    for found in (loose, bare):
        if len(found) > 1 and (find_scale(list(found.values())) or _add_up(list(found))):
            notes.assume(f"{listed(quoted(column.name) for column in found)} hold credibilities.", "use")
            return found
    return {}


def _add_up(columns: list[Column]) -> bool:
    totals = np.nansum(
        [rough_values(column, np.arange(min(len(column.cells), _ROWS_TO_ADD_UP))) for column in columns], axis=0
    )
    return bool(totals.any() and np.allclose(totals[totals > 0], totals.max(), rtol=_ROUNDED_TOTAL))


def rough_values(column: Column, rows: np.ndarray) -> Floats:
    """Numbers good enough to weigh a guess by: no cell is questioned, and labels with no order give none."""
    if column.plain_numbers is not None:
        return column.plain_numbers[rows]
    cells = [column.cells[row] for row in rows]
    if column.scale:
        places = {cell: column.scale.labels.index(label) for cell, label in column.label_of.items()}
        return np.array([places.get(cell, np.nan) for cell in cells], dtype=float)
    return np.array([numeral.value if (numeral := parse_numeral(cell)) else np.nan for cell in cells])


def guess_class_column(free: list[Column], others: list[Column], options: ReadOptions, notes: Notes) -> Column | None:
    """The likeliest of the `free` columns, where `others` are all that might be criteria."""
    candidates = [column for column in free if _could_be_classes(column, options) and len(others) > 1]
    points = {column: _points(column, others, options) for column in candidates}
    ranked = sorted(points, key=lambda column: -points[column])
    if not ranked or points[ranked[0]] < (_ENOUGH_WHEN_ASKED if options.needs_classes else _ENOUGH):
        return None
    best, rivals = ranked[0], [column for column in ranked if points[column] > points[ranked[0]] - _CLOSE_RIVAL]
    if len(rivals) > 1:
        choices = [Choice(f"{quoted(each.name)} holds the classes", "class_column", each.name) for each in rivals]
        raise AmbiguityError(
            f'No column is headed "class", and any of {listed(quoted(each.name) for each in rivals)} could hold '
            "the classes. Say which does.",
            choices
            if options.needs_classes
            else [*choices, Choice("The table has no classes yet", "class_column", "")],
        )
    if words_of(best.name) in headings.CLASS_HINTS or best.declared is not None or not best.filled:
        notes.assume(f"The assignments are in {quoted(best.name)}.", "class_column")
    else:
        notes.warn(f'No column is headed "class", so the classes were taken from {quoted(best.name)}.')
    return best


def _could_be_classes(column: Column, options: ReadOptions) -> bool:
    if column.heading.direction or column.heading.unit or column.holds_dates:
        return False
    if headings.has_word(column.name, headings.NOTE_WORDS) or not column.has_at_most(_MOST_CELLS_A_CLASS * MAX_CLASSES):
        return False
    if not column.filled:
        return column.has_heading  # It may be waiting for its first example.
    if column.is_numeric:
        numbers = (label for label in column.labels if parse_numeral(label) and not any(ranges_in(label)))
        whole = all(label.lstrip("-").isdecimal() for label in numbers)
        return whole and 2 <= len(class_labels(column)) <= min(
            _MOST_NUMBERED_CLASSES, _MOST_DISTINCT_SHARE * column.filled
        )
    labels = class_labels(column)
    if column.filled <= _FIRST_EXAMPLES < len(column.cells):
        # Beside a scorecard one example is a start, and so few cannot be known by their recurring.
        are_stated = set(map(label_key, labels)) <= set(map(label_key, options.classes))
        if are_stated or (words_of(column.name) in headings.CLASS_HINTS and any(map(merit_of, labels))):
            return True
    return 2 <= len(labels) <= MAX_CLASSES and (
        len(labels) <= _MOST_DISTINCT_SHARE * column.filled or bool(find_scale(labels))
    )


def _points(column: Column, others: list[Column], options: ReadOptions) -> float:
    """Signs of a class column: its heading, its place, rows left to sort, its labels, and being explained."""
    labels = class_labels(column)
    scale = find_scale(labels)
    rest = [other for other in others if other is not column and other.filled]
    points = 0.0
    if words_of(column.name) in headings.CLASS_HINTS or headings.has_word(column.name, headings.CLASS_HEADINGS):
        points += _POINTS_FOR_A_CLASS_HEADING
    elif headings.has_word(column.name, headings.CLASS_HINTS):
        points += _POINTS_FOR_A_HINT_IN_THE_HEADING
    if all(other.index < column.index or headings.has_word(other.name, headings.NOTE_WORDS) for other in rest):
        points += _POINTS_FOR_COMING_LAST if column.has_heading else _POINTS_FOR_COMING_LAST_WITHOUT_HEADINGS
        if column.declared is not None:
            points += _POINTS_FOR_COMING_LAST_IN_ARFF
    gaps = len(column.cells) - column.filled
    if gaps and gaps > 2 * max((len(other.cells) - other.filled for other in rest if other.is_numeric), default=0):
        points += _POINTS_FOR_ROWS_LEFT_TO_SORT if gaps > 1 else _POINTS_FOR_ONE_EMPTY_CELL
    if not column.is_numeric and column.filled:
        points += _POINTS_FOR_WORDS_OF_MERIT if scale and scale.kind in ("merit", "grade") else _POINTS_FOR_OTHER_WORDS
    if len(labels) < len(column.labels) and not column.is_numeric:
        points += _POINTS_FOR_SHARED_ASSIGNMENTS
    if options.classes and {label_key(label) for label in labels} <= {label_key(name) for name in options.classes}:
        points += _POINTS_FOR_THE_CLASSES_STATED
    most = _POINTS_FOR_EXPLAINED_NUMBERS if column.is_numeric else _POINTS_FOR_EXPLAINED_WORDS
    return points + most * min(max(_explained(column, rest), 0) / _FULLY_EXPLAINED, 1)


def _explained(column: Column, others: list[Column]) -> float:
    rows = associations.thinned(np.flatnonzero([cell in column.label_of for cell in column.cells]))[:_ROWS_TO_EXPLAIN]
    known = [other for other in others if other.is_numeric or other.scale]
    if not known or not column.filled or not column.has_at_most(MAX_CLASSES):
        return 0
    features = associations.standard_ranks(np.column_stack([rough_values(other, rows) for other in known]))
    codes = [column.labels.index(column.label_of[column.cells[row]]) for row in rows]
    return class_axis(features, np.eye(len(column.labels))[codes])[1]
