"""Put the stated weights, scales and groups on the criteria, and say what they come to."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.heading_marks import scale_in, weight_in
from mcda_core.files.reading.meaning.scores import Draft
from mcda_core.files.reading.meaning.stated_card import StatedCard, distinct_name
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.insight.notes import scale_words, shares_in_words
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.criterion import Scale
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import amount, counted, listed, quoted

_MOST_STRAYS = 0.2
"""As a share of the scores. With more outside it, what a heading gives is no scale."""
_OTHER_SHARE = 0.005
_ROUNDED_WHOLE, _NEARLY_WHOLE = 0.021, 0.25
"""Weights that miss 1 or 100 by a share between these were probably meant to add up to it."""


def with_signs(drafts: Mapping[Column, Draft], card: StatedCard, notes: Notes) -> list[Draft]:
    """A negative weight says that less is better."""
    signed = dict(drafts)
    for column, draft in drafts.items():
        if min(card.weights.get(column.index, 0), card.group_weights.get(card.groups.get(column.index, ""), 0)) >= 0:
            continue
        name = quoted(draft.name)
        is_open = draft.direction in (None, "min") or draft.guess
        if is_open and not draft.is_unordered and draft.order_from not in ("user", "merit"):
            signed[column] = replace(draft, direction="min", guess="")
            notes.assume(f"{name} has a negative weight, so less is better.", "directions")
        else:
            notes.warn(
                f"{name} has a negative weight, but its stated direction or its levels say which scores are best."
            )
    return list(signed.values())


def with_scorecard(
    problem: Problem, table: Table, columns: Sequence[Column], card: StatedCard, options: ReadOptions, notes: Notes
) -> Problem:
    """`columns` are those of the problem's criteria."""
    scales = [_scale(*each, card, notes) for each in zip(columns, problem.criteria, problem.scores.T, strict=True)]
    for name in options.scales:
        if (column := table.find(name)) in columns and problem.criteria[columns.index(column)].levels:
            raise InputError(f"{quoted(column.name)} has levels, and those are its scale. Give it no other.")
    weighted = _with_card(problem, dict(enumerate(columns)), card, scales)
    if lost := [quoted(each.name) for each in table.columns if card.weights.get(each.index) and each not in columns]:
        notes.warn(
            f"The weight on {lost[0]} was not used, since that is no criterion. The others share it."
            if len(lost) == 1
            else f"The weights on {listed(lost)} were not used, since those are no criteria. The others share them."
        )
    _report(weighted, card, options, notes)
    return weighted


def compare_with_own(like: Problem, matched: Mapping[str, Column], card: StatedCard, notes: Notes) -> None:
    """A second file changes no weight and no scale, so say if it states others."""
    columns = {at: matched[name] for at, name in enumerate(like.criterion_names) if name in matched}
    cure = "To use them, type them in on the Model page, or start a new project with this file."
    if card.has_weights:
        bare = replace(like.take(np.arange(0)), criteria=tuple(replace(each, weight=None) for each in like.criteria))
        groups = {column.index: like.criteria[at].group for at, column in columns.items() if like.criteria[at].group}
        stated = _with_card(bare, columns, replace(card, groups=card.groups or groups), [None] * len(like.criteria))
        own, other = like.stated_weights, stated.stated_weights
        if other is not None and (own is None or not np.allclose(own, other, rtol=0, atol=_OTHER_SHARE)):
            kept = "The project has none, and stays so" if own is None else "The project's own stand"
            notes.warn(f"This file states weights {listed(card.sources)}: {shares_in_words(stated)}. {kept}. {cure}")
        else:
            notes.assume(f"The weights {listed(card.sources)} change nothing.")
    scales = {like.criteria[at]: card.scales[each.index] for at, each in columns.items() if each.index in card.scales}
    if names := [quoted(each.name) for each, scale in scales.items() if not scale.assumed and scale.ends != each.ends]:
        notes.warn(f"This file states other scales for {listed(names)}. The project's own stand. {cure}")
    groups = {at: card.groups[each.index] for at, each in columns.items() if each.index in card.groups}
    is_a_title = card.are_groups_headings and not like.groups and len(set(groups.values())) in (1, len(groups))
    others = [name for at, name in groups.items() if like.criteria[at].group not in (name, distinct_name(name))]
    if others and not is_a_title:
        notes.warn(
            f"This file groups criteria in another way, under {listed(map(quoted, dict.fromkeys(others)))}. "
            "The project's own groups stand. To change them, edit them on the Data page."
        )


