"""Changes to a problem's criteria, classes and cells, within the reader's limits. Each returns a new one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.directions import suggest_again
from mcda_core.files.reading.file_limits import MAX_CLASSES, MAX_CRITERIA, MAX_LEVELS
from mcda_core.problem import Criterion, Problem
from mcda_core.statements import Statement, criteria_in


def with_criterion(problem: Problem, index: int, **changes: Any) -> Problem:
    criteria = list(problem.criteria)
    criteria[index] = replace(criteria[index], **changes)
    return replace(problem, criteria=tuple(criteria))


def with_levels(problem: Problem, index: int, levels: Sequence[str]) -> Problem:
    """The same levels in another order, and maybe more. Every alternative keeps its label."""
    if len(levels) > MAX_LEVELS:
        raise InputError(f"A criterion can have up to {MAX_LEVELS} levels.")
    criteria, scores = list(problem.criteria), problem.scores.copy()
    moves = np.array([list(levels).index(level) for level in criteria[index].levels])
    known = ~np.isnan(scores[:, index])
    scores[known, index] = moves[scores[known, index].astype(int)]
    criteria[index] = replace(criteria[index], levels=tuple(levels), suggested=False)
    return replace(problem, criteria=tuple(criteria), scores=scores)


def confirmed(problem: Problem) -> Problem:
    return replace(problem, criteria=tuple(replace(each, suggested=False) for each in problem.criteria))


def with_new_criterion(problem: Problem, criterion: Criterion) -> Problem:
    if len(problem.criteria) >= MAX_CRITERIA or len(criterion.levels) > MAX_LEVELS:
        raise InputError(f"A table can have up to {MAX_CRITERIA} criteria, each with up to {MAX_LEVELS} levels.")
    scores = np.column_stack([problem.scores, np.full(len(problem), np.nan)])
    return replace(problem, criteria=(*problem.criteria, criterion), scores=scores)


def without_criterion(problem: Problem, index: int) -> Problem:
    if len(problem.criteria) == 1:
        raise InputError("This is the only criterion, and sorting needs one. Add another first.")
    criteria = problem.criteria[:index] + problem.criteria[index + 1 :]
    return replace(problem, criteria=criteria, scores=np.delete(problem.scores, index, axis=1))


def with_class_names(problem: Problem, names: Sequence[str]) -> Problem:
    """A new name for each class, from worst to best, and then one for a new best class. An empty name removes one."""
    kept = [(old, new) for old, new in zip([*problem.classes, None], map(str.strip, names), strict=True) if new]
    if not 2 <= len(kept) <= MAX_CLASSES:
        raise InputError(f"Sorting needs from 2 to {MAX_CLASSES} classes; this would leave {len(kept)}.")
    remaining = problem.with_classes([old for old, _ in kept if old is not None])
    renamed = replace(remaining, classes=tuple(new for old, new in kept if old is not None))
    return renamed.with_classes([new for _, new in kept])


def with_cells(problem: Problem, names: Mapping[int, str], scores: Mapping[tuple[int, int], Any]) -> Problem:
    """New names by row, and new scores by row and criterion: a number, a level's label, or None for a gap."""
    new_names, new_scores = list(problem.names), problem.scores.copy()
    for row, name in names.items():
        if not name.strip():
            raise InputError(f'"{problem.names[row]}" needs a name. To delete the row, tick it.')
        new_names[row] = name.strip()
    for (row, index), score in scores.items():
        levels = problem.criteria[index].levels
        new_scores[row, index] = np.nan if score in (None, "") else levels.index(score) if levels else score
    return replace(problem, names=tuple(new_names), scores=new_scores)


def without_rows(problem: Problem, rows: Sequence[int]) -> Problem:
    if len(rows) == len(problem):
        raise InputError("That would leave no alternative. To start afresh, open another table.")
    return problem.take(np.delete(np.arange(len(problem)), rows))


def with_decisions_of(problem: Problem, earlier: Problem) -> Problem:
    """A table that was read afresh, with the directions, orders and policy for gaps that were settled before."""
    settled = {criterion.name: criterion for criterion in earlier.criteria if not criterion.suggested}
    for index, criterion in enumerate(problem.criteria):
        before = settled.get(criterion.name)
        if before is None or not criterion.suggested or not set(criterion.levels) <= set(before.levels):
            continue
        if criterion.levels:
            problem = with_levels(problem, index, before.levels)
        elif not before.levels:
            problem = with_criterion(problem, index, direction=before.direction, suggested=False)
    if problem.classes != earlier.classes and set(problem.classes) == set(earlier.classes):
        problem = suggest_again(problem.with_classes(earlier.classes))
    return replace(problem, missing=earlier.missing)


def renamed_in(statements: Sequence[Statement], old: str, new: str) -> tuple[Statement, ...]:
    def renamed(statement: Statement) -> Statement:
        changes: dict[str, Any] = {
            field: new for field in ("criterion", "other") if getattr(statement, field, "") == old
        }
        return replace(statement, **changes)

    return tuple(map(renamed, statements))


def still_about(statements: Sequence[Statement], problem: Problem) -> tuple[Statement, ...]:
    return tuple(each for each in statements if set(criteria_in(each)) <= set(problem.criterion_names))
