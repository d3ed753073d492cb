"""The changes that the app offers on a table. Each returns a new problem, for `Project.with_problem` to take in."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem import Criterion, Direction, Problem
from mcda_core.problem.combining import has_own_votes
from mcda_core.problem.renaming import Renaming, turned_round
from mcda_core.problem.roles import with_column_as
from mcda_core.problem.roles import without_criterion as without_criterion
from mcda_core.problem.subject import still_fitting
from mcda_core.problem.typed_values import typed_number, with_typed_cell
from mcda_core.project import Project
from mcda_core.statements import Statement
from mcda_core.support.arrays import Floats
from mcda_core.support.marks import is_gap_mark
from mcda_core.support.phrases import counted, listed, quoted
from mcda_core.support.texts import text_key


def losses(old: Project, new: Project, with_overrides: bool = True) -> list[str]:
    """A sentence for each statement, rule and priority that the edit from `old` to `new` has cost or changed.

    Without `with_overrides`, what `changes_between` reports is left out: overrides, and statements that have gone.
    """
    was, now, said = old.problem, new.problem, old.applied_statements
    renamed = Renaming.between(was, now, said).of_statements(said, was)
    lost = [
        f"Removed, as it no longer fits the {'table' if each.alternatives else 'criteria'}: {each}."
        for each in renamed
        if with_overrides and not still_fitting(now, [each])
    ]
    lost += _changed_meanings(renamed, was, now)
    lost += _changed_ranges(was, now)
    if was.classes != now.classes and (gone := _count_cut_offs(was) - _count_cut_offs(now)) > 0:
        lost.append(f"{counted(gone, 'cut-off')} no longer fitted the classes, and went with this change.")
    # With the table as it was, a rule that has gone was removed on purpose.
    if (was.classes, was.names, was.column_names) != (now.classes, now.names, now.column_names):
        for noun, part in (("knock-out", "knock_outs"), ("limit", "limits"), ("override", "overrides")):
            if (gone := len(getattr(was, part)) - len(getattr(now, part))) > 0 and (
                with_overrides or noun != "override"
            ):
                lost.append(f"{counted(gone, noun)} no longer fitted the table, and went with this change.")
    if old.fit and old.fit.adjustment and new.fit and not new.fit.adjustment and new.fit.is_scorecard:
        return [*lost, "The priorities have gone, since the model is now the scorecard as stated."]
    remaining = set(_ranked_classes(new))
    for place, name in _ranked_classes(old).items():
        if place not in remaining:
            lost.append(f"{quoted(name)} is no class any more, so it has left the order of priority.")
    return lost


def _changed_meanings(statements: Sequence[Statement], was: Problem, now: Problem) -> Iterator[str]:
    turned = turned_round(was, now)
    for statement in statements:
        for applied in still_fitting(now, [statement.turned(turned)]):
            if str(applied) != str(statement):
                yield f"A statement has turned with its criterion, so that the same scores stay flat: {applied}."
            elif applied.marks != statement.marks:
                yield f"The levels are in another order, so check that this still says what you mean: {applied}."
            elif set(applied.criteria) != set(statement.criteria):
                yield f'The statement "{applied}" now covers other criteria: {listed(applied.criteria, 12)}.'


def _changed_ranges(was: Problem, now: Problem) -> Iterator[str]:
    """When classes are put in another order."""
    if was.classes == now.classes or set(was.classes) != set(now.classes) or len(was) != len(now):
        return
    before = was.credibilities[:, [was.classes.index(name) for name in now.classes]]
    if len(rows := np.flatnonzero(now.is_range & ((before > 0) != (now.credibilities > 0)).any(axis=1))):
        covered = listed(quoted(now.classes[index]) for index in np.flatnonzero(now.credibilities[rows[0]]))
        yield (
            f"In this order, {counted(len(rows), 'open range covers', 'open ranges cover')} other classes: "
            f"{quoted(now.given(rows[:1])[0])} is now {covered}."
        )


def _count_cut_offs(problem: Problem) -> int:
    return sum(not each.assumed for each in problem.cut_offs)


def _ranked_classes(project: Project) -> dict[int, str]:
    """The table's classes that have a priority, by their place in the order."""
    if project.fit is None or project.fit.adjustment is None:
        return {}
    names = (project.fit.problem.classes[index] for index in project.fit.adjustment.priorities.order)
    return {place: name for place, name in enumerate(names) if name in project.problem.classes}


