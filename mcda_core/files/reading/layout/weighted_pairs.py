"""A scorecard with its criteria down the rows, a column of weights, and two columns for each alternative.

The first has its scores and the second those scores times the weights, which shows in any language.
"""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, Sheet, key_of, words_of
from mcda_core.files.reading.cells.columns import Table
from mcda_core.files.reading.cells.grid import Grid, is_number, is_text
from mcda_core.files.reading.cells.headings import CLASS_HEADINGS
from mcda_core.files.reading.cells.numerals import number_in
from mcda_core.files.reading.layout.criteria_rows import is_whole
from mcda_core.files.reading.layout.extras import ABOUT_THE_CRITERIA, WEIGHTED, Extras
from mcda_core.files.reading.layout.top_rows import Header
from mcda_core.support.arrays import Floats, Mask
from mcda_core.support.words import words

_MOST_ROWS, _MOST_COLUMNS = 300, 300
_WEIGHTS_WITHIN = 8
"""The weights stand among the first columns."""
_FEWEST_CRITERIA = 3
_MOSTLY = 0.8


@dataclass(frozen=True)
class WeightedPairs:
    grid: Grid
    """Turned, with each alternative's name over its scores."""
    indexes: list[int]
    """The sheet's row for each column of the grid."""
    header: Header
    extras: Extras


def has_weighted_scores(table: Table) -> bool:
    return any(row.why == WEIGHTED for row in table.row_uses)


def find_weighted_pairs(grid: Grid) -> WeightedPairs | None:
    rows = grid.rows[: grid.end]
    if len(rows) > _MOST_ROWS or not 6 <= len(rows[0]) <= _MOST_COLUMNS:
        return None
    numbers = np.array([[*map(number_in, row)] for row in rows])
    numbers[np.abs(numbers) > 1e100] = np.nan
    for weights in range(1, min(_WEIGHTS_WITHIN, len(rows[0]) - 4)):
        holds = {at: _is_product(numbers, weights, at) for at in range(weights + 1, len(rows[0]) - 1)}
        scores = [at for at, its in holds.items() if its.any()]
        if len(scores) > 1:
            scored = np.flatnonzero(np.any([holds[at] for at in scores], axis=0))
            if found := _turned(grid, numbers, weights, scores, range(scored[0], scored[-1] + 1)):
                return found
    return None


def _is_product(numbers: Floats, weights: int, scores: int) -> Mask:
    """The rows in which the next column is weight times score, if nearly all are. A weight may be in percent."""
    product, given = numbers[:, weights] * numbers[:, scores], numbers[:, scores + 1]
    known = ~np.isnan(product + given)
    for factor in (1, 0.01):
        holds = np.abs(factor * product - given) <= 0.02 * np.abs(given) + 0.0051
        if (holds & (given != 0)).sum() >= _FEWEST_CRITERIA and holds.sum() >= _MOSTLY * (known.sum() - 1):
            return np.asarray(holds)
    return np.zeros(len(numbers), dtype=bool)


def _turned(grid: Grid, numbers: Floats, weights: int, scores: list[int], span: range) -> WeightedPairs | None:
    rows = grid.rows
    criteria = [at for at in span if not np.isnan(numbers[at, scores]).all()]
    if is_whole(numbers[criteria[-1:], weights].tolist()) and is_whole(numbers[criteria[:-1], weights].tolist()):
        criteria.pop()
    heads = [at for at in range(span.start) if any(is_text(rows[at][column]) for column in scores)][-2:]
    labels = [at for at in range(weights) if all(is_text(rows[row][at]) for row in criteria)]
    if not heads or not labels:
        return None
    label = max(labels, key=lambda at: len({rows[row][at] for row in criteria}))
    # A table of orders has its quantities times several prices too, but each price has a heading of its own.
    are_alike = len({key_of(rows[heads[-1]][at]) for at in scores}) == 1
    if not (
        len(heads) > 1
        if are_alike
        else any(words_of(rows[at][label]) in words("criterion", "attribute") for at in heads)
    ):
        return None
    top = heads[0] if are_alike else heads[-1]
    names: list[Cell] = [""] * len(rows[top])
    for before, at in zip([weights - 1, *scores], scores, strict=False):
        near = (rows[top][each] for each in (at, *range(at - 1, before + 1, -1), at + 1))
        names[at] = next((cell for cell in near if cell != ""), "")
    names[label], names[weights] = "Alternative", "Weight"
    kept = criteria + [at for at in range(span.stop, len(rows)) if words_of(rows[at][label]) in CLASS_HEADINGS]
    columns = [list(column) for column in zip(names, *(rows[at] for at in kept), strict=True)]
    turned = replace(Grid.of(Sheet("", columns)), noun="column")
    kinds = {at + 1: WEIGHTED for at in scores} | {weights: ABOUT_THE_CRITERIA}
    left_out = {
        position: kinds.get(place, "no scores" if any(map(is_number, turned.rows[position])) else "remarks")
        for position, place in enumerate(turned.places)
        if place > label and place not in scores
    }
    header = turned.places.index(label)
    return WeightedPairs(turned, [grid.places[at] for at in (top, *kept)], Header(header + 1, header), Extras(left_out))
