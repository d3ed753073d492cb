"""Settle which end of each criterion is best: as stated, or else as the examples and its name suggest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mcda_core.engine.selection import associations
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.scores import Draft
from mcda_core.files.reading.vocabulary import find_scale
from mcda_core.problem import Criterion, Direction, Problem
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.phrases import listed, quoted


def settle_criteria(
    drafts: Sequence[Draft], credibilities: Floats, notes: Notes
) -> tuple[tuple[Criterion, ...], Floats]:
    """The criteria and their scores. Rows of zeros in `credibilities` have no say."""
    rows = associations.thinned(np.flatnonzero(credibilities.any(axis=1)))
    merit = credibilities[rows] @ np.arange(credibilities.shape[1], dtype=float)
    ordered = _ranks([draft for draft in drafts if not draft.is_unordered], rows)
    unexplained = associations.residuals(ordered, merit) if len(rows) else merit
    drafts = [_order_levels(draft, rows, unexplained, notes) if draft.is_unordered else draft for draft in drafts]
    links = associations.measure_associations(_ranks(drafts, rows), merit)
    criteria, columns = [], []
    suggestions: dict[str, list[str]] = {}
    for index, draft in enumerate(drafts):
        sign, reason = _direction(draft, links.sign(index))
        if draft.levels:
            draft = _reordered(draft, np.arange(len(draft.levels))[::sign])
        if reason and draft.levels and draft.order_from != "examples":
            order = " < ".join(draft.levels)
            notes.assume(f"From worst to best, {quoted(draft.name)} runs {order} (suggested {reason}).", "levels")
        elif reason and not draft.levels:
            best = "more is better" if sign > 0 else "less is better"
            suggestions.setdefault(f"Suggested {reason}: {best}", []).append(quoted(draft.name))
        elif (
            not reason
            and links.sign(index) == -sign
            and min(-sign * links.alone[index], -sign * links.jointly[index]) > 3
        ):
            notes.warn(f"The examples run against the stated best end of {quoted(draft.name)}. Check it.")
        direction: Direction = "min" if sign < 0 and not draft.levels else "max"
        criteria.append(Criterion(draft.name, direction, draft.unit, draft.levels, suggested=bool(reason)))
        columns.append(draft.scores)
    for suggestion, names in suggestions.items():
        notes.assume(f"{suggestion} on {listed(names, most=50)}.", "directions")
    return tuple(criteria), np.column_stack(columns)


def _ranks(drafts: Sequence[Draft], rows: Integers) -> Floats:
    scores = np.array([draft.scores[rows] for draft in drafts]).reshape(len(drafts), len(rows))
    return associations.standard_ranks(scores.T)


def _direction(draft: Draft, sign_in_examples: int) -> tuple[int, str]:
    """1 to keep the draft's order and -1 to turn it, and the ground for it if it is only a suggestion."""
    if draft.order_from == "merit":
        return 1, "" if draft.direction else "by the words"
    if draft.order_from == "examples":
        return 1, "by the examples"
    if draft.stated_sign:
        return draft.stated_sign, ""
    if sign_in_examples:
        return sign_in_examples, "by the examples"
    if draft.sounds_like_a_cost and draft.order_from != "grade":
        return -1, "by the name"
    return 1, "for want of evidence"


def _order_levels(draft: Draft, rows: Integers, unexplained: Floats, notes: Notes) -> Draft:
    """By how much better each level's examples are than the other criteria lead one to expect."""
    held = draft.scores[rows, None] == np.arange(len(draft.levels))
    # One imaginary neutral example a level keeps a rare level from taking an end by luck.
    effects = unexplained @ held / (held.sum(axis=0) + 1)
    draft = replace(_reordered(draft, np.argsort(effects, kind="stable")), order_from="examples")
    ground = "the examples suggest" if effects.any() else "with no examples to go by, they stand as they first appear:"
    notes.warn(
        f"The levels of {quoted(draft.name)} have no known order. From worst to best, {ground} "
        f"{' < '.join(draft.levels)}. Put them in order, or leave the column out if it is no criterion."
    )
    return draft


def _reordered(draft: Draft, order: Integers) -> Draft:
    known = ~np.isnan(draft.scores)
    scores = draft.scores.copy()
    scores[known] = np.argsort(order)[draft.scores[known].astype(int)]
    return replace(draft, scores=scores, levels=tuple(draft.levels[position] for position in order))


def suggest_again(problem: Problem) -> Problem:
    """Turn the unconfirmed criteria that the present examples clearly run against. The same object if there is none."""
    if not any(criterion.suggested for criterion in problem.criteria):
        return problem
    rows = associations.thinned(np.flatnonzero(problem.is_example & ~problem.excluded))
    merit = problem.credibilities[rows] @ np.arange(len(problem.classes), dtype=float)
    links = associations.measure_associations(associations.standard_ranks(problem.scores[rows]), merit)
    criteria, scores = list(problem.criteria), problem.scores.copy()
    for index, criterion in enumerate(criteria):
        scale = find_scale(criterion.levels)
        against = links.sign(index) == (-1 if criterion.direction == "max" else 1)
        if not (criterion.suggested and against) or (scale and scale.kind == "merit"):
            continue
        if criterion.levels:
            criteria[index] = replace(criterion, levels=criterion.levels[::-1])
            scores[:, index] = len(criterion.levels) - 1 - scores[:, index]
        else:
            criteria[index] = replace(criterion, direction="min" if criterion.direction == "max" else "max")
    return problem if tuple(criteria) == problem.criteria else replace(problem, criteria=tuple(criteria), scores=scores)
