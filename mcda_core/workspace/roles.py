"""A plain column becomes a criterion, as it would have if the file had been read that way."""

from dataclasses import replace

from mcda_core.engine.selection.directions import overtaken
from mcda_core.errors import InputError
from mcda_core.files.reading.cells.heading_marks import scale_in
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.meaning.directions import hunch_for
from mcda_core.files.reading.meaning.scorecards import fitting_scale
from mcda_core.problem import Criterion, Problem, TableColumn
from mcda_core.problem.keys import keys_by_name
from mcda_core.problem.roles import with_column_as
from mcda_core.problem.size import MAX_LEVELS
from mcda_core.support.phrases import quoted


def can_be_a_criterion(column: TableColumn) -> bool:
    return column.holds == "numbers" or (column.holds == "levels" and len(column.labels) <= MAX_LEVELS)


def with_criterion_from(problem: Problem, name: str) -> Problem:
    """A column that was a criterion becomes the same one again. Any other gets a suggested direction."""
    column = problem.column(name)
    if not can_be_a_criterion(column):
        raise InputError(f"{quoted(name)} holds neither numbers nor a few levels, so it cannot be a criterion.")
    former = column.former_role.criterion if column.former_role else None
    if former and former.levels and not former.kind.is_ordered:
        keys = keys_by_name(column.labels, former.levels, former.level_keys)
        former = replace(former, levels=column.labels, level_keys=keys)
    fits = former is not None and (not former.levels or set(former.levels) == set(column.labels))
    criterion = former if former and fits else _suggested(column)
    if criterion.name != name and criterion.name in problem.column_names:
        criterion = replace(criterion, name=name, unit="")
    last = len(problem.criteria)
    changed = with_column_as(
        problem, column, criterion, min(column.former_role.place, last) if column.former_role else last
    )
    if fits or not criterion.guessed:
        return changed
    index = changed.criterion_names.index(criterion.name)
    changed = changed.with_direction(index, criterion.hunch)
    shown = overtaken(changed.examples).get(index)
    return changed.with_direction(index, shown) if shown else changed


def _suggested(column: TableColumn) -> Criterion:
    name, unit = column.bare_name, column.unit
    if column.holds == "numbers":
        ends = fitting_scale(scale_in(column.name), column.numbers)
        criterion = Criterion(name, unit=unit, suggested=True, style=column.style, scale=ends)
    elif scale := find_scale(column.labels):
        criterion = Criterion(name, unit=unit, levels=scale.labels, suggested=True, guessed=scale.kind != "merit")
    else:
        return Criterion(name, "category", unit, column.labels)
    return replace(criterion, hunch=hunch_for(criterion)) if criterion.guessed else criterion
