"""Find the assignments in a table that does not head them "class" or "credibility: ..."."""

import numpy as np

from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.cells import label_key, words_of
from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.cells.ticks import holds_ticks
from mcda_core.files.reading.cells.vocabulary import find_scale, merit_of
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.class_labels import class_labels
from mcda_core.files.reading.roles.class_signs import Signs, names_a_judgment, names_a_kind, rough_values, signs_of
from mcda_core.files.reading.roles.open_ranges import ranges_in
from mcda_core.problem.size import MAX_CLASSES
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import words

_ENOUGH = 3.0
"""The points that make a column the class column without being asked for one."""
_ENOUGH_WHEN_ASKED, _WORTH_ASKING_ABOUT = 1.5, 1.0
_CLOSE_RIVAL, _CLEAR_LEAD = 0.5, 2.0
"""A column that trails by less than the first is as likely. Up to the second, so is one that a sign speaks for."""
_MOST_CHOICES = 6
_MOST_NUMBERED_CLASSES = 12
"""More different whole numbers than this are a score."""
_MOST_DISTINCT_SHARE = 0.7
"""Classes recur; a column whose labels are nearly all different holds names."""
_FIRST_EXAMPLES = 4
_MOST_CELLS_A_CLASS = 40
"""Typed shares such as "Good 70%, Fair 30%" make many different cells out of few classes."""
_ROWS_TO_ADD_UP = 500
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


def guess_class_column(free: list[Column], criteria: list[Column], options: ReadOptions, notes: Notes) -> Column | None:
    """The likeliest of the `free` columns, where `criteria` are all that might be criteria."""
    candidates = [column for column in free if _could_be_classes(column, options) and set(criteria) - {column}]
    signs = {column: signs_of(column, criteria, options.classes) for column in candidates}
    ranked = sorted(
        (each for each in signs if not _holds_remarks(each, signs[each])), key=lambda each: -signs[each].total
    )
    if not ranked or signs[ranked[0]].total < (_WORTH_ASKING_ABOUT if options.needs_classes else _ENOUGH):
        if near := next((each for each in ranked if each.filled and signs[each].total >= _ENOUGH - _CLOSE_RIVAL), None):
            # If its heading speaks of a judgment, the model would be given its own answer as a criterion.
            is_likely = signs[near].heading or headings.risk_factors([each.name for each in criteria])
            say = notes.warn if is_likely else notes.assume
            say(f"No column was taken for the classes, although {quoted(near.name)} could hold them.", "class_column")
        return None
    best = ranked[0]
    if rivals := [column for column in ranked[1:] if _is_a_rival(signs[column], signs[best])]:
        raise _which('No column is headed "class". ', [best, *rivals], options)
    if signs[best].telling < _ENOUGH_WHEN_ASKED:
        raise AmbiguityError(
            f'No column is headed "class". {quoted(best.name)} could hold the classes, but little speaks for it. '
            'Say which column does. If none does, give some rows a class under the heading "class", or state weights.',
            [_choice(best)],
        )
    is_plain = signs[best].is_announced and signs[best].heading
    is_ordered_kind = names_a_kind(best.name) and find_scale(class_labels(best))
    if is_plain or is_ordered_kind or best.declared is not None or not best.filled:
        notes.assume(f"The assignments are in {quoted(best.name)}.", "class_column")
    else:
        notes.warn(f'No column is headed "class", so the classes were taken from {quoted(best.name)}.', "class_column")
    return best


def check_headed_class(headed: Column, free: list[Column], criteria: list[Column], options: ReadOptions) -> None:
    """ "Class" may be a pupil's form, with the verdict elsewhere. The plain table's "class" is never that."""
    if headed.name == "class" or not headed.has_at_most(MAX_CLASSES) or (headed.scale and headed.scale.kind == "merit"):
        return
    verdicts = [each for each in free if names_a_judgment(each.name) and _could_be_classes(each, options)]
    if not verdicts or (own := signs_of(headed, criteria, options.classes)).place or own.gaps:
        return
    if rivals := [each for each in verdicts if signs_of(each, criteria, options.classes).total > own.total + 1]:
        raise _which("", [*rivals, headed], options)


def _holds_remarks(column: Column, signs: Signs) -> bool:
    """A column that is headed so may hold grades all the same, if its labels have an order or follow the scores."""
    is_telling = column.scale or (signs.explained > 1 and column.filled > len(column.cells) / 2)
    return headings.has_word(column.name, headings.NOTE_WORDS) and not is_telling


def _is_a_rival(other: Signs, best: Signs) -> bool:
    lead = best.total - other.total
    # Of two verdicts in words, the later is not the truer.
    clear = _CLEAR_LEAD + (other.is_announced and other.labels > 0)
    return lead < _CLOSE_RIVAL or (lead < clear and other.disputes(best))


def _which(opening: str, columns: list[Column], options: ReadOptions) -> AmbiguityError:
    none = [] if options.needs_classes else [Choice("The table has no classes yet", "class_column", "")]
    names = [quoted(each.name) for each in columns]
    which = f"Either {names[0]} or {names[1]}" if len(names) == 2 else f"Any of {listed(names)}"
    choices = [*map(_choice, columns[:_MOST_CHOICES]), *none]
    return AmbiguityError(f"{opening}{which} could hold the classes. Say which does.", choices)


def _choice(column: Column) -> Choice:
    return Choice(f"{quoted(column.name)} holds the classes", "class_column", column.name)


def _could_be_classes(column: Column, options: ReadOptions) -> bool:
    if column.heading.direction or column.heading.unit or column.holds_dates:
        return False
    if holds_ticks(column) and not names_a_judgment(column.name):
        return False
    if not column.has_at_most(_MOST_CELLS_A_CLASS * MAX_CLASSES):
        return False
    if headings.has_word(column.name, words("owner")) and not (column.scale and column.scale.kind == "merit"):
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
