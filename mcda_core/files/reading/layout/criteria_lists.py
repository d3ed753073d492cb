"""A list of the criteria with their weights, scales or groups: the sheet "Criteria", or a block on any sheet."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from mcda_core.files.reading.cells.cells import Cell, Sheet, key_of, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.grid import count_filled, near_the_ends
from mcda_core.files.reading.cells.headings import parse_direction
from mcda_core.files.reading.layout.criteria_rows import is_group_label, is_weight_label, is_whole
from mcda_core.files.reading.layout.direction_lists import ROWS_SEARCHED
from mcda_core.files.reading.layout.own_sheets import is_results_workbook
from mcda_core.files.reading.layout.weight_rows import weights_in
from mcda_core.support.words import words

WEIGHT, LOWEST, HIGHEST, SCALE, GROUP, GROUP_WEIGHT = "weight", "lowest", "highest", "scale", "group", "group weight"
ASSUMED = "assumed"

_WORDS_OF = {LOWEST: "lowest", HIGHEST: "highest", GROUP: "group_heading", SCALE: "scale"}
_REACH = 6
"""How many columns may part a criterion from its weight."""
_MOST_TRIED = 20


@dataclass(frozen=True)
class CriteriaList:
    source: str
    """Where it is, as in 'on the sheet "Criteria"'."""
    fields: dict[str, dict[int, Cell]]
    """By field, and then by the place of the criterion's column in the table's sheet."""
    unmatched: tuple[str, ...]
    """Names with a weight for which the table has no column."""
    beside: tuple[int, ...] = ()
    """Its own columns, if it stands beside the table under the same row of headings."""
    has_sum: bool = False
    """One of its rows may be the check sum."""


def field_of(heading: Cell) -> str:
    if is_weight_label(heading):
        return GROUP_WEIGHT if is_group_label(heading) else WEIGHT
    return next((field for field, its in _WORDS_OF.items() if words_of(heading) in words(its)), "")


def find_criteria_list(sheets: Sequence[Sheet], table: Table) -> CriteriaList | None:
    """The sheet "Criteria" comes first. In a results workbook the other sheets hold what was learned, not stated."""
    for sheet in sorted(sheets, key=lambda each: key_of(each.name) != "criteria"):
        is_table = sheet.name == table.sheet.name
        is_criteria = key_of(sheet.name) == "criteria" and not is_table
        if not is_criteria and (sheet.hidden or is_results_workbook(sheets) or (is_table and table.criteria_in_rows)):
            continue
        sides = [sheet]
        if not is_table and len(sheet.rows) <= _MOST_TRIED:
            sides.append(Sheet(sheet.name, [list(column) for column in zip(*sheet.rows, strict=True)]))
        if key_of(sheet.name) == "weights" and not is_table and sheet.rows and len(sheet.rows[0]) == 2:
            sides.append(replace(sheet, rows=[["", WEIGHT], *sheet.rows], merged=()))
        for side in sides:
            for row, column in _field_headings(side, is_criteria):
                if found := _list_under(side, row, column, table, is_criteria):
                    where = f'on the sheet "{sheet.name}"' if not is_table else f"in the list in row {row + 1}"
                    return replace(found, source=where, has_sum=not is_results_workbook(sheets))
    return None if table.criteria_in_rows else _unheaded_list(table)


def _unheaded_list(table: Table) -> CriteriaList | None:
    """Above the table, the criteria's names beside numbers that add up to 1 or 100, under any heading or none."""
    sheet, rows = table.sheet, list(range(min(table.header_row - 1, ROWS_SEARCHED)))
    near = range(min(len(sheet.rows[0]), 2 * _REACH) if len(rows) > 1 else 0)
    for matched in (_matched(sheet, rows, names, table) for names in near):
        for at in near if len(matched) > 1 else ():
            cells = {column.index: sheet.rows[row][at] for row, column in matched.items()}
            weights = weights_in(cells, None)
            if (
                len(weights) == len(cells)
                and all(0 < each != 1 for each in weights.values())
                and is_whole([*weights.values()])
            ):
                return CriteriaList(f"in the list in row {min(matched) + 1}", {WEIGHT: cells}, ())
    return None


