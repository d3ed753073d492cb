"""The weights, scales and groups that a file and the options state, gathered from wherever they stand."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, Sheet, is_gap, key_of, text_of
from mcda_core.files.reading.cells.columns import Column, Table, WeightRow
from mcda_core.files.reading.cells.heading_marks import scale_in, weight_in, without_weight
from mcda_core.files.reading.cells.headings import parse_heading
from mcda_core.files.reading.cells.numerals import numbers_among
from mcda_core.files.reading.layout import criteria_lists as lists
from mcda_core.files.reading.layout.criteria_rows import is_group_label, is_weight_label, is_whole
from mcda_core.files.reading.layout.own_sheets import is_results_workbook
from mcda_core.files.reading.layout.weight_rows import weights_in, without_sum
from mcda_core.files.reading.layout.weighted_pairs import has_weighted_scores
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem.criterion import Scale
from mcda_core.support.phrases import amount, listed, quoted
from mcda_core.support.total_headings import PLAIN, total_sign

_SAME_SHARE = 0.006
"""Shares that were rounded to whole percents differ by less."""


@dataclass
class StatedCard:
    """Columns go by their places in the sheet. A weight may still be negative."""

    weights: dict[int, float] = field(default_factory=dict)
    group_weights: dict[str, float] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)
    """Where the weights stand, as in "in row 3"."""
    groups: dict[int, str] = field(default_factory=dict)
    are_groups_headings: bool = False
    scales: dict[int, Scale] = field(default_factory=dict)
    heading_scales: dict[int, tuple[float, float]] = field(default_factory=dict)
    """These hold only if the scores bear them out."""
    beside: tuple[int, ...] = ()
    """The columns of a list beside the table, which are none of its own."""

    @property
    def has_weights(self) -> bool:
        return any(self.weights.values()) or any(self.group_weights.values())

    def counts(self, column: Column) -> bool:
        return bool(self.weights.get(column.index) or self.group_weights.get(self.groups.get(column.index, "")))


def stated_in_file(sheets: Sequence[Sheet], table: Table, options: ReadOptions, notes: Notes) -> StatedCard:
    """A list of the criteria outranks a row, and both outrank the headings."""
    card, found = StatedCard(), lists.find_criteria_list(sheets, table)
    fields, card.beside = (found.fields, found.beside) if found else ({}, ())
    # In our own workbook a heading is a name, whose weight or scale may have been changed or taken back since.
    headed = [] if is_results_workbook(sheets) else table.columns
    card.heading_scales = {each.index: ends for each in headed if (ends := heading_scale(each))}
    card.scales = _listed_scales(fields, table, found.source if found else "", notes)
    if has_weighted_scores(table):
        card.scales = _one_scale(table, card, notes) | card.scales
    card.groups = _listed_groups(fields)
    if not card.groups:
        card.groups = {each.index: _group_name(each.heading.group) for each in headed if each.heading.group}
        card.are_groups_headings = True
    if options.file_weights:
        offers = [_from_list(found, card.groups, table, options, notes)] if found else []
        rows = sorted(table.weight_rows, key=lambda row: (not is_weight_label(row.label), -len(row.numbers)))
        offers += [_from_row(row, card.groups, table, notes) for row in rows]
        for offer in offers:
            _take(card, offer, notes)
    if options.file_weights and headed:
        _take(card, _from_headings(headed, card, notes), notes)
        _to_one_unit(card)
    return card


def heading_scale(column: Column) -> tuple[float, float] | None:
    heading = column.heading
    return scale_in(heading.text) or scale_in(f"({heading.unit})") or scale_in(heading.group)


def with_options(card: StatedCard, table: Table, options: ReadOptions) -> StatedCard:
    """Each option replaces what the file says under that name."""
    groups, weights, of_groups = dict(card.groups), dict(card.weights), dict(card.group_weights)
    for name, members in options.groups.items():
        name = next((each for each in groups.values() if key_of(each) == key_of(name)), name.strip())
        groups = {at: each for at, each in groups.items() if each != name}
        groups |= {table.find(member).index: name for member in members}
    for name, weight in options.weights.items():
        if group := _group_meant(name, groups, table):
            of_groups[group] = weight
        else:
            weights[table.find(name).index] = weight
    return replace(
        card,
        weights=weights,
        group_weights=of_groups,
        groups=groups,
        are_groups_headings=card.are_groups_headings and not options.groups,
        scales=card.scales | {table.find(name).index: Scale(*ends) for name, ends in options.scales.items()},
    )


def columns_in_options(card: StatedCard, table: Table, options: ReadOptions) -> list[Column]:
    """Those that are criteria because an option gives them a weight, a scale or a group."""
    names = [name for name in options.weights if not _group_meant(name, card.groups, table)]
    return [*map(table.find, [*names, *options.scales, *(each for its in options.groups.values() for each in its)])]


def distinct_name(group: str) -> str:
    return f"{group} (group)"


def _group_meant(name: str, groups: dict[int, str], table: Table) -> str:
    """A column with this very name comes first."""
    if any(key_of(column.name) == key_of(name) for column in table.columns):
        return ""
    return next((each for each in groups.values() if key_of(name) in map(key_of, (each, distinct_name(each)))), "")


def _group_name(text: str) -> str:
    name = parse_heading(without_weight(text)).name
    return name.partition("(")[0].strip() or name if scale_in(name) else name


def _one_scale(table: Table, card: StatedCard, notes: Notes) -> dict[int, Scale]:
    """The owner multiplies the marks as they stand. A range of its own for each criterion would change the ranking."""
    columns = [each for each in table.columns[1:] if each.is_numeric and each.index not in card.heading_scales]
    marks = [numeral.value for each in columns for numeral in each.numerals.values() if numeral]
    if len(set(marks)) < 2:
        return {}
    low, high = min(marks), max(marks)
    notes.assume(f"As in the weighted scores, all marks are on one scale: {amount(low)} to {amount(high)}.", "scales")
    return {each.index: Scale(low, high) for each in columns}


def _listed_groups(fields: dict[str, dict[int, Cell]]) -> dict[int, str]:
    cells = {at: cell for at, cell in fields.get(lists.GROUP, {}).items() if cell != ""}
    spellings: dict[str, str] = {}
    return {at: spellings.setdefault(key_of(cell), text_of(cell)) for at, cell in cells.items()}


def _listed_scales(fields: dict[str, dict[int, Cell]], table: Table, source: str, notes: Notes) -> dict[int, Scale]:
    scales = {}
    for column in table.columns:
        low, high, mark = (
            fields.get(each, {}).get(column.index, "") for each in (lists.LOWEST, lists.HIGHEST, lists.SCALE)
        )
        ends = numbers_among((low, high))
        if len(ends) == 2 and ends[0] < ends[1]:
            scales[column.index] = Scale(ends[0], ends[1], assumed=key_of(mark) == lists.ASSUMED)
        elif typed := scale_in(f"({text_of(mark)})"):
            scales[column.index] = Scale(*typed)
        elif not (is_gap(low) and is_gap(high)) and column.is_numeric:
            notes.warn(
                f"The scale of {quoted(column.name)} {source} was not used. It needs a lowest and a highest score, "
                "the lower one first."
            )
    return scales


def _from_list(
    found: lists.CriteriaList, groups: dict[int, str], table: Table, options: ReadOptions, notes: Notes
) -> StatedCard:
    cells, of_groups = (found.fields.get(each, {}) for each in (lists.WEIGHT, lists.GROUP_WEIGHT))
    weights, by_member = weights_in(cells, options.decimal), weights_in(of_groups, options.decimal)
    unread = [
        at
        for its, read in ((cells, weights), (of_groups, by_member))
        for at in its.keys() - read
        if not is_gap(its[at])
    ]
    _warn_of_unread(unread, found.source, table, notes)
    if lone := [quoted(name) for name in found.unmatched if total_sign(name) != PLAIN]:
        notes.warn(f"There is a weight {found.source} for {listed(lone)}, but the table has no such column.")
    offer = StatedCard(without_sum(weights, table.columns, True) if found.has_sum else weights, sources=[found.source])
    for at, weight in by_member.items():
        if at not in groups:
            offer.weights.setdefault(at, weight)
        elif offer.group_weights.setdefault(groups[at], weight) != weight:
            notes.warn(f"The group {quoted(groups[at])} has several weights {found.source}. The first was used.")
    return offer


def _from_row(row: WeightRow, groups: dict[int, str], table: Table, notes: Notes) -> StatedCard:
    """A row is about the groups if it has one number for each, however many criteria they have."""
    source = f"in {row.place}"
    _warn_of_unread(row.unread, source, table, notes)
    stated = [(groups[at], weight) for at, weight in row.numbers.items() if at in groups]
    of_groups, sizes = dict(stated), Counter(groups.values())
    is_one_each = len(set(stated) if is_group_label(row.label) else stated) == len(of_groups)
    if not is_one_each or all(sizes[name] == 1 for name in of_groups):
        return StatedCard(dict(row.numbers), sources=[source])
    return StatedCard({at: each for at, each in row.numbers.items() if at not in groups}, of_groups, [source])


def _from_headings(columns: Sequence[Column], card: StatedCard, notes: Notes) -> StatedCard:
    own = {each.index: found for each in columns if (found := weight_in(each.heading.text))}
    headed = [each for each in columns if card.are_groups_headings and each.index in card.groups]
    of_groups = {card.groups[each.index]: found for each in headed if (found := weight_in(each.heading.group))}
    weights = without_sum({at: each.number for at, each in own.items()}, columns, is_labelled=False)
    group_weights = {name: each.number for name, each in of_groups.items()}
    beside = sum(each for at, each in (weights or card.weights).items() if at not in card.groups)
    tops = [[*group_weights.values(), *([factor * beside] if factor else [])] for factor in (0, 1, 100)]
    if all(each.is_called_one for each in (*own.values(), *of_groups.values())) or (
        group_weights and any(map(is_whole, tops))
    ):
        return StatedCard(weights, group_weights, ["in the headings"])
    if len(weights) > 1 and is_whole(list(weights.values())):
        return StatedCard(weights, sources=["in the headings"])
    if group_weights and not card.group_weights:
        shares = listed(f"{quoted(name)} {share:g}%" for name, share in group_weights.items())
        notes.warn(
            f"The shares in the headings of groups ({shares}) do not add up to 100%, so they were not used. Give "
            "every group its share, or make a statement of how much a group counts."
        )
    elif len(weights) > 1 and not card.has_weights:
        total = sum(weights.values())
        notes.assume(
            f"The percentages in the headings add up to {total:g}%, so they were not taken for weights.", "weights"
        )
    return StatedCard()


def _take(card: StatedCard, offer: StatedCard, notes: Notes) -> None:
    """Weights of groups and weights within them may stand in different places."""
    is_rival = offer.weights.keys() & card.weights.keys() or (offer.group_weights and card.group_weights)
    adds_groups = offer.group_weights and not card.group_weights
    adds_weights = offer.weights and not is_rival and (card.group_weights or not card.weights)
    adds_members = card.group_weights and not offer.group_weights and not card.weights.keys() & card.groups.keys()
    if adds_groups or adds_weights or (adds_members and offer.weights):
        card.weights = offer.weights | card.weights
        card.group_weights = card.group_weights or offer.group_weights
        card.sources += offer.sources
    elif offer.has_weights and not _agree(card, offer):
        notes.warn(f"The weights {offer.sources[0]} differ from those {card.sources[0]}, and were not used.")


def _agree(card: StatedCard, offer: StatedCard) -> bool:
    own, other = (card.weights, offer.weights) if offer.weights else (card.group_weights, offer.group_weights)
    if own.keys() != other.keys():
        return False
    pairs = np.abs([(own[key], other[key]) for key in own])  # type: ignore[index]
    return bool(np.ptp(pairs / np.maximum(pairs.sum(axis=0), 1e-300), axis=1).max() <= _SAME_SHARE)


def _to_one_unit(card: StatedCard) -> None:
    """Groups of 40% and 35% leave a quarter to the criterion that has 0.25."""
    beside = [each for at, each in card.weights.items() if at not in card.groups]
    if card.group_weights and 0 < sum(beside) < 1 and is_whole([*card.group_weights.values(), 100 * sum(beside)]):
        card.weights = {at: 100 * each for at, each in card.weights.items()}


def _warn_of_unread(places: Sequence[int], source: str, table: Table, notes: Notes) -> None:
    if names := [
        quoted(each.name) for each in table.columns if each.index in places and total_sign(each.name) != PLAIN
    ]:
        notes.warn(f"The weight of {listed(names)} {source} is no number, so it was not used.")