def _with_card(
    problem: Problem, columns: Mapping[int, Column], card: StatedCard, scales: Sequence[Scale | None]
) -> Problem:
    """`columns` go by the positions of their criteria."""
    groups = {at: card.groups[each.index] for at, each in columns.items() if each.index in card.groups}
    largest, weights = max(Counter(groups.values()).values(), default=1), dict(card.weights)
    # One heading over all criteria is a title, and one for each is a second name.
    if card.are_groups_headings and (largest == 1 or (largest == len(columns) and not card.group_weights)):
        weights |= {
            columns[at].index: card.group_weights[name] for at, name in groups.items() if name in card.group_weights
        }
        groups = {}
    names = {name: distinct_name(name) if name in problem.criterion_names else name for name in groups.values()}
    criteria = list(problem.criteria)
    for at, column in columns.items():
        weight = weights.get(column.index)
        group = names[groups[at]] if at in groups else ""
        # In "Price (min, 40%)", what stands beside the direction has passed for a unit.
        unit = criteria[at].unit
        is_mark = (weight and weight_in(f"({unit})")) or (scales[at] and scale_in(f"({unit})"))
        criteria[at] = replace(
            criteria[at], weight=weight and abs(weight), scale=scales[at], group=group, unit="" if is_mark else unit
        )
    of_groups = {names[name]: abs(weight) for name, weight in card.group_weights.items() if name in names}
    return replace(problem, criteria=tuple(criteria), group_weights=of_groups)


def fitting_scale(ends: tuple[float, float] | None, scores: Floats) -> Scale | None:
    """A heading's scale, unless the scores clearly lie outside it, as they do under "Sales (2020-2024)"."""
    if ends is None:
        return None
    n_known, n_outside = int(np.count_nonzero(~np.isnan(scores))), _count_outside(ends, scores)
    return Scale(*ends) if n_outside <= max(_MOST_STRAYS * n_known, n_known > 2) else None


def _count_outside(ends: tuple[float, float], scores: Floats) -> int:
    return int(np.count_nonzero((scores < ends[0]) | (scores > ends[1])))


def _scale(column: Column, criterion: Criterion, scores: Floats, card: StatedCard, notes: Notes) -> Scale | None:
    if criterion.levels:
        return None
    headed, name = card.heading_scales.get(column.index), quoted(criterion.name)
    scale = card.scales.get(column.index) or fitting_scale(headed, scores)
    if scale and not scale.assumed and (count := _count_outside(scale.ends, scores)):
        first = scores[(scores < scale.low) | (scores > scale.high)][0]
        notes.warn(
            f"{name} has {counted(count, 'score')} outside its scale of {amount(scale.low)} to {amount(scale.high)}, "
            f"such as {amount(first)}. Correct the table or the scale."
        )
    elif scale is None and headed and 2 * _count_outside(headed, scores) <= len(scores):
        notes.assume(f"Many scores lie outside what the heading of {name} gives, so that is no scale.", "scales")
    return scale


def _report(problem: Problem, card: StatedCard, options: ReadOptions, notes: Notes) -> None:
    if problem.groups:
        members = (
            f"{name} ({listed(problem.criterion_names[at] for at in its)})" for name, its in problem.groups.items()
        )
        notes.assume(f"Groups of criteria: {'; '.join(members)}.", "groups")
    if stated := [each for each in problem.criteria if each.scale and not each.scale.assumed]:
        notes.assume(f"Stated scales: {scale_words(stated)}.", "scales")
    if problem.stated_weights is None:
        if card.weights or card.group_weights:
            notes.warn("No criterion has a weight above 0, so the weights were not used.")
        return
    sources = [*card.sources, *(["in the options"] if options.weights else [])]
    notes.assume(f"Stated weights, {listed(sources)}: {shares_in_words(problem)}.", "weights")
    unweighted = [each for each, share in zip(problem.criteria, problem.stated_weights, strict=True) if not share]
    if card.sources and (names := [quoted(each.name) for each in unweighted if each.weight is None]):
        notes.warn(
            f"The scorecard gives no weight to {listed(names)}. State one, or leave such a column out.", "weights"
        )
    total = sum(each.weight or 0 for each in problem.criteria)
    misses = [abs(total / whole - 1) for whole in (1, 100)]
    if not problem.group_weights and _ROUNDED_WHOLE < min(misses) < _NEARLY_WHOLE:
        notes.warn(f"The weights add up to {total:g}, and were scaled to make 100%. Check that none is mistyped.")
