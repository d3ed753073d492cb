"""Rows below the headings that are not alternatives: totals, weights, notes and repeated headings."""

import re
from collections.abc import Callable
from functools import cache

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, key_of, text_of, words_of
from mcda_core.files.reading.cells.grid import Grid, count_filled, is_number, is_text
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.layout.criteria_rows import find_criteria_rows, states_directions
from mcda_core.files.reading.layout.top_rows import Header
from mcda_core.support.arrays import Floats

_MOST_COLUMNS = 0.5
"""A row of totals may hold a mean or a stale sum here and there, so more than this share must bear it out."""
_CLOSE = 1e-3
_HALF_A_DIGIT = 0.51
"""What rounding for display can cost, with a little for binary fractions."""


def _deviation(values: Floats) -> float:
    return float(values.std(ddof=1)) if len(values) > 1 else 0


_TOTAL = re.compile(r"(grand |sub ?)?(totals?|sum|summe|gesamt|totale|totaal|итого|всего|合计|合計)( \w+)?|\w+ total")
_SUBTOTAL = re.compile(r"\W*sub\W*total")
_STATISTICS: dict[str, Callable[[Floats], float]] = {
    **dict.fromkeys(("average", "averages", "avg", "mean", "mittelwert", "moyenne", "promedio"), np.mean),
    **dict.fromkeys(("min", "minimum"), np.min),
    **dict.fromkeys(("max", "maximum"), np.max),
    **dict.fromkeys(("sd", "std", "stdev", "std dev", "standard deviation"), _deviation),
    "median": np.median,
    "count": len,
}
_NOTE = re.compile(r"(source|sources|note|notes|legend|exported|generated|printed|page|end of)\b|[*#©]|.*: |.{70}")
_SEARCHED_ROWS = 40


def find_extras(grid: Grid, header: Header) -> dict[int, str]:
    """What each such row is, by its position in the grid."""
    extras = _repeated_headings(grid, header)
    end = len(grid.rows)
    for position in range(header.body + 1, end):
        if grid.follows_gap(position) and position not in extras and _starts_other_matter(grid, position):
            extras |= dict.fromkeys(range(position, end), "apart from the table")
            end = position
            break
    extras |= _subtotals(grid, header.body, end)
    body = [position for position in range(header.body, end) if position not in extras]
    extras |= dict.fromkeys(
        find_criteria_rows(grid, body, [] if header.names is None else grid.rows[header.names]), "about the criteria"
    )
    numbers = cache(lambda: grid.numbers_in(range(header.body, end)))

    def above(position: int) -> Floats:
        return np.delete(numbers()[: position - header.body], [at - header.body for at in extras if at < position], 0)

    for position in range(max(header.body + 1, end - _SEARCHED_ROWS), end):
        if position not in extras and (kind := _footer_kind(grid, position, above)):
            extras[position] = kind
    if grid.dense[0] in grid.numeric and len(grid.dense) > 1:
        # With no names to list, a lone text cannot be an alternative that awaits its scores.
        lone = (position for position in range(header.body, end) if count_filled(grid.rows[position]) == 1)
        extras |= {position: "a note" for position in lone if is_text(_first(grid.rows[position]))}
    return extras


def _first(row: list[Cell]) -> Cell:
    return next(cell for cell in row if cell != "")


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


def _starts_other_matter(grid: Grid, position: int) -> bool:
    """After a blank row: another table with headings of its own, or a few narrow rows such as a legend."""
    scores = [grid.rows[position][index] for index in grid.numeric]
    if sum(map(is_text, scores)) > max(1, len(scores) / 2) and not states_directions(grid, grid.rows[position]):
        return True
    if len(grid.rows) - position > _SEARCHED_ROWS or len(grid.dense) < 2:
        return False
    rest = grid.rows[position:]
    scored = any(is_number(row[index]) for row in rest for index in grid.numeric)
    narrow = not any(map(grid.is_wide, rest))
    return narrow and (not scored or not any(map(is_number, rest[0])))


def _subtotals(grid: Grid, body: int, end: int) -> dict[int, str]:
    """Running sums keep this linear, however many names hold the word."""
    labels = ((at, grid.rows[at][grid.dense[0]]) for at in range(body + 1, end))
    labelled = {at: label.lower() for at, label in labels if isinstance(label, str) and "total" in label.lower()}
    if not labelled:
        return {}
    readings = np.array([grid.numbers_in(range(body, end), mark) for mark in (".", ",")]).swapaxes(0, 1)
    sums, known = np.cumsum(np.nan_to_num(readings), axis=0), np.count_nonzero(~np.isnan(readings[:, 0]), axis=1)
    found, start = {}, body
    before = np.zeros(readings.shape[1:])
    for position, label in labelled.items():
        own, total = readings[position - body], sums[position - body - 1] - before
        borne_out = np.count_nonzero((np.abs(own - total) <= _CLOSE * np.abs(total)).any(axis=0))
        if _SUBTOTAL.match(label) or (position > start + 1 and borne_out > _MOST_COLUMNS * known[position - body]):
            found[position], start, before = "totals", position + 1, sums[position - body]
    return found


def _footer_kind(grid: Grid, position: int, numbers_above: Callable[[int], Floats]) -> str:
    row = grid.rows[position]
    label = words_of(_first(row))
    if count_filled(row) == 1 and len(grid.dense) > 1:
        return "a note" if _NOTE.match(key_of(_first(row))) or _TOTAL.fullmatch(label) else ""
    unlabelled = position == len(grid.rows) - 1 and not any(map(is_text, row)) and count_filled(row) > 1
    if not (unlabelled or label in _STATISTICS or _TOTAL.fullmatch(label)):
        return ""
    # An alternative may well be called Total or Max, so the numbers have to bear the label out.
    own, above = grid.numbers_in([position])[0], numbers_above(position)
    if unlabelled:
        return "totals" if len(above) > 3 and _matches(grid, above, row, np.sum) == 1 else ""
    labelled_only = sum(is_text(row[index]) for index in grid.dense) <= 1
    if label in _STATISTICS:
        return "a summary" if labelled_only and _matches(grid, above, row, _STATISTICS[label]) > _MOST_COLUMNS else ""
    exceeds_all = not (own <= np.fmax.reduce(above, initial=0)).any()
    stands_out = grid.dense[0] in grid.numeric or exceeds_all or grid.follows_gap(position)
    borne_out = max(_matches(grid, above, row, np.sum), _matches(grid, above, row, np.mean))
    return "totals" if borne_out > _MOST_COLUMNS or (labelled_only and (stands_out or borne_out > 0)) else ""


def _matches(grid: Grid, above: Floats, row: list[Cell], summary: Callable[[Floats], float]) -> float:
    """The share of this row's numbers that equal the summary of their column, as rounded for display."""
    verdicts = []
    for index, column in zip(grid.numeric, above.T, strict=True):
        numeral, values = parse_numeral(row[index]), column[~np.isnan(column)]
        if numeral and len(values):
            decimals = len(found[1]) if (found := re.search(r"[.,](\d+)\D*$", text_of(row[index]))) else 0
            slack = _HALF_A_DIGIT * 10**-decimals if summary in (np.mean, _deviation) else 0
            readings = [value for value in numeral[:2] if isinstance(value, float)]
            verdicts.append(np.isclose(readings, summary(values), rtol=_CLOSE, atol=slack).any())
    return sum(verdicts) / len(verdicts) if verdicts else 0


def may_be_a_summary(name: str) -> bool:
    return words_of(name) in ("total", "totals", "sum", "average", "mean")
