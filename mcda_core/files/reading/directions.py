"""Settle which end of each criterion is best: as stated, or else as the examples and its name suggest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mcda_core.engine.selection.associations import class_links
from mcda_core.engine.selection.orders import level_effects
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.scores import Draft
from mcda_core.problem import Criterion, Direction
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.phrases import listed, quoted


def settle_criteria(
    drafts: Sequence[Draft], credibilities: Floats, notes: Notes
) -> tuple[tuple[Criterion, ...], Floats]:
    """The criteria and their scores. Rows of zeros in `credibilities` have no say."""
    effects = level_effects(_scores(drafts), [draft.unordered_levels for draft in drafts], credibilities)
    drafts = [_order_levels(draft, effects[at], notes) if at in effects else draft for at, draft in enumerate(drafts)]
    links = class_links(_scores(drafts), credibilities)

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
        elif not reason and links.contradict(index, sign):
            notes.warn(f"The examples run against the stated best end of {quoted(draft.name)}. Check it.")
        direction: Direction = "min" if sign < 0 and not draft.levels else "max"
        criteria.append(Criterion(draft.name, direction, draft.unit, draft.levels, suggested=bool(reason)))
        columns.append(draft.scores)
    for suggestion, names in suggestions.items():
        notes.assume(f"{suggestion} on {listed(names, most=50)}.", "directions")
    return tuple(criteria), np.column_stack(columns)


def _scores(drafts: Sequence[Draft]) -> Floats:
    return np.column_stack([draft.scores for draft in drafts])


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


def _order_levels(draft: Draft, effects: Floats, notes: Notes) -> Draft:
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
