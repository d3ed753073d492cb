"""Rows below the headings that are not alternatives: totals, weights, notes and repeated headings."""

import math
import re
import statistics
from collections.abc import Callable

from mcda_core.files.reading.cells import Cell, key_of, text_of, words_of
from mcda_core.files.reading.grid import Grid, count_filled, is_number, is_text
from mcda_core.files.reading.headings import is_direction_row
from mcda_core.files.reading.numerals import parse_numeral
from mcda_core.files.reading.top_rows import WEIGHT_LABELS, Header

_MOST_COLUMNS = 0.5
"""A row of totals may hold a mean or a stale sum here and there, so more than this share must bear it out."""
_HALF_A_DIGIT = 0.51
"""What rounding for display can cost, with a little for binary fractions."""


def _deviation(values: list[float]) -> float:
    return statistics.stdev(values) if len(values) > 1 else 0


_TOTAL = re.compile(r"(grand |sub ?)?(totals?|sum|summe|gesamt|totale|totaal|итого|всего|合计|合計)( \w+)?|\w+ total")
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    **dict.fromkeys(("average", "averages", "avg", "mean", "mittelwert", "moyenne", "promedio"), statistics.fmean),
    **dict.fromkeys(("min", "minimum"), min),
    **dict.fromkeys(("max", "maximum"), max),
    **dict.fromkeys(("sd", "std", "stdev", "std dev", "standard deviation"), _deviation),
    "median": statistics.median,
    "count": len,
}
_ABOUT_CRITERIA = WEIGHT_LABELS | {"direction", "directions", "unit", "units"}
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
    first = max(header.body + 1, end - _SEARCHED_ROWS)
    for position in range(first, end):
        if position not in extras and (kind := _footer_kind(grid, header.body, position, extras)):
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
    if sum(map(is_text, scores)) > max(1, len(scores) / 2) and not states_directions(grid.rows[position]):
        return True
    if len(grid.rows) - position > _SEARCHED_ROWS or len(grid.dense) < 2:
        return False
    rest = grid.rows[position:]
    scored = any(is_number(row[index]) for row in rest for index in grid.numeric)
    narrow = not any(map(grid.is_wide, rest))
    return narrow and (not scored or not any(map(is_number, rest[0])))


def states_directions(row: list[Cell]) -> bool:
    return is_direction_row([cell for cell in row if cell != ""][1:])


def _subtotals(grid: Grid, body: int, end: int) -> dict[int, str]:
    found: dict[int, str] = {}
    start = body
    for position in range(body + 1, end):
        label = grid.rows[position][grid.dense[0]]
        if isinstance(label, str) and "total" in label.lower():
            said = words_of(label).replace(" ", "").startswith("subtotal")
            if said or (
                position > start + 1 and _matches(grid, grid.rows[start:position], position, sum) > _MOST_COLUMNS
            ):
                found[position], start = "totals", position + 1
    return found


def _footer_kind(grid: Grid, body: int, position: int, extras: dict[int, str]) -> str:
    row = grid.rows[position]
    label = words_of(_first(row))
    if label in _ABOUT_CRITERIA or (states_directions(row) and not any(map(is_number, row))):
        return "about the criteria"
    if count_filled(row) == 1 and len(grid.dense) > 1:
        return "a note" if _NOTE.match(key_of(_first(row))) or _TOTAL.fullmatch(label) else ""
    unlabelled = position == len(grid.rows) - 1 and not any(map(is_text, row)) and count_filled(row) > 1
    if not (unlabelled or label in _STATISTICS or _TOTAL.fullmatch(label)):
        return ""
    # An alternative may well be called Total or Max, so the numbers have to bear the label out.
    above = [grid.rows[each] for each in range(body, position) if each not in extras]
    if unlabelled:
        return "totals" if len(above) > 3 and _matches(grid, above, position, sum) == 1 else ""
    labelled_only = sum(is_text(row[index]) for index in grid.dense) <= 1
    if label in _STATISTICS:
        return (
            "a summary" if labelled_only and _matches(grid, above, position, _STATISTICS[label]) > _MOST_COLUMNS else ""
        )
    stands_out = grid.dense[0] in grid.numeric or _exceeds_all(grid, above, row) or grid.follows_gap(position)
    borne_out = max(_matches(grid, above, position, summary) for summary in (sum, statistics.fmean))
    return "totals" if borne_out > _MOST_COLUMNS or (labelled_only and (stands_out or borne_out > 0)) else ""


def _matches(grid: Grid, above: list[list[Cell]], position: int, summary: Callable[[list[float]], float]) -> float:
    """The share of this row's numbers that equal the summary of their column, as rounded for display."""
    verdicts = []
    for index in grid.numeric:
        cell = grid.rows[position][index]
        numeral, values = parse_numeral(cell), _values(above, index)
        if numeral and values:
            decimals = len(found[1]) if (found := re.search(r"[.,](\d+)\D*$", text_of(cell))) else 0
            slack = _HALF_A_DIGIT * 10**-decimals if summary in (statistics.fmean, _deviation) else 0
            readings = [value for value in numeral[:2] if isinstance(value, float)]
            verdicts.append(
                any(math.isclose(value, summary(values), rel_tol=1e-3, abs_tol=slack) for value in readings)
            )
    return sum(verdicts) / len(verdicts) if verdicts else 0


def _exceeds_all(grid: Grid, above: list[list[Cell]], row: list[Cell]) -> bool:
    numerals = {index: numeral for index in grid.numeric if (numeral := parse_numeral(row[index]))}
    return all(numeral.value > max(_values(above, index), default=0) for index, numeral in numerals.items())


def _values(rows: list[list[Cell]], index: int) -> list[float]:
    cells = [row[index] for row in rows]
    try:
        return [float(cell) for cell in cells if cell != ""]
    except ValueError:
        return [numeral.value for numeral in map(parse_numeral, cells) if numeral]


def may_be_a_summary(name: str) -> bool:
    return words_of(name) in ("total", "totals", "sum", "average", "mean")
