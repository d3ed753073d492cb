"""What every problem must satisfy, with a message that names the place and the cure."""

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.kinds import MISSING_POLICIES
from mcda_core.support.arrays import Mask

if TYPE_CHECKING:
    from mcda_core.problem.table import Problem


def check_problem(problem: "Problem") -> None:
    for check in (_check_layout, _check_scores, _check_assignments, _check_rules):
        check(problem)


def _check_rules(problem: "Problem") -> None:
    m, q = len(problem), len(problem.classes)
    columns = Counter([*problem.criterion_names, *(column.name for column in problem.others)])
    for column in problem.others:
        if columns[column.name] > 1:
            raise InputError(f'More than one column is called "{column.name}". Give each a name of its own.')
        if not len(column.texts) == len(column.numbers) == m:
            raise InputError(f'The column "{column.name}" must have a cell for each of the {m} alternatives.')
    for name in [rule.column for rule in problem.knock_outs] + [each.column for each in problem.limits if each.column]:
        if name not in columns:
            raise InputError(f'A knock-out or a limit needs the column "{name}". Remove it first.')
    if not all(0 <= rule.at_best < q - 1 for rule in problem.knock_outs):
        raise InputError("A knock-out must name a class below the best one, or it would hold nothing back.")
    if not all(0 < limit.on < q for limit in problem.limits):
        raise InputError("A limit must be on a class above the worst one, so that there is a class to move down to.")
    rows = [each.row for each in problem.overrides]
    classes = [place for each in problem.overrides for place in (each.decision, each.replaced or 0)]
    if len(set(rows)) < len(rows) or not all(0 <= row < m for row in rows) or not all(0 <= at < q for at in classes):
        raise InputError("Each override needs a row of its own, and one of the classes.")


def _check_layout(problem: "Problem") -> None:
    m, n, q = len(problem.names), len(problem.criteria), len(problem.classes)
    shapes = [("scores", problem.scores, (m, n)), ("credibilities", problem.credibilities, (m, q))]
    shapes += [
        (f'votes of "{ballot.participant}"', votes, (m, q)) for ballot in problem.ballots for votes in ballot.rounds
    ]
    for what, array, expected in [*shapes, ("weights", problem.weights, (m,)), ("exclusions", problem.excluded, (m,))]:
        if array.shape != expected:
            raise InputError(f"The {what} must have the shape {expected}; found {array.shape}.")
    participants = [ballot.participant for ballot in problem.ballots]
    for kind, names in (("criterion", problem.criterion_names), ("class", problem.classes), ("person", participants)):
        for name, count in Counter(names).items():
            if not name.strip():
                raise InputError(f"A {kind} has no name. Give it one.")
            if count > 1:
                raise InputError(f'More than one {kind} is called "{name}". Give each a name of its own.')
    if problem.missing not in MISSING_POLICIES:
        raise InputError(f"The policy for gaps must be one of {list(MISSING_POLICIES)}; found {problem.missing!r}.")


def _check_scores(problem: "Problem") -> None:
    for criterion, column in zip(problem.criteria, problem.scores.T, strict=True):
        wrong = np.isinf(column)
        if criterion.levels:
            wrong = ~np.isnan(column) & ~np.isin(column, np.arange(len(criterion.levels)))
        expected = "one of its levels" if criterion.levels else "a finite number"
        _refuse(problem, wrong, f'the score on "{criterion.name}" must be {expected}, or be left empty')


def _check_assignments(problem: "Problem") -> None:
    for votes in (problem.credibilities, *(each for ballot in problem.ballots for each in ballot.rounds)):
        totals = votes.sum(axis=1)
        sound = (votes >= 0).all(axis=1) & ((totals == 0) | (np.abs(totals - 1) < 1e-6))
        _refuse(problem, ~sound, "credibilities must be 0 or more and add up to 100%, or all be empty")
    _refuse(problem, ~(np.isfinite(problem.weights) & (problem.weights > 0)), "the weight must be a number above 0")


def _refuse(problem: "Problem", wrong: Mask, rule: str) -> None:
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(f'Row {row + 1} ("{problem.names[row]}"): {rule}.')
