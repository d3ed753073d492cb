"""Settle which scores of each criterion are best: as stated, or else as the examples and its name suggest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mcda_core.engine.selection.directions import leanings
from mcda_core.errors import InputError
from mcda_core.files.reading.cells.headings import risk_factors, sounds_like_a_cost
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.meaning.scores import Draft
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import Best, Criterion, Problem
from mcda_core.problem.kinds import Hunch
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted


def stated_criteria(drafts: Sequence[Draft], notes: Notes) -> tuple[tuple[Criterion, ...], Floats]:
    """The criteria and their scores, before the examples have had their say."""
    criteria, columns = [], []
    risks = risk_factors([draft.name for draft in drafts])
    for draft in drafts:
        if draft.levels and isinstance(draft.direction, Best) and draft.order_from != "user":
            raise InputError(f'{quoted(draft.name)} holds words, so no number is best on it. Say "peak" or "category".')
        backwards = bool(draft.levels) and draft.stated_sign < 0
        rising = replace(draft, levels=draft.levels[::-1], direction="max") if backwards else draft
        criteria.append(_criterion(rising, draft.name in risks))
        columns.append(len(draft.levels) - 1 - draft.scores if backwards else draft.scores)
    if unordered := [quoted(each.name) for each in drafts if each.is_unordered and each.direction != "category"]:
        notes.assume(
            f"Read as categories, with a value for each level and no order: {listed(unordered, 50)}.", "levels"
        )
    return tuple(criteria), np.column_stack(columns)


def with_guesses(problem: Problem, drafts: Sequence[Draft], notes: Notes) -> Problem:
    """The problem with a direction for each criterion that has none stated."""
    open_ones = [at for at, criterion in enumerate(problem.criteria) if criterion.guessed and not drafts[at].guess]
    found = leanings(problem.examples) if open_ones else None
    grounds = {at: "by the words" for at, each in enumerate(problem.criteria) if each.suggested and not each.guessed}
    otherwise = "for want of evidence" if problem.stated_weights is None else "by default"
    for index in open_ones:
        hunch, shown = problem.criteria[index].hunch, found and found.shown(index)
        problem = problem.with_direction(index, shown or hunch)
        grounds[index] = "by the examples" if shown else "by the name" if hunch == "min" else otherwise

    suggestions: dict[str, list[str]] = {}
    for index, ground in sorted(grounds.items()):
        criterion = problem.criteria[index]
        if criterion.levels and criterion.kind.sign:
            order = criterion.scale_words
            notes.assume(f"From worst to best, {quoted(criterion.name)} runs {order} (suggested {ground}).", "levels")
        else:
            suggestions.setdefault(f"Suggested {ground}: {criterion.kind.words}", []).append(quoted(criterion.name))
    for suggestion, names in suggestions.items():
        notes.assume(f"{suggestion} on {listed(names, most=50)}.", "directions")
    return problem


def hunch_for(criterion: Criterion, is_a_risk: bool = False) -> Hunch:
    """What a criterion would be taken for without any example: less is better if its name sounds like a cost."""
    is_cost = is_a_risk or sounds_like_a_cost(criterion.name, criterion.levels)
    if not criterion.levels:
        return "min" if is_cost else "max"
    if (scale := find_scale(criterion.levels)) is None:
        return "category"
    is_cost = is_cost and scale.kind not in ("grade", "merit")
    return "max" if (scale.labels == criterion.levels) != is_cost else "min"


def _criterion(draft: Draft, is_a_risk: bool) -> Criterion:
    if draft.is_unordered:
        return Criterion(draft.name, "category", draft.unit, draft.levels)
    by_words = draft.order_from == "merit"
    direction = "max" if draft.direction is None or (draft.levels and draft.direction == "min") else draft.direction
    suggested = draft.direction is None or draft.guess in ("suggested", "by its words")
    guessed = draft.guess in ("suggested", "confirmed") or (draft.direction is None and not by_words)
    criterion = Criterion(
        draft.name, direction, draft.unit, draft.levels, suggested, guessed=guessed, style=draft.style
    )
    return replace(criterion, hunch=hunch_for(criterion, is_a_risk)) if guessed else criterion
