"""Rows at a table's upper or lower edge that speak of the criteria, such as weights and signs, whatever their label."""

from collections.abc import Sequence

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, text_of, words_of
from mcda_core.files.reading.cells.grid import Grid, is_number, is_text
from mcda_core.files.reading.cells.heading_marks import scale_in
from mcda_core.files.reading.cells.headings import CLASS_HEADINGS, directions_in, is_direction_row, parse_heading
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.problem import Direction
from mcda_core.support.arrays import Floats

_WEIGHT_WORDS = frozenset(
    {"weight", "weights", "weighting", "weightings", "weightage", "importance", "wj"}
    | {"gewicht", "gewichte", "gewichtung", "poids", "pondération", "peso", "pesos", "ponderación"}
)
_GROUP_WORDS = frozenset({"group", "groups", "category", "dimension"})
_BESIDE_WEIGHTS = _GROUP_WORDS | {"factor", "normalised", "normalized", "local", "global", "raw", "percent", "pct"}
_NO_WEIGHTS = frozenset({"target", "ideal", "limit", "limits", "min", "minimum", "veto", "indifference", "q", "p"})
_DIRECTION_WORDS = frozenset({"direction", "directions", "sense", "sign", "signs", "polarity", "richtung"})
_OTHER_WORDS = frozenset({"unit", "units", "threshold", "thresholds"})
_FILLERS = frozenset(
    {
        "of",
        "the",
        "criterion",
        "criteria",
        "relative",
        "preference",
        "indifference",
        "veto",
        "in",
        "%",
        "w",
        "j",
        "q",
        "p",
        "v",
    }
)
_EDGE_ROWS = 8
_ROWS_COMPARED = 1000
_FEWEST_COMPARED = 3
_ROUNDED_WEIGHTS = 0.011
"""Three times 0.33 is a whole."""
_WHOLES = ("1", "100", "100%")


def is_about_criteria(label: Cell) -> bool:
    """ "Criteria weights" and "w(j)" are; "Light weight frame" and "W" may be alternatives."""
    telling = set(words_of(label).split()) - _FILLERS
    return is_weight_label(label) or (bool(telling) and telling <= _WEIGHT_WORDS | _DIRECTION_WORDS | _OTHER_WORDS)


def is_weight_label(label: Cell) -> bool:
    """ "Weight (1-5)" and "Group weights" are; "Weight (kg)" is not."""
    words = words_of(label).split()
    if _WEIGHT_WORDS.isdisjoint(words):
        return words == ["w", "j"]
    rest = words_of(text_of(label).partition("(")[0] if scale_in(text_of(label)) else label).split()
    return set(rest) <= _WEIGHT_WORDS | _FILLERS | _BESIDE_WEIGHTS


def is_group_label(label: Cell) -> bool:
    return not _GROUP_WORDS.isdisjoint(words_of(label).split())


def names_something_else(label: Cell) -> bool:
    """Signs, units and thresholds are no weights, whatever they add up to."""
    return not (_DIRECTION_WORDS | _OTHER_WORDS | _NO_WEIGHTS).isdisjoint(words_of(label).split())


def is_whole(weights: Sequence[float]) -> bool:
    """They add up to 1 or 100, but for rounding."""
    total, slack = sum(map(abs, weights)), _ROUNDED_WEIGHTS * max(1, len(weights) / 6)
    return abs(total - 1) < slack or abs(total - 100) < 100 * slack


def holds_only_weights(row: list[Cell]) -> bool:
    """Numbers after a label that calls them weights, or with no label, numbers that make a whole."""
    numbers = [numeral.value for numeral in map(parse_numeral, row) if numeral]
    labels = [cell for cell in row if is_text(cell)]
    return len(numbers) > 1 and (all(map(is_weight_label, labels)) if labels else is_whole(numbers))


def states_directions(grid: Grid, row: list[Cell]) -> bool:
    """In words. Where "+" and "-" are levels, a row of them is an alternative like any other."""
    return is_direction_row([cell for cell in row if cell != ""][1:]) and not grid.holds_usual_levels(row)


def directions_stated(grid: Grid, row: list[Cell]) -> list[Direction | None]:
    """For each cell of a row that is no alternative: by words, or by 1 and -1."""
    if states_directions(grid, row):
        return directions_in(row)
    signs = [numeral.value if (numeral := parse_numeral(cell)) else None for cell in row]
    is_labelled = not _DIRECTION_WORDS.isdisjoint(words_of(row[grid.label_column]).split())
    if set(signs) <= {1, -1, None} and (-1 in signs or is_labelled):
        return [None if sign is None else "max" if sign > 0 else "min" for sign in signs]
    return [None] * len(row)


