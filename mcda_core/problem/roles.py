"""A column takes on the role of a criterion, or lays it down. It keeps its values, and its rules keep their effect."""

from dataclasses import replace

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.columns import FormerRole, TableColumn
from mcda_core.problem.criterion import Criterion
from mcda_core.problem.problem import Problem
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import quoted


def without_criterion(problem: Problem, index: int) -> Problem:
    """The criterion stays in the table as a plain column, for the downloads and for any rule that looks at it."""
    if len(problem.criteria) == 1:
        raise InputError("This is the only criterion, and sorting needs one. Add another first.")
    criterion = problem.criteria[index]
    is_taken = criterion.title != criterion.name and criterion.title in problem.column_names
    name = criterion.name if is_taken else criterion.title
    column = replace(problem.column(criterion.name), name=name, former_role=FormerRole(criterion, index))
    return replace(
        problem,
        criteria=problem.criteria[:index] + problem.criteria[index + 1 :],
        scores=np.delete(problem.scores, index, axis=1),
        others=(*problem.others, column),
        **problem.column_renamed(criterion.name, name),
    )


def with_column_as(problem: Problem, column: TableColumn, criterion: Criterion, place: int) -> Problem:
    """One of the plain columns becomes this criterion, at this place among the criteria."""
    changed = replace(
        problem,
        criteria=(*problem.criteria[:place], criterion, *problem.criteria[place:]),
        scores=np.insert(problem.scores, place, _scores(problem, column, criterion), axis=1),
        others=tuple(each for each in problem.others if each is not column),
        **problem.column_renamed(column.name, criterion.name),
    )
    for rule, before, after in zip(problem.knock_outs, problem.knocked_out, changed.knocked_out, strict=True):
        if not np.array_equal(before, after):
            raise InputError(
                f"The rule {quoted(problem.words(rule))} would apply to other alternatives if {quoted(column.name)} "
                "were this criterion. Remove the rule first."
            )
    return changed


def _scores(problem: Problem, column: TableColumn, criterion: Criterion) -> Floats:
    scores = column.positions_in(criterion.levels) if criterion.levels else column.numbers
    if len(lost := np.flatnonzero(np.isnan(scores) & column.is_filled)):
        row = int(lost[0])
        raise InputError(
            f"In {quoted(column.name)}, the {quoted(column.texts[row])} of {quoted(problem.labels[row])} is no "
            f"{'level of the new criterion' if criterion.levels else 'number'}. Correct or empty that cell first."
        )
    return scores