def with_level_names(problem: Problem, index: int, names: Sequence[str]) -> Problem:
    """A new name for each level of a criterion, in their present order."""
    if not all(name.strip() for name in names):
        raise InputError(f"Each level of {quoted(problem.criteria[index].name)} needs a name. Type one.")
    return problem.with_criterion(index, levels=tuple(map(str.strip, names)))


def confirmed(problem: Problem) -> Problem:
    return replace(problem, criteria=tuple(replace(each, suggested=False) for each in problem.criteria))


def with_stated_direction(problem: Problem, index: int, direction: Direction) -> Problem:
    """The user's own word on a criterion. Numbers become a category's levels, and go back to being numbers."""
    criterion, scores = problem.criteria[index], problem.scores.copy()
    known, stated = ~np.isnan(scores[:, index]), {"suggested": False, "guessed": False}
    if direction == "category" and not criterion.levels:
        codes, scores[known, index] = np.unique(scores[known, index], return_inverse=True)
        levels = tuple(np.format_float_positional(code, trim="-") for code in codes)
        return replace(problem.with_criterion(index, direction=direction, levels=levels, **stated), scores=scores)
    if direction != "category" and (numbers := as_numbers(criterion)) is not None:
        scores[known, index] = numbers[scores[known, index].astype(int)]
        return replace(problem.with_criterion(index, direction=direction, levels=(), **stated), scores=scores)
    return problem.with_direction(index, direction, **stated)


def as_numbers(criterion: Criterion) -> Floats | None:
    """The levels of a category whose levels are all numeric codes."""
    try:
        codes = np.array(criterion.levels, dtype=float)
    except ValueError:
        return None
    return codes if not criterion.kind.is_ordered and np.isfinite(codes).all() else None


def with_level_order(problem: Problem, index: int, levels: Sequence[str]) -> Problem:
    """The user's own order of a criterion's levels, from worst to best. A category becomes a scale by it."""
    return problem.with_levels(index, levels, direction="max", suggested=False, guessed=False)


def with_new_criterion(problem: Problem, criterion: Criterion) -> Problem:
    """A plain column of that name becomes the criterion, and brings its scores."""
    for column in problem.others:
        if criterion.name in (column.name, column.bare_name):
            described = replace(criterion, unit=criterion.unit or column.unit, style=column.style)
            return with_column_as(problem, column, described, len(problem.criteria))
    scores = np.column_stack([problem.scores, np.full(len(problem), np.nan)])
    return replace(problem, criteria=(*problem.criteria, criterion), scores=scores)


def with_class_names(problem: Problem, names: Sequence[str]) -> Problem:
    """A new name for each class, from worst to best, and then one for a new best class. An empty name removes one."""
    kept = [(old, new) for old, new in zip([*problem.classes, None], map(str.strip, names), strict=True) if new]
    if len(kept) < 2:
        raise InputError(f"Sorting needs two classes or more; this would leave {len(kept)}.")
    remaining = problem.with_classes([old for old, _ in kept if old is not None])
    renamed = replace(remaining, classes=tuple(new for old, new in kept if old is not None))
    return renamed.with_classes([new for _, new in kept])