def find_criteria_rows(grid: Grid, body: list[int], headings: list[Cell]) -> list[int]:
    """Among these positions. A row gives itself away by its label, or by numbers unlike those of the others."""
    edges = (body[: -_EDGE_ROWS - 1 : -1], body[:_EDGE_ROWS])
    given = [
        at for at, cell in enumerate(headings) if words_of(cell) in CLASS_HEADINGS or parse_heading(cell).credibility_of
    ]
    bare = {at for edge in edges for at in edge if _is_bare(grid, grid.rows[at], given)}
    spread = body[:: len(body) // _ROWS_COMPARED + 1]
    inner = [at for at in spread if at not in bare]
    found: list[int] = []
    for edge in edges:
        doubtful: list[int] = []
        for at in edge:
            row = grid.rows[at]
            label = row[grid.label_column] or next(cell for cell in row if cell != "")
            is_labelled = is_about_criteria(label) or (any(map(is_text, row)) and holds_only_weights(row))
            verdict = "sure" if is_labelled or states_directions(grid, row) else ""
            if not verdict and at in bare:
                usual = (
                    inner if len(inner) >= _FEWEST_COMPARED else [each for each in spread if each not in (at, *found)]
                )
                verdict = _verdict(grid, at, usual)
            # An odd row is taken along only if nothing but other such rows parts it from a sure one.
            if verdict == "sure":
                found, doubtful = [*found, *doubtful, at], []
            elif verdict == "odd" and found[-1:] and abs(found[-1] - at) == 1:
                found.append(at)
            else:
                doubtful = [*doubtful, at] if verdict else []
    return sorted(set(found)) if len(set(found)) < len(body) else []


def _is_bare(grid: Grid, row: list[Cell], given: list[int]) -> bool:
    """It has nothing but a label and numbers, and in the columns of assignments at most their check sum."""
    rest = (cell for at, cell in enumerate(row) if at >= grid.dense[0] and at != grid.label_column)
    assigned = [at for at in given if row[at] != ""]
    is_sum = len(assigned) == 1 and assigned[0] not in grid.numeric and text_of(row[assigned[0]]) in _WHOLES
    return not any(map(is_text, rest)) and (not assigned or is_sum)


def _verdict(grid: Grid, position: int, usual: list[int]) -> str:
    own = grid.numbers_in([position])[0]
    known = ~np.isnan(own)
    if known.sum() < 2 or len(usual) < _FEWEST_COMPARED:
        return ""
    own, others = own[known], grid.numbers_in(usual)[:, known]
    lowest, highest = np.fmin.reduce(others), np.fmax.reduce(others)
    is_outside = np.mean((own < lowest) | (own > highest)) > 0.5
    names = [grid.rows[at][grid.label_column] != "" for at in (position, *usual)]
    is_nameless = grid.label_column not in grid.numeric and not names[0] and all(names[1:])
    are_signs = bool(np.isin(own, (1, -1)).all() and ((own == -1) & (lowest >= 0)).any())
    # Criteria with levels have weights too, and a check sum may follow them all.
    cells = (cell for at, cell in enumerate(grid.rows[position]) if at != grid.label_column or at in grid.numeric)
    every = np.array([numeral.value for cell in cells if is_number(cell) and (numeral := parse_numeral(cell))])
    own = next((each for each in (own, every, every[:-1]) if len(each) > 1 and _make_a_whole(abs(each)[None])[0]), own)
    are_weights = bool(_make_a_whole(abs(own)[None])[0] and _make_a_whole(abs(others)).mean() < 0.5)
    # A named alternative may well add up to 100, or be a 1 among zeros.
    in_percent = all("%" in text_of(cell) for cell in grid.rows[position] if is_number(cell))
    are_weights &= is_nameless or in_percent or bool(((own != 0) & (abs(own) < 1)).all())
    if are_signs or int(are_weights) + int(is_outside) + int(is_nameless) >= 2:
        return "sure"
    return "odd" if is_outside or are_weights else ""


def _make_a_whole(rows: Floats) -> np.ndarray:
    totals = rows.sum(axis=1)
    return (np.abs(totals - 1) < _ROUNDED_WEIGHTS) | (np.abs(totals - 100) < 1e-6)