def _field_headings(sheet: Sheet, is_criteria: bool) -> Iterator[tuple[int, int]]:
    """The cells that could head a list's weights or, on the sheet "Criteria", any of its fields."""
    tried, known = 0, dict[Cell, str]()
    # Below its headings, "low" and "max" are a level and a direction.
    top = next((row for row, cells in enumerate(sheet.rows) if count_filled(cells) > 1), None) if is_criteria else None
    for row in near_the_ends(len(sheet.rows), ROWS_SEARCHED):
        for column, cell in enumerate(sheet.rows[row]):
            if isinstance(cell, str) and cell[:1].isalpha():
                field = known[cell] if cell in known else known.setdefault(cell, field_of(cell))
                if (field == WEIGHT or (field and row == top)) and (tried := tried + 1) <= _MOST_TRIED:
                    yield row, column


def _list_under(sheet: Sheet, top: int, anchor: int, table: Table, is_criteria: bool) -> CriteriaList | None:
    headings = sheet.rows[top]
    near = range(max(anchor - _REACH, 0), min(anchor + _REACH + 1, len(headings)))
    near = range(len(headings)) if is_criteria else near
    below = range(top + 1, min(top + 1 + ROWS_SEARCHED, len(sheet.rows)))
    rows = list(takewhile(lambda row: is_criteria or count_filled(sheet.rows[row][near.start : near.stop]), below))
    candidates = {at: _matched(sheet, rows, at, table) for at in near if not field_of(headings[at])}
    names = max(candidates, key=lambda at: len(candidates[at]), default=None)
    if names is None or len(matched := candidates[names]) < (1 if is_criteria else 2):
        return None
    # A list names each criterion once, from its top on. Another table may merely mention some beside a weight.
    cells = Counter(sheet.rows[row][names] for row in rows)
    if not is_criteria and (min(matched) > top + 3 or any(cells[sheet.rows[row][names]] > 1 for row in matched)):
        return None
    # On the table's own sheet, a heading such as "Group" may belong to the table.
    block = (
        range(len(headings)) if sheet.name != table.sheet.name else range(min(names, anchor), max(names, anchor) + 1)
    )
    places: dict[str, int] = {}
    for at in sorted(block, key=lambda at: at != anchor):
        if field := field_of(headings[at]):
            places.setdefault(field, at)
    fields = {field: {matched[row].index: sheet.rows[row][at] for row in matched} for field, at in places.items()}
    if GROUP in places:
        groups = _groups_down(sheet, rows, places[GROUP], places[GROUP] < names)
        # "Category" heads a column of "cost" and "benefit" too.
        are_kinds = words_of(headings[places[GROUP]]) != GROUP and all(parse_direction(groups[row]) for row in matched)
        fields[GROUP] = {} if are_kinds else {matched[row].index: groups[row] for row in matched}
    within = rows if sheet.name != table.sheet.name else range(min(matched), max(matched))
    lone = (sheet.rows[row] for row in within if row not in matched and WEIGHT in places)
    unmatched = tuple(text_of(row[names]) for row in lone if row[names] != "" and row[places[WEIGHT]] != "")
    is_beside = sheet.name == table.sheet.name and top + 1 == table.header_row
    is_apart = all(column.index not in block for column in matched.values())
    return CriteriaList("", fields, unmatched, tuple(block) if is_beside and is_apart else ())


def _matched(sheet: Sheet, rows: list[int], at: int, table: Table) -> dict[int, Column]:
    """By row, the column of the table that it names."""
    texts = {row: text_of(cell) for row in rows if (cell := sheet.rows[row][at]) != ""}
    columns = table.match_all(texts.values())
    first = {columns[text]: row for row, text in reversed(texts.items()) if text in columns}
    return {row: column for column, row in reversed(first.items())}


def _groups_down(sheet: Sheet, rows: list[int], at: int, leads: bool) -> dict[int, Cell]:
    """A group's name holds for the rows that it is merged over or, if it stands once before them, up to the next."""
    groups = {row: sheet.rows[row][at] for row in rows}
    for (top, left), (bottom, _) in sheet.merged:
        if left == at and top in groups:
            groups |= {row: groups[top] for row in rows if top < row <= bottom}
    if leads and set(Counter(filter(None, groups.values())).values()) == {1}:
        for row in rows[1:]:
            groups[row] = groups[row] or groups[row - 1]
    return groups