def with_classes_merged(project: Project, worse: int, name: str = "") -> Problem:
    """One class in place of the class `worse` and the next better one, with the credibility and the votes of both.

    The merged class is the successor of whichever of the two had the higher priority, and so takes its place there.
    By default it bears both names.
    """
    problem = project.problem
    if len(problem.classes) < 3:
        raise InputError("Sorting needs two classes or more, so the last two cannot be merged.")
    name = name.strip() or " or ".join(problem.classes[worse : worse + 2])
    ranked = list(_ranked_classes(project).values())
    heir, other = sorted((worse, worse + 1), key=lambda at: [*ranked, problem.classes[at]].index(problem.classes[at]))

    def merged(votes: Floats) -> Floats:
        votes = votes.copy()
        votes[:, heir] += votes[:, other]
        return np.delete(votes, other, axis=1)

    kept = [index for index in range(len(problem.classes)) if index != other]
    return replace(
        problem,
        classes=tuple(name if index == heir else problem.classes[index] for index in kept),
        class_keys=tuple(problem.class_keys[index] for index in kept),
        **problem.votes_mapped(merged),
        **problem.rules_moved([index - (index > worse) for index in range(len(problem.classes))]),
    )


def with_participant_names(problem: Problem, names: Sequence[str]) -> Problem:
    """A new name for each participant. No vote is pooled afresh."""
    pairs = list(zip(problem.ballots, map(str.strip, names), strict=True))
    reviews, renamed = problem.reviews, {text_key(ballot.participant): name for ballot, name in pairs}
    if reviews:
        reviews = replace(reviews, reviewers=tuple(renamed.get(text_key(each), each) for each in reviews.reviewers))
    former = problem.former_names.after("people", {ballot.participant: name for ballot, name in pairs})
    ballots = tuple(replace(ballot, participant=name) for ballot, name in pairs)
    return replace(problem, ballots=ballots, reviews=reviews, former_names=former)


def with_cells(problem: Problem, names: Mapping[int, str], scores: Mapping[tuple[int, int], Any]) -> Problem:
    """New names by row, and new scores by row and criterion: a number, maybe as typed; a level; or None for a gap."""
    new_names, new_scores = list(problem.names), problem.scores.copy()
    for row, name in names.items():
        if not name.strip():
            raise InputError(f'"{problem.names[row]}" needs a name. To delete the row, tick it.')
        new_names[row] = name.strip()
    for (row, index), score in scores.items():
        levels = problem.criteria[index].levels
        if score in levels:
            score = levels.index(score)
        elif score is None or (isinstance(score, str) and is_gap_mark(score)):
            score = np.nan
        elif isinstance(score, str):
            score = typed_number(score, problem.column(problem.criteria[index].name))
        new_scores[row, index] = score
    changed = np.asarray(~np.isclose(new_scores, problem.scores, rtol=0, atol=0, equal_nan=True).all(axis=1))
    former = problem.former_names.after("alternatives", {problem.names[row]: new_names[row] for row in names})
    edited = replace(problem, names=tuple(new_names), scores=new_scores, former_names=former)
    return edited.with_rescored(changed, changed & has_own_votes(problem))


def with_opinions_confirmed(problem: Problem) -> Problem:
    """The votes and overrides on alternatives whose scores have changed still stand."""
    overrides = tuple(replace(each, rescored=False) for each in problem.overrides)
    return replace(problem, overrides=overrides, rescored=np.zeros(len(problem), dtype=bool))


def without_rows(problem: Problem, rows: Sequence[int]) -> Problem:
    if problem.earlier[np.delete(np.arange(len(problem)), rows)].all():
        raise InputError("That would leave no alternative. To start afresh, open another table.")
    return problem.take(np.delete(np.arange(len(problem)), rows))


def with_other_cells(problem: Problem, cells: Mapping[tuple[int, int], str]) -> Problem:
    """New texts by row and by position among the columns that are no criteria."""
    others = list(problem.others)
    for (row, index), text in cells.items():
        others[index] = with_typed_cell(others[index], row, text)
    return replace(problem, others=tuple(others))
