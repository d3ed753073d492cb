"""Columns that were worked out from the others, such as the owner's total. They are kept, but not learned from."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.cells.headings import names_a_product_of_marks
from mcda_core.files.reading.meaning.scores import Draft
from mcda_core.files.reading.meaning.stated_card import StatedCard
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.products import products_in
from mcda_core.files.reading.roles.running_totals import running_totals
from mcda_core.insight.notes import scale_words
from mcda_core.insight.owners_total import find_total, mistyped_totals
from mcda_core.problem import Problem, Scale
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import amount, listed, quoted
from mcda_core.support.total_headings import PLAIN, is_rank_heading, total_sign
from mcda_core.support.weighted_sums import find_weighted_sums, sampled_rows, slips_in

_FEWEST_RANKED = 6


def without_computed(
    drafts: Mapping[Column, Draft], told: Collection[Column], card: StatedCard, notes: Notes
) -> dict[Column, Draft]:
    """The criteria that remain. The user has `told` us of some columns that they are criteria."""
    columns = [column for column, draft in drafts.items() if not draft.is_unordered]
    free = [each for each in columns if each not in told and not drafts[each].levels]
    if len(columns) < 2 or not free:
        return dict(drafts)
    rows = sampled_rows(len(columns[0].cells))
    scores = {each: drafts[each].scores[rows] for each in columns}
    ranks = [each for each in free if is_rank_heading(each.name)]
    unstated = [each for each in free if not (card.weights.get(each.index) or each.heading.direction)]
    numbers = {each: drafts[each].scores for each in columns if not drafts[each].levels}
    running = running_totals({each.name: its for each, its in numbers.items()})
    reasons = {each: running[each.name] for each in unstated if each.name in running}
    # What a running total adds up is what its owner ranks by, product or not.
    reasons = reasons or _products({each: scores[each] for each in numbers}, unstated, notes)
    sums, terms = _sums(
        {each: its for each, its in scores.items() if each not in (*ranks, *reasons)}, free, card, notes
    )
    reasons |= sums
    if card.has_weights and len(columns) > 2:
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


def checked_against_its_total(problem: Problem, notes: Notes, may_rescale: bool) -> Problem:
    """Say which scales are assumed, and in which rows the file's own total is not what the scores give."""
    for column, rows in mistyped_totals(problem).items():
        names = listed((problem.labels[row] for row in rows), 6)
        notes.warn(f"{quoted(column)} is a weighted sum of other columns, except for {names}. Check that.")
    problem = _with_scales_of_its_total(problem, notes) if may_rescale else problem
    assumed = [each for each in problem.criteria if each.scale and each.scale.assumed]
    if assumed and problem.stated_weights is not None:
        notes.assume(f"Scales taken from the table's range: {scale_words(assumed)}.", "scales")
    return problem


def _with_scales_of_its_total(problem: Problem, notes: Notes) -> Problem:
    """A total that multiplies weights by the marks as they stand shows that all are marked on one scale."""
    if problem.stated_weights is None or (total := find_total(problem)) is None:
        return problem
    is_open = [each.name in total.scales and each.scale is not None and each.scale.assumed for each in problem.criteria]
    ends = [total.scales[each.name] for each, its in zip(problem.criteria, is_open, strict=True) if its]
    if ends and np.min(ends) < np.max(ends):
        shared = Scale(np.min(ends), np.max(ends))
        pairs = zip(problem.criteria, is_open, strict=True)
        scaled = replace(problem, criteria=tuple(replace(each, scale=shared) if its else each for each, its in pairs))
        if find_total(scaled) is None:
            reach = " to ".join(map(amount, shared.ends))
            notes.assume(
                f"So that the weights give {quoted(total.column)}, all marks are on one scale: {reach}.", "scales"
            )
            return scaled
    notes.warn(f"The stated weights and scales do not give the file's own total. {total.sentences[0]}")
    return problem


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


def _products(scores: Mapping[Column, Floats], free: list[Column], notes: Notes) -> dict[Column, str]:
    """Why each product of marks is left out."""
    columns, reasons = list(scores), {}
    for at, product in products_in(list(scores.values())).items():
        column, names = columns[at], [columns[each].name for each in product.factors]
        factors = listed(map(quoted, names))
        if column not in free:
            continue
        if not (product.is_of_marks and names_a_product_of_marks(column.name, names)):
            notes.assume(
                f"{quoted(column.name)} is the product of {factors}, and is a criterion beside them.", "ignore"
            )
            continue
        reasons[column] = f"is the product of {factors}"
        if not product.is_exact:
            notes.warn(f"{quoted(column.name)} is the product of {factors} in most rows, but not in all. Check that.")
    return reasons


def _sums(
    scores: Mapping[Column, Floats], free: list[Column], card: StatedCard, notes: Notes
) -> tuple[dict[Column, str], dict[Column, dict[Column, float]]]:
    """Why each column is left out, and for each total the coefficients of its parts."""
    columns, reasons, terms = list(scores), {}, {}
    if len(columns) < 3:
        return {}, {}
    signs = [total_sign(each.name) for each in columns]
    table = np.column_stack(list(scores.values()))
    for at in (at for at, sign in enumerate(signs) if sign == PLAIN):
        table[slips_in(table[:, at], table[:, np.not_equal(signs, PLAIN)]), at] = np.nan
    sums = find_weighted_sums(table, signs, [each in free for each in columns])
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
