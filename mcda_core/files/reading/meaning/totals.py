"""Columns that were worked out from the others, such as the owner's total. They are kept, but not learned from."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.meaning.scores import Draft
from mcda_core.files.reading.meaning.stated_card import StatedCard
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.total_headings import PLAIN, is_rank_heading, total_sign
from mcda_core.support.weighted_sums import find_weighted_sums, sampled_rows

_FEWEST_RANKED = 6


def without_computed(
    drafts: Mapping[Column, Draft], told: Collection[Column], card: StatedCard, notes: Notes
) -> dict[Column, Draft]:
    """The criteria that remain. The user has `told` us of some columns that they are criteria."""
    columns = [column for column, draft in drafts.items() if not draft.is_unordered]
    free = [each for each in columns if each not in told and not drafts[each].levels]
    if len(columns) < 3 or not free:
        return dict(drafts)
    rows = sampled_rows(len(columns[0].cells))
    scores = {each: drafts[each].scores[rows] for each in columns}
    ranks = [each for each in free if is_rank_heading(each.name)]
    reasons, terms = _sums({each: its for each, its in scores.items() if each not in ranks}, free, card, notes)
    if card.has_weights:
        # A short table has too few rows to prove a sum, but the scorecard itself passes this column over.
        passed_over = (each for each in free if total_sign(each.name) == PLAIN and not card.weights.get(each.index))
        reasons = dict.fromkeys(passed_over, "is headed like a total, and has no weight") | reasons
    totals, n_rows = list(reasons), len(columns[0].cells)
    for column in (each for each in free if each not in reasons and not card.weights.get(each.index)):
        if column in ranks or _holds_ranks(scores[column], n_rows):
            for total in (each for each in totals if _runs_with(scores[column], scores[each])):
                reasons[column] = f"ranks the rows by {quoted(total.name)}"
    if len(reasons) == len(drafts):
        return dict(drafts)
    for reason in dict.fromkeys(reasons.values()):
        names = listed(quoted(each.name) for each in columns if reasons.get(each) == reason)
        notes.assume(f"Not used as a criterion, since it {reason}: {names}.", "use")
    kept = {column: draft for column, draft in drafts.items() if column not in reasons}
    for total, coefficients in terms.items():
        if card.has_weights and set(coefficients) == set(filter(card.counts, kept)):
            kept |= _as_in_the_total(kept, total, coefficients, notes)
    return kept


def _as_in_the_total(
    drafts: Mapping[Column, Draft], total: Column, coefficients: Mapping[Column, float], notes: Notes
) -> dict[Column, Draft]:
    """The scorecard's own total shows which way each score runs: a "Price" that it adds is a mark for the price."""
    are_costs = (drafts[each].sounds_like_a_cost or drafts[each].stated_sign < 0 for each in coefficients)
    if total_sign(total.name) != PLAIN or total.heading.direction == "min" or all(are_costs):
        return {}
    if any(drafts[column].stated_sign * each < 0 for column, each in coefficients.items()):
        return {}
    turned = {}
    for column, coefficient in coefficients.items():
        draft = drafts[column]
        if draft.direction is None and not draft.levels:
            turned[column] = replace(draft, direction="max" if coefficient > 0 else "min")
    for direction, words in (("max", "more"), ("min", "less")):
        if names := [quoted(each.name) for each in turned.values() if each.direction == direction]:
            notes.assume(f"As in {quoted(total.name)}, {words} is better on {listed(names, 50)}.", "directions")
    return turned


def _sums(
    scores: Mapping[Column, Floats], free: list[Column], card: StatedCard, notes: Notes
) -> tuple[dict[Column, str], dict[Column, dict[Column, float]]]:
    """Why each column is left out, and for each total the coefficients of its parts."""
    columns, reasons, terms = list(scores), {}, {}
    if len(columns) < 3:
        return {}, {}
    signs = [total_sign(each.name) for each in columns]
    sums = find_weighted_sums(np.column_stack(list(scores.values())), signs, [each in free for each in columns])
    for found in (each for each in sums if len(each.parts) > 1):
        total, parts = columns[found.total], [columns[at] for at in sorted(found.parts)]
        names = listed((quoted(each.name) for each in parts), 6)
        if card.weights.get(total.index) and not any(map(card.counts, parts)):
            continue  # The scorecard weighs this subtotal in place of its parts.
        if total.heading.direction and total_sign(total.name) != PLAIN:
            notes.warn(f"{quoted(total.name)} is a weighted sum of {names}. Leave it out if it is no criterion.")
        else:
            reasons[total] = f"is a weighted sum of {names}"
            terms[total] = {columns[at]: each for at, each in zip(found.parts, found.coefficients, strict=True)}
    in_a_total = {part for its in terms.values() for part in its}
    copies = {columns[each.total]: columns[each.parts[0]] for each in sums if len(each.parts) == 1}
    copies = {copy: source for copy, source in copies.items() if source in in_a_total or source in reasons}
    if len(copies) > 1 or set(copies.values()) & set(reasons):
        for copy, source in copies.items():
            # The weight may stand over the weighted score, and then that is the one to keep.
            is_weighed = card.weights.get(copy.index) and not card.weights.get(source.index) and source in free
            reasons.setdefault(source if is_weighed else copy, "repeats another column on another scale")
    return reasons, terms


def _holds_ranks(scores: Floats, n_rows: int) -> bool:
    """Whole numbers up to the number of rows, of which few are shared."""
    known = scores[~np.isnan(scores)]
    is_spread = len(np.unique(known)) > max(len(known) / 2, _FEWEST_RANKED)
    return is_spread and known.min() >= 1 and known.max() <= n_rows and bool((known == known.round()).all())


def _runs_with(ranks: Floats, totals: Floats) -> bool:
    """No two rows with different totals are ranked the other way round, whichever end comes first."""
    known = ~np.isnan(ranks + totals)
    ranks, totals = ranks[known], totals[known]
    ordered = (each[np.lexsort((each, totals))] for each in (ranks, -ranks))
    return len(np.unique(ranks)) > 1 and any((np.diff(each) >= 0).all() for each in ordered)
