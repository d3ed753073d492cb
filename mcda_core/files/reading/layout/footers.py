"""Rows below the headings that are not alternatives: totals, weights, notes and repeated headings."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from mcda_core.files.reading.cells.cells import Merged, key_of, words_of
from mcda_core.files.reading.cells.grid import Grid, count_filled, first_filled, is_number, is_text, merged_down
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.layout.criteria_rows import find_criteria_rows, states_directions, stem_of
from mcda_core.files.reading.layout.extras import APART, UNFILLED, Extras
from mcda_core.files.reading.layout.summaries import AVERAGES, FOOT_ROWS, TOTALS, Summaries, Summary, may_sum_up
from mcda_core.files.reading.layout.top_rows import Header
from mcda_core.support.arrays import Floats
from mcda_core.support.words import any_of, words

_NO_DOUBT, _LEFT_OUT, _IN_DOUBT = 1e-6, 1e-4, 1.5e-3
"""The chances of an alternative summing up others, below which a row is left out, left out with a warning, or kept
with one."""
_NAMELESS, _SET_APART, _LIKE_THE_OTHERS = 0.01, 0.1, 30
"""What a row's other cells make of that chance."""
_SEARCHED_ROWS, _LONG = 40, 3000
_A_NOTE = "a note"
_NOTE = re.compile(rf"{any_of('footnote')}\b|[*#©]|.*: |.{{70}}")
_NAMES_A_FIGURE = re.compile(rf"\b{any_of('sum', 'average')}\b")
_TOTAL = re.compile(rf"(\w+ )?{any_of('sum')}( \w+)?")


def find_extras(grid: Grid, header: Header, merged: Sequence[Merged]) -> Extras:
    extras, end = Extras(_repeated_headings(grid, header)), grid.end
    for position in range(header.body + 1, end):
        if grid.follows_gap(position) and position not in extras.left_out and _starts_other_matter(grid, position):
            end = position
            break
    extras.left_out |= dict.fromkeys(range(end, len(grid.rows)), APART) | dict.fromkeys(grid.spare, UNFILLED)
    for position in _merged_into_the_row_above(grid, header, merged):
        extras.left_out[position] = "part of the row above"
        if any(is_number(grid.rows[position][index]) for index in grid.numeric):
            extras.doubts[position] = (
                "Its name and scores are merged with the row above, but it has numbers of its own."
            )

    def rest() -> list[int]:
        return [position for position in range(header.body, end) if position not in extras.left_out]

    find_criteria_rows(grid, rest(), [] if header.names is None else grid.rows[header.names], extras)
    extras.left_out |= dict.fromkeys(_notes(grid, rest()), _A_NOTE)
    if len(body := rest()) > 2 and grid.numeric:
        _find_summaries(grid, body, extras)
    return extras


def _repeated_headings(grid: Grid, header: Header) -> dict[int, str]:
    if header.names is None:
        return {}
    names, probe = grid.rows[header.names], grid.dense[min(1, len(grid.dense) - 1)]
    alike = (position for position in range(header.body, len(grid.rows)) if grid.rows[position][probe] == names[probe])
    return {
        position: "the headings again"
        for position in alike
        if count_filled(grid.rows[position]) > 1
        and all(key_of(cell) in ("", key_of(name)) for cell, name in zip(grid.rows[position], names, strict=True))
    }


def _merged_into_the_row_above(grid: Grid, header: Header, merged: Sequence[Merged]) -> list[int]:
    """One alternative takes several rows if its first cell and some of its scores are merged over them."""
    if not merged:
        return []
    first = min(index for row in grid.sample for index, cell in enumerate(row) if cell != "")
    named, scored = set[int](), Counter[int]()
    body = {place: at for at, place in enumerate(grid.places) if at >= header.body}
    for column, top, below in merged_down(merged, body, len(grid.rows[0])):
        if column == first:
            named.update(below)
        elif is_number(grid.rows[top][column]):
            scored.update(below)
    # Reviews under one merged name may share a mean or a rank, but most of their scores are their own.
    return [at for at in sorted(named) if scored[at] > max(1, sum(map(is_number, grid.rows[at])) - 1)]


def _starts_other_matter(grid: Grid, position: int) -> bool:
    """After a blank row: another table with headings of its own, or a few narrow rows such as a legend."""
    scores = [grid.rows[position][index] for index in grid.numeric]
    if sum(map(is_text, scores)) > max(1, len(scores) / 2) and not states_directions(grid, grid.rows[position]):
        return True
    if grid.end - position > _SEARCHED_ROWS or len(grid.dense) < 2:
        return False
    rest = grid.rows[position : grid.end]
    scored = any(is_number(row[index]) for row in rest for index in grid.numeric)
    narrow = not any(map(grid.is_wide, rest))
    return narrow and (not scored or not any(map(is_number, rest[0])))


def _notes(grid: Grid, body: list[int]) -> list[int]:
    if len(grid.dense) < 2:
        return []
    # With no names to list, a lone text cannot be an alternative that awaits its scores.
    has_names, notes = grid.dense[0] not in grid.numeric, []
    for position in body[1:][-_SEARCHED_ROWS:] if has_names else body:
        row = grid.rows[position]
        if (
            count_filled(row) == 1
            and is_text(first_filled(row))
            and (not has_names or _NOTE.match(key_of(first_filled(row))))
        ):
            notes.append(position)
    # So is a last row with no name that has words where the others have numbers.
    for position in reversed(body[2:][-FOOT_ROWS:]):
        row = grid.rows[position]
        if position not in notes:
            if row[grid.dense[0]] != "" or any(map(is_number, row)) or not any(is_text(row[at]) for at in grid.numeric):
                break
            notes.append(position)
    return notes


def _find_summaries(grid: Grid, body: list[int], extras: Extras) -> None:
    """The numbers decide, in any language. A label such as "Total" only tips the scales where they are few or stale."""
    labels = _summary_labels(grid, body)
    if len(body) > _LONG and not labels and not _is_worth_adding_up(grid, body):
        return
    numbers = grid.numbers_in(body)
    found = _summaries_by_numbers(grid, body, numbers)
    plain = np.delete(numbers, list({*labels, *found}), axis=0)
    highest = np.fmax.reduce(plain, initial=0)
    usual = Counter((index, grid.rows[at][index] == "") for at in body[:_SEARCHED_ROWS] for index in grid.dense)
    names = (grid.rows[at][grid.label_column] for at in body[:_SEARCHED_ROWS])
    stems = Counter(stem_of(name) for name in names if is_text(name) and grid.label_column not in grid.repeated)
    for row in sorted({*found, *labels}):
        position, summary = body[row], found.get(row, Summary(TOTALS, 1))
        is_named_alike = 2 * stems[stem_of(grid.rows[position][grid.label_column])] > stems.total()
        likeness = _LIKE_THE_OTHERS**2 if is_named_alike else _likeness(grid, position, usual)
        chance, doubt = summary.chance * likeness, f"Its numbers look like {summary.kind} of other rows."
        known = ~np.isnan(numbers[row])
        if likeness > 1 and row not in labels and 0 < row < len(body) - 1:
            # In a sorted table, an ordinary row lies near the mean of its neighbours, and may lie near their sum.
            if summary.kind == AVERAGES:
                continue
            chance = chance if chance < _NO_DOUBT else max(chance, _LEFT_OUT)
        if row in labels and row in found:
            chance *= _LEFT_OUT * (_SET_APART**2 if likeness <= 1 else 1)
        elif row in labels:
            is_stale = (
                labels[row] and likeness <= 1 and ((numbers[row] > highest)[known].all() or likeness < _SET_APART)
            )
            if not is_stale and (row < len(body) - FOOT_ROWS or _label(grid, position) not in words("sum", "average")):
                continue
            chance = _NO_DOUBT if is_stale else _LEFT_OUT
            doubt = "Its label speaks of a summary, but its numbers do not."
        if chance < _LEFT_OUT:
            extras.left_out[position] = summary.kind
        if _NO_DOUBT <= chance < _IN_DOUBT:
            extras.doubts[position] = doubt
        elif chance < _NO_DOUBT:
            extras.doubts.pop(position, None)


def _summaries_by_numbers(grid: Grid, body: list[int], numbers: Floats) -> dict[int, Summary]:
    """By row of the body, under whichever decimal mark bears each out better."""
    starts = [row for row, at in enumerate(body) if grid.follows_gap(at) or at - 1 != body[row - 1]]
    found = Summaries(numbers).find(starts)
    numerals = (parse_numeral(row[index]) for row in grid.sample for index in grid.numeric)
    if any(numeral and numeral.is_ambiguous for numeral in numerals):
        for row, summary in Summaries(grid.numbers_in(body, ",")).find(starts).items():
            found[row] = min(summary, found.get(row, summary), key=lambda each: each.chance)
    return found


def _is_worth_adding_up(grid: Grid, body: list[int]) -> bool:
    """Reading every number of a long table one more time would double the time that it takes."""
    edges, inner = [*body[:2], *body[-FOOT_ROWS:]], body[2:-FOOT_ROWS]
    if may_sum_up(grid.numbers_in(edges), grid.numbers_in(inner[:: len(inner) // _LONG + 1])):
        return True
    return any(each.chance < _LEFT_OUT for each in Summaries(grid.numbers_in(body[:_LONG])).find([]).values())


def _label(grid: Grid, position: int) -> str:
    row = grid.rows[position]
    return words_of(row[grid.label_column] if is_text(row[grid.label_column]) else first_filled(row))


def _summary_labels(grid: Grid, body: list[int]) -> dict[int, bool]:
    """By row, for those that are labelled like a summary: whether it is like a total."""
    labels, hint = {}, re.compile(any_of("sum"))
    for row, position in enumerate(body):
        if row >= len(body) - FOOT_ROWS or hint.search(str(first_filled(grid.rows[position])).lower()):
            label = _label(grid, position)
            if row and (label in words("statistic") or _NAMES_A_FIGURE.search(label)):
                labels[row] = bool(_TOTAL.fullmatch(label))
    return labels


def _likeness(grid: Grid, position: int, usual: Counter[tuple[int, bool]]) -> float:
    """Below 1 for a row that does not look like an alternative. `usual` counts each column's empty and filled cells."""
    row = grid.rows[position]
    lacking = [index for index in grid.dense if row[index] == "" and usual[index, True] < usual[index, False]]
    has_level = [counts[key_of(row[index])] > 1 for index, counts in grid.repeated.items()]
    is_renamed = grid.dense[0] in grid.numeric and is_text(row[grid.dense[0]])
    if (
        is_renamed
        or 2 * len(lacking) > len(grid.dense)
        or (grid.label_column in lacking and grid.label_column not in grid.numeric)
    ):
        return _NAMELESS
    if has_level and all(has_level) and not lacking:
        return _LIKE_THE_OTHERS
    return (_SET_APART if lacking or has_level else 1) * (_SET_APART if grid.follows_gap(position) else 1)
